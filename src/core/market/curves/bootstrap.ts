import { at, NoSolution } from "../../errors";
import { asPercent } from "../../format";
import { leastSquares } from "../../math/least-squares";
import { solveRising } from "../../math/roots";
import { countAtMost } from "../../math/search";
import type { Task } from "../../task";
import type { Point, Timeline, When } from "../../time/timeline";
import { type Bond, dirtyPrice, yieldOf } from "../underlyings/bond";
import { annuityUpTo, parSwap, SwapLegs } from "../underlyings/swap-rate";
import { type Curve, type Curves, forwardGrowth, singleCurve, zeroRate } from "./curve";
import { curveThrough, type Interpolation } from "./interpolation";
import { LogLinearCurve } from "./log-linear";

/** Something quoted as a rate, from which a curve can be built. */
export interface CurveInstrument {
  /** The last point that its value depends on, which becomes a pillar. */
  readonly pillar: Point;
  /** The pillar's model time. */
  readonly end: number;
  parRate(curves: Curves): number;
  /** The same for a search that moves the curves only after `settled`, so that what is paid by then is valued once. */
  parRateAfter?(curves: Curves, settled: number): () => number;
}

/** A deposit, or a FRA, which is one that starts later. */
export function deposit(timeline: Timeline, start: Point, length: When): CurveInstrument {
  const { starts, ends, accruals, points } = timeline.deposit(start, length, timeline.conventions.floating.dayCount);
  return {
    pillar: points[1],
    end: ends[0],
    parRate: ({ projection }) => forwardGrowth(projection, starts[0], ends[0]) / accruals[0],
  };
}

function quotedSwap(legs: SwapLegs): CurveInstrument {
  return {
    pillar: legs.fixed.paymentPoints.at(-1)!,
    end: legs.fixed.payments.at(-1)!,
    parRate: (curves) => parSwap(curves, legs).rate,
    parRateAfter(curves, settled) {
      const periods = countAtMost(legs.fixed.payments, settled);
      const known = { periods, value: annuityUpTo(curves.discount, legs.fixed, periods) };
      return () => parSwap(curves, legs, known).rate;
    },
  };
}

export function swap(timeline: Timeline, start: Point, length: When): CurveInstrument {
  return quotedSwap(new SwapLegs(timeline, start, length));
}

/** Daily compounding over a period earns just what the period's simple forward rate does. */
export function overnightSwap(timeline: Timeline, start: Point, length: When): CurveInstrument {
  const { overnight } = timeline.conventions;
  return quotedSwap(new SwapLegs(timeline, start, length, { fixed: overnight, floating: overnight }));
}

/** A bond's yield at a dirty price, compounded as often as it pays. */
export function quotedYield(bond: Bond, dirty: number): number {
  return yieldOf(bond, dirty, 1 / bond.couponsAYear);
}

/** Quoted as its yield. */
export function quotedBond(timeline: Timeline, bond: Bond): CurveInstrument {
  const pillar = bond.paymentPoints.at(-1)!;
  return {
    pillar,
    end: timeline.timeOf(pillar),
    parRate: ({ discount }) => quotedYield(bond, dirtyPrice(discount, bond)),
  };
}

export interface Quote {
  readonly instrument: CurveInstrument;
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
    curveThrough({ times, logDiscounts: times.map((time, i) => -zeros[i] * time) }, interpolation);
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
    const parRate = instrument.parRateAfter?.(curves, times[i - 1] ?? 0) ?? (() => instrument.parRate(curves));
    const rateAt = (forward: number): number => {
      logDiscounts[i] = before - forward * span;
      return parRate();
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
