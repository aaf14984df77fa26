import { NoSolution } from "../errors";
import { asPercent } from "../format";
import { solveRising } from "../math/roots";
import type { Task } from "../task";
import { type Curve, type Curves, singleCurve } from "./curve";
import type { Instrument } from "./instruments";
import { LogLinearCurve } from "./log-linear";

export interface Quote {
  readonly instrument: Instrument;
  readonly rate: number;
  /** Where the quote came from, for messages. */
  readonly place: string;
}

/** A discount factor may fall or rise by e to this power from one pillar to the next. */
const WIDEST_STEP = 200;

/**
 * The log-linear curve with a pillar at the end of each quote that reprices them all.
 * @param quotes In rising order of their ends, no two alike.
 * @param discount With it, the result is a projection curve.
 */
export function* bootstrap(quotes: readonly Quote[], discount?: Curve): Task<LogLinearCurve> {
  const times: number[] = [];
  const logDiscounts: number[] = [];
  const curve = new LogLinearCurve(times, logDiscounts);
  const curves: Curves = discount ? { discount, projection: curve } : singleCurve(curve);

  for (const [i, { instrument, rate, place }] of quotes.entries()) {
    const span = instrument.end - (times[i - 1] ?? 0);
    const before = logDiscounts[i - 1] ?? 0;
    const guess = i === 0 ? rate : curve.forward(instrument.end);
    times.push(instrument.end);
    logDiscounts.push(before);
    const rateAt = (forward: number): number => {
      logDiscounts[i] = before - forward * span;
      return instrument.parRate(curves);
    };
    const reach = WIDEST_STEP / span;
    const search = { guess, step: 0.002, min: -reach, max: reach, tolerance: 1e-15 };
    const forward = solveRising((trial) => rateAt(trial) - rate, search);
    if (forward === undefined) {
      const isHigh = rateAt(guess) < rate;
      throw new NoSolution(
        `no discount factor gives ${asPercent(rate)}: after the shorter quotes it must be ` +
          `${isHigh ? "below" : "above"} ${asPercent(rateAt(isHigh ? reach : -reach))}. Check it and its neighbours.`,
        place,
      );
    }
    logDiscounts[i] = before - forward * span;
    if (i % 8 === 7) yield { fraction: i / quotes.length };
  }
  return curve;
}
