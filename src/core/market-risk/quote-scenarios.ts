// Scenarios that move a market's own quotes by the changes in their history, and build the market again.

import { at, BadInput } from "../errors";
import { groupsOf } from "../lists";
import type { Market } from "../market/market";
import { withData } from "../market/market-data";
import { groupByPlace, Nodes, weightedSum } from "../market/volatility/nodes";
import type { Weighted } from "../market/volatility/smile";
import type { QuotedMarket } from "../quoted-market/quoted-market";
import { isAmong, type MarketRow, VOL_TYPES } from "../quoted-market/rows";
import { isSmileSpread, movesByRatio, partOfQuote, placeOfQuote, type QuoteFamily, strikeKey } from "./quote-families";
import { type MovedPart, type Scenarios, windowNames } from "./scenarios";

/** The past of one quote. */
export interface QuoteSeries {
  readonly label: string;
  /** The market's rows that it names. Several differ only in strike, or repeat each other. */
  readonly rows: readonly number[];
  /** In the terms that the quote moves in, oldest first: NaN where one is missing. It may refuse them. */
  levels(): readonly number[];
}

/** Observations at even steps. */
export interface PastQuotes {
  readonly size: number;
  readonly series: readonly QuoteSeries[];
  /** How a refusal names an observation. */
  readonly place: (row: number) => string;
}

/** A series' change over each window: its difference, or the logarithm of its ratio. */
interface QuoteFactor {
  readonly series: QuoteSeries;
  /** The first row that it names. */
  readonly quote: MarketRow;
  readonly isRatio: boolean;
  readonly moves: Float64Array;
}

/** How one row moves. Its factors are all ratios or all differences. */
interface QuoteMove extends MovedPart {
  readonly row: number;
  readonly loadings: readonly Weighted<QuoteFactor>[];
}

/** Roughly what it takes to build a market again, for each quote that moves. */
const MICROSECONDS_PER_QUOTE = 20;

/**
 * The factors whose changes give a row's: its own, or else those around it, linear in maturity and flat outside. At each
 * maturity the same strike comes first, then the money, then the mean of the rest.
 */
function loadingsOf(quoted: QuotedMarket, row: number, factors: readonly QuoteFactor[]): Weighted<QuoteFactor>[] {
  const own = factors.find(({ series }) => series.rows.includes(row));
  if (own) return [{ value: own, weight: 1 }];
  const [given, today] = [quoted.rows[row], quoted.names.valuationDate];
  const atStrike = (some: readonly QuoteFactor[], key: string): QuoteFactor[] | undefined => {
    const found = some.filter(({ quote }) => strikeKey(quote) === key);
    return found.length > 0 ? found : undefined;
  };
  // With no history of its own, a risk reversal or a butterfly takes the volatilities' ratio, which scales the smile whole.
  const usable =
    (isSmileSpread(given) ? atStrike(factors, strikeKey(given)) : undefined) ??
    factors.filter(({ quote }) => !isSmileSpread(quote));
  if (usable.length === 0) return [];
  const nodes = groupByPlace(usable.map((factor) => ({ ...placeOfQuote(factor.quote, today), factor }))).map(
    (group) => {
      const here = group.map(({ factor }) => factor);
      return { ...group[0], chosen: atStrike(here, strikeKey(given)) ?? atStrike(here, "") ?? here };
    },
  );
  const place = placeOfQuote(given, today);
  const around = new Nodes(nodes).around(place);
  // Forward points grow with maturity, so it is their change per year that is flat outside.
  const scale = given.type === "fxswap" && around.length === 1 ? place.expiry / around[0].value.expiry : 1;
  return around.flatMap(({ value: { chosen }, weight }) =>
    chosen.map((value) => ({ value, weight: (scale * weight) / chosen.length })),
  );
}

