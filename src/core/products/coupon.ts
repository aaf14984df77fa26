import { BadInput } from "../errors";
import { type FixingHistory, publishedOn } from "../market/fixings";
import { interestFlow, type RatePeriod, ratePeriod } from "../market/underlyings/caplets";
import { calendarOf } from "../time/calendar";
import type { FloatingIndex } from "../time/conventions";
import type { DayCount } from "../time/day-count";
import { type LegSchedule, type Point, SAME_TIME, type Timeline } from "../time/timeline";
import { type OvernightTerms, isPlainCompounding, overnightInterest } from "./overnight";

/** One unpaid period of a leg, free of any curve. */
export interface Coupon {
  readonly start: Point;
  readonly end: Point;
  readonly payment: Point;
  /** The payment, in model years. */
  readonly time: number;
  readonly accrual: number;
  /** Its place in the fixed leg, or the only leg, from the original start. A floating one has that of the period it starts in. */
  readonly period: number;
  /** Once it has begun: the accrual up to today, and what one unit has earned by then at the index. */
  readonly accrued?: { readonly years: number; readonly interest: number };
  /** The index over the period. A fixed coupon observes none. */
  readonly observed?: RatePeriod;
  /** What one unit earns at the index over the whole period, once that is known. */
  readonly interest?: number;
  /** Whether a rate that the user gave went into it. */
  readonly hasFixing?: boolean;
}

export interface Fixings extends OvernightTerms {
  /** The market's, which the two rates below override. */
  readonly history?: FixingHistory;
  /** The rate of the first unpaid floating period. For an overnight leg: compounded so far, as a simple rate. */
  readonly fixing?: number;
  /** The same for the period after it, which a spot or payment lag lets begin before the first is paid. */
  readonly nextFixing?: number;
  /** What follows "Give that rate" in the refusal of each. By default they are options. */
  readonly advice?: readonly [string, string];
}

export const FIXING_NAMES = ["fixing", "nextFixing"] as const;
const AS_OPTIONS = ["as fixing, such as fixing=2.5%", "as nextFixing, such as nextFixing=2.5%"] as const;

function accruedYears(timeline: Timeline, start: Point, end: Point, dayCount: DayCount): number | undefined {
  const today = timeline.valuationDate ?? 0;
  return start < today ? timeline.accrual(start, Math.min(end, today), dayCount) : undefined;
}

/** A payment due today counts as made. */
export function fixedCoupons(
  timeline: Timeline,
  schedule: LegSchedule,
  dayCount = timeline.conventions.fixed.dayCount,
): Coupon[] {
  const { points, paymentPoints, payments, accruals } = schedule;
  const coupons: Coupon[] = [];
  for (let period = 0; period < payments.length; period++) {
    if (payments[period] <= timeline.since + SAME_TIME) continue;
    const [start, end] = [points[period], points[period + 1]];
    const years = accruedYears(timeline, start, end, dayCount);
    const accrued = years === undefined ? undefined : { years, interest: 0 };
    coupons.push({
      start,
      end,
      payment: paymentPoints[period],
      time: payments[period],
      accrual: accruals[period],
      period,
      accrued,
    });
  }
  return coupons;
}

/**
 * The unpaid periods from `first` on, with the fixings applied: this is the one place that does so. A term rate that
 * starts before spot needs its fixing. One that starts at spot fixes today, and may have it. Refusals name `start`.
 * @param fixedPoints The dates of the fixed leg, if there is one.
 */
export function floatingCoupons(
  timeline: Timeline,
  schedule: LegSchedule,
  index: FloatingIndex,
  fixings: Fixings,
  first = 0,
  fixedPoints: readonly Point[] = schedule.points,
): Coupon[] {
  const { points, paymentPoints, payments, accruals } = schedule;
  const observe = (index === "term" ? termObserver : overnightObserver)(timeline, fixings);
  const coupons: Coupon[] = [];
  for (let i = first, period = 0; i < payments.length; i++) {
    if (payments[i] <= timeline.since + SAME_TIME) continue;
    const [start, end, accrual] = [points[i], points[i + 1], accruals[i]];
    while (period + 2 < fixedPoints.length && fixedPoints[period + 1] < start + SAME_TIME) period++;
    const { observed, interest, earned } = observe(
      ratePeriod(timeline, schedule, i, index),
      start,
      end,
      coupons.length,
    );
    const years = accruedYears(timeline, start, end, timeline.conventions.floating.dayCount);
    coupons.push({
      start,
      end,
      payment: paymentPoints[i],
      time: payments[i],
      accrual,
      period,
      accrued: years === undefined ? undefined : { years, interest: earned ?? (interest! * years) / (accrual || 1) },
      observed,
      interest,
      hasFixing: earned !== undefined || interest !== undefined,
    });
  }
  return coupons;
}

