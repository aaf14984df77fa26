import { addressOf, type Area, type Place } from "../cells/address";
import { enforce, LIMITS } from "../cells/limits";
import type { Block, ExampleSheet } from "../examples/sheet";

export interface SheetArea extends Area {
  /** Survives the renaming of the sheet. */
  readonly sheetId: string;
  readonly sheetName: string;
}

/** All that the pane asks of a spreadsheet. A method that fails rejects with a message for the user. */
export interface Workbook {
  selection(): Promise<SheetArea>;
  /** Values in full precision, spilled ones too, as `Engine.call` takes them. Trailing empty cells may be left off. */
  read(area: SheetArea): Promise<unknown[][]>;
  /** Whether no cell holds a value, a formula or a part of a spill. */
  isEmpty(area: SheetArea): Promise<boolean>;
  write(sheetId: string, block: Block): Promise<void>;
  sheetNames(): Promise<string[]>;
  /** Adds a sheet, whose name must be free, and shows it. */
  addSheet(sheet: ExampleSheet): Promise<void>;
}

export const SHEET_GONE = "The sheet has been deleted. Select the cells again.";

export function describeArea(area: SheetArea): string {
  return `${area.sheetName}!${addressOf(area)}`;
}

/** `area` without what lies past the sheet's `last` cell, so that whole columns can be read. */
export function partToRead(area: Area, last: Place): Area {
  const rows = Math.max(1, Math.min(area.rows, last.row - area.row + 1));
  const columns = Math.max(1, Math.min(area.columns, last.column - area.column + 1));
  enforce(LIMITS.cellsIn, rows * columns, addressOf(area));
  return { row: area.row, column: area.column, rows, columns };
}

/** Adds the example under its own name, or as "Name (2)" and so on. Sheet names ignore case. */
export async function insertExample(workbook: Workbook, example: ExampleSheet): Promise<void> {
  const taken = new Set((await workbook.sheetNames()).map((name) => name.toLowerCase()));
  let name = example.name;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${example.name} (${copy})`;
  await workbook.addSheet({ ...example, name });
}
