import { resolved } from "../../audit";
import { type Curves, forwardGrowth } from "../curves/curve";
import { BadInput } from "../../errors";
import { capLeg } from "../../time/conventions";
import type { Point, Timeline } from "../../time/timeline";
import type { When } from "../../time/when";
import type { Optionlet } from "../quoting/implied";

/** One period of a cap or a floor. Times are model years. */
export interface CapPeriod {
  /** When a term rate is fixed, and where a table of caplets has any period. It is below 0 only in a seasoned cap. */
  readonly fixing: number;
  readonly fixingPoint: Point;
  readonly start: number;
  readonly end: number;
  readonly payment: number;
  readonly accrual: number;
  /** Set for an overnight rate: what one unit has earned in the period up to today. */
  readonly earned: number | undefined;
}

/** A period on today's curves. Its `expiry` is that of `varianceTime`, and its `annuity` is accrual × P(payment). */
export interface Caplet extends CapPeriod, Optionlet {}

export interface CapTerms {
  /** Spot by default. */
  readonly start?: Point;
  /** By default a term rate's first period is left out, as that rate is known. */
  readonly firstPeriod?: boolean;
}

/** The periods of a cap, on the floating leg's conventions. `length` counts from the start, or is the last date. */
export function capPeriods(timeline: Timeline, length: When, { start, firstPeriod }: CapTerms = {}): CapPeriod[] {
  const from = start ?? timeline.spotAfter(timeline.valuationDate ?? 0);
  const { points, starts, ends, payments, accruals } = timeline.leg(from, length, capLeg(timeline.conventions));
  const earned = timeline.conventions.index === "overnight" ? 0 : undefined;
  const periods: CapPeriod[] = [];
  for (let i = (firstPeriod ?? earned !== undefined) ? 0 : 1; i < ends.length; i++) {
    const fixingPoint = timeline.fixingBefore(points[i]);
    const fixing = timeline.timeOf(fixingPoint);
    periods.push({
      fixing,
      fixingPoint,
      start: starts[i],
      end: ends[i],
      payment: payments[i],
      accrual: accruals[i],
      earned,
    });
  }
  if (periods.length > 0) return periods;
  throw new BadInput("leaves no caplet, as a cap leaves out its first period. Make it longer than one period.");
}

/** Each period's forward rate, from the projection curve, and its annuity, from the discount curve. */
export function capletsOn({ discount, projection }: Curves, periods: readonly CapPeriod[]): Caplet[] {
  return periods.map((period) => {
    const { fixing, fixingPoint, start, end, payment, accrual, earned } = period;
    const growth =
      earned === undefined
        ? forwardGrowth(projection, start, end)
        : earned + (1 + earned) * forwardGrowth(projection, Math.max(start, 0), end);
    const annuity = accrual * discount.discount(payment);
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
export function varianceTime({ fixing, start, end, earned }: CapPeriod, age = 0): number {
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
