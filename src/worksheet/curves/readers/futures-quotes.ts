import { type Cell, isBlankOrZero, quoted } from "../../../cells/cell";
import { parseAmount, plainText } from "../../../cells/number-text";
import { normalVol, quantity, rate } from "../../../cells/quantities";
import { optionalField, type Reader, unreadable } from "../../../cells/reader";
import { parseWhen } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import { immDate } from "../../../core/market/curves/futures";
import { civil, isoDate } from "../../../core/time/day";
import { onDate, type When } from "../../../core/time/timeline";

export const futuresFields = {
  futuresVol: optionalField(normalVol, "The short rate's normal volatility, for the futures' convexity adjustment."),
  meanReversion: optionalField(
    quantity({ noun: "a mean reversion", example: "0.03", min: -0.5, max: 5 }),
    "The mean reversion that goes with futuresVol. By default, 0.",
  ),
};

const PRICES = { least: 50, most: 150 };

/** The rate that a cell implies, if it holds a price such as 96.5, which no rate can be mistaken for. */
function impliedRate(cell: Cell): number | undefined {
  const price = typeof cell === "string" ? parseAmount(cell) : undefined;
  const written = price && price.unit !== "bp" ? price.written : cell;
  return typeof written === "number" && written > PRICES.least && written < PRICES.most
    ? (100 - written) / 100
    : undefined;
}

/** Gives the rate that the price implies. */
export const futuresPrice: Reader<number> = {
  accepts: "a futures price, such as 96.5",
  ambiguousBelow: 0,
  read(cell) {
    const implied = impliedRate(cell) ?? (typeof cell === "number" ? impliedRate(100 * cell) : undefined);
    if (implied === undefined) throw unreadable(cell, futuresPrice.accepts);
    return implied;
  },
};

/** A price, or the rate that it implies. */
export const futuresRate: Reader<number> = {
  ...rate,
  read(cell, unit) {
    if (isBlankOrZero(cell)) throw unreadable(null, futuresPrice.accepts);
    const implied = impliedRate(cell);
    if (implied !== undefined && unit === "bp" && typeof cell === "number")
      throw new BadInput(`${quoted(cell)} could be a price or basis points. Put a future's price in a Price column.`);
    const read = implied ?? rate.read(cell, unit);
    if (read > PRICES.least / 100) throw unreadable(cell, futuresPrice.accepts);
    return read;
  },
};

const MONTH_CODES = "fghjkmnquvxz";
const MONTH_NAMES = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** The year and month in `M26`, `Jun26` or `2026-06`. */
function contractMonth(text: string): [year: number, month: number] | undefined {
  const iso = /^(\d{4})-(0[1-9]|1[0-2])$/.exec(text);
  if (iso) return [Number(iso[1]), Number(iso[2])];
  const [, name, year] = /^([a-z]|[a-z]{3})[ -]?(\d\d|\d{4})$/.exec(text) ?? [];
  if (!name) return undefined;
  const month = 1 + (name.length === 1 ? MONTH_CODES.indexOf(name) : MONTH_NAMES.indexOf(name));
  return month > 0 ? [Number(year) + (year.length === 2 ? 2000 : 0), month] : undefined;
}

/** A time, or a contract month, which starts on its third Wednesday. */
export const futuresStart: Reader<When> = {
  accepts: "the day on which the future's period starts, or its month as a code such as M26",
  read(cell) {
    if (isBlankOrZero(cell)) throw unreadable(null, futuresStart.accepts);
    const month = typeof cell === "string" ? contractMonth(plainText(cell)) : undefined;
    if (month) return onDate(immDate(...month));
    const when = parseWhen(cell);
    if (!when) throw unreadable(cell, futuresStart.accepts);
    // Excel turns a typed 2026-06 into 1 June, and Jun-26 into 26 June. No listed contract starts on such a day.
    if (when.kind !== "date") return when;
    const { dayOfMonth } = civil(when.day);
    if (dayOfMonth === 1 || dayOfMonth >= 24)
      throw new BadInput(`${isoDate(when.day)} is likely a month that became a date. Enter ${futuresStart.accepts}.`);
    return when;
  },
};
