import { isWatched, Taped } from "../../cells/call-record";
import type { Grid } from "../../cells/cell";
import { BoundedCache } from "../../core/cache";
import { type Content, sharedContent, sameGrid } from "../../runtime/content-key";

interface Reading<T> {
  readonly content: Content;
  readonly terms: readonly unknown[];
  readonly taped: Taped<T>;
}

/** In cells. A table that is larger than half of it is read each time. */
const BUDGET = 2_000_000;
/** What is built from a small table takes far more room than its cells. */
const LEAST_WEIGHT = 50_000;
/** How many readings of one table are kept, each on its own terms. */
const MOST_TERMS = 8;

function weightOf(readings: readonly Reading<unknown>[]): number {
  return readings.length * (readings[0].content.weight + LEAST_WEIGHT);
}

/**
 * `read`, which is run once for each table that differs. Calls share what it gives, so none may change that. An audit
 * reads the table afresh, to hear of every label.
 * @param termsOf All that a reading depends on besides the cells, to be compared by identity. By default, the other arguments.
 */
export function readOnce<Others extends readonly unknown[], T>(
  read: (grid: Grid, ...others: Others) => T,
  termsOf: (...others: Others) => readonly unknown[] = (...others) => others,
): (grid: Grid, ...others: Others) => T {
  const byHash = new BoundedCache<number, readonly Reading<T>[]>(BUDGET, weightOf);
  return (grid, ...others) => {
    const afresh = (): T => read(grid, ...others);
    if (isWatched()) return afresh();
    const [content, terms] = [sharedContent(grid), termsOf(...others)];
    const readings = byHash.get(content.hash) ?? [];
    let reading = readings.find((known) => sameTerms(known.terms, terms) && sameGrid(known.content.grid, content.grid));
    if (!reading) {
      reading = { content, terms, taped: new Taped(afresh) };
      const room = Math.min(MOST_TERMS, Math.floor(BUDGET / 2 / weightOf([reading])));
      if (room > 0) byHash.set(content.hash, [reading, ...readings.slice(0, room - 1)]);
    }
    return reading.taped.replay(afresh);
  };
}

function sameTerms(a: readonly unknown[], b: readonly unknown[]): boolean {
  for (let i = 0; i < Math.max(a.length, b.length); i++) if (a[i] !== b[i]) return false;
  return true;
}
