import { isAudited, resolved } from "../audit";
import { BadInput } from "../errors";
import { type Calendar, calendarOf } from "./calendar";
import type { Conventions, LegConvention } from "./conventions";
import { civil, type Day, immDate, isoDate } from "./day";
import { type DayCount, yearFraction } from "./day-count";
import { advance, type RollRules, schedule, wholePeriodsTo } from "./schedule";
import { describeWhen, inMonths, type LegSchedule, type Point, type Tenor, type Timeline, type When } from "./timeline";

/** Years this close to a whole number of months, such as 0.0833, are that many months. */
const WHOLE_MONTH = 0.005;

/** Real calendars and day counts. Model time is ACT/365F from the valuation date. */
export class DatedTimeline implements Timeline {
  readonly calendar: Calendar;
  readonly since: number;
  private readonly rules: RollRules;
  private readonly legRules: RollRules;
  private readonly depositRules: RollRules;

  /** @param tradeDate The day that tenors count from. */
  constructor(
    readonly valuationDate: Day,
    readonly conventions: Conventions,
    private readonly tradeDate = valuationDate,
  ) {
    const { roll, endOfMonth, depositEndOfMonth, rollDay } = conventions;
    this.since = this.timeOf(tradeDate);
    this.calendar = calendarOf(conventions.calendar, conventions.holidays);
    this.rules = { calendar: this.calendar, roll, endOfMonth };
    this.legRules = rollDay === undefined ? this.rules : { ...this.rules, rollDay };
    this.depositRules = { calendar: this.calendar, roll, endOfMonth: depositEndOfMonth };
  }

  under(conventions: Conventions): Timeline {
    return new DatedTimeline(this.valuationDate, conventions, this.tradeDate);
  }

  time(when: When): number {
    return when.kind === "years" && when.years >= 0 ? when.years : this.timeOf(this.fromToday(when));
  }

  fromToday(when: When): Point {
    const day = this.after(this.tradeDate, when, this.rules);
    if (isAudited()) resolved(`${describeWhen(when)} from today`, isoDate(day));
    if (day >= this.tradeDate && !(when.kind === "years" && when.years < 0)) return day;
    throw new BadInput(
      `${describeWhen(when)} is before the valuation date, ${isoDate(this.valuationDate)}. Enter a later time.`,
    );
  }

  fromSpot(when: When): Point {
    if (when.kind === "tenor" && when.months === 0 && when.weeks === 0)
      return this.calendar.addBusinessDays(this.tradeDate, when.days);
    return this.after(this.spotAfter(this.tradeDate), when, this.rules);
  }

  spotAfter(point: Point): Point {
    return this.calendar.addBusinessDays(point, this.conventions.spotLag);
  }

  fixingBefore(point: Point): Point {
    const { spotLag, fixingLag = spotLag } = this.conventions;
    return fixingLag === 0 ? point : this.calendar.addBusinessDays(point, -fixingLag);
  }

  deposit(start: Point, length: When, dayCount: DayCount): LegSchedule {
    const end = this.after(start, length, this.depositRules);
    if (end <= start)
      throw new BadInput(`ends on ${isoDate(end)}, not after its start on ${isoDate(start)}. Make it longer.`);
    if (isAudited()) resolved("Period", `${isoDate(start)} to ${isoDate(end)}, ${dayCount}`);
    return this.legThrough([start, end], [yearFraction(dayCount, start, end)], 0);
  }

  leg(start: Point, length: When, { months, dayCount, paymentLag }: LegConvention): LegSchedule {
    const end = dayOrTenor(start, length);
    const whole = typeof end === "number" ? wholePeriodsTo(start, end, months, this.legRules) : undefined;
    const plan = schedule(start, whole ?? end, months, this.conventions.stub, this.legRules);
    const { dates } = plan;
    const termination = dates[dates.length - 1];
    const accruals: number[] = [];
    for (let i = 0; i + 1 < dates.length; i++) {
      const coupon = dayCount === "ACT/ACT ICMA" ? plan.regularPeriod(i) : undefined;
      accruals.push(yearFraction(dayCount, dates[i], dates[i + 1], { termination, coupon }));
    }
    if (isAudited()) resolved("Leg", `${isoDate(dates[0])} to ${isoDate(termination)}, every ${months}M, ${dayCount}`);
    return this.legThrough(dates, accruals, paymentLag);
  }

  /** The business day that lies `length` after `day`. */
  add(day: Day, length: When): Day {
    if (length.kind === "date") throw new BadInput(`${describeWhen(length)} is a date. Enter a tenor, such as 6M.`);
    return this.calendar.adjust(this.after(day, length, this.rules), this.rules.roll);
  }

  accrual(start: Point, end: Point, dayCount: DayCount): number {
    return yearFraction(dayCount, start, end);
  }

  timeOf(point: Point): number {
    return (point - this.valuationDate) / 365;
  }

  describe(point: Point): string {
    return isoDate(point);
  }

  private after(origin: Day, when: When, rules: RollRules): Day {
    if (when.kind === "date" && when.isOfAnyDecade) {
      const [{ year, month }, first] = [civil(when.day), civil(this.tradeDate).year - 1];
      return immDate(first + ((((year - first) % 10) + 10) % 10), month);
    }
    const end = dayOrTenor(origin, when);
    if (typeof end === "number") return end;
    return end.months === 0 && end.weeks === 0 && end.days === 0 ? origin : advance(origin, end, rules);
  }

  private legThrough(points: readonly Day[], accruals: readonly number[], paymentLag: number): LegSchedule {
    const times = points.map((day) => this.timeOf(day));
    const ends = times.slice(1);
    let paymentPoints = points.slice(1);
    let payments = ends;
    if (paymentLag > 0) {
      paymentPoints = paymentPoints.map((day) => this.calendar.addBusinessDays(day, paymentLag));
      payments = paymentPoints.map((day) => this.timeOf(day));
    }
    return { starts: times.slice(0, -1), ends, payments, accruals, points, paymentPoints };
  }
}

/** For an instrument, 5 years is the tenor 5Y. Years that are no whole number of months go to the nearest day. */
export function dayOrTenor(origin: Day, when: When): Day | Tenor {
  if (when.kind !== "years") return when.kind === "date" ? when.day : when;
  const months = Math.round(when.years * 12);
  return Math.abs(when.years * 12 - months) < WHOLE_MONTH ? inMonths(months) : origin + Math.round(when.years * 365);
}
