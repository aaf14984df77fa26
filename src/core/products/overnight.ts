// An overnight coupon's rate is (∏(1 + rᵢnᵢ/B) − 1)·B/Σnᵢ, or if averaged Σrᵢnᵢ/Σnᵢ, over the business days i of its period.
// nᵢ is the calendar days to the next one, and B the days in a year (2021 ISDA Definitions, sections 7.3 and 7.4).

import { type FixingHistory, publishedOn } from "../market/fixings";
import { type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import type { Calendar } from "../time/calendar";
import type { Day } from "../time/day";
import { yearFraction } from "../time/day-count";
import { type Timeline, tradePoint } from "../time/timeline";

export interface OvernightTerms {
  /** Each day takes the rate of this many business days earlier. */
  readonly lookback?: number;
  /** Whether the days' weights move back with their rates. */
  readonly observationShift?: boolean;
  /** The last so many days repeat the rate of the day before them. */
  readonly lockout?: number;
  readonly averaging?: boolean;
}

export function isPlainCompounding({ lookback, lockout, averaging }: OvernightTerms): boolean {
  return !lookback && !lockout && !averaging;
}

interface Stretch {
  /** The day whose rate applies, and the next one with a rate. */
  readonly day: Day;
  readonly next: Day;
  /** nᵢ. */
  readonly days: number;
}

/** A day with no rate takes the one before. Stretches whose rate is from `until` on are left out. */
function stretchesOf(calendar: Calendar, start: Day, end: Day, terms: OvernightTerms, until: Day): Stretch[] {
  const { lookback = 0, lockout = 0, observationShift } = terms;
  const back = (day: Day): Day => (lookback === 0 ? day : calendar.addBusinessDays(day, -lookback));
  const [from, to] = observationShift ? [back(start), back(end)] : [start, end];
  const stretches: Stretch[] = [];
  const first = calendar.adjust(from, "preceding");
  for (let at = from, day = observationShift ? first : back(first); at < to && day < until;) {
    const [after, next] = [Math.min(calendar.addBusinessDays(at, 1), to), calendar.addBusinessDays(day, 1)];
    stretches.push({ day, next, days: after - at });
    [at, day] = [after, next];
  }
  if (lockout === 0) return stretches;
  const last = Math.max(stretches.length - 1 - lockout, 0);
  return stretches.map((stretch, i) => (i > last ? { ...stretches[last], days: stretch.days } : stretch));
}

export interface OvernightPeriod {
  readonly start: Day;
  readonly end: Day;
  readonly payment: number;
  readonly accrual: number;
  /** The simple rate that the user gave for the days whose rates are past. */
  readonly fixing: number | undefined;
}

export interface OvernightInterest {
  /** What one unit earns over the whole period. */
  readonly flow: CashFlow;
  /** The part that it has earned over the days before today. */
  readonly accrued: number;
}

/** Past rates are those published, and so is today's if it is there. The rest are the curve's simple forwards. */
export function overnightInterest(
  timeline: Timeline,
  { start, end, payment, accrual, fixing }: OvernightPeriod,
  terms: OvernightTerms,
  history: FixingHistory,
): OvernightInterest {
  const [today, givenUntil] = [timeline.valuationDate!, tradePoint(timeline)];
  const { calendar } = history;
  const year = 1 / yearFraction(history.dayCount, 0, 1);
  // Plain compounding needs no day after today: they multiply to a ratio of two discount factors.
  const isPlain = isPlainCompounding(terms);
  const stretches = stretchesOf(calendar, start, end, terms, isPlain ? today + 1 : Infinity);
  const isAveraged = terms.averaging === true;
  const grown = (earned: number, more: number): number => earned + more * (isAveraged ? 1 : 1 + earned);
  const daily = { froms: [] as number[], tos: [] as number[], weights: [] as number[], isAveraged };
  const project = (from: Day, to: Day, weight: number): void => {
    const [last, time] = [daily.weights.length - 1, timeline.timeOf(from)];
    const runsOn = !isAveraged && weight === 1 && daily.weights[last] === 1 && daily.tos[last] === time;
    if (!runsOn) daily.froms[daily.weights.push(weight) - 1] = time;
    daily.tos[daily.weights.length - 1] = timeline.timeOf(to);
  };

  let [earned, accrued, passed, knownDays] = [0, 0, 0, 0];
  for (const { day, next, days } of stretches) {
    const given = day < givenUntil ? fixing : undefined;
    const published = day > today ? undefined : day === today ? history.on(day) : (given ?? publishedOn(history, day));
    if (published === undefined) {
      if (!isPlain) project(day, next, days / (next - day));
    } else {
      const before = earned;
      knownDays += days;
      earned = given !== undefined ? (given * knownDays) / year : grown(earned, (published * days) / year);
      if (start + passed < today) accrued = before + (earned - before) * Math.min((today - start - passed) / days, 1);
    }
    passed += days;
  }
  if (isPlain && start + knownDays < end) project(start + knownDays, end, 1);

  const scale = (accrual * year) / (isPlain ? end - start : passed);
  const { froms, tos, weights } = daily;
  if (weights.length === 0) return { flow: knownFlow(payment, scale * earned), accrued: scale * accrued };
  const [from, to] = [froms[0], tos[tos.length - 1]];
  const gearing = scale * (isAveraged ? 1 : 1 + earned);
  const isOnePeriod = weights.length === 1 && weights[0] === 1;
  const flow = {
    payment,
    known: scale * earned,
    gearing,
    from,
    to,
    fixing: to,
    daily: isOnePeriod ? undefined : daily,
  };
  return { flow, accrued: scale * accrued };
}
