import { at, BadInput } from "../../errors";
import type { Curves } from "../../market/curves/curve";
import type { Side } from "../../market/quoting/strike";
import { presentValue } from "../../market/underlyings/cash-flows";
import { type ParSwap, SwapLegs } from "../../market/underlyings/swap-rate";
import type { Timeline, When } from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import { compile } from "../compile";
import { type Coupon, fixedCoupons, type Fixings, floatingCoupons } from "../coupon";
import { constant, INDEX, type Leg, plus } from "../product";
import { PAYER_OR_RECEIVER } from "../trade";

/** The unpaid periods of a swap. */
export interface SwapCoupons {
  readonly fixed: readonly Coupon[];
  readonly floating: readonly Coupon[];
}

/** @param start Counted from spot. It may lie in the past. Refusals name `start` or `tenor`. */
export function swapCoupons(
  timeline: Timeline,
  start: When,
  tenor: When,
  fixings: Fixings,
  index = timeline.conventions.index,
): SwapCoupons {
  const from = at("start", () => timeline.fromSpot(start));
  const legs = at("tenor", () => new SwapLegs(timeline, from, tenor));
  const fixed = fixedCoupons(legs.fixed);
  if (fixed.length === 0)
    throw new BadInput("the swap has made its last payment. Check the start and the tenor.", "tenor");
  return {
    fixed,
    floating: floatingCoupons(
      timeline,
      at("tenor", () => legs.floating),
      index,
      fixings,
    ),
  };
}

/** The fixed leg, then the floating one. The spread is not compounded. */
export function swapProduct(
  { fixed, floating }: SwapCoupons,
  strike: number,
  side: Side,
  spread = 0,
): { legs: [Leg, Leg] } {
  return {
    legs: [
      { coupons: fixed, notional: -side, rate: constant(strike) },
      { coupons: floating, notional: side, rate: plus(INDEX, constant(spread)) },
    ],
  };
}

/** The fixed rate at which the unpaid periods are worth nothing together, and the value of a fixed rate of 1. */
export function couponParRate(curves: Curves, coupons: SwapCoupons, spread = 0): ParSwap {
  const [paid, received] = swapProduct(coupons, 1, 1, spread).legs.map((leg) =>
    presentValue(curves, compile({ legs: [leg] }).flows),
  );
  return { rate: -received / paid, annuity: -paid };
}

export function bookedSwap(booking: Booking): { coupons: SwapCoupons; strike: number } {
  const { timeline, terms, curves } = booking;
  const coupons = booking.shared(() => swapCoupons(timeline, terms.start, booking.length(), booking.fixings));
  return { coupons, strike: booking.strike(() => couponParRate(curves, coupons, terms.spread).rate) };
}

export const swapKind: TradeKind = {
  name: "swap",
  synonyms: ["IRS", "OIS"],
  sides: PAYER_OR_RECEIVER,
  start: "start",
  strike: "rate",
  legs: "both",
  takes: ["spread"],
  product(booking) {
    const { coupons, strike } = bookedSwap(booking);
    return swapProduct(coupons, strike, booking.terms.side, booking.terms.spread);
  },
};
