// The augmented Dickey-Fuller test: the t-ratio of γ in Δy(t) = c + γ·y(t − 1) + Σ δₖ·Δy(t − k) + ε(t) (Said and
// Dickey, 1984).

import { QrFactors } from "../math/qr";
import { listDot } from "../math/vectors";
import { regress } from "../math/statistics/regression";

export const SIGNIFICANCES = [0.01, 0.05, 0.1] as const;
export type Significance = (typeof SIGNIFICANCES)[number];

export interface TestChoices {
  /** Whether the series is tested about a straight line, and not about a constant. */
  readonly trend: boolean;
  readonly significance: Significance;
  readonly adfLags?: number;
  readonly kpssLags?: number;
}

export interface RootTest {
  /** NaN where the data cannot say, as of a series that has no noise. */
  readonly statistic: number;
  readonly critical: number;
  readonly lags: number;
}

export interface Stationarity {
  readonly adf: RootTest;
  readonly kpss: RootTest;
  readonly verdict: "stationary" | "unit root" | "unclear";
}

/** MacKinnon's response surfaces, in powers of 1/m, for each of the significances. */
const ADF_CRITICAL = {
  level: [
    [-3.43035, -6.5393, -16.786, -79.433],
    [-2.86154, -2.8903, -4.234, -40.04],
    [-2.56677, -1.5384, -2.809, 0],
  ],
  trend: [
    [-3.95877, -9.0531, -28.428, -134.155],
    [-3.41049, -4.3904, -9.036, -45.374],
    [-3.12705, -2.5856, -3.925, -22.38],
  ],
};
const KPSS_CRITICAL = { level: [0.739, 0.463, 0.347], trend: [0.216, 0.146, 0.119] };

export const LEAST_TESTED = 12;
const MOST_SEARCHED_LAGS = 24;
/** Residuals below this share of what they came from are rounding. */
const NO_NOISE = 1e-10;

/** The most lags that leave the Dickey-Fuller regression with some degrees of freedom. */
export function mostTestLags(size: number): number {
  return Math.floor(size / 2) - 4;
}

/** Schwert's rule. */
function usualLags(size: number): number {
  return Math.min(Math.ceil(12 * (size / 100) ** 0.25), Math.floor(size / 4), mostTestLags(size));
}

function deterministic(size: number, trend: boolean): number[][] {
  const ones = new Array<number>(size).fill(1);
  return trend ? [ones, ones.map((_, t) => t)] : [ones];
}

/** The lagged level, the deterministic terms and the lagged changes; and the changes that they explain. */
function dickeyFullerData(values: readonly number[], lags: number, trend: boolean): [number[][], number[]] {
  const changes = values.slice(1).map((value, t) => value - values[t]);
  const lagged = Array.from({ length: lags }, (_, j) => changes.slice(lags - j - 1, -j - 1));
  return [[values.slice(lags, -1), ...deterministic(changes.length - lags, trend), ...lagged], changes.slice(lags)];
}

/** By Akaike's criterion on a common sample. The regressions are nested, so one factorisation serves them all. */
function bestAdfLags(values: readonly number[], trend: boolean): number {
  const most = Math.min(usualLags(values.length), MOST_SEARCHED_LAGS);
  const [columns, changes] = dickeyFullerData(values, most, trend);
  const along = new QrFactors(columns).sweep(changes);
  let squares = listDot(changes, changes);
  let best = { lags: 0, score: Infinity };
  for (let lags = most; lags >= 0; lags--) {
    const score = changes.length * Math.log(squares) + 2 * lags;
    if (score <= best.score) best = { lags, score };
    squares += along[columns.length - 1 - most + lags] ** 2;
  }
  return best.lags;
}

/** Null: a unit root. The t-ratio of ρ in Δy = c (+ δt) + ρ·y₋₁ + Σ aⱼΔy₋ⱼ + e. */
function dickeyFuller(values: readonly number[], { trend, significance, adfLags }: TestChoices): RootTest {
  const lags = adfLags ?? bestAdfLags(values, trend);
  const [columns, changes] = dickeyFullerData(values, lags, trend);
  const fit = regress(columns, changes);
  const [size, squares] = [changes.length, listDot(fit.residuals, fit.residuals)];
  const hasNoise = fit.collinear.length === 0 && squares > NO_NOISE ** 2 * listDot(changes, changes);
  const error = Math.sqrt((squares / (size - columns.length)) * fit.inverseDiagonal()[0]);
  const surface = ADF_CRITICAL[trend ? "trend" : "level"][SIGNIFICANCES.indexOf(significance)];
  const critical = surface.reduceRight((sum, coefficient) => sum / size + coefficient);
  return { statistic: hasNoise ? fit.coefficients[0] / error : NaN, critical, lags };
}

/** Null: stationary. ΣS²/(m²s²), for the residuals' partial sums S and long-run variance s² by Bartlett's weights. */
function kpssTest(values: readonly number[], { trend, significance, kpssLags }: TestChoices): RootTest {
  const size = values.length;
  const lags = kpssLags ?? usualLags(size);
  const { residuals } = regress(deterministic(size, trend), values);
  let longRun = listDot(residuals, residuals);
  const hasNoise = longRun > NO_NOISE ** 2 * listDot(values, values);
  for (let j = 1; j <= lags; j++) longRun += 2 * (1 - j / (lags + 1)) * listDot(residuals.slice(j), residuals);
  let [partial, squares] = [0, 0];
  for (const residual of residuals) squares += (partial += residual) ** 2;
  const critical = KPSS_CRITICAL[trend ? "trend" : "level"][SIGNIFICANCES.indexOf(significance)];
  return { statistic: hasNoise ? squares / (size * longRun) : NaN, critical, lags };
}

/** The two tests have opposite nulls, and the verdict is clear only if they agree. */
export function stationarity(values: readonly number[], choices: TestChoices): Stationarity {
  const [adf, kpss] = [dickeyFuller(values, choices), kpssTest(values, choices)];
  const isStationary = adf.statistic < adf.critical && kpss.statistic <= kpss.critical;
  const hasRoot = adf.statistic >= adf.critical && kpss.statistic > kpss.critical;
  return { adf, kpss, verdict: isStationary ? "stationary" : hasRoot ? "unit root" : "unclear" };
}

/** For a test of white noise. */
export function whiteNoiseLags(size: number): number {
  return Math.min(10, Math.floor(size / 5));
}
