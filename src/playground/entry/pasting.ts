import {
  type ICellDataWithSpanInfo,
  ISheetClipboardService,
  type ISheetDiscreteRangeLocation,
  PREDEFINED_HOOK_NAME_PASTE,
} from "@univerjs/preset-sheets-core";
import { isFormulaString, isTextFormat, type IStyleData, type ObjectMatrix, Tools } from "@univerjs/presets";
import Papa from "papaparse";
import { type OpenGrid, plainValue } from "../grid";
import { showNotice } from "../page";
import { wrapMethod } from "../wrap-method";
import { readEntries } from "./entries";
import { formatAfter, typedValue } from "./entry-cell";
import type { Region } from "./region";

/** Lower goes first, and Univer's own hooks have 0 or more. */
export const FIRST_HOOK = -1;

interface Clipboard {
  _pasteHTML(html: string, pasteType: string, formulas: undefined, target: unknown): Promise<boolean>;
}

function tableOf(text: string): string {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const { data, errors } = Papa.parse<string[]>(lines, { delimiter: "\t", newline: "\n" });
  // A quotation mark that is not closed is just a character.
  const rows = errors.length > 0 ? lines.split("\n").map((line) => line.split("\t")) : data;
  const table = document.createElement("table");
  for (const fields of rows) {
    const row = table.insertRow();
    for (const field of fields) row.insertCell().innerText = field;
  }
  return table.outerHTML;
}

/** Changes the cells that Univer's hooks are about to paste. */
function readCells(
  { book }: OpenGrid,
  { subUnitId, range }: ISheetDiscreteRangeLocation,
  cells: ObjectMatrix<ICellDataWithSpanInfo>,
  region: Region,
): void {
  const sheet = book.getWorkbook().getSheetBySheetId(subUnitId);
  const texts = range.rows.map((_, r) => range.cols.map((_, c) => plainValue(cells.getValue(r, c))));
  const { entries, notes } = readEntries(
    texts.map((row) => row.map((text) => (typeof text === "string" ? text : ""))),
    region,
  );
  showNotice(notes);
  cells.forValue((r, c, cell) => {
    const text = texts[r]?.[c];
    if (typeof text !== "string") return;
    const target = sheet?.getComposedCellStyle(range.rows[r], range.cols[c]) ?? {};
    const entry = isTextFormat(target.n?.pattern) ? { value: text } : entries[r][c];
    // Text that brings no looks of its own takes those of its cell. With no format, Univer would read it again.
    const own = Tools.removeNull({ ...(cell.s as IStyleData) }) as IStyleData;
    const hasLooks = Object.values(own).some((part) => JSON.stringify(part) !== "{}");
    const pattern = formatAfter(entry, target.n?.pattern) ?? "General";
    const value = text === "" ? { v: null } : isFormulaString(text) ? { v: text } : typedValue(entry.value);
    const p = entry.value === text ? cell.p : null;
    cells.setValue(r, c, { ...cell, ...value, p, s: { ...(hasLooks ? own : target), n: { pattern } } });
  });
}

/** Reads what is pasted from other programs as the region would, unless it shows that it was written otherwise. */
export function readPastes(grid: OpenGrid, region: () => Region): void {
  const clipboard = grid.injector.get(ISheetClipboardService);
  // All of it takes one way, as a table of text that Univer has not read yet.
  wrapMethod<[string, string, unknown], Promise<boolean>>(clipboard, "_pastePlainText", (paste, text, type, target) => {
    const { SPECIAL_PASTE_FORMAT, SPECIAL_PASTE_COL_WIDTH } = PREDEFINED_HOOK_NAME_PASTE;
    if (type === SPECIAL_PASTE_FORMAT || type === SPECIAL_PASTE_COL_WIDTH) return paste(text, type, target);
    return (clipboard as unknown as Clipboard)._pasteHTML(tableOf(text), type, undefined, target);
  });
  wrapMethod<[string, ...unknown[]], Promise<boolean>>(clipboard, "_pasteExternal", (paste, html, ...rest) =>
    paste(html.replaceAll("mso-number-format:", "mso-unread:"), ...rest),
  );
  clipboard.addClipboardHook({
    id: "numeraire.entries",
    priority: FIRST_HOOK,
    onPasteCells(_from, to, cells, { copyId }) {
      // Only a copy made in this page has an id, and brings its values as they are.
      if (!copyId) readCells(grid, to, cells, region());
      return { undos: [], redos: [] };
    },
  });
}
