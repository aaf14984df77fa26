import { Matrix, QrDecomposition } from "ml-matrix";
import { findRoot } from "../roots";
import { meanOf } from "../vectors";
import type { Interpolant, Points } from "./interpolant";

/** The Bernstein polynomials of `degree` at `t`. */
function bernstein(degree: number, t: number): number[] {
  const basis = [1];
  for (let n = 1; n <= degree; n++) {
    basis.push(t * basis[n - 1]);
    for (let k = n - 1; k >= 0; k--) basis[k] = (1 - t) * basis[k] + (k > 0 ? t * basis[k - 1] : 0);
  }
  return basis;
}

function along(controls: readonly number[], t: number): number {
  return bernstein(controls.length - 1, t).reduce((sum, weight, k) => sum + weight * controls[k], 0);
}

const differences = (values: readonly number[]): number[] => values.slice(1).map((value, i) => value - values[i]);

/** The least-squares line, at each point. */
function trendLine({ xs, ys }: Points): number[] {
  const [meanX, meanY] = [meanOf(xs), meanOf(ys)];
  const slope = meanOf(xs.map((x, i) => (x - meanX) * (ys[i] - meanY))) / meanOf(xs.map((x) => (x - meanX) ** 2));
  return xs.map((x) => meanY + slope * (x - meanX));
}

/**
 * One Bézier curve whose control points have the data's abscissas.
 * @param ridge The weight of the control points' squared distances from the trend line, against the squared misses.
 */
export function bezier(points: Points, ridge = 0): Interpolant {
  const { xs, ys } = points;
  const degree = xs.length - 1;
  function parameterAt(x: number): number {
    if (x <= xs[0]) return 0;
    if (x >= xs[degree]) return 1;
    return findRoot((t) => along(xs, t) - x, { low: 0, high: 1, atLow: xs[0] - x, atHigh: xs[degree] - x });
  }
  // Control points on a line draw that line, so only the departures from it are solved for.
  const trend = trendLine(points);
  const system = new Matrix([
    ...xs.map((x) => bernstein(degree, parameterAt(x))),
    ...Matrix.eye(xs.length, xs.length, Math.sqrt(ridge)).to2DArray(),
  ]);
  const targets = Matrix.columnVector([...ys.map((y, i) => y - trend[i]), ...xs.map(() => 0)]);
  const departures = new QrDecomposition(system).solve(targets).getColumn(0);
  const controls = trend.map((level, i) => level + departures[i]);
  const [runs, rises] = [differences(xs), differences(controls)];
  return {
    value: (x) => along(controls, parameterAt(x)),
    slope(x) {
      const t = parameterAt(x);
      return along(rises, t) / along(runs, t);
    },
  };
}
