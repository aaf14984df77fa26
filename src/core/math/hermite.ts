import type { Rule } from "./quadrature";
import { findRoot } from "./roots";

const rules = new Map<number, Rule>();

/** The Gauss-Hermite rule of `size` rising points for the standard normal distribution. Its weights add up to 1. */
export function gaussHermite(size: number): Rule {
  let rule = rules.get(size);
  if (rule) return rule;
  const reach = 2 * Math.sqrt(size);
  // Roots lie at least π/√(size + ½) apart.
  const stride = 1 / Math.sqrt(size + 0.5);
  const polynomial = (x: number): number => hermite(size, x);
  const roots: number[] = [];
  for (let low = -reach; low < reach; low += stride) {
    const bracket = { low, high: low + stride, atLow: polynomial(low), atHigh: polynomial(low + stride) };
    if (bracket.atLow > 0 !== bracket.atHigh > 0) roots.push(findRoot(polynomial, bracket, 1e-16));
  }
  const nodes = Float64Array.from(roots);
  rule = { nodes, weights: nodes.map((x) => 1 / (size * hermite(size - 1, x) ** 2)) };
  rules.set(size, rule);
  return rule;
}

/** Orthonormal under the standard normal density. */
function hermite(degree: number, x: number): number {
  let [before, value] = [0, 1];
  for (let k = 1; k <= degree; k++) [before, value] = [value, (x * value - Math.sqrt(k - 1) * before) / Math.sqrt(k)];
  return value;
}
