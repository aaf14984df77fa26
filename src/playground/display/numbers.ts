import {
  FontCache,
  getFontStyleString,
  type IFontCacheItem,
  type ISetRangeValuesMutationParams,
  SetRangeValuesMutation,
  SetWorksheetColWidthMutation,
  SheetSkeletonService,
  SheetsNumfmtCellContentController,
  SpreadsheetSkeleton,
} from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  type INumfmtLocaleTag,
  isDefaultFormat,
  type IStyleData,
  numfmt,
  ObjectMatrix,
  type Worksheet,
} from "@univerjs/presets";
import type { Place } from "../../cells/address";
import { inRegion, type Region } from "../entry/region";
import { type OpenGrid, rangeOfArea, spilledCell } from "../grid";
import { wrapMethod } from "../wrap-method";
import { generalText } from "./general-format";

/** In pixels, on both sides of a cell's text together. */
const PADDING = 5;
const WIDEST_COLUMN = 240;

const widthOf = (text: string, font: string): number => FontCache.getMeasureText(text, font).width + PADDING;

/** Univer goes to an exponent as soon as all of a number's digits do not fit. Only what is drawn changes here. */
export function drawGeneralNumbers(grid: OpenGrid, region: () => Region): void {
  wrapMethod<[number, number, IFontCacheItem, IStyleData], void, SpreadsheetSkeleton>(
    SpreadsheetSkeleton.prototype,
    "_applyNumberDisplay",
    function (original, row, column, drawn, style) {
      const { cellData, fontString, documentSkeleton } = drawn;
      if (cellData?.t !== CellValueType.NUMBER || !isDefaultFormat(style.n?.pattern) || documentSkeleton)
        return original(row, column, drawn, style);
      // The cell's own value has been rounded for display, which makes 0 of a small number.
      const sheetId = this.worksheet.getSheetId();
      const value = Number((spilledCell(grid, { sheetId, row, column }) ?? this.worksheet.getCellRaw(row, column))?.v);
      if (!Number.isFinite(value)) return original(row, column, drawn, style);
      const { startX, endX } = this.getCellWithCoordByIndex(row, column, false).mergeInfo;
      const text = generalText(value, (candidate) => widthOf(candidate, fontString) <= endX - startX);
      if (text === undefined) original(row, column, drawn, style);
      else drawn.displayText = inRegion(text, region());
    },
  );
}

/** Draws formatted numbers with the region's marks. Months stay in English, as the rest of the page is. */
export function drawInRegion({ injector, book }: OpenGrid, { tag, decimal, group }: Region): void {
  numfmt.addLocale({ ...numfmt.getLocale("en"), decimal, group }, tag);
  injector.get(SheetsNumfmtCellContentController).setNumfmtLocal(tag as INumfmtLocaleTag);
  for (const skeleton of injector.get(SheetSkeletonService).getSkeletonsByUnitId(book.getId())) skeleton.resetCache();
  book.getActiveSheet().refreshCanvas();
}

/** Widens the columns in which these cells would show ####, as Excel does when a number is entered. */
export function widenFor({ api, book }: OpenGrid, sheet: Worksheet, places: readonly Place[]): void {
  const longest = new Map<number, { text: string; style: IStyleData }>();
  for (const { row, column } of places) {
    const shown = sheet.getCell(row, column);
    if (shown?.t !== CellValueType.NUMBER || sheet.getMergedCell(row, column)) continue;
    const text = String(shown.v);
    if (text.length <= (longest.get(column)?.text.length ?? 0)) continue;
    const style = sheet.getComposedCellStyle(row, column);
    if (!isDefaultFormat(style.n?.pattern)) longest.set(column, { text, style });
  }
  for (const [column, { text, style }] of longest) {
    const colWidth = Math.ceil(widthOf(text, getFontStyleString(style).fontCache)) + PADDING;
    if (colWidth - PADDING <= sheet.getColumnWidth(column) || colWidth > WIDEST_COLUMN) continue;
    const target = { unitId: book.getId(), subUnitId: sheet.getSheetId(), ranges: [rangeOfArea({ row: 0, column })] };
    api.syncExecuteCommand(SetWorksheetColWidthMutation.id, { ...target, colWidth }, { onlyLocal: true });
  }
}

/** What the user enters widens any column. A result widens only one whose width has not been set. */
export function widenOnEntry(grid: OpenGrid): void {
  grid.api.addEvent(grid.api.Event.CommandExecuted, ({ id, params, options }) => {
    if (id !== SetRangeValuesMutation.id) return;
    const { subUnitId, cellValue } = params as ISetRangeValuesMutationParams;
    const sheet = grid.book.getWorkbook().getSheetBySheetId(subUnitId);
    if (!sheet) return;
    const places: Place[] = [];
    new ObjectMatrix(cellValue).forValue((row, column) => {
      const isUnset = sheet.getColumnWidth(column) === sheet.getConfig().defaultColumnWidth;
      if (isUnset || !options?.onlyLocal) places.push({ row, column });
    });
    // A paste sets values and formats in several steps.
    queueMicrotask(() => widenFor(grid, sheet, places));
  });
}
