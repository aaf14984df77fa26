import type { Cell, Grid } from "../cells/cell";
import { BoundedCache } from "../core/cache";

/** A large table on its way to a worker. Cloned as it is, each of its cells would become a string or a number apart. */
export interface PackedGrid {
  readonly width: number;
  /** Row by row, each cell's place among the values. */
  readonly places: Int32Array;
  readonly values: readonly Cell[];
}

const LEAST_PACKED = 100_000;
/** For each column. One of Ids has no repeats to find. */
const MOST_REMEMBERED = 40_000;
/** A table goes to every worker that helps. */
const recent = new WeakMap<Grid, PackedGrid>();

export function packed(grid: Grid): Grid | PackedGrid {
  const width = grid[0].length;
  if (grid.length * width < LEAST_PACKED || width > grid.length) return grid;
  let result = recent.get(grid);
  if (result) return result;
  const places = new Int32Array(grid.length * width);
  const values: Cell[] = [];
  const known = grid[0].map(() => new BoundedCache<Cell, number>(MOST_REMEMBERED));
  let next = 0;
  for (const row of grid)
    for (let c = 0; c < width; c++)
      places[next++] = known[c].get(row[c]) ?? known[c].set(row[c], values.push(row[c]) - 1);
  recent.set(grid, (result = { width, places, values }));
  return result;
}

export function unpacked(grid: Grid | PackedGrid): Grid {
  if (!("places" in grid)) return grid;
  const { width, places, values } = grid;
  const rows: Cell[][] = [];
  for (let next = 0; next < places.length;) {
    const row = new Array<Cell>(width);
    for (let c = 0; c < width; c++) row[c] = values[places[next++]];
    rows.push(row);
  }
  return rows;
}

/** An argument on its way to a worker. A number is its place among the arguments of that worker's last call. */
export type SentGrid = Grid | PackedGrid | number;

/** Both ends keep a call's arguments for the next, but for those so large that they are packed. */
function keptOf(grids: readonly Grid[]): (Grid | undefined)[] {
  return grids.map((grid) => (grid.length * grid[0].length < LEAST_PACKED ? grid : undefined));
}

/** The pool's end of one worker's arguments. */
export class GridSender {
  private kept: readonly (Grid | undefined)[] = [];

  send(grids: readonly Grid[]): SentGrid[] {
    const sent = grids.map((grid) => (this.kept.includes(grid) ? this.kept.indexOf(grid) : packed(grid)));
    this.kept = keptOf(grids);
    return sent;
  }
}

/** The worker's end. */
export class GridReceiver {
  private kept: readonly (Grid | undefined)[] = [];

  receive(sent: readonly SentGrid[]): Grid[] {
    const grids = sent.map((grid) => (typeof grid === "number" ? this.kept[grid]! : unpacked(grid)));
    this.kept = keptOf(grids);
    return grids;
  }
}
