import type { NoteValue } from "../../core/engines/notes/note-value";
import { NoSolution } from "../../core/errors";
import { figure } from "../../core/format";
import { type Bracket, findRootInSteps } from "../../core/math/roots";
import { silently, type Task } from "../../core/task";

/** The first search of a simulated note is on so many paths. */
const ROUGH_PATHS = 8192;
const FIRST_STEP = 0.005;
const SECANT_STEPS = 4;
/** A price that is further than this from its aim has jumped over it. */
const MISS = 1e-6;

export interface NoteUnknown {
  readonly name: string;
  readonly guess: number;
  /** The search goes no further than this from the guess. */
  readonly reach: number;
  readonly valueAt: (unknown: number, paths?: number) => Task<NoteValue>;
}

/** By secants that overshoot a little, and failing those by ever longer strides to both sides. */
function* bracketOf(miss: (x: number) => Task<number>, guess: number, reach: number): Task<Bracket | undefined> {
  const tried: [x: number, miss: number][] = [];
  function* after(x: number): Task<Bracket | undefined> {
    tried.push([x, yield* miss(x)]);
    const rising = tried.toSorted(([first], [second]) => first - second);
    const i = rising.findIndex(([, value], k) => k > 0 && value * rising[k - 1][1] <= 0);
    return i < 0
      ? undefined
      : { low: rising[i - 1][0], atLow: rising[i - 1][1], high: rising[i][0], atHigh: rising[i][1] };
  }
  let bracket = (yield* after(guess)) ?? (yield* after(guess + FIRST_STEP));
  for (let step = 0; !bracket && step < SECANT_STEPS; step++) {
    const [[first, atFirst], [second, atSecond]] = tried.slice(-2);
    const next = second - (1.1 * atSecond * (second - first)) / (atSecond - atFirst);
    if (!(Math.abs(next - guess) < reach)) break;
    bracket = yield* after(next);
  }
  for (let stride = 2 * FIRST_STEP; !bracket && stride < reach; stride *= 2)
    bracket = (yield* after(guess + stride)) ?? (yield* after(guess - stride));
  return bracket;
}

/** The unknown at which a note is worth `price`, and the note's value there. */
export function* solvedNote(
  { name, guess, reach, valueAt }: NoteUnknown,
  price: number,
): Task<{ root: number; value: NoteValue }> {
  function* rootFrom(start: number, paths: number): Task<number> {
    let tolerance = 1e-11;
    function* miss(x: number): Task<number> {
      const value = yield* silently(valueAt(x, paths));
      if (value.paths) tolerance = 1e-7;
      return value.price - price;
    }
    const bracket = yield* bracketOf(miss, start, reach);
    if (bracket) return yield* findRootInSteps(miss, bracket, tolerance);
    throw new NoSolution(
      `no ${name} from ${figure(-reach)} to ${figure(reach)} gives a price of ${figure(price)}. Check the price, and any cap or call that bounds it.`,
    );
  }
  let root = yield* rootFrom(guess, ROUGH_PATHS);
  let value = yield* valueAt(root);
  const { paths } = value;
  if (paths !== undefined && paths !== ROUGH_PATHS)
    value = yield* valueAt((root = yield* rootFrom(root, paths)), paths);
  if (Math.abs(value.price - price) <= MISS + 3 * value.error) return { root, value };
  throw new NoSolution(`no ${name} gives a price of ${figure(price)}: the price jumps over it at ${figure(root)}.`);
}
