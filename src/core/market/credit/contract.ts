import { BadInput } from "../../errors";
import { calendarOf } from "../../time/calendar";
import type { ConventionChoices } from "../../time/conventions";
import { type Day, isoDate } from "../../time/day";
import type { Timeline } from "../../time/timeline";
import { describeWhen, tenorYears, type When } from "../../time/when";
import { isdaSchedule, standardCdsMaturity } from "./isda";
import type { CreditSchedule } from "./schedule";

const LONGEST_CREDIT_YEARS = 100;

/** What may differ from the standard contract. A curve's own values of these describe its swaps, and are not used. */
export type PremiumChoices = Pick<ConventionChoices, "frequency" | "dayCount" | "roll">;

/** The schedule of a CDS or a tranche that starts today: ISDA's on a dated timeline. Its refusals name no argument. */
export function creditSchedule(timeline: Timeline, maturity: When, choices: PremiumChoices): CreditSchedule {
  const { frequency: months = 3, dayCount = "ACT/360", roll = "following" } = choices;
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
  const calendar = calendarOf(conventions.calendar, conventions.holidays);
  return isdaSchedule(valuationDate, lastDay, { calendar, roll, dayCount, months });
}

/** Only a whole number of quarters is a standard tenor. */
export function standardMaturity(tradeDate: Day, maturity: When): Day | undefined {
  if (maturity.kind === "date") return undefined;
  const quarters = 4 * (maturity.kind === "years" ? maturity.years : tenorYears(maturity));
  return Number.isInteger(quarters) ? standardCdsMaturity(tradeDate, 3 * quarters) : undefined;
}
