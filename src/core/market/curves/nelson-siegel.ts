// z(t) = β₀ + β₁·(1 − e^(−x))/x + β₂·((1 − e^(−x))/x − e^(−x)), with x = t/λ (Nelson and Siegel, 1987). Svensson (1994)
// adds a second hump.

import { expm1Over } from "../../math/exponentials";
import { gaussLegendre } from "../../math/quadrature";
import { SmoothCurve } from "./smooth-curve";

/** What one coefficient adds to the zero rate and to the instantaneous forward rate. Every λ is a time scale. */
export interface Loading {
  /** Which of the model's scales it depends on. */
  readonly scale: number;
  zero(time: number, lambda: number): number;
  forward(time: number, lambda: number): number;
}

const slopeLoading = (x: number): number => expm1Over(-x);
const humpLoading = (x: number): number => expm1Over(-x) - Math.exp(-x);

const LEVEL: Loading = { scale: 0, zero: () => 1, forward: () => 1 };
const SLOPE: Loading = { scale: 0, zero: (t, l) => slopeLoading(t / l), forward: (t, l) => Math.exp(-t / l) };
const HUMP: Loading = { scale: 0, zero: (t, l) => humpLoading(t / l), forward: (t, l) => (t / l) * Math.exp(-t / l) };

export interface CurveFamily {
  readonly loadings: readonly Loading[];
  readonly scales: readonly ScaleName[];
}
export type ScaleName = "lambda" | "lambda1" | "lambda2";

export const FORMS = {
  nss: { scales: ["lambda1", "lambda2"], loadings: [LEVEL, SLOPE, HUMP, { ...HUMP, scale: 1 }] },
  ns: { scales: ["lambda"], loadings: [LEVEL, SLOPE, HUMP] },
  christensen: {
    scales: ["lambda"],
    loadings: [
      LEVEL,
      { scale: 0, zero: (t) => t / 2, forward: (t) => t },
      SLOPE,
      { scale: 0, zero: (t, l) => l * humpLoading(t / l), forward: (t, l) => t * Math.exp(-t / l) },
      { scale: 0, zero: (t, l) => l * slopeLoading((2 * t) / l), forward: (t, l) => l * Math.exp((-2 * t) / l) },
    ],
  },
  afns: { scales: ["lambda"], loadings: [LEVEL, SLOPE, HUMP] },
} satisfies Record<string, CurveFamily>;

export type FormName = keyof typeof FORMS;

/** What the arbitrage-free model takes off the zero and forward rates. */
export interface Convexity {
  zero(time: number): number;
  forward(time: number): number;
}

/** A formula has no pillars of its own, so its risk is bucketed at the usual tenors. */
const RISK_PILLARS = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];

/** A curve of the Nelson-Siegel family. */
export class NelsonSiegelCurve extends SmoothCurve {
  readonly pillars = RISK_PILLARS;
  /** Nothing kinks, but a quadrature should break as often as a short scale bends the curve. */
  readonly knots: readonly number[];

  /** @param scales In years. */
  constructor(
    private readonly form: CurveFamily,
    private readonly betas: ArrayLike<number>,
    private readonly scales: readonly number[],
    private readonly convexity?: Convexity,
  ) {
    super();
    this.knots = [0.5, 1, 2, 4, 8, 16].map((multiple) => multiple * Math.min(...scales));
  }

  logDiscount(time: number): number {
    return -time * this.rate("zero", time);
  }

  forward(time: number): number {
    return this.rate("forward", time);
  }

  private rate(kind: "zero" | "forward", time: number): number {
    const { loadings } = this.form;
    let rate = -(this.convexity?.[kind](time) ?? 0);
    for (let j = 0; j < loadings.length; j++)
      rate += this.betas[j] * loadings[j][kind](time, this.scales[loadings[j].scale]);
    return rate;
  }
}

// The arbitrage-free Nelson-Siegel yield: the usual three loadings, less an adjustment for convexity (Christensen,
// Diebold and Rudebusch, 2011).

/** The lower triangle of Σ, the annual volatilities of the three factors, row by row. */
export const SIGMA_NAMES = ["sigma11", "sigma21", "sigma22", "sigma31", "sigma32", "sigma33"] as const;
export type Sigma = readonly number[];

/** Below this λt the closed form cancels, and a short rule is exact to rounding. */
const CLOSED_FORM_FROM = 1;
const RULE = gaussLegendre(10);

/** The yield adjustment of the arbitrage-free Nelson-Siegel model. @param scale In years: 1/λ. */
export function afnsConvexity([s11, s21, s22, s31, s32, s33]: Sigma, scale: number): Convexity {
  const lambda = 1 / scale;
  /** Half the variance rate of a bond of maturity t. */
  const forward = (t: number): number => {
    const [slope, hump] = [slopeLoading(lambda * t), humpLoading(lambda * t)];
    return (t * t * ((s11 + s21 * slope + s31 * hump) ** 2 + (s22 * slope + s32 * hump) ** 2 + (s33 * hump) ** 2)) / 2;
  };
  const zero = (t: number): number => {
    const x = lambda * t;
    if (x < CLOSED_FORM_FROM) return RULE.nodes.reduce((sum, node, i) => sum + RULE.weights[i] * forward(node * t), 0);
    const e = Math.exp(-x);
    const [g, h] = [(1 - e) / x, (1 - e * e) / x];
    const terms =
      (s11 * s11 * x * x) / 6 +
      (s21 * s21 + s22 * s22) * (1 / 2 - g + h / 4) +
      (s31 * s31 + s32 * s32 + s33 * s33) * (1 / 2 + e - ((x + 3) * e * e) / 4 - 2 * g + (5 * h) / 8) +
      s11 * s21 * (x / 2 + e - g) +
      s11 * s31 * (3 * e + x / 2 + x * e - 3 * g) +
      (s21 * s31 + s22 * s32) * (1 + e - (e * e) / 2 - 3 * g + (3 * h) / 4);
    return terms * scale * scale;
  };
  return { zero, forward };
}

/**
 * Σ from the covariance of the factors' increments, per year.
 * @param years When each row of `factors` was seen: rising, and at least three.
 */
export function estimateSigma(factors: readonly ArrayLike<number>[], years: readonly number[]): Sigma {
  const last = years.length - 1;
  const total = years[last] - years[0];
  const [levelDrift, slopeDrift, humpDrift] = [0, 1, 2].map((j) => (factors[last][j] - factors[0][j]) / total);
  const weight = last / (last - 1) / total;
  let [o11, o21, o22, o31, o32, o33] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < last; i++) {
    const step = years[i + 1] - years[i];
    const level = factors[i + 1][0] - factors[i][0] - levelDrift * step;
    const slope = factors[i + 1][1] - factors[i][1] - slopeDrift * step;
    const hump = factors[i + 1][2] - factors[i][2] - humpDrift * step;
    o11 += weight * level * level;
    o21 += weight * slope * level;
    o22 += weight * slope * slope;
    o31 += weight * hump * level;
    o32 += weight * hump * slope;
    o33 += weight * hump * hump;
  }
  // Cholesky's factor, which a factor that never moves must not break.
  const root = (variance: number): number => Math.sqrt(Math.max(variance, 0));
  const over = (covariance: number, pivot: number): number => (pivot > 1e-9 ? covariance / pivot : 0);
  const s11 = root(o11);
  const [s21, s31] = [over(o21, s11), over(o31, s11)];
  const s22 = root(o22 - s21 * s21);
  const s32 = over(o32 - s21 * s31, s22);
  return [s11, s21, s22, s31, s32, root(o33 - s31 * s31 - s32 * s32)];
}
