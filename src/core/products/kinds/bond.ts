import { at, BadInput } from "../../errors";
import { figure } from "../../format";
import type { Curves } from "../../market/curves/curve";
import type { CurveNames } from "../../market/market-data";
import type { Side } from "../../market/quoting/strike";
import type { Bond } from "../../market/underlyings/bond";
import { knownFlow, presentValue } from "../../market/underlyings/cash-flows";
import { calendarOf } from "../../time/calendar";
import { dayOrTenor } from "../../time/dated-timeline";
import { yearFraction } from "../../time/day-count";
import { schedule } from "../../time/schedule";
import {
  inYears,
  isSpot,
  onDate,
  type Point,
  SAME_TIME,
  type Timeline,
  tradePoint,
  type When,
} from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import { compile } from "../compile";
import type { Coupon } from "../coupon";
import { expand } from "../expression";
import { type StepTerms, sharesOf, struckRates } from "../features";
import {
  forwardBondPrice,
  periodNotional,
  rateOf,
  repayment,
  type BondRight,
  type Leg,
  type Product,
  type Protection,
} from "../product";
import type { LegCoupons } from "./cap";

export interface BondTerms extends StepTerms {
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
export function bondCoupons(
  timeline: Timeline,
  terms: Omit<BondTerms, "coupon">,
  settlement: Point,
): LegCoupons & { coupons: BondCoupon[] } {
  const periods = (timeline.valuationDate === undefined ? undatedPeriods : datedPeriods)(timeline, terms, settlement);
  const today = timeline.valuationDate ?? 0;
  const coupons = periods
    .filter(({ end }) => end > settlement + SAME_TIME)
    .map((one) =>
      one.start < today ? { ...one, accrued: { years: one.accrualTo(Math.min(today, one.end)), interest: 0 } } : one,
    );
  if (coupons.length === 0) throw matured(timeline, settlement);
  return { coupons, accruals: periods.map(({ accrual }) => accrual) };
}

export function bondProduct({ coupons, accruals }: LegCoupons, rate: number, terms: StepTerms = {}): { legs: [Leg] } {
  const shares = sharesOf(terms, accruals, rate);
  return {
    legs: [{ coupons, notional: 1, shares, rate: struckRates(terms, accruals.length, rate), isRedeemed: true }],
  };
}

/** If the issuer defaults, the holder gets the recovery on the principal that is then outstanding. */
export function withRecovery(product: Product, { issuer }: CurveNames): Product {
  if (issuer === undefined) return product;
  const protections = (product.legs ?? []).flatMap((leg) => {
    const lending = leg.lentAt ? [{ time: leg.lentAt.time, weight: -periodNotional(leg, leg.coupons[0]) }] : [];
    return [...lending, ...leg.coupons.map(({ time }, i) => ({ time, weight: repayment(leg, i) }))]
      .filter(({ time, weight }) => weight !== 0 && time > 0)
      .map(({ time, weight }) => recoveryUntil(issuer, time, weight));
  });
  return { ...product, protections };
}

/** A buyer who settles ex-dividend does not get the next coupon, and is paid the interest up to it. */
function isExDividend({ conventions, valuationDate }: Timeline, settlement: Point, couponDate: Point): boolean {
  const { exDividendDays } = conventions.bond;
  if (!exDividendDays || valuationDate === undefined) return false;
  return (
    settlement > calendarOf(conventions.calendar, conventions.holidays).addBusinessDays(couponDate, -exDividendDays)
  );
}

/** Its refusals are about the maturity, and name no argument. */
export function bondOn(timeline: Timeline, terms: BondTerms): Bond & { readonly product: Product } {
  const { coupon, settlement = timeline.fromSpot(inYears(0)) } = terms;
  const leg = bondCoupons(timeline, terms, settlement);
  const { coupons: left } = leg;
  const product = bondProduct(leg, coupon, terms);
  const elapsed = left[0].accrualTo(settlement);
  const { level } = expand(rateOf(product.legs[0], left[0]), periodNotional(product.legs[0], left[0]));
  const withheld = isExDividend(timeline, settlement, left[0].end) ? level * left[0].accrual : 0;
  const [first, ...rest] = compile(product).flows;
  let years = -elapsed;
  return {
    product,
    settlement: timeline.timeOf(settlement),
    accrued: (elapsed > SAME_TIME ? level * elapsed : 0) - withheld,
    flows: [knownFlow(first.payment, first.known - withheld), ...rest],
    paymentPoints: left.map(({ payment }) => payment),
    yieldTimes: left.map(({ accrual }) => Math.max((years += accrual), 0)),
    couponsAYear: 12 / timeline.conventions.bond.months,
    hasSimpleYield: left.length === 1 && timeline.conventions.bond.endsSimple,
  };
}

function matured(timeline: Timeline, settlement: Point): BadInput {
  return new BadInput(`is not after settlement, ${timeline.describe(settlement)}. Enter a later maturity.`);
}

function undatedPeriods(
  timeline: Timeline,
  { maturity, issue }: Omit<BondTerms, "coupon">,
  settlement: Point,
): BondCoupon[] {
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
    period: i,
    accrualTo: (point) => point - starts[i],
  }));
}

function datedPeriods(
  timeline: Timeline,
  { maturity, issue }: Omit<BondTerms, "coupon">,
  settlement: Point,
): BondCoupon[] {
  if (maturity.kind === "date" && maturity.day <= settlement) throw matured(timeline, settlement);
  const { conventions } = timeline;
  const { months, dayCount, paymentLag, roll, endOfMonth } = conventions.bond;
  const calendar = calendarOf(conventions.calendar, conventions.holidays);
  const first = issue ?? settlement;
  const stub = issue === undefined ? "short first" : conventions.stub;
  const plan = schedule(first, dayOrTenor(first, maturity), months, stub, {
    calendar,
    roll: "unadjusted",
    endOfMonth,
    rollDay: conventions.rollDay,
  });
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
      period: i,
      accrualTo,
    };
  });
}

