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
