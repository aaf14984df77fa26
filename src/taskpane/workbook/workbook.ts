import { addressOf, type Area, type Place } from "../../cells/address";
import { enforce, LIMITS } from "../../cells/limits";
import type { Block, ExampleSheet, Value } from "../../worksheet/examples/sheet";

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

export interface NamedArea extends SheetArea {
  /** Set for one of Excel's tables, whose area is then its header and its data. */
  readonly isTable?: boolean;
}

/** A chart of columns of cells, in the spreadsheet's own drawing. */
export interface SheetChart {
  readonly title: string;
  /** The cells that it covers. It replaces the chart that was last put there. */
  readonly over: Area;
  readonly across: { readonly label: string; readonly area: Area };
  readonly series: readonly { readonly label: string; readonly area: Area }[];
  readonly hasLines: boolean;
}

export interface WriteExtras {
  /** Emptied first, formats and all. */
  readonly clear?: Area;
  /** Only where the workbook `drawsCharts`. */
  readonly chart?: SheetChart;
}

export interface Reentered {
  readonly formulas: number;
  /** The names of the sheets that were left as they are. */
  readonly protectedSheets: readonly string[];
}

/**
 * `cells`: some cell or sheet may have changed, by an edit or a recalculation. `explain`: the user chose Explain this
 * cell from a cell's menu.
 */
export type WorkbookEvent = "cells" | "selection" | "explain";

/** All that the pane asks of a spreadsheet. A method that fails rejects with a message for the user. */
export interface Workbook {
  sheets(): Promise<Sheet[]>;
  selection(): Promise<SheetArea>;
  /** Shows the area's sheet, and selects the area. */
  select(area: SheetArea): Promise<void>;
  /** The cells of a defined name or a table, as a formula on the given sheet would find them. */
  namedArea(name: string, sheetId?: string): Promise<NamedArea | undefined>;
  /** Defines a name of the workbook that the user does not see. The spreadsheet keeps it on its cells. */
  addHiddenName(name: string, area: SheetArea): Promise<void>;
  /** Deletes those that `isUnused` picks. */
  deleteHiddenNames(isUnused: (name: string) => boolean): Promise<void>;
  /** The formula in the area's first cell, or the one that spills over that cell. */
  formulaAt(area: SheetArea): Promise<PlacedFormula | undefined>;
  /** Values in full precision, spilled ones too, as `Engine.call` takes them. Trailing empty cells may be left off. */
  read(area: SheetArea): Promise<unknown[][]>;
  /** Whether no cell holds a value, a formula or a part of a spill. */
  isEmpty(area: SheetArea): Promise<boolean>;
  /** Whether the user is typing in a cell, which then still reads as it was. */
  isEditing(): Promise<boolean>;
  /** Whether the area may yet change by a calculation under way. Cells that say #BUSY! themselves need not count. */
  isCalculating(area: SheetArea): Promise<boolean>;
  /** Replaces whatever is there, as one step to undo, and widens the columns that are too narrow for it. */
  write(sheetId: string, blocks: readonly Block[], extras?: WriteExtras): Promise<void>;
  /** Puts a value in a cell, which keeps its format, and recalculates. A trial is no step to undo, where that can be. */
  enter(cell: SheetArea, value: Value, isTrial: boolean): Promise<void>;
  /** Makes columns at least this many pixels wide, from column A on. */
  widen(sheetId: string, widths: readonly number[]): Promise<void>;
  /** Adds a sheet, whose name must be free, and shows it. */
  addSheet(sheet: ExampleSheet): Promise<void>;
  /** Text that is saved with the workbook. */
  setting(key: string): Promise<string | undefined>;
  /** Undefined deletes it. */
  saveSetting(key: string, text: string | undefined): Promise<void>;
  /** Resolves, once it is listening, to a function that stops it. One action may give many events. */
  watch(event: WorkbookEvent, listener: () => void): Promise<() => void>;

  // What only Excel has.
  readonly drawsCharts?: boolean;
  /** Whether formulas wait for F9. */
  isManual?(): Promise<boolean>;
  /** If so, `read` gives serials that count from 1904, and `write` converts the cells that are formatted as dates. */
  usesDates1904?(): Promise<boolean>;
  /** Enters again each formula of the workbook for which `rewrite` has a new text. */
  reenter?(rewrite: (formula: string) => string | undefined): Promise<Reentered>;
}

export const SHEET_GONE = "The sheet has been deleted. Select the cells again.";
export const STILL_EDITING = "A cell is still being edited. Press Enter or Esc there, and try again.";
export const ONE_RECTANGLE = "Select one rectangle of cells.";

/** `area` without what lies past the sheet's `last` cell, so that whole columns can be read. */
export function partToRead(area: Area, last: Place): Area {
  const rows = Math.max(1, Math.min(area.rows, last.row - area.row + 1));
  const columns = Math.max(1, Math.min(area.columns, last.column - area.column + 1));
  enforce(LIMITS.cellsIn, rows * columns, addressOf(area));
  return { row: area.row, column: area.column, rows, columns };
}

export function overlap(first: Area, second: Area): boolean {
  const meet = (start: number, size: number, otherStart: number, otherSize: number): boolean =>
    start < otherStart + otherSize && otherStart < start + size;
  return (
    meet(first.row, first.rows, second.row, second.rows) &&
    meet(first.column, first.columns, second.column, second.columns)
  );
}
