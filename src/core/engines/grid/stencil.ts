import { gaussLegendre } from "../../math/quadrature";

/** Polynomials run through six nodes, at −2 to 3 around the cell from 0 to 1. */
export const STENCIL = 6;
export const BEHIND = 2;

/** The weight of each node in the polynomial's value at `t`. */
export function lagrangeWeights(t: number, weights: Float64Array): void {
  const left = (t + 2) * (t + 1);
  const middle = t * (t - 1);
  const right = (t - 2) * (t - 3);
  weights[0] = (t + 1) * middle * right * (-1 / 120);
  weights[1] = (t + 2) * middle * right * (1 / 24);
  weights[2] = left * (t - 1) * right * (-1 / 12);
  weights[3] = left * t * right * (1 / 12);
  weights[4] = left * middle * (t - 3) * (-1 / 24);
  weights[5] = left * middle * (t - 2) * (1 / 120);
}

/** The sum of six values, `stride` apart from `first` on, by their weights. */
export function weighted(weights: Float64Array, values: Float64Array, first: number, stride: number): number {
  return (
    weights[0] * values[first] +
    weights[1] * values[first + stride] +
    weights[2] * values[first + 2 * stride] +
    weights[3] * values[first + 3 * stride] +
    weights[4] * values[first + 4 * stride] +
    weights[5] * values[first + 5 * stride]
  );
}

/** Each node's weight in the integral of the piecewise polynomial from node 0 on, less the 1 of the nodes from 1 on. */
const END_WEIGHTS = [11, -82, 720, 82, -11, 0].map((weight) => weight / 1440);
const EXACT_RULE = gaussLegendre(3);
const atRuleNode = new Float64Array(STENCIL);

/** What each node adds to the plain sum over the nodes from 1 on, to make it the integral from `t` on. */
export function cutWeights(t: number, weights: Float64Array): void {
  for (let i = 0; i < STENCIL; i++) weights[i] = END_WEIGHTS[i];
  for (let node = 0; node < EXACT_RULE.nodes.length; node++) {
    lagrangeWeights(t * EXACT_RULE.nodes[node], atRuleNode);
    for (let i = 0; i < STENCIL; i++) weights[i] -= t * EXACT_RULE.weights[node] * atRuleNode[i];
  }
}
