import {
  type FWorkbook,
  type ISetFormulaCalculationResultMutation,
  SetFormulaCalculationResultMutation,
} from "@univerjs/preset-sheets-core";
import { type FUniver, ObjectMatrix } from "@univerjs/presets";
import { addressOf } from "../cells/address";
import { ERROR_MEANINGS } from "../taskpane/functions/explain";
import type { ErrorNote } from "./functions";

function messageFor(book: FWorkbook): string {
  const range = book.getActiveSheet().getSelection()?.getCurrentCell();
  if (!range) return "";
  const place = { row: range.actualRow, column: range.actualColumn };
  const cell = book.getActiveSheet().getSheet().getCellRaw(place.row, place.column);
  const explanation = ERROR_MEANINGS.get(cell?.v);
  if (!cell || !explanation || !(cell.f ?? cell.si)) return "";
  const note: ErrorNote = cell.custom ?? {};
  return `${addressOf(place)} is ${String(cell.v)} ${note.message ?? explanation}`;
}

/** Univer keeps a cell's custom data until it is replaced, which would leave an old message on a new error. */
function clearOldNotes({ unitData }: ISetFormulaCalculationResultMutation): void {
  for (const sheets of Object.values(unitData))
    for (const cells of Object.values(sheets ?? {}))
      new ObjectMatrix(cells).forValue((_row, _column, cell) => {
        if (cell) cell.custom ??= null;
      });
}

/** Keeps `display` showing why the selected cell is an error, or empty. */
export function showErrorMessages(api: FUniver, book: FWorkbook, display: Element): void {
  api.addEvent(api.Event.BeforeCommandExecute, ({ id, params }) => {
    if (id === SetFormulaCalculationResultMutation.id) clearOldNotes(params as ISetFormulaCalculationResultMutation);
  });
  // Selecting, editing, recalculating and changing sheet are all commands.
  api.addEvent(api.Event.CommandExecuted, () => {
    const message = messageFor(book);
    if (display.textContent !== message) display.textContent = message;
  });
}
