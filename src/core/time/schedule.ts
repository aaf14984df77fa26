import { BadInput } from "../errors";
import type { Calendar, Roll } from "./calendar";
import type { RollDay, Stub } from "./conventions";
import { civil, type CivilDate, type Day, immDate, isoDate, monthEnd, monthsAfter } from "./day";
import type { AccrualContext } from "./day-count";
import { inMonths, type Tenor } from "./timeline";

export interface RollRules {
  readonly calendar: Calendar;
  readonly roll: Roll;
  readonly endOfMonth: boolean;
  readonly rollDay?: RollDay;
}

function staysOnMonthEnds(anchor: Day, { calendar, roll, endOfMonth }: RollRules): boolean {
  return endOfMonth && anchor >= (roll === "unadjusted" ? monthEnd(anchor) : calendar.lastBusinessDayOfMonth(anchor));
}

function rolled(anchor: CivilDate, months: number, onMonthEnds: boolean, rollDay?: RollDay): Day {
  const day = monthsAfter(anchor, months);
  if (rollDay === undefined) return onMonthEnds ? monthEnd(day) : day;
  const { year, month, dayOfMonth } = civil(day);
  return rollDay === "IMM" ? immDate(year, month) : Math.min(day - dayOfMonth + rollDay, monthEnd(day));
}

function unadjustedEnd(start: Day, { months, weeks, days }: Tenor, rules: RollRules): Day {
  const day =
    (months === 0 ? start : rolled(civil(start), months, staysOnMonthEnds(start, rules), rules.rollDay)) + 7 * weeks;
  return days === 0 ? day : rules.calendar.addBusinessDays(day, days);
}

/** The business day that lies a tenor after `start`. */
export function advance(start: Day, tenor: Tenor, rules: RollRules): Day {
  return rules.calendar.adjust(unadjustedEnd(start, tenor, rules), rules.roll);
}

/**
 * The tenor of whole periods that leads from `start` to `end`, before or after adjustment, if there is one.
 * Rolling back from such an end would take its holiday or its short month for the day on which periods end.
 */
export function wholePeriodsTo(start: Day, end: Day, months: number, rules: RollRules): Tenor | undefined {
  const periods = Math.round((end - start) / ((months * 365.25) / 12));
  if (periods < 1) return undefined;
  const tenor = inMonths(periods * months);
  const day = unadjustedEnd(start, tenor, rules);
  const isReached = day === end || (Math.abs(day - end) < 15 && rules.calendar.adjust(day, rules.roll) === end);
  return isReached ? tenor : undefined;
}

export interface Schedule {
  /** The adjusted start, then each period's adjusted end. */
  readonly dates: readonly Day[];
  /** For each period, a regular one on the same roll, which ACT/ACT ICMA measures it by. */
  regularPeriod(index: number): NonNullable<AccrualContext["coupon"]>;
}

/**
 * Periods of `months` from `start` to `end`. Every date is rolled from one unadjusted anchor, so that none drifts:
 * from the start, unless a stub comes first and the end is no whole number of months away.
 */
export function schedule(start: Day, end: Day | Tenor, months: number, stub: Stub, rules: RollRules): Schedule {
  const { calendar, roll } = rules;
  const last = typeof end === "number" ? end : unadjustedEnd(start, end, rules);
  const [first, final] = [calendar.adjust(start, roll), calendar.adjust(last, roll)];
  if (final <= first)
    throw new BadInput(`ends on ${isoDate(final)}, not after its start on ${isoDate(first)}. Make it longer.`);

  const backward = stub.endsWith("first");
  const wholeMonths = typeof end !== "number" && end.weeks === 0 && end.days === 0 ? end.months : undefined;
  const anchor = backward && wholeMonths === undefined ? last : start;
  const offset = backward ? (wholeMonths ?? 0) : 0;
  const onMonthEnds = staysOnMonthEnds(anchor, rules);
  const anchorDate = civil(anchor);
  const regular = (steps: number): Day =>
    rolled(anchorDate, offset + (backward ? -steps : steps) * months, onMonthEnds, rules.rollDay);

  const inner: Day[] = [];
  let hasStub = false;
  // With a roll day, the anchor's own month may hold a date.
  const firstStep = rules.rollDay !== undefined && regular(0) > start + 7 && regular(0) < last - 7 ? 0 : 1;
  for (let steps = firstStep; ; steps++) {
    const day = regular(steps);
    const inside = day > start && day < last;
    const adjusted = inside || Math.abs(day - (backward ? start : last)) < 7 ? calendar.adjust(day, roll) : day;
    if (!inside || adjusted <= first || adjusted >= final) {
      hasStub = adjusted !== (backward ? first : final);
      break;
    }
    if (adjusted !== inner[inner.length - 1]) inner.push(adjusted);
  }
  if (hasStub && stub.startsWith("long")) inner.pop();
  const dates = [first, ...(backward ? inner.reverse() : inner), final];

  return {
    dates,
    regularPeriod(index) {
      const isStub = hasStub && index === (backward ? 0 : dates.length - 2);
      const [from, to] = [dates[index], dates[index + 1]];
      if (!isStub) return { months, start: from, end: to, endOfMonth: onMonthEnds };
      const beyond = calendar.adjust(regular(inner.length + firstStep), roll);
      return { months, start: backward ? beyond : from, end: backward ? to : beyond, endOfMonth: onMonthEnds };
    },
  };
}
