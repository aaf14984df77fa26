import { type Day, dayOf, daysInMonth } from "./day";

// A weekday is its serial modulo 7.
export const SATURDAY = 0;
export const SUNDAY = 1;
export const MONDAY = 2;
export const THURSDAY = 5;

export function weekday(day: Day): number {
  return day % 7;
}

export function isWeekend(day: Day): boolean {
  return weekday(day) <= SUNDAY;
}

/** For example, the third Monday of a month. */
export function nthWeekday(nth: number, wanted: number, year: number, month: number): Day {
  const first = dayOf(year, month, 1);
  return first + weekday(wanted - weekday(first) + 7) + 7 * (nth - 1);
}

export function lastWeekday(wanted: number, year: number, month: number): Day {
  const last = dayOf(year, month, daysInMonth(year, month));
  return last - weekday(last - wanted);
}
