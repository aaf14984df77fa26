// A value as a function of what is known on a path, by regression of what follows. The gains of a hedge stand among the
// terms, which takes most of the noise out of the fit (Potters, Bouchaud and Sestovic, 2001).

import {
  weightedTerms,
  termWeights,
  multiplyInto,
  picked,
  type Scale,
  scalesOf,
  scratchArray,
  standardiseInto,
} from "../../engines/notes/path-regression";
import { dot } from "../../math/vectors";

/** In standard deviations: where the line through the first variable may bend. */
const BENDS = [0, -0.5, 0.5, -1, 1, -1.6, 1.6, -2.3, 2.3];
/** The hedge's size follows the first few terms. */
const HEDGED_TERMS = 5;
const PATHS_A_TERM = 25;

export class ValueEstimate {
  private readonly scales: readonly Scale[];
  private readonly weights: readonly number[];
  /** How many terms its paths can bear. */
  private readonly most: number;

  /**
   * @param gains A martingale's change over the next step. It is overwritten, on `paths`, with the gains of the best hedge.
   * @param paths Those to learn from.
   */
  constructor(variables: readonly Float64Array[], values: Float64Array, gains: Float64Array, paths: readonly number[]) {
    const own = variables.map((one) => picked(one, paths));
    this.scales = scalesOf(own);
    this.most = Math.max(Math.floor(paths.length / PATHS_A_TERM), 1);
    const terms = this.terms(own);
    const steps = picked(gains, paths);
    const size = Math.sqrt(dot(steps, steps) / paths.length);
    const hedged = size > 1e-10 ? terms.slice(0, Math.min(HEDGED_TERMS, this.most - 1)) : [];
    const hedges = hedged.map((term) => term.map((value, i) => (value * steps[i]) / size));
    const weights = termWeights([...terms, ...hedges], picked(values, paths));
    this.weights = weights.slice(0, terms.length);
    const made = hedges.length > 0 ? weightedTerms(hedges, weights.slice(terms.length)) : steps.fill(0);
    paths.forEach((path, i) => (gains[path] = made[i]));
  }

  on(variables: readonly Float64Array[]): Float64Array {
    return weightedTerms(this.terms(variables), this.weights);
  }

  /** A bent line in the first variable, and a quadratic in the others. They hold until the next call. */
  private terms(variables: readonly Float64Array[]): Float64Array[] {
    const size = variables[0].length;
    const terms = [scratchArray(0, size).fill(1)];
    const next = (): Float64Array => terms[terms.push(scratchArray(terms.length, size)) - 1];
    for (const scale of this.scales) standardiseInto(next(), variables[scale.index], scale);
    const standards = terms.slice(1);
    for (const bend of standards.length > 0 ? BENDS : []) {
      const [term, first, side] = [next(), standards[0], bend < 0 ? -1 : 1];
      for (let i = 0; i < size; i++) term[i] = Math.max(side * (first[i] - bend), 0);
    }
    for (const [i, one] of standards.entries())
      for (const other of standards.slice(0, i + 1)) multiplyInto(next(), one, other);
    return terms.slice(0, this.most);
  }
}
