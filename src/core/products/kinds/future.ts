import { BadInput, at } from "../../errors";
import { overnightEnd } from "../../market/curves/futures";
import { civil, monthEnd, isoDate } from "../../time/day";
import { type Timeline, type When, SAME_TIME, lengthInYears, onDate, tradePoint } from "../../time/timeline";
import type { TradeKind } from "../booking";
import { type Coupon, type Fixings, floatingCoupons } from "../coupon";
import { plus, INDEX, constant } from "../expression";
import { fraRate } from "./fra";

/** An overnight contract shorter than this many days settles on an average, and not on a compounded rate. */
const SHORTEST_COMPOUNDED = 55;

export interface FuturesPeriod {
  /** Its rate is the contract's. */
  readonly coupon: Coupon;
  /** What a change of 1 in that rate is worth on a notional of 1: a quarter for a three-month contract. */
  readonly years: number;
}

/**
 * A three-month overnight contract compounds from one third Wednesday to another. A one-month one averages over the
 * calendar days of its month, if `start` is a contract's code.
 */
export function futuresPeriod(timeline: Timeline, start: When, length: When, fixings: Fixings): FuturesPeriod {
  const { index, floating } = timeline.conventions;
  if (timeline.valuationDate === undefined)
    throw new BadInput("a future needs dates. Give the curve a Valuation date.");
  const isOvernight = index === "overnight";
  let from = at("start", () => timeline.fromSpot(start));
  const isMonthly = isOvernight && length.kind !== "date" && Math.abs(lengthInYears(length) - 1 / 12) < SAME_TIME;
  if (isMonthly && start.kind === "date" && start.isImm) from += 1 - civil(from).dayOfMonth;
  const end =
    isMonthly && civil(from).dayOfMonth === 1
      ? onDate(monthEnd(from) + 1)
      : isOvernight
        ? overnightEnd(from, length)
        : length;
  const period = at("tenor", () => timeline.deposit(from, end, floating.dayCount));
  const days = period.points[1] - from;
  if (isOvernight ? period.ends[0] <= timeline.since : timeline.fixingBefore(from) < tradePoint(timeline))
    throw new BadInput(`the contract from ${isoDate(from)} has expired. Take it out.`, "start");
  const [coupon] = floatingCoupons(timeline, period, index, {
    ...fixings,
    averaging: isOvernight && days < SHORTEST_COMPOUNDED,
  });
  return { coupon: { ...coupon, time: 0, accrued: undefined }, years: Math.max(Math.round((12 * days) / 365), 1) / 12 };
}

/** The buyer has gained the fall in the rate since the trade. Margin is paid daily, so nothing is discounted. */
export const futureKind: TradeKind = {
  name: "future",
  synonyms: ["futures", "STIR"],
  sides: 1,
  contradictions: ["payer", "receiver", "call", "put", "cap", "floor"],
  start: "contract",
  strike: "futuresPrice",
  legs: "floating",
  isOnePeriod: true,
  product(booking) {
    const { timeline, terms, index } = booking;
    const { coupon, years } = futuresPeriod(timeline, terms.start, terms.maturity ?? terms.tenor!, booking.fixings);
    const convexity = index ? booking.data.names.convexity(index.name, coupon.start, coupon.end) : 0;
    const traded = booking.strike(() => fraRate(booking.curves, coupon) + convexity);
    return {
      legs: [{ coupons: [coupon], notional: -years / coupon.accrual, rate: plus(INDEX, constant(convexity - traded)) }],
      isMargined: true,
    };
  },
};
