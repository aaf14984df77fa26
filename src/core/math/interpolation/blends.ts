import { Matrix, QrDecomposition } from "ml-matrix";
import { findRoot } from "../roots";
import { meanOf } from "../vectors";
import { steffen } from "./cubics";
import { type Interpolant, intervalOf, type Points, secants } from "./interpolant";

/** Blends second-order Taylor polynomials with Steffen's derivatives. His curvature jumps, so its mean is taken. */
export function exponential(points: Points): Interpolant {
  const guide = steffen(points);
  const last = points.xs.length - 2;
  const curvatures = points.xs.map(
    (x, i) => (guide.curvature(Math.max(i - 1, 0), x) + guide.curvature(Math.min(i, last), x)) / 2,
  );
  return blend(points, guide.tangents, curvatures);
}

/** Blends tangent lines whose slopes are the means of the secants on either side. */
export function exponentialSecant(points: Points): Interpolant {
  const { slopes } = secants(points);
  const tangents = points.xs.map((_, i) => ((slopes[i - 1] ?? slopes[i]) + (slopes[i] ?? slopes[i - 1])) / 2);
  return blend(points, tangents, new Array<number>(tangents.length).fill(0));
}

/** g(u) = exp(−e^(−y) / y) with y = tan(πu / 2). It goes from 0 to 1, and every derivative vanishes at both ends. */
function ramp(u: number): { level: number; slope: number } {
  const y = Math.tan((Math.PI * Math.min(Math.max(u, 0), 1)) / 2);
  const exponent = Math.exp(-y) / y;
  const level = Math.exp(-exponent);
  return { level, slope: level === 0 ? 0 : (level * exponent * (1 + 1 / y) * (1 + y * y) * Math.PI) / 2 };
}

function blend({ xs, ys }: Points, tangents: readonly number[], curvatures: readonly number[]): Interpolant {
  const taylor = (i: number, x: number): number =>
    ys[i] + (x - xs[i]) * (tangents[i] + ((x - xs[i]) * curvatures[i]) / 2);
  const taylorSlope = (i: number, x: number): number => tangents[i] + (x - xs[i]) * curvatures[i];
  function locate(x: number): { i: number; weight: number; weightSlope: number } {
    const i = intervalOf(xs, x);
    const width = xs[i + 1] - xs[i];
    const [up, down] = [ramp((x - xs[i]) / width), ramp((xs[i + 1] - x) / width)];
    return { i, weight: (1 + up.level - down.level) / 2, weightSlope: (up.slope + down.slope) / (2 * width) };
  }
  return {
    value(x) {
      const { i, weight } = locate(x);
      return (1 - weight) * taylor(i, x) + weight * taylor(i + 1, x);
    },
    slope(x) {
      const { i, weight, weightSlope } = locate(x);
      const gap = taylor(i + 1, x) - taylor(i, x);
      return (1 - weight) * taylorSlope(i, x) + weight * taylorSlope(i + 1, x) + weightSlope * gap;
    },
  };
}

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
