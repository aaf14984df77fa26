import { headerRow, isTenor } from "../../worksheet/result-formats";
import { isBlank } from "../workbook/table-cells";

type Table = readonly (readonly unknown[])[];

export interface PlotColumn {
  readonly label: string;
  readonly cells: readonly unknown[];
}

export interface PlotColumns {
  /** Those that can run along the chart. The first is the default. */
  readonly across: readonly PlotColumn[];
  /** Those that hold numbers. */
  readonly up: readonly PlotColumn[];
}

const isNumber = (cell: unknown): boolean => typeof cell === "number";

/** A grid has its axis, of numbers or tenors, in a row whose first cell is a corner. */
function gridHeader(table: Table): number | undefined {
  const found = table.findIndex(
    ([corner, ...axis], r) =>
      axis.length > 1 &&
      !isNumber(corner) &&
      !isTenor(corner) &&
      axis.every((cell) => isNumber(cell) || isTenor(cell)) &&
      (isNumber(table[r + 1]?.[0]) || isTenor(table[r + 1]?.[0])),
  );
  return found < 0 ? undefined : found;
}

/** The columns of a spilled table, below any settings. Undefined if there is nothing to draw. */
export function plotColumns(spilled: Table): PlotColumns | undefined {
  const table = spilled.length === 1 ? spilled[0].map((cell) => [cell]) : spilled;
  const header = gridHeader(table) ?? headerRow(table);
  const body = table.slice(header === undefined ? 0 : header + 1);
  // Rows of a name and a value are figures of different kinds.
  const isFigures = header === undefined && body.every(([first]) => typeof first === "string" && !isTenor(first));
  if (body.length < 2 || isFigures) return undefined;

  const columns = body[0].map((_, c) => ({
    label: header === undefined ? (body[0].length > 1 ? `Column ${c + 1}` : "Value") : String(table[header][c]),
    cells: body.map((row) => row[c]),
  }));
  const position = { label: "Position", cells: body.map((_, r) => r + 1) };
  const whole = columns.filter(({ cells }) => !cells.some(isBlank) && new Set(cells).size > 1);
  const across = header === undefined ? [position, ...whole] : [...whole, position];
  const numeric = columns.filter(({ cells }) => cells.filter(isNumber).length > 1);
  const others = numeric.filter((column) => column !== across[0]);
  if (numeric.length === 0) return undefined;
  return others.length > 0 ? { across, up: others } : { across: [position], up: numeric };
}
