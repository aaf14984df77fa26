import { resolved } from "../../audit";
import { BadInput } from "../../errors";
import { capLeg, type FloatingIndex } from "../../time/conventions";
import { tradePoint, type LegSchedule, type Point, type Timeline, type When } from "../../time/timeline";
import { type Curves } from "../curves/curve";
import type { Optionlet } from "../quoting/implied";
import { type CashFlow, projectedAmount } from "./cash-flows";

/** One period of a floating rate. Times are model years. */
export interface RatePeriod {
  /** When a term rate is fixed, and where a table of caplets has any period. It is below 0 only in a seasoned cap. */
  readonly fixing: number;
  readonly fixingPoint: Point;
  readonly start: number;
  readonly end: number;
  readonly payment: number;
  readonly accrual: number;
  /** Set for an overnight rate: what one unit has earned in the period up to today. */
  readonly earned: number | undefined;
  /** What one unit earns over the period, where that is more than `earned` and the curve's growth from today can say. */
  readonly interest?: CashFlow;
}

/** What one unit earns over the period. An overnight rate has earned a, and earns g: (1 + a)(1 + g) − 1 = a + (1 + a)·g. */
export function interestFlow({ fixing, start, end, payment, earned, interest }: RatePeriod): CashFlow {
  if (interest) return interest;
  const from = Math.max(start, 0);
  if (earned === undefined) return { payment, known: 0, gearing: 1, from, to: end, fixing: Math.max(fixing, 0) };
  return { payment, known: earned, gearing: 1 + earned, from, to: end, fixing: end };
}

/** A period on today's curves. Its `expiry` is that of `varianceTime`, and its `annuity` is accrual × P(payment). */
export interface Caplet extends RatePeriod, Optionlet {}

export interface CapTerms {
  /** Spot by default. */
  readonly start?: Point;
  /** By default a term rate's first period is left out, as that rate is known. */
  readonly firstPeriod?: boolean;
}

/** Period `i` of a floating leg, with nothing earned yet. */
export function ratePeriod(timeline: Timeline, schedule: LegSchedule, i: number, index: FloatingIndex): RatePeriod {
  const fixingPoint = timeline.fixingBefore(schedule.points[i]);
  return {
    fixing: timeline.timeOf(fixingPoint),
    fixingPoint,
    start: schedule.starts[i],
    end: schedule.ends[i],
    payment: schedule.payments[i],
    accrual: schedule.accruals[i],
    earned: index === "overnight" ? 0 : undefined,
  };
}

/** A cap's leg, and the first of its periods that counts. `length` counts from the start, or is the last date. */
export function capSchedule(
  timeline: Timeline,
  length: When,
  { start, firstPeriod }: CapTerms,
): { schedule: LegSchedule; first: number } {
  const { conventions } = timeline;
  const schedule = timeline.leg(start ?? timeline.spotAfter(tradePoint(timeline)), length, capLeg(conventions));
  const first = (firstPeriod ?? conventions.index === "overnight") ? 0 : 1;
  if (first < schedule.ends.length) return { schedule, first };
  throw new BadInput("leaves no caplet, as a cap leaves out its first period. Make it longer than one period.");
}

/** The periods of a cap that the market quotes, none of which has fixed. */
export function capPeriods(timeline: Timeline, length: When, terms: CapTerms = {}): RatePeriod[] {
  const { schedule, first } = capSchedule(timeline, length, terms);
  return schedule.ends
    .slice(first)
    .map((_, i) => ratePeriod(timeline, schedule, first + i, timeline.conventions.index));
}

/** Each period's forward rate, from the projection curve, and its annuity, from the discount curve. */
export function capletsOn(curves: Curves, periods: readonly RatePeriod[]): Caplet[] {
  return periods.map((period) => {
    const { fixing, fixingPoint, start, end, payment, accrual, earned } = period;
    const growth = projectedAmount(curves, interestFlow(period));
    const annuity = accrual * curves.discount.discount(payment);
    return {
      fixing,
      fixingPoint,
      start,
      end,
      payment,
      accrual,
      earned,
      expiry: varianceTime(period),
      forward: growth / accrual,
      annuity,
    };
  });
}

/**
 * The years over which the period's rate has its full variance, as seen `age` years from today. A compounded rate keeps
 * moving, ever less, until its period ends: s⁺ + (e − s⁺)³/(3(e − s)²), as in Lyashenko and Mercurio (2019).
 */
export function varianceTime({ fixing, start, end, earned }: RatePeriod, age = 0): number {
  if (earned === undefined) return Math.max(fixing - age, 0);
  const from = Math.max(start, age);
  return from - age + Math.max(end - from, 0) ** 3 / (3 * (end - start) ** 2);
}

/** The at-the-money strike, at which the cap and the floor are worth the same: the swap rate on their own periods. */
export function capRate(caplets: readonly Optionlet[]): number {
  let [floating, annuities] = [0, 0];
  for (const { forward, annuity } of caplets) {
    floating += annuity * forward;
    annuities += annuity;
  }
  return resolved("Forward", floating / annuities);
}
