import type { Task } from "../task";
import { type Bracket, findRoot } from "./roots";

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
