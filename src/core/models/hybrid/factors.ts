// The factors of a model of several currencies and assets, and how their Brownian motions are correlated.

import { BadInput } from "../../errors";
import type { CurrencyPair } from "../../market/assets/fx";
import type { MarketData, MarketNames } from "../../market/market-data";
import { loadingsOf } from "../../math/loadings";
import type { GaussianPiece } from "../gaussian/factors";

/** What a factor may move. A currency goes by any of its indices. */
export interface FactorSubject {
  readonly name: string;
  readonly kind: "rates" | "spot" | "price index";
  /** That of the rates, or of the price. */
  readonly currency: string;
  readonly pair?: CurrencyPair;
}

/** The log of a spot has no mean reversion. */
export interface HybridFactor extends FactorSubject {
  readonly pieces: readonly GaussianPiece[];
}

/** A spot or a price index, by the name that a trade has for it. */
export function underlyingNamed(names: MarketNames, given: string): FactorSubject {
  const index = names.priceIndices.find(({ name }) => name === given);
  if (index) return { name: index.name, kind: "price index", currency: index.currency };
  const { name, currency, pair } = names.asset(given);
  return { name, kind: "spot", currency, pair };
}

/** @param isFitted Whether the factors came from the market's options, and not from the user. */
export function lacksParameters(name: string, isFitted: boolean): BadInput {
  const remedy = isFitted
    ? "The market has no options on it to fit them to. Add those, or give params a row for each factor."
    : "Give it a row in params.";
  return new BadInput(`depends on ${name}, which has no parameters. ${remedy}`);
}

/** The names that a correlation may have for a factor, each with its sign. */
function aliasesOf(names: MarketNames, { name, kind, currency, pair }: FactorSubject): [string, number][] {
  if (kind !== "rates")
    return pair
      ? [
          [name, 1],
          [pair.domestic + pair.foreign, -1],
        ]
      : [[name, 1]];
  const indices = names.indices.filter((index) => index.currency === currency);
  return [currency, ...indices.map((index) => index.name)].map((alias) => [alias, 1]);
}

function correlationOf(data: MarketData, first: FactorSubject, second: FactorSubject): number {
  const given = aliasesOf(data.names, first).flatMap(([one, sign]) =>
    aliasesOf(data.names, second).flatMap(([other, otherSign]) => {
      const value = data.correlation(one, other);
      return value === undefined ? [] : { row: `${one}/${other}`, value: sign * otherSign * value };
    }),
  );
  const rival = given.find(({ value }) => value !== given[0].value);
  if (!rival) return given.at(0)?.value ?? 0;
  throw new BadInput(
    `the market's correlations ${given[0].row} and ${rival.row} differ, but are of the same two factors. Keep one.`,
  );
}

/** The market's correlations, and 0 where it has none. A matrix that no factors could have is refused. */
export function factorCorrelations(data: MarketData, factors: readonly FactorSubject[]): number[][] {
  const matrix = factors.map((first, i) =>
    factors.map((second, j) => (i === j ? 1 : correlationOf(data, first, second))),
  );
  const possible = loadingsOf(matrix).length;
  if (possible === factors.length) return matrix;
  const others = factors.filter((_, j) => j < possible && matrix[possible][j] !== 0).map(({ name }) => name);
  throw new BadInput(
    `the market's correlations of ${factors[possible].name} with ${others.join(", ")} are impossible beside the ` +
      "others: the matrix is not positive semi-definite. Move them nearer to 0, or add those that are missing, which count as 0.",
  );
}

/** How a currency is priced in the one before it on the way to the market's own. */
export interface ExchangeLink<Factor> {
  readonly factor: Factor;
  readonly currency: string;
  readonly against: string;
  /** −1 if the pair is quoted the other way round. */
  readonly sign: 1 | -1;
}

/** The fewest pairs that reach each currency from `home`, the nearest first. Any other pair is a cross of those. */
export function exchangeLinks<Factor extends FactorSubject>(
  home: string,
  factors: readonly Factor[],
): ExchangeLink<Factor>[] {
  const links: ExchangeLink<Factor>[] = [];
  const reached = new Set([home]);
  for (const against of reached)
    for (const factor of factors) {
      const { pair } = factor;
      const sign = pair?.domestic === against ? 1 : -1;
      const currency = sign > 0 ? pair!.foreign : pair?.foreign === against ? pair.domestic : undefined;
      if (currency === undefined || reached.has(currency)) continue;
      reached.add(currency);
      links.push({ factor, currency, against, sign });
    }
  return links;
}

/** The pairs that follow from the others. */
export function crossesAmong<Factor extends FactorSubject>(home: string, factors: readonly Factor[]): Factor[] {
  const links = exchangeLinks(home, factors);
  const isReached = (currency: string | undefined): boolean =>
    currency === home || links.some((link) => link.currency === currency);
  return factors.filter((one) => isReached(one.pair?.foreign) && !links.some(({ factor }) => factor === one));
}
