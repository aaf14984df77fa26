import { at, BadInput } from "../errors";
import { timelineOf } from "../market";
import { chooseConventions } from "../time/conventions";
import type { Point, Timeline } from "../time/timeline";
import { describeWhen, inYears, onDate, tenorYears, type When } from "../time/when";
import type { TradeTerms } from "./trade";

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
      `${floatDayCount}|${terms.spread}|${terms.fixing}|${terms.nextFixing}`;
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
  if (when.kind === "tenor") return `${when.months}m${when.weeks}w${when.days}`;
  return when.kind === "date" ? `d${when.day}` : `y${when.years}`;
}

/** The book's timeline with a trade's own frequencies and day counts. A cap's or a FRA's only leg floats. */
export function timelineFor(timeline: Timeline, terms: TradeTerms): Timeline {
  const { type, frequency, dayCount, floatFrequency, floatDayCount } = terms;
  if ((frequency ?? dayCount ?? floatFrequency ?? floatDayCount) === undefined) return timeline;
  if (timeline.valuationDate === undefined && (dayCount ?? floatDayCount) !== undefined)
    throw new BadInput("a day count means nothing without dates. Give the curve a Valuation date, or leave it out.");
  const choices =
    type === "cap" || type === "floor" || type === "fra"
      ? { floatFrequency: floatFrequency ?? frequency, floatDayCount: floatDayCount ?? dayCount }
      : { frequency, dayCount, floatFrequency, floatDayCount };
  return timelineOf(timeline.valuationDate, chooseConventions(choices, timeline.conventions));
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
