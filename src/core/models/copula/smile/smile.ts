import { NoSolution } from "../../../errors";
import { asPercent } from "../../../format";
import { type Legs, parSpread } from "../../../market/credit/cds";
import type { Interpolant } from "../../../math/interpolation/interpolant";
import { interpolate, type InterpolationChoices } from "../../../math/interpolation/interpolate";
import { findRoot } from "../../../math/roots";
import { countAtMost } from "../../../math/search";
import type { Task } from "../../../task";
import { liveStrike, outstandingShare } from "../live-range";
import { baseTranchesOf, type Cdo, type Tranche } from "../tranche-terms";
import { legsOf, type Mixture, mixtureValues } from "./arbitrage-free";
import {
  type BasePoint,
  CORRELATION_TOLERANCE,
  describeTranche,
  holdsEveryLoss,
  legsBetween,
  NO_LEGS,
  NOT_MATCHED,
  NOT_NEEDED,
  type TrancheQuote,
} from "./base-correlation";
import { correlationAt, correlationTable, type CorrelationTable } from "./correlation-table";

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
export type CorrelationSmile = BaseSmile | FittedMixture;

/** Each tranche's legs per unit of its own notional. */
export function* mixtureLegs(cdo: Cdo, mixture: Mixture, tranches: readonly Tranche[]): Task<Legs[]> {
  const { strikes, ends } = baseTranchesOf(tranches, 0);
  const values = yield* mixtureValues(cdo, mixture, strikes);
  return ends.map(({ low, high }, i) =>
    withoutRounding(legsBetween(tranches[i], legsOf(values, low), legsOf(values, high))),
  );
}

/** Rounding can leave a tranche that losses never reach a hair below 0. */
function withoutRounding(legs: Legs): Legs {
  return legs.protection < 0 && legs.protection > -1e-12 ? { ...legs, protection: 0 } : legs;
}

/** The par spreads that a smile gives the tranches between its points. */
export function* smileQuotes(cdo: Cdo, smile: BaseSmile): Task<TrancheQuote[]> {
  const quotes: TrancheQuote[] = [];
  const first = smile.xs[0] === 0 ? 1 : 0;
  const [strikes, correlations] = [smile.xs.slice(first), smile.ys.slice(first)];
  const table = yield* correlationTable(cdo, Float64Array.from(strikes));
  let lower = NO_LEGS;
  for (const [i, detach] of strikes.entries()) {
    const tranche = { attach: strikes[i - 1] ?? 0, detach };
    const upper = (yield* table.panelAt(correlations[i])).legs(i, correlations[i]);
    if (outstandingShare(cdo, tranche) > 0)
      quotes.push({ ...tranche, running: parSpread(legsBetween(tranche, lower, upper)), upfront: 0 });
    lower = upper;
  }
  return quotes;
}

const ROUNDING = 1e-11;

/** What a smile says of [0, K]. */
export interface CorrelationPoint {
  readonly legs: Legs;
  /** For a mixture, the base correlation that gives the tranche below K its fitted spread, where one does. */
  readonly correlation?: number;
  /** The market law at maturity, P(L ≤ K). */
  readonly lossProbability: number;
}

export interface Tranchelet extends Tranche, Omit<CorrelationPoint, "legs"> {
  readonly spread: number;
}

