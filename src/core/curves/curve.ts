/** Discount factors against model time, in years. */
export interface Curve {
  discount(time: number): number;
  /** ln P(time). */
  logDiscount(time: number): number;
  /** The instantaneous forward rate just after `time`. */
  forward(time: number): number;
  /** The rising times above 0 at which the forward rate may jump or kink. Quadratures break there. */
  readonly knots: ArrayLike<number>;
  /** True if the forward rate is constant between knots, which makes many integrals exact sums. */
  readonly hasFlatForwards: boolean;
}

/** What a pricer needs. With one curve, both are the same object. */
export interface Curves {
  readonly discount: Curve;
  readonly projection: Curve;
}

export function singleCurve(curve: Curve): Curves {
  return { discount: curve, projection: curve };
}

/** The continuously compounded zero rate. At time 0 it is the short rate. */
export function zeroRate(curve: Curve, time: number): number {
  return time === 0 ? curve.forward(0) : -curve.logDiscount(time) / time;
}

/** What one unit earns from `start` to `end`: the simple forward rate times its accrual. */
export function forwardGrowth(curve: Curve, start: number, end: number): number {
  return Math.expm1(curve.logDiscount(start) - curve.logDiscount(end));
}
