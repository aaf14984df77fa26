import { addressOf, type Area, type Place } from "../../cells/address";
import { enforce, LIMITS } from "../../cells/limits";
import type { Block, ExampleSheet } from "../../worksheet/examples/sheet";

export interface Sheet {
  /** Survives the renaming of the sheet. */
  readonly sheetId: string;
  readonly sheetName: string;
}

export interface SheetArea extends Sheet, Area {}

/** A formula, in English syntax, and the cells that its result fills. */
export interface PlacedFormula {
  readonly formula: string;
  readonly area: SheetArea;
}

/** `cells`: some cell or sheet may have changed, by an edit or a recalculation. */
export type WorkbookEvent = "cells" | "selection";

/** All that the pane asks of a spreadsheet. A method that fails rejects with a message for the user. */
export interface Workbook {
  sheets(): Promise<Sheet[]>;
  selection(): Promise<SheetArea>;
  /** Shows the area's sheet, and selects the area. */
  select(area: SheetArea): Promise<void>;
  /** The cells of a defined name, as a formula on the given sheet would find them. */
  namedArea(name: string, sheetId: string): Promise<SheetArea | undefined>;
  /** The formula in the area's first cell, or the one that spills over that cell. */
  formulaAt(area: SheetArea): Promise<PlacedFormula | undefined>;
  /** Values in full precision, spilled ones too, as `Engine.call` takes them. Trailing empty cells may be left off. */
  read(area: SheetArea): Promise<unknown[][]>;
  /** Whether no cell holds a value, a formula or a part of a spill. */
  isEmpty(area: SheetArea): Promise<boolean>;
  /** Replaces whatever is there, and widens columns that are narrower than `LEAST_COLUMN_WIDTH`. */
  write(sheetId: string, blocks: readonly Block[]): Promise<void>;
  /** Adds a sheet, whose name must be free, and shows it. */
  addSheet(sheet: ExampleSheet): Promise<void>;
  /** Text that is saved with the workbook. */
  setting(key: string): Promise<string | undefined>;
  /** Undefined deletes it. */
  saveSetting(key: string, text: string | undefined): Promise<void>;
  /** Resolves, once it is listening, to a function that stops it. One action may give many events. */
  watch(event: WorkbookEvent, listener: () => void): Promise<() => void>;
}

export const SHEET_GONE = "The sheet has been deleted. Select the cells again.";
export const ONE_RECTANGLE = "Select one rectangle of cells.";

/** In pixels: room for a date, or a number with eight decimals. */
export const LEAST_COLUMN_WIDTH = 88;

/** `area` without what lies past the sheet's `last` cell, so that whole columns can be read. */
export function partToRead(area: Area, last: Place): Area {
  const rows = Math.max(1, Math.min(area.rows, last.row - area.row + 1));
  const columns = Math.max(1, Math.min(area.columns, last.column - area.column + 1));
  enforce(LIMITS.cellsIn, rows * columns, addressOf(area));
  return { row: area.row, column: area.column, rows, columns };
}

/** Adds the example under its own name, or as "Name (2)" and so on, and gives the name. Sheet names ignore case. */
export async function insertExample(workbook: Workbook, example: ExampleSheet): Promise<string> {
  const taken = new Set((await workbook.sheets()).map(({ sheetName }) => sheetName.toLowerCase()));
  let name = example.name;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${example.name} (${copy})`;
  await workbook.addSheet({ ...example, name });
  return name;
}
