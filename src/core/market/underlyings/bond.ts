import type { Curve } from "../curves/curve";
import { BadInput } from "../../errors";
import { calendarOf } from "../../time/calendar";
import { dayOrTenor } from "../../time/dated-timeline";
import { yearFraction } from "../../time/day-count";
import { schedule } from "../../time/schedule";
import type { Point, Timeline } from "../../time/timeline";
import { inYears, type When } from "../../time/when";
import { type CashFlow, knownFlow, SAME_TIME, scaledFlow } from "./cash-flows";

export interface BondTerms {
  /** A date, or a length of time from the issue if that is given, and otherwise from settlement. */
  readonly maturity: When;
  readonly coupon: number;
  /** When interest first accrues. Without it every period is regular, the current one too. */
  readonly issue?: Point;
  /** By default, spot. */
  readonly settlement?: Point;
}

/** What the buyer of one unit of a fixed-rate bond gets, free of any curve. */
export interface Bond {
  /** Model years. */
  readonly settlement: number;
  readonly accrued: number;
  /** The coupons that fall due after settlement. The last includes the principal. */
  readonly flows: readonly CashFlow[];
  readonly paymentPoints: readonly Point[];
  /** For each flow, the years from settlement to its coupon date by the bond's day count, as a yield counts them. */
  readonly yieldTimes: readonly number[];
  readonly couponsAYear: number;
}

interface CouponPeriod {
  readonly end: Point;
  readonly payment: Point;
  readonly accrual: number;
  /** The years from its start to a point, negative if that comes first. */
  readonly accrualTo: (point: Point) => number;
}

/** Follows `conventions.bond`. Its refusals are about the maturity, and name no argument. */
export function bondOn(timeline: Timeline, terms: BondTerms): Bond {
  const { coupon, settlement = timeline.fromSpot(inYears(0)) } = terms;
  const periods = (timeline.valuationDate === undefined ? undatedPeriods : datedPeriods)(timeline, terms, settlement);
  const left = periods.filter(({ end }) => end > settlement + SAME_TIME);
  if (left.length === 0) throw matured(timeline, settlement);

  const elapsed = left[0].accrualTo(settlement);
  let years = -elapsed;
  return {
    settlement: timeline.timeOf(settlement),
    accrued: elapsed > SAME_TIME ? coupon * elapsed : 0,
    flows: left.map(({ payment, accrual }, i) =>
      knownFlow(timeline.timeOf(payment), coupon * accrual + (i === left.length - 1 ? 1 : 0)),
    ),
    paymentPoints: left.map(({ payment }) => payment),
    yieldTimes: left.map(({ accrual }) => Math.max((years += accrual), 0)),
    couponsAYear: 12 / timeline.conventions.bond.months,
  };
}

function matured(timeline: Timeline, settlement: Point): BadInput {
  return new BadInput(`is not after settlement, ${timeline.describe(settlement)}. Enter a later maturity.`);
}

function undatedPeriods(timeline: Timeline, { maturity, issue }: BondTerms, settlement: Point): CouponPeriod[] {
  const { bond } = timeline.conventions;
  const period = bond.months / 12;
  const years = timeline.deposit(issue ?? settlement, maturity, bond.dayCount).accruals[0];
  const life = issue === undefined ? period * Math.max(Math.ceil(years / period - SAME_TIME), 1) : years;
  const { starts, ends, accruals } = timeline.leg(issue ?? settlement + years - life, inYears(life), bond);
  return ends.map((end, i) => ({
    end,
    payment: end,
    accrual: accruals[i],
    accrualTo: (point) => point - starts[i],
  }));
}

function datedPeriods(timeline: Timeline, { maturity, issue }: BondTerms, settlement: Point): CouponPeriod[] {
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
    return { end, payment, accrual: isEqual ? months / 12 : accrualTo(end), accrualTo };
  });
}

/** What is paid at settlement, per unit of principal. `spread` is added to every continuous zero rate. */
export function dirtyPrice(discount: Curve, { flows, settlement }: Bond, spread = 0): number {
  const atSettlement = discount.logDiscount(settlement);
  let price = 0;
  for (const { payment, known } of flows)
    price += known * Math.exp(discount.logDiscount(payment) - atSettlement - spread * (payment - settlement));
  return price;
}

/**
 * Derivatives of the price as every continuous zero rate rises alike, and by the year as time passes while forward
 * rates come true. Theta is the dirty price's: the clean one also loses the coupon that accrues.
 */
export function bondRisk(discount: Curve, bond: Bond, spread = 0): { delta: number; gamma: number; theta: number } {
  const weighted = (power: number): number => {
    const flows = bond.flows.map((flow) => scaledFlow(flow, (bond.settlement - flow.payment) ** power));
    return dirtyPrice(discount, { ...bond, flows }, spread);
  };
  return { delta: weighted(1), gamma: weighted(2), theta: weighted(0) * (discount.forward(bond.settlement) + spread) };
}