/** Where a level is missing at either end of a window, the change is that of its family's other series. */
function factorsOf(quoted: QuotedMarket, family: QuoteFamily, history: PastQuotes, steps: number): QuoteFactor[] {
  const factors = history.series
    .filter(({ rows }) => family.rows.includes(rows[0]))
    .map((series) => {
      const [quote, levels] = [quoted.rows[series.rows[0]], series.levels()];
      const isRatio = movesByRatio(quote);
      const moves = Float64Array.from(levels.slice(steps), (to, i) =>
        isRatio ? Math.log(to / levels[i]) : to - levels[i],
      );
      return { series, quote, isRatio, moves, levels };
    });
  for (let i = 0; i < history.size - steps; i++) {
    const known = factors.filter(({ moves }) => !Number.isNaN(moves[i]));
    for (const { series, isRatio, moves, levels } of factors) {
      if (!Number.isNaN(moves[i])) continue;
      const alike = known.filter((other) => other.isRatio === isRatio);
      const loadings = loadingsOf(quoted, series.rows[0], alike);
      if (loadings.length === 0)
        throw new BadInput(
          `is empty, and no other column of ${family.label} can stand in. Fill it in, with the level before if the market was shut.`,
          history.place(Number.isNaN(levels[i]) ? i : i + steps),
          series.label,
        );
      moves[i] = isRatio
        ? Math.log(weightedSum(loadings, (other) => Math.exp(other.moves[i])))
        : weightedSum(loadings, (other) => other.moves[i]);
    }
  }
  return factors;
}

/** The least and the most that a difference may take a quote to. */
function boundsOf(row: MarketRow): readonly [least: number, most: number] {
  if (row.type === "correlation") return [-1, 1];
  const isPositive = row.type === "cds" || (isAmong(VOL_TYPES, row.type) && !isSmileSpread(row));
  return [isPositive ? 0 : -Infinity, Infinity];
}

function scenariosOf(
  market: Market,
  quoted: QuotedMarket,
  moves: readonly QuoteMove[],
  windows: Pick<Scenarios, "count" | "describe">,
): Scenarios {
  const used = new Set(moves.flatMap(({ loadings }) => loadings.map(({ value }) => value)));
  const unitOf = ({ quote, isRatio }: QuoteFactor): string =>
    `${partOfQuote(quoted, quote).kind} ${isRatio} ${quote.type === "fxswap" ? quote.name : ""}`;
  const groups = [...groupsOf(used, unitOf).values()];
  const placeInShock = new Map(groups.flat().map((factor, place) => [factor, place]));
  const movers = moves.map(({ row, loadings }) => ({
    row,
    isRatio: loadings[0].value.isRatio,
    bounds: boundsOf(quoted.rows[row]),
    parts: loadings.map(({ value, weight }) => ({ value: placeInShock.get(value)!, weight })),
  }));
  return {
    ...windows,
    groups: groups.map((factors) => ({ moves: factors.map((factor) => factor.moves) })),
    parts: moves,
    cost: MICROSECONDS_PER_QUOTE * moves.length,
    shocker: () => (shock) => {
      const quotes = quoted.quotes.slice();
      for (const { row, isRatio, bounds, parts } of movers)
        quotes[row] = isRatio
          ? quotes[row] * weightedSum(parts, (place) => Math.exp(shock[place]))
          : Math.min(Math.max(quotes[row] + weightedSum(parts, (place) => shock[place]), bounds[0]), bounds[1]);
      return withData(
        market,
        at("curve", () => quoted.withQuotes(quotes)),
      );
    },
    only: (isMoved) => scenariosOf(market, quoted, moves.filter(isMoved), windows),
  };
}

/** A scenario for each window of `steps` observations, which moves these families. Those with no history are `held`. */
export function quoteScenarios(
  market: Market,
  quoted: QuotedMarket,
  families: readonly QuoteFamily[],
  history: PastQuotes,
  steps: number,
): { scenarios: Scenarios; held: QuoteFamily[] } {
  const [moves, held] = [[] as QuoteMove[], new Set<QuoteFamily>()];
  for (const family of families) {
    const factors = factorsOf(quoted, family, history, steps);
    for (const row of family.rows) {
      const loadings = loadingsOf(quoted, row, factors);
      if (loadings.length > 0) moves.push({ ...partOfQuote(quoted, quoted.rows[row]), row, loadings });
      else held.add(family);
    }
  }
  const windows = { count: history.size - steps, describe: windowNames(history.place, steps) };
  return { scenarios: scenariosOf(market, quoted, moves, windows), held: [...held] };
}
