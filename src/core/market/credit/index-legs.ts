// An index is a CDS on each of its live names, at one coupon. So its intrinsic spread is the sum of their protection legs
// over the sum of their annuities, by notional.

import { NoSolution } from "../../errors";
import { asBasisPoints, asPercent } from "../../format";
import { risingDistinct } from "../../lists";
import { solveRising } from "../../math/roots";
import { sumOf } from "../../math/vectors";
import type { Task } from "../../task";
import type { Curve } from "../curves/curve";
import type { LogLinearCurve } from "../curves/log-linear";
import { cdsLegs, cleanUpfront, type CreditSchedule, type Legs, maturityOf, parSpread, survivalCurve } from "./cds";
import { type CdsPillar, MAX_HAZARD } from "./hazard-bootstrap";

const NAMES_BETWEEN_YIELDS = 512;

export interface IndexName {
  /** Its share of the index's original notional. */
  readonly weight: number;
  readonly recovery: number;
  readonly survival: LogLinearCurve;
}

/** Per unit of the original notional. */
export function indexLegs(discount: Curve, schedule: CreditSchedule, names: readonly IndexName[]): Legs {
  let [protection, annuity] = [0, 0];
  for (const { weight, recovery, survival } of names) {
    const legs = cdsLegs(discount, schedule, survival, recovery);
    protection += weight * legs.protection;
    annuity += weight * legs.annuity;
  }
  return { protection, annuity };
}

export interface IndexQuote extends CdsPillar {
  /** The intrinsic spread, or the coupon that goes with the upfront. */
  readonly running: number;
  /** Clean, per unit of the original notional. */
  readonly upfront?: number;
}

export interface AdjustedIndex {
  /** Each is in force from the quote before to its own. The last runs on. */
  readonly factors: number[];
  readonly names: IndexName[];
}

/**
 * Scales every name's hazard rates by one factor for each of the rising `quotes`, so that the index reprices them.
 * @param knots Rising: the quotes' maturities, and every time at which a name's hazard rate changes.
 */
export function* adjustToIndex(
  discount: Curve,
  names: readonly IndexName[],
  quotes: readonly IndexQuote[],
  knots: readonly number[],
): Task<AdjustedIndex> {
  const hazards = names.map(({ survival }) =>
    knots.map((knot, k) => survival.forward(((knots[k - 1] ?? 0) + knot) / 2)),
  );
  const quoteOver = knots.map((knot) => quotes.filter(({ schedule }) => maturityOf(schedule) < knot).length);
  const scaled = (factors: readonly number[]): IndexName[] =>
    names.map((name, i) => {
      const rates = hazards[i].map((hazard, k) => hazard * factors[Math.min(quoteOver[k], factors.length - 1)]);
      return { ...name, survival: survivalCurve(knots, rates) };
    });
  const highestHazard = hazards.reduce((most, own) => Math.max(most, ...own), 0);
  const highest = highestHazard > 0 ? MAX_HAZARD / highestHazard : 1;

  const factors: number[] = [];
  for (const quote of quotes) {
    const { schedule, running, upfront = 0 } = quote;
    const legsAt = (factor: number): Legs => indexLegs(discount, schedule, scaled([...factors, factor]));
    const excess = (factor: number): number => cleanUpfront(discount, schedule, legsAt(factor), running) - upfront;
    const factor = solveRising(excess, { guess: 1, step: 0.25, min: 0, max: highest, tolerance: 1e-14 });
    if (factor === undefined) throw unreachable(discount, quote, [legsAt(0), legsAt(highest)]);
    factors.push(factor);
    if (names.length > NAMES_BETWEEN_YIELDS) yield { fraction: factors.length / quotes.length };
  }
  return { factors, names: scaled(factors) };
}

function unreachable(discount: Curve, { label, schedule, running, upfront }: IndexQuote, ends: Legs[]): NoSolution {
  const [noun, shown] = upfront === undefined ? ["spread", asBasisPoints] : ["upfront", asPercent];
  const [lowest, highest] = ends.map((legs) =>
    shown(upfront === undefined ? parSpread(legs) : cleanUpfront(discount, schedule, legs, running)),
  );
  return new NoSolution(
    `no factor on the hazard rates gives the ${label} ${noun} of ${shown(upfront ?? running)}, only ${lowest} to ` +
      `${highest}. Check it, the quotes before it and the pool's spreads.`,
  );
}

/** The rising tenors of the names' curves. A curve with one hazard rate has none. */
export function indexKnots(names: readonly Pick<IndexName, "survival">[]): number[] {
  return risingDistinct(names.flatMap(({ survival: { knots } }) => (knots.length > 1 ? Array.from(knots) : [])));
}

/** What is left of the index's notional. */
export function indexFactor(names: readonly IndexName[]): number {
  return sumOf(names.map(({ weight }) => weight));
}
