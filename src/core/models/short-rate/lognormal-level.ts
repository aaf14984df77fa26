import { BadInput, NoSolution } from "../../errors";
import { asPercent, figure } from "../../format";
import type { Curve } from "../../market/curves/curve";
import { ModelCurve } from "../../market/curves/smooth-curve";
import { gaussLegendre } from "../../math/quadrature";
import type { Level, LognormalLattice, LogSlice } from "./lognormal-lattice";

const total = (slice: LogSlice): number => slice.reduce((sum, value) => sum + value, 0);

/** The level g(t) of a short rate g(t)·eˣ, and the curve that goes with it. It is worked out as far as it is asked. */
export abstract class RateLevel {
  abstract readonly curve: Curve;
  abstract readonly integral: Level;
  /** After each whole step: E[exp(−∫r) | x]. Unlike a state price it is smooth, however short the time. */
  private readonly slices: LogSlice[];
  private scratch: LogSlice = new Float64Array(0);

  constructor(readonly lattice: LognormalLattice) {
    this.slices = [new Float64Array(lattice.sizeAt(0)).fill(1)];
  }

  /** g(time). */
  abstract at(time: number): number;

  /** ∫g over the next half step. The slice holds the discounts so far, against x at `sliceTime`. */
  protected abstract nextHalf(slice: LogSlice, sliceTime: number, from: number, to: number): number;

  /** E[exp(−∫r) | x] at `time`. */
  discountsAt(time: number): LogSlice {
    const { lattice } = this;
    const whole = Math.floor(time / lattice.step);
    const from = whole * lattice.step;
    const slice = this.sliceAfter(whole).slice();
    if (time <= from) return slice;
    const middle = (from + time) / 2;
    const moved = lattice.bridge(lattice.discount(slice, this.integral(from, middle)), from, time);
    return lattice.discount(moved, this.integral(middle, time));
  }

  protected sliceAfter(steps: number): LogSlice {
    const { lattice, slices } = this;
    if (steps >= slices.length) lattice.sizeAt(steps * lattice.step);
    for (let done = slices.length - 1; done < steps; done++) {
      const [from, middle, to] = [done * lattice.step, (done + 0.5) * lattice.step, (done + 1) * lattice.step];
      if (this.scratch.length !== slices[done].length) this.scratch = new Float64Array(slices[done].length);
      const before = this.scratch;
      before.set(slices[done]);
      const after = lattice.bridge(lattice.discount(before, this.nextHalf(before, from, from, middle)), from, to);
      slices.push(lattice.discount(after, this.nextHalf(after, to, middle, to)));
    }
    return slices[steps];
  }

  /** The forward rate over g: the mean of eˣ under the time's forward measure. */
  forwardGrowth(time: number): number {
    const prices = this.lattice.weighted(this.discountsAt(time), time);
    const growth = this.lattice.growth(prices.length);
    return total(prices.map((price, i) => price * growth[i])) / total(prices);
  }
}

class LatticeCurve extends ModelCurve {
  constructor(private readonly level: RateLevel) {
    super();
  }

  logDiscount(time: number): number {
    const price = total(this.level.lattice.weighted(this.level.discountsAt(time), time));
    if (price > 1e-12) return Math.log(price);
    throw new NoSolution(
      `make rates so high that a bond of ${figure(time)} years is worth nothing. Lower them, or shorten the trade.`,
      "params",
    );
  }

  forward(time: number): number {
    return this.level.at(time) * this.level.forwardGrowth(time);
  }
}

/** A level given by a formula. The curve follows from it. */
export class GivenLevel extends RateLevel {
  readonly curve: Curve = new LatticeCurve(this);

  constructor(
    lattice: LognormalLattice,
    readonly at: (time: number) => number,
  ) {
    super(lattice);
  }

  readonly integral: Level = (from, to) => {
    const { nodes, weights } = gaussLegendre(3);
    return (to - from) * nodes.reduce((sum, node, i) => sum + weights[i] * this.at(from + node * (to - from)), 0);
  };

  protected nextHalf(_slice: LogSlice, _sliceTime: number, from: number, to: number): number {
    return this.integral(from, to);
  }
}

/** A forward rate this far below 0 is 0, but for rounding. */
const ROUNDING = 1e-12;

/** The level that reprices a curve: the forward rate times a multiple, found for each half step in turn. */
export class FittedLevel extends RateLevel {
  private readonly multiples: number[] = [];
  /** The forward rates up to this time are known not to be negative. */
  private checked = 0;

  constructor(
    lattice: LognormalLattice,
    readonly curve: Curve,
  ) {
    super(lattice);
  }

  at(time: number): number {
    return this.usableForward(time) / this.forwardGrowth(time);
  }

  readonly integral: Level = (from, to) => {
    this.checkUpTo(to);
    const half = this.lattice.step / 2;
    const last = Math.max(Math.ceil(to / half) - 1, 0);
    this.sliceAfter(Math.floor(last / 2) + 1);
    let sum = 0;
    for (let i = Math.floor(from / half); i <= last; i++)
      sum += this.multiples[i] * this.fall(Math.max(from, i * half), Math.min(to, (i + 1) * half));
    return sum;
  };

  /** ∫ of the forward rate. The last step may reach past the trade, into negative rates that do not matter. */
  private fall(from: number, to: number): number {
    return Math.max(this.curve.logDiscount(from) - this.curve.logDiscount(to), 0);
  }

  private usableForward(time: number): number {
    const forward = this.curve.forward(time);
    if (forward > -ROUNDING) return Math.max(forward, 0);
    throw new BadInput(
      `has a negative forward rate, ${asPercent(forward)} at ${figure(time)} years, and a lognormal short rate such as ` +
        "Black-Karasinski's is always positive. Use CIR++ or HW1F, which fit any curve.",
      "curve",
    );
  }

  private checkUpTo(time: number): void {
    if (time <= this.checked) return;
    const { knots } = this.curve;
    for (let i = 0; i < knots.length && knots[i] < time - 1e-9; i++)
      if (knots[i] >= this.checked) this.usableForward(knots[i]);
    for (let look = this.checked; look < time - 1e-9; look += this.lattice.step / 2) this.usableForward(look);
    this.checked = time;
  }

  /** Newton's method on a falling convex function, from the side on which it cannot overshoot. */
  protected nextHalf(slice: LogSlice, sliceTime: number, from: number, to: number): number {
    const prices = this.lattice.weighted(slice, sliceTime);
    const growth = this.lattice.growth(slice.length);
    const fall = this.fall(from, to);
    const wanted = -Math.expm1(-fall) * total(prices);
    let level = 0;
    let firstSlope = NaN;
    for (let count = 0; count < 100; count++) {
      let lost = 0;
      let slope = 0;
      for (let i = 0; i < prices.length; i++) {
        const change = count === 0 ? 0 : Math.expm1(-level * growth[i]);
        lost -= prices[i] * change;
        slope += prices[i] * growth[i] * (1 + change);
      }
      if (count === 0) firstSlope = slope;
      level += (wanted - lost) / slope;
      if (Math.abs(wanted - lost) > 1e-6 * wanted) continue;
      if (!(level >= 0)) break;
      this.multiples.push(fall > 0 ? level / fall : total(prices) / firstSlope);
      return level;
    }
    throw new NoSolution(
      `cannot be fitted to the curve beyond ${figure(from)} years. Lower the volatility, or shorten the trade.`,
      "params",
    );
  }
}
