// When to call, by regression on what the caller knows (Longstaff and Schwartz, 2001): a cubic over all paths, and a second
// one over those near the first's boundary (Beveridge, Joshi and Tang, 2013).

import {
  weightedTerms,
  termWeights,
  multiplyInto,
  pathsWhere,
  picked,
  type Scale,
  scalesOf,
  scratchArray,
  standardScore,
  standardiseInto,
} from "./path-regression";

/** The share of the paths that the second cubic is fitted to. */
const NEAR = 0.35;
const PATHS_A_TERM = 10;

/** The constant and the products of up to three variables, in the order of `cubicAt`. They hold until the next call. */
function cubicTerms(variables: readonly Float64Array[], size: number): Float64Array[] {
  const terms = [scratchArray(0, size).fill(1)];
  const addMultiples = (parent: Float64Array, from: number, degree: number): void => {
    for (let factor = from; degree < 3 && factor < variables.length; factor++) {
      const term = scratchArray(terms.length, size);
      multiplyInto(term, parent, variables[factor]);
      terms.push(term);
      addMultiples(term, factor, degree + 1);
    }
  };
  addMultiples(terms[0], 0, 0);
  return terms;
}

/** By Horner's rule. */
function cubicAt(weights: readonly number[], point: Float64Array): number {
  let next = 0;
  let sum = weights[next++];
  for (let i = 0; i < point.length; i++) {
    let onFirst = weights[next++];
    for (let j = i; j < point.length; j++) {
      let onSecond = weights[next++];
      for (let k = j; k < point.length; k++) onSecond += weights[next++] * point[k];
      onFirst += onSecond * point[j];
    }
    sum += onFirst * point[i];
  }
  return sum;
}

/** Estimates, from a call's variables, what the holder gains if the trade goes on. */
export class GainEstimate {
  private readonly scales: readonly Scale[];
  private readonly wide: number[];
  private readonly near: { weights: number[]; within: number } | undefined;

  /** @param paths Those to learn from. */
  constructor(all: readonly Float64Array[], allGains: Float64Array, paths: readonly number[]) {
    const [variables, gains, size] = [all.map((one) => picked(one, paths)), picked(allGains, paths), paths.length];
    this.scales = scalesOf(variables);
    for (const scale of this.scales) standardiseInto(variables[scale.index], variables[scale.index], scale);
    const terms = cubicTerms(
      this.scales.map(({ index }) => variables[index]),
      size,
    );
    this.wide = termWeights(terms, gains);
    const distances = weightedTerms(terms, this.wide).map(Math.abs);
    const within = distances.toSorted()[Math.floor(NEAR * size)];
    const close = pathsWhere(size, (i) => distances[i] < within);
    if (close.length < PATHS_A_TERM * terms.length) return;
    const closeTerms = terms.map((term) => picked(term, close));
    this.near = { weights: termWeights(closeTerms, picked(gains, close)), within };
  }

  /** The gain on each of the `paths`, in their order. */
  on(variables: readonly Float64Array[], paths: readonly number[]): Float64Array {
    const { scales, wide, near } = this;
    const point = new Float64Array(scales.length);
    const gains = new Float64Array(paths.length);
    for (let k = 0; k < paths.length; k++) {
      for (let i = 0; i < point.length; i++) point[i] = standardScore(variables[scales[i].index][paths[k]], scales[i]);
      const gain = cubicAt(wide, point);
      gains[k] = near && Math.abs(gain) < near.within ? cubicAt(near.weights, point) : gain;
    }
    return gains;
  }
}
