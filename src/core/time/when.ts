import { figure } from "../format";
import { type Day, isoDate } from "./day";

/** A length of time as the market writes it: 1Y6M, 2W, 3D. */
export interface Tenor {
  readonly kind: "tenor";
  readonly months: number;
  readonly weeks: number;
  /** Business days, where there is a calendar. */
  readonly days: number;
}

/** A time as the user gave it. A `Timeline` resolves it. */
export type When =
  Tenor | { readonly kind: "years"; readonly years: number } | { readonly kind: "date"; readonly day: Day };

export function inYears(years: number): When {
  return { kind: "years", years };
}

export function inMonths(months: number): Tenor {
  return { kind: "tenor", months, weeks: 0, days: 0 };
}

export function onDate(day: Day): When {
  return { kind: "date", day };
}

/** A tenor's length where there is no calendar. */
export function tenorYears({ months, weeks, days }: Tenor): number {
  return months / 12 + (7 * weeks + days) / 365;
}

export function describeWhen(when: When): string {
  if (when.kind === "date") return isoDate(when.day);
  if (when.kind === "years") return figure(when.years);
  const [months, weeks, days] = [when.months, when.weeks, when.days].map(Math.abs);
  const parts = { Y: Math.floor(months / 12), M: months % 12, W: weeks, D: days };
  const words = Object.entries(parts).map(([unit, size]) => (size > 0 ? `${size}${unit}` : ""));
  return (tenorYears(when) < 0 ? "-" : "") + (words.join("") || "0D");
}
