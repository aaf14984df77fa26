import type { Curve } from "../curves/curve";
import { FORMS, NelsonSiegelCurve } from "../curves/nelson-siegel";
import { SmoothCurve } from "../curves/smooth-curve";
import { logistic } from "../../math/logit";

/** The continuous yield q(T) = r(T) − ln(F/S)/T that a quoted forward implies. */
export function impliedDividendYield(discount: Curve, spot: number, forward: number, time: number): number {
  return -(discount.logDiscount(time) + Math.log(forward / spot)) / time;
}

/** Dividend yields whose logit is a Svensson curve, so that any coefficients keep them between 0 and 1. */
export class LogitSvenssonCurve extends SmoothCurve {
  readonly knots: ArrayLike<number>;
  readonly pillars: ArrayLike<number>;
  private readonly logits: Curve;

  /** @param scales The two time scales, in years. */
  constructor(betas: ArrayLike<number>, scales: readonly number[]) {
    super();
    this.logits = new NelsonSiegelCurve(FORMS.nss, betas, scales);
    this.knots = this.logits.knots;
    this.pillars = this.logits.pillars;
  }

  logDiscount(time: number): number {
    return -time * logistic(this.logitAt(time));
  }

  /** (t·q)′ = q + q(1 − q)·t·y′, and t·y′ is the Svensson forward less y. */
  forward(time: number): number {
    const y = this.logitAt(time);
    const q = logistic(y);
    return q + q * (1 - q) * (this.logits.forward(time) - y);
  }

  private logitAt(time: number): number {
    return time === 0 ? this.logits.forward(0) : -this.logits.logDiscount(time) / time;
  }
}