/** What is known of a period's rate. `earned` is an overnight rate's interest so far, and `unpaid` counts the periods before. */
type Observer = (
  period: RatePeriod,
  start: Point,
  end: Point,
  unpaid: number,
) => { observed: RatePeriod; interest?: number; earned?: number };

function termObserver(timeline: Timeline, fixings: Fixings): Observer {
  const { history } = fixings;
  const today = timeline.valuationDate ?? 0;
  const spot = timeline.spotAfter(today);
  const isOnOwnBasis = !history || history.dayCount === timeline.conventions.floating.dayCount;
  const idle = (["lookback", "observationShift", "lockout", "averaging"] as const).find((term) => fixings[term]);
  if (idle) throw new BadInput("is for an overnight rate, and this is a term rate. Leave it out.", idle);
  return (period, start, end, unpaid) => {
    let rate: number | undefined;
    if (history) {
      const day = period.fixingPoint;
      if (day <= today)
        rate = fixingFor(fixings, unpaid) ?? (day < today ? publishedOn(history, day) : history.on(day));
    } else if (start < spot + SAME_TIME) {
      rate = fixingFor(fixings, unpaid);
      // Starts are compared, not fixing dates: seen from a holiday, even a spot start fixed in the past.
      if (rate === undefined && start < spot - SAME_TIME)
        throw missingFixing(timeline, period, start, end, fixings, unpaid);
    }
    if (rate !== undefined) return { observed: period, interest: rate * period.accrual };
    if (isOnOwnBasis) return { observed: period };
    const gearing = period.accrual / timeline.accrual(start, end, history.dayCount);
    return { observed: { ...period, interest: { ...interestFlow(period), gearing } } };
  };
}

function overnightObserver(timeline: Timeline, fixings: Fixings): Observer {
  const today = timeline.valuationDate ?? 0;
  const { calendar, holidays, floating } = timeline.conventions;
  const { dayCount } = floating;
  const isPlain = isPlainCompounding(fixings);
  if (fixings.observationShift && !fixings.lookback)
    throw new BadInput("Observation shift needs a Lookback. Add one, or leave it out.");
  if (!isPlain && timeline.valuationDate === undefined)
    throw new BadInput(
      "Lookback, Lockout and Averaging count business days. Give the curve a Valuation date, or leave them out.",
    );
  const history =
    fixings.history ??
    (isPlain
      ? undefined
      : { name: "overnight", calendar: calendarOf(calendar, holidays), dayCount, on: () => undefined });
  return (period, start, end, unpaid) => {
    const fixing = fixingFor(fixings, unpaid);
    const hasStarted = period.start <= -SAME_TIME;
    if (hasStarted && fixing === undefined && !fixings.history)
      throw missingFixing(timeline, period, start, end, fixings, unpaid);
    if (history && !(isPlain && start > today && history.dayCount === dayCount)) {
      const { flow, accrued } = overnightInterest(timeline, { ...period, start, end, fixing }, fixings, history);
      const earned = hasStarted || flow.known !== 0 ? accrued : undefined;
      return flow.gearing === 0
        ? { observed: period, interest: flow.known, earned }
        : { observed: { ...period, interest: flow }, earned };
    }
    if (!hasStarted) return { observed: period };
    if (period.end <= 0) return { observed: period, interest: fixing! * period.accrual };
    const earned = fixing! * timeline.accrual(start, today, dayCount);
    return { observed: { ...period, earned }, earned };
  };
}

function fixingFor({ fixing, nextFixing }: Fixings, unpaid: number): number | undefined {
  return unpaid === 0 ? fixing : unpaid === 1 ? nextFixing : undefined;
}

function missingFixing(
  timeline: Timeline,
  period: RatePeriod,
  start: Point,
  end: Point,
  { advice = AS_OPTIONS }: Fixings,
  unpaid: number,
): BadInput {
  const { valuationDate } = timeline;
  const how = advice.at(unpaid);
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
