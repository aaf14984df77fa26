// Where a result goes: its title, its chart, and what is left of the table that it replaces.

import type { Area } from "../../cells/address";
import type { Spill } from "../../cells/cell";
import type { Block } from "../../worksheet/examples/sheet";
import { headerRow } from "../../worksheet/result-formats";
import { isBlank } from "./table-cells";
import type { SheetArea, SheetChart, Workbook } from "./workbook";

/** It tells the pane's own titles from the user's text. */
export const TITLE_MARK = " · ";

export interface Placement {
  /** Of the table. */
  readonly area: SheetArea;
  readonly title?: Block;
}

/**
 * A table starts at the selected cell, so that a formula which read the last one finds it, and its title goes in the row
 * above if that is free. An old title, and an empty cell of the first row, take the title themselves.
 */
export async function placeTable(workbook: Workbook, at: SheetArea, table: Spill, text: string): Promise<Placement> {
  const size = { rows: table.length, columns: table[0].length };
  const line = (row: number): SheetArea => ({ ...at, ...size, row, rows: 1 });
  async function titled(row: number): Promise<Placement | undefined> {
    const [[first]] = await workbook.read({ ...line(row), columns: 1 });
    const wasTitled = typeof first === "string" && first.includes(TITLE_MARK);
    const mayBeNew = row < at.row || row === 0;
    if (!wasTitled && !(mayBeNew && (await workbook.isEmpty(line(row))))) return undefined;
    const title: Block = { row, column: at.column, cells: [[{ role: "caption", value: text }]] };
    return { area: { ...at, ...size, row: row + 1 }, title };
  }
  const found = (await titled(at.row)) ?? (at.row > 0 ? await titled(at.row - 1) : undefined);
  return found ?? { area: { ...at, ...size } };
}

const FIRST_WINDOW = { rows: 64, columns: 16 };

/** The cells that run on from `at`, down and to the right, as far as an empty row and an empty column. */
export async function tableFrom(workbook: Workbook, at: SheetArea): Promise<SheetArea> {
  for (let window = FIRST_WINDOW; ;) {
    const cells = await workbook.read({ ...at, ...window });
    let [rows, columns] = [1, 1];
    for (let hasGrown = true; hasGrown;) {
      const before = rows + columns;
      while (cells[rows]?.some((cell, c) => c < columns && !isBlank(cell))) rows++;
      while (cells.some((row, r) => r < rows && !isBlank(row[columns]))) columns++;
      hasGrown = rows + columns > before;
    }
    if (rows < window.rows && columns < window.columns) return { ...at, rows, columns };
    window = { rows: Math.max(window.rows, 4 * rows), columns: Math.max(window.columns, 2 * columns) };
  }
}

/** The columns that say which row is which. */
const KEY = /^(Attach|Detach|Strike|Tenor|Expiry|Maturity|Until|Time|Step|Date|Scenario|Path|Size|Loss)$/;
const MOST_SERIES = 8;
const CHART_SIZE = { rows: 16, columns: 7 };

/** The table's main columns, drawn to its right. Undefined if it has none to draw. */
export function chartBeside(table: Spill, area: Area, title: string): SheetChart | undefined {
  const header = headerRow(table);
  if (header === undefined || table.length < header + 3) return undefined;
  const body = table.slice(header + 1);
  const columns = table[header].map((label, c) => {
    const numbers = body.map((row) => row[c]).filter((cell) => typeof cell === "number");
    return {
      label: String(label),
      area: { row: area.row + header + 1, column: area.column + c, rows: body.length, columns: 1 },
      isNumeric: numbers.length > 1,
      isRising: numbers.length === body.length && numbers.every((value, r) => r === 0 || value > numbers[r - 1]),
    };
  });
  const keys = columns.filter(({ label, isNumeric }) => isNumeric && KEY.test(label));
  const across = keys.findLast(({ isRising }) => isRising) ?? keys[0] ?? columns[0];
  const figures = columns.filter((column) => column.isNumeric && column !== across && !KEY.test(column.label));
  // Figures of different kinds would flatten one another.
  const alike = [/^(Market|Model)$/, /^(Mean|[\d.]+%)$/, /\b(EE|ENE|PFE)$/, /^[-\d]/]
    .map((labels) => figures.filter(({ label }) => labels.test(label)))
    .find((group) => group.length > 1);
  const series = (alike ?? figures.slice(0, 1)).slice(0, MOST_SERIES);
  if (series.length === 0) return undefined;
  const over = { row: area.row, column: area.column + area.columns + 1, ...CHART_SIZE };
  return { title, over, across, series, hasLines: across.isRising };
}
