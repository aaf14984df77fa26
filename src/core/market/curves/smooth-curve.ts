import { risingDistinct } from "../../lists";
import type { Curve } from "./curve";
import { LogLinearCurve } from "./log-linear";

/**
 * A curve that is not linear in its pillars. Shifts are laid over it, linear in ln P between the pillars: building it
 * again from shifted pillars would give bucketed deltas that do not add up.
 */
export abstract class SmoothCurve implements Curve {
  readonly hasFlatForwards = false;
  abstract readonly knots: ArrayLike<number>;
  abstract readonly pillars: ArrayLike<number>;

  abstract logDiscount(time: number): number;
  abstract forward(time: number): number;

  discount(time: number): number {
    return Math.exp(this.logDiscount(time));
  }

  shifted(shifts: ArrayLike<number>): Curve {
    const moves = Array.from(this.pillars, (time, i) => -shifts[i] * time);
    return new ShiftedCurve(this, new LogLinearCurve(this.pillars, moves));
  }
}

class ShiftedCurve extends SmoothCurve {
  readonly knots: readonly number[];
  readonly pillars: ArrayLike<number>;

  constructor(
    private readonly base: Curve,
    private readonly shift: Curve,
  ) {
    super();
    this.pillars = base.pillars;
    this.knots = risingDistinct([...Array.from(base.knots), ...Array.from(base.pillars)]);
  }

  logDiscount(time: number): number {
    return this.base.logDiscount(time) + this.shift.logDiscount(time);
  }

  forward(time: number): number {
    return this.base.forward(time) + this.shift.forward(time);
  }
}
