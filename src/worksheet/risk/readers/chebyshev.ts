import { type Argument, table } from "../../../cells/arguments";
import { type Cell, type Grid, isBlankOrZero, position } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { anyNumber, integer } from "../../../cells/quantities";
import { orBlank, text } from "../../../cells/reader";
import { isFigure } from "../../../cells/table/frame";
import { tableReader } from "../../../cells/table/table";
import { at, BadInput } from "../../../core/errors";
import { count, figure } from "../../../core/format";
import { type ChebyshevAxis, chebyshevPoints } from "../../../core/math/chebyshev";
import { lineOf } from "./pnl";

export interface NamedAxis extends ChebyshevAxis {
  readonly name: string;
}

export const pointCount = integer(2, 1025);

const readRangeRows = tableReader({
  columns: {
    Name: { synonyms: ["Input", "Variable"] },
    From: { synonyms: ["Low", "Lower", "Min"], required: true },
    To: { synonyms: ["High", "Upper", "Max"], required: true },
    Points: { synonyms: ["Nodes"] },
  },
  settings: {},
  headless: [
    ["From", "To"],
    ["From", "To", "Points"],
  ],
  prefersDown: true,
  limit: GUARDS.chebyshevDimensions,
});

export type InputRanges = (Omit<NamedAxis, "points"> & { readonly points?: number })[];

/** Two or three bare numbers are one input. A table reader would take a 0 among them for an empty column. */
function withHeader(grid: Grid): Grid {
  const width = grid[0].length;
  const isBare = (width === 2 || width === 3) && grid.every((row) => row.every((cell) => !isWord(cell)));
  return isBare ? [["From", "To", "Points"].slice(0, width), ...grid] : grid;
}

function isWord(cell: Cell): boolean {
  return typeof cell === "string" && !isFigure(cell);
}

export const rangesArgument: Argument<InputRanges> = table((grid) => {
  const rows = readRangeRows(withHeader(grid));
  const [names, points] = [rows.find("Name")?.read(orBlank(text)), rows.find("Points")?.read(orBlank(pointCount))];
  const froms = rows.column("From").read(anyNumber);
  return rows.column("To").map(anyNumber, (to, row) => {
    const from = froms[row];
    if (!(to - from > 1e-9 * Math.max(Math.abs(from), Math.abs(to))))
      throw new BadInput(`${figure(to)} is not above From, ${figure(from)}. Enter a wider range.`);
    const name = names?.[row] ?? `X${row + 1}`;
    if (!isWord(name)) throw new BadInput(`its Name, ${name}, would be read as a figure. Add a word to it.`);
    return { name, from, to, points: points?.[row] };
  });
}, "A row for each input of your model: optional Name, then From, To and optional Points.");

/** Rows of figures, less any header and the empty rows at the end. A row of zeros there may be empty, so it is counted. */
interface Figures {
  readonly names: readonly Cell[] | undefined;
  readonly rows: number[][];
  readonly hasZerosAfter: boolean;
}

function readFigures(grid: Grid): Figures {
  const top = grid.findIndex((row) => !row.every(isBlankOrZero));
  const names = top >= 0 && grid[top].some(isWord) ? grid[top] : undefined;
  const first = names ? top + 1 : grid.findIndex((row) => row.some((cell) => cell !== null));
  const end = grid.findLastIndex((row) => !row.every(isBlankOrZero)) + 1;
  const columns = [...grid[0].keys()].filter((c) => grid.some((row) => !isBlankOrZero(row[c])));
  const cellAt = (r: number, c: number): number =>
    position(r, c, grid.length, grid[0].length).reduceRight<() => number>(
      (read, place) => () => at(place, read),
      () => anyNumber.read(grid[r][c]),
    )();
  return {
    names: names && columns.map((c) => names[c]),
    rows: grid.slice(first, end).map((_, r) => columns.map((c) => cellAt(first + r, c))),
    hasZerosAfter: end < grid.length && columns.every((c) => grid[end][c] === 0),
  };
}

/** Nodes that were pasted as values may have been rounded to this share of their range. */
const ROUNDED = 1e-9;

/** The axes whose tensor the rows are, if they are one. */
function axesOf(rows: readonly (readonly number[])[], names: Figures["names"]): NamedAxis[] | undefined {
  if (rows.length < 2) return undefined;
  const axes = rows[0].map((from, d) => ({
    name: String(names?.[d] ?? `X${d + 1}`),
    from,
    to: rows[rows.length - 1][d],
    points: new Set(rows.map((row) => row[d])).size,
  }));
  let stride = rows.length;
  for (const [d, axis] of axes.entries()) {
    const points = chebyshevPoints(axis);
    const slack = ROUNDED * (axis.to - axis.from) + 1e-14 * Math.abs(axis.to);
    stride /= points.length;
    const isAtNode = (row: readonly number[], i: number): boolean =>
      Math.abs(row[d] - points[Math.floor(i / stride) % points.length]) <= slack;
    if (!(axis.to > axis.from && rows.every(isAtNode))) return undefined;
  }
  return stride === 1 ? axes : undefined;
}

export const nodesArgument: Argument<NamedAxis[]> = table((grid) => {
  const { names, rows, hasZerosAfter } = readFigures(grid);
  enforce(GUARDS.chebyshevNodes, rows.length);
  enforce(GUARDS.chebyshevDimensions, rows[0]?.length ?? 0);
  const withZeros = hasZerosAfter && rows.length > 0 ? axesOf([...rows, rows[0].map(() => 0)], names) : undefined;
  const axes = withZeros ?? axesOf(rows, names);
  if (axes) return axes;
  throw new BadInput("is not a whole grid of Chebyshev points. Select all that CHEB.NODES spills, in its order.");
}, "The table that CHEB.NODES spills.");

export function nodeCount(axes: readonly ChebyshevAxis[]): number {
  return axes.reduce((product, { points }) => product * points, 1);
}

export const valuesArgument: Argument<(nodes: number) => Float64Array> = table((grid) => {
  const line = lineOf(grid);
  const filled = line.cells.findLastIndex((cell) => !isBlankOrZero(cell)) + 1;
  return (nodes) =>
    at("values", () => {
      if (filled > nodes || line.cells.length < nodes)
        throw new BadInput(
          `has ${count(filled)} figures, but there are ${count(nodes)} nodes. Give one for each, in their order.`,
        );
      return Float64Array.from({ length: nodes }, (_, i) => line.read(i));
    });
}, "Your model's result at each node, in one column.");
