import type { FormulaDataModel, FWorkbook } from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  CommandType,
  type FUniver,
  getOriginCellValue,
  type ICellData,
  type Injector,
  type IRange,
  type Nullable,
  ObjectMatrix,
} from "@univerjs/presets";
import type { Area, Place } from "../cells/address";

/** Univer, with the one workbook that it holds. */
export interface OpenGrid {
  readonly api: FUniver;
  readonly book: FWorkbook;
  readonly formulas: FormulaDataModel;
  readonly injector: Injector;
}

export interface GridCell extends Place {
  readonly sheetId: string;
}

export interface GridArea extends GridCell, Area {}

/** What a cell shows while it waits for a result, as in Excel. */
export const WAITING = "#BUSY!";
export const BLOCKED = "#SPILL!";
/** The size of Excel's sheets. */
export const LARGEST_SHEET = { rows: 1_048_576, columns: 16_384 };

export const cellKey = ({ sheetId, row, column }: GridCell): string => `${sheetId} ${row} ${column}`;

export function rangeOfArea({ row, column, rows = 1, columns = 1 }: Place & Partial<Area>): IRange {
  return { startRow: row, startColumn: column, endRow: row + rows - 1, endColumn: column + columns - 1 };
}

export function areaOfGridRange({ startRow, startColumn, endRow, endColumn }: IRange): Area {
  return { row: startRow, column: startColumn, rows: endRow - startRow + 1, columns: endColumn - startColumn + 1 };
}

export function covers(area: Area, { row, column }: Place): boolean {
  return row >= area.row && row < area.row + area.rows && column >= area.column && column < area.column + area.columns;
}

/** What was entered in a cell, or its formula and that formula's first value. */
export function storedCell({ book }: OpenGrid, { sheetId, row, column }: GridCell): Nullable<ICellData> {
  return book.getWorkbook().getSheetBySheetId(sheetId)?.getCellRaw(row, column);
}

export function formulaIn({ book, formulas }: OpenGrid, { sheetId, row, column }: GridCell): string | undefined {
  return formulas.getFormulaStringByCell(row, column, sheetId, book.getId()) ?? undefined;
}

/** Univer keeps spilled values apart from the cells that they fill. */
export function spilledCell({ book, formulas }: OpenGrid, { sheetId, row, column }: GridCell): Nullable<ICellData> {
  return formulas.getArrayFormulaCellData()[book.getId()]?.[sheetId]?.[row]?.[column];
}

export function plainValue(cell: Nullable<ICellData>): string | number | boolean | null {
  const value = getOriginCellValue(cell) ?? null;
  return value !== null && cell?.t === CellValueType.BOOLEAN ? Boolean(cell.v) : value;
}

/** The cells that a formula fills, or would fill if nothing were in its way. */
export function spillWanted({ book, formulas }: OpenGrid, { sheetId, row, column }: GridCell): Area | undefined {
  const range = formulas.getArrayFormulaRange()[book.getId()]?.[sheetId]?.[row]?.[column];
  return range ? areaOfGridRange(range) : undefined;
}

/** Every spill that is not blocked. */
export function spillsOf(grid: OpenGrid): GridArea[] {
  const spills: GridArea[] = [];
  for (const [sheetId, ranges] of Object.entries(grid.formulas.getArrayFormulaRange()[grid.book.getId()] ?? {}))
    new ObjectMatrix(ranges ?? {}).forValue((row, column, range) => {
      const first = storedCell(grid, { sheetId, row, column });
      if (range && (first?.f ?? first?.si) && first.v !== BLOCKED) spills.push({ sheetId, ...areaOfGridRange(range) });
    });
  return spills;
}

/** Calls `listener` whenever the user changes the workbook. Results, and the text in the cell editor, are no change. */
export function onUserEdit({ api }: OpenGrid, listener: () => void): void {
  api.addEvent(api.Event.CommandExecuted, ({ id, type, options }) => {
    if (
      type === CommandType.MUTATION &&
      !/^doc\.|^formula\.mutation\.(?!.*defined-name)/.test(id) &&
      !options?.onlyLocal
    )
      listener();
  });
}
