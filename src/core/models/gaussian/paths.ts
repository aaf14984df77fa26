import { addExponentials, quickExp } from "../../math/exponentials";
import type { RandomStream } from "../../math/random";
import type { CashFlows } from "../../products/flows";
import type { Paths } from "../rate-model";
import { type Moments, NO_MOMENTS } from "./factors";
import type { GaussianDynamics } from "./dynamics";

// Used within one step only.
let drawn = new Float64Array(0);

/** Exact steps of x, y and I = ∫(x + y) dt, which are jointly normal. */
export class GaussianPaths implements Paths {
  time = 0;
  /** x and y. With one factor y stays 0. */
  readonly factors: readonly [Float64Array, Float64Array];
  readonly integrals: Float64Array;
  protected readonly hasSecondFactor: boolean;
  /** From today to `time`. */
  moments = NO_MOMENTS;

  constructor(
    readonly model: GaussianDynamics,
    readonly size: number,
  ) {
    this.factors = [new Float64Array(size), new Float64Array(size)];
    this.integrals = new Float64Array(size);
    this.hasSecondFactor = model.pieces.some(({ eta }) => eta !== 0);
  }

  advance(to: number, random: RandomStream): void {
    const { model, time, size, integrals, hasSecondFactor } = this;
    if (to === time) return;
    const [xs, ys] = this.factors;
    const decay = model.decay(time, to);
    const load = model.loadings(time, to);
    const { x1, y1, y2, i1, i2, i3 } = cholesky(model.moments(time, to));
    const normals = this.normals(random);
    for (let path = 0, next = 0; path < size; path++) {
      const first = normals[next++];
      const second = hasSecondFactor ? normals[next++] : 0;
      integrals[path] += load.x * xs[path] + load.y * ys[path] + i1 * first + i2 * second + i3 * normals[next++];
      xs[path] = decay.x * xs[path] + x1 * first;
      ys[path] = decay.y * ys[path] + y1 * first + y2 * second;
    }
    this.moments = model.moments(time, to, this.moments);
    this.time = to;
  }

  /** A step's normal variables, path by path. Drawn in a loop of their own, they come several times quicker. */
  protected normals(random: RandomStream): Float64Array {
    const count = (this.hasSecondFactor ? 3 : 2) * this.size;
    if (drawn.length < count) drawn = new Float64Array(count);
    random.fillNormals(drawn.subarray(0, count));
    return drawn;
  }

  shortRates(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const [xs, ys] = this.factors;
    const mean = this.model.meanRate(this.time, this.moments);
    for (let path = 0; path < this.size; path++) into[path] = mean + xs[path] + ys[path];
    return into;
  }

  discounts(into: Float64Array = new Float64Array(this.size)): Float64Array {
    const mean = this.model.curves.discount.logDiscount(this.time) - this.moments.II / 2;
    for (let path = 0; path < this.size; path++) into[path] = Math.exp(mean - this.integrals[path]);
    return into;
  }

  worth({ times, amounts }: CashFlows, into: Float64Array = new Float64Array(this.size)): Float64Array {
    const { model, time, size } = this;
    const [xs, ys] = this.factors;
    into.fill(0, 0, size);
    for (let i = 0; i < times.length; i++) {
      const central = amounts[i] * model.bond(time, times[i], { x: 0, y: 0 }, this.moments);
      const { x, y } = model.loadings(time, times[i]);
      if (this.hasSecondFactor) addTwoFactorBond(into, central, -x, xs, -y, ys);
      else addExponentials(into, central, -x, xs);
    }
    return into;
  }
}

function addTwoFactorBond(
  into: Float64Array,
  scale: number,
  onX: number,
  xs: Float64Array,
  onY: number,
  ys: Float64Array,
): void {
  for (let path = 0; path < xs.length; path++) into[path] += scale * quickExp(onX * xs[path] + onY * ys[path]);
}

/** A variance left over that is below this share of the whole is rounding. */
const ROUNDING = 1e-13;

export type Cholesky = Record<"x1" | "y1" | "y2" | "i1" | "i2" | "i3", number>;

/** How x, y and I load on three independent normal variables. The covariance may be singular. */
export function cholesky({ xx, xy, yy, xI, yI, II }: Moments): Cholesky {
  const x1 = Math.sqrt(xx);
  const [y1, i1] = x1 > 0 ? [xy / x1, xI / x1] : [0, 0];
  const y2 = yy - y1 * y1 > ROUNDING * yy ? Math.sqrt(yy - y1 * y1) : 0;
  const i2 = y2 > 0 ? (yI - y1 * i1) / y2 : 0;
  return { x1, y1, y2, i1, i2, i3: Math.sqrt(Math.max(II - i1 * i1 - i2 * i2, 0)) };
}
