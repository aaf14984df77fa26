import { figure } from "../format";
import type { Conventions, LegConvention } from "./conventions";
import { type Day, isoDate } from "./day";
import type { DayCount } from "./day-count";

/** The periods of one leg, in order. Times are model years. */
export interface Periods {
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  readonly payments: readonly number[];
  /** Each period's length by the leg's day count. */
  readonly accruals: readonly number[];
}

/** Model times that are closer than this differ only by rounding. */
export const SAME_TIME = 1e-9;

/** A length of time as the market writes it: 1Y6M, 2W, 3D. */
export interface Tenor {
  readonly kind: "tenor";
  readonly months: number;
  readonly weeks: number;
  /** Business days, where there is a calendar. */
  readonly days: number;
  /** Set if it was written as 10BD. Where there is no calendar, five such days make a week. */
  readonly saysBusiness?: boolean;
}

export interface DateWhen {
  readonly kind: "date";
  readonly day: Day;
  /** Set if it was given as a contract's month, of which `day` is the third Wednesday. */
  readonly isImm?: boolean;
  /** Set if only the last digit of that year was given. The year is then last year, or one of the nine after. */
  readonly isOfAnyDecade?: boolean;
}

/** A time as the user gave it. A `Timeline` resolves it. */
export type When = Tenor | { readonly kind: "years"; readonly years: number } | DateWhen;

export function inYears(years: number): When {
  return { kind: "years", years };
}

export function inMonths(months: number): Tenor {
  return { kind: "tenor", months, weeks: 0, days: 0 };
}

export function onDate(day: Day): When {
  return { kind: "date", day };
}

/** A tenor's length where there is no calendar. */
export function tenorYears({ months, weeks, days, saysBusiness }: Tenor): number {
  return months / 12 + (7 * weeks + (saysBusiness ? (7 * days) / 5 : days)) / 365;
}

export function describeWhen(when: When): string {
  if (when.kind === "date") return isoDate(when.day);
  if (when.kind === "years") return figure(when.years);
  const months = Math.abs(when.months);
  const part = (size: number, unit: string): string => (size === 0 ? "" : `${Math.abs(size)}${unit}`);
  const words =
    part(Math.floor(months / 12), "Y") +
    part(months % 12, "M") +
    part(when.weeks, "W") +
    part(when.days, when.saysBusiness ? "BD" : "D");
  return (tenorYears(when) < 0 ? "-" : "") + (words || "0D");
}

/** A place on a timeline: a `Day` on a dated one, and years on an undated one. Results show it as it is. */
export type Point = number;

/** Nothing may end later than this many years from today. */
export const MAX_YEARS = 1000;

export interface LegSchedule extends Periods {
  /** The start, then each period's end. */
  readonly points: readonly Point[];
  readonly paymentPoints: readonly Point[];
}

/** Resolves the user's times into model times and periods, with or without real dates. Its refusals name no argument. */
export interface Timeline {
  readonly valuationDate: Day | undefined;
  readonly conventions: Conventions;
  /**
   * The model time of the day that tenors count from, and after which payments count. It is 0 but for a book that is
   * followed from an earlier day to this one.
   */
  readonly since: number;
  /** The same days under other conventions. */
  under(conventions: Conventions): Timeline;
  /** The model time of a place on the curve, today or later. A number of years is model time already. */
  time(when: When): number;
  /** Counted from the valuation date, as an expiry is; today or later. */
  fromToday(when: When): Point;
  /** Counted from spot, as a start is, but business days count from the valuation date. It may lie in the past. */
  fromSpot(when: When): Point;
  /** Where an instrument that fixes at `point` starts. */
  spotAfter(point: Point): Point;
  /** When a rate that starts at `point` is fixed. */
  fixingBefore(point: Point): Point;
  /** One period from `start`, as a deposit has. A date for `length` is the end itself. */
  deposit(start: Point, length: When, dayCount: DayCount): LegSchedule;
  /** Regular periods from `start`. A date for `length` is the end itself. */
  leg(start: Point, length: When, convention: LegConvention): LegSchedule;
  accrual(start: Point, end: Point, dayCount: DayCount): number;
  timeOf(point: Point): number;
  /** A point as a message shows it. */
  describe(point: Point): string;
}

/** The day that tenors count from. */
export function tradePoint({ valuationDate, since }: Timeline): Point {
  return (valuationDate ?? 0) + Math.round(365 * since);
}

/** A start that is given as an IMM code, with a tenor, rolls on IMM dates. */
export function rollingFrom(timeline: Timeline, start: When, length: When): Timeline {
  const isImm = start.kind === "date" && start.isImm && length.kind !== "date";
  if (!isImm || timeline.conventions.rollDay !== undefined) return timeline;
  return timeline.under({ ...timeline.conventions, rollDay: "IMM" });
}

/** The same for two times only if they are the same. */
export function whenKey(when: When | undefined): string | number | undefined {
  if (when?.kind !== "tenor") return when?.kind === "date" ? (when.isImm ? `imm${when.day}` : when.day) : when?.years;
  return `${when.months}m${when.weeks}w${when.days}${when.saysBusiness ? "b" : ""}`;
}

/** The same for two timelines only if they resolve all times alike. */
export function timelineKey({ valuationDate, since, conventions }: Timeline): string {
  return JSON.stringify([valuationDate, since, conventions]);
}

/** Years by which a Tenor and a Maturity may differ, as rolled dates do. */
export const A_WEEK = 7 / 365;

export function lengthInYears(when: Exclude<When, { kind: "date" }>): number {
  return when.kind === "years" ? when.years : tenorYears(when);
}

/** Whether it lies before the day that tenors count from. */
export function isPast(timeline: Timeline, when: When): boolean {
  return when.kind === "date" ? when.day < tradePoint(timeline) : lengthInYears(when) < 0;
}

export function isSpot(when: When): boolean {
  return when.kind === "years" && when.years === 0;
}
