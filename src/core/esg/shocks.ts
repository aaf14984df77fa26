// The law of a step's draws z, which have mean 0 and unit covariance under each. The step's shock is L·z.

import { BadInput } from "../errors";
import { GammaSampler } from "../math/cir-sampling";
import type { RandomStream } from "../math/random";
import { findRoot } from "../math/roots";
import { dot, meanOf } from "../math/vectors";
import { loadingsOf, type Rows, shockedSeries, squaredLengths, standardised } from "../math/loadings";

export const SHOCK_KINDS = ["normal", "student", "bootstrap"] as const;

export type ShockLaw =
  | { readonly kind: "normal" }
  | { readonly kind: "student"; readonly degrees: number }
  | {
      readonly kind: "bootstrap";
      /** The history's own, a row for each step. */
      readonly draws: Rows;
      /** How many steps in a row are taken from the history, on average. */
      readonly runLength: number;
    };

export interface ShockRequest {
  readonly kind: ShockLaw["kind"];
  readonly degrees?: number;
  readonly runLength?: number;
}

/** Near 2 the variance comes from draws too rare to simulate. At the most, the law is as good as normal. */
export const DEGREES = { min: 3, max: 200 };

/** ψ(x), the slope of ln Γ, by its recurrence and then its asymptotic series. */
function digamma(x: number): number {
  if (x < 20) return digamma(x + 1) - 1 / x;
  const y = 1 / (x * x);
  return Math.log(x) - 0.5 / x - y * (1 / 12 - y * (1 / 120 - y * (1 / 252 - y / 240)));
}

/** The ν that makes these squared lengths likeliest, for Student's law of unit covariance in `size` dimensions. */
function likeliestDegrees(squares: Float64Array, size: number): number {
  const slope = (degrees: number): number => {
    const scale = degrees - 2;
    const fit = squares.map((q) => ((degrees + size) * q) / (scale * (scale + q)) - Math.log1p(q / scale));
    return digamma((degrees + size) / 2) - digamma(degrees / 2) - size / scale + meanOf(fit);
  };
  const [atLow, atHigh] = [slope(DEGREES.min), slope(DEGREES.max)];
  if (atLow <= 0) return DEGREES.min;
  return atHigh >= 0 ? DEGREES.max : findRoot(slope, { low: DEGREES.min, high: DEGREES.max, atLow, atHigh });
}

/** With a mean of exactly 0 and unit covariance, so that the model's own constant and covariance hold. */
function whitened(draws: readonly Float64Array[], size: number): Rows {
  const centred = draws.map((series) => {
    const mean = meanOf(series);
    return series.map((draw) => draw - mean);
  });
  const loadings = loadingsOf(centred.map((a) => centred.map((b) => dot(a, b) / a.length)));
  if (loadings.length < draws.length || shockedSeries(loadings).length < size)
    throw new BadInput("has too few rows to draw shocks from, for so many series. Add history, or use shocks=student.");
  const white = standardised(centred, loadings);
  return Array.from(white[0], (_, t) => white.map((series) => series[t]));
}

/** @param drawsOf The history's standardised residuals, by series. */
export function fitShocks({ kind, degrees, runLength }: ShockRequest, drawsOf: () => Float64Array[]): ShockLaw {
  if (kind === "normal") return { kind };
  const draws = drawsOf();
  const size = draws.filter((series) => series.some(Boolean)).length;
  if (kind === "student") return { kind, degrees: degrees ?? likeliestDegrees(squaredLengths(draws), size) };
  return { kind, draws: whitened(draws, size), runLength: runLength ?? Math.round(Math.cbrt(draws[0].length)) };
}

/** Starts a path. What it returns turns each step's normal draws into the law's. */
export function shockShaper(law: ShockLaw, random: RandomStream): ((draws: Float64Array) => void) | undefined {
  if (law.kind === "normal") return undefined;
  if (law.kind === "student") {
    const halfChiSquared = new GammaSampler(law.degrees / 2);
    return (draws) => {
      const scale = Math.sqrt((law.degrees / 2 - 1) / halfChiSquared.draw(random));
      for (let j = 0; j < draws.length; j++) draws[j] *= scale;
    };
  }
  // The stationary bootstrap of Politis and Romano (1994): runs of random length, on the history as a circle.
  const { length } = law.draws;
  let row = Math.floor(random.uniform() * length);
  return (draws) => {
    draws.set(law.draws[row]);
    row = random.uniform() * law.runLength < 1 ? Math.floor(random.uniform() * length) : (row + 1) % length;
  };
}
