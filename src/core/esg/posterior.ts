// Parameters drawn from their law given the history, under a flat prior (Zellner, 1971). With n rows and w regressors X,
// Σ is inverse Wishart on n − w degrees of freedom, and given Σ the coefficients are normal with covariance Σ ⊗ (XᵀX)⁻¹.

import { NoSolution } from "../errors";
import { GammaSampler } from "../math/cir-sampling";
import type { RandomStream } from "../math/random";
import { listDot, sumOf } from "../math/vectors";
import { loadingsOf, type Rows, shockedSeries } from "../math/loadings";
import { type Evidence, type Regime, regimeRadius } from "./model";

/** A regime as a path uses it. */
export interface StepLaw {
  readonly constant: readonly number[];
  readonly lags: readonly Rows[];
  readonly loadings: Rows;
}

/**
 * @param regressors Each series at lag 1, and so on, by row.
 * @param centres What the regressors are measured from, if the fit has no constant.
 */
export function evidenceOf(regressors: Rows, weights: Float64Array, centres: readonly number[] | undefined): Evidence {
  const rows = sumOf(weights);
  const means = centres ?? regressors.map((values) => listDot(values, weights) / rows);
  const scaled = regressors.map((values, a) => values.map((x, t) => (x - means[a]) * Math.sqrt(weights[t] / rows)));
  return { rows, hasConstant: !centres, means, moments: scaled.map((a) => scaled.map((b) => listDot(a, b))) };
}

/** x with x·T = `row`, for a lower triangle T. It is 0 where T has no pivot. */
function overTriangle(row: readonly number[], triangle: Rows): number[] {
  const solved = [...row];
  for (let j = row.length - 1; j >= 0; j--) {
    solved[j] = triangle[j][j] > 0 ? solved[j] / triangle[j][j] : 0;
    for (let i = 0; i < j; i++) solved[i] -= solved[j] * triangle[j][i];
  }
  return solved;
}

/** What is left of the rows once the coefficients are fitted, less one for each series after the first. It must be above 0. */
export function spareRows({ covariance }: Regime, { rows, hasConstant, moments }: Evidence): number {
  const count = (matrix: Rows): number => shockedSeries(loadingsOf(matrix)).length;
  return rows - Number(hasConstant) - count(moments) - (count(covariance) - 1);
}

const MOST_TRIES = 200;

/** Draws one regime's parameters. A draw that is explosive, and more so than the fit, is drawn again. */
export function regimeSampler(regime: Regime, evidence: Evidence): (random: RandomStream) => StepLaw {
  const { rows, hasConstant, means } = evidence;
  const [fitted, spread] = [regime.covariance, evidence.moments].map(loadingsOf);
  const [size, shocked, spare] = [fitted.length, shockedSeries(fitted), spareRows(regime, evidence)];
  const halfChiSquared = new Map(shocked.map((i, place) => [i, new GammaSampler((spare + place) / 2)]));
  const [root, widest] = [Math.sqrt(rows), Math.max(regimeRadius(regime), 1)];

  return (random) => {
    // Bartlett's triangle of a Wishart matrix, with its rows in reverse so that the loadings stay a lower triangle.
    const bartlett = fitted.map((row, i) =>
      row.map((_, j) => {
        const law = halfChiSquared.get(j);
        return !law || !halfChiSquared.has(i) ? 0 : (j < i ? random.normal() : Math.sqrt(2 * law.draw(random))) / root;
      }),
    );
    const loadings = fitted.map((row) => overTriangle(row, bartlett));
    const noise = (length: number): number[] => Array.from({ length }, () => random.normal() / root);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const byShock = fitted.map(() => overTriangle(noise(means.length), spread));
      const errors = loadings.map((row) => means.map((_, a) => row.reduce((sum, l, j) => sum + l * byShock[j][a], 0)));
      const lags = regime.lags.map((phi, lag) => phi.map((row, i) => row.map((x, j) => x + errors[i][lag * size + j])));
      if (regimeRadius({ lags, covariance: regime.covariance }) > widest) continue;
      const shifts = hasConstant ? noise(size) : fitted.map(() => 0);
      const constant = regime.constant.map((c, i) => c + listDot(loadings[i], shifts) - listDot(errors[i], means));
      return { constant, lags, loadings };
    }
    throw new NoSolution(
      "nearly all the parameters that are sampled are explosive. Fit again with transform=difference or fewer lags.",
      "model",
    );
  };
}

/** Dirichlet's law, on the moves that so many rows in a regime have shown. */
export function sampleChances(chances: readonly number[], rows: number, random: RandomStream): number[] {
  const weights = chances.map((chance) => new GammaSampler(rows * chance).draw(random));
  return weights.map((weight) => weight / sumOf(weights));
}
