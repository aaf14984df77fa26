import { figure } from "../format";
import { type Day, isoDate } from "./day";

/** A length of time as the market writes it: 1Y6M, 2W, 3D. */
export interface Tenor {
  readonly kind: "tenor";
  readonly months: number;
  readonly weeks: number;
  /** Business days, where there is a calendar. */
  readonly days: number;
  /** Set if it was written as 10BD. Where there is no calendar, five such days make a week. */
  readonly saysBusiness?: boolean;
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
export function tenorYears({ months, weeks, days, saysBusiness }: Tenor): number {
  return months / 12 + (7 * weeks + (saysBusiness ? (7 * days) / 5 : days)) / 365;
}

export function describeWhen(when: When): string {
  if (when.kind === "date") return isoDate(when.day);
  if (when.kind === "years") return figure(when.years);
  const months = Math.abs(when.months);
  const part = (size: number, unit: string): string => (size === 0 ? "" : `${Math.abs(size)}${unit}`);
  const words =
    part(Math.floor(months / 12), "Y") +
    part(months % 12, "M") +
    part(when.weeks, "W") +
    part(when.days, when.saysBusiness ? "BD" : "D");
  return (tenorYears(when) < 0 ? "-" : "") + (words || "0D");
}
