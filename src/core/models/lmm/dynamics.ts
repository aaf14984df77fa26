import { SAME_TIME } from "../../time/periods";
import type { Factors } from "./correlation";
import type { ForwardGrid } from "./grid";
import type { Volatilities } from "./volatility";

/** d ln(Lᵢ + s) = drift + scales[k]·vols[i − k]·(loadings of i)·dW, during period k. */
export interface Dynamics extends Volatilities {
  readonly grid: ForwardGrid;
  readonly factors: Factors;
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
