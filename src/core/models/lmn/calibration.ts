import { BadInput } from "../../errors";
import { figure } from "../../format";
import type { Curve } from "../../market/curves/curve";
import { FORMS } from "../../market/curves/nelson-siegel";
import { neighbours, weightedSum } from "../../market/volatility/nodes";
import { BoundedRegression } from "../../math/bounded-regression";
import { calibrate, type Calibration } from "../../math/calibration/calibrate";
import { boundsOf, type Controls, type Parameter } from "../../math/calibration/parameters";
import type { Task } from "../../task";
import type { CdsTerm } from "./grid";
import { type LmnIntensity, lmnSpreads } from "./model";

export type LmnName = keyof LmnIntensity;

/** The largest value of any parameter. The pricer is tested up to it. */
export const LMN_PARAMETER_LIMIT = 10_000;

const domain = [0, LMN_PARAMETER_LIMIT] as const;
const ALPHA: Parameter<LmnName> = { name: "alpha", bounds: [0, 100], domain, scale: 0.01 };
const BETA: Parameter<LmnName> = { name: "beta", bounds: [0, 20], domain, scale: 0.5 };
const SIGMA: Parameter<LmnName> = { name: "sigma", bounds: [0, 2], domain, scale: 0.2, squared: true };
const LAMBDA0: Parameter<LmnName> = { name: "lambda0", bounds: [0, 100], domain, scale: 0.01 };
export const LMN_PARAMETERS = [ALPHA, BETA, SIGMA, LAMBDA0] as const;

export interface LmnQuotes {
  /** In rising order of maturity. */
  readonly terms: readonly CdsTerm[];
  readonly spreads: readonly number[];
  readonly weights?: readonly number[];
  readonly recovery: number;
}

/** Pairs of beta and sigma. Both bend the curve in much the same way, so the error has several minima along them. */
const START_SHAPES = [
  [0.5, 0.1],
  [0.05, 0.05],
  [0.1, 0.5],
  [2, 0.3],
  [0.5, 1.5],
  [8, 1],
] as const;

/** Fits the intensity to one date's par spreads. With `feller`, it keeps sigma² ≤ 2·alpha. */
export function calibrateLmn(
  curve: Curve,
  { terms, spreads, weights, recovery }: LmnQuotes,
  controls: Controls<LmnName> = {},
  feller = false,
): Task<Calibration<LmnName>> {
  const hazards = spreads.filter((_, i) => weights?.[i] !== 0).map((spread) => spread / (1 - recovery));
  const [short, long] = [hazards[0], hazards[hazards.length - 1]];
  return calibrate(
    {
      parameters: feller ? fellerParameters() : LMN_PARAMETERS,
      starts: START_SHAPES.map(([beta, sigma]) => ({ alpha: beta * long, beta, sigma, lambda0: short })),
      market: spreads,
      weights,
      model: (intensity, out) => out.set(lmnSpreads(curve, intensity, recovery, terms)),
    },
    feller ? fellerControls(controls) : controls,
  );
}

/** Just inside the condition, so that it still holds after rounding. */
const INSIDE = 1 - 1e-14;

export function fellerParameters(): Parameter<LmnName>[] {
  const ceiling = { name: "Feller's condition", of: ({ alpha }: LmnIntensity) => INSIDE * Math.sqrt(2 * alpha) };
  return [ALPHA, BETA, { ...SIGMA, ceiling }, LAMBDA0];
}

/** Raises alpha's lower bound until the smallest sigma allowed meets the condition. */
export function fellerControls(controls: Controls<LmnName>): Controls<LmnName> {
  const [sigma] = boundsOf(SIGMA, controls.sigma);
  const [min, max] = boundsOf(ALPHA, controls.alpha);
  const needed = (sigma * sigma) / 2;
  if (INSIDE * needed > max)
    throw new BadInput(
      `with a sigma of ${figure(sigma)}, Feller's condition needs an alpha of ${figure(needed)}, but it may not pass ${figure(max)}. Lower sigma, raise alpha or set feller=false.`,
    );
  const floor = Math.min(Math.max(min, needed), max);
  const start = controls.alpha?.start;
  return { ...controls, alpha: { min: floor, max, start: start === undefined ? undefined : Math.max(start, floor) } };
}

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
