import { at, BadInput } from "../../errors";
import type { Side } from "../../market/quoting/strike";
import { SAME_TIME, type Timeline } from "../../time/timeline";
import type { TradeKind } from "../booking";
import type { Exercise } from "../callable";
import { A_WEEK, isPast } from "../trade-dates";
import { PAYER_OR_RECEIVER, type TradeTerms } from "../trade";
import { bookedLegs, exercisesLeft } from "./bermudan";
import { bookedSwap, swapProduct } from "./swap";

/** The swap, and the right to enter its opposite. */
export const cancellableKind: TradeKind = {
  name: "cancellable",
  synonyms: ["cancelable", "cancellable swap", "callable swap"],
  sides: PAYER_OR_RECEIVER,
  start: "start",
  strike: "rate",
  legs: "both",
  isBermudan: true,
  takes: ["firstCall"],
  product(booking) {
    const { timeline, terms } = booking;
    const { coupons, strike } = bookedSwap(booking);
    const legs = bookedLegs(booking, booking.start());
    // A period whose rate has been given can no longer be cancelled.
    const spot = timeline.spotAfter(timeline.valuationDate ?? 0);
    const isTodayOpen = !coupons.floating.some(({ hasFixing, end }) => hasFixing && end > spot + SAME_TIME);
    const exercises = fromFirstCall(timeline, terms, exercisesLeft(timeline, legs, isTodayOpen));
    const rights = exercises.length > 0 ? [{ legs, strike, side: -terms.side as Side, exercises }] : [];
    return { ...swapProduct(coupons, strike, terms.side), rights };
  },
};

/** A tenor such as 5Y, or the date of a coupon, names the exercise that falls the spot lag from it. */
function fromFirstCall(timeline: Timeline, { firstCall }: TradeTerms, exercises: Exercise[]): Exercise[] {
  if (!firstCall || isPast(timeline, firstCall)) return exercises;
  const earliest = timeline.timeOf(at("expiry", () => timeline.fromToday(firstCall))) - A_WEEK;
  const left = exercises.filter(({ time }) => time >= earliest);
  if (left.length > 0) return left;
  throw new BadInput("leaves no period to cancel. Enter the first date on which it can be cancelled.", "expiry");
}
