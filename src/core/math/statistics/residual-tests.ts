import betainc from "@stdlib/math-base-special-betainc";
import gammainc from "@stdlib/math-base-special-gammainc";
import { listDot, meanOf } from "../vectors";
import { regress } from "./regression";

/** A small p-value rejects the test's null. Both are NaN where the data cannot say: too few, or all alike. */
export interface TestResult {
  readonly statistic: number;
  readonly pValue: number;
}

/** A statistic that is χ² under the null. */
function chiSquaredTest(statistic: number, degrees: number): TestResult {
  if (!(degrees > 0 && Number.isFinite(statistic))) return { statistic: NaN, pValue: NaN };
  return { statistic, pValue: statistic > 0 ? gammainc(statistic / 2, degrees / 2, true, true) : 1 };
}

/** Fisher's F, with `added` degrees of freedom above and `left` below. */
export function fTest(statistic: number, added: number, left: number): TestResult {
  if (!(added > 0 && left > 0 && Number.isFinite(statistic))) return { statistic: NaN, pValue: NaN };
  return { statistic, pValue: statistic > 0 ? betainc(left / (left + added * statistic), left / 2, added / 2) : 1 };
}

/** Student's t, two-sided. */
export function tTest(statistic: number, degrees: number): TestResult {
  const { pValue } = fTest(statistic * statistic, 1, degrees);
  return { statistic: Number.isNaN(pValue) ? NaN : statistic, pValue };
}

function centred(values: ArrayLike<number>): number[] {
  const list = Array.from(values);
  const mean = meanOf(list);
  return list.every((value) => value === list[0]) ? list.fill(0) : list.map((value) => value - mean);
}

/** ρ₁ to ρ at `lags`, about the mean. */
function autocorrelations(values: ArrayLike<number>, lags: number): number[] {
  const gaps = centred(values);
  const total = listDot(gaps, gaps);
  return Array.from({ length: lags }, (_, j) => {
    let sum = 0;
    for (let i = j + 1; i < gaps.length; i++) sum += gaps[i] * gaps[i - j - 1];
    return j + 1 < gaps.length ? sum / total : NaN;
  });
}

/**
 * Null: white noise. m(m + 2)·Σρⱼ²/(m − j).
 * @param fitted The lags of the autoregression that left these residuals. Each costs a degree of freedom.
 */
export function ljungBox(values: ArrayLike<number>, lags: number, fitted = 0): TestResult {
  const m = values.length;
  const sum = autocorrelations(values, lags).reduce((total, rho, j) => total + (rho * rho) / (m - j - 1), 0);
  return chiSquaredTest(m * (m + 2) * sum, lags - fitted);
}

/** Null: white noise. m·Σρⱼ². */
export function boxPierce(values: ArrayLike<number>, lags: number, fitted = 0): TestResult {
  const rhos = autocorrelations(values, lags);
  return chiSquaredTest(values.length * listDot(rhos, rhos), lags - fitted);
}

/** Null: normality. m·(skew²/6 + (kurtosis − 3)²/24). */
export function jarqueBera(values: ArrayLike<number>): TestResult {
  const gaps = centred(values);
  const squares = gaps.map((gap) => gap * gap);
  const m = gaps.length;
  const variance = listDot(gaps, gaps) / m;
  const skew = listDot(squares, gaps) / m / variance ** 1.5;
  const kurtosis = listDot(squares, squares) / m / variance ** 2;
  return chiSquaredTest(m * (skew ** 2 / 6 + (kurtosis - 3) ** 2 / 24), 2);
}

/** Null: equal variances. Koenker's form: m·R² of the squared residuals on the columns and an intercept. */
export function breuschPagan(residuals: ArrayLike<number>, columns: readonly ArrayLike<number>[]): TestResult {
  const squares = centred(Array.from(residuals, (residual) => residual * residual));
  const fit = regress(columns.map(centred), squares);
  const explained = 1 - listDot(fit.residuals, fit.residuals) / listDot(squares, squares);
  return chiSquaredTest(squares.length * explained, columns.length - fit.collinear.length);
}

/** Σ(eᵢ − eᵢ₋₁)²/Σe²: near 2 without autocorrelation, and near 0 where neighbours err alike. */
export function durbinWatson(residuals: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 1; i < residuals.length; i++) sum += (residuals[i] - residuals[i - 1]) ** 2;
  return sum / listDot(residuals, residuals);
}
