import { listDot } from "../../math/vectors";
import {
  boxPierce,
  breuschPagan,
  durbinWatson,
  fTest,
  jarqueBera,
  ljungBox,
  type TestResult,
  tTest,
} from "../../math/statistics/residual-tests";
import type { DateFit, Observations } from "./fit";
import { isIntercept, type Term } from "./terms";

/** The share of the worst cases that a tail mean is taken over. */
export const TAIL = 0.05;

export function tailSize(size: number): number {
  return Math.ceil(TAIL * size - 1e-9);
}

/** TVaR95: the mean of the largest 5% of the values, which it reorders. */
export function tailMean(values: Float64Array): number {
  const worst = values.sort().subarray(values.length - tailSize(values.length));
  return worst.reduce((sum, value) => sum + value, 0) / worst.length;
}

/** Model less market, in price. */
export function priceErrors(quotes: Observations, model: readonly number[]): number[] {
  return model.map((value, i) => quotes.price(i, value) - quotes.price(i, quotes.values[i]));
}

/** Σωe², with weights that add up to 1. */
export function weightedSquare(errors: readonly number[], weights: ArrayLike<number>): number {
  return errors.reduce((sum, error, i) => sum + weights[i] * error * error, 0);
}

/** What a fit explains of the transformed quotes. Each figure is NaN where the data cannot say. */
export interface Explained {
  /** About the weighted mean, or about 0 without an intercept. */
  readonly adjustedR2: number;
  readonly f: TestResult;
  readonly residualVariance: number;
  readonly degreesLeft: number;
}

/** Residuals below this share of the quotes are rounding, and there is nothing in them to test. */
const EXACT = 1e-24;

export function explained({ linear, weights, residuals }: DateFit, terms: readonly Term[]): Explained {
  const intercepts = Number(terms.some(isIntercept));
  const size = weights.reduce((sum, weight) => sum + Number(weight > 0), 0);
  const mean = intercepts * listDot(weights, linear);
  const total = weightedSquare(
    linear.map((y) => y - mean),
    weights,
  );
  const [added, degreesLeft] = [terms.length - intercepts, size - terms.length];
  const [left, rounding] = [listDot(residuals, residuals), EXACT * weightedSquare(linear, weights)];
  const variance = degreesLeft > 0 ? left / degreesLeft : NaN;
  const residualVariance = left > rounding ? variance : NaN;
  return {
    adjustedR2: total > rounding ? 1 - variance / (total / (size - intercepts)) : NaN,
    f: fTest((total - left) / added / residualVariance, added, degreesLeft),
    residualVariance,
    degreesLeft,
  };
}

export interface CoefficientTest extends TestResult {
  readonly standardError: number;
}

export function coefficientTests(fit: DateFit, { residualVariance, degreesLeft }: Explained): CoefficientTest[] {
  return fit.inverseDiagonal().map((inverse, j) => {
    const standardError = Math.sqrt(residualVariance * inverse);
    return { standardError, ...tTest(fit.coefficients[j] / standardError, degreesLeft) };
  });
}

export interface ResidualTests {
  readonly jarqueBera: TestResult;
  readonly breuschPagan: TestResult;
  readonly ljungBox: TestResult;
  readonly boxPierce: TestResult;
  readonly durbinWatson: number;
}

const MOST_LAGS = 10;

/** Of √ω·(y − ŷ), in the quotes' order. The tests of white noise take a fifth as many lags as quotes, and 10 at most. */
export function residualTests(
  { residuals, columns, weights }: DateFit,
  { residualVariance }: Explained,
): ResidualTests {
  const counted = (values: readonly number[]): number[] => values.filter((_, i) => weights[i] > 0);
  const errors = counted(Number.isNaN(residualVariance) ? residuals.map(() => 0) : residuals);
  const lags = Math.max(1, Math.min(MOST_LAGS, Math.floor(errors.length / 5)));
  return {
    jarqueBera: jarqueBera(errors),
    breuschPagan: breuschPagan(errors, columns.map(counted)),
    ljungBox: ljungBox(errors, lags),
    boxPierce: boxPierce(errors, lags),
    durbinWatson: durbinWatson(errors),
  };
}
