import { at, BadInput } from "../../errors";
import { figure } from "../../format";
import { forwardGrowth } from "../../market/curves/curve";
import { SAME_TIME } from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import type { Coupon } from "../coupon";
import { bondProduct, withRecovery } from "./bond";

/** A zero-coupon bond's times count from today, as the curve's do. */
function principalOf(booking: Booking): Coupon {
  const start = booking.hasStarted ? booking.start() : booking.expiry();
  const length = booking.length(start);
  const end = at("maturity", () => booking.end(start, length));
  const time = booking.timeline.timeOf(end);
  if (time > booking.timeline.since + SAME_TIME) return { start, end, payment: end, time, accrual: 0, period: 0 };
  throw new BadInput("has matured. Take it out.");
}

export const zeroCouponKind: TradeKind = {
  name: "zc",
  synonyms: ["zero", "zero coupon", "zero coupon bond", "ZCB"],
  sides: 1,
  start: "issue",
  strike: "none",
  legs: "none",
  takes: ["issuer", "creditSpread"],
  product: (booking) => withRecovery(bondProduct({ coupons: [principalOf(booking)], accruals: [0] }, 0), booking.on),
};

export const zeroCouponOptionKind: TradeKind = {
  name: "zcoption",
  synonyms: ["zero coupon option", "zero coupon bond option"],
  sides: { call: 1, put: -1 },
  start: "expiry",
  strike: "price",
  legs: "none",
  takes: ["vol", "volType"],
  product(booking) {
    const [expiry, maturity] = [booking.timeline.timeOf(booking.expiry()), principalOf(booking).time];
    const strike = booking.strike(() => 1 / (1 + forwardGrowth(booking.curves.discount, expiry, maturity)));
    if (!(strike > 0)) throw new BadInput(`${figure(strike)} is no price. Enter one such as 0.95.`, "strike");
    return { rights: [{ expiry: Math.max(expiry, 0), maturity, strike, side: booking.terms.side }] };
  },
};
