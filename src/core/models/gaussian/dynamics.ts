import type { Curves } from "../../market/curves/curve";
import { decayIntegral } from "../../math/exponentials";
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
