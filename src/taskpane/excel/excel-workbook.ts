import type { Area } from "../../cells/address";
import { areaOf, type Block, blockBounds, placedCells, type StyledCell } from "../../worksheet/examples/sheet";
import { GENERAL, type Role, STYLES } from "../../worksheet/examples/styles";
import {
  LEAST_COLUMN_WIDTH,
  ONE_RECTANGLE,
  partToRead,
  SHEET_GONE,
  type SheetArea,
  type Workbook,
  type WorkbookEvent,
} from "../workbook/workbook";

const POINTS_PER_PIXEL = 0.75;
const ALIGNMENTS = { left: "Left", right: "Right" } as const;
/** Excel takes no longer list for a drop-down. */
const MOST_LIST_CHARACTERS = 255;

function excelRange(sheet: Excel.Worksheet, { row, column, rows, columns }: Area): Excel.Range {
  return sheet.getRangeByIndexes(row, column, rows, columns);
}

/** Excel reads what it is given as if it were typed. After an apostrophe, `=1+1` and `30/360` stay text. */
function entryOf({ formula, value = "" }: StyledCell): string | number | boolean {
  return formula ?? (typeof value === "string" && value !== "" ? `'${value}` : value);
}

type Patch = Area & { readonly role: Role };

/** The block as rectangles of one role. Excel takes its time over each range that is styled, however small. */
function patchesOf({ row, column, cells }: Block): Patch[] {
  const starts = <T>(items: readonly T[]): number[] => items.flatMap((item, i) => (item === items[i - 1] ? [] : [i]));
  const roles = cells.map((line) => line.map(({ role }) => role));
  return starts(roles.map(String)).flatMap((r, i, tops) =>
    starts(roles[r]).map((c, j, lefts) => ({
      role: roles[r][c],
      row: row + r,
      column: column + c,
      rows: (tops[i + 1] ?? roles.length) - r,
      columns: (lefts[j + 1] ?? roles[r].length) - c,
    })),
  );
}

function queueStyle({ format }: Excel.Range, role: Role): void {
  const { color, fill, bold = false, size, align } = STYLES[role];
  format.horizontalAlignment = ALIGNMENTS[align];
  format.font.color = color;
  format.font.bold = bold;
  if (size) format.font.size = size;
  if (fill) format.fill.color = fill;
  else format.fill.clear();
}

function queueDropDown({ dataValidation }: Excel.Range, choices: readonly string[]): void {
  const source = choices.join(",");
  if (source.length > MOST_LIST_CHARACTERS) return;
  dataValidation.rule = { list: { inCellDropDown: true, source } };
  // The functions take synonyms too, and explain what they refuse.
  dataValidation.errorAlert = { showAlert: false, style: "Information", title: "", message: "" };
}

/** Queues the writing of blocks, for the next `sync`. */
function queueBlocks(sheet: Excel.Worksheet, blocks: readonly Block[]): void {
  for (const block of blocks) {
    const range = excelRange(sheet, areaOf(block));
    range.dataValidation.clear();
    // Formats go first: a cell that is formatted as text would keep a number or a formula as text.
    range.numberFormat = block.cells.map((row) => row.map(({ format }) => format ?? GENERAL));
    range.formulas = block.cells.map((row) => row.map(entryOf));
    for (const patch of patchesOf(block)) queueStyle(excelRange(sheet, patch), patch.role);
  }
  for (const { row, column, choices } of placedCells(blocks))
    if (choices) queueDropDown(sheet.getCell(row, column), choices);
}

/** Excel on the web answers with 5 MB at most, and a number with its type can need 35 bytes. */
const CELLS_PER_REQUEST = 100_000;

function run<T>(work: (context: Excel.RequestContext) => Promise<T>): Promise<T> {
  // Otherwise every request fails while the user is typing in a cell.
  return Excel.run({ delayForCellEdit: true }, work);
}

function onSheet<T>(sheetId: string, work: (sheet: Excel.Worksheet) => Promise<T>): Promise<T> {
  return run(async (context) => {
    const sheet = context.workbook.worksheets.getItemOrNullObject(sheetId);
    await context.sync();
    if (sheet.isNullObject) throw new Error(SHEET_GONE);
    return work(sheet);
  });
}

async function areaOfRange(range: Excel.Range): Promise<SheetArea> {
  range.load("rowIndex, columnIndex, rowCount, columnCount");
  const sheet = range.worksheet.load("id, name");
  await range.context.sync();
  const { rowIndex: row, columnIndex: column, rowCount: rows, columnCount: columns } = range;
  return { sheetId: sheet.id, sheetName: sheet.name, row, column, rows, columns };
}

async function valuesOf(range: Excel.Range): Promise<unknown[][]> {
  await range.load("values, valueTypes").context.sync();
  const { values, valueTypes } = range;
  return values.map((row: unknown[], r) =>
    row.map((value, c) => {
      const type: string = valueTypes[r][c];
      return type === "Error" ? { code: value } : type === "Empty" ? null : value;
    }),
  );
}

/** The first of these that exists, or undefined. */
async function firstFound<T extends OfficeExtension.ClientObject>(...candidates: T[]): Promise<T | undefined> {
  await candidates[0].context.sync();
  return candidates.find((candidate) => !candidate.isNullObject);
}

