import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Task } from "../task";
import { dot, meanOf } from "./vectors";

export interface Component {
  /** Of length 1, with its largest entry positive. */
  readonly direction: readonly number[];
  /** Each observation's coordinate along it. */
  readonly scores: Float64Array;
  /** The mean square of the scores. */
  readonly variance: number;
}

/** A component with less than this share of the first one's variance is rounding. */
const ROUNDING = 1e-14;

/** The principal components of series of equal length, about 0 and largest first. Those with no variance are left out. */
export function* principalComponents(series: readonly Float64Array[], most = Infinity): Task<Component[]> {
  const size = series.length;
  if (size === 0) return [];
  const count = series[0].length;
  const moments = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const moment = dot(series[i], series[j]) / count;
      moments.set(i, j, moment).set(j, i, moment);
    }
    yield;
  }
  const { realEigenvalues: variances, eigenvectorMatrix } = new EigenvalueDecomposition(moments, {
    assumeSymmetric: true,
  });
  const order = [...variances.keys()].sort((i, j) => variances[j] - variances[i]);
  const components: Component[] = [];
  for (const k of order.slice(0, most)) {
    if (!(variances[k] > ROUNDING * variances[order[0]])) break;
    const column = eigenvectorMatrix.getColumn(k);
    const sign = Math.sign(column.reduce((top, entry) => (Math.abs(entry) > Math.abs(top) ? entry : top)));
    const direction = column.map((entry) => sign * entry);
    components.push({ direction, scores: combination(series, direction), variance: variances[k] });
    yield;
  }
  return components;
}

/** Σ weightⱼ × seriesⱼ. */
export function combination(series: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(series[0].length);
  series.forEach((values, j) => {
    const weight = weights[j];
    for (let i = 0; i < sums.length; i++) sums[i] += weight * values[i];
  });
  return sums;
}

export function lessMean(values: Float64Array): Float64Array {
  const mean = meanOf(values);
  return values.map((value) => value - mean);
}
