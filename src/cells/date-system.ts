// Workbooks that count dates from 1904. A number does not say whether it is a date or an amount, so each that could be
// a date is passed on as text with a mark. The reader of times adds the difference, and all others ignore the mark.

import { LAST_DAY } from "../core/time/day";
import { MAX_YEARS } from "../core/time/timeline";

export const DAYS_FROM_1900_TO_1904 = 1462;
/** Unicode's invisible plus, so that a message quotes the cell as it was typed. */
export const FROM_1904 = "\u2064";

/** A number that is all of a text, an option's value, or an item of its list. */
const NUMBER_IN_TEXT = /(?<=^\s*|=\s*|=[^;]*[\s,])\d{4,6}(\.\d+)?(?=\s*($|[;,\n])|\s+\d)/g;

const couldBeSerial = (value: number): boolean => value >= MAX_YEARS && value <= LAST_DAY;

/** Four digits in a row cover one of every fourth character. Most labels and tenors are ruled out by that alone. */
function mayHoldFourDigits(text: string): boolean {
  for (let i = 3; i < text.length; i += 4) {
    const code = text.charCodeAt(i);
    if (code >= 48 && code <= 57) return true;
  }
  return false;
}

/** A cell, or any array of cells, of a 1904 workbook, as the functions must be given it. */
export function markedAs1904<T>(cells: T): T {
  if (Array.isArray(cells)) return cells.map(markedAs1904) as T;
  // Excel hands over a formatted number as an object.
  const cell = typeof cells === "object" ? (cells as { basicValue?: unknown } | null)?.basicValue : cells;
  if (typeof cell === "number" && couldBeSerial(cell)) return `${cell}${FROM_1904}` as T;
  if (typeof cell !== "string") return cells;
  return cell.replace(NUMBER_IN_TEXT, (digits) => (couldBeSerial(Number(digits)) ? digits + FROM_1904 : digits)) as T;
}

/** Whether `markedAs1904` would change anything. */
export function mayHoldSerials(cells: unknown): boolean {
  if (!Array.isArray(cells)) return !Object.is(markedAs1904(cells), cells);
  // Every cell of every formula passes here, so most are ruled out without a call.
  for (let i = 0; i < cells.length; i++) {
    const cell: unknown = cells[i];
    const isPlain =
      typeof cell === "string" ? !mayHoldFourDigits(cell) : typeof cell === "number" && !couldBeSerial(cell);
    if (!isPlain && cell !== null && mayHoldSerials(cell)) return true;
  }
  return false;
}

/** A cell of a result, for a 1904 workbook. A marked cell that comes back is as it was given. */
export function countedFrom1904<T>(cell: T, isDate: boolean): T | number | string {
  if (typeof cell === "number") return isDate ? cell - DAYS_FROM_1900_TO_1904 : cell;
  if (typeof cell !== "string" || !cell.includes(FROM_1904)) return cell;
  const text = cell.replaceAll(FROM_1904, "");
  return Number.isFinite(Number(text)) ? Number(text) : text;
}
