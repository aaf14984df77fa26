import { gaussLegendre } from "../../math/quadrature";

/** A shifted forward's lognormal volatility, against the years x that are left until it fixes. */
export type VolatilityShape =
  /** sigma·exp(−lambda·x), with each sigma in force up to its `until`. The last runs on. */
  | { readonly lambda: number; readonly pieces: readonly { readonly until: number; readonly sigma: number }[] }
  /** (a + b·x)·exp(−c·x) + d. */
  | { readonly a: number; readonly b: number; readonly c: number; readonly d: number };

const NODES = 8;

/**
 * The volatility of a forward that fixes at the end of this period (at place 1), of the next (2), and so on. Each is
 * the shape's root mean square over its period, which keeps the variance of every caplet on the grid. Place 0 is for
 * the forward whose period is running.
 */
export function periodVolatilities(shape: VolatilityShape, period: number, count: number): Float64Array {
  const vols = new Float64Array(count);
  for (let i = 1; i < count; i++) vols[i] = Math.sqrt(variance(shape, (i - 1) * period, i * period) / period);
  vols[0] = vols[1];
  return vols;
}

function variance(shape: VolatilityShape, from: number, to: number): number {
  let sum = 0;
  if ("pieces" in shape) {
    const decay = 2 * shape.lambda;
    let start = from;
    for (const [i, { until, sigma }] of shape.pieces.entries()) {
      const end = i + 1 < shape.pieces.length ? Math.min(until, to) : to;
      if (end <= start) continue;
      const span = decay === 0 ? end - start : -Math.expm1(-decay * (end - start)) / decay;
      sum += sigma * sigma * Math.exp(-decay * start) * span;
      start = end;
    }
    return sum;
  }
  const { a, b, c, d } = shape;
  const { nodes, weights } = gaussLegendre(NODES);
  for (let i = 0; i < NODES; i++) {
    const x = from + nodes[i] * (to - from);
    sum += weights[i] * ((a + b * x) * Math.exp(-c * x) + d) ** 2;
  }
  return sum * (to - from);
}
