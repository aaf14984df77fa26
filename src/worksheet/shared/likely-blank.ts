import type { Cell } from "../../cells/cell";
import { likelyBlank } from "../../cells/quantities";

export const BLANK_GAP = 0.005;

/**
 * Refuses a 0 that is likely an empty cell: between two rates that are both over 50 bp away on the same side, or at
 * the long end after one above 50 bp.
 * @param rates In order of maturity, from these `rows` of the `column`.
 */
export function refuseLikelyBlank(
  rates: readonly number[],
  rows: readonly number[],
  column: { readonly label: string; readonly cells: readonly Cell[] },
  table: { place(row: number): string },
): void {
  const { cells } = column;
  let before: number | undefined;
  let suspect: number | undefined;
  for (const [i, row] of rows.entries()) {
    if (cells[row] === 0) {
      suspect ??= row;
      continue;
    }
    const after = rates[i];
    const isFar = before !== undefined && before * after > 0 && Math.min(Math.abs(before), Math.abs(after)) > BLANK_GAP;
    if (suspect !== undefined && isFar) throw likelyBlank(table.place(suspect), column.label);
    [before, suspect] = [after, undefined];
  }
  if (suspect !== undefined && before !== undefined && before > BLANK_GAP)
    throw likelyBlank(table.place(suspect), column.label);
}
