import { gaussLegendre } from "../../math/quadrature";
import type { GridAxis, GridFrame } from "./frame";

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

const alongU = new Float64Array(STENCIL);
const alongV = new Float64Array(STENCIL);

/** Sets the weights for a place, counted in nodes from the centre, and returns their first node. */
function locate({ half, count }: GridAxis, place: number, weights: Float64Array): number {
  let position = place + half;
  if (position < 0) position = 0;
  else if (position > count - 1) position = count - 1;
  let first = (position | 0) - BEHIND;
  if (first < 0) first = 0;
  else if (first > count - STENCIL) first = count - STENCIL;
  lagrangeWeights(position - first - BEHIND, weights);
  return first;
}

/** The value `i` and `j` nodes from the centre along each axis. Past an edge, the edge's value runs on. */
export function valueOnGrid({ u, v }: GridFrame, values: Float64Array, i: number, j: number): number {
  if (u.count === 1) return values[0];
  const column = locate(u, i, alongU);
  if (v.count === 1) return weighted(alongU, values, column, 1);
  const first = column + locate(v, j, alongV) * u.count;
  let value = 0;
  for (let row = 0; row < STENCIL; row++) value += alongV[row] * weighted(alongU, values, first + row * u.count, 1);
  return value;
}

/**
 * Multiplies `count` targets by what `interpolate` gives along a line, at even strides. It is written out because
 * one-factor pricing spends much of its time here, and a call would box its numbers.
 */
export function scaleByLine(
  targets: Float64Array,
  count: number,
  axis: GridAxis,
  values: Float64Array,
  from: number,
  stride: number,
): void {
  const last = axis.count - 1;
  const origin = from + axis.half;
  for (let i = 0; i < count; i++) {
    const position = Math.min(Math.max(origin + i * stride, 0), last);
    const cell = Math.min(Math.max(position | 0, BEHIND), last - (STENCIL - BEHIND - 1));
    const t = position - cell;
    const left = (t + 2) * (t + 1);
    const middle = t * (t - 1);
    const right = (t - 2) * (t - 3);
    targets[i] *=
      (middle * right * (5 * (t + 2) * values[cell - 1] - (t + 1) * values[cell - 2]) +
        10 * left * right * (t * values[cell + 1] - (t - 1) * values[cell]) +
        left * middle * ((t - 2) * values[cell + 3] - 5 * (t - 3) * values[cell + 2])) *
      (1 / 120);
  }
}
