import { isAudited, resolved } from "../audit";
import { BadInput } from "../errors";
import { figure } from "../format";
import type { Conventions, LegConvention } from "./conventions";
import { isoDate } from "./day";
import { type LegSchedule, MAX_YEARS, type Point, tenorYears, type Timeline, type When } from "./timeline";

/** A stub shorter than this share of a period is a rounding error. */
const NO_STUB = 1e-9;

/** Time is in years, a month is 1/12, and there is no spot lag. */
export class UndatedTimeline implements Timeline {
  readonly valuationDate = undefined;
  readonly since = 0;

  constructor(readonly conventions: Conventions) {}

  under(conventions: Conventions): Timeline {
    return new UndatedTimeline(conventions);
  }

  time(when: When): number {
    const years = this.fromSpot(when);
    if (years < 0) throw new BadInput(`${figure(years)} is in the past. Enter a time of 0 or more.`);
    return years;
  }

  fromToday(when: When): Point {
    return this.time(when);
  }

  fromSpot(when: When): Point {
    if (when.kind !== "date") return when.kind === "years" ? when.years : tenorYears(when);
    throw new BadInput(
      `${isoDate(when.day)} is a date, but the curve has none. Give the curve a Valuation date, or enter years or a tenor.`,
    );
  }

  spotAfter(point: Point): Point {
    return point;
  }

  fixingBefore(point: Point): Point {
    return point;
  }

  deposit(start: Point, length: When): LegSchedule {
    const years = this.length(start, length);
    return legThrough([start, start + years], [years]);
  }

  leg(start: Point, length: When, { months }: LegConvention): LegSchedule {
    const { stub } = this.conventions;
    const years = this.length(start, length);
    const period = months / 12;
    const hasStub = Math.abs(years / period - Math.round(years / period)) > NO_STUB;
    const round = !hasStub ? Math.round : stub.startsWith("long") ? Math.floor : Math.ceil;
    const size = Math.max(round(years / period), 1);
    const backward = stub.endsWith("first");

    const points = [start];
    const accruals = [];
    for (let i = 1; i <= size; i++) {
      points.push(backward || i === size ? start + years - (size - i) * period : start + i * period);
      accruals.push(period);
    }
    accruals[backward ? 0 : size - 1] = years - (size - 1) * period;
    if (isAudited()) resolved("Leg", `${figure(start)} to ${figure(start + years)} years, every ${months}M`);
    return legThrough(points, accruals);
  }

  accrual(start: Point, end: Point): number {
    return end - start;
  }

  timeOf(point: Point): number {
    return point;
  }

  describe(point: Point): string {
    return `${figure(point)} years`;
  }

  private length(start: Point, length: When): number {
    const years = this.fromSpot(length);
    if (!(start + years > start))
      throw new BadInput(`${figure(years)} is no length of time. Enter one above 0, such as 5Y.`);
    if (start + years > MAX_YEARS) throw new BadInput(`ends past the limit of ${MAX_YEARS} years. Make it shorter.`);
    return years;
  }
}

function legThrough(points: readonly number[], accruals: readonly number[]): LegSchedule {
  const ends = points.slice(1);
  return { starts: points.slice(0, -1), ends, payments: ends, accruals, points, paymentPoints: ends };
}
