import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot, listDot } from "./vectors";

const MOST_STEPS = 200;
const HALVINGS = 50;
/** Of a feature's root mean square under the weights. */
const TOLERANCE = 1e-11;
/** What is still accepted once rounding stops all progress. */
const LOOSEST = 1e-8;

/** A quantity whose mean over the states should be 0. */
export interface Constraint {
  readonly values: Float64Array;
  /** If set, a mean of x is allowed, at a cost of (x / slack)² / 2 in relative entropy. */
  readonly slack?: number;
}

interface Tilt {
  readonly multipliers: readonly number[];
  readonly weights: Float64Array;
  readonly dual: number;
}

/**
 * The weights nearest `prior` in relative entropy that meet the constraints, or undefined if none do. They are
 * prior × exp(λ·values), where λ minimises the convex dual ln Σ prior × exp(λ·values) + Σ (slack × λ)² / 2.
 */
export function nearestWeights(prior: Float64Array, constraints: readonly Constraint[]): Float64Array | undefined {
  const features = constraints.map(({ values }) => values);
  const variances = constraints.map(({ slack = 0 }) => slack * slack);
  const exponents = (multipliers: readonly number[]): Float64Array => {
    const sums = new Float64Array(prior.length);
    features.forEach((values, c) => {
      for (let i = 0; i < sums.length; i++) sums[i] += multipliers[c] * values[i];
    });
    return sums;
  };
  function tilt(multipliers: readonly number[]): Tilt {
    const weights = exponents(multipliers);
    let peak = -Infinity;
    for (let i = 0; i < weights.length; i++) if (weights[i] > peak) peak = weights[i];
    let total = 0;
    for (let i = 0; i < weights.length; i++) total += weights[i] = prior[i] * Math.exp(weights[i] - peak);
    for (let i = 0; i < weights.length; i++) weights[i] /= total;
    const penalty = multipliers.reduce((sum, multiplier, c) => sum + (variances[c] * multiplier ** 2) / 2, 0);
    return { multipliers, weights, dual: peak + Math.log(total) + penalty };
  }

  const roots = new Float64Array(prior.length);
  const centred = features.map(() => new Float64Array(prior.length));
  let current = tilt(constraints.map(() => 0));
  let best = { miss: Infinity, weights: current.weights };
  for (let step = 0; step < MOST_STEPS; step++) {
    const { multipliers, weights, dual } = current;
    const means = features.map((values) => dot(values, weights));
    const gradient = means.map((mean, c) => mean + variances[c] * multipliers[c]);
    for (let i = 0; i < roots.length; i++) roots[i] = Math.sqrt(weights[i]);
    features.forEach((values, c) => {
      const row = centred[c];
      for (let i = 0; i < row.length; i++) row[i] = (values[i] - means[c]) * roots[i];
    });
    const scales = centred.map((values, c) => Math.sqrt(dot(values, values) + means[c] ** 2 + variances[c]) || 1);
    const miss = Math.max(...gradient.map((slope, c) => Math.abs(slope) / scales[c]));
    if (miss < best.miss) best = { miss, weights };
    if (miss <= TOLERANCE) break;
    // A combination of the hard constraints that is negative in every state proves that its mean cannot be 0.
    if (exponents(multipliers.map((m, c) => (variances[c] > 0 ? 0 : m))).every((sum) => sum < 0)) break;

    const newton = newtonStep(centred, variances, scales, gradient);
    const descent = listDot(newton, gradient);
    const rounding = 1e-14 * (1 + Math.abs(dual));
    let next: Tilt | undefined;
    for (let halvings = 0, length = 1; halvings < HALVINGS && !next; halvings++, length /= 2) {
      const trial = tilt(multipliers.map((multiplier, c) => multiplier - length * newton[c]));
      if (trial.dual <= dual - 0.25 * length * descent + rounding) next = trial;
    }
    if (!next) break;
    current = next;
  }
  return best.miss <= LOOSEST ? best.weights : undefined;
}

/** Solves the Hessian, scaled to a unit diagonal and damped just enough to stand constraints that repeat each other. */
function newtonStep(centred: Float64Array[], variances: number[], scales: number[], gradient: number[]): number[] {
  const hessian = new Matrix(centred.length, centred.length);
  centred.forEach((row, a) => {
    for (let b = 0; b <= a; b++) {
      const entry = (dot(row, centred[b]) + (a === b ? variances[a] : 0)) / (scales[a] * scales[b]);
      hessian.set(a, b, entry).set(b, a, entry);
    }
  });
  const slopes = gradient.map((slope, c) => slope / scales[c]);
  for (let damping = 1e-13; damping < 1; damping *= 100) {
    const factors = new CholeskyDecomposition(Matrix.eye(scales.length, scales.length, damping).add(hessian));
    if (factors.isPositiveDefinite())
      return factors
        .solve(Matrix.columnVector(slopes))
        .getColumn(0)
        .map((move, c) => move / scales[c]);
  }
  return slopes.map((slope, c) => slope / scales[c]);
}
