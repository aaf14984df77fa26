import { decayIntegral, nestedDecayIntegral } from "../../math/exponentials";
import { gaussLegendre } from "../../math/quadrature";

/** dx = −a·x dt + σ dW₁, dy = −b·y dt + η dW₂, dW₁dW₂ = ρ dt, in force up to `until`. With η = 0 there is one factor. */
export interface GaussianPiece {
  readonly until: number;
  readonly a: number;
  readonly sigma: number;
  readonly b: number;
  readonly eta: number;
  readonly rho: number;
}

export function oneFactorPiece(a: number, sigma: number, until = Infinity): GaussianPiece {
  return { until, a, sigma, b: 0, eta: 0, rho: 0 };
}

/** A number for each factor. */
export interface Factors {
  readonly x: number;
  readonly y: number;
}

export interface Covariance {
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

/** Covariances of the factors x and y, with each other and with I = ∫(x + y) dt. */
export interface Moments extends Covariance {
  readonly xI: number;
  readonly yI: number;
  readonly II: number;
}

export const NO_MOMENTS: Moments = { xx: 0, xy: 0, yy: 0, xI: 0, yI: 0, II: 0 };

/** The covariance of first·(x, y) with second·(x, y). */
export function covarianceOf({ xx, xy, yy }: Covariance, first: Factors, second = first): number {
  return first.x * second.x * xx + (first.x * second.y + first.y * second.x) * xy + first.y * second.y * yy;
}

/** Factors whose 1 − correlation² is below this move as one. */
const COLLINEAR = 1e-13;

/** How the factors move with each of the independent standard normal variables that drive them: none, one or two. */
export function independentAxes({ xx, xy, yy }: Covariance): Factors[] {
  const determinant = xx * yy - xy * xy;
  const x = Math.sqrt(xx);
  if (determinant > COLLINEAR * xx * yy)
    return [
      { x, y: xy / x },
      { x: 0, y: Math.sqrt(determinant) / x },
    ];
  return xx + yy === 0 ? [] : [{ x, y: xy < 0 ? -Math.sqrt(yy) : Math.sqrt(yy) }];
}

/** The covariance after `span` more years. */
export function covarianceAfter(before: Covariance, piece: GaussianPiece, span: number): Covariance {
  const { a, sigma, b, eta, rho } = piece;
  const decayX = Math.exp(-a * span);
  const xx = decayX * decayX * before.xx + sigma * sigma * decayIntegral(2 * a, span);
  if (eta === 0 && before.yy === 0) return { xx, xy: 0, yy: 0 };
  const decayY = Math.exp(-b * span);
  return {
    xx,
    xy: decayX * decayY * before.xy + rho * sigma * eta * decayIntegral(a + b, span),
    yy: decayY * decayY * before.yy + eta * eta * decayIntegral(2 * b, span),
  };
}

/** The moments after `span` more years. */
export function momentsAfter(before: Moments, piece: GaussianPiece, span: number): Moments {
  const { a, sigma, b, eta, rho } = piece;
  const { xx, xy, yy, xI, yI, II } = before;
  const load = { x: decayIntegral(a, span), y: decayIntegral(b, span) };
  const cross = rho * sigma * eta;
  const fresh = {
    xI: (sigma * load.x) ** 2 / 2 + (cross && cross * nestedDecayIntegral(a, b, span)),
    yI: (eta * load.y) ** 2 / 2 + (cross && cross * nestedDecayIntegral(b, a, span)),
    II:
      sigma * sigma * loadingProduct(a, a, span) +
      (eta && eta * eta * loadingProduct(b, b, span) + 2 * cross * loadingProduct(a, b, span)),
  };
  const after = covarianceAfter(before, piece, span);
  return {
    xx: after.xx,
    xy: after.xy,
    yy: after.yy,
    xI: Math.exp(-a * span) * (xI + load.x * xx + load.y * xy) + fresh.xI,
    yI: Math.exp(-b * span) * (yI + load.x * xy + load.y * yy) + fresh.yI,
    II: II + 2 * (load.x * xI + load.y * yI) + covarianceOf(before, load) + fresh.II,
  };
}

/** ∫₀ᵗ decayIntegral(a, u) · decayIntegral(b, u) du, for any rates. */
function loadingProduct(a: number, b: number, time: number): number {
  if (Math.abs(b) > Math.abs(a)) return loadingProduct(b, a, time);
  if (Math.abs(a) * time > 0.25) return (nestedDecayIntegral(0, b, time) - nestedDecayIntegral(a, b, time)) / a;
  // So near a parabola, the rule is exact to rounding.
  const { nodes, weights } = gaussLegendre(7);
  let sum = 0;
  for (let i = 0; i < nodes.length; i++)
    sum += weights[i] * decayIntegral(a, nodes[i] * time) * decayIntegral(b, nodes[i] * time);
  return time * sum;
}
