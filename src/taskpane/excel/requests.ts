import type { Area } from "../../cells/address";
import { SHEET_GONE, type SheetArea } from "../workbook/workbook";

export function excelRange(sheet: Excel.Worksheet, { row, column, rows, columns }: Area): Excel.Range {
  return sheet.getRangeByIndexes(row, column, rows, columns);
}

/** Excel on the web takes and gives 5 MB at most at a time, and a cell with its type or its format can need 50 bytes. */
const CELLS_PER_REQUEST = 50_000;

/** The area as strips of whole rows, each small enough for one request. */
export function stripsOf(area: Area): Area[] {
  const step = Math.max(1, Math.floor(CELLS_PER_REQUEST / area.columns));
  return Array.from({ length: Math.ceil(area.rows / step) }, (_, i) => ({
    ...area,
    row: area.row + i * step,
    rows: Math.min(step, area.rows - i * step),
  }));
}

export const codeOf = (error: unknown): string | undefined => (error as OfficeExtension.Error | undefined)?.code;

const TOO_LARGE = "Excel refused so much at once. Use fewer cells, or cells with less text.";
const EXPLANATIONS = new Map([
  ["AccessDenied", "Excel refused the change, as the workbook is protected or read-only. Lift that, and try again."],
  ["RequestPayloadSizeLimitExceeded", TOO_LARGE],
  ["ResponsePayloadSizeLimitExceeded", TOO_LARGE],
]);

export type ExcelWork<T> = (context: Excel.RequestContext) => Promise<T>;

export function inExcel<T>(work: ExcelWork<T>, options?: Excel.RunOptions): Promise<T> {
  // Otherwise every request fails while the user is typing in a cell.
  return Excel.run({ delayForCellEdit: true, ...options }, work).catch((error: unknown) => {
    const explanation = EXPLANATIONS.get(codeOf(error) ?? "");
    throw explanation ? new Error(explanation, { cause: error }) : error;
  });
}

/** Work that the user undoes in one step, in the versions of Excel that can. It must be safe to do twice. */
export function asOneUndo<T>(work: ExcelWork<T>): Promise<T> {
  if (!Office.context.requirements.isSetSupported("ExcelApi", "1.20")) return inExcel(work);
  return inExcel(work, { mergeUndoGroup: true }).catch((error: unknown) => {
    if (codeOf(error) !== "UndoNotSupported") throw error;
    return inExcel(work);
  });
}

export function onSheet<T>(
  sheetId: string,
  work: (sheet: Excel.Worksheet) => Promise<T>,
  run: (work: ExcelWork<T>) => Promise<T> = inExcel,
): Promise<T> {
  return run(async (context) => {
    const sheet = await firstFound(context.workbook.worksheets.getItemOrNullObject(sheetId));
    if (!sheet) throw new Error(SHEET_GONE);
    return work(sheet);
  });
}

export async function areaOfRange(range: Excel.Range): Promise<SheetArea> {
  range.load("rowIndex, columnIndex, rowCount, columnCount");
  const sheet = range.worksheet.load("id, name");
  await range.context.sync();
  const { rowIndex: row, columnIndex: column, rowCount: rows, columnCount: columns } = range;
  return { sheetId: sheet.id, sheetName: sheet.name, row, column, rows, columns };
}

/** The first of these that exists, or undefined. */
export async function firstFound<T extends OfficeExtension.ClientObject>(...candidates: T[]): Promise<T | undefined> {
  await candidates[0].context.sync();
  return candidates.find((candidate) => !candidate.isNullObject);
}
