import type { Side } from "../../market/quoting/strike";
import { SAME_TIME } from "../../time/timeline";
import type { TradeKind } from "../booking";
import { chosenExercises } from "../callable";
import { PAYER_OR_RECEIVER } from "../trade";
import { bookedLegs, exercisesLeft } from "./bermudan";
import { bookedSwap, swapProduct } from "./swap";
import { SWAPTION_FEATURES, CALL_FEATURES, swapSteps } from "../features";
import { BadInput } from "../../errors";

/** The swap, and the right to enter its opposite. */
export const cancellableKind: TradeKind = {
  name: "cancellable",
  synonyms: ["cancelable", "cancellable swap", "callable swap"],
  sides: PAYER_OR_RECEIVER,
  start: "start",
  strike: "rate",
  legs: "both",
  isBermudan: true,
  takes: [...SWAPTION_FEATURES, ...CALL_FEATURES],
  product(booking) {
    const { timeline, terms, features } = booking;
    const { coupons, strike } = bookedSwap(booking);
    const legs = bookedLegs(booking, booking.start());
    // A period whose rate has been given can no longer be cancelled.
    const spot = timeline.spotAfter(timeline.valuationDate ?? 0);
    const isTodayOpen = !coupons.floating.some(({ hasFixing, end }) => hasFixing && end > spot + SAME_TIME);
    // An Expiry says the same as a First call, but counts from today.
    if (terms.effective && features.firstCall)
      throw new BadInput("and First call both say when it can first be cancelled. Keep one.", "expiry");
    const calls = terms.effective ? { ...features, firstCall: terms.effective } : features;
    const exercises = chosenExercises(
      legs,
      exercisesLeft(timeline, legs, isTodayOpen),
      calls,
      terms.effective ? "expiry" : "start",
    );
    const steps = swapSteps(features, coupons.accruals, strike);
    const rights = exercises.length > 0 ? [{ legs, strike, side: -terms.side as Side, exercises, ...steps }] : [];
    return { ...swapProduct(coupons, strike, terms.side, features), rights };
  },
};
