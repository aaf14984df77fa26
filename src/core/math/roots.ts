import type { Task } from "../task";

const MAX_STEPS = 200;

export interface Bracket {
  readonly low: number;
  readonly high: number;
  readonly atLow: number;
  readonly atHigh: number;
}

/** Brent's method on a bracket whose ends differ in sign, to `tolerance` in x plus rounding. */
export function findRoot(f: (x: number) => number, bracket: Bracket, tolerance = 0): number {
  let { low: previous, atLow: atPrevious, high: best, atHigh: atBest } = bracket;
  let [opposite, atOpposite] = [previous, atPrevious];
  let step = best - previous;
  let stepBefore = step;
  for (let i = 0; i < MAX_STEPS; i++) {
    if (atBest > 0 === atOpposite > 0) {
      opposite = previous;
      atOpposite = atPrevious;
      step = stepBefore = best - previous;
    }
    if (Math.abs(atOpposite) < Math.abs(atBest)) {
      previous = best;
      atPrevious = atBest;
      best = opposite;
      atBest = atOpposite;
      opposite = previous;
      atOpposite = atPrevious;
    }
    const resolution = 2 * Number.EPSILON * Math.abs(best) + tolerance / 2 + Number.MIN_VALUE;
    const half = (opposite - best) / 2;
    if (atBest === 0 || Math.abs(half) <= resolution) break;

    let proposal = NaN;
    if (Math.abs(stepBefore) >= resolution && Math.abs(atPrevious) > Math.abs(atBest)) {
      const s = atBest / atPrevious;
      const q = atPrevious / atOpposite;
      const r = atBest / atOpposite;
      proposal =
        previous === opposite
          ? (2 * half * s) / (s - 1)
          : (-s * (2 * half * q * (q - r) - (best - previous) * (r - 1))) / ((q - 1) * (r - 1) * (s - 1));
    }
    const longest = Math.min(1.5 * Math.abs(half) - resolution / 2, Math.abs(stepBefore) / 2);
    if (proposal * half > 0 && Math.abs(proposal) < longest) {
      stepBefore = step;
      step = proposal;
    } else step = stepBefore = half;

    previous = best;
    atPrevious = atBest;
    best += Math.abs(step) > resolution ? step : Math.sign(half) * resolution;
    atBest = f(best);
  }
  return best;
}

export interface Search {
  readonly guess: number;
  /** The first stride away from the guess. It quadruples until the sign changes. */
  readonly step: number;
  readonly min: number;
  readonly max: number;
  readonly tolerance?: number;
}

/** The root of a rising function between `min` and `max`, or undefined if it has none there. */
export function solveRising(
  f: (x: number) => number,
  { guess, step, min, max, tolerance }: Search,
): number | undefined {
  let near = Math.min(Math.max(guess, min), max);
  let atNear = f(near);
  if (atNear === 0) return near;
  const end = atNear < 0 ? max : min;
  for (let stride = step; near !== end && !Number.isNaN(atNear); stride *= 4) {
    const far = atNear < 0 ? Math.min(near + stride, max) : Math.max(near - stride, min);
    const atFar = f(far);
    if (atFar === 0) return far;
    if (Math.sign(atFar) === -Math.sign(atNear))
      return findRoot(f, { low: near, atLow: atNear, high: far, atHigh: atFar }, tolerance);
    near = far;
    atNear = atFar;
  }
  return undefined;
}

/** Where `f` passes from above 0 to not, or back, as far as its `values` at `from`, `from + stride`, … show. */
export function signChanges(
  f: (x: number) => number,
  values: ArrayLike<number>,
  from: number,
  stride: number,
): number[] {
  const roots: number[] = [];
  for (let i = 0; i + 1 < values.length; i++) {
    if (values[i] > 0 === values[i + 1] > 0) continue;
    const low = from + i * stride;
    roots.push(findRoot(f, { low, high: low + stride, atLow: values[i], atHigh: values[i + 1] }, 1e-10 * stride));
  }
  return roots;
}

/** `findRoot` for a function that is itself a task. The search is replayed, and stops at each x that is not yet known. */
export function* findRootInSteps(f: (x: number) => Task<number>, bracket: Bracket, tolerance: number): Task<number> {
  const known = new Map([
    [bracket.low, bracket.atLow],
    [bracket.high, bracket.atHigh],
  ]);
  for (;;) {
    const next = findRoot((x) => known.get(x) ?? 0, bracket, tolerance);
    if (known.has(next)) return next;
    known.set(next, yield* f(next));
  }
}
