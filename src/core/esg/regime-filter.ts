// The chances of a hidden Markov chain's states: Hamilton's filter (1989) forwards, and Kim's smoother (1994) back.

import { inverse, Matrix } from "ml-matrix";
import { listDot, sumOf } from "../math/vectors";
import type { Rows } from "../math/loadings";

/** The share of time that the chain spends in each regime: π(I − P + 11ᵀ) = 1ᵀ. */
export function longRunShares(transitions: Rows): number[] {
  const system = transitions.map((row, i) => row.map((chance, j) => Number(i === j) - chance + 1));
  return inverse(new Matrix(system)).sum("column");
}

export interface RegimeInference {
  readonly logLikelihood: number;
  /** By regime, then by row: its chance given the whole history. */
  readonly smoothed: readonly Float64Array[];
  /** The expected number of moves from each regime to each. */
  readonly moves: Rows;
  /** The expected number of stretches that start in each regime. */
  readonly starts: readonly number[];
}

/**
 * @param logDensities By regime, then by row.
 * @param isStart Whether a row opens a stretch without gaps. There the regimes have their long-run shares.
 */
export function inferRegimes(
  logDensities: readonly Float64Array[],
  transitions: Rows,
  isStart: readonly boolean[],
): RegimeInference {
  const [count, size] = [transitions.length, isStart.length];
  const shares = longRunShares(transitions);
  const [predicted, chances] = [0, 1].map(() => transitions.map(() => new Float64Array(size)));
  let logLikelihood = 0;
  for (let t = 0; t < size; t++) {
    // Densities are scaled by the largest, so that an outlier does not underflow in all regimes.
    let largest = -Infinity;
    for (let j = 0; j < count; j++) largest = Math.max(largest, logDensities[j][t]);
    let total = 0;
    for (let j = 0; j < count; j++) {
      let prior = isStart[t] ? shares[j] : 0;
      if (!isStart[t]) for (let i = 0; i < count; i++) prior += chances[i][t - 1] * transitions[i][j];
      predicted[j][t] = prior;
      total += chances[j][t] = prior * Math.exp(logDensities[j][t] - largest);
    }
    for (let j = 0; j < count; j++) chances[j][t] /= total;
    logLikelihood += largest + Math.log(total);
  }

  const moves = transitions.map((row) => row.map(() => 0));
  const starts = transitions.map(() => 0);
  for (let t = size - 1; t >= 0; t--)
    for (let i = 0; i < count; i++) {
      if (isStart[t]) {
        starts[i] += chances[i][t];
        continue;
      }
      let smoothed = 0;
      for (let j = 0; j < count; j++) {
        const joint = (chances[i][t - 1] * transitions[i][j] * chances[j][t]) / predicted[j][t];
        moves[i][j] += joint;
        smoothed += joint;
      }
      chances[i][t - 1] = smoothed;
    }
  return { logLikelihood, smoothed: chances, moves, starts };
}

/** No move is impossible, so that the chain has one set of long-run shares. */
const LEAST_CHANCE = 1e-10;

/**
 * The next estimate of the transitions. Counting moves alone would miss the maximum of the likelihood, as the starts
 * depend on P too: dπ = π·dP·Z, where Z = (I − P + 1π)⁻¹.
 */
export function likelierTransitions(transitions: Rows, { moves, starts }: RegimeInference): Rows {
  const shares = longRunShares(transitions);
  const fundamental = inverse(
    new Matrix(transitions.map((row, i) => row.map((chance, j) => Number(i === j) - chance + shares[j]))),
  );
  const surprises = starts.map((start, j) => start / shares[j]);
  const gains = fundamental.to2DArray().map((row) => listDot(row, surprises));
  const least = Math.min(...gains);
  return moves.map((row, i) => {
    const counts = row.map((count, j) => count + transitions[i][j] * shares[i] * (gains[j] - least));
    const floored = counts.map((count) => Math.max(count, LEAST_CHANCE * sumOf(counts)));
    return floored.map((count) => count / sumOf(floored));
  });
}
