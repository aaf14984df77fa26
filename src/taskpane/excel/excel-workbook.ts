import type { Area } from "../../cells/address";
import { areaOf, type Block, type StyledCell } from "../../examples/sheet";
import { GENERAL, STYLES } from "../../examples/styles";
import { partToRead, SHEET_GONE, type Workbook } from "../workbook";

const POINTS_PER_PIXEL = 0.75;
const ALIGNMENTS = { left: "Left", right: "Right" } as const;

function rangeOf(sheet: Excel.Worksheet, { row, column, rows, columns }: Area): Excel.Range {
  return sheet.getRangeByIndexes(row, column, rows, columns);
}

function onSheet<T>(sheetId: string, work: (sheet: Excel.Worksheet) => Promise<T>): Promise<T> {
  return Excel.run(async (context) => {
    const sheet = context.workbook.worksheets.getItemOrNullObject(sheetId);
    await context.sync();
    if (sheet.isNullObject) throw new Error(SHEET_GONE);
    return work(sheet);
  });
}

/** Excel reads what it is given as if it were typed. After an apostrophe, `=1+1` and `30/360` stay text. */
function entryOf({ formula, value = "" }: StyledCell): string | number | boolean {
  return formula ?? (typeof value === "string" && value !== "" ? `'${value}` : value);
}

function queueBlock(sheet: Excel.Worksheet, block: Block): void {
  const range = rangeOf(sheet, areaOf(block));
  // Formats go first: a cell that is formatted as text would keep a number or a formula as text.
  range.numberFormat = block.cells.map((row) => row.map(({ format }) => format ?? GENERAL));
  range.formulas = block.cells.map((row) => row.map(entryOf));
  block.cells.forEach((row, r) =>
    row.forEach(({ role }, c) => {
      const { color, fill, bold = false, size, align } = STYLES[role];
      const { format } = range.getCell(r, c);
      format.horizontalAlignment = ALIGNMENTS[align];
      format.font.color = color;
      format.font.bold = bold;
      if (size) format.font.size = size;
      if (fill) format.fill.color = fill;
    }),
  );
}

/** Uses nothing above ExcelApi 1.12, which `Range.hasSpill` needs. */
export const excelWorkbook: Workbook = {
  selection: () =>
    Excel.run(async (context) => {
      const range = context.workbook.getSelectedRange().load("rowIndex, columnIndex, rowCount, columnCount");
      const sheet = range.worksheet.load("id, name");
      await context.sync();
      const { rowIndex: row, columnIndex: column, rowCount: rows, columnCount: columns } = range;
      return { sheetId: sheet.id, sheetName: sheet.name, row, column, rows, columns };
    }),

  read: (area) =>
    onSheet(area.sheetId, async (sheet) => {
      const last = sheet.getUsedRange().getLastCell().load("rowIndex, columnIndex");
      await sheet.context.sync();
      const part = partToRead(area, { row: last.rowIndex, column: last.columnIndex });
      const range = rangeOf(sheet, part).load("values, valueTypes");
      await sheet.context.sync();
      const { values, valueTypes } = range;
      return values.map((row: unknown[], r) =>
        row.map((value, c) => (valueTypes[r][c] === Excel.RangeValueType.error ? { code: value } : value)),
      );
    }),

  isEmpty: (area) =>
    onSheet(area.sheetId, async (sheet) => {
      const range = rangeOf(sheet, area).load("formulas, hasSpill");
      await sheet.context.sync();
      // hasSpill is null if only some of the cells are in a spill.
      return range.hasSpill === false && range.formulas.flat().every((entry) => entry === "");
    }),

  write: (sheetId, block) =>
    onSheet(sheetId, (sheet) => {
      queueBlock(sheet, block);
      return sheet.context.sync();
    }),

  sheetNames: () =>
    Excel.run(async (context) => {
      const sheets = context.workbook.worksheets.load("items/name");
      await context.sync();
      return sheets.items.map(({ name }) => name);
    }),

  addSheet: ({ name, columnWidths, blocks }) =>
    Excel.run((context) => {
      const sheet = context.workbook.worksheets.add(name);
      sheet.showGridlines = false;
      columnWidths.forEach((pixels, column) => {
        sheet.getCell(0, column).format.columnWidth = pixels * POINTS_PER_PIXEL;
      });
      for (const block of blocks) queueBlock(sheet, block);
      sheet.activate();
      return context.sync();
    }),
};
