export interface ChebyshevAxis {
  readonly from: number;
  readonly to: number;
  /** At least 2. */
  readonly points: number;
}

/** The rising points of the second kind, −cos(kπ/n), on the axis. The ends and the middle are exact. */
export function chebyshevPoints({ from, to, points }: ChebyshevAxis): number[] {
  const n = points - 1;
  return Array.from({ length: points }, (_, k) =>
    k === 0
      ? from
      : k === n
        ? to
        : from / 2 + to / 2 + (to / 2 - from / 2) * Math.sin((Math.PI * (2 * k - n)) / (2 * n)),
  );
}

/** Every combination of the axes' points. The last axis changes fastest. */
export function tensorNodes(axes: readonly ChebyshevAxis[]): number[][] {
  return axes
    .map(chebyshevPoints)
    .reduce<number[][]>((nodes, points) => nodes.flatMap((node) => points.map((point) => [...node, point])), [[]]);
}

/** The polynomial through values at `tensorNodes`, by the barycentric formula along each axis in turn. */
export class ChebyshevTensor {
  private readonly points: number[][];
  /** (−1)ᵏ, halved at the ends. */
  private readonly signs: number[][];
  private readonly sums: Float64Array;

  constructor(
    axes: readonly ChebyshevAxis[],
    private readonly values: Float64Array,
  ) {
    this.points = axes.map(chebyshevPoints);
    this.signs = this.points.map((all) => all.map((_, k) => (-1) ** k / (k === 0 || k === all.length - 1 ? 2 : 1)));
    this.sums = new Float64Array(values.length);
  }

  value(at: readonly number[]): number {
    return this.contract(at.map((x, axis) => this.weights(axis, x)));
  }

  /**
   * The sizes of the last two Chebyshev coefficients along each axis through the point, summed. Two, because every
   * other one is 0 for an even or an odd function. With fewer than four points only the last one counts.
   */
  error(at: readonly number[]): number {
    const weights = at.map((x, axis) => this.weights(axis, x));
    return this.signs.reduce((sum, signs, axis) => {
      const n = signs.length - 1;
      const last = signs.map((sign) => sign / n);
      const before = signs.map((sign, k) => (2 * sign * Math.cos((k * Math.PI) / n)) / n);
      const size = (along: number[]): number => Math.abs(this.contract(weights.with(axis, along)));
      return sum + size(last) + (n > 2 ? size(before) : 0);
    }, 0);
  }

  private weights(axis: number, x: number): number[] {
    const terms = this.points[axis].map((point, k) => this.signs[axis][k] / (x - point));
    const hit = terms.findIndex((term) => !Number.isFinite(term));
    if (hit >= 0) return terms.map((_, k) => (k === hit ? 1 : 0));
    const total = terms.reduce((sum, term) => sum + term);
    return terms.map((term) => term / total);
  }

  private contract(weights: readonly (readonly number[])[]): number {
    const { sums } = this;
    let source = this.values;
    for (let axis = weights.length - 1, size = source.length; axis >= 0; axis--, source = sums) {
      const along = weights[axis];
      size /= along.length;
      for (let line = 0, place = 0; line < size; line++) {
        let sum = 0;
        for (let k = 0; k < along.length; k++) sum += along[k] * source[place++];
        sums[line] = sum;
      }
    }
    return sums[0];
  }
}

// One short polynomial on [−1, 1], for inner loops.
const DEGREE = 11;

/** From 1 down to −1. */
export const CHEBYSHEV_NODES: readonly number[] = chebyshevPoints({ from: 1, to: -1, points: DEGREE + 1 });

const halvedAtEnds = (k: number): number => (k % DEGREE === 0 ? 0.5 : 1);
const BARYCENTRIC = Float64Array.from(CHEBYSHEV_NODES, (_, k) => (-1) ** k * halvedAtEnds(k));
const TO_SERIES = CHEBYSHEV_NODES.map((_, n) =>
  CHEBYSHEV_NODES.map(
    (__, k) => (2 / DEGREE) * halvedAtEnds(n) * halvedAtEnds(k) * Math.cos((n * k * Math.PI) / DEGREE),
  ),
);

/** Sets each node's weight in the interpolant at `x`, from place `at` on. */
export function nodeWeights(x: number, into: Float64Array, at: number): void {
  let sum = 0;
  for (let k = 0; k <= DEGREE; k++) sum += into[at + k] = BARYCENTRIC[k] / (x - CHEBYSHEV_NODES[k] || 1e-100);
  for (let k = 0; k <= DEGREE; k++) into[at + k] /= sum;
}

/** The coefficients of the polynomial through the values at the nodes. */
export function chebyshevSeries(values: readonly number[]): Float64Array {
  return Float64Array.from(TO_SERIES, (row) => row.reduce((sum, weight, k) => sum + weight * values[k], 0));
}

/** By Clenshaw's recurrence. */
export function sumSeries(series: Float64Array, x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let n = DEGREE; n > 0; n--) {
    const term = series[n] + 2 * x * next - afterNext;
    afterNext = next;
    next = term;
  }
  return series[0] + x * next - afterNext;
}
