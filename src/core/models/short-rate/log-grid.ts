import { normalDensity } from "../../math/normal";

/**
 * The spacing of the nodes, in ln r. Bond prices are smooth in ln r on a scale of 1 whatever the volatility, so one
 * spacing serves every model, with formulas of the eighth order.
 */
export const SPACING = 0.2;
/** The largest variance that one `blur` may add and stay stable, with room to spare. */
export const LARGEST_VARIANCE = SPACING ** 2 / 2;
/** Standard deviations that a slice covers. */
export const REACH = 7.5;
/** Nodes beyond those, which keep the edge's error away. */
const MARGIN = 10;
const POINTS = 8;

/** A function of x at the nodes −n·SPACING, …, n·SPACING. */
export type LogSlice = Float64Array;

export function sliceSize(reach: number): number {
  return 2 * (Math.ceil(reach / SPACING) + MARGIN) + 1;
}

export function nodeAt(size: number, index: number): number {
  return (index - (size - 1) / 2) * SPACING;
}

/** The weights of the nodes 0 to 4 places away that give a normal variable's moments up to the ninth. */
function kernelWeights(variance: number): number[] {
  // exp(a·D²) in powers of the central difference δ².
  const a = variance / (2 * SPACING ** 2);
  const second = a * (a / 2 - 1 / 12);
  const third = a * (a * (a / 6 - 1 / 12) + 1 / 90);
  const fourth = a * (a * ((a * (a - 1)) / 24 + 7 / 480) - 1 / 560);
  return [
    1 - 2 * a + 6 * second - 20 * third + 70 * fourth,
    a - 4 * second + 15 * third - 56 * fourth,
    second - 6 * third + 28 * fourth,
    third - 8 * fourth,
    fourth,
  ];
}

/** Sets `into` to E[f(x + noise)], for a normal noise. The four nodes at each edge stay as they are. */
export function convolved(f: LogSlice, variance: number, into: LogSlice): LogSlice {
  const [w0, w1, w2, w3, w4] = kernelWeights(variance);
  into.set(f);
  for (let i = 4; i < f.length - 4; i++)
    into[i] =
      w0 * f[i] +
      w1 * (f[i - 1] + f[i + 1]) +
      w2 * (f[i - 2] + f[i + 2]) +
      w3 * (f[i - 3] + f[i + 3]) +
      w4 * (f[i - 4] + f[i + 4]);
  return into;
}

/** f(x), by the polynomial through the eight nearest nodes. Near an edge it is a straight line, and past it flat. */
export function valueAt(f: LogSlice, x: number): number {
  const last = f.length - 1;
  const place = Math.min(Math.max(x / SPACING + last / 2, 0), last);
  const i = Math.min(Math.floor(place), last - 1);
  const t = place - i;
  if (i < POINTS / 2 - 1 || i > last - POINTS / 2) return f[i] + t * (f[i + 1] - f[i]);
  // Lagrange's weights, with the factors of nodes that lie opposite each other taken together.
  const p0 = t * (t - 1);
  const p1 = p0 - 2;
  const p2 = p0 - 6;
  const p3 = p0 - 12;
  const inner = 35 * p1 * (f[i] * (t - 1) - f[i + 1] * t) - 21 * p0 * (f[i - 1] * (t - 2) - f[i + 2] * (t + 1));
  const outer = 7 * p3 * (f[i - 2] * (t - 3) - f[i + 3] * (t + 2)) - p2 * (f[i - 3] * (t - 4) - f[i + 4] * (t + 3));
  return (p2 * p3 * inner + p0 * p1 * outer) / 5040;
}

/** Weights whose sum against a slice is its mean, for a normal x about 0. */
export function normalWeights(size: number, variance: number): LogSlice {
  const weights = new Float64Array(size);
  const deviation = Math.sqrt(variance);
  // The trapezoid rule is exact to rounding once the nodes resolve the density.
  if (deviation > 1.2 * SPACING)
    return weights.map((_, i) => (normalDensity(nodeAt(size, i) / deviation) * SPACING) / deviation);
  const middle = (size - 1) / 2;
  kernelWeights(variance).forEach((weight, away) => (weights[middle - away] = weights[middle + away] = weight));
  return weights;
}
