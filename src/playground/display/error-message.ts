import {
  CellAlertManagerService,
  type ICellAlert,
  type ISetFormulaCalculationResultMutation,
  SetFormulaCalculationResultMutation,
} from "@univerjs/preset-sheets-core";
import { ObjectMatrix } from "@univerjs/presets";
import { addressOf } from "../../cells/address";
import { ERROR_MEANINGS } from "../../taskpane/functions/explain";
import type { ErrorNote } from "../calculation/functions";
import { BLOCKED, type GridCell, type OpenGrid, spilledCell, spillWanted, storedCell, WAITING } from "../grid";
import { wrapMethod } from "../wrap-method";

function whyBlocked(grid: OpenGrid, cell: GridCell): string | undefined {
  const [area, sheet] = [spillWanted(grid, cell), grid.book.getSheetBySheetId(cell.sheetId)];
  if (!area || !sheet) return undefined;
  return area.row + area.rows > sheet.getMaxRows() || area.column + area.columns > sheet.getMaxColumns()
    ? "The result runs off the edge of the sheet. Give the formula smaller ranges, or move it."
    : `The result needs ${addressOf(area)}. Clear the other cells there, or move the formula.`;
}

function errorIn(grid: OpenGrid, cell: GridCell): { code: string; reason: string } | undefined {
  const stored = storedCell(grid, cell);
  const result = (stored?.f ?? stored?.si) ? stored : spilledCell(grid, cell);
  const meaning = ERROR_MEANINGS.get(result?.v);
  if (!result || !meaning) return undefined;
  const note: ErrorNote = result.custom ?? {};
  const reason = result.v === BLOCKED ? whyBlocked(grid, cell) : note.message;
  return { code: String(result.v), reason: reason ?? meaning };
}

function selectedMessage(grid: OpenGrid): string {
  const sheet = grid.book.getActiveSheet();
  const selected = sheet.getSelection()?.getCurrentCell();
  const cell = selected && { sheetId: sheet.getSheetId(), row: selected.actualRow, column: selected.actualColumn };
  const error = cell && errorIn(grid, cell);
  return error ? `${addressOf(cell)} is ${error.code} ${error.reason}` : "";
}

/** Univer keeps a cell's custom data until it is replaced, which would leave an old message on a new error. */
function clearOldNotes({ unitData }: ISetFormulaCalculationResultMutation): void {
  for (const sheets of Object.values(unitData))
    for (const cells of Object.values(sheets ?? {}))
      new ObjectMatrix(cells).forValue((_row, _column, cell) => {
        if (cell) cell.custom ??= null;
      });
}

/** Says why the selected cell is an error, in `display` and in Univer's pop-up beside the cell. */
export function showErrorMessages(grid: OpenGrid, display: Element): void {
  const { api, injector } = grid;
  api.addEvent(api.Event.BeforeCommandExecute, ({ id, params }) => {
    if (id === SetFormulaCalculationResultMutation.id) clearOldNotes(params as ISetFormulaCalculationResultMutation);
  });
  // Selecting, editing, recalculating and changing sheet are all commands.
  api.addEvent(api.Event.CommandExecuted, () => {
    const message = selectedMessage(grid);
    if (display.textContent !== message) display.textContent = message;
  });

  const alerts = injector.get(CellAlertManagerService);
  wrapMethod<[ICellAlert], void>(alerts, "showAlert", (show, alert) => {
    const { subUnitId: sheetId, row, col: column } = alert.location;
    // The alert of a circular reference has an action, and says all that is needed.
    const error = alert.action ? undefined : errorIn(grid, { sheetId, row, column });
    if (error?.code === WAITING) alerts.removeAlert(alert.key);
    else show(error ? { ...alert, title: error.code, message: error.reason } : alert);
  });
}
