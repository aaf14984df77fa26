// Least squares across simulated paths, by the normal equations on standardised variables.

import { Matrix, solve } from "ml-matrix";
import { addScaled, dot, meanOf } from "../../math/vectors";

/** Keeps terms that nearly repeat each other from growing. */
const RIDGE = 1e-9;
/** Two variables that are correlated more than this are one. */
const SAME_VARIABLE = 1 - 1e-7;
/** In standard deviations. A fit says nothing further out. */
const REACH = 5;

// Used within one call only.
const scratch: Float64Array[] = [];

export function scratchArray(place: number, size: number): Float64Array {
  if (scratch[place]?.length !== size) scratch[place] = new Float64Array(size);
  return scratch[place];
}

export function picked(values: Float64Array, paths: readonly number[]): Float64Array {
  const result = new Float64Array(paths.length);
  for (let i = 0; i < paths.length; i++) result[i] = values[paths[i]];
  return result;
}

export function termWeights(terms: readonly Float64Array[], values: Float64Array): number[] {
  const products = Matrix.eye(terms.length, terms.length, RIDGE * (values.length + 1));
  terms.forEach((term, i) => {
    for (let j = 0; j <= i; j++)
      products.set(j, i, products.set(i, j, products.get(i, j) + dot(term, terms[j])).get(i, j));
  });
  return solve(products, Matrix.columnVector(terms.map((term) => dot(term, values)))).getColumn(0);
}

export function weightedTerms(terms: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(terms[0].length);
  weights.forEach((weight, k) => addScaled(sum, weight, terms[k], sum.length));
  return sum;
}

export interface Scale {
  /** Among the variables. */
  readonly index: number;
  readonly mean: number;
  readonly deviation: number;
}

/** Of the variables that vary, and that do not repeat an earlier one. */
export function scalesOf(variables: readonly Float64Array[]): Scale[] {
  const kept: Float64Array[] = [];
  return variables.flatMap((values, index) => {
    const [size, mean] = [values.length, meanOf(values)];
    const centred = values.map((value) => value - mean);
    const deviation = Math.sqrt(dot(centred, centred) / size);
    const standard = centred.map((value) => value / deviation);
    if (!(deviation > 1e-10) || kept.some((other) => Math.abs(dot(other, standard)) > SAME_VARIABLE * size)) return [];
    kept.push(standard);
    return { index, mean, deviation };
  });
}

export function standardiseInto(into: Float64Array, values: Float64Array, { mean, deviation }: Scale): void {
  for (let i = 0; i < into.length; i++) {
    const standard = (values[i] - mean) / deviation;
    into[i] = standard > REACH ? REACH : standard < -REACH ? -REACH : standard;
  }
}

export function multiplyInto(into: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] = first[i] * second[i];
}
