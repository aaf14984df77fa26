import { expm1Over } from "../../math/exponentials";
import { SmoothCurve } from "./smooth-curve";

/** What one coefficient adds to the zero rate and to the instantaneous forward rate. Every λ is a time scale. */
export interface Loading {
  /** Which of the model's scales it depends on. */
  readonly scale: number;
  zero(time: number, lambda: number): number;
  forward(time: number, lambda: number): number;
}

export const slopeLoading = (x: number): number => expm1Over(-x);
export const humpLoading = (x: number): number => expm1Over(-x) - Math.exp(-x);

const LEVEL: Loading = { scale: 0, zero: () => 1, forward: () => 1 };
const SLOPE: Loading = { scale: 0, zero: (t, l) => slopeLoading(t / l), forward: (t, l) => Math.exp(-t / l) };
const HUMP: Loading = { scale: 0, zero: (t, l) => humpLoading(t / l), forward: (t, l) => (t / l) * Math.exp(-t / l) };

export interface Form {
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
} satisfies Record<string, Form>;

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
    private readonly form: Form,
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