/** The smile at each of the rising `strikes`. */
export function* smilePoints(cdo: Cdo, smile: CorrelationSmile, strikes: Float64Array): Task<CorrelationPoint[]> {
  const table = yield* correlationTable(cdo, strikes);
  const points: CorrelationPoint[] = [];
  if (smile.kind === "base") {
    for (const [s, correlation] of strikes.map((strike) => smile.value(strike)).entries()) {
      const panel = table.built(correlation) ?? (yield* table.panelAt(correlation));
      const lossProbability = panel.lossProbability(s, correlation, smile.slope(strikes[s]));
      points.push({ legs: panel.legs(s, correlation), correlation, lossProbability });
    }
    return points;
  }
  const values = yield* mixtureValues(cdo, smile, strikes);
  const isSenior = holdsEveryLoss(cdo);
  // The last strike that has a correlation, and its base tranche's legs in the fit and at that correlation.
  let below = { strike: 0, correlation: 0.2, fitted: NO_LEGS, implied: NO_LEGS };
  for (const [s, strike] of strikes.entries()) {
    const legs = legsOf(values, s);
    const tranche = { attach: below.strike, detach: strike };
    const [spread, lower] = [parSpread(legsBetween(tranche, below.fitted, legs)), below.implied];
    const valueAt = (upper: Legs): number => {
      const { protection, annuity } = legsBetween(tranche, lower, upper);
      return protection - spread * annuity;
    };
    const hasOne = liveStrike(cdo, strike) > 0 && !isSenior(strike);
    const correlation = hasOne ? yield* equivalentCorrelation(table, s, valueAt, below.correlation) : undefined;
    points.push({ legs, correlation, lossProbability: values.probability[s] });
    if (correlation !== undefined)
      below = { strike, correlation, fitted: legs, implied: (yield* table.panelAt(correlation)).legs(s, correlation) };
  }
  return points;
}

/** P(L ≤ K) at maturity, for each of the rising `strikes`. */
export function* marketLaw(cdo: Cdo, smile: CorrelationSmile, strikes: Float64Array): Task<Float64Array> {
  if (smile.kind === "mixture") return (yield* mixtureValues(cdo, smile, strikes)).probability;
  return Float64Array.from(yield* smilePoints(cdo, smile, strikes), ({ lossProbability }) => lossProbability);
}

/** The correlation at which the legs of base tranche `s` have no value. That falls with correlation, so step along the panels. */
function* equivalentCorrelation(
  table: CorrelationTable,
  s: number,
  valueAt: (legs: Legs) => number,
  guess: number,
): Task<number | undefined> {
  for (let [next, direction] = [guess, 0]; ;) {
    const panel = table.built(next) ?? (yield* table.panelAt(next));
    const excess = (correlation: number): number => valueAt(panel.legs(s, correlation));
    const [low, high] = [correlationAt(panel.from), correlationAt(panel.to)];
    const [atLow, atHigh] = [excess(low), excess(high)];
    if (atLow * atHigh <= 0) return findRoot(excess, { low, high, atLow, atHigh }, CORRELATION_TOLERANCE);
    const isAbove = atHigh > 0;
    if (direction === (isAbove ? -1 : 1)) return isAbove ? high : low;
    if (isAbove ? panel.to === 1 : panel.from === 0) return undefined;
    direction = isAbove ? 1 : -1;
    next = correlationAt((isAbove ? panel.to : panel.from) + 1e-6 * direction);
  }
}

export function noPremium(tranche: Tranche): NoSolution {
  return new NoSolution(
    `leaves the ${describeTranche(tranche)} tranche no premium to earn. ` +
      "Check the smile for a steep fall, and the pool's spreads for their unit.",
    "correlation",
  );
}

/**
 * The tranches between neighbours among the rising `strikes`, but for those that defaults have used up. Correlation and
 * loss probability are at detachment.
 */
export function* tranchelets(cdo: Cdo, smile: CorrelationSmile, strikes: Float64Array): Task<Tranchelet[]> {
  const points = yield* smilePoints(cdo, smile, strikes);
  let below = Infinity;
  const rows = points.slice(1).flatMap(({ legs: upper, correlation, lossProbability }, s) => {
    const tranche = { attach: strikes[s], detach: strikes[s + 1] };
    if (outstandingShare(cdo, tranche) === 0) return [];
    const legs = withoutRounding(legsBetween(tranche, points[s].legs, upper));
    if (!(legs.annuity > 0)) throw noPremium(tranche);
    // Between two of the pool's possible losses spreads are level, and rounding must not make them rise.
    const spread = parSpread(legs);
    below = spread > below && spread - below < ROUNDING * (1 + below) ? below : spread;
    return [{ ...tranche, spread: below, correlation, lossProbability }];
  });
  if (rows.length > 0) return rows;
  throw new NoSolution("has defaults that leave nothing of these tranchelets. Move the options from and to.", "pool");
}
