import { BadInput, at } from "../../errors";
import type { Curves } from "../../market/curves/curve";
import type { Side } from "../../market/quoting/strike";
import { presentValue } from "../../market/underlyings/cash-flows";
import { SwapLegs, type ParSwap } from "../../market/underlyings/swap-rate";
import type { FloatingIndex } from "../../time/conventions";
import { type Timeline, type When, rollingFrom } from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import { type OptionForm, compile } from "../compile";
import { type Coupon, type Fixings, fixedCoupons, floatingCoupons } from "../coupon";
import { constant } from "../expression";
import {
  type StepTerms,
  type FloatingTerms,
  sharesOf,
  struckRates,
  floatingRates,
  settledParRate,
  FLOATING_FEATURES,
} from "../features";
import { type Leg } from "../product";
import { PAYER_OR_RECEIVER } from "../trade";

/** The unpaid periods of a swap. */
export interface SwapCoupons {
  readonly fixed: readonly Coupon[];
  readonly floating: readonly Coupon[];
  /** Of all the fixed periods, paid or not. */
  readonly accruals: readonly number[];
}

export function lastPaymentMade(): BadInput {
  return new BadInput("the swap has made its last payment. Check the start and the tenor.", "tenor");
}

export function couponsOfLegs(legs: SwapLegs, fixings: Fixings, index = legs.timeline.conventions.index): SwapCoupons {
  const { timeline } = legs;
  const fixed = fixedCoupons(timeline, legs.fixed);
  if (fixed.length === 0) throw lastPaymentMade();
  const schedule = at("tenor", () => legs.floating);
  return {
    fixed,
    floating: floatingCoupons(timeline, schedule, index, fixings, 0, legs.fixed.points),
    accruals: legs.fixed.accruals,
  };
}

/** @param start Counted from spot. It may lie in the past. Refusals name `start` or `tenor`. */
export function swapCoupons(
  timeline: Timeline,
  start: When,
  tenor: When,
  fixings: Fixings,
  index?: FloatingIndex,
): SwapCoupons {
  const from = at("start", () => timeline.fromSpot(start));
  return couponsOfLegs(
    at("tenor", () => new SwapLegs(rollingFrom(timeline, start, tenor), from, tenor)),
    fixings,
    index,
  );
}

/** The fixed leg, then the floating one. The spread is not compounded. */
export function swapProduct(
  { fixed, floating, accruals }: SwapCoupons,
  strike: number,
  side: Side,
  terms: StepTerms & FloatingTerms = {},
): { legs: [Leg, Leg] } {
  const shares = sharesOf(terms, accruals, strike);
  return {
    legs: [
      { coupons: fixed, notional: -side, shares, rate: struckRates(terms, accruals.length, strike) },
      { coupons: floating, notional: side, shares, rate: floatingRates(terms, accruals.length) },
    ],
  };
}

/**
 * The fixed rate at which the unpaid periods are worth nothing together, and the value of a fixed rate of 1.
 * @param optionsValue Values the options of a floating leg that has a cap or a floor.
 */
export function couponParRate(
  curves: Curves,
  coupons: SwapCoupons,
  terms: StepTerms & FloatingTerms = {},
  optionsValue?: (options: readonly OptionForm[]) => number,
): ParSwap {
  const parAt = (strike: number): ParSwap => {
    const [fixed, floating] = swapProduct(coupons, strike, 1, terms).legs;
    const annuity = -presentValue(curves, compile({ legs: [{ ...fixed, rate: constant(1) }] }).flows);
    const { flows, options } = compile({ legs: [floating] });
    if (options.length > 0 && !optionsValue)
      throw new BadInput("a swap with a cap or a floor has no ATM rate here. Enter its rate.", "strike");
    return {
      rate: (presentValue(curves, flows) + (options.length > 0 ? optionsValue!(options) : 0)) / annuity,
      annuity,
    };
  };
  return parAt(terms.notionals?.[0] === "annuity" ? settledParRate(terms, (strike) => parAt(strike).rate) : 0);
}

export function bookedSwap(booking: Booking): { coupons: SwapCoupons; strike: number } {
  const { timeline, terms, features } = booking;
  const coupons = booking.shared(() => swapCoupons(timeline, terms.start, booking.length(), booking.fixings));
  return { coupons, strike: booking.strike(() => couponParRate(booking.curves, coupons, features).rate) };
}

export const swapKind: TradeKind = {
  name: "swap",
  synonyms: ["IRS", "OIS"],
  sides: PAYER_OR_RECEIVER,
  start: "start",
  strike: "rate",
  legs: "both",
  takes: ["notionals", "strikes", "creditSpread", ...FLOATING_FEATURES],
  product(booking) {
    const { coupons, strike } = bookedSwap(booking);
    return swapProduct(coupons, strike, booking.terms.side, booking.features);
  },
};
