import { type Curves, forwardGrowth } from "../curves/curve";
import { BadInput } from "../errors";
import type { Point, Timeline } from "../time/timeline";
import type { When } from "../time/when";
import type { Optionlet } from "./implied";

/** One period of a cap or a floor. Times are model years. */
export interface CapPeriod {
  /** When the rate is fixed. It is below 0 only in a cap that started in the past. */
  readonly fixing: number;
  readonly fixingPoint: Point;
  readonly start: number;
  readonly end: number;
  readonly payment: number;
  readonly accrual: number;
}

/** A period on today's curves. Its `expiry` is the fixing time, and its `annuity` is accrual × P(payment). */
export interface Caplet extends CapPeriod, Optionlet {}

export interface CapTerms {
  /** Spot by default. */
  readonly start?: Point;
  /** By default the first period is left out, as its rate is known. */
  readonly firstPeriod?: boolean;
}

/** The periods of a cap, on the floating leg's conventions. `length` counts from the start, or is the last date. */
export function capPeriods(timeline: Timeline, length: When, { start, firstPeriod }: CapTerms = {}): CapPeriod[] {
  const from = start ?? timeline.spotAfter(timeline.valuationDate ?? 0);
  const { points, starts, ends, payments, accruals } = timeline.leg(from, length, timeline.conventions.floating);
  const periods: CapPeriod[] = [];
  for (let i = firstPeriod ? 0 : 1; i < ends.length; i++) {
    const fixingPoint = timeline.fixingBefore(points[i]);
    const fixing = timeline.timeOf(fixingPoint);
    periods.push({ fixing, fixingPoint, start: starts[i], end: ends[i], payment: payments[i], accrual: accruals[i] });
  }
  if (periods.length > 0) return periods;
  throw new BadInput("leaves no caplet, as a cap leaves out its first period. Make it longer than one period.");
}

/** Each period's forward rate, from the projection curve, and its annuity, from the discount curve. */
export function capletsOn({ discount, projection }: Curves, periods: readonly CapPeriod[]): Caplet[] {
  return periods.map(({ fixing, fixingPoint, start, end, payment, accrual }) => ({
    fixing,
    fixingPoint,
    start,
    end,
    payment,
    accrual,
    expiry: Math.max(fixing, 0),
    forward: forwardGrowth(projection, start, end) / accrual,
    annuity: accrual * discount.discount(payment),
  }));
}

/** The at-the-money strike, at which the cap and the floor are worth the same: the swap rate on their own periods. */
export function capRate(caplets: readonly Optionlet[]): number {
  let [floating, annuities] = [0, 0];
  for (const { forward, annuity } of caplets) {
    floating += annuity * forward;
    annuities += annuity;
  }
  return floating / annuities;
}
