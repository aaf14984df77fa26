import { FORMS } from "../../market/curves/nelson-siegel";
import { BoundedRegression } from "../../math/bounded-regression";
import { neighbours, weightedSum } from "../../market/volatility/nodes";

/** λ₀ or γ₀ by maturity: a quoting device like an implied volatility, and not one process. */
export interface TermStructure {
  /** Rising, in years. At least one. */
  readonly maturities: readonly number[];
  readonly values: readonly number[];
  /** If set, the curve is Christensen's of this time scale that is nearest the values, and need not touch them. */
  readonly scale?: number;
}

const { loadings } = FORMS.christensen;
/** With no more maturities than this, there is nothing to smooth. */
export const CHRISTENSEN_TERMS = loadings.length;
const UNBOUNDED = loadings.map(() => Infinity);

export function flatStructure(value: number): TermStructure {
  return { maturities: [1], values: [value] };
}

/** The Christensen curve of this scale that is nearest the values. Each of `weights` multiplies a squared error. */
export function christensenThrough(
  { maturities, values }: TermStructure,
  scale: number,
  weights?: readonly number[],
): (maturity: number) => number {
  const scaled = (value: number, i: number): number => (weights ? Math.sqrt(weights[i]) * value : value);
  const columns = loadings.map((loading) => maturities.map((time, i) => scaled(loading.zero(time, scale), i)));
  const lower = UNBOUNDED.map((bound) => -bound);
  const betas = new BoundedRegression(columns, lower, UNBOUNDED).coefficients(values.map(scaled));
  return (maturity) => loadings.reduce((sum, loading, j) => sum + betas[j] * loading.zero(maturity, scale), 0);
}

/** Straight lines through the values, or the smoothed curve. It is flat outside the maturities, and linear in the values. */
export function termCurve(structure: TermStructure): (maturity: number) => number {
  const { maturities, values, scale } = structure;
  if (scale === undefined || maturities.length <= CHRISTENSEN_TERMS)
    return (maturity) => weightedSum(neighbours(maturities, maturity), (i) => values[i]);
  const smooth = christensenThrough(structure, scale);
  return (maturity) => smooth(Math.min(Math.max(maturity, maturities[0]), maturities[maturities.length - 1]));
}

/** The same for λ₀, which smoothing may not take below 0. */
export function intensityCurve(structure: TermStructure): (maturity: number) => number {
  const curve = termCurve(structure);
  return (maturity) => Math.max(curve(maturity), 0);
}
