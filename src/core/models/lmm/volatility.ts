import { gaussLegendre } from "../../math/quadrature";
import { SAME_TIME } from "../../time/timeline";
import type { FactorLoadings } from "./correlation";
import type { ForwardGrid } from "./grid";

/** Sigma is in force up to `until` years before a fixing, and the scale up to as long from today. The last runs on. */
export interface VolatilityPiece {
  readonly until: number;
  readonly sigma: number;
  readonly scale: number;
}

/** During period k, forward i has the volatility scales[k]·vols[i − k]. */
export interface Volatilities {
  readonly vols: Float64Array;
  readonly scales: Float64Array;
}

/** A shifted forward's lognormal volatility, against the years x that are left until it fixes. */
export type VolatilityShape =
  /** scale(t)·sigma(x)·exp(−lambda·x) at time t. */
  | { readonly lambda: number; readonly pieces: readonly VolatilityPiece[] }
  /** (a + b·x)·exp(−c·x) + d. */
  | { readonly a: number; readonly b: number; readonly c: number; readonly d: number };

const NODES = 8;

/**
 * Each is the root mean square over its period, which keeps the variance of every caplet on the grid. The forward
 * whose period is running keeps the last volatility that it had before it fixed.
 */
export function periodVolatilities(shape: VolatilityShape, period: number, count: number): Volatilities {
  const byPeriod = (integral: (from: number, to: number) => number): Float64Array =>
    Float64Array.from({ length: count }, (_, i) => Math.sqrt(integral(i * period, (i + 1) * period) / period));
  const isPiecewise = "pieces" in shape;
  const vols = byPeriod((from, to) =>
    isPiecewise ? squareIntegral(shape.pieces, "sigma", shape.lambda, from, to) : abcdVariance(shape, from, to),
  );
  return {
    vols: vols.copyWithin(1, 0),
    scales: byPeriod((from, to) => (isPiecewise ? squareIntegral(shape.pieces, "scale", 0, from, to) : period)),
  };
}

/** ∫ (value(x)·exp(−lambda·x))² dx. */
function squareIntegral(
  pieces: readonly VolatilityPiece[],
  value: "sigma" | "scale",
  lambda: number,
  from: number,
  to: number,
): number {
  let sum = 0;
  for (let i = 0, start = from; start < to; i++) {
    const end = i + 1 < pieces.length ? Math.min(pieces[i].until, to) : to;
    if (end <= start) continue;
    const span = lambda === 0 ? end - start : -Math.expm1(-2 * lambda * (end - start)) / (2 * lambda);
    sum += pieces[i][value] ** 2 * Math.exp(-2 * lambda * start) * span;
    start = end;
  }
  return sum;
}

function abcdVariance({ a, b, c, d }: Record<"a" | "b" | "c" | "d", number>, from: number, to: number): number {
  const { nodes, weights } = gaussLegendre(NODES);
  let sum = 0;
  for (let i = 0; i < NODES; i++) {
    const x = from + nodes[i] * (to - from);
    sum += weights[i] * ((a + b * x) * Math.exp(-c * x) + d) ** 2;
  }
  return sum * (to - from);
}

/** d ln(Lᵢ + s) = drift + scales[k]·vols[i − k]·(loadings of i)·dW, during period k. */
export interface Dynamics extends Volatilities {
  readonly grid: ForwardGrid;
  readonly factors: FactorLoadings;
}

/** Calls `visit` for each stretch from `from` to `to` that lies in one period. */
export function eachStretch(
  grid: ForwardGrid,
  from: number,
  to: number,
  visit: (index: number, years: number) => void,
): void {
  for (let index = grid.indexAt(from), time = from; time < to - SAME_TIME && index <= grid.forwards; index++) {
    const end = Math.min((index + 1) * grid.period, to);
    visit(index, end - time);
    time = end;
  }
}

/** Sets `into` to the volatility, by factor, of Σ weightᵢ·ln(Lᵢ + s) during period `index`. Weights start at `first`. */
export function factorVols(
  { vols, scales, factors: { count, loadings } }: Dynamics,
  index: number,
  first: number,
  weights: Float64Array,
  into: Float64Array,
): Float64Array {
  for (let f = 0; f < count; f++) {
    let sum = 0;
    for (let i = 0; i < weights.length; i++)
      sum += weights[i] * vols[first + i - index] * loadings[(first + i) * count + f];
    into[f] = scales[index] * sum;
  }
  return into;
}