const listeners: Record<WorkbookEvent, Set<() => void>> = { cells: new Set(), selection: new Set() };
let listening: Promise<void> | undefined;

/** Excel's events are taken once, when first wanted, and kept for the life of the page. */
function listenToExcel(): Promise<void> {
  const tell = (event: WorkbookEvent) => (): Promise<void> => {
    for (const listener of listeners[event]) listener();
    return Promise.resolve();
  };
  return run<void>((context) => {
    const { worksheets } = context.workbook;
    worksheets.onChanged.add(tell("cells"));
    worksheets.onCalculated.add(tell("cells"));
    worksheets.onDeleted.add(tell("cells"));
    worksheets.onSelectionChanged.add(tell("selection"));
    worksheets.onActivated.add(tell("selection"));
    return context.sync();
  }).catch((error: unknown) => {
    listening = undefined;
    throw error;
  });
}

/** Uses nothing above the manifest's ExcelApi 1.12, which spills need. */
export const excelWorkbook: Workbook = {
  sheets: () =>
    run(async (context) => {
      const sheets = context.workbook.worksheets.load("items/id, items/name");
      await context.sync();
      return sheets.items.map(({ id, name }) => ({ sheetId: id, sheetName: name }));
    }),

  selection: () =>
    run((context) => areaOfRange(context.workbook.getSelectedRange())).catch((error: unknown) => {
      // Several rectangles are selected, or a chart.
      throw (error as OfficeExtension.Error).code === "InvalidSelection" ? new Error(ONE_RECTANGLE) : error;
    }),

  select: (area) =>
    onSheet(area.sheetId, (sheet) => {
      sheet.activate();
      excelRange(sheet, area).select();
      return sheet.context.sync();
    }),

  namedArea: (name, sheetId) =>
    onSheet(sheetId, async ({ names, context }) => {
      const item = await firstFound(names.getItemOrNullObject(name), context.workbook.names.getItemOrNullObject(name));
      const range = item && (await firstFound(item.getRangeOrNullObject()));
      return range && areaOfRange(range);
    }),

  formulaAt: ({ sheetId, row, column }) =>
    onSheet(sheetId, async (sheet) => {
      const cell = sheet.getCell(row, column);
      const anchor = (await firstFound(cell.getSpillParentOrNullObject())) ?? cell;
      anchor.load("formulas, values");
      const spill = await firstFound(anchor.getSpillingToRangeOrNullObject());
      const formula: unknown = anchor.formulas[0][0];
      // For a cell without a formula Excel gives its value, which may be text that starts with =.
      if (typeof formula !== "string" || !formula.startsWith("=") || formula === anchor.values[0][0]) return undefined;
      return { formula, area: await areaOfRange(spill ?? anchor) };
    }),

  read: (area) =>
    onSheet(area.sheetId, async (sheet) => {
      const last = sheet.getUsedRange().getLastCell().load("rowIndex, columnIndex");
      await sheet.context.sync();
      const part = partToRead(area, { row: last.rowIndex, column: last.columnIndex });
      const step = Math.max(1, Math.floor(CELLS_PER_REQUEST / part.columns));
      const strips: unknown[][][] = [];
      for (let row = 0; row < part.rows; row += step)
        strips.push(
          await valuesOf(excelRange(sheet, { ...part, row: part.row + row, rows: Math.min(step, part.rows - row) })),
        );
      return strips.flat();
    }),

  isEmpty: (area) =>
    onSheet(area.sheetId, async (sheet) => {
      const range = excelRange(sheet, area).load("formulas, hasSpill");
      await sheet.context.sync();
      // hasSpill is null if only some of the cells are in a spill.
      return range.hasSpill === false && range.formulas.flat().every((entry) => entry === "");
    }),

  write: (sheetId, blocks) =>
    onSheet(sheetId, async (sheet) => {
      const { column, columns } = blockBounds(blocks);
      const formats = Array.from({ length: columns }, (_, c) =>
        sheet.getCell(0, column + c).format.load("columnWidth"),
      );
      await sheet.context.sync();
      queueBlocks(sheet, blocks);
      const least = LEAST_COLUMN_WIDTH * POINTS_PER_PIXEL;
      for (const format of formats) if (format.columnWidth < least) format.columnWidth = least;
      await sheet.context.sync();
    }),

  addSheet: ({ name, columnWidths, blocks }) =>
    run((context) => {
      const sheet = context.workbook.worksheets.add(name);
      sheet.showGridlines = false;
      columnWidths.forEach((pixels, column) => {
        sheet.getCell(0, column).format.columnWidth = pixels * POINTS_PER_PIXEL;
      });
      queueBlocks(sheet, blocks);
      sheet.activate();
      return context.sync();
    }),

  setting: (key) =>
    run(async (context) => {
      const setting = await firstFound(context.workbook.settings.getItemOrNullObject(key).load("value"));
      return setting && String(setting.value);
    }),

  saveSetting: (key, text) =>
    run(async (context) => {
      const { settings } = context.workbook;
      if (text === undefined) (await firstFound(settings.getItemOrNullObject(key)))?.delete();
      else settings.add(key, text);
      await context.sync();
    }),

  async watch(event, listener) {
    await (listening ??= listenToExcel());
    listeners[event].add(listener);
    return () => void listeners[event].delete(listener);
  },
};
