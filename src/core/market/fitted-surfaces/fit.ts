import { regress, type Regression } from "../../math/statistics/regression";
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
import { listDot } from "../../math/vectors";
import { type FittedRange, type FittedSpan, fromLinear, type Link, slopeAt, toLinear } from "./surface";
import { isIntercept, type Term, termValue } from "./terms";

/** One date's quotes of an implied quantity, such as a volatility. Each array has an entry for each quote. */
export interface Observations {
  readonly m: ArrayLike<number>;
  readonly t: ArrayLike<number>;
  readonly l: ArrayLike<number>;
  /** Above 0, and below the bound of a logit. */
  readonly values: ArrayLike<number>;
  /** |∂price/∂value|. */
  readonly vegas: ArrayLike<number>;
  /** What the weighting takes in place of the vegas, if anything. */
  readonly importance?: ArrayLike<number>;
  /** The user's own, on top of the weighting. */
  readonly weights?: ArrayLike<number>;
  /** A quote's price at any value, up to a constant of its own. */
  price(quote: number, value: number): number;
}

/** A price error is about v·Δy, with v = vega·dx/dy. The weights are 1, v or v². */
export const WEIGHTINGS = ["none", "vega", "vega2"] as const;
export type Weighting = (typeof WEIGHTINGS)[number];

/** They add up to 1, unless all are 0. */
export function weightsOf(quotes: Observations, link: Link, weighting: Weighting): Float64Array {
  const { values, weights } = quotes;
  const vegas = quotes.importance ?? quotes.vegas;
  const result = new Float64Array(values.length);
  let total = 0;
  for (let i = 0; i < result.length; i++) {
    const v = weighting === "none" ? 1 : vegas[i] * slopeAt(link, values[i]);
    total += result[i] = (weighting === "vega2" ? v * v : v) * (weights ? weights[i] : 1);
  }
  if (total > 0) for (let i = 0; i < result.length; i++) result[i] /= total;
  return result;
}

/** A column for each term. */
export function designOf({ m, t, l }: Observations, terms: readonly Term[]): number[][] {
  return terms.map((term) => {
    const column: number[] = [];
    for (let i = 0; i < m.length; i++) column.push(termValue(term, m[i], t[i], l[i]));
    return column;
  });
}

export function linearValues({ values }: Observations, link: Link): number[] {
  const linear: number[] = [];
  for (let i = 0; i < values.length; i++) linear.push(toLinear(link, values[i]));
  return linear;
}

export interface DateFit extends Regression {
  readonly columns: readonly (readonly number[])[];
  /** The transformed quotes. */
  readonly linear: readonly number[];
  readonly weights: Float64Array;
  /** The fitted quantity at each quote. */
  readonly model: readonly number[];
}

/** The one optimum of a date. Check `collinear` before using it. */
export function fitDate(quotes: Observations, link: Link, terms: readonly Term[], weighting: Weighting): DateFit {
  const [columns, linear] = [designOf(quotes, terms), linearValues(quotes, link)];
  const weights = weightsOf(quotes, link, weighting);
  const regression = regress(columns, linear, weights);
  const model = linear.map((_, i) => {
    let y = 0;
    for (let j = 0; j < columns.length; j++) y += regression.coefficients[j] * columns[j][i];
    return fromLinear(link, y);
  });
  return { ...regression, columns, linear, weights, model };
}

/** Of the quotes that have a weight of the user's above 0. */
export function rangeOf(dates: readonly Observations[]): FittedRange {
  const interval = (variable: keyof FittedRange): FittedSpan => {
    let [min, max] = [Infinity, -Infinity];
    for (const { [variable]: values, weights } of dates)
      for (let i = 0; i < values.length; i++) {
        if (weights?.[i] === 0) continue;
        min = Math.min(min, values[i]);
        max = Math.max(max, values[i]);
      }
    return { min, max };
  };
  return { m: interval("m"), t: interval("t"), l: interval("l") };
}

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
