import { countAtMost } from "../../math/search";
import type { Curve } from "./curve";

/**
 * Straight lines in ln P from P(0) = 1 through the pillars. The last forward rate runs on.
 * With survival probabilities for P, it is a curve of piecewise constant hazard rates.
 */
export class LogLinearCurve implements Curve {
  readonly hasFlatForwards = true;

  /** @param knots The pillars' times: rising, above 0, at least one. */
  constructor(
    readonly knots: ArrayLike<number>,
    readonly logDiscounts: ArrayLike<number>,
  ) {}

  get pillars(): ArrayLike<number> {
    return this.knots;
  }

  shifted(shifts: ArrayLike<number>): LogLinearCurve {
    const moved = Array.from(this.logDiscounts, (log, i) => log - shifts[i] * this.knots[i]);
    return new LogLinearCurve(this.knots, moved);
  }

  discount(time: number): number {
    return Math.exp(this.logDiscount(time));
  }

  logDiscount(time: number): number {
    const passed = countAtMost(this.knots, time);
    if (passed === 0) return -this.forwardUpTo(0) * time;
    const forward = this.forwardUpTo(Math.min(passed, this.knots.length - 1));
    return this.logDiscounts[passed - 1] - forward * (time - this.knots[passed - 1]);
  }

  forward(time: number): number {
    return this.forwardUpTo(Math.min(countAtMost(this.knots, time), this.knots.length - 1));
  }

  private forwardUpTo(pillar: number): number {
    const { knots, logDiscounts } = this;
    if (pillar === 0) return -logDiscounts[0] / knots[0];
    return (logDiscounts[pillar - 1] - logDiscounts[pillar]) / (knots[pillar] - knots[pillar - 1]);
  }
}

/** One continuously compounded rate for every maturity. */
export function flatCurve(rate: number): LogLinearCurve {
  return new LogLinearCurve([1], [-rate]);
}
