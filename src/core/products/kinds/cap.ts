import { at, BadInput } from "../../errors";
import type { Curves } from "../../market/curves/curve";
import type { Side } from "../../market/quoting/strike";
import { capletsOn, capRate, capSchedule, type CapTerms } from "../../market/underlyings/caplets";
import type { Timeline, When } from "../../time/timeline";
import type { TradeKind } from "../booking";
import { type Coupon, type Fixings, floatingCoupons } from "../coupon";
import { constant, INDEX, plus, positivePart, type Product, times } from "../product";

/** @param place What a refusal of the length names. */
export function capCoupons(timeline: Timeline, length: When, terms: CapTerms & Fixings, place: string): Coupon[] {
  const { schedule, first } = at(place, () => capSchedule(timeline, length, terms));
  return floatingCoupons(timeline, schedule, timeline.conventions.index, terms, first);
}

export function capParRate(curves: Curves, coupons: readonly Coupon[]): number {
  return capRate(
    capletsOn(
      curves,
      coupons.map(({ observed }) => observed!),
    ),
  );
}

export function capProduct(coupons: readonly Coupon[], strike: number, side: Side): Product {
  return { legs: [{ coupons, notional: 1, rate: positivePart(times(side, plus(INDEX, constant(-strike)))) }] };
}

export const capKind: TradeKind = {
  name: "cap",
  sides: 1,
  contradictions: ["floor", "put"],
  start: "start",
  strike: "rate",
  legs: "floating",
  takes: ["firstPeriod"],
  product(booking) {
    const { timeline, terms, curves } = booking;
    const own = { start: booking.start(), firstPeriod: terms.firstPeriod, ...booking.fixings };
    const coupons = capCoupons(timeline, booking.length(own.start), own, "tenor");
    const strike = booking.strike(() => capParRate(curves, coupons));
    if (coupons.length === 0) throw new BadInput("has made its last payment. Take it out.");
    return capProduct(coupons, strike, terms.side);
  },
};

export const floorKind: TradeKind = { ...capKind, name: "floor", sides: -1, contradictions: ["cap", "call"] };
