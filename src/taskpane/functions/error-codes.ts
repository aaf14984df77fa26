/** What each of a spreadsheet's errors means, for when no function of ours has more to say. */
export const ERROR_MEANINGS: ReadonlyMap<unknown, string> = new Map([
  ["#NAME?", "A name in the formula is not known. Check its spelling, and put text in double quotes."],
  ["#SPILL!", "The result needs more cells than are empty here. Clear those below and to the right."],
  ["#REF!", "The formula refers to a cell that does not exist. Enter the reference again."],
  ["#DIV/0!", "The formula divides by zero or by an empty cell."],
  ["#NUM!", "A number in the formula is out of range."],
  ["#VALUE!", "A value in the formula is of the wrong kind."],
  ["#N/A", "A value that the formula needs is not available."],
  ["#BUSY!", "The formula is still being calculated."],
]);

/** The code of a cell that `Workbook.read` gave, if it is an error. */
export function errorCode(cell: unknown): string | undefined {
  return typeof cell === "object" && cell !== null && "code" in cell ? String(cell.code) : undefined;
}
