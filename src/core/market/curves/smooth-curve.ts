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

const RISK_PILLARS = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];

/** The curve that a model makes for itself. */
export abstract class ModelCurve extends SmoothCurve {
  readonly knots: readonly number[] = [];
  readonly pillars: readonly number[] = RISK_PILLARS;
}

/** The curve as it will be after `age`, if its forward rates come true, plus a spread on every continuous rate. */
export class ForwardCurve extends ModelCurve {
  constructor(
    private readonly today: Curve,
    private readonly age: number,
    private readonly spread = 0,
  ) {
    super();
  }

  logDiscount(time: number): number {
    return this.today.logDiscount(this.age + time) - this.today.logDiscount(this.age) - this.spread * time;
  }

  forward(time: number): number {
    return this.today.forward(this.age + time) + this.spread;
  }
}
