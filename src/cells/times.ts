import { BoundedCache } from "../core/cache";
import { BadInput } from "../core/errors";
import { type Day, dayOf, daysInMonth, FIRST_DAY, isoDate, LAST_DAY } from "../core/time/day";
import { describeWhen, inYears, MAX_YEARS, onDate, tenorYears, type When } from "../core/time/timeline";
import { type Cell, isBlankOrZero, quoted } from "./cell";
import { DAYS_FROM_1900_TO_1904, FROM_1904 } from "./date-system";
import { parseAmount, plainText } from "./number-text";
import { choice, type Reader, unreadable } from "./reader";

const ISO_DATE = /^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})(?:[t ]\d\d?:\d\d[\d:.]*(?: ?[ap]m|z|[+-]\d\d:?\d\d)?)?$/;
const DAY_MONTH_DATE = /^\d{1,2}([-/.])\d{1,2}\1(\d\d|\d{4})$/;
const MONTH_NAMES = "january february march april may june july august september october november december".split(" ");
const NAMED_MONTH_DATE = [
  /^(?:[a-z]+day,? )?(?<day>\d{1,2})(?:st|nd|rd|th)?[-/. ]*(?<month>[a-z]{3,9})[-/., ]*(?<year>\d\d|\d{4})$/,
  /^(?:[a-z]+day,? )?(?<month>[a-z]{3,9})[-/. ]*(?<day>\d{1,2})(?:st|nd|rd|th)?[-/., ]+(?<year>\d\d|\d{4})$/,
  /^(?<year>\d{4})[-/. ]*(?<month>[a-z]{3,9})[-/. ]*(?<day>\d{1,2})$/,
];
const PART = (unit: string): string => `(?:(\\d+(?:\\.\\d+)?) ?(?:${unit}) ?)?`;
const TENOR = new RegExp(
  `^([+-]?) ?${PART("y|yrs?|years?|a|ans?")}${PART("m|mos?|months?|mois")}${PART("w|wks?|weeks?")}${PART("b?d|days?|business days?")}$`,
);
const remembered = new BoundedCache<string, When | undefined>(8192);

/** The time in a cell, or undefined if it holds none. */
export function parseWhen(cell: Cell): When | undefined {
  if (typeof cell === "number") return fromNumber(cell);
  if (typeof cell !== "string" || cell.length > 60) return undefined;
  return remembered.remember(cell, fromText);
}

function fromNumber(value: number): When {
  if (Math.abs(value) < MAX_YEARS) return inYears(value);
  const digits = value > LAST_DAY && /^((?:19|20|21)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/.exec(String(value));
  if (digits) return fromDateParts(Number(digits[1]), Number(digits[2]), Number(digits[3]), value);
  // The fraction of a serial is the time of day.
  return onDate(checkedDay(Math.floor(value), value));
}

function checkedDay(day: Day, cell: Cell): Day {
  if (day >= FIRST_DAY && day <= LAST_DAY) return day;
  throw new BadInput(
    `${quoted(cell)} is past the limits. Enter a date from ${isoDate(FIRST_DAY)} to ${isoDate(LAST_DAY)}, ` +
      `or fewer than ${MAX_YEARS} years.`,
  );
}

function fromText(cell: string): When | undefined {
  const text = plainText(cell);
  const iso = ISO_DATE.exec(text);
  if (iso) return fromDateParts(Number(iso[1]), Number(iso[3]), Number(iso[4]), cell);
  const named = fromNamedMonth(text, cell);
  if (named) return named;
  if (DAY_MONTH_DATE.test(text))
    throw new BadInput(`${quoted(cell)} is text, and day and month are never guessed. Write it as year-month-day.`);
  const tenor = /\d/.test(text) ? TENOR.exec(text) : null;
  if (tenor) return fromTenorParts(tenor, cell);
  const amount = parseAmount(cell);
  if (!amount || amount.unit || amount.isScaled) return undefined;
  return fromNumber(amount.value + (cell.endsWith(FROM_1904) ? DAYS_FROM_1900_TO_1904 : 0));
}

function fromDateParts(year: number, month: number, day: number, cell: Cell): When {
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month))
    throw new BadInput(`there is no such day as ${quoted(cell)}. Write dates as year-month-day.`);
  return onDate(checkedDay(dayOf(year, month, day), cell));
}

