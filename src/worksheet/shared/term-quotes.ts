import { type Cell, type Grid, isBlankOrZero } from "../../cells/cell";
import { Vocabulary } from "../../cells/labels";
import type { Fields, Reader } from "../../cells/reader";
import { isFigure } from "../../cells/table/frame";
import type { ColumnSpec } from "../../cells/table/header";
import { type Column, MATURITY, type Table, tableReader } from "../../cells/table/table";
import { date, time } from "../../cells/times";
import type { Day } from "../../core/time/day";
import { inYears, type When } from "../../core/time/timeline";
import { looksLikeDate, orMissing } from "./history";
import { labelYears } from "./history-layout";

const DATE: ColumnSpec = { synonyms: ["Dates", "Day", "Observation date", "Quote date", "Trade date"] };
const TERM: ColumnSpec = {
  synonyms: [...MATURITY.synonyms!.filter((label) => label !== "Date"), "Expiry", "Expiry date"],
};
const KEYS = new Vocabulary([
  ["Date", [...DATE.synonyms!, "As of", "As of date", "Valuation date"]],
  ["Maturity", TERM.synonyms],
]);
const HEADER_REACH = 200;

export function keyLabel(cell: Cell): "Date" | "Maturity" | undefined {
  return KEYS.find(cell);
}

/** The header of a history with tenors across, with a label for its dates and a unit for its tenors; if `line` is one. */
function wideHeader(line: readonly Cell[], below: Grid, isOwn: (label: string) => boolean): Cell[] | undefined {
  const isTenor = (cell: Cell): boolean => labelYears(cell) !== undefined;
  const first = line.findIndex(isTenor);
  if (first < 0 || below.length === 0 || line.some((cell) => isFigure(cell) && !isTenor(cell))) return undefined;
  const isCorner = (cell: Cell): boolean => isBlankOrZero(cell) || (typeof cell === "string" && !isOwn(cell));
  const inWords = line.every((cell) => typeof cell === "string" || !isTenor(cell));
  const holdsDates = (cell: Cell, i: number): boolean =>
    i < first && isCorner(cell) && looksLikeDate(below[0][i]) && (inWords || !isBlankOrZero(line[first + 1]));
  const labelled = line.findIndex((cell, i) => keyLabel(cell) === "Date" && holdsDates(cell, i));
  const dates = labelled >= 0 ? labelled : line.findIndex(holdsDates);
  const labels = line.filter((cell) => typeof cell === "string" && !isTenor(cell)) as string[];
  const isUndated =
    inWords &&
    !labels.some(keyLabel) &&
    below[0].slice(first).some(isFigure) &&
    (labels.some(isOwn) ? line.filter(isTenor).length > 1 : line.filter(isTenor).length > 2 && below.length > 2);
  if (dates < 0 && !isUndated) return undefined;
  return line.map((cell, i) => (i === dates ? "Date" : typeof cell === "number" && isTenor(cell) ? `${cell}Y` : cell));
}

function withWideHeader(grid: Grid, isOwn: (label: string) => boolean, needsDates: boolean): Grid | undefined {
  const filled: number[] = [];
  for (let r = 0; r < grid.length && filled.length < HEADER_REACH; r++)
    if (!grid[r].every(isBlankOrZero)) filled.push(r);
  for (const [i, r] of filled.entries()) {
    const header = wideHeader(
      grid[r],
      filled.slice(i + 1, i + 4).map((row) => grid[row]),
      isOwn,
    );
    if (header && (!needsDates || header.includes("Date"))) return grid.map((line, row) => (row === r ? header : line));
    if (grid[r].filter(isFigure).length > 1) break;
  }
  return undefined;
}

const turned = (grid: Grid): Grid => grid[0].map((_, c) => grid.map((row) => row[c]));

/** One figure of a table by maturity. */
export interface TermQuote {
  readonly row: number;
  readonly maturity: When;
  readonly value: number;
}

export interface TermTable<Name extends string, Settings extends Fields> {
  readonly table: Table<Name, Settings>;
  /** Whether tenors run across, with a row for each date. */
  readonly isWide: boolean;
  /** Of each row, if the table says. */
  readonly days: readonly Day[] | undefined;
  /** The figures under the tenors, or in a list's `column`. Empty cells, zeros and marks such as n/a are left out. */
  readonly quotes: (reader: Reader<number>, column: Name) => TermQuote[];
}

export interface TermReader<Name extends string, Settings extends Fields> {
  isWide(grid: Grid): boolean;
  read(grid: Grid): TermTable<Name, Settings>;
}

interface TermSpec<Name extends string, Settings extends Fields> {
  /** Besides Date and Maturity. */
  readonly columns: Readonly<Record<Name, ColumnSpec>>;
  readonly settings: Settings;
  /** What follows Maturity in a list without a header. */
  readonly headless: readonly NoInfer<Name>[];
  readonly restated?: readonly string[];
}

/** Reads figures by maturity, on one date or many: a list with an optional Date column, or a row for each date. */
export function termReader<Name extends string, Settings extends Fields>(
  spec: TermSpec<Name, Settings>,
): TermReader<Name, Settings> {
  const { settings, restated } = spec;
  const columns = { ...spec.columns, Date: DATE, Maturity: TERM } as Record<Name | "Date" | "Maturity", ColumnSpec>;
  const readList = tableReader({
    columns,
    settings,
    headless: [["Maturity", ...spec.headless]],
    prefersDown: true,
    restated,
  });
  const isExtra = (label: string): boolean => labelYears(label) !== undefined;
  const readWide = tableReader({ columns, settings, headless: [], isExtra });
  const own = new Vocabulary(
    Object.entries<ColumnSpec>(spec.columns)
      .filter(([, { takesUnit }]) => !takesUnit)
      .map(([name, { synonyms }]) => [name, synonyms]),
  );
  const isOwn = (label: string): boolean => own.find(label) !== undefined;
  const widened = (grid: Grid): Grid | undefined => {
    const down = withWideHeader(grid, isOwn, false);
    if (down || grid.length > HEADER_REACH || !grid.some((row) => row.filter(looksLikeDate).length > 2)) return down;
    const across = withWideHeader(turned(grid), isOwn, true);
    return across && turned(across);
  };

  return {
    isWide: (grid) => widened(grid) !== undefined,
    read(grid) {
      const wide = widened(grid);
      const table = wide ? readWide(wide) : readList(grid);
      // In a list with no other maturity, Date is the maturity.
      const terms = wide ? undefined : (table.find("Maturity") ?? table.find("Date") ?? table.column("Maturity"));
      const days = wide || table.find("Maturity") ? table.find("Date")?.read(date) : undefined;
      const figures = (column: Column, reader: Reader<number>): number[] => {
        const filled = orMissing(reader);
        return column.read({ ...filled, read: (cell, unit) => filled.read(cell === 0 ? null : cell, unit) });
      };
      const quotes = (reader: Reader<number>, name: Name): TermQuote[] => {
        if (terms) {
          const values = figures(table.column(name), reader);
          const maturities = terms.readWhere(time, (row) => !Number.isNaN(values[row]));
          return maturities.flatMap((maturity, row) => (maturity ? [{ row, maturity, value: values[row] }] : []));
        }
        return table.extras.flatMap((column) => {
          const maturity = inYears(labelYears(column.label)!);
          return figures(column, reader).flatMap((value, row) =>
            Number.isNaN(value) ? [] : [{ row, maturity, value }],
          );
        });
      };
      return { table, isWide: wide !== undefined, days, quotes };
    },
  };
}
