import { enforce, GUARDS } from "../../../cells/limits";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import type { Side, Strike } from "../../../core/market/quoting/strike";
import type { SwapLegs } from "../../../core/market/underlyings/swap-rate";
import { type CallableSwap, chosenExercises, regularExercises, steppedSwap } from "../../../core/products/callable";
import { checkStrikes, type CallTerms, type FloatingTerms, type StepTerms } from "../../../core/products/features";
import { describeWhen, type Point, type Timeline, type When } from "../../../core/time/timeline";
import { callFields, stepFields, spreadFields } from "../../shared/features";

export const callableFields = { ...callFields, ...stepFields, ...spreadFields };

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
  terms: CallTerms & StepTerms & FloatingTerms,
  expiry?: number,
): (strike: Strike) => CallableSwap {
  const { curves, timeline } = market;
  enforceLatticeSize(market, legs, "tenor");
  const exercises = at("options", () => {
    enforce(GUARDS.exercises, terms.exercises?.length ?? 0, "exercises");
    // A formula's dates are all to come, so one that has passed is a slip.
    for (const when of terms.exercises ?? []) at("exercises", () => timeline.fromToday(when));
    const chosen = chosenExercises(
      legs,
      regularExercises(timeline, legs, expiry),
      terms,
      expiry === undefined ? "start" : "today",
    );
    if (chosen.length === 0) throw new BadInput("has passed for every exercise. Shorten it.", "notice");
    return chosen;
  });
  const steps = steppedSwap(() => curves, legs, terms);
  return (given) =>
    at("options", () => {
      checkStrikes(terms, given);
      const strike = given.fromForward ? given.rate + steps.parRate() : given.rate;
      return { legs, strike, side, exercises, ...steps.at(strike) };
    });
}
