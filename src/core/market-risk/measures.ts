// Value at risk is the α-quantile of the loss. Expected shortfall is its mean over the worst 1 − α of the scenarios
// (Acerbi and Tasche, 2002).

import { normalDensity, normalQuantile } from "../math/normal";
import { sampleQuantiles } from "../math/quantiles";

/** Probabilities above 0 and below 1. */
export interface Confidences {
  readonly valueAtRisk: number;
  readonly shortfall: number;
}

/** Positive for a loss. */
export interface Measures {
  readonly valueAtRisk: number;
  readonly shortfall: number;
}

/** (1 − α)n, less the rounding that would move a whole number to the wrong side. */
function tailSize(count: number, confidence: number): number {
  const size = count - confidence * count;
  const whole = Math.round(size);
  return whole > 0 && Math.abs(size - whole) < 1e-13 * count ? whole : size;
}

/** How many of the scenarios rank worse than the one that gives the value at risk: n − ⌈αn⌉. */
export function rankOfValueAtRisk(count: number, confidence: number): number {
  return Math.min(Math.floor(tailSize(count, confidence)), count - 1);
}

/** The weight in the expected shortfall of the worst scenario, the next worst, and so on. They add up to 1. */
export function tailWeights(count: number, confidence: number): number[] {
  const size = tailSize(count, confidence);
  if (size <= 1) return [1];
  return Array.from({ length: Math.ceil(size) }, (_, rank) => Math.min(size - rank, 1) / size);
}

/** Of equally likely profits, in rising order. */
export function measuresOfSorted(sorted: Float64Array, { valueAtRisk, shortfall }: Confidences): Measures {
  return {
    valueAtRisk: -sorted[rankOfValueAtRisk(sorted.length, valueAtRisk)],
    shortfall: tailWeights(sorted.length, shortfall).reduce((sum, weight, rank) => sum - weight * sorted[rank], 0),
  };
}

/** No higher than this are the `count` lowest profits, and perhaps a few more. Finding it takes no sort. */
function ceilingOfLowest(pnl: Float64Array, count: number): number {
  return count >= pnl.length ? Infinity : sampleQuantiles(pnl.slice(), [count / (pnl.length - 1)])[0];
}

/** The profits with those that the measures read in rising order. The others are NaN. */
export function sortedInTail(pnl: Float64Array, { valueAtRisk, shortfall }: Confidences): Float64Array {
  const ceiling = ceilingOfLowest(pnl, Math.ceil(tailSize(pnl.length, Math.min(valueAtRisk, shortfall))) + 1);
  const sorted = new Float64Array(pnl.length).fill(NaN);
  let size = 0;
  for (let i = 0; i < pnl.length; i++) if (pnl[i] <= ceiling) sorted[size++] = pnl[i];
  sorted.subarray(0, size).sort();
  return sorted;
}

export function measuresOf(pnl: Float64Array, confidences: Confidences): Measures {
  return measuresOfSorted(sortedInTail(pnl, confidences), confidences);
}

/** The scenarios with the `count` lowest profits, the worst first. Ties keep their order. */
export function worstFirst(pnl: Float64Array, count: number): number[] {
  const cut = ceilingOfLowest(pnl, count);
  const worst: number[] = [];
  for (let i = 0; i < pnl.length; i++) if (pnl[i] <= cut) worst.push(i);
  return worst.sort((i, j) => pnl[i] - pnl[j]).slice(0, count);
}

/**
 * The sampling errors for independent scenarios. The rank of a quantile is binomial, and the shortfall is a mean of the
 * excesses over its own quantile.
 */
export function standardErrors(pnl: Float64Array, { valueAtRisk, shortfall }: Confidences): Measures {
  const sorted = pnl.slice().sort();
  const count = sorted.length;
  const rank = rankOfValueAtRisk(count, valueAtRisk);
  const spread = Math.sqrt(count * valueAtRisk * (1 - valueAtRisk));
  const reach = Math.ceil(2 * spread);
  const [low, high] = [Math.max(rank - reach, 0), Math.min(rank + reach, count - 1)];

  const edge = Math.max(rankOfValueAtRisk(count, shortfall), 1);
  let [sum, squares] = [0, 0];
  for (let i = 0; i < edge; i++) {
    sum += sorted[edge] - sorted[i];
    squares += (sorted[edge] - sorted[i]) ** 2;
  }
  return {
    valueAtRisk: (spread * (sorted[high] - sorted[low])) / (high - low),
    shortfall: Math.sqrt(squares - (sum * sum) / count) / Math.max(count * (1 - shortfall), 1),
  };
}

/** Of a normal profit with mean 0 and standard deviation 1. */
export function normalMeasures({ valueAtRisk, shortfall }: Confidences): Measures {
  return {
    valueAtRisk: normalQuantile(valueAtRisk),
    shortfall: normalDensity(normalQuantile(shortfall)) / (1 - shortfall),
  };
}

/** In days. */
export const LIQUIDITY_HORIZONS: readonly number[] = [10, 20, 40, 60, 120];

/** Basel's (MAR33.12), for major currencies, large companies and investment grade. */
export const BASEL_HORIZONS = {
  rate: 10,
  spot: 10,
  dividend: 20,
  equityVol: 20,
  fxVol: 40,
  credit: 40,
  rateVol: 60,
  other: 60,
} as const;

/** @param shortfalls Over 10 days, with only those factors shocked whose liquidity horizon is at least each of these. */
export function liquidityAdjusted(shortfalls: readonly number[]): number {
  const days = (j: number): number => LIQUIDITY_HORIZONS[j] - (LIQUIDITY_HORIZONS[j - 1] ?? 0);
  return Math.hypot(...shortfalls.map((shortfall, j) => shortfall * Math.sqrt(days(j) / LIQUIDITY_HORIZONS[0])));
}
