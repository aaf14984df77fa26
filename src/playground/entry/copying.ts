import { ISheetClipboardService, PREDEFINED_HOOK_NAME_PASTE } from "@univerjs/preset-sheets-core";
import { CellValueType, type ICellData, type IRange, isDefaultFormat, type Worksheet } from "@univerjs/presets";
import { areaOfGridRange, covers, type GridArea, type OpenGrid, plainValue, spilledCell, spillsOf } from "../grid";
import { FIRST_HOOK } from "./pasting";
import { inRegion, type Region } from "./region";

/** On a copy of a spilled cell whose formula is copied too. */
interface SpilledCopy {
  readonly spilled?: Pick<ICellData, "v" | "t">;
}

/**
 * Copies spilled cells, which Univer leaves out. As in Excel, they are pasted as values, unless their formula comes with
 * them and spills again. Other programs get every digit of a number that has no format.
 */
export function copySpills(grid: OpenGrid, region: () => Region): void {
  let source: { sheet: Worksheet; withFormula: GridArea[] } | undefined;

  function allDigits(sheet: Worksheet, row: number, column: number): string | undefined {
    const cell = spilledCell(grid, { sheetId: sheet.getSheetId(), row, column }) ?? sheet.getCellRaw(row, column);
    const isGeneral = isDefaultFormat(sheet.getComposedCellStyle(row, column).n?.pattern);
    return isGeneral && cell?.t === CellValueType.NUMBER ? inRegion(String(cell.v), region()) : undefined;
  }

  grid.injector.get(ISheetClipboardService).addClipboardHook({
    id: "numeraire.spills",
    priority: FIRST_HOOK,
    onBeforeCopy(_unitId: string, sheetId: string, range: IRange) {
      const sheet = grid.book.getWorkbook().getSheetBySheetId(sheetId);
      const withFormula = spillsOf(grid).filter(
        (spill) => spill.sheetId === sheetId && covers(areaOfGridRange(range), spill),
      );
      source = sheet ? { sheet, withFormula } : undefined;
    },
    onCopyCellContent: (row, column) => (source && allDigits(source.sheet, row, column)) ?? "",
    getCellValueBySpecialMatrix(row, column) {
      if (!source || source.sheet.getMergedCell(row, column)) return undefined;
      const { sheet, withFormula } = source;
      const stored = sheet.getCellRaw(row, column);
      const spilled = spilledCell(grid, { sheetId: sheet.getSheetId(), row, column });
      const digits = allDigits(sheet, row, column);
      if (!spilled || (stored?.f ?? stored?.si))
        return digits === undefined ? undefined : { ...stored, displayV: digits };
      const value = { v: spilled.v, t: spilled.t };
      const custom: SpilledCopy = withFormula.some((spill) => covers(spill, { row, column })) ? { spilled: value } : {};
      return { ...value, custom, displayV: digits ?? String(plainValue(sheet.getCell(row, column)) ?? "") };
    },
    onPasteCells(_from, _to, cells, { pasteType }) {
      const isValues = pasteType === PREDEFINED_HOOK_NAME_PASTE.SPECIAL_PASTE_VALUE;
      cells.forValue((_row, _column, cell) => {
        const { spilled }: SpilledCopy = cell?.custom ?? {};
        if (spilled) Object.assign(cell, isValues ? spilled : { v: null, t: null });
      });
      return { undos: [], redos: [] };
    },
  });
}
