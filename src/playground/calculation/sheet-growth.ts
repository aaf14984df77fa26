import { isReference, tokenize, tokenTypes } from "@borgar/fx";
import { SetWorksheetColumnCountMutation, SetWorksheetRowCountMutation } from "@univerjs/preset-sheets-core";
import type { Area } from "../../cells/address";
import { parseReference } from "../../taskpane/workbook/references";
import { formulaIn, type GridArea, type GridCell, LARGEST_SHEET, type OpenGrid } from "../grid";

/** Univer's sheets end, at first at column T. These grow to hold what a formula spills, and what it refers to. */
export class SheetGrowth {
  private readonly needs = new Map<string, { rows: number; columns: number }>();

  constructor(private readonly grid: OpenGrid) {}

  /** True if the sheet will grow. A formula over whole columns would outgrow any sheet, and gets no room. */
  makeRoomFor(spill: GridArea): boolean {
    if (!this.isBeyond(spill.sheetId, spill)) return false;
    const isEndless = tokenize(formulaIn(this.grid, spill) ?? "").some(({ type }) => type === tokenTypes.REF_BEAM);
    return !isEndless && this.need(spill.sheetId, spill);
  }

  /** True if a sheet will grow. Univer gives an error for a reference past the end of one. */
  reachReferencesOf(cell: GridCell): boolean {
    const { book } = this.grid;
    const texts = tokenize(formulaIn(this.grid, cell) ?? "")
      .filter((token) => isReference(token))
      .map(({ value }) => book.getDefinedName(value)?.getFormulaOrRefString() ?? value);
    const grown = texts.map((text) => {
      const { sheetName, area } = parseReference(text) ?? {};
      const sheetId = sheetName === undefined ? cell.sheetId : book.getSheetByName(sheetName)?.getSheetId();
      if (!area || sheetId === undefined) return false;
      const [rows, columns] = [area.rows % LARGEST_SHEET.rows, area.columns % LARGEST_SHEET.columns];
      const part = { ...area, rows, columns };
      return this.isBeyond(sheetId, part) && this.need(sheetId, part);
    });
    return grown.includes(true);
  }

  /** Between calculations. True if any sheet grew. */
  grow(): boolean {
    const { api, book } = this.grid;
    const hasNeeds = this.needs.size > 0;
    for (const [subUnitId, { rows, columns }] of this.needs) {
      const sheet = book.getSheetBySheetId(subUnitId);
      if (!sheet) continue;
      const [rowCount, columnCount] = [Math.max(rows, sheet.getMaxRows()), Math.max(columns, sheet.getMaxColumns())];
      const target = { unitId: book.getId(), subUnitId };
      api.syncExecuteCommand(SetWorksheetRowCountMutation.id, { ...target, rowCount }, { onlyLocal: true });
      api.syncExecuteCommand(SetWorksheetColumnCountMutation.id, { ...target, columnCount }, { onlyLocal: true });
    }
    this.needs.clear();
    return hasNeeds;
  }

  private isBeyond(sheetId: string, { row, column, rows, columns }: Area): boolean {
    const sheet = this.grid.book.getWorkbook().getSheetBySheetId(sheetId);
    return Boolean(sheet && (row + rows > sheet.getRowCount() || column + columns > sheet.getColumnCount()));
  }

  private need(sheetId: string, area: Area): boolean {
    const known = this.needs.get(sheetId);
    const rows = Math.max(area.row + area.rows, known?.rows ?? 0);
    const columns = Math.max(area.column + area.columns, known?.columns ?? 0);
    if (rows > LARGEST_SHEET.rows || columns > LARGEST_SHEET.columns) return false;
    this.needs.set(sheetId, { rows, columns });
    return true;
  }
}
