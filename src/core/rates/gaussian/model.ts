import type { Curve } from "../../curves/curve";
import { decayIntegral, nestedDecayIntegral } from "../../math/exponentials";

/** dx = −a·x dt + σ dW₁, dy = −b·y dt + η dW₂, dW₁dW₂ = ρ dt, in force up to `until`. With η = 0 there is one factor. */
export interface GaussianPiece {
  readonly until: number;
  readonly a: number;
  readonly sigma: number;
  readonly b: number;
  readonly eta: number;
  readonly rho: number;
}

export interface Factors {
  readonly x: number;
  readonly y: number;
}

/** Covariances of the factors x and y, with each other and with I = ∫(x + y) dt. */
export interface Moments {
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
  readonly xI: number;
  readonly yI: number;
}

/** Hull-White with one or two factors: r = φ(t) + x + y, where φ is whatever reprices the curve. */
export class GaussianModel {
  /** @param pieces In order. The last holds until Infinity. */
  constructor(
    readonly curve: Curve,
    readonly pieces: readonly GaussianPiece[],
  ) {}

  /** B(from, to) of each factor: how much ln P(from, to) falls when the factor rises by one. */
  loadings(from: number, to: number): Factors {
    let [x, y, decayX, decayY] = [0, 0, 1, 1];
    this.eachPiece(from, to, ({ a, b }, span) => {
      x += decayX * decayIntegral(a, span);
      y += decayY * decayIntegral(b, span);
      decayX *= Math.exp(-a * span);
      decayY *= Math.exp(-b * span);
    });
    return { x, y };
  }

  /** The moments at `to`, given the factors at `from`. */
  moments(from: number, to: number): Moments {
    let [xx, xy, yy, xI, yI] = [0, 0, 0, 0, 0];
    this.eachPiece(from, to, ({ a, sigma, b, eta, rho }, span) => {
      const [decayX, decayY] = [Math.exp(-a * span), Math.exp(-b * span)];
      const [loadX, loadY] = [decayIntegral(a, span), decayIntegral(b, span)];
      const cross = rho * sigma * eta;
      xI = decayX * (xI + loadX * xx + loadY * xy) + (sigma * loadX) ** 2 / 2 + cross * nestedDecayIntegral(a, b, span);
      yI = decayY * (yI + loadX * xy + loadY * yy) + (eta * loadY) ** 2 / 2 + cross * nestedDecayIntegral(b, a, span);
      xx = decayX * decayX * xx + sigma * sigma * decayIntegral(2 * a, span);
      xy = decayX * decayY * xy + cross * decayIntegral(a + b, span);
      yy = decayY * decayY * yy + eta * eta * decayIntegral(2 * b, span);
    });
    return { xx, xy, yy, xI, yI };
  }

  /**
   * P(time, maturity) given the factors then. The usual ½[V(t,T) − V(0,T) + V(0,t)] is written as
   * −B·Cov(z, I) − ½ BᵀCov(z)B with z = (x, y), which subtracts no large variances.
   */
  bond(time: number, maturity: number, { x, y }: Factors): number {
    const load = this.loadings(time, maturity);
    const { xx, xy, yy, xI, yI } = this.moments(0, time);
    const variance = load.x * load.x * xx + 2 * load.x * load.y * xy + load.y * load.y * yy;
    const forward = this.curve.logDiscount(maturity) - this.curve.logDiscount(time);
    return Math.exp(forward - load.x * (x + xI) - load.y * (y + yI) - variance / 2);
  }

  private eachPiece(from: number, to: number, visit: (piece: GaussianPiece, span: number) => void): void {
    let start = from;
    for (const piece of this.pieces) {
      if (start >= to) return;
      if (piece.until <= start) continue;
      const end = Math.min(piece.until, to);
      visit(piece, end - start);
      start = end;
    }
  }
}
