// The one-factor Gaussian copula: a name has defaulted by t when β·Z + √(1 − β²)·ε < N⁻¹(1 − Q(t)) (Li, 2000).

import { normalQuantile, tabulatedNormalCdf } from "../../math/normal";
import type { Pool } from "./pool";

/** Stands for an infinite threshold: no factor value that is ever used comes near it. */
export const FAR_THRESHOLD = 40;

export class GaussianCopula {
  readonly counts: Int32Array;
  readonly loadings: Float64Array;
  /** √(1 − loading²). */
  readonly residuals: Float64Array;

  /** @param correlation Between any two names that have no loading of their own. */
  constructor(
    readonly pool: Pool,
    readonly correlation: number,
  ) {
    this.counts = new Int32Array(pool.map(({ count }) => count));
    this.loadings = new Float64Array(pool.map(({ loading }) => loading ?? Math.sqrt(correlation)));
    this.residuals = this.loadings.map((loading) => Math.sqrt((1 - loading) * (1 + loading)));
  }

  /** N⁻¹ of each row's probability of default by `time`. */
  thresholds(time: number): Float64Array {
    const thresholds = new Float64Array(this.pool.length);
    for (let i = 0; i < thresholds.length; i++) {
      const logSurvival = Math.min(this.pool[i].survival.logDiscount(time), 0);
      const threshold = normalQuantile(-Math.expm1(logSurvival));
      thresholds[i] = Math.min(Math.max(threshold, -FAR_THRESHOLD), FAR_THRESHOLD);
    }
    return thresholds;
  }

  /** Fills `probabilities` with each row's probability of default given Z = `factor`. */
  conditionOn(factor: number, thresholds: Float64Array, probabilities: Float64Array): void {
    const { loadings, residuals } = this;
    for (let i = 0; i < thresholds.length; i++)
      probabilities[i] = chanceBelow(thresholds[i] - loadings[i] * factor, residuals[i]);
  }

  /** The same for one row. */
  probabilityGiven(factor: number, row: number, threshold: number): number {
    return chanceBelow(threshold - this.loadings[row] * factor, this.residuals[row]);
  }
}

function chanceBelow(margin: number, residual: number): number {
  return residual > 0 ? tabulatedNormalCdf(margin / residual) : margin > 0 ? 1 : 0;
}
