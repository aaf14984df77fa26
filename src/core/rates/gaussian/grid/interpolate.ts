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
