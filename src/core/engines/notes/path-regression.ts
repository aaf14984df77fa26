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
  if (!(scratch[place]?.length >= size)) scratch[place] = new Float64Array(size);
  return scratch[place].subarray(0, size);
}

/** The numbers of those of `size` paths that pass the test. */
export function pathsWhere(size: number, test: (path: number) => boolean): number[] {
  const paths: number[] = [];
  for (let path = 0; path < size; path++) if (test(path)) paths.push(path);
  return paths;
}

export function picked(values: Float64Array, paths: readonly number[]): Float64Array {
  const result = new Float64Array(paths.length);
  for (let i = 0; i < paths.length; i++) result[i] = values[paths[i]];
  return result;
}

/** The dot product of `values` with each of the first `count` terms. Four at a time share their loads. */
function dotsWith(values: Float64Array, terms: readonly Float64Array[], count: number): number[] {
  const dots: number[] = [];
  while (dots.length + 4 <= count) {
    const [a, b, c, d] = terms.slice(dots.length);
    let withA = 0;
    let withB = 0;
    let withC = 0;
    let withD = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      withA += value * a[i];
      withB += value * b[i];
      withC += value * c[i];
      withD += value * d[i];
    }
    dots.push(withA, withB, withC, withD);
  }
  while (dots.length < count) dots.push(dot(values, terms[dots.length]));
  return dots;
}

export function termWeights(terms: readonly Float64Array[], values: Float64Array): number[] {
  const products = new Matrix(terms.length, terms.length);
  terms.forEach((term, i) => {
    dotsWith(term, terms, i + 1).forEach((product, j) => products.set(i, j, product).set(j, i, product));
    products.set(i, i, products.get(i, i) + RIDGE * (values.length + 1));
  });
  return solve(products, Matrix.columnVector(dotsWith(values, terms, terms.length))).getColumn(0);
}

export function weightedTerms(terms: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(terms[0].length);
  let k = 0;
  for (; k + 4 <= weights.length; k += 4) {
    const [a, b, c, d] = terms.slice(k);
    const [onA, onB, onC, onD] = weights.slice(k);
    for (let i = 0; i < sum.length; i++) sum[i] = sum[i] + onA * a[i] + onB * b[i] + onC * c[i] + onD * d[i];
  }
  for (; k < weights.length; k++) addScaled(sum, weights[k], terms[k], sum.length);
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
  const kept: { centred: Float64Array; deviation: number }[] = [];
  return variables.flatMap((values, index) => {
    const [size, mean] = [values.length, meanOf(values)];
    const centred = new Float64Array(size);
    for (let i = 0; i < size; i++) centred[i] = values[i] - mean;
    const deviation = Math.sqrt(dot(centred, centred) / size);
    const repeats = (other: (typeof kept)[number]): boolean =>
      Math.abs(dot(other.centred, centred)) > SAME_VARIABLE * size * other.deviation * deviation;
    if (!(deviation > 1e-10) || kept.some(repeats)) return [];
    kept.push({ centred, deviation });
    return { index, mean, deviation };
  });
}

export function standardScore(value: number, { mean, deviation }: Scale): number {
  const standard = (value - mean) / deviation;
  return standard > REACH ? REACH : standard < -REACH ? -REACH : standard;
}

export function standardiseInto(into: Float64Array, values: Float64Array, scale: Scale): void {
  for (let i = 0; i < into.length; i++) into[i] = standardScore(values[i], scale);
}

export function multiplyInto(into: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] = first[i] * second[i];
}
