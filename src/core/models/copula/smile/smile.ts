import { NoSolution } from "../../../errors";
import { asPercent } from "../../../format";
import type { Interpolant } from "../../../math/interpolation/interpolant";
import { interpolate, type InterpolationChoices } from "../../../math/interpolation/interpolate";
import { countAtMost } from "../../../math/search";
import type { Task } from "../../../task";
import { type Legs, parSpread } from "../../../market/credit/schedule";
import { baseTranchesOf, type Cdo, type Tranche } from "../tranche-terms";
import { legsOf, type Mixture, mixtureValues } from "./arbitrage-free";
import { type BasePoint, NO_LEGS, NOT_MATCHED, NOT_NEEDED } from "./base-correlation";
import { correlationTable } from "./correlation-table";
import { legsBetween, type TrancheQuote } from "./quotes";

/** Base correlation against strike, kept within [0, 1]. It refuses a strike beside a point that has no correlation. */
export class BaseSmile implements Interpolant {
  readonly kind = "base";
  /** The strikes that have a correlation, and those correlations. */
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  private readonly curve: Interpolant;
  readonly missing: readonly BasePoint[];

  /** @param points Rising. */
  constructor(points: readonly BasePoint[], choices: InterpolationChoices) {
    const known = points.filter(({ correlation }) => correlation !== undefined);
    if (known.length === 0) throw new NoSolution(`has no base correlation (${points[0].status}). ${REMEDY}`);
    this.missing = points.filter((point) => point.correlation === undefined && !point.status.startsWith(NOT_NEEDED));
    this.xs = known.map(({ detach }) => detach);
    this.ys = known.map(({ correlation }) => correlation!);
    this.curve = interpolate(this, choices);
  }

  value(strike: number): number {
    this.checkKnown(strike);
    return Math.min(Math.max(this.curve.value(strike), 0), 1);
  }

  /** Just below `strike`, so that a tranchelet's figures depend on no strike above it. */
  slope(strike: number): number {
    const below = strike - 1e-11;
    const value = this.curve.value(below);
    return value < 0 || value > 1 ? 0 : this.curve.slope(below);
  }

  /** The point without a correlation that `strike` depends on, if there is one. */
  gapAt(strike: number): BasePoint | undefined {
    const interval = countAtMost(this.xs, strike);
    if (strike === 0 || this.xs[interval - 1] === strike) return undefined;
    return this.missing.find(({ detach, status }) =>
      status.startsWith(NOT_MATCHED) ? strike >= detach : countAtMost(this.xs, detach) === interval,
    );
  }

  private checkKnown(strike: number): void {
    const gap = this.gapAt(strike);
    if (gap) throw new NoSolution(`has none at ${asPercent(strike)} (${gap.status}). ${REMEDY}`, "correlation");
  }
}

const REMEDY =
  "Keep to the strikes that were solved, leave that row out, or give the quotes interpolation=arbitrage-free.";

export interface FittedMixture extends Mixture {
  readonly kind: "mixture";
  /** The quoted detachment points. */
  readonly xs: readonly number[];
}

/** What prices a tranche at any strikes. */
export type Smile = BaseSmile | FittedMixture;

/** Each tranche's legs per unit of its own notional. */
export function* mixtureLegs(cdo: Cdo, mixture: Mixture, tranches: readonly Tranche[]): Task<Legs[]> {
  const { strikes, ends } = baseTranchesOf(tranches, 0);
  const values = yield* mixtureValues(cdo, mixture, strikes);
  return ends.map(({ low, high }, i) =>
    withoutRounding(legsBetween(tranches[i], legsOf(values, low), legsOf(values, high))),
  );
}

/** Rounding can leave a tranche that losses never reach a hair below 0. */
export function withoutRounding(legs: Legs): Legs {
  return legs.protection < 0 && legs.protection > -1e-12 ? { ...legs, protection: 0 } : legs;
}

/** The par spreads that a smile gives the tranches between its points. */
export function* quotesOf(cdo: Cdo, smile: BaseSmile): Task<TrancheQuote[]> {
  const quotes: TrancheQuote[] = [];
  const first = smile.xs[0] === 0 ? 1 : 0;
  const [strikes, correlations] = [smile.xs.slice(first), smile.ys.slice(first)];
  const table = yield* correlationTable(cdo, Float64Array.from(strikes));
  let lower = NO_LEGS;
  for (const [i, detach] of strikes.entries()) {
    const tranche = { attach: strikes[i - 1] ?? 0, detach };
    const upper = (yield* table.panelAt(correlations[i])).legs(i, correlations[i]);
    quotes.push({ ...tranche, running: parSpread(legsBetween(tranche, lower, upper)), upfront: 0 });
    lower = upper;
  }
  return quotes;
}
