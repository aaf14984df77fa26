// E[(Σ wᵢ·exp(−uᵢz₁ − vᵢz₂ − (uᵢ² + vᵢ²)/2))⁺]: in closed form along z₁ (Jamshidian, 1989), and by quadrature along z₂.

import { gaussHermite } from "../../math/quadrature";
import { LARGEST_LOADING, LognormalSum, tooVolatile } from "./lognormal-sum";

/** Cash flows as seen from an expiry: each is worth its weight times exp(−u·z₁ − v·z₂ − (u² + v²)/2). */
export interface LoadedFlows {
  /** Present values. */
  readonly weights: readonly number[];
  /** Loadings on two independent standard normal variables. With one factor there is no `v`. */
  readonly u: readonly number[];
  readonly v?: readonly number[];
}

const RULE_SIZES = [3, 4, 8, 16, 32, 64, 128];
/** Two rules that agree to this share of the flows' size end the search. */
const AGREEMENT = 1e-12;
/** A loading this small moves no price, since prices are even in it. */
const NEGLIGIBLE = 1e-9;

const sum = new LognormalSum();

/**
 * Today's value of the right to take the flows.
 * @param points The size of the Gauss-Hermite rule for the second factor. Without it the rule grows until it converges.
 */
export function gaussianOption({ weights, u, v }: LoadedFlows, points?: number): number {
  const size = weights.length;
  sum.resize(size);
  if (!v) {
    for (let i = 0; i < size; i++) {
      sum.weights[i] = weights[i];
      sum.loadings[i] = u[i];
    }
    return sum.positivePart();
  }

  // Turn the axes so that the first points from the gains' mean loading to the losses'. Little then hangs on the second.
  const gains = meanLoading(weights, u, v, 1);
  const losses = meanLoading(weights, u, v, -1);
  if (gains.total === 0 || losses.total === 0) return gains.total;
  const angle = Math.atan2(losses.v - gains.v, losses.u - gains.u);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const { loadings } = sum;
  const order: number[] = [];
  const across: number[] = [];
  for (let i = 0; i < size; i++) {
    // Taking one loading from all of them is a change of numeraire.
    const along = cos * (u[i] - gains.u) + sin * (v[i] - gains.v);
    across.push(cos * (v[i] - gains.v) - sin * (u[i] - gains.u));
    let place = i;
    for (; place > 0 && loadings[place - 1] > along; place--) {
      loadings[place] = loadings[place - 1];
      order[place] = order[place - 1];
    }
    loadings[place] = along;
    order[place] = i;
  }

  const given = (z: number): number => {
    for (let i = 0; i < size; i++) {
      const loading = across[order[i]];
      sum.weights[i] = weights[order[i]] * Math.exp(-loading * (z + loading / 2));
    }
    return sum.positivePart();
  };
  const widest = across.reduce((most, loading) => Math.max(most, Math.abs(loading)), 0);
  if (widest < NEGLIGIBLE) return given(0);
  if (!(widest < LARGEST_LOADING)) throw tooVolatile();
  return points === undefined ? convergedMean(given, AGREEMENT * gains.total) : meanByRule(given, points);
}

function meanByRule(f: (z: number) => number, size: number): number {
  const { nodes, weights } = gaussHermite(size);
  let mean = 0;
  for (let i = 0; i < size; i++) mean += weights[i] * f(nodes[i]);
  return mean;
}

/** E[f(z)] for a standard normal z, by ever larger rules until two agree. */
export function convergedMean(f: (z: number) => number, tolerance: number): number {
  let mean = NaN;
  for (const size of RULE_SIZES) {
    const before = mean;
    mean = meanByRule(f, size);
    if (Math.abs(mean - before) <= tolerance) break;
  }
  return mean;
}

function meanLoading(
  weights: readonly number[],
  u: readonly number[],
  v: readonly number[],
  sign: number,
): { total: number; u: number; v: number } {
  let total = 0;
  let sumU = 0;
  let sumV = 0;
  for (let i = 0; i < weights.length; i++) {
    const weight = Math.max(sign * weights[i], 0);
    total += weight;
    sumU += weight * u[i];
    sumV += weight * v[i];
  }
  return { total, u: sumU / total, v: sumV / total };
}
