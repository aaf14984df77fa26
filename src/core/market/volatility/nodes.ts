import { countAtMost } from "../../math/search";
import type { Weighted } from "./smile";

/** Times closer than this, about a second, are the same. */
const SAME_TIME = 3e-8;

/** A place on a surface, in years. Caps and caplets have one axis, and a tenor of 0. */
export interface VolPlace {
  readonly expiry: number;
  readonly tenor: number;
}

/** The items that share a place, in order of expiry and then tenor. Each group keeps its order. */
export function groupByPlace<T extends VolPlace>(items: readonly T[]): T[][] {
  return groupBy(items, "expiry").flatMap((row) => groupBy(row, "tenor"));
}

function groupBy<T extends VolPlace>(items: readonly T[], axis: keyof VolPlace): T[][] {
  const groups: T[][] = [];
  for (const item of [...items].sort((a, b) => a[axis] - b[axis])) {
    const last = groups[groups.length - 1];
    if (last && item[axis] - last[0][axis] <= SAME_TIME) last.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** Nodes at distinct places, which need not fill a rectangle. */
export class Nodes<T extends VolPlace> {
  private readonly rows: T[][];
  private readonly expiries: number[];
  private readonly tenors: number[][];

  /** @param nodes At least one. */
  constructor(nodes: readonly T[]) {
    this.rows = groupBy(nodes, "expiry").map((row) => row.sort((a, b) => a.tenor - b.tenor));
    this.expiries = this.rows.map((row) => row[0].expiry);
    this.tenors = this.rows.map((row) => row.map(({ tenor }) => tenor));
  }

  /** Up to four nodes and their weights: linear in tenor at each expiry, then linear in expiry, and flat outside. */
  around({ expiry, tenor }: VolPlace): Weighted<T>[] {
    const parts: Weighted<T>[] = [];
    for (const row of neighbours(this.expiries, expiry))
      for (const { value, weight } of neighbours(this.tenors[row.value], tenor))
        parts.push({ value: this.rows[row.value][value], weight: row.weight * weight });
    return parts;
  }
}

/** The one or two knots that `x` is interpolated from, by index. */
export function neighbours(knots: readonly number[], x: number): Weighted<number>[] {
  const next = countAtMost(knots, x + SAME_TIME);
  if (next === 0) return [{ value: 0, weight: 1 }];
  if (next === knots.length || x - knots[next - 1] <= SAME_TIME) return [{ value: next - 1, weight: 1 }];
  const weight = (x - knots[next - 1]) / (knots[next] - knots[next - 1]);
  return [
    { value: next - 1, weight: 1 - weight },
    { value: next, weight },
  ];
}

export function weightedSum<T>(parts: readonly Weighted<T>[], of: (value: T) => number): number {
  return parts.reduce((sum, { value, weight }) => sum + weight * of(value), 0);
}
