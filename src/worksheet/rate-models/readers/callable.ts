import { enforce, GUARDS } from "../../../cells/limits";
import { quantity } from "../../../cells/quantities";
import { listField, type ValuesOf } from "../../../cells/reader";
import { time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import type { Side, Strike } from "../../../core/market/quoting/strike";
import type { SwapLegs } from "../../../core/market/underlyings/swap-rate";
import { type CallableSwap, exercisesOn, regularExercises } from "../../../core/products/callable";
import { parRate } from "../../../core/products/flow-options";
import { describeWhen, type Point, type Timeline, type When } from "../../../core/time/timeline";

const periodNotional = quantity({ noun: "a notional", example: "1e6", above: 0, max: 1e18 });

export const callableFields = {
  exercises: listField(
    time,
    "Exercise dates of your own, as dates or counted from today, in place of one for each fixed period. " +
      "Each applies to the periods that start on that day or later. Write today as 0D, since 0 may be an empty cell.",
    ["exercise", "exercise dates"],
  ),
  notionals: listField(
    periodNotional,
    "One notional for each fixed period, for a swap that amortises or accretes. `notional` multiplies them.",
    ["amortisation", "amortization"],
  ),
};

/** Where a swap that has not started starts. */
export function futureStart(timeline: Timeline, start: When): Point {
  const point = at("start", () => timeline.fromSpot(start));
  if (timeline.timeOf(point) >= 0) return point;
  throw new BadInput(`${describeWhen(start)} is in the past. Enter the start of the next period.`, "start");
}

/** Refuses legs that would keep a lattice busy for minutes. */
export function enforceLatticeSize({ curves }: Market, legs: SwapLegs, place: string): void {
  const { ends, payments } = legs.fixed;
  enforce(GUARDS.latticePeriods, ends.length, place);
  if (curves.projection !== curves.discount || payments[0] !== ends[0])
    enforce(GUARDS.latticePeriods, legs.floating.ends.length, place);
}

/**
 * Resolves a swap with exercise dates, all but its strike.
 * @param expiry The first regular exercise, if it is not the first period's fixing.
 */
export function callableSwap(
  market: Market,
  legs: SwapLegs,
  side: Side,
  { exercises: dates, notionals }: ValuesOf<typeof callableFields>,
  expiry?: number,
): (strike: Strike) => CallableSwap {
  const { curves, timeline } = market;
  enforceLatticeSize(market, legs, "tenor");
  const periods = legs.fixed.ends.length;
  if (notionals && notionals.length !== periods)
    throw new BadInput(
      `has ${notionals.length} values, but the swap has ${periods} fixed periods. Give one above 0 for each.`,
      "options",
      "notionals",
    );
  const exercises = dates
    ? at("options", () => at("exercises", () => ownExercises(timeline, legs, dates)))
    : regularExercises(timeline, legs, expiry);
  return ({ rate, fromForward }) => {
    const strike = fromForward ? rate + parRate(curves, { legs, notionals }) : rate;
    return { legs, strike, side, notionals, exercises };
  };
}

function ownExercises(timeline: Timeline, legs: SwapLegs, dates: readonly When[]): CallableSwap["exercises"] {
  if (dates.length === 0) throw new BadInput("is empty. Give at least one date, or leave it out.");
  enforce(GUARDS.exercises, dates.length);
  const points = dates.map((when) => timeline.fromToday(when));
  return exercisesOn(timeline, legs, points);
}
