/** A date as a serial of Excel's 1900 system. It is Excel's own from 1 March 1900, after its false leap day. */
export type Day = number;

export interface CivilDate {
  readonly year: number;
  /** From 1 to 12. */
  readonly month: number;
  readonly dayOfMonth: number;
}

// The sums below start each year on 1 March, so that the leap day comes last and five months always make 153 days.
// They round down with `| 0`, which makes a division one of integers, and several times faster.
const MARCH_OF_YEAR_ZERO: Day = -693_899;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;

export const FIRST_DAY: Day = dayOf(1901, 1, 1);
export const LAST_DAY: Day = dayOf(2299, 12, 31);

/** @param month From 1 to 12. */
export function dayOf(year: number, month: number, dayOfMonth: number): Day {
  const years = month > 2 ? year : year - 1;
  const sinceMarch = month > 2 ? month - 3 : month + 9;
  const centuries = (years / 100) | 0;
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  return MARCH_OF_YEAR_ZERO + 365 * years + leapDays + (((153 * sinceMarch + 2) / 5) | 0) + dayOfMonth - 1;
}

export function civil(day: Day): CivilDate {
  const elapsed = (day - MARCH_OF_YEAR_ZERO) | 0;
  const centuries = ((4 * elapsed + 3) / DAYS_IN_400_YEARS) | 0;
  const inCentury = elapsed - ((DAYS_IN_400_YEARS * centuries) >> 2);
  const years = ((4 * inCentury + 3) / DAYS_IN_4_YEARS) | 0;
  const inYear = inCentury - ((DAYS_IN_4_YEARS * years) >> 2);
  const sinceMarch = ((5 * inYear + 2) / 153) | 0;
  return {
    year: 100 * centuries + years + (sinceMarch < 10 ? 0 : 1),
    month: sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9,
    dayOfMonth: inYear - (((153 * sinceMarch + 2) / 5) | 0) + 1,
  };
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** The same day of another month, or that month's last day if it is too short. */
export function addMonths(day: Day, months: number): Day {
  return monthsAfter(civil(day), months);
}

/** The same, for a schedule that rolls many dates from one. */
export function monthsAfter(from: CivilDate, months: number): Day {
  const monthCount = 12 * from.year + from.month - 1 + months;
  const year = (monthCount / 12) | 0;
  const month = monthCount - 12 * year + 1;
  return dayOf(year, month, Math.min(from.dayOfMonth, daysInMonth(year, month)));
}

export function monthEnd(day: Day): Day {
  const { year, month, dayOfMonth } = civil(day);
  return day - dayOfMonth + daysInMonth(year, month);
}

export function isoDate(day: Day): string {
  const { year, month, dayOfMonth } = civil(day);
  return `${year}-${String(month).padStart(2, "0")}-${String(dayOfMonth).padStart(2, "0")}`;
}

// A weekday is its serial modulo 7.
export const SATURDAY = 0;
export const SUNDAY = 1;
export const MONDAY = 2;
export const THURSDAY = 5;

export function weekday(day: Day): number {
  // The remainder of an integer is many times faster than that of a float.
  return (day | 0) % 7;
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

/** The third Wednesday. A month past 12 runs on into later years. */
export function immDate(year: number, month: number): Day {
  return nthWeekday(3, THURSDAY - 1, year + Math.floor((month - 1) / 12), ((month - 1) % 12) + 1);
}
