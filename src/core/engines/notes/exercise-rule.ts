// When to call, by regression on what the caller knows (Longstaff and Schwartz, 2001): a cubic over all paths, and a second
// one over those near the first's boundary (Beveridge, Joshi and Tang, 2013).

import {
  weightedTerms,
  termWeights,
  multiplyInto,
  picked,
  type Scale,
  scalesOf,
  scratchArray,
  standardiseInto,
} from "./path-regression";

/** The share of the paths that the second cubic is fitted to. */
const NEAR = 0.35;
const PATHS_A_TERM = 10;

/** The products of up to three variables, after the constant: each is an earlier one times a variable. */
function cubicTerms(variables: number): { parent: number; factor: number }[] {
  const terms = [{ parent: 0, factor: 0, degree: 0 }];
  for (const [parent, { factor: first, degree }] of terms.entries())
    for (let factor = first; degree < 3 && factor < variables; factor++)
      terms.push({ parent, factor, degree: degree + 1 });
  return terms.slice(1);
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
    const terms = this.terms(variables);
    this.wide = termWeights(terms, gains);
    const distances = weightedTerms(terms, this.wide).map(Math.abs);
    const within = distances.toSorted()[Math.floor(NEAR * size)];
    const close = [...distances.keys()].filter((i) => distances[i] < within);
    if (close.length < PATHS_A_TERM * terms.length) return;
    const closeTerms = terms.map((term) => picked(term, close));
    this.near = { weights: termWeights(closeTerms, picked(gains, close)), within };
  }

  on(variables: readonly Float64Array[]): Float64Array {
    const terms = this.terms(variables);
    const gains = weightedTerms(terms, this.wide);
    if (!this.near) return gains;
    const [finer, { within }] = [weightedTerms(terms, this.near.weights), this.near];
    for (let i = 0; i < gains.length; i++) if (Math.abs(gains[i]) < within) gains[i] = finer[i];
    return gains;
  }

  /** They hold until the next call. */
  private terms(variables: readonly Float64Array[]): Float64Array[] {
    const size = variables[0].length;
    const terms = [scratchArray(0, size).fill(1)];
    for (const { parent, factor } of cubicTerms(this.scales.length)) {
      const term = scratchArray(terms.length, size);
      if (parent === 0) standardiseInto(term, variables[this.scales[factor].index], this.scales[factor]);
      else multiplyInto(term, terms[parent], terms[1 + factor]);
      terms.push(term);
    }
    return terms;
  }
}
