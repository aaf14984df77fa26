import { chebyshevPoints } from "./chebyshev";

// One short polynomial on [−1, 1], for inner loops.
const DEGREE = 11;

/** From 1 down to −1. */
export const CHEBYSHEV_NODES: readonly number[] = chebyshevPoints({ from: 1, to: -1, points: DEGREE + 1 });

const halvedAtEnds = (k: number): number => (k % DEGREE === 0 ? 0.5 : 1);
const BARYCENTRIC = Float64Array.from(CHEBYSHEV_NODES, (_, k) => (-1) ** k * halvedAtEnds(k));
const TO_SERIES = CHEBYSHEV_NODES.map((_, n) =>
  CHEBYSHEV_NODES.map(
    (__, k) => (2 / DEGREE) * halvedAtEnds(n) * halvedAtEnds(k) * Math.cos((n * k * Math.PI) / DEGREE),
  ),
);

/** Sets each node's weight in the interpolant at `x`, from place `at` on. */
export function nodeWeights(x: number, into: Float64Array, at: number): void {
  let sum = 0;
  for (let k = 0; k <= DEGREE; k++) sum += into[at + k] = BARYCENTRIC[k] / (x - CHEBYSHEV_NODES[k] || 1e-100);
  for (let k = 0; k <= DEGREE; k++) into[at + k] /= sum;
}

/** The coefficients of the polynomial through the values at the nodes. */
export function chebyshevSeries(values: readonly number[]): Float64Array {
  return Float64Array.from(TO_SERIES, (row) => row.reduce((sum, weight, k) => sum + weight * values[k], 0));
}

/** By Clenshaw's recurrence. */
export function sumSeries(series: Float64Array, x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let n = DEGREE; n > 0; n--) {
    const term = series[n] + 2 * x * next - afterNext;
    afterNext = next;
    next = term;
  }
  return series[0] + x * next - afterNext;
}
