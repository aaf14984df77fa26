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
  /** The rising times above 0 against which risk is bucketed. At least one. */
  readonly pillars: ArrayLike<number>;
  /**
   * The curve with the continuous zero rate at each pillar raised by its shift. The move in ln P is linear in the
   * shifts, and equal shifts move every zero rate alike, so bucketed deltas add up to the parallel one.
   */
  shifted(shifts: ArrayLike<number>): Curve;
}

/** What a pricer needs. With one curve, both are the same object. */
export interface Curves {
  readonly discount: Curve;
  readonly projection: Curve;
}

export function singleCurve(curve: Curve): Curves {
  return { discount: curve, projection: curve };
}

/** Every continuous zero rate raised by `shift`. */
export function parallelShift(curve: Curve, shift: number): Curve {
  return curve.shifted(new Float64Array(curve.pillars.length).fill(shift));
}

/** Both curves moved in parallel. One curve stays one object. */
export function shiftedCurves({ discount, projection }: Curves, shift: number): Curves {
  const moved = parallelShift(discount, shift);
  return { discount: moved, projection: projection === discount ? moved : parallelShift(projection, shift) };
}

/** The continuously compounded zero rate. At time 0 it is the short rate. */
export function zeroRate(curve: Curve, time: number): number {
  return time === 0 ? curve.forward(0) : -curve.logDiscount(time) / time;
}

/** What one unit earns from `start` to `end`: the simple forward rate times its accrual. */
export function forwardGrowth(curve: Curve, start: number, end: number): number {
  return Math.expm1(curve.logDiscount(start) - curve.logDiscount(end));
}

export const COMPOUNDINGS = ["continuous", "annual", "semiannual", "quarterly", "monthly", "simple"] as const;
export type Compounding = (typeof COMPOUNDINGS)[number];

const PERIODS_A_YEAR = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12 };

/** ln P for a zero rate over `years`. NaN if the rate is so far below zero that it loses everything. */
export function logDiscountOf(rate: number, years: number, compounding: Compounding): number {
  if (compounding === "continuous") return -rate * years;
  if (compounding === "simple") return -Math.log1p(rate * years);
  const periods = PERIODS_A_YEAR[compounding];
  return -periods * years * Math.log1p(rate / periods);
}

/** The rate that grows as the continuous rate `rate` does over `years`, which may be 0. */
export function compounded(rate: number, years: number, compounding: Compounding): number {
  if (compounding === "continuous") return rate;
  const period = compounding === "simple" ? years : 1 / PERIODS_A_YEAR[compounding];
  return period === 0 ? rate : Math.expm1(rate * period) / period;
}
