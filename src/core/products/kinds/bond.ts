import { at, BadInput } from "../../errors";
import type { Bond } from "../../market/underlyings/bond";
import { calendarOf } from "../../time/calendar";
import { dayOrTenor } from "../../time/dated-timeline";
import { yearFraction } from "../../time/day-count";
import { schedule } from "../../time/schedule";
import { inYears, type Point, SAME_TIME, type Timeline, type When } from "../../time/timeline";
import type { TradeKind } from "../booking";
import { compile } from "../compile";
import type { Coupon } from "../coupon";
import { constant, type Product } from "../product";
import { isSpot } from "../trade-dates";

export interface BondTerms {
  /** A date, or a length of time from the issue if that is given, and otherwise from settlement. */
  readonly maturity: When;
  readonly coupon: number;
  /** When interest first accrues. Without it every period is regular, the current one too. */
  readonly issue?: Point;
  /** By default, spot. */
  readonly settlement?: Point;
}

interface BondCoupon extends Coupon {
  /** The years from its start to a point, negative if that comes first. */
  readonly accrualTo: (point: Point) => number;
}

/** The coupons that fall due after settlement, by `conventions.bond`. Its refusals are about the maturity. */
function bondCoupons(timeline: Timeline, terms: BondTerms, settlement: Point): BondCoupon[] {
  const periods = (timeline.valuationDate === undefined ? undatedPeriods : datedPeriods)(timeline, terms, settlement);
  const left = periods.filter(({ end }) => end > settlement + SAME_TIME);
  if (left.length === 0) throw matured(timeline, settlement);
  return left;
}

export function bondProduct(coupons: readonly Coupon[], rate: number): Product {
  return { legs: [{ coupons, notional: 1, rate: constant(rate), isRedeemed: true }] };
}

/** Its refusals are about the maturity, and name no argument. */
export function bondOn(timeline: Timeline, terms: BondTerms): Bond {
  const { coupon, settlement = timeline.fromSpot(inYears(0)) } = terms;
  const left = bondCoupons(timeline, terms, settlement);
  const elapsed = left[0].accrualTo(settlement);
  let years = -elapsed;
  return {
    settlement: timeline.timeOf(settlement),
    accrued: elapsed > SAME_TIME ? coupon * elapsed : 0,
    flows: compile(bondProduct(left, coupon)).flows,
    paymentPoints: left.map(({ payment }) => payment),
    yieldTimes: left.map(({ accrual }) => Math.max((years += accrual), 0)),
    couponsAYear: 12 / timeline.conventions.bond.months,
  };
}

function matured(timeline: Timeline, settlement: Point): BadInput {
  return new BadInput(`is not after settlement, ${timeline.describe(settlement)}. Enter a later maturity.`);
}

function undatedPeriods(timeline: Timeline, { maturity, issue }: BondTerms, settlement: Point): BondCoupon[] {
  const { bond } = timeline.conventions;
  const period = bond.months / 12;
  const years = timeline.deposit(issue ?? settlement, maturity, bond.dayCount).accruals[0];
  const life = issue === undefined ? period * Math.max(Math.ceil(years / period - SAME_TIME), 1) : years;
  const { starts, ends, accruals } = timeline.leg(issue ?? settlement + years - life, inYears(life), bond);
  return ends.map((end, i) => ({
    start: starts[i],
    end,
    payment: end,
    time: end,
    accrual: accruals[i],
    accrualTo: (point) => point - starts[i],
  }));
}

function datedPeriods(timeline: Timeline, { maturity, issue }: BondTerms, settlement: Point): BondCoupon[] {
  if (maturity.kind === "date" && maturity.day <= settlement) throw matured(timeline, settlement);
  const { conventions } = timeline;
  const { months, dayCount, paymentLag, roll, endOfMonth } = conventions.bond;
  const calendar = calendarOf(conventions.calendar, conventions.holidays);
  const first = issue ?? settlement;
  const stub = issue === undefined ? "short first" : conventions.stub;
  const plan = schedule(first, dayOrTenor(first, maturity), months, stub, { calendar, roll: "unadjusted", endOfMonth });
  const termination = plan.dates.at(-1);
  return plan.dates.slice(1).map((end, i) => {
    const regular = plan.regularPeriod(i);
    const start = issue === undefined ? regular.start : plan.dates[i];
    const accrualTo = (day: Point): number => yearFraction(dayCount, start, day, { termination, coupon: regular });
    // A 30/360 bond pays equal coupons, even where February's end makes the count of days uneven.
    const isEqual = dayCount.startsWith("30") && start === regular.start && end === regular.end;
    const payment = paymentLag > 0 ? calendar.addBusinessDays(end, paymentLag) : calendar.adjust(end, roll);
    return {
      start,
      end,
      payment,
      time: timeline.timeOf(payment),
      accrual: isEqual ? months / 12 : accrualTo(end),
      accrualTo,
    };
  });
}

/** The start is the issue. A holder gets every coupon that falls due after today. */
export const bondKind: TradeKind = {
  name: "bond",
  sides: 1,
  start: "issue",
  strike: "rate",
  legs: "fixed",
  product(booking) {
    const { timeline, terms } = booking;
    const { rate: coupon, fromForward } = terms.strike;
    if (fromForward) throw new BadInput("a bond has no ATM coupon. Enter its rate.", "strike");
    const start = booking.start();
    const maturity = booking.length(start);
    const issue = isSpot(terms.start) ? undefined : start;
    const settlement = issue === undefined && maturity.kind !== "date" ? start : (timeline.valuationDate ?? 0);
    return bondProduct(
      at("maturity", () => bondCoupons(timeline, { maturity, coupon, issue }, settlement)),
      coupon,
    );
  },
};
