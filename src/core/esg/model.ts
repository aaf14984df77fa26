import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { BadInput, NoSolution } from "../errors";
import { count, figure } from "../format";
import { listDot } from "../math/vectors";
import { isDifferenced, type SeriesTransform, toScale } from "./transforms";

export type Rows = readonly (readonly number[])[];

/** yₜ = constant + Σ Φᵢ·yₜ₋ᵢ + ε with ε ~ N(0, covariance), where y is each series after its transform. */
export interface VarModel {
  readonly names: readonly string[];
  readonly transforms: readonly SeriesTransform[];
  readonly constant: readonly number[];
  /** Φ₁ to Φₚ. A row is an equation. */
  readonly lags: readonly Rows[];
  readonly covariance: Rows;
  /** The last p + 1 rows of the history in its own units, latest first. */
  readonly recent: Rows;
}

/** Where every path starts: the last level on the model's scale, and the last p values of y, latest first. */
export function origin({ transforms, lags, recent }: VarModel): { level: number[]; past: number[][] } {
  const scaled = recent.map((row) => row.map((value, j) => toScale(transforms[j], value)));
  const past = lags.map((_, i) => scaled[i].map((y, j) => (isDifferenced(transforms[j]) ? y - scaled[i + 1][j] : y)));
  return { level: scaled[0], past };
}

/** The largest size of an eigenvalue of the companion matrix. Below 1, shocks to y die out. */
export function spectralRadius({ lags, covariance }: VarModel): number {
  const size = covariance.length;
  if (lags.length === 0) return 0;
  // Series in very different units would cost the eigenvalues their accuracy.
  const units = covariance.map((row, j) => Math.sqrt(row[j]) || 1);
  const companion = Matrix.zeros(size * lags.length, size * lags.length);
  lags.forEach((rows, lag) =>
    rows.forEach((row, i) =>
      row.forEach((value, j) => companion.set(i, lag * size + j, (value * units[j]) / units[i])),
    ),
  );
  for (let i = size; i < companion.rows; i++) companion.set(i, i - size, 1);
  if (!(companion.norm() < 1e100)) return Infinity;
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return Math.max(...realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])));
}

export const EXPLOSIVE_REMEDY = "Fit again with transform=difference, fewer lags or more history.";

/** A root just above 1 is common in a fit to levels, and harmless until it has doubled a shock. */
export function requireTame(model: VarModel, steps: number): void {
  const radius = spectralRadius(model);
  if (radius ** steps <= 2) return;
  throw new NoSolution(
    `is explosive: with a spectral radius of ${figure(radius)}, shocks more than double within ${count(steps)} ` +
      `steps. ${EXPLOSIVE_REMEDY}`,
  );
}

/** A variance left over that is within this share of 0 is rounding. */
const ROUNDING = 1e-14;
/** A covariance that was typed in to a few digits may be this far from a true one. */
const SLACK = 1e-6;

/** The lower triangle L with L·Lᵀ = covariance. A series that the earlier ones explain in full gets no shock of its own. */
export function shockLoadings({ names, covariance }: VarModel): number[][] {
  const loadings: number[][] = [];
  covariance.forEach((entries, i) => {
    const row: number[] = [];
    let isPossible = true;
    for (let j = 0; j < i; j++) {
      const rest = entries[j] - listDot(row, loadings[j]);
      row.push(loadings[j][j] === 0 ? 0 : rest / loadings[j][j]);
      isPossible &&= loadings[j][j] > 0 || rest * rest <= SLACK * entries[i] * covariance[j][j];
    }
    const rest = entries[i] - listDot(row, row);
    if (!(isPossible && rest >= -SLACK * entries[i]))
      throw new BadInput(`the covariances of ${names[i]} are not those of any shocks. Take them from ESG.FIT.`);
    loadings.push([...row, rest > ROUNDING * entries[i] ? Math.sqrt(rest) : 0]);
  });
  return loadings;
}
