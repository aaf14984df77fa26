import { isWatched, taped } from "../../cells/call-record";
import type { Grid } from "../../cells/cell";
import { BoundedCache } from "../../core/cache";
import { ContentKey } from "../../runtime/content-key";

interface Reading<T> {
  readonly key: ContentKey;
  readonly again: () => T;
}

/** In cells. A table that is larger than half of it is read each time. */
const BUDGET = 1_000_000;
/** What is built from a small table takes far more room than its cells. */
const LEAST_WEIGHT = 25_000;

/** `read`, which is run once for each table that differs. An audit reads it afresh, to hear of every label. */
export function readOnce<T>(read: (grid: Grid) => T): (grid: Grid) => T {
  const byHash = new BoundedCache<number, Reading<T>>(BUDGET, ({ key }) => key.weight + LEAST_WEIGHT);
  const byGrid = new WeakMap<Grid, Reading<T>>();
  return (grid) => {
    if (isWatched()) return read(grid);
    let reading = byGrid.get(grid);
    if (!reading) {
      const key = new ContentKey("", [grid]);
      reading = byHash.get(key.hash);
      if (!reading?.key.equals(key)) reading = byHash.set(key.hash, { key, again: taped(() => read(grid)) });
      byGrid.set(grid, reading);
    }
    return reading.again();
  };
}
