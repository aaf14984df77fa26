import { BadInput } from "../errors";
import { type RatePeriod, ratePeriod } from "../market/underlyings/caplets";
import type { FloatingIndex } from "../time/conventions";
import { type LegSchedule, type Point, SAME_TIME, type Timeline } from "../time/timeline";

/** One unpaid period of a leg, free of any curve. */
export interface Coupon {
  readonly start: Point;
  readonly end: Point;
  readonly payment: Point;
  /** The payment, in model years. */
  readonly time: number;
  readonly accrual: number;
  /** The index over the period. A fixed coupon observes none. */
  readonly observed?: RatePeriod;
  /** What one unit earns at the index over the whole period, once that is known. */
  readonly interest?: number;
  /** Whether a rate that the user gave went into it. */
  readonly hasFixing?: boolean;
}

export interface Fixings {
  /** The rate of the first unpaid floating period. For an overnight leg: compounded so far, as a simple rate. */
  readonly fixing?: number;
  /** The same for the period after it, which a spot or payment lag lets begin before the first is paid. */
  readonly nextFixing?: number;
  /** What follows "Give that rate" in the refusal of each. By default they are options. */
  readonly advice?: readonly [string, string];
}

export const FIXING_NAMES = ["fixing", "nextFixing"] as const;
const AS_OPTIONS = ["as fixing, such as fixing=2.5%", "as nextFixing, such as nextFixing=2.5%"];

/** A payment due today counts as made. */
export function fixedCoupons({ points, paymentPoints, payments, accruals }: LegSchedule): Coupon[] {
  const coupons: Coupon[] = [];
  for (let i = 0; i < payments.length; i++)
    if (payments[i] > SAME_TIME)
      coupons.push({
        start: points[i],
        end: points[i + 1],
        payment: paymentPoints[i],
        time: payments[i],
        accrual: accruals[i],
      });
  return coupons;
}

/**
 * The unpaid periods from `first` on, with the fixings applied: this is the one place that does so. A term rate that
 * starts before spot needs its fixing. One that starts at spot fixes today, and may have it. Refusals name `start`.
 */
export function floatingCoupons(
  timeline: Timeline,
  schedule: LegSchedule,
  index: FloatingIndex,
  fixings: Fixings,
  first = 0,
): Coupon[] {
  const { points, paymentPoints, payments, accruals } = schedule;
  const today = timeline.valuationDate ?? 0;
  const spot = timeline.spotAfter(today);
  const coupons: Coupon[] = [];
  const given = (period: RatePeriod, start: Point, end: Point): number => {
    const rate = fixingFor(fixings, coupons.length);
    if (rate !== undefined) return rate;
    throw missingFixing(timeline, period, start, end, (fixings.advice ?? AS_OPTIONS).at(coupons.length));
  };
  for (let i = first; i < payments.length; i++) {
    if (payments[i] <= SAME_TIME) continue;
    const [start, end, accrual] = [points[i], points[i + 1], accruals[i]];
    let observed = ratePeriod(timeline, schedule, i, index);
    let rate: number | undefined;
    // Starts are compared, not fixing dates: seen from a holiday, even a spot start fixed in the past.
    if (index === "term" ? start < spot - SAME_TIME : observed.start <= -SAME_TIME) rate = given(observed, start, end);
    else if (index === "term" && start < spot + SAME_TIME) rate = fixingFor(fixings, coupons.length);
    const isOver = index === "term" || observed.end <= 0;
    if (rate !== undefined && !isOver)
      observed = { ...observed, earned: rate * timeline.accrual(start, today, timeline.conventions.floating.dayCount) };
    const interest = rate !== undefined && isOver ? rate * accrual : undefined;
    coupons.push({
      start,
      end,
      payment: paymentPoints[i],
      time: payments[i],
      accrual,
      observed,
      interest,
      hasFixing: rate !== undefined,
    });
  }
  return coupons;
}

function fixingFor({ fixing, nextFixing }: Fixings, unpaid: number): number | undefined {
  return unpaid === 0 ? fixing : unpaid === 1 ? nextFixing : undefined;
}

function missingFixing(timeline: Timeline, period: RatePeriod, start: Point, end: Point, how?: string): BadInput {
  const { valuationDate } = timeline;
  const [from, to, fixed, today] = [start, end, period.fixingPoint, valuationDate ?? 0].map((point) =>
    timeline.describe(point),
  );
  const what =
    period.earned === undefined
      ? `the floating rate from ${from} to ${to} was fixed ${valuationDate === undefined ? "in the past" : `on ${fixed}`}`
      : `the overnight rate has compounded from ${from} to ${period.end > 0 ? today : to}`;
  return new BadInput(
    how === undefined
      ? `${what}, but only two unpaid periods can be given a rate. Shorten the spot or payment lag.`
      : `${what}, which the curve cannot tell. Give that rate ${how}.`,
    "start",
  );
}
