import { at, BadInput } from "../../errors";
import { SwapLegs } from "../../market/underlyings/swap-rate";
import { A_WEEK, isPast, type Point, rollingFrom, SAME_TIME, type Timeline } from "../../time/timeline";
import { type Booking, IF_EXERCISED, type TradeKind } from "../booking";
import { chosenExercises, type Exercise, regularExercises, steppedSwap } from "../callable";
import { SWAPTION_FEATURES, CALL_FEATURES } from "../features";
import { PAYER_OR_RECEIVER } from "../trade";
import { earlyStart } from "./swaption";

export function bookedLegs(booking: Booking, start: Point): SwapLegs {
  const length = booking.length(start);
  return at("tenor", () => new SwapLegs(rollingFrom(booking.timeline, booking.terms.start, length), start, length));
}

/** @param isTodayOpen Whether the exercise into the period that starts at spot is still to be decided. */
export function exercisesLeft(timeline: Timeline, legs: SwapLegs, isTodayOpen: boolean): Exercise[] {
  const earliest = timeline.spotAfter(timeline.valuationDate ?? 0) + (isTodayOpen ? -SAME_TIME : SAME_TIME);
  return regularExercises(timeline, legs).filter(({ period }) => legs.fixed.points[period] > earliest);
}

/** A Start beside the Expiry must be the one that follows from it, or else change nothing. */
function checkEffective({ timeline, terms }: Booking, implied: Point): void {
  const { effective, start, tenor } = terms;
  if (!effective || (isPast(timeline, start) && isPast(timeline, effective))) return;
  const gap = timeline.timeOf(at("start", () => timeline.fromSpot(effective))) - timeline.timeOf(implied);
  if (gap > A_WEEK || (gap < -A_WEEK && tenor !== undefined && tenor.kind !== "date"))
    throw earlyStart(timeline, implied, effective);
}

export const bermudanKind: TradeKind = {
  name: "bermudan",
  synonyms: ["bermudan swaption"],
  sides: PAYER_OR_RECEIVER,
  start: "expiry",
  strike: "rate",
  legs: "both",
  isBermudan: true,
  takes: [...SWAPTION_FEATURES, ...CALL_FEATURES],
  product(booking) {
    const { timeline, terms, features } = booking;
    const expiry = booking.hasStarted ? undefined : booking.expiry();
    const first = expiry ?? (terms.start.kind === "date" ? terms.start.day : undefined);
    const start = first === undefined ? booking.start() : timeline.spotAfter(first);
    checkEffective(booking, start);
    const legs = bookedLegs(booking, start);
    const isAhead = expiry !== undefined && timeline.timeOf(expiry) >= 0;
    const regular = isAhead
      ? regularExercises(timeline, legs, timeline.timeOf(expiry))
      : exercisesLeft(timeline, legs, true);
    const exercises = chosenExercises(legs, regular, features, "today");
    if (exercises.length === 0 && timeline.since === 0)
      throw new BadInput(`has no exercise date left. ${IF_EXERCISED}`);
    const steps = steppedSwap(() => booking.curves, legs, features);
    const strike = booking.strike(steps.parRate);
    return { rights: exercises.length > 0 ? [{ legs, strike, side: terms.side, exercises, ...steps.at(strike) }] : [] };
  },
};
