import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { BadInput, NoSolution } from "../errors";
import { count, figure } from "../format";
import { loadingsOf, type Rows } from "../math/loadings";
import type { ShockLaw } from "./shocks";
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

/** What a regime was fitted to, as far as the uncertainty of its parameters depends on that. */
export interface Evidence {
  /** Each counts by its chance of being in the regime. */
  readonly rows: number;
  readonly hasConstant: boolean;
  /** Of each series at lag 1, and so on. */
  readonly means: readonly number[];
  /** The mean products of the same, about those means. */
  readonly moments: Rows;
}

/** yₜ = constant + Σ Φᵢ·yₜ₋ᵢ + ε, where y is each series after its transform and ε has this covariance. */
export interface Regime {
  readonly constant: readonly number[];
  /** Φ₁ to Φₚ. A row is an equation. */
  readonly lags: readonly Rows[];
  readonly covariance: Rows;
  /** With it, each path draws parameters of its own. */
  readonly evidence?: Evidence;
}

/** A vector autoregression that moves between its regimes, if it has several, as a Markov chain. */
export interface VarModel {
  readonly names: readonly string[];
  readonly transforms: readonly SeriesTransform[];
  readonly regimes: readonly Regime[];
  /** The chances of each regime at the next step. A row is the regime at this one. */
  readonly transitions: Rows;
  /** The chance of each regime on the last date. */
  readonly chances: readonly number[];
  readonly shocks: ShockLaw;
  /** The last p + 1 rows of the history in its own units, latest first. */
  readonly recent: Rows;
}

/** Whether every forecast is normal on the model's scale, and so has a closed form. */
export function isNormalModel({ regimes, shocks }: VarModel): boolean {
  return regimes.length === 1 && shocks.kind === "normal" && !regimes[0].evidence;
}

/** Where every path starts: the last level on the model's scale, and the last p values of y, latest first. */
export function origin({ transforms, regimes: [{ lags }], recent }: VarModel): { level: number[]; past: number[][] } {
  const scaled = recent.map((row) => row.map((value, j) => toScale(transforms[j], value)));
  const past = lags.map((_, i) => scaled[i].map((y, j) => (isDifferenced(transforms[j]) ? y - scaled[i + 1][j] : y)));
  return { level: scaled[0], past };
}

function largestEigenvalue(matrix: Matrix): number {
  if (!(matrix.norm() < 1e100)) return Infinity;
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return Math.max(...realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])));
}

/** The largest size of an eigenvalue of the companion matrix. Below 1, shocks to y die out. */
export function regimeRadius({ lags, covariance }: Pick<Regime, "lags" | "covariance">): number {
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
  return largestEigenvalue(companion);
}

/** How fast a shock grows on average, if each step multiplies it by its regime's radius. A brief regime may be explosive. */
export function spectralRadius({ regimes, transitions }: VarModel): number {
  const radii = regimes.map(regimeRadius);
  if (radii.length === 1) return radii[0];
  return largestEigenvalue(new Matrix(transitions.map((row) => row.map((chance, j) => chance * radii[j]))));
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

export function shockLoadings(names: readonly string[], { covariance }: Regime): number[][] {
  const loadings = loadingsOf(covariance);
  if (loadings.length === names.length) return loadings;
  throw new BadInput(
    `the covariances of ${names[loadings.length]} are not those of any shocks. Take them from ESG.FIT.`,
  );
}
