import { NoSolution } from "../../errors";
import { figure } from "../../format";
import { steffen } from "../../math/interpolation/cubics";
import type { Interpolant } from "../../math/interpolation/interpolant";
import { countAtMost } from "../../math/search";
import type { Curve } from "./curve";
import { LogLinearCurve } from "./log-linear";
import { convergentAlpha, SmithWilsonCurve } from "./smith-wilson";
import { SmoothCurve } from "./smooth-curve";

/**
 * Steffen's monotone cubic in ln P, from P(0) = 1. Forward rates are continuous, and between two pillars keep the sign
 * of their average. The last instantaneous one runs on.
 */
class MonotoneCubicCurve extends SmoothCurve {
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

/** Straight lines in continuous zero rates. Past the last pillar its instantaneous forward rate runs on. */
class LinearZeroCurve implements Curve {
  readonly hasFlatForwards = false;

  /** @param shortRate The zero rate at time 0. Without one the curve is flat up to its first pillar. */
  constructor(
    readonly knots: readonly number[],
    private readonly zeros: readonly number[],
    private readonly shortRate = zeros[0],
  ) {}

  get pillars(): ArrayLike<number> {
    return this.knots;
  }

  shifted(shifts: ArrayLike<number>): LinearZeroCurve {
    const moved = this.zeros.map((zero, i) => zero + shifts[i]);
    return new LinearZeroCurve(this.knots, moved, this.shortRate + shifts[0]);
  }

  discount(time: number): number {
    return Math.exp(this.logDiscount(time));
  }

  logDiscount(time: number): number {
    const { knots, zeros } = this;
    const next = Math.min(countAtMost(knots, time), knots.length - 1);
    return -zeros[next] * time - this.slopeUpTo(next) * (time - knots[next]) * Math.min(time, knots[next]);
  }

  forward(time: number): number {
    const { knots, zeros } = this;
    const next = Math.min(countAtMost(knots, time), knots.length - 1);
    return zeros[next] + this.slopeUpTo(next) * (2 * Math.min(time, knots[next]) - knots[next]);
  }

  private slopeUpTo(pillar: number): number {
    const { knots, zeros } = this;
    if (pillar === 0) return (zeros[0] - this.shortRate) / knots[0];
    return (zeros[pillar] - zeros[pillar - 1]) / (knots[pillar] - knots[pillar - 1]);
  }
}

export const INTERPOLATIONS = ["log-linear", "linear zero", "monotone cubic", "smith-wilson"] as const;

/** How a curve runs between its pillars, and past the last. */
export type Interpolation =
  | { readonly method: "log-linear" | "linear zero" | "monotone cubic" }
  | { readonly method: "smith-wilson"; readonly ufr: number; readonly alpha?: number };

export interface Pillars {
  /** Rising, above 0, at least one. */
  readonly times: readonly number[];
  readonly logDiscounts: readonly number[];
  /** The zero rate at time 0, if one is given. Only linear zero rates have a use for it. */
  readonly shortRate?: number;
}

export function curveThrough({ times, logDiscounts, shortRate }: Pillars, interpolation: Interpolation): Curve {
  switch (interpolation.method) {
    case "log-linear":
      return new LogLinearCurve(times, logDiscounts);
    case "linear zero": {
      const zeros = times.map((time, i) => -logDiscounts[i] / time);
      return new LinearZeroCurve(times, zeros, shortRate);
    }
    case "monotone cubic":
      return new (times.length > 1 ? MonotoneCubicCurve : LogLinearCurve)(times, logDiscounts);
    case "smith-wilson": {
      const { ufr, alpha = convergentAlpha(times, logDiscounts, ufr) } = interpolation;
      const curve = new SmithWilsonCurve(times, logDiscounts, ufr, alpha);
      if (curve.staysPositive) return curve;
      throw new NoSolution(
        `with an Alpha of ${figure(alpha)} the Smith-Wilson discount factors turn negative. Raise it, or leave it out.`,
      );
    }
  }
}

/** The interpolation with whatever it left open, as `curve` chose it. */
export function interpolationUsed(interpolation: Interpolation, curve: Curve): Interpolation {
  const isOpen = interpolation.method === "smith-wilson" && curve instanceof SmithWilsonCurve;
  return isOpen ? { ...interpolation, alpha: curve.alpha } : interpolation;
}
