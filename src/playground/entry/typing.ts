import { AFTER_CELL_EDIT, BEFORE_CELL_EDIT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { CellValueType, isTextFormat, numfmt } from "@univerjs/presets";
import { type OpenGrid, plainValue } from "../grid";
import { showNotice } from "../page";
import { readEntries } from "./entries";
import { formatAfter, typedValue } from "./entry-cell";
import { inRegion, type Region } from "./region";

/** Univer's own interceptors have priority 0, and its last has −1. */
const [BEFORE_UNIVERS, AFTER_UNIVERS] = [1, -0.5];
const DIGITS = 15;

/** A number as the editor shows it, which reads back as the same number. */
function editedText(value: number, format: string, region: Region): string {
  if (numfmt.isDateFormat(format) && value >= 0) {
    const parts = [value >= 1 && "yyyy-mm-dd", (value < 1 || value % 1 > 0) && "hh:mm:ss"];
    return numfmt.format(parts.filter(Boolean).join(" "), value, { nbsp: false });
  }
  const isPercent = numfmt.isPercentFormat(format);
  const rounded = Number((isPercent ? 100 * value : value).toPrecision(DIGITS));
  const text = Math.abs(rounded) < 10 ** DIGITS ? String(rounded) : rounded.toExponential();
  return inRegion(text, region) + (isPercent ? "%" : "");
}

/** Has the cell editor read and write numbers and dates as the region does. Formulas are in English everywhere. */
export function readTyping({ injector }: OpenGrid, region: () => Region): void {
  const { writeCellInterceptor } = injector.get(SheetInterceptorService);
  writeCellInterceptor.intercept(BEFORE_CELL_EDIT, {
    priority: AFTER_UNIVERS,
    handler(shown, { worksheet, row, col }, next) {
      const stored = worksheet.getCellRaw(row, col);
      if (typeof stored?.v !== "number" || stored.t === CellValueType.BOOLEAN || shown?.f) return next(shown);
      const format = worksheet.getComposedCellStyle(row, col).n?.pattern ?? "General";
      return next({ ...shown, v: editedText(stored.v, format, region()) });
    },
  });

  writeCellInterceptor.intercept(AFTER_CELL_EDIT, {
    priority: BEFORE_UNIVERS,
    // Univer's own reading is skipped by not calling `next`.
    handler(cell, { workbook, worksheet, row, col }, next) {
      const current = worksheet.getComposedCellStyle(row, col).n?.pattern;
      const text = plainValue(cell);
      if (!cell || cell.f || cell.t === CellValueType.FORCE_STRING || isTextFormat(current) || typeof text !== "string")
        return next(cell);
      const { entries, notes } = readEntries([[text]], region());
      const [[entry]] = entries;
      showNotice(notes);
      if (cell.p && typeof entry.value === "string") return cell;
      const pattern = formatAfter(entry, current);
      const style = pattern && pattern !== current && { ...workbook.getStyles().getStyleByCell(cell), n: { pattern } };
      return { ...cell, p: null, ...typedValue(entry.value), ...(style && { s: style }) };
    },
  });
}
