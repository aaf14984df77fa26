import { type Argument, table } from "../../../cells/arguments";
import { type Cell, type Grid, isBlankOrZero, position } from "../../../cells/cell";
import { Vocabulary } from "../../../cells/labels";
import { anyNumber } from "../../../cells/quantities";
import { isFigure, toFrame } from "../../../cells/table/frame";
import { BadInput, located } from "../../../core/errors";

const PNL_LABEL = new Vocabulary([["P&L", ["PnL", "profit", "profit and loss"]]]);
const LOSS_LABEL = new Vocabulary([["loss", ["losses"]]]);

/** One column or row of a range, from its first figure on. */
export interface Line {
  readonly cells: readonly Cell[];
  /** The text before the figures, if there is any. */
  readonly label?: string;
  read(index: number, reader?: (cell: Cell) => number): number;
}

/** The only column or row that holds anything or, in a wider table, the column under one of the `labels`. */
export function lineOf(grid: Grid, labels?: Vocabulary): Line {
  const { lineNumbers: rows, crossNumbers: columns } = toFrame(grid);
  const isAcross = rows.length > 1 || columns.length > 1 ? rows.length === 1 : grid.length === 1;
  let [row, column] = isAcross ? [rows[0] ?? 0, 0] : [0, columns[0] ?? 0];
  if (rows.length > 1 && columns.length > 1) {
    const isLabel = (cell: Cell): boolean => labels?.find(cell) !== undefined;
    row = grid.findIndex((cells) => cells.some(isLabel));
    if (row < 0) throw new BadInput("has several rows and columns. Select one column or one row.");
    column = grid[row].findIndex(isLabel);
  }
  const all = isAcross ? grid[row] : grid.slice(row).map((cells) => cells[column]);
  const first = all.findIndex((cell) => !isBlankOrZero(cell));
  const label = typeof all[first] === "string" && !isFigure(all[first]) ? all[first] : undefined;
  const skipped = label === undefined ? 0 : first + 1;
  const cells = all.slice(skipped);
  return {
    cells,
    label,
    read(index, reader = (cell) => anyNumber.read(cell)) {
      try {
        return reader(cells[index] ?? null);
      } catch (error) {
        const [down, across] = isAcross ? [row, skipped + index] : [row + skipped + index, column];
        throw position(down, across, grid.length, grid[0].length).reduceRight(located, error);
      }
    },
  };
}

/**
 * Where empty cells arrive as 0, a generous selection ends in zeros. They are taken for empty if there are several, and
 * the figures before them have both signs and no 0 of their own.
 */
function withoutEmptyEnd(figures: number[], cells: readonly Cell[]): number[] {
  const end = cells.findLastIndex((cell) => cell !== 0) + 1;
  if (cells.length - end < 2 || cells.includes(null)) return figures;
  const before = figures.slice(0, end);
  const isMixed = before.some((figure) => figure > 0) && before.some((figure) => figure < 0);
  return isMixed && !cells.slice(0, end).includes(0) ? before : figures;
}

/** In a wider table, it is the column under one of the `labels`. */
export function profitLine(grid: Grid, labels: Vocabulary = PNL_LABEL): Line {
  const line = lineOf(grid, labels);
  if (line.label !== undefined && LOSS_LABEL.find(line.label))
    throw new BadInput("is labelled as losses, but profits are needed. Change their sign, and label them P&L.");
  return line;
}

function readPnl(grid: Grid): Float64Array {
  const line = profitLine(grid);
  const { cells } = line;
  const figures: number[] = [];
  for (let i = 0; i < cells.length; i++) if (cells[i] !== null) figures.push(line.read(i));
  if (figures.length === 0) throw new BadInput("holds no figure. Select a column of profits, with losses negative.");
  return Float64Array.from(withoutEmptyEnd(figures, cells));
}

export const pnlArgument: Argument<Float64Array> = table(
  readPnl,
  "The profit in each of equally likely scenarios, with losses negative: a column, a row, or a table with a P&L column.",
);
