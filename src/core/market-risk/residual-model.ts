/** The weights of a linear and a quadratic part, beside the cubic spline's 1. */
const LINEAR = 0.1;
const QUADRATIC = 3;
/** The share of each point's variance that its neighbours cannot explain, such as the noise of a Bermudan's grid. */
const NOISE = 1e-8;
/** Keeps the spread above 0 at the origin. */
const LEAST_VARIANCE = 1e-24;

/**
 * Kriging of what a proxy misses: an estimate at every point, with a spread that shrinks near the points it has seen.
 * The miss is 0 at the origin. Its covariance is that of the cubic spline |x − y|³, which has no length scale to choose,
 * so it serves both for the far tail and for the small shocks that hurt a book with positive gamma.
 */
export class ResidualModel {
  readonly means: Float64Array;
  private readonly variances: Float64Array;
  private readonly floors: Float64Array;
  private readonly lengths: Float64Array;
  /** The columns of the covariance's Cholesky factor, one for each point seen. */
  private readonly columns: Float64Array[] = [];

  /**
   * @param coordinates For each dimension, every point's.
   * @param capacity How many points it learns from. Each takes an array.
   */
  constructor(
    private readonly coordinates: readonly Float64Array[],
    count: number,
    private readonly capacity: number,
  ) {
    this.means = new Float64Array(count);
    this.lengths = this.means.map((_, i) => Math.sqrt(coordinates.reduce((sum, axis) => sum + axis[i] * axis[i], 0)));
    this.variances = this.lengths.map((length) => covariance(length, length, length * length));
    this.floors = this.variances.map((variance) => NOISE * variance + LEAST_VARIANCE);
  }

  /** Of the estimate, up to a factor that all points share. */
  spread(point: number): number {
    return Math.sqrt(Math.max(this.variances[point], 0) + this.floors[point]);
  }

  learn(point: number, residual: number): void {
    const { coordinates, columns, lengths, means, variances } = this;
    const spread = this.spread(point);
    if (columns.length >= this.capacity) return;
    const column = new Float64Array(means.length);
    addMultiples(column, coordinates, point, 1);
    for (let i = 0; i < column.length; i++) column[i] = covariance(lengths[point], lengths[i], column[i]);
    addMultiples(column, columns, point, -1);
    const surprise = (residual - means[point]) / spread;
    for (let i = 0; i < column.length; i++) {
      const loading = (column[i] /= spread);
      means[i] += surprise * loading;
      variances[i] -= loading * loading;
    }
    columns.push(column);
  }
}

/** Of two points, from their lengths and their dot product. The spline is pinned at the origin, in value and slope. */
function covariance(first: number, second: number, product: number): number {
  const square = Math.max(first * first + second * second - 2 * product, 0);
  const spline = square * Math.sqrt(square) - first * first * first - second * second * second;
  return spline + product * (3 * (first + second) + LINEAR + QUADRATIC * product);
}

/** Adds each array times its own entry at `point`, and times `sign`. Four at a time share a pass over the sums. */
function addMultiples(sums: Float64Array, arrays: readonly Float64Array[], point: number, sign: number): void {
  let k = 0;
  for (; k + 4 <= arrays.length; k += 4) {
    const [a, b, c, d] = arrays.slice(k, k + 4);
    const [ofA, ofB, ofC, ofD] = [sign * a[point], sign * b[point], sign * c[point], sign * d[point]];
    for (let i = 0; i < sums.length; i++) sums[i] += ofA * a[i] + ofB * b[i] + ofC * c[i] + ofD * d[i];
  }
  for (const array of arrays.slice(k)) {
    const factor = sign * array[point];
    for (let i = 0; i < sums.length; i++) sums[i] += factor * array[i];
  }
}
