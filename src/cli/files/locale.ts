import type { Cell } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { BoundedCache } from "../../core/cache";
import type { EachRow } from "../../worksheet/delimited/csv";
import { nameFinder } from "../../worksheet/delimited/names";
import {
  WRITTEN_AMOUNT,
  type DateOrder,
  type DecimalMark,
  EITHER_WAY,
  FORMULA_GUARD,
  markProvedBy,
  orderProvedBy,
  signAndSuffix,
  withPoint,
} from "../../worksheet/delimited/spelling";
import { UsageError } from "../usage-error";

/** How a file spells numbers and dates. What is not given is taken from the file, if the file proves it. */
export interface Spelling {
  readonly decimal?: DecimalMark;
  readonly dates?: DateOrder;
}

const PLAIN_NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?([eE][+-]\d{1,3})?$/;
const DAY_MONTH = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4})(?:,? \d\d?:\d\d[\d:]*(?: ?[ap]m)?)?$/i;

/** Each of the first columns remembers this many of its fields. */
const MOST_REMEMBERED = 20_000;
const COLUMNS_APART = 64;

/** Turns fields into cells as a spreadsheet would, but refuses where a spreadsheet would guess. */
export function toCells(eachRow: EachRow, delimiter: string, given: Spelling): Cell[][] {
  let decimal = given.decimal;
  let dates = given.dates;
  // Each is looked for only once a field needs it, since most files have none that does.
  const decimalMark = (field: string, row: number): DecimalMark =>
    (decimal ??= provenMark(withoutNames(eachRow), delimiter, field, row));
  const dateOrder = (field: string, row: number): DateOrder =>
    (dates ??= provenOrder(withoutNames(eachRow), field, row));

  function cellOf(field: string, row: number): Cell {
    const amount = WRITTEN_AMOUNT.exec(field);
    if (amount) {
      const [, before, digits, after] = amount;
      const mark = EITHER_WAY.test(digits) ? decimalMark(field, row) : markProvedBy(digits);
      if (mark || !/[.,]/.test(digits))
        return amountCell(before, mark ? withPoint(digits, mark) : digits, after, field);
    }
    const date = DAY_MONTH.exec(field);
    if (!date) return field === "" ? null : field.replace(FORMULA_GUARD, "");
    const [, first, , second, year] = date;
    const isDayFirst = Number(first) === Number(second) || dateOrder(field, row) === "dmy";
    return [year, ...(isDayFirst ? [second, first] : [first, second]).map((part) => part.padStart(2, "0"))].join("-");
  }

  // A column of a large book repeats a few words and tenors millions of times, and one copy of each will do.
  const known: BoundedCache<string, Cell>[] = [];
  const rows: Cell[][] = [];
  const read = (field: string): Cell => cellOf(field.trim(), rows.length);
  const namesIn = nameFinder();
  let size = 0;
  eachRow((fields) => {
    enforce(LIMITS.fileCells, (size += fields.length));
    const isName = namesIn(fields);
    const cells = fields.map((field, column) => {
      if (isName(column)) return field.trim().replace(FORMULA_GUARD, "") || null;
      const seen = (known[Math.min(column, COLUMNS_APART)] ??= new BoundedCache(2 * MOST_REMEMBERED));
      return seen.remember(field, read);
    });
    rows.push(cells);
  });
  return rows;
}

/** A name says nothing of how the file spells numbers and dates. */
function withoutNames(eachRow: EachRow): EachRow {
  return (visit) => {
    const namesIn = nameFinder();
    eachRow((fields) => {
      const isName = namesIn(fields);
      visit(fields.filter((_, column) => !isName(column)));
    });
  };
}

/** What a number would not give back, such as the Id 007, stays text. */
function amountCell(before: string, digits: string, after: string, field: string): Cell {
  const parts = signAndSuffix(before, after);
  if (!parts) return field;
  const text = parts.sign + digits + parts.suffix;
  return PLAIN_NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The one value that the fields prove, if they prove just one. */
function proven<T>(eachRow: EachRow, proofIn: (field: string) => T | undefined): T | undefined | "both" {
  const found = new Set<T | undefined>();
  eachRow((fields) => fields.forEach((field) => found.add(proofIn(field.trim()))));
  found.delete(undefined);
  return found.size > 1 ? "both" : [...found][0];
}

function provenMark(eachRow: EachRow, delimiter: string, field: string, row: number): DecimalMark {
  const mark = proven(eachRow, (other) => {
    const digits = WRITTEN_AMOUNT.exec(other)?.[2];
    return digits ? markProvedBy(digits) : undefined;
  });
  if (mark === "." || mark === ",") return mark;
  // Commas between fields mean points in numbers.
  if (mark === undefined && delimiter === "," && !proven(eachRow, (text) => /\d,\d{3}/.test(text) || undefined))
    return ".";
  throw new UsageError(
    `row ${row + 1} has ${field}, in which the mark may be a decimal one or may group thousands. ` +
      `Give --decimal "." or --decimal ",".`,
  );
}

function provenOrder(eachRow: EachRow, field: string, row: number): DateOrder {
  const order = proven(eachRow, (other): DateOrder | undefined => {
    const date = DAY_MONTH.exec(other);
    return date ? orderProvedBy(Number(date[1]), Number(date[3])) : undefined;
  });
  if (order === "both")
    throw new UsageError("has some dates with the day first, and some with the month first. Write them all one way.");
  if (order) return order;
  throw new UsageError(`row ${row + 1} has ${field}, and day and month are never guessed. Give --dates dmy or mdy.`);
}
