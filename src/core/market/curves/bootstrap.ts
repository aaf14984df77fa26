import { at, NoSolution } from "../../errors";
import { asPercent } from "../../format";
import { leastSquares } from "../../math/least-squares";
import { solveRising } from "../../math/roots";
import type { Task } from "../../task";
import { type Curve, type Curves, singleCurve, zeroRate } from "./curve";
import type { Instrument } from "./instruments";
import { interpolate, type Interpolation } from "./interpolation";
import { LogLinearCurve } from "./log-linear";

export interface Quote {
  readonly instrument: Instrument;
  readonly rate: number;
  /** Where the quote came from, for messages. */
  readonly place: string;
}

/** A discount factor may fall or rise by e to this power from one pillar to the next. */
const WIDEST_STEP = 200;

/** A quote that is missed by more than this has not been repriced. */
const REPRICED = 1e-11;

/**
 * The curve with a pillar at the end of each quote that reprices them all.
 * @param quotes In rising order of their ends, no two alike.
 * @param discount With it, the result is a projection curve.
 */
export function* bootstrap(quotes: readonly Quote[], interpolation: Interpolation, discount?: Curve): Task<Curve> {
  const first = yield* pillarByPillar(quotes, discount);
  return interpolation.method === "log-linear" ? first : yield* allAtOnce(quotes, first, interpolation, discount);
}

export function curvesOver(discount: Curve | undefined, built: Curve): Curves {
  return discount ? { discount, projection: built } : singleCurve(built);
}

/** Where a pillar moves the curve before its neighbour too, the zero rates have to be solved together. */
function* allAtOnce(
  quotes: readonly Quote[],
  first: Curve,
  interpolation: Interpolation,
  discount?: Curve,
): Task<Curve> {
  const times = quotes.map(({ instrument }) => instrument.end);
  const curveOf = (zeros: ArrayLike<number>): Curve =>
    interpolate({ times, logDiscounts: times.map((time, i) => -zeros[i] * time) }, interpolation);
  const missesOf = (curve: Curve): number[] => {
    const curves = curvesOver(discount, curve);
    return quotes.map(({ instrument, rate }) => instrument.parRate(curves) - rate);
  };
  const residuals = (zeros: Float64Array, out: Float64Array): void => {
    try {
      out.set(missesOf(curveOf(zeros)));
    } catch (error) {
      if (!(error instanceof NoSolution)) throw error;
      out.fill(NaN);
    }
  };
  const start = times.map((time) => zeroRate(first, time));
  const problem = { residualCount: quotes.length, residuals, start, tolerance: 1e-14, maxIterations: 40 };
  const curve = curveOf((yield* leastSquares(problem)).x);
  const misses = missesOf(curve).map((miss) => (Number.isNaN(miss) ? Infinity : Math.abs(miss)));
  const worst = Math.max(...misses);
  if (worst <= REPRICED) return curve;
  throw new NoSolution(
    `no ${interpolation.method} curve reprices it. Check it and its neighbours, or use log-linear interpolation.`,
    quotes[misses.indexOf(worst)].place,
  );
}

function* pillarByPillar(quotes: readonly Quote[], discount?: Curve): Task<LogLinearCurve> {
  const times: number[] = [];
  const logDiscounts: number[] = [];
  const curve = new LogLinearCurve(times, logDiscounts);
  const curves = curvesOver(discount, curve);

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
    const forward = at(place, () => solveRising((trial) => rateAt(trial) - rate, search));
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
