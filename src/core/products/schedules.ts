import { at, BadInput } from "../errors";
import { timelineOf } from "../market/market";
import { chooseConventions } from "../time/conventions";
import type { Point, Timeline } from "../time/timeline";
import { describeWhen, inYears, onDate, tenorYears, type When } from "../time/when";
import type { DateRules, TradeTerms } from "./trade";

const MOST_REMEMBERED = 5_000;
/** Years by which a Tenor and a Maturity may differ, as rolled dates do. */
export const A_WEEK = 7 / 365;

/**
 * Remembers one kind of schedule by the terms that decide it, so that like trades share it. One that is seen only once
 * is not kept, since a large book of those would keep the garbage collector busy.
 */
export class Schedules<T> {
  private readonly known = new Map<string, T | undefined>();

  of(terms: TradeTerms, build: () => T): T {
    const { type, start, tenor, maturity, frequency, dayCount, floatFrequency, floatDayCount } = terms;
    const key =
      `${type}|${keyOf(start)}|${keyOf(tenor)}|${keyOf(maturity)}|${frequency}|${dayCount}|${floatFrequency}|` +
      `${floatDayCount}|${terms.spread}|${terms.fixing}|${terms.nextFixing}` +
      (terms.index || terms.dateRules ? JSON.stringify([terms.index, terms.dateRules]) : "");
    let schedule = this.known.get(key);
    if (schedule === undefined) {
      if (this.known.size >= MOST_REMEMBERED) this.known.clear();
      schedule = build();
      this.known.set(key, this.known.has(key) ? schedule : undefined);
    }
    return schedule;
  }
}

function keyOf(when: When | undefined): string {
  if (when === undefined) return "";
  if (when.kind === "tenor") return `${when.months}m${when.weeks}w${when.days}${when.saysBusiness ? "b" : ""}`;
  return when.kind === "date" ? `d${when.day}` : `y${when.years}`;
}

/** The book's timeline with a trade's own frequencies and day counts. A cap's or a FRA's only leg floats. */
export function timelineFor(timeline: Timeline, terms: TradeTerms): Timeline {
  const { type, frequency, dayCount, floatFrequency, floatDayCount, index, dateRules } = terms;
  if ((frequency ?? dayCount ?? floatFrequency ?? floatDayCount ?? index ?? dateRules) === undefined) return timeline;
  const { valuationDate, conventions } = timeline;
  if (valuationDate === undefined && (dayCount ?? floatDayCount) !== undefined)
    throw new BadInput("a day count means nothing without dates. Give the curve a Valuation date, or leave it out.");
  if (dateRules) checkDateRules(timeline, dateRules);
  const hasOneLeg = type === "cap" || type === "floor" || type === "fra";
  const floatMonths = floatFrequency ?? (hasOneLeg ? frequency : undefined);
  if (floatMonths && index?.months && floatMonths !== index.months)
    throw new BadInput(
      `is a ${index.months}M rate, but the floating leg pays every ${floatMonths}M. Make them agree.`,
      "Index",
    );
  const becomesOvernight = index?.index === "overnight" && conventions.index === "term";
  const choices = {
    ...dateRules,
    ...(hasOneLeg ? { floatDayCount: floatDayCount ?? dayCount } : { frequency, dayCount, floatDayCount }),
    floatFrequency: floatMonths ?? index?.months,
    index: index?.index,
  };
  return timelineOf(
    valuationDate,
    chooseConventions(choices, becomesOvernight ? { ...conventions, floating: conventions.overnight } : conventions),
  );
}

const DATE_LABELS = {
  calendar: "Calendar",
  roll: "Roll",
  endOfMonth: "End of month",
  paymentLag: "Payment lag",
  spotLag: "Spot lag",
};

function checkDateRules({ valuationDate, conventions }: Timeline, rules: DateRules): void {
  if (valuationDate === undefined) {
    const given = (Object.keys(DATE_LABELS) as (keyof typeof DATE_LABELS)[]).find((name) => rules[name]);
    if (given)
      throw new BadInput(
        "means nothing without dates. Give the curve a Valuation date, or leave it out.",
        DATE_LABELS[given],
      );
    return;
  }
  const usual = { paymentLag: conventions.fixed.paymentLag, spotLag: conventions.spotLag };
  const doubtful = rules.doubtfulLags?.find((name) => usual[name] !== 0);
  if (doubtful)
    throw new BadInput(
      `is 0, which may be an empty cell. Enter the usual ${usual[doubtful]}, or type '0 as text to insist.`,
      DATE_LABELS[doubtful],
    );
}

function yearsOf(when: Exclude<When, { kind: "date" }>): number {
  return when.kind === "years" ? when.years : tenorYears(when);
}

export function isPast({ valuationDate }: Timeline, when: When): boolean {
  return when.kind === "date" ? when.day < (valuationDate ?? 0) : yearsOf(when) < 0;
}

export function isSpot(when: When): boolean {
  return when.kind === "years" && when.years === 0;
}

/** A trade's length from `from`, or its last date, from whichever of its Tenor and Maturity it has. */
export function lengthOf(timeline: Timeline, { start, tenor, maturity }: TradeTerms, from: Point): When {
  if (maturity === undefined) return tenor!;
  const length = at("maturity", (): When => {
    if (maturity.kind === "date" || start.kind === "date") return onDate(timeline.fromSpot(maturity));
    const years = yearsOf(maturity) - yearsOf(start);
    if (years > 0) return isSpot(start) ? maturity : inYears(years);
    throw new BadInput(
      `${describeWhen(maturity)} is not after the start, ${describeWhen(start)}. If it is a length, label it Tenor.`,
    );
  });
  if (tenor === undefined) return length;
  const [byTenor, byMaturity] = [tenor, length].map((when) => at("tenor", () => endOf(timeline, from, when)));
  if (Math.abs(timeline.timeOf(byTenor) - timeline.timeOf(byMaturity)) <= A_WEEK) return length;
  throw new BadInput(
    `its Tenor ends at ${timeline.describe(byTenor)}, but its Maturity is ${timeline.describe(byMaturity)}. Keep one.`,
  );
}

export function endOf(timeline: Timeline, from: Point, length: When): Point {
  return timeline.deposit(from, length, "ACT/365F").points[1];
}
