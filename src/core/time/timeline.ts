import type { Conventions, LegConvention } from "./conventions";
import type { Day } from "./day";
import type { DayCount } from "./day-count";
import type { Periods } from "./periods";
import type { When } from "./when";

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
