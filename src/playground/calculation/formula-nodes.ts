import { BaseReferenceObject, ErrorType, ErrorValueObject, type Interpreter } from "@univerjs/preset-sheets-core";
import { isWaiting } from "./functions";

export type ParsedFormula = Parameters<Interpreter["execute"]>[0];
export type FormulaNode = Extract<ParsedFormula["node"], { getToken(): string }>;

/** These look at where a range is, and not at what it holds. */
const POSITION_FUNCTIONS = ["ROW", "ROWS", "COLUMN", "COLUMNS"];

/** The sheet of a waiting cell that the formula has read. IFERROR or COUNT would make a number of such a cell. */
export function sheetAwaited(node: FormulaNode): string | undefined {
  if (POSITION_FUNCTIONS.includes(node.getToken())) return undefined;
  const value = node.getValue();
  let sheetId: string | undefined;
  if (value instanceof BaseReferenceObject)
    value.iterator((cell) => {
      if (isWaiting(cell)) sheetId = value.getSheetId();
      return sheetId === undefined;
    });
  for (const child of node.getChildren()) sheetId ??= sheetAwaited(child);
  return sheetId;
}

/** Whether some part of the formula gave one of the errors that a reference past the end of a sheet gives. */
export function hasLostReference(node: FormulaNode): boolean {
  const value = node.getValue();
  if (value instanceof ErrorValueObject && [ErrorType.NAME, ErrorType.REF].includes(value.getErrorType())) return true;
  return node.getChildren().some(hasLostReference);
}
