import type { Place } from "../../cells/address";
import type { Cell, Grid } from "../../cells/cell";
import { toFrame } from "../../cells/table/frame";
import { firstFilled, isFigure } from "../../cells/table/preamble";

const filled = (line: readonly Cell[]): number => line.filter((cell) => cell !== null).length;

/**
 * The holes in a table: empty cells among its records, in a column of figures. Titles, settings, a grid's corner,
 * notes, and rows and columns that are wholly empty are not holes.
 */
export function emptyCells(grid: Grid): Place[] {
  const { lines, lineNumbers, crossNumbers } = toFrame(grid);
  const widest = lines.reduce((most, line) => Math.max(most, filled(line)), 0);
  const isFull = (line: readonly Cell[]): boolean => filled(line) + (line[0] === null ? 1 : 0) >= widest;
  const top = lines.findIndex((line) => isFull(line) || isFigure(firstFilled(line)));
  const first = top >= 0 && isFull(lines[top]) ? top + 1 : top;
  const records = lines.slice(first);
  const columns = crossNumbers.flatMap((_, c) => (records.some((line) => isFigure(line[c])) ? [c] : []));
  return records.flatMap((line, r) =>
    columns.filter((c) => line[c] === null).map((c) => ({ row: lineNumbers[first + r], column: crossNumbers[c] })),
  );
}
