import { ERROR_TYPE_SET, type FormulaDataModel, type FWorkbook, type FWorksheet } from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  CommandType,
  DataValidationRenderMode,
  type FUniver,
  getOriginCellValue,
  type ICellData,
  type IRange,
  type Nullable,
} from "@univerjs/presets";
import type { Area, Place } from "../cells/address";
import { areaOf, type Block, blockBounds, placedCells } from "../worksheet/examples/sheet";
import { parseReference } from "../taskpane/workbook/references";
import {
  LEAST_COLUMN_WIDTH,
  ONE_RECTANGLE,
  partToRead,
  SHEET_GONE,
  type SheetArea,
  type Workbook,
} from "../taskpane/workbook/workbook";
import { cellData, sheetData } from "./sheet-data";

export interface Spreadsheet {
  readonly api: FUniver;
  readonly book: FWorkbook;
  readonly formulas: FormulaDataModel;
}

function valueOf(cell: Nullable<ICellData>): unknown {
  const value = getOriginCellValue(cell) ?? null;
  if (value !== null && cell?.t === CellValueType.BOOLEAN) return Boolean(cell.v);
  return (ERROR_TYPE_SET as Set<unknown>).has(value) ? { code: value } : value;
}

function isFilled(cell: Nullable<ICellData>): boolean {
  return Boolean(cell?.f ?? cell?.si ?? cell?.p) || (cell?.v ?? null) !== null;
}

function on(sheet: FWorksheet, area: Area): SheetArea {
  return { ...area, sheetId: sheet.getSheetId(), sheetName: sheet.getSheetName() };
}

const lastCell = (sheet: FWorksheet): Place => ({ row: sheet.getMaxRows() - 1, column: sheet.getMaxColumns() - 1 });

/** Univer answers at once, and may throw. */
const promised = <T>(work: () => T): Promise<T> => Promise.resolve().then(work);

/** Whether a command changes what is in a sheet, and not just the text in the cell editor. */
export function isEdit({ id, type }: { id: string; type: CommandType }): boolean {
  return type === CommandType.MUTATION && !id.startsWith("doc.");
}

export function addDropDowns(api: FUniver, sheet: FWorksheet, blocks: readonly Block[]): void {
  for (const { row, column, choices } of placedCells(blocks)) {
    if (!choices) continue;
    const rule = api.newDataValidation().requireValueInList([...choices]);
    rule.setAllowInvalid(true).setOptions({ renderMode: DataValidationRenderMode.ARROW });
    sheet.getRange(row, column).setDataValidation(rule.build());
  }
}

