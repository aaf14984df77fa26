import type { IndexName } from "../../market/credit/index-legs";
import type { LogLinearCurve } from "../../market/curves/log-linear";

/** `count` names that are alike in every way, and default separately. */
export interface PoolName {
  /** What the user calls them. */
  readonly label?: string;
  readonly count: number;
  /** Of each of them, in any unit. */
  readonly notional: number;
  readonly recovery: number;
  /** The weight of the common factor, from 0 to 1, if it is not √correlation. */
  readonly loading?: number;
  readonly survival: LogLinearCurve;
}

export type Pool = readonly PoolName[];

/** The same pool with equal rows joined, and the largest groups first, where they cost least to add. */
export function groupEqualNames(pool: Pool): Pool {
  const groups = new Map<number, PoolName[]>();
  for (const name of pool) {
    const key = name.survival.logDiscounts[name.survival.knots.length - 1];
    const similar = groups.get(key) ?? [];
    const twin = similar.findIndex((other) => areAlike(name, other));
    if (twin < 0) similar.push(name);
    else similar[twin] = { ...name, count: name.count + similar[twin].count };
    groups.set(key, similar);
  }
  const rows: PoolName[] = [];
  for (const similar of groups.values()) rows.push(...similar);
  return rows.sort((a, b) => b.count - a.count);
}

function areAlike(a: PoolName, b: PoolName): boolean {
  return (
    a.notional === b.notional &&
    a.recovery === b.recovery &&
    a.loading === b.loading &&
    areEqual(a.survival.knots, b.survival.knots) &&
    areEqual(a.survival.logDiscounts, b.survival.logDiscounts)
  );
}

function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return a.length === b.length && Array.from(a).every((value, i) => value === b[i]);
}

export function notionalOf(pool: Pool): number {
  return pool.reduce((sum, { count, notional }) => sum + count * notional, 0);
}

/** The rows as the names of an index, of whose original notional they are the share `factor`. */
export function indexNamesOf(pool: Pool, factor: number): IndexName[] {
  const original = notionalOf(pool) / factor;
  return pool.map(({ count, notional, recovery, survival }) => ({
    weight: (count * notional) / original,
    recovery,
    survival,
  }));
}

/** What one default in each row loses and recovers, as fractions of the pool's notional. */
export function amountsAtDefault(pool: Pool): { losses: Float64Array; recoveries: Float64Array } {
  const total = notionalOf(pool);
  return {
    losses: new Float64Array(pool.map(({ notional, recovery }) => (notional * (1 - recovery)) / total)),
    recoveries: new Float64Array(pool.map(({ notional, recovery }) => (notional * recovery) / total)),
  };
}
