import { resolved } from "../../audit";
import { at, BadInput } from "../../errors";
import { asPercent } from "../../format";
import { type Curves } from "../../market/curves/curve";
import type { Side } from "../../market/quoting/strike";
import { projectedAmount } from "../../market/underlyings/cash-flows";
import { SAME_TIME, type Timeline, type When } from "../../time/timeline";
import type { TradeKind } from "../booking";
import { couponFlow } from "../compile";
import { type Coupon, type Fixings, floatingCoupons } from "../coupon";
import { plus, INDEX, constant } from "../expression";
import { type Product } from "../product";
import { PAYER_OR_RECEIVER } from "../trade";

/** @param start Counted from spot. One that settles today still counts. Refusals name `start` or `tenor`. */
export function fraCoupon(timeline: Timeline, start: When, tenor: When, fixings: Fixings): Coupon {
  const from = at("start", () => timeline.fromSpot(start));
  const deposit = at("tenor", () => timeline.deposit(from, tenor, timeline.conventions.floating.dayCount));
  if (deposit.starts[0] < timeline.since - SAME_TIME)
    throw new BadInput(`a FRA settles at its start, and ${timeline.describe(from)} has passed. Check it.`, "start");
  const [coupon] = floatingCoupons(
    timeline,
    deposit,
    "term",
    timeline.conventions.index === "term" ? fixings : { ...fixings, history: undefined },
  );
  if ((coupon.interest ?? 0) > -1) return coupon;
  throw new BadInput(
    `a fixing of ${asPercent(fixings.fixing!)} loses more than everything over it. Check its unit.`,
    "tenor",
  );
}

export function fraRate(curves: Curves, coupon: Coupon): number {
  return resolved("Forward", projectedAmount(curves, couponFlow(coupon, 0, 1)) / coupon.accrual);
}

/** The payer of K gets τ(L − K)/(1 + τL) at the start. */
export function fraProduct(coupon: Coupon, strike: number, side: Side): Product {
  return { legs: [{ coupons: [coupon], notional: side, rate: plus(INDEX, constant(-strike)), isPrepaid: true }] };
}

export const fraKind: TradeKind = {
  name: "fra",
  sides: { ...PAYER_OR_RECEIVER, long: 1, short: -1 },
  start: "start",
  strike: "rate",
  legs: "floating",
  isOnePeriod: true,
  product(booking) {
    const { timeline, terms } = booking;
    const coupon = fraCoupon(timeline, terms.start, booking.length(), booking.fixings);
    return fraProduct(
      coupon,
      booking.strike(() => fraRate(booking.curves, coupon)),
      terms.side,
    );
  },
};