/** @param onSetting Called when a setting is saved, which Univer does not count as an edit. */
export function univerWorkbook({ api, book, formulas }: Spreadsheet, onSetting: () => void): Workbook {
  function sheetOf(sheetId: string): FWorksheet {
    const sheet = book.getSheetBySheetId(sheetId);
    if (!sheet) throw new Error(SHEET_GONE);
    return sheet;
  }

  /** Univer keeps spilled cells apart from the others, and `getValues` gives both only as they are displayed. */
  function cellsOf(area: SheetArea): Nullable<ICellData>[][] {
    const sheet = sheetOf(area.sheetId);
    const spilled = formulas.getArrayFormulaCellData()[book.getId()]?.[area.sheetId];
    const { row, column, rows, columns } = partToRead(area, lastCell(sheet));
    const stored = sheet.getSheet();
    return Array.from({ length: rows }, (_, r) =>
      Array.from({ length: columns }, (_, c) => {
        const cell = stored.getCellRaw(row + r, column + c);
        return isFilled(cell) ? cell : spilled?.[row + r]?.[column + c];
      }),
    );
  }

  function spillOver({ sheetId, row, column }: SheetArea): Area | undefined {
    const spills = Object.values(formulas.getArrayFormulaRange()[book.getId()]?.[sheetId] ?? {});
    for (const spill of spills.flatMap((line) => Object.values(line as Record<number, Nullable<IRange>>))) {
      if (!spill) continue;
      const { startRow, startColumn, endRow, endColumn } = spill;
      if (row >= startRow && row <= endRow && column >= startColumn && column <= endColumn)
        return {
          row: startRow,
          column: startColumn,
          rows: endRow - startRow + 1,
          columns: endColumn - startColumn + 1,
        };
    }
    return undefined;
  }

  const settings = (): Record<string, string | undefined> => ({ ...book.getCustomMetadata() });

  return {
    sheets: () =>
      promised(() =>
        book.getSheets().map((sheet) => ({ sheetId: sheet.getSheetId(), sheetName: sheet.getSheetName() })),
      ),

    selection: () =>
      promised(() => {
        const sheet = book.getActiveSheet();
        const [range, ...others] = sheet.getSelection()?.getActiveRangeList() ?? [];
        if (!range || others.length > 0) throw new Error(ONE_RECTANGLE);
        const [row, column] = [range.getRow(), range.getColumn()];
        return on(sheet, { row, column, rows: range.getHeight(), columns: range.getWidth() });
      }),

    select: (area) =>
      promised(() => {
        const sheet = book.setActiveSheet(sheetOf(area.sheetId));
        const { row, column, rows, columns } = partToRead(area, lastCell(sheet));
        sheet.getRange(row, column, rows, columns).activate();
        const seen = sheet.getVisibleRange();
        if (!seen || row < seen.startRow || row >= seen.endRow || column < seen.startColumn || column >= seen.endColumn)
          sheet.scrollToCell(Math.max(0, row - 2), Math.max(0, column - 2));
      }),

    namedArea: (name, sheetId) =>
      promised(() => {
        const matches = book.getDefinedNames().filter((each) => each.getName().toLowerCase() === name.toLowerCase());
        const defined =
          matches.find((each) => each.getLocalSheetId() === sheetId) ?? matches.find((each) => each.isWorkbookScope());
        const { sheetName, area } = parseReference(defined?.getFormulaOrRefString() ?? "") ?? {};
        const sheet = sheetName === undefined ? sheetOf(sheetId) : book.getSheetByName(sheetName);
        return sheet && area ? on(sheet, area) : undefined;
      }),

    formulaAt: (cell) =>
      promised(() => {
        const sheet = sheetOf(cell.sheetId);
        const area = spillOver(cell) ?? { row: cell.row, column: cell.column, rows: 1, columns: 1 };
        const formula = formulas.getFormulaStringByCell(area.row, area.column, cell.sheetId, book.getId());
        return formula ? { formula, area: on(sheet, area) } : undefined;
      }),

    read: (area) => promised(() => cellsOf(area).map((row) => row.map(valueOf))),

    isEmpty: (area) => promised(() => !cellsOf(area).flat().some(isFilled)),

    write: (sheetId, blocks) =>
      promised(() => {
        const sheet = sheetOf(sheetId);
        const bounds = blockBounds(blocks);
        const [rowCount, columnCount] = [bounds.row + bounds.rows, bounds.column + bounds.columns];
        if (rowCount > sheet.getMaxRows()) sheet.setRowCount(rowCount);
        if (columnCount > sheet.getMaxColumns()) sheet.setColumnCount(columnCount);
        for (let column = bounds.column; column < columnCount; column++)
          if (sheet.getColumnWidth(column) < LEAST_COLUMN_WIDTH) sheet.setColumnWidth(column, LEAST_COLUMN_WIDTH);
        for (const block of blocks) {
          const { row, column, rows, columns } = areaOf(block);
          const range = sheet.getRange(row, column, rows, columns);
          // A merged cell would hide what is written under it.
          if (range.isPartOfMerge()) range.breakApart();
          if (range.getDataValidations().length > 0) range.setDataValidation(null);
          range.setValues(block.cells.map((cells) => cells.map(cellData)));
        }
        addDropDowns(api, sheet, blocks);
      }),

    addSheet: (example) =>
      promised(() => {
        const sheet = book.insertSheet(example.name, { sheet: sheetData(example) });
        addDropDowns(api, sheet.activate(), example.blocks);
      }),

    setting: (key) => promised(() => (Object.hasOwn(settings(), key) ? settings()[key] : undefined)),

    saveSetting: (key, text) =>
      promised(() => {
        book.setCustomMetadata({ ...settings(), [key]: text });
        onSetting();
      }),

    watch: (event, listener) =>
      promised(() => {
        const subscription = api.addEvent(api.Event.CommandExecuted, (command) => {
          if (event === "cells" ? isEdit(command) : /set-selections|set-worksheet-active/.test(command.id)) listener();
        });
        return () => subscription.dispose();
      }),
  };
}
