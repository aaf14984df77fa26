// The input at which a sheet gives a value: secant steps until the miss changes sign, and then Brent's method.

import { figure } from "../core/format";
import { type Bracket, findRoot } from "../core/math/roots";

/** What the sheet gives less the goal, or NaN where it gives no number. */
type Miss = (input: number) => Promise<number>;

const MOST_TRIES = 40;
/** A step is at most this many times the one before, as a flat stretch would send the secant anywhere. */
const FASTEST_GROWTH = 10;
/** Of the larger of the goal and the first miss. The search aims at the first, and settles for the second. */
const TOLERANCE = { aim: 1e-11, enough: 1e-6 };

async function bracketOf(
  miss: Miss,
  start: number,
  atStart: number,
  isClose: (size: number) => boolean,
): Promise<Bracket> {
  let [best, atBest] = [start, atStart];
  let step = Math.abs(start) / 100 || 1e-4;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const next = best + step;
    const atNext = await miss(next);
    if (isClose(atNext) || atNext * atBest < 0) return { low: best, atLow: atBest, high: next, atHigh: atNext };
    // Past the inputs that the sheet takes. At first, the other side may do.
    if (Number.isNaN(atNext)) step *= best === start ? -0.5 : 0.5;
    else if (atNext === atBest) step *= -3;
    else {
      const secant = (step * atBest) / (atBest - atNext);
      const isBetter = Math.abs(atNext) < Math.abs(atBest);
      const wanted = isBetter ? secant - step : secant;
      if (isBetter) [best, atBest] = [next, atNext];
      step = Math.sign(wanted) * Math.min(Math.abs(wanted), FASTEST_GROWTH * Math.abs(step));
    }
  }
  throw new Error(
    best === start && Math.abs(step) > 1e6
      ? "The cell to set does not change with the cell to change. Check that its formula reads it."
      : `No value was found that gives the goal. The nearest was ${figure(best)}, which misses by ${figure(atBest)}.`,
  );
}

/** Rejects, in words for the user, if it finds none. `valueAt` was last called with the answer. */
export async function seekGoal(valueAt: Miss, goal: number, start: number): Promise<number> {
  const miss: Miss = async (input) => (await valueAt(input)) - goal;
  const atStart = await miss(start);
  if (Number.isNaN(atStart)) throw new Error("The cell to set holds no number. Start from inputs at which it does.");
  const scale = Math.max(Math.abs(goal), Math.abs(atStart));
  const isClose = (size: number): boolean => Math.abs(size) <= TOLERANCE.aim * scale;
  if (isClose(atStart)) return start;
  const bracket = await bracketOf(miss, start, atStart, isClose);
  if (isClose(bracket.atHigh)) return bracket.high;

  // Brent's method cannot wait for the sheet, so it is replayed, and stops at each input that has not been tried.
  const known = new Map([
    [bracket.low, bracket.atLow],
    [bracket.high, bracket.atHigh],
  ]);
  for (;;) {
    const next = findRoot((input) => known.get(input) ?? 0, bracket, 1e-13 * Math.abs(bracket.high - bracket.low));
    const size = await miss(next);
    if (Number.isNaN(size)) throw new Error(`The cell to set holds no number at ${figure(next)}, near the answer.`);
    if (isClose(size) || (known.has(next) && Math.abs(size) <= TOLERANCE.enough * scale)) return next;
    if (known.has(next))
      throw new Error(`The cell to set jumps over the goal at ${figure(next)}, so no value gives it.`);
    known.set(next, size);
  }
}
