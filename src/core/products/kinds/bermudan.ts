import { at, BadInput } from "../../errors";
import { SwapLegs } from "../../market/underlyings/swap-rate";
import { type Point, SAME_TIME, type Timeline } from "../../time/timeline";
import { type Booking, IF_EXERCISED, type TradeKind } from "../booking";
import { type Exercise, regularExercises } from "../callable";
import { parRate } from "../flow-options";
import { PAYER_OR_RECEIVER } from "../trade";

export function bookedLegs(booking: Booking, start: Point): SwapLegs {
  const length = booking.length(start);
  return at("tenor", () => new SwapLegs(booking.timeline, start, length));
}

/** @param isTodayOpen Whether the exercise into the period that starts at spot is still to be decided. */
export function exercisesLeft(timeline: Timeline, legs: SwapLegs, isTodayOpen: boolean): Exercise[] {
  const earliest = timeline.spotAfter(timeline.valuationDate ?? 0) + (isTodayOpen ? -SAME_TIME : SAME_TIME);
  return regularExercises(timeline, legs).filter(({ period }) => legs.fixed.points[period] > earliest);
}

export const bermudanKind: TradeKind = {
  name: "bermudan",
  synonyms: ["bermudan swaption"],
  sides: PAYER_OR_RECEIVER,
  start: "expiry",
  strike: "rate",
  legs: "both",
  isBermudan: true,
  product(booking) {
    const { timeline, terms, curves } = booking;
    const expiry = booking.hasStarted ? undefined : booking.expiry();
    const first = expiry ?? (terms.start.kind === "date" ? terms.start.day : undefined);
    const legs = bookedLegs(booking, first === undefined ? booking.start() : timeline.spotAfter(first));
    const exercises =
      expiry === undefined
        ? exercisesLeft(timeline, legs, true)
        : regularExercises(timeline, legs, timeline.timeOf(expiry));
    if (exercises.length === 0) throw new BadInput(`has no exercise date left. ${IF_EXERCISED}`);
    return { rights: [{ legs, strike: booking.strike(() => parRate(curves, { legs })), side: terms.side, exercises }] };
  },
};
