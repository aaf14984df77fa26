import { type Cell, isBlankOrZero, quoted } from "../../../cells/cell";
import { parseAmount, plainText } from "../../../cells/number-text";
import { normalVol, quantity, rate } from "../../../cells/quantities";
import { optionalField, type Reader, unreadable } from "../../../cells/reader";
import { parseWhen, time } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import { civil, immDate, isoDate } from "../../../core/time/day";
import { describeWhen, inMonths, lengthInYears, type DateWhen, type When } from "../../../core/time/timeline";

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

/** The exchanges' and the screens' roots, each with the months of its contract. */
const ROOTS: Readonly<Partial<Record<string, number>>> = {
  sr3: 3,
  sfr: 3,
  sr1: 1,
  ser: 1,
  ff: 1,
  zq: 1,
  er: 3,
  so3: 3,
  sfi: 3,
};
const CONTRACT = new RegExp(
  `^(?:(${MONTH_NAMES.join("|")})|(${Object.keys(ROOTS).join("|")})? ?([${MONTH_CODES}]))[ -]?(\\d\\d?|\\d{4})$`,
);

/** The third Wednesday of the month in `M26`, `SR3M6`, `Jun26` or `2026-06`, and the contract's months if its root says. */
export function parseContract(cell: Cell): { start: DateWhen; months?: number } | undefined {
  const text = typeof cell === "string" ? plainText(cell) : "";
  const iso = /^(\d{4})-(0[1-9]|1[0-2])$/.exec(text);
  const [, name, root, code, digits] = (CONTRACT.exec(text) ?? []) as (string | undefined)[];
  if (!iso && (!digits || (name && digits.length === 1))) return undefined;
  const month = iso ? Number(iso[2]) : 1 + (name ? MONTH_NAMES.indexOf(name) : MONTH_CODES.indexOf(code!));
  const year = iso ? Number(iso[1]) : Number(digits) + [2020, 2000, 0, 0][digits!.length - 1];
  const start = { kind: "date", day: immDate(year, month), isImm: true, isOfAnyDecade: digits?.length === 1 } as const;
  return { start, months: root === undefined ? undefined : ROOTS[root] };
}

/** A time, or an IMM code such as Z25. */
export const startTime: Reader<When> = {
  accepts: time.accepts,
  read: (cell) =>
    (typeof cell === "string" && /^[a-z]\d\d$/i.test(cell) ? parseContract(cell)?.start : undefined) ?? time.read(cell),
};

/** A future's start and length, from its Start and its Tenor. A one-month contract may start on the 1st. */
export function futuresTerm(cell: Cell, tenor: When | undefined, usualMonths = 3): { start: When; tenor: When } {
  const rooted = parseContract(cell)?.months;
  const length = tenor ?? inMonths(rooted ?? usualMonths);
  const months = length.kind === "date" ? undefined : Math.round(12 * lengthInYears(length));
  if (rooted !== undefined && months !== undefined && months !== rooted)
    throw new BadInput(
      `${quoted(cell)} is a ${rooted}M contract, but its Tenor is ${describeWhen(length)}. Make them agree.`,
    );
  const given = parseContract(cell) || isBlankOrZero(cell) ? undefined : parseWhen(cell);
  const isOwnPeriod =
    given?.kind === "date" && (months === undefined || (months === 1 && civil(given.day).dayOfMonth === 1));
  return { start: isOwnPeriod ? given : futuresStart.read(cell), tenor: length };
}

/** A time, or a contract month, which starts on its third Wednesday. */
export const futuresStart: Reader<When> = {
  accepts: "the day on which the future's period starts, or its month as a code such as M26",
  read(cell) {
    if (isBlankOrZero(cell)) throw unreadable(null, futuresStart.accepts);
    const contract = parseContract(cell);
    if (contract) return contract.start;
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

/** A contract's month as its code: M26, or M6 if its decade was left open. */
export function contractCode({ day, isOfAnyDecade }: DateWhen): string {
  const { year, month } = civil(day);
  return MONTH_CODES[month - 1].toUpperCase() + String(year).slice(isOfAnyDecade ? 3 : 2);
}
