import { type Curve, type Curves, singleCurve } from "../../market/curves/curve";
import { BadInput } from "../../errors";
import { asPercent } from "../../format";
import { type CirProcess, cirTerms } from "../../math/cir";
import { decayIntegral } from "../../math/exponentials";
import type { FlowOption } from "../../products/flows";
import type { Paths } from "../rate-model";
import type { CirDynamics } from "./cir-dynamics";
import { cirOption } from "./cir-option";
import { CirPaths, longestCirStep } from "./cir-paths";
import { type Reverting, type ShortRateModel } from "./model";
import { ModelCurve } from "../../market/curves/smooth-curve";

class CirCurve extends ModelCurve {
  constructor(
    private readonly x0: number,
    private readonly process: CirProcess,
  ) {
    super();
  }

  logDiscount(time: number): number {
    const { logA, b } = cirTerms(this.process, time);
    return logA + b * this.x0;
  }

  forward(time: number): number {
    const { b, bSlope } = cirTerms(this.process, time);
    return -this.process.alpha * b - bSlope * this.x0;
  }
}

/** A rate this far under the floor is on it, but for rounding. */
const ROUNDING = 1e-14;

/** CIR++: r = φ(t) + x, where x is a square-root process and φ reprices the discount curve. In CIR itself φ is 0. */
export class CirModel implements ShortRateModel, CirDynamics {
  readonly curves: Curves;
  readonly longestStep: number;
  /** The curve of x alone. */
  private readonly unshifted: Curve;

  /** @param curves Without them the model makes its own. */
  constructor(
    readonly x0: number,
    readonly process: CirProcess,
    curves?: Curves,
  ) {
    this.unshifted = new CirCurve(x0, process);
    this.curves = curves ?? singleCurve(this.unshifted);
    this.longestStep = longestCirStep(process);
  }

  shift(time: number): number {
    return this.curves.discount.forward(time) - this.unshifted.forward(time);
  }

  shiftIntegral(time: number): number {
    return this.unshifted.logDiscount(time) - this.curves.discount.logDiscount(time);
  }

  bondTerms(time: number, maturity: number): { readonly logA: number; readonly b: number } {
    const { logA, b } = cirTerms(this.process, maturity - time);
    return { logA: logA + this.shiftIntegral(time) - this.shiftIntegral(maturity), b };
  }

  bondGivenRate(time: number, maturity: number, rate: number): number {
    const floor = this.shift(time);
    if (rate < floor - ROUNDING)
      throw new BadInput(
        `${asPercent(rate)} is below ${asPercent(floor)}, the lowest short rate that the model reaches at that time. ` +
          "Enter a higher one.",
        "rate",
      );
    const { logA, b } = this.bondTerms(time, maturity);
    return Math.exp(logA + b * (rate - floor));
  }

  option(option: FlowOption): number {
    return cirOption(this, option);
  }

  paths(count: number): Paths {
    return new CirPaths(this, count);
  }

  refitted(curves: Curves, moreSigma: number, age = 0): CirModel {
    const { alpha, beta } = this.process;
    return new CirModel(
      this.x0 * Math.exp(-beta * age) + alpha * decayIntegral(beta, age),
      { ...this.process, sigma: this.process.sigma + moreSigma },
      curves,
    );
  }
}

/** dx = k(θ − x)dt + σ√x dW: CIR, or CIR++ if there are curves to fit. */
export function cir(x0: number, { k, theta, sigma }: Reverting, curves?: Curves): CirModel {
  return new CirModel(x0, { alpha: k * theta, beta: k, sigma }, curves);
}
