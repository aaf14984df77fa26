import type { FormulaDataModel, FWorkbook, FWorksheet } from "@univerjs/preset-sheets-core";
import { ERROR_TYPE_SET } from "@univerjs/preset-sheets-core";
import {
  BooleanNumber,
  CellValueType,
  getOriginCellValue,
  HorizontalAlign,
  type ICellData,
  type IWorksheetData,
  type Nullable,
  ObjectMatrix,
  VerticalAlign,
} from "@univerjs/presets";
import type { Area } from "../cells/address";
import { areaOf, type ExampleSheet, type StyledCell, type Value } from "../examples/sheet";
import { GENERAL, STYLES } from "../examples/styles";
import { partToRead, SHEET_GONE, type SheetArea, type Workbook } from "../taskpane/workbook";

const SHEET_SIZE = { rows: 1000, columns: 52 };
const TITLE_HEIGHT = 36;
const ALIGNMENTS = { left: HorizontalAlign.LEFT, right: HorizontalAlign.RIGHT };

function typeOf(value: Value): CellValueType {
  if (typeof value === "string") return CellValueType.STRING;
  return typeof value === "number" ? CellValueType.NUMBER : CellValueType.BOOLEAN;
}

/** With its type given, and every other kind of content cleared, a value is stored just as it is. */
function cellData({ role, value = "", formula, format = GENERAL }: StyledCell): ICellData {
  const { color, fill, bold, size, align } = STYLES[role];
  return {
    ...(value === "" ? { v: null } : { v: value, t: typeOf(value) }),
    f: formula ?? null,
    si: null,
    p: null,
    s: {
      cl: { rgb: color },
      bg: fill ? { rgb: fill } : undefined,
      bl: bold ? BooleanNumber.TRUE : BooleanNumber.FALSE,
      fs: size,
      ht: ALIGNMENTS[align],
      vt: VerticalAlign.MIDDLE,
      n: format === GENERAL ? null : { pattern: format },
    },
  };
}

export function sheetData({ name, columnWidths, blocks }: ExampleSheet): Partial<IWorksheetData> {
  const cells = new ObjectMatrix<ICellData>();
  for (const block of blocks)
    block.cells.forEach((row, r) =>
      row.forEach((cell, c) => cells.setValue(block.row + r, block.column + c, cellData(cell))),
    );
  const titles = blocks.filter((block) => block.cells[0][0].role === "title");
  return {
    name,
    rowCount: SHEET_SIZE.rows,
    columnCount: SHEET_SIZE.columns,
    showGridlines: BooleanNumber.FALSE,
    columnData: Object.fromEntries(columnWidths.map((w, column) => [column, { w }])),
    rowData: Object.fromEntries(titles.map(({ row }) => [row, { h: TITLE_HEIGHT, ia: BooleanNumber.FALSE }])),
    cellData: cells.getMatrix(),
  };
}

function valueOf(cell: Nullable<ICellData>): unknown {
  const value = getOriginCellValue(cell) ?? null;
  if (value !== null && cell?.t === CellValueType.BOOLEAN) return Boolean(cell.v);
  return (ERROR_TYPE_SET as Set<unknown>).has(value) ? { code: value } : value;
}

/** Univer answers at once, and may throw. */
const promised = <T>(work: () => T): Promise<T> => Promise.resolve().then(work);

export function univerWorkbook(book: FWorkbook, formulas: FormulaDataModel): Workbook {
  function sheetOf(sheetId: string): FWorksheet {
    const sheet = book.getSheetBySheetId(sheetId);
    if (!sheet) throw new Error(SHEET_GONE);
    return sheet;
  }

  /** Univer keeps spilled cells apart from the others, and `getValues` gives both only as they are displayed. */
  function cellsOf(area: SheetArea): Nullable<ICellData>[][] {
    const sheet = sheetOf(area.sheetId);
    const spilled = formulas.getArrayFormulaCellData()[book.getId()]?.[area.sheetId];
    const { row, column, rows, columns } = partToRead(area, {
      row: sheet.getMaxRows() - 1,
      column: sheet.getMaxColumns() - 1,
    });
    return sheet
      .getRange(row, column, rows, columns)
      .getCellDataGrid()
      .map((cells, r) => cells.map((cell, c) => (isFilled(cell) ? cell : spilled?.[row + r]?.[column + c])));
  }

  return {
    selection: () =>
      promised(() => {
        const sheet = book.getActiveSheet();
        const [range, ...others] = sheet.getSelection()?.getActiveRangeList() ?? [];
        if (!range || others.length > 0) throw new Error("Select one rectangle of cells.");
        const area: Area = {
          row: range.getRow(),
          column: range.getColumn(),
          rows: range.getHeight(),
          columns: range.getWidth(),
        };
        return { ...area, sheetId: sheet.getSheetId(), sheetName: sheet.getSheetName() };
      }),

    read: (area) => promised(() => cellsOf(area).map((row) => row.map(valueOf))),

    isEmpty: (area) => promised(() => !cellsOf(area).flat().some(isFilled)),

    write: (sheetId, block) =>
      promised(() => {
        const sheet = sheetOf(sheetId);
        const { row, column, rows, columns } = areaOf(block);
        if (row + rows > sheet.getMaxRows()) sheet.setRowCount(row + rows);
        if (column + columns > sheet.getMaxColumns()) sheet.setColumnCount(column + columns);
        sheet.getRange(row, column, rows, columns).setValues(block.cells.map((cells) => cells.map(cellData)));
      }),

    sheetNames: () => promised(() => book.getSheets().map((sheet) => sheet.getSheetName())),

    addSheet: (example) =>
      promised(() => void book.insertSheet(example.name, { sheet: sheetData(example) }).activate()),
  };
}

function isFilled(cell: Nullable<ICellData>): boolean {
  return Boolean(cell?.f ?? cell?.si ?? cell?.p) || (cell?.v ?? null) !== null;
}
