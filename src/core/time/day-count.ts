import { addMonths, civil, type CivilDate, type Day, dayOf, daysInMonth, monthEnd } from "./day";

export const DAY_COUNTS = [
  "ACT/360",
  "ACT/365F",
  "ACT/ACT ISDA",
  "ACT/ACT ICMA",
  "30/360",
  "30/360 US",
  "30E/360",
  "30E/360 ISDA",
] as const;
export type DayCount = (typeof DAY_COUNTS)[number];

export interface AccrualContext {
  /** For 30E/360 ISDA, which leaves the end of February alone when the contract ends there. */
  readonly termination?: Day;
  /**
   * For ACT/ACT ICMA: one regular coupon period, which is extended both ways to cover stubs.
   * Without it, coupons are annual and fall on the anniversaries of the later date.
   */
  readonly coupon?: { readonly months: number; readonly start: Day; readonly end: Day; readonly endOfMonth?: boolean };
}

type Coupon = NonNullable<AccrualContext["coupon"]>;

/** The years from `start` to `end`: negative if `end` comes first. See the 2006 ISDA Definitions, section 4.16. */
export function yearFraction(dayCount: DayCount, start: Day, end: Day, context?: AccrualContext): number {
  if (end === start) return 0;
  if (end < start) return 0 - yearFraction(dayCount, end, start, context);
  switch (dayCount) {
    case "ACT/360":
      return (end - start) / 360;
    case "ACT/365F":
      return (end - start) / 365;
    case "ACT/ACT ISDA":
      return actualIsda(start, end);
    case "ACT/ACT ICMA":
      return actualIcma(start, end, context?.coupon ?? { months: 12, start: addMonths(end, -12), end });
    default:
      return thirtyDays(dayCount, civil(start), civil(end), end === context?.termination) / 360;
  }
}

function actualIsda(start: Day, end: Day): number {
  const first = civil(start).year;
  const last = civil(end).year;
  const length = (year: number): number => 337 + daysInMonth(year, 2);
  if (first === last) return (end - start) / length(first);
  return last - first - 1 + (dayOf(first + 1, 1, 1) - start) / length(first) + (end - dayOf(last, 1, 1)) / length(last);
}

function actualIcma(start: Day, end: Day, coupon: Coupon): number {
  const from = placeAmongCoupons(start, coupon);
  const to = placeAmongCoupons(end, coupon);
  return ((to.period - from.period + (to.share - from.share)) * coupon.months) / 12;
}

/** The coupon period that holds `day`, the given one being 0, and the share of it that has passed. */
function placeAmongCoupons(day: Day, coupon: Coupon): { period: number; share: number } {
  let period = Math.floor((day - coupon.start) / ((coupon.months * 365.25) / 12));
  while (couponDate(coupon, period) > day) period--;
  while (couponDate(coupon, period + 1) <= day) period++;
  const start = couponDate(coupon, period);
  return { period, share: (day - start) / (couponDate(coupon, period + 1) - start) };
}

/** The start of the coupon period numbered `period`. */
function couponDate({ months, start, end, endOfMonth }: Coupon, period: number): Day {
  if (period === 0) return start;
  if (period === 1) return end;
  // Count from the nearer date, unless a short month has cut it off from the day on which coupons fall.
  const fromEnd = period < 0 ? addMonths(end, -months) === start : addMonths(start, months) !== end;
  const date = fromEnd ? addMonths(end, (period - 1) * months) : addMonths(start, period * months);
  return endOfMonth && start === monthEnd(start) && end === monthEnd(end) ? monthEnd(date) : date;
}

function endsFebruary({ year, month, dayOfMonth }: CivilDate): boolean {
  return month === 2 && dayOfMonth === daysInMonth(year, 2);
}

function thirtyDays(dayCount: DayCount, start: CivilDate, end: CivilDate, terminates: boolean): number {
  const us = dayCount === "30/360 US";
  const isda = dayCount === "30E/360 ISDA";
  const startDay = (us || isda) && endsFebruary(start) ? 30 : Math.min(start.dayOfMonth, 30);
  let endDay = end.dayOfMonth;
  if (endDay === 31 && (startDay === 30 || isda || dayCount === "30E/360")) endDay = 30;
  if (endsFebruary(end) && ((us && endsFebruary(start)) || (isda && !terminates))) endDay = 30;
  return 360 * (end.year - start.year) + 30 * (end.month - start.month) + endDay - startDay;
}
