import type { Slice } from "./slice";

/** Where a step lands along one axis of the next slice, in units of its nodes. */
export interface Landing {
  /** The mean is perColumn · column + perRow · row. */
  readonly perColumn: number;
  readonly perRow: number;
  /** At most ¾, and best at ⅓. Below ¼ it can be met only if the mean is near enough to a node. */
  readonly variance: number;
}

/** One time step. Its moves along the two axes are independent. */
export interface Transition {
  readonly u: Landing;
  readonly v: Landing;
}

export const STILL: Landing = { perColumn: 0, perRow: 0, variance: 0 };

/** A block of nodes. The last column and row belong to it. */
export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** For each node and axis: the middle target, and the probabilities of the ones below and above it. */
const ENTRY = 6;

/** The table of one move: three branches along each axis, which have the move's mean and variance. */
export class Branching {
  private table = new Float64Array(0);
  private box: Box = { left: 0, right: 0, bottom: 0, top: 0 };

  /** Fills the table for the nodes of `box`. */
  tabulate({ u, v }: Transition, box: Box): void {
    const size = ENTRY * (box.right - box.left + 1) * (box.top - box.bottom + 1);
    if (size > this.table.length) this.table = new Float64Array(Math.ceil(1.5 * size));
    this.box = box;
    for (let row = box.bottom, at = 0; row <= box.top; row++)
      for (let column = box.left; column <= box.right; column++, at += ENTRY) {
        setBranches(this.table, at, u.perColumn * column + u.perRow * row, u.variance);
        setBranches(this.table, at + 3, v.perColumn * column + v.perRow * row, v.variance);
      }
  }

  /** Shares out each node's amount among its targets. */
  spread(from: Slice, amounts: Float64Array, to: Slice, into: Float64Array): void {
    const { table } = this;
    const side = to.rows > 1 ? 1 : 0;
    into.fill(0, 0, to.size);
    for (let place = 0, node = 0; place < from.rows; place++)
      for (let at = this.entryOf(from, place); node < from.starts[place + 1]; node++, at += ENTRY) {
        const column = table[at] | 0;
        const down = table[at + 1];
        const up = table[at + 2];
        for (let rise = -side; rise <= side; rise++) {
          const amount = side === 0 ? amounts[node] : amounts[node] * rowProbability(table, at, rise);
          const row = (table[at + 3] | 0) + rise;
          const middle = to.inner(column, row);
          into[middle < 0 ? to.nearest(column - 1, row) : middle - 1] += down * amount;
          into[middle < 0 ? to.nearest(column, row) : middle] += (1 - down - up) * amount;
          into[middle < 0 ? to.nearest(column + 1, row) : middle + 1] += up * amount;
        }
      }
  }

  /** Sets each node of `from` to the mean of the values at its targets. It is the transpose of `spread`. */
  average(from: Slice, into: Float64Array, to: Slice, values: Float64Array): void {
    const { table } = this;
    const side = to.rows > 1 ? 1 : 0;
    for (let place = 0, node = 0; place < from.rows; place++)
      for (let at = this.entryOf(from, place); node < from.starts[place + 1]; node++, at += ENTRY) {
        const column = table[at] | 0;
        const down = table[at + 1];
        const up = table[at + 2];
        let sum = 0;
        for (let rise = -side; rise <= side; rise++) {
          const row = (table[at + 3] | 0) + rise;
          const middle = to.inner(column, row);
          const mean =
            down * values[middle < 0 ? to.nearest(column - 1, row) : middle - 1] +
            (1 - down - up) * values[middle < 0 ? to.nearest(column, row) : middle] +
            up * values[middle < 0 ? to.nearest(column + 1, row) : middle + 1];
          sum += side === 0 ? mean : mean * rowProbability(table, at, rise);
        }
        into[node] = sum;
      }
  }

  /** Of the first node in a row of the slice. */
  private entryOf({ firstRow, firstColumns }: Slice, place: number): number {
    const { left, right, bottom } = this.box;
    return ENTRY * ((firstRow + place - bottom) * (right - left + 1) + firstColumns[place] - left);
  }
}

function setBranches(table: Float64Array, at: number, mean: number, variance: number): void {
  const middle = Math.floor(mean + 0.5);
  const offset = mean - middle;
  // No probabilities give a mean between two nodes a smaller second moment than |offset|.
  const second = Math.max(variance + offset * offset, Math.abs(offset));
  table[at] = middle;
  table[at + 1] = (second - offset) / 2;
  table[at + 2] = (second + offset) / 2;
}

function rowProbability(table: Float64Array, at: number, rise: number): number {
  return rise < 0 ? table[at + 4] : rise > 0 ? table[at + 5] : 1 - table[at + 4] - table[at + 5];
}
