import { regress, type Regression } from "../../math/statistics/regression";
import { type FittedRange, type FittedSpan, fromLinear, type Link, slopeAt, toLinear } from "./surface";
import { type Term, termValue } from "./terms";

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