/** The start is the issue. A holder gets every coupon that falls due after today. */
export function bookedBond(booking: Booking): { leg: ReturnType<typeof bondCoupons>; coupon: number } {
  const { timeline, terms, features } = booking;
  if (terms.strike.fromForward) throw new BadInput("a bond has no ATM coupon. Enter its rate.", "strike");
  const start = booking.start();
  const maturity = booking.length(start);
  const issue = isSpot(terms.start) ? undefined : start;
  const settlement = issue === undefined && maturity.kind !== "date" ? start : tradePoint(timeline);
  const leg = at("maturity", () => bondCoupons(timeline, { maturity, issue }, settlement));
  const parCoupon = (): number => {
    const { discount } = booking.curves;
    const clean = (rate: number): number => {
      const product = bondProduct(leg, rate, { notionals: features.notionals });
      const [first] = leg.coupons;
      const outstanding = periodNotional(product.legs[0], first);
      const price =
        outstanding *
        (1 + rate * (first.accrued?.years ?? 0)) *
        discount.discount(Math.max(timeline.timeOf(first.start), 0));
      return presentValue(booking.curves, compile(product).flows) - price;
    };
    return clean(0) / (clean(0) - clean(1));
  };
  const coupon = booking.strike(parCoupon);
  // The recovery, the index ratio and an annuity's notionals are left out of that rate.
  if (booking.on.issuer !== undefined || terms.shape.isOnInflation || features.notionals?.[0] === "annuity")
    booking.parRate = undefined;
  return { leg, coupon };
}

export const bondKind: TradeKind = {
  name: "bond",
  sides: 1,
  start: "issue",
  strike: "rate",
  legs: "fixed",
  takes: ["notionals", "strikes", "issuer", "creditSpread", "bondMarket"],
  product(booking) {
    const { leg, coupon } = bookedBond(booking);
    return withRecovery(bondProduct(leg, coupon, booking.features), booking.on);
  },
};

/** Exercise pays the strike and the accrued interest. A coupon that falls due at the expiry is the seller's. */
export function bondRight(
  timeline: Timeline,
  expiry: Point,
  maturity: When,
  coupon: number,
  side: Side,
): Omit<BondRight, "strike"> & { accrued: number } {
  const { coupons } = bondCoupons(timeline, { maturity }, expiry);
  return {
    expiry: Math.max(timeline.timeOf(expiry), 0),
    maturity: coupons.at(-1)!.time,
    side,
    coupons: { times: coupons.map(({ time }) => time), amounts: coupons.map(({ accrual }) => coupon * accrual) },
    accrued: coupon * Math.max(coupons[0].accrualTo(expiry), 0),
  };
}

/** The strike is a clean price, and the Coupon the bond's. */
export const bondOptionKind: TradeKind = {
  name: "bondoption",
  sides: { call: 1, put: -1 },
  start: "expiry",
  strike: "price",
  legs: "fixed",
  takes: ["coupon", "vol", "volType", "bondMarket"],
  product(booking) {
    const { timeline, terms, features } = booking;
    const expiry = booking.expiry();
    const end = at("maturity", () => booking.end(expiry, booking.length(expiry)));
    const last =
      timeline.valuationDate === undefined
        ? inYears(end - expiry)
        : terms.maturity?.kind === "date"
          ? terms.maturity
          : onDate(end);
    const { accrued, ...right } = at("maturity", () =>
      bondRight(timeline, expiry, last, features.coupon ?? 0, terms.side),
    );
    const strike = booking.strike(() => forwardBondPrice(booking.curves.discount, right) - accrued);
    if (!(strike > 0)) throw new BadInput(`${figure(strike)} is no price. Enter one such as 0.95.`, "strike");
    return { rights: [{ ...right, strike: strike + accrued }] };
  },
};

/**
 * The spread over the floating rate in a par asset swap, whose buyer pays par for the bond and swaps its coupons:
 * (the coupons' value − the floating leg's + (1 − dirty)·P(settlement)) over the floating annuity.
 * @param timeline With the conventions of the floating leg.
 */
export function assetSwapSpread(curves: Curves, timeline: Timeline, bond: Bond, dirty: number): number {
  const { valuationDate, conventions } = timeline;
  const start = valuationDate === undefined ? bond.settlement : valuationDate + Math.round(365 * bond.settlement);
  const end = bond.paymentPoints.at(-1)!;
  const { starts, ends, payments, accruals } = timeline.leg(
    start,
    valuationDate === undefined ? inYears(end - start) : onDate(end),
    conventions.floating,
  );
  const floating = presentValue(
    curves,
    payments.map((payment, i) => ({ payment, known: 0, gearing: 1, from: starts[i], to: ends[i], fixing: 0 })),
  );
  const annuity = presentValue(
    curves,
    payments.map((payment, i) => knownFlow(payment, accruals[i])),
  );
  const rest = [...bond.flows, knownFlow(timeline.timeOf(end), -1), knownFlow(bond.settlement, 1 - dirty)];
  return (presentValue(curves, rest) - floating) / annuity;
}

/** The recovery on a principal of `weight` that is owed until `time`. */
export function recoveryUntil(issuer: string, time: number, weight: number): Protection {
  const schedule = {
    starts: [0],
    ends: [time],
    payments: [time],
    accruals: [0],
    rebate: 0,
    settlement: 0,
    defaultOffset: 0,
  };
  return { issuer, weight, schedule, coupon: 0, paysRecovery: true };
}
