// When to call, by regression on what the caller knows (Longstaff and Schwartz, 2001): a cubic over all paths, and a second
// one over those near the first's boundary (Beveridge, Joshi and Tang, 2013).

import { Matrix, solve } from "ml-matrix";
import { addScaled, dot, meanOf } from "../../math/vectors";

/** The share of the paths that the second cubic is fitted to. */
const NEAR = 0.35;
/** Keeps terms that nearly repeat each other from growing. */
const RIDGE = 1e-9;
const PATHS_A_TERM = 10;
/** Two variables that are correlated more than this are one. */
const SAME_VARIABLE = 1 - 1e-7;
/** In standard deviations. A cubic says nothing further out. */
const REACH = 5;

/** The products of up to three variables, after the constant: each is an earlier one times a variable. */
function cubicTerms(variables: number): { parent: number; factor: number }[] {
  const terms = [{ parent: 0, factor: 0, degree: 0 }];
  for (const [parent, { factor: first, degree }] of terms.entries())
    for (let factor = first; degree < 3 && factor < variables; factor++)
      terms.push({ parent, factor, degree: degree + 1 });
  return terms.slice(1);
}

// Used within one call only.
const scratch: Float64Array[] = [];

function scratchArray(place: number, size: number): Float64Array {
  if (scratch[place]?.length !== size) scratch[place] = new Float64Array(size);
  return scratch[place];
}

function picked(values: Float64Array, paths: readonly number[]): Float64Array {
  const result = new Float64Array(paths.length);
  for (let i = 0; i < paths.length; i++) result[i] = values[paths[i]];
  return result;
}

function leastSquares(terms: readonly Float64Array[], values: Float64Array): number[] {
  const products = Matrix.eye(terms.length, terms.length, RIDGE * (values.length + 1));
  terms.forEach((term, i) => {
    for (let j = 0; j <= i; j++)
      products.set(j, i, products.set(i, j, products.get(i, j) + dot(term, terms[j])).get(i, j));
  });
  return solve(products, Matrix.columnVector(terms.map((term) => dot(term, values)))).getColumn(0);
}

function combination(terms: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(terms[0].length);
  weights.forEach((weight, k) => addScaled(sum, weight, terms[k], sum.length));
  return sum;
}

/** Estimates, from a call's variables, what the holder gains if the trade goes on. */
export class GainEstimate {
  private readonly scales: { index: number; mean: number; deviation: number }[] = [];
  private readonly wide: number[];
  private readonly near: { weights: number[]; within: number } | undefined;

  /** @param paths Those to learn from. */
  constructor(all: readonly Float64Array[], allGains: Float64Array, paths: readonly number[]) {
    const [variables, gains, size] = [all.map((one) => picked(one, paths)), picked(allGains, paths), paths.length];
    const kept: Float64Array[] = [];
    variables.forEach((values, index) => {
      const mean = meanOf(values);
      const centred = values.map((value) => value - mean);
      const deviation = Math.sqrt(dot(centred, centred) / size);
      const standard = centred.map((value) => value / deviation);
      if (!(deviation > 1e-10) || kept.some((other) => Math.abs(dot(other, standard)) > SAME_VARIABLE * size)) return;
      kept.push(standard);
      this.scales.push({ index, mean, deviation });
    });
    const terms = this.terms(variables);
    this.wide = leastSquares(terms, gains);
    const distances = combination(terms, this.wide).map(Math.abs);
    const within = distances.toSorted()[Math.floor(NEAR * size)];
    const close = [...distances.keys()].filter((i) => distances[i] < within);
    if (close.length < PATHS_A_TERM * terms.length) return;
    const closeTerms = terms.map((term) => picked(term, close));
    this.near = { weights: leastSquares(closeTerms, picked(gains, close)), within };
  }

  on(variables: readonly Float64Array[]): Float64Array {
    const terms = this.terms(variables);
    const gains = combination(terms, this.wide);
    if (!this.near) return gains;
    const [finer, { within }] = [combination(terms, this.near.weights), this.near];
    for (let i = 0; i < gains.length; i++) if (Math.abs(gains[i]) < within) gains[i] = finer[i];
    return gains;
  }

  /** They hold until the next call. */
  private terms(variables: readonly Float64Array[]): Float64Array[] {
    const size = variables[0].length;
    const terms = [scratchArray(0, size).fill(1)];
    for (const { parent, factor } of cubicTerms(this.scales.length)) {
      const term = scratchArray(terms.length, size);
      if (parent === 0) standardise(term, variables[this.scales[factor].index], this.scales[factor]);
      else multiply(term, terms[parent], terms[1 + factor]);
      terms.push(term);
    }
    return terms;
  }
}

function standardise(
  into: Float64Array,
  values: Float64Array,
  { mean, deviation }: Record<"mean" | "deviation", number>,
): void {
  for (let i = 0; i < into.length; i++) {
    const standard = (values[i] - mean) / deviation;
    into[i] = standard > REACH ? REACH : standard < -REACH ? -REACH : standard;
  }
}

function multiply(into: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] = first[i] * second[i];
}