/** Reads `5 Feb 2030`, `05-FEB-2030` or `February 5th, 2030`. */
function fromNamedMonth(text: string, cell: string): When | undefined {
  const parts = NAMED_MONTH_DATE.map((form) => form.exec(text)?.groups).find((groups) => groups);
  const month = parts ? MONTH_NAMES.findIndex((name) => name.startsWith(parts.month)) + 1 : 0;
  if (!parts || month === 0) return undefined;
  if (parts.year.length < 4)
    throw new BadInput(
      `${quoted(cell)} has a two-digit year, and the century is never guessed. Write all four digits.`,
    );
  return fromDateParts(Number(parts.year), month, Number(parts.day), cell);
}

function fromTenorParts([, minus, ...parts]: RegExpExecArray, cell: string): When | undefined {
  const [years, extraMonths, weeks, days] = parts.map((part = "0") =>
    minus === "-" ? 0 - Number(part) : Number(part),
  );
  // As a start, 0M and 0Y are spot, like 0. Only 0D is today.
  if (years === 0 && extraMonths === 0 && weeks === 0 && parts[3] === undefined) return inYears(0);
  const plain = { kind: "tenor", months: 12 * years + extraMonths, weeks, days } as const;
  const tenor = /b/i.test(cell) ? { ...plain, saysBusiness: true } : plain;
  if (Math.abs(tenorYears(tenor)) >= MAX_YEARS)
    throw new BadInput(`${quoted(cell)} is past the limit of ${MAX_YEARS} years. Enter a shorter time.`);
  if (!Number.isInteger(weeks) || !Number.isInteger(days)) return undefined;
  return Number.isInteger(tenor.months) ? tenor : inYears(tenorYears(tenor));
}

export const time: Reader<When> = {
  accepts: "years, a tenor or a date, such as 2.5, 18M or 2030-06-20",
  read(cell) {
    const when = parseWhen(cell);
    if (!when) throw unreadable(cell, time.accepts);
    return when;
  },
};

/** A time where there is no valuation date. */
export function yearsAhead(when: When): number {
  if (when.kind === "date")
    throw new BadInput(`${describeWhen(when)} is a date, but there is no valuation date here. Enter years or a tenor.`);
  const years = when.kind === "years" ? when.years : tenorYears(when);
  if (years < 0) throw new BadInput(`${describeWhen(when)} is in the past. Enter a time of 0 or more.`);
  return years;
}

export const date: Reader<Day> = {
  accepts: "a date, or text such as 2030-06-20",
  read(cell) {
    const when = parseWhen(cell);
    if (when?.kind !== "date") throw unreadable(isBlankOrZero(cell) ? null : cell, date.accepts);
    return when.day;
  },
};

const MONTHS_OF = { annual: 12, semiannual: 6, quarterly: 3, monthly: 1 };
const frequencyWord = choice(["annual", "semiannual", "quarterly", "monthly"], {
  annual: ["annually", "yearly", "A"],
  semiannual: ["semi", "semiannually", "half-yearly", "S"],
  quarterly: ["Q"],
});

/** Months per period. */
export const frequency: Reader<number> = {
  accepts: "annual, semiannual, quarterly or monthly, payments a year (2), or a period (6M)",
  choices: frequencyWord.choices,
  recognises: (word) => word.length > 1 && frequencyWord.recognises!(word),
  read(cell) {
    if (isBlankOrZero(cell)) throw unreadable(null, frequency.accepts);
    const when = parseWhen(cell);
    if (!when) return MONTHS_OF[frequencyWord.read(cell)];
    const months = when.kind === "years" ? 12 / when.years : when.kind === "tenor" ? 12 * tenorYears(when) : NaN;
    if (!(months >= 1 && months <= 120) || Math.abs(months - Math.round(months)) > 1e-9)
      throw new BadInput(`${quoted(cell)} gives no whole number of months from 1 to 120. Enter ${frequency.accepts}.`);
    return Math.round(months);
  },
};
