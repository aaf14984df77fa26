import { findRoot } from "./roots";

export interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

const legendreRules = new Map<number, Rule>();

/** The Gauss-Legendre rule of `size` rising points on [0, 1]. */
export function gaussLegendre(size: number): Rule {
  let rule = legendreRules.get(size);
  if (rule) return rule;
  rule = { nodes: new Float64Array(size), weights: new Float64Array(size) };
  for (let i = 0; i < size; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (size + 0.5));
    for (let step = 0; step < 6; step++) {
      const { value, slope } = legendre(size, x);
      x -= value / slope;
    }
    rule.nodes[i] = (1 + x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * legendre(size, x).slope ** 2);
  }
  legendreRules.set(size, rule);
  return rule;
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let [before, value] = [1, x];
  for (let k = 2; k <= degree; k++) [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
  return { value, slope: (degree * (x * value - before)) / (x * x - 1) };
}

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
