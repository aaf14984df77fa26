import { at, BadInput } from "../../errors";
import type { Side } from "../../market/quoting/strike";
import { presentValue } from "../../market/underlyings/cash-flows";
import { SwapLegs, parSwap } from "../../market/underlyings/swap-rate";
import { type Swaption, tenorOf } from "../../market/underlyings/swaption";
import {
  type Timeline,
  type When,
  type Point,
  type Tenor,
  rollingFrom,
  describeWhen,
  A_WEEK,
} from "../../time/timeline";
import { IF_EXERCISED, type Booking, type TradeKind } from "../booking";
import { chosenExercises, steppedSwap } from "../callable";
import { compile } from "../compile";
import { SWAPTION_FEATURES } from "../features";
import { hasSteps } from "../flow-options";
import type { Product } from "../product";
import { PAYER_OR_RECEIVER } from "../trade";
import { couponsOfLegs, swapProduct } from "./swap";

/** The option to enter a swap that starts at `start`, which is at spot from the expiry or, in a midcurve, later. */
export function swaptionFrom(
  timeline: Timeline,
  expiry: When,
  tenor: (start: Point) => When,
  start?: When,
  notice?: Tenor,
): Swaption {
  const exercise = at("expiry", () => timeline.fromToday(expiry));
  const implied = timeline.spotAfter(exercise);
  const given = start ? at("start", () => timeline.fromSpot(start)) : implied;
  const isMidcurve = timeline.timeOf(given) - timeline.timeOf(implied) > A_WEEK;
  const from = isMidcurve || (start?.kind === "date" && start.isImm && given >= exercise) ? given : implied;
  const length = tenor(from);
  // An option on what is left of a running swap is plain, as long as its end does not count from that start.
  if (timeline.timeOf(implied) - timeline.timeOf(given) > A_WEEK && length.kind !== "date")
    throw earlyStart(timeline, implied, start!);
  const legs = at("tenor", () => new SwapLegs(start ? rollingFrom(timeline, start, length) : timeline, from, length));
  const swaption = { expiry: timeline.timeOf(exercise), tenor: tenorOf(timeline, legs.fixed), legs, isMidcurve };
  if (!notice) return swaption;
  if (isMidcurve) throw new BadInput("and the Expiry both say when a midcurve is exercised. Keep one.", "notice");
  const [first] = chosenExercises(legs, [{ time: swaption.expiry, period: 0 }], { notice }, "today");
  if (first) return { ...swaption, expiry: first.time };
  throw new BadInput(`has passed, so the option has expired. ${IF_EXERCISED}`, "notice");
}

export function earlyStart(timeline: Timeline, implied: Point, start: When): BadInput {
  return new BadInput(
    `its Expiry makes it start at ${timeline.describe(implied)}, but its Start is ${describeWhen(start)}. ` +
      "An option with another start cannot be valued. Keep one of the two.",
    "start",
  );
}

/** In a book that is followed past its last exercise, an option has become its swap if that is now worth having. */
export function afterExpiry(booking: Booking, legs: SwapLegs, strike: number, side: Side): Product {
  const coupons = couponsOfLegs(legs, booking.fixings);
  const swap = swapProduct(coupons, strike, side, booking.features);
  return presentValue(booking.curves, compile(swap).flows) > 0 ? swap : {};
}

export function swaptionProducts(booking: Booking, sides: readonly Side[]): Product[] {
  const { timeline, terms, features } = booking;
  booking.expiry();
  const swaption = booking.shared(() =>
    swaptionFrom(timeline, terms.start, (from) => booking.length(from), terms.effective, features.notice),
  );
  const steps = steppedSwap(() => booking.curves, swaption.legs, features);
  const strike = booking.strike(() =>
    hasSteps(steps.at(0)) ? steps.parRate() : parSwap(booking.curves, swaption.legs).rate,
  );
  const isCash = features.settlement === "cash";
  const stepped = steps.at(strike);
  if (isCash && hasSteps(stepped)) throw cashWithSteps();
  if (swaption.expiry < 0) return sides.map((side) => afterExpiry(booking, swaption.legs, strike, side));
  return [{ rights: sides.map((side) => ({ swaption, strike, side, isCash, ...stepped })) }];
}

export function cashWithSteps(): BadInput {
  return new BadInput(
    "the par-yield method is for a swap with one notional, one rate and no spread. Settle it physically.",
    "settlement",
  );
}

export const swaptionKind: TradeKind = {
  name: "swaption",
  synonyms: ["european", "european swaption", "midcurve"],
  sides: PAYER_OR_RECEIVER,
  start: "expiry",
  strike: "rate",
  legs: "both",
  asBermudan: "bermudan",
  takes: [...SWAPTION_FEATURES, "settlement"],
  product: (booking) => swaptionProducts(booking, [booking.terms.side]),
};
