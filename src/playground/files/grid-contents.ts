import { type ICellData, ObjectMatrix } from "@univerjs/presets";
import type { Place } from "../../cells/address";
import { widenFor } from "../display/numbers";
import { typedValue } from "../entry/entry-cell";
import type { EnteredValue } from "../entry/reading";
import { formulaIn, LARGEST_SHEET, type OpenGrid, plainValue, spilledCell, spillsOf } from "../grid";
import { enforceCells, NEW_SHEET, type WorkbookFile } from "./workbook-file";

const LONGEST_SHEET_NAME = 31;

/** The workbook with its spilled values in their cells, and with each copied formula written out. */
export function wholeWorkbook(grid: OpenGrid): WorkbookFile {
  const [workbook, spills] = [grid.book.save(), spillsOf(grid)];
  for (const [sheetId, sheet] of Object.entries(workbook.sheets)) {
    const cells = new ObjectMatrix((sheet.cellData ??= {}));
    cells.forValue((row, column, cell) => {
      if (cell?.si) cell.f = formulaIn(grid, { sheetId, row, column });
    });
    for (const spill of spills.filter((each) => each.sheetId === sheetId))
      for (let row = spill.row; row < spill.row + spill.rows; row++)
        for (let column = spill.column; column < spill.column + spill.columns; column++) {
          const { v, t } = spilledCell(grid, { sheetId, row, column }) ?? {};
          cells.setValue(row, column, { ...cells.getValue(row, column), v, t });
        }
  }
  return { workbook, spills, activeSheetId: grid.book.getActiveSheet().getSheetId() };
}

/** The values of the sheet in view, from A1 to its last. */
export function entriesInView(grid: OpenGrid): EnteredValue[][] {
  const sheet = grid.book.getActiveSheet().getSheet();
  const cells = new ObjectMatrix(wholeWorkbook(grid).workbook.sheets[sheet.getSheetId()].cellData);
  let [rows, columns] = [1, 1];
  cells.forValue((row, column, cell) => {
    if ((plainValue(cell) ?? "") !== "") [rows, columns] = [Math.max(rows, row + 1), Math.max(columns, column + 1)];
  });
  enforceCells(rows * columns);
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => ({
      value: plainValue(cells.getValue(row, column)) ?? "",
      format: sheet.getComposedCellStyle(row, column).n?.pattern,
    })),
  );
}

function freeSheetName({ book }: OpenGrid, wanted: string): string {
  const taken = new Set(book.getSheets().map((sheet) => sheet.getSheetName().toLowerCase()));
  const stem = wanted.replace(/[:\\/?*[\]']/g, " ").trim() || "Sheet";
  for (let copy = 1; ; copy++) {
    const ending = copy > 1 ? ` (${copy})` : "";
    const name = stem.slice(0, LONGEST_SHEET_NAME - ending.length) + ending;
    if (!taken.has(name.toLowerCase())) return name;
  }
}

/** Adds a sheet and shows it. Gives its name, which is as near to `wanted` as Excel allows. */
export function addEntries(grid: OpenGrid, wanted: string, entries: readonly (readonly EnteredValue[])[]): string {
  const cells = new ObjectMatrix<ICellData>();
  const formatted: Place[] = [];
  const styles = grid.book.getWorkbook().getStyles();
  let { columnCount } = NEW_SHEET;
  entries.forEach((line, row) => {
    columnCount = Math.max(columnCount, line.length);
    line.forEach(({ value, format }, column) => {
      const style = format && { s: styles.setValue({ n: { pattern: format } }) };
      if (value !== "") cells.setValue(row, column, { ...typedValue(value), ...style });
      if (format) formatted.push({ row, column });
    });
  });
  if (columnCount > LARGEST_SHEET.columns) throw new Error("It has more columns than a sheet holds. Split it.");
  const name = freeSheetName(grid, wanted);
  const rowCount = Math.max(NEW_SHEET.rowCount, entries.length);
  const sheet = grid.book.insertSheet(name, { sheet: { name, rowCount, columnCount, cellData: cells.getMatrix() } });
  widenFor(grid, sheet.activate().getSheet(), formatted);
  return name;
}
