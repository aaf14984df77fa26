import { countAtMost } from "../../math/search";
import type { Curve } from "./curve";

/** Straight lines in continuous zero rates. Past the last pillar its instantaneous forward rate runs on. */
export class LinearZeroCurve implements Curve {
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
