// r = φ(t) + x + y, with dx = −a·x dt + σ dW₁ and dy = −b·y dt + η dW₂ (Hull and White, 1990 and 1994; in the form of
// Brigo and Mercurio, 2006, section 4.2).

import type { Curves } from "../../market/curves/curve";
import { addExponentials, decayIntegral, quickExp } from "../../math/exponentials";
import type { RandomStream } from "../../math/random";
import type { CashFlows } from "../../products/flow-options";
import type { Paths } from "../rate-model";
import {
  type Covariance,
  covarianceAfter,
  covarianceOf,
  type Factors,
  type GaussianPiece,
  type Moments,
  momentsAfter,
  NO_MOMENTS,
} from "./factors";

/** Hull-White with one or two factors: r = φ(t) + x + y, where φ is whatever reprices the discount curve. */
export class GaussianDynamics {
  /** The pieces that end where a mean reversion changes. Often there is one. */
  private readonly reversions: readonly GaussianPiece[];

  /** @param pieces In order. The last holds until Infinity. */
  constructor(
    readonly curves: Curves,
    readonly pieces: readonly GaussianPiece[],
  ) {
    this.reversions = pieces.filter(
      ({ a, b }, i) => i + 1 === pieces.length || a !== pieces[i + 1].a || b !== pieces[i + 1].b,
    );
  }

  /** B(from, to) of each factor: how much ln P(from, to) falls when the factor rises by one. */
  loadings(from: number, to: number): Factors {
    const { reversions } = this;
    let x = 0;
    let y = 0;
    let decayX = 1;
    let decayY = 1;
    for (let i = 0, start = from; ; i++) {
      const { a, b, until } = reversions[i];
      if (until <= start) continue;
      const span = Math.min(until, to) - start;
      x += decayX * decayIntegral(a, span);
      y += decayY * decayIntegral(b, span);
      if (!(until < to)) return { x, y };
      decayX *= Math.exp(-a * span);
      decayY *= Math.exp(-b * span);
      start = until;
    }
  }

  /** The share of each factor at `from` that is left at `to`. */
  decay(from: number, to: number): Factors {
    const sums = across(this.reversions, from, to, { x: 0, y: 0 }, ({ x, y }, { a, b }, span) => ({
      x: x + a * span,
      y: y + b * span,
    }));
    return { x: Math.exp(-sums.x), y: Math.exp(-sums.y) };
  }

  /** The factors' covariance at `to`, given their values at `from`. Cheaper than `moments`. */
  covariance(from: number, to: number): Covariance {
    return across<Covariance>(this.pieces, from, to, { xx: 0, xy: 0, yy: 0 }, covarianceAfter);
  }

  /** The moments at `to`, given the factors at `from`, or given their moments then. */
  moments(from: number, to: number, before = NO_MOMENTS): Moments {
    return across(this.pieces, from, to, before, momentsAfter);
  }

  /**
   * P(time, maturity) given the factors then. The usual ½[V(t,T) − V(0,T) + V(0,t)] is written as
   * −B·Cov(z, I) − ½ BᵀCov(z)B with z = (x, y), which subtracts no large variances.
   */
  bond(time: number, maturity: number, { x, y }: Factors, moments = this.moments(0, time)): number {
    const load = this.loadings(time, maturity);
    const forward = this.curves.discount.logDiscount(maturity) - this.curves.discount.logDiscount(time);
    return Math.exp(forward - load.x * (x + moments.xI) - load.y * (y + moments.yI) - covarianceOf(moments, load) / 2);
  }

  /** φ(time), the mean of the short rate. */
  meanRate(time: number, moments = this.moments(0, time)): number {
    return this.curves.discount.forward(time) + moments.xI + moments.yI;
  }

  compoundingVariance(from: number, to: number): number {
    return this.moments(from, to).II;
  }

  /** The same, as seen at an earlier `time`. */
  compoundingVarianceFrom(time: number, from: number, to: number): number {
    return covarianceOf(this.covariance(time, from), this.loadings(from, to)) + this.compoundingVariance(from, to);
  }
}

function across<State>(
  pieces: readonly GaussianPiece[],
  from: number,
  to: number,
  state: State,
  step: (state: State, piece: GaussianPiece, span: number) => State,
): State {
  for (let i = 0, start = from; start < to; i++) {
    const end = Math.min(pieces[i].until, to);
    if (end <= start) continue;
    state = step(state, pieces[i], end - start);
    start = end;
  }
  return state;
}

// Used within one step only.
let drawn = new Float64Array(0);
/** The y of all paths that have one factor. */
const ZEROS = new Float64Array(8192);

/** Exact steps of x, y and I = ∫(x + y) dt, which are jointly normal. */
export class GaussianPaths implements Paths {
  time: number;
  /** x and y. With one factor y stays 0. */
  readonly factors: readonly [Float64Array, Float64Array];
  readonly integrals: Float64Array;
  protected readonly hasSecondFactor: boolean;
  /** From today to `time`. */
  moments: Moments;

  /** @param shared Other paths' states, to be read on this model's curves. Only those paths may move them. */
  constructor(
    readonly model: GaussianDynamics,
    readonly size: number,
    shared?: Pick<GaussianPaths, "time" | "factors" | "integrals" | "moments">,
  ) {
    this.time = shared?.time ?? 0;
    this.moments = shared?.moments ?? NO_MOMENTS;
    this.hasSecondFactor = model.pieces.some(({ eta }) => eta !== 0);
    const isStill = !this.hasSecondFactor && size <= ZEROS.length;
    this.factors = shared?.factors ?? [
      new Float64Array(size),
      isStill ? ZEROS.subarray(0, size) : new Float64Array(size),
    ];
    this.integrals = shared?.integrals ?? new Float64Array(size);
  }

  advance(to: number, random: RandomStream): void {
    const { model, time, size, integrals, hasSecondFactor } = this;
    if (to === time) return;
    const [xs, ys] = this.factors;
    const decay = model.decay(time, to);
    const load = model.loadings(time, to);
    const { x1, y1, y2, i1, i2, i3 } = cholesky(model.moments(time, to));
    const normals = this.normals(random);
    if (!hasSecondFactor) stepOneFactor(xs, integrals, normals, decay.x, load.x, x1, i1, i3);
    for (let path = 0, next = 0; hasSecondFactor && path < size; path++) {
      const first = normals[next++];
      const second = normals[next++];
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
    const { integrals } = this;
    const scale = Math.exp(this.model.curves.discount.logDiscount(this.time) - this.moments.II / 2);
    for (let path = 0; path < this.size; path++) into[path] = scale * quickExp(-integrals[path]);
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

function stepOneFactor(
  xs: Float64Array,
  integrals: Float64Array,
  normals: Float64Array,
  decay: number,
  load: number,
  x1: number,
  i1: number,
  i3: number,
): void {
  for (let path = 0, size = xs.length; path < size; path++) {
    const x = xs[path];
    const first = normals[2 * path];
    integrals[path] += load * x + i1 * first + i3 * normals[2 * path + 1];
    xs[path] = decay * x + x1 * first;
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
