// P(t) = e^(−ωt) + Σ ζⱼ·W(t, uⱼ), whose forward rate tends to ω (Smith and Wilson, 2001).

import { NoSolution } from "../../errors";
import { solveRising } from "../../math/roots";
import { countAtMost } from "../../math/search";
import { SmoothCurve } from "./smooth-curve";

/** EIOPA's least speed of convergence, and how near the ultimate rate the forward must come. */
const LEAST_ALPHA = 0.05;
const CONVERGED = 1e-4;
export const MOST_ALPHA = 5;

/**
 * Smith and Wilson's curve through its pillars. Their sum of kernels makes g(t) = P(t)·e^(ωt) a spline in tension α,
 * with g″(0) = 0 and g″ = −αg′ past the last pillar. In that form it needs only a tridiagonal solve, and stays well
 * conditioned when pillars are days apart.
 */
export class SmithWilsonCurve extends SmoothCurve {
  readonly knots: readonly number[];
  /** The ultimate forward rate, compounded continuously. */
  private readonly omega: number;
  /** From time 0: the times, g − 1, and g″/α². */
  private readonly times: readonly number[];
  private readonly excess: readonly number[];
  private readonly bends: readonly number[];

  /** @param ufr The ultimate forward rate, compounded annually. */
  constructor(
    readonly pillars: readonly number[],
    logDiscounts: ArrayLike<number>,
    ufr: number,
    readonly alpha: number,
  ) {
    super();
    this.knots = pillars;
    this.omega = Math.log1p(ufr);
    this.times = [0, ...pillars];
    this.excess = [0, ...pillars.map((time, i) => Math.expm1(logDiscounts[i] + this.omega * time))];
    this.bends = bendsOf(this.times, this.excess, alpha);
  }

  /** False if the discount factors fall through 0 on their way to the ultimate rate. */
  get staysPositive(): boolean {
    return 1 + this.excess.at(-1)! - this.bends.at(-1)! > 0;
  }

  logDiscount(time: number): number {
    return Math.log1p(this.excessAt(time)) - this.omega * time;
  }

  forward(time: number): number {
    return this.omega - this.slopeAt(time) / (1 + this.excessAt(time));
  }

  private excessAt(time: number): number {
    const { times, excess, bends, alpha } = this;
    const i = countAtMost(this.pillars, time);
    if (i === this.pillars.length) return excess[i] + bends[i] * Math.expm1(-alpha * (time - times[i]));
    const span = times[i + 1] - times[i];
    const share = (time - times[i]) / span;
    const bent = bends[i] * sag(1 - share, alpha * span) + bends[i + 1] * sag(share, alpha * span);
    return excess[i] + share * (excess[i + 1] - excess[i]) + bent;
  }

  private slopeAt(time: number): number {
    const { times, excess, bends, alpha } = this;
    const i = countAtMost(this.pillars, time);
    if (i === this.pillars.length) return -alpha * bends[i] * Math.exp(-alpha * (time - times[i]));
    const span = times[i + 1] - times[i];
    const share = (time - times[i]) / span;
    const bent = bends[i + 1] * sagSlope(share, alpha * span) - bends[i] * sagSlope(1 - share, alpha * span);
    return (excess[i + 1] - excess[i] + bent) / span;
  }
}

/** sinh(xs)/sinh(x) − s, in a form that cannot overflow. */
function sag(s: number, x: number): number {
  return (Math.exp(x * (s - 1)) * Math.expm1(-2 * x * s)) / Math.expm1(-2 * x) - s;
}

/** Its derivative in s. */
function sagSlope(s: number, x: number): number {
  return (-x * (Math.exp(x * (s - 1)) + Math.exp(-x * (s + 1)))) / Math.expm1(-2 * x) - 1;
}

/** The bends that make the slope continuous at every pillar, by the Thomas algorithm. */
function bendsOf(times: readonly number[], values: readonly number[], alpha: number): number[] {
  const last = times.length - 1;
  const pieces = times.map((time, i) => {
    if (i === last) return { chord: 0, near: alpha, far: 0 };
    const span = times[i + 1] - time;
    const [near, far] = [sagSlope(1, alpha * span) / span, -sagSlope(0, alpha * span) / span];
    return { chord: (values[i + 1] - values[i]) / span, near, far };
  });
  const [bends, carried] = [[0], [0]];
  for (let i = 1; i <= last; i++) {
    const [before, after] = [pieces[i - 1], pieces[i]];
    const pivot = before.near + after.near - before.far * carried[i - 1];
    carried.push(after.far / pivot);
    bends.push((after.chord - before.chord - before.far * bends[i - 1]) / pivot);
  }
  for (let i = last - 1; i > 0; i--) bends[i] -= carried[i] * bends[i + 1];
  return bends;
}

/**
 * EIOPA's rule: the least α, from 0.05 up, that brings the forward rate within 1 bp of the ultimate one by 40 years
 * after the last pillar, or by 60 years if that is later.
 */
export function convergentAlpha(pillars: readonly number[], logDiscounts: ArrayLike<number>, ufr: number): number {
  const horizon = Math.max(pillars.at(-1)! + 40, 60);
  const room = (alpha: number): number => {
    const curve = new SmithWilsonCurve(pillars, logDiscounts, ufr, alpha);
    return curve.staysPositive ? CONVERGED - Math.abs(curve.forward(horizon) - Math.log1p(ufr)) : -1;
  };
  if (room(LEAST_ALPHA) >= 0) return LEAST_ALPHA;
  const alpha = solveRising(room, { guess: LEAST_ALPHA, step: 0.05, min: LEAST_ALPHA, max: MOST_ALPHA });
  if (alpha === undefined)
    throw new NoSolution("no Alpha brings the forward rate to the UFR. Check the longest rates.");
  return alpha;
}
