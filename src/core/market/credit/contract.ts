import { BadInput } from "../../errors";
import { countAtMost } from "../../math/search";
import { type Calendar, calendarOf, type Roll } from "../../time/calendar";
import type { ConventionChoices, Conventions } from "../../time/conventions";
import { addMonths, civil, type Day, dayOf, isoDate } from "../../time/day";
import { type DayCount, yearFraction } from "../../time/day-count";
import { describeWhen, type Point, SAME_TIME, tenorYears, type Timeline, type When } from "../../time/timeline";
import { type CreditSchedule, maturityOf } from "./cds";

const ROLL_DAY = 20;
const SETTLEMENT_DAYS = 3;
const DAYS_IN_MODEL_YEAR = 365;

export interface CdsTerms {
  readonly calendar: Calendar;
  readonly roll: Roll;
  readonly dayCount: DayCount;
  /** Between two premiums: 3 in the standard contract. */
  readonly months: number;
}

/** The last 20th, up to `day`, of a month that is a multiple of `months` away from March. */
function rollDateUpTo(day: Day, months: number): Day {
  const { year, month } = civil(day);
  const candidate = addMonths(dayOf(year, month, ROLL_DAY), -((month + 9) % months));
  return candidate <= day ? candidate : addMonths(candidate, -months);
}

/** The maturity of a standard tenor. It rolls on 20 March and 20 September, to a 20 June and a 20 December. */
export function standardCdsMaturity(tradeDate: Day, tenorMonths: number): Day {
  return addMonths(rollDateUpTo(tradeDate, 6), 3 + tenorMonths);
}

/**
 * The ISDA standard model's schedule. Premium accrues from the last roll date up to the step-in date, T+1, and the last
 * period includes the maturity. Time 0 is the end of the trade date, so a period starts at the end of the day before.
 */
export function isdaSchedule(tradeDate: Day, maturity: Day, terms: CdsTerms): CreditSchedule {
  const { calendar, roll, dayCount, months } = terms;
  const timeOf = (day: Day): number => (day - tradeDate) / DAYS_IN_MODEL_YEAR;
  const stepIn = tradeDate + 1;
  let first = rollDateUpTo(stepIn, months);
  if (first >= maturity || calendar.adjust(first, roll) > stepIn) first = addMonths(first, -months);

  const starts: number[] = [];
  const ends: number[] = [];
  const payments: number[] = [];
  const accruals: number[] = [];
  let start = calendar.adjust(first, roll);
  let accruedFrom = start;
  const addPeriod = (end: Day, payment: Day): void => {
    starts.push(timeOf(start - 1));
    ends.push(timeOf(end - 1));
    payments.push(timeOf(payment));
    accruals.push(yearFraction(dayCount, start, end));
    start = end;
  };
  const { year, month } = civil(first);
  for (let elapsed = month - 1 + months; ; elapsed += months) {
    const next = dayOf(year + Math.floor(elapsed / 12), (elapsed % 12) + 1, ROLL_DAY);
    if (next >= maturity) break;
    const adjusted = calendar.adjust(next, roll);
    if (adjusted <= stepIn) accruedFrom = start = adjusted;
    else if (adjusted < maturity) addPeriod(adjusted, adjusted);
  }
  addPeriod(maturity + 1, calendar.adjust(maturity, roll));
  return {
    starts,
    ends,
    payments,
    accruals,
    rebate: yearFraction(dayCount, accruedFrom, stepIn),
    settlement: timeOf(calendar.addBusinessDays(tradeDate, SETTLEMENT_DAYS)),
    defaultOffset: 0.5 / DAYS_IN_MODEL_YEAR,
  };
}

const LONGEST_CREDIT_YEARS = 100;

/** What may differ from the standard contract. A curve's own values of these describe its swaps, and are not used. */
export type PremiumChoices = Pick<ConventionChoices, "frequency" | "dayCount" | "roll">;

/** The schedule of a CDS or a tranche that starts today: ISDA's on a dated timeline. Its refusals name no argument. */
export function creditSchedule(timeline: Timeline, maturity: When, choices: PremiumChoices): CreditSchedule {
  const { frequency: months = 3, dayCount = "ACT/360" } = choices;
  const { valuationDate, conventions } = timeline;
  const years = timeline.time(maturity);
  if (years === 0) throw new BadInput(`${describeWhen(maturity)} is today, or empty. Enter a later time, such as 5Y.`);
  if (Math.floor(years) > LONGEST_CREDIT_YEARS)
    throw new BadInput(
      `${describeWhen(maturity)} is past the limit of ${LONGEST_CREDIT_YEARS} years. Make it shorter.`,
    );
  if (valuationDate === undefined) {
    const { starts, ends, payments, accruals } = timeline.leg(0, maturity, { months, dayCount, paymentLag: 0 });
    return { starts, ends, payments, accruals, rebate: 0, settlement: 0, defaultOffset: 0 };
  }
  const lastDay = standardMaturity(valuationDate, maturity) ?? timeline.fromToday(maturity);
  if (lastDay <= valuationDate) throw new BadInput(`ends on ${isoDate(lastDay)}, which is today. Make it longer.`);
  return isdaSchedule(valuationDate, lastDay, termsOf(conventions, choices));
}

/**
 * The schedule of a CDS that starts at `start` and ends when `spot` does, in today's model time. On a dated timeline it is
 * the standard contract as traded that day. Its refusals name no argument.
 */
export function forwardSchedule(
  timeline: Timeline,
  start: Point,
  spot: CreditSchedule,
  choices: PremiumChoices,
): CreditSchedule {
  const { valuationDate, conventions } = timeline;
  const [from, end] = [timeline.timeOf(start), maturityOf(spot)];
  if (end - from < SAME_TIME)
    throw new BadInput(
      `${timeline.describe(start)} is not before the maturity, which counts from today. Make it earlier.`,
    );
  if (valuationDate === undefined) {
    const first = countAtMost(spot.ends, from + SAME_TIME);
    const [starts, ends, payments, accruals] = [spot.starts, spot.ends, spot.payments, spot.accruals].map((all) =>
      all.slice(first),
    );
    accruals[0] *= (ends[0] - from) / (ends[0] - starts[0]);
    return { ...spot, starts: starts.with(0, from), ends, payments, accruals, settlement: from };
  }
  const lastDay = valuationDate + Math.round(end * DAYS_IN_MODEL_YEAR);
  const then = isdaSchedule(start, lastDay, termsOf(conventions, choices));
  const [starts, ends, payments] = [then.starts, then.ends, then.payments].map((times) =>
    times.map((time) => from + time),
  );
  return { ...then, starts, ends, payments, settlement: from + then.settlement };
}

function termsOf({ calendar, holidays }: Conventions, choices: PremiumChoices): CdsTerms {
  const { frequency: months = 3, dayCount = "ACT/360", roll = "following" } = choices;
  return { calendar: calendarOf(calendar, holidays), roll, dayCount, months };
}

/** Only a whole number of quarters is a standard tenor. */
export function standardMaturity(tradeDate: Day, maturity: When): Day | undefined {
  if (maturity.kind === "date") return undefined;
  const quarters = 4 * (maturity.kind === "years" ? maturity.years : tenorYears(maturity));
  return Number.isInteger(quarters) ? standardCdsMaturity(tradeDate, 3 * quarters) : undefined;
}
