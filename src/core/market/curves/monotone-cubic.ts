import { steffen } from "../../math/interpolation/cubics";
import type { Interpolant } from "../../math/interpolation/interpolant";
import { SmoothCurve } from "./smooth-curve";

/**
 * Steffen's monotone cubic in ln P, from P(0) = 1. Forward rates are continuous, and between two pillars keep the sign
 * of their average. The last instantaneous one runs on.
 */
export class MonotoneCubicCurve extends SmoothCurve {
  readonly knots: readonly number[];
  private readonly cubic: Interpolant;
  private readonly end: number;

  /** @param pillars At least two. */
  constructor(
    readonly pillars: readonly number[],
    logDiscounts: readonly number[],
  ) {
    super();
    this.knots = pillars;
    this.cubic = steffen({ xs: [0, ...pillars], ys: [0, ...logDiscounts] });
    this.end = pillars[pillars.length - 1];
  }

  logDiscount(time: number): number {
    const { cubic, end } = this;
    return time <= end ? cubic.value(time) : cubic.value(end) + cubic.slope(end) * (time - end);
  }

  forward(time: number): number {
    return -this.cubic.slope(Math.min(time, this.end));
  }
}
