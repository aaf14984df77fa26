import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { BadInput, NoSolution } from "../errors";
import { count, figure } from "../format";
import { listDot } from "../math/vectors";
import { LEAST_TESTED, stationarity } from "./stationarity";

export const SERIES_TRANSFORMS = ["none", "difference", "logdifference", "log"] as const;
/** What is modelled of a series: its level, its change, the change of its logarithm, or its logarithm. */
export type SeriesTransform = (typeof SERIES_TRANSFORMS)[number];

export function isLogged(transform: SeriesTransform): boolean {
  return transform === "log" || transform === "logdifference";
}

export function isDifferenced(transform: SeriesTransform): boolean {
  return transform === "difference" || transform === "logdifference";
}

/** A value on the scale on which the model is linear. */
function toScale(transform: SeriesTransform, value: number): number {
  return isLogged(transform) ? Math.log(value) : value;
}

export function fromScale(transform: SeriesTransform, scaled: number): number {
  return isLogged(transform) ? Math.exp(scaled) : scaled;
}

/** As long as the series: the first difference is NaN. */
export function transformed(transform: SeriesTransform, values: readonly number[]): number[] {
  const scaled = values.map((value) => toScale(transform, value));
  return isDifferenced(transform) ? scaled.map((value, t) => (t === 0 ? NaN : value - scaled[t - 1])) : scaled;
}

/** Relative changes if it stays above 1, as a price does. Missing values do not count. */
export function suggestedChange(values: readonly number[]): SeriesTransform {
  return values.some((value) => value <= 1) ? "difference" : "logdifference";
}

/** With fewer rows, a price passes for stationary too often, and would be pulled back to its mean. */
const LEAST_FOR_PRICES = 100;

/** The level if both tests find it stationary, and otherwise the change. */
export function suggestedTransform(values: readonly number[]): SeriesTransform {
  const change = suggestedChange(values);
  if (values.length < (isLogged(change) ? LEAST_FOR_PRICES : LEAST_TESTED)) return change;
  return stationarity(values, { trend: false, significance: 0.05 }).verdict === "stationary" ? "none" : change;
}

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
