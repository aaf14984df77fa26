import type { Axis, Frame } from "./frame";
import { BEHIND, lagrangeWeights, STENCIL, weighted } from "./stencil";

const alongU = new Float64Array(STENCIL);
const alongV = new Float64Array(STENCIL);

/** Sets the weights for a place, counted in nodes from the centre, and returns their first node. */
function locate({ half, count }: Axis, place: number, weights: Float64Array): number {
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
export function interpolate({ u, v }: Frame, values: Float64Array, i: number, j: number): number {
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
  axis: Axis,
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
