import { type Interpolant, intervalOf, type Points, secants } from "./interpolant";

/** On each interval, the cubic with the given values and slopes at its ends. */
class HermiteCubic implements Interpolant {
  private readonly squares: number[];
  private readonly cubes: number[];

  constructor(
    private readonly points: Points,
    readonly tangents: readonly number[],
  ) {
    const { widths, slopes } = secants(points);
    this.squares = slopes.map((slope, i) => (3 * slope - 2 * tangents[i] - tangents[i + 1]) / widths[i]);
    this.cubes = slopes.map((slope, i) => (tangents[i] + tangents[i + 1] - 2 * slope) / widths[i] ** 2);
  }

  value(x: number): number {
    const i = intervalOf(this.points.xs, x);
    const run = x - this.points.xs[i];
    return this.points.ys[i] + run * (this.tangents[i] + run * (this.squares[i] + run * this.cubes[i]));
  }

  slope(x: number): number {
    const i = intervalOf(this.points.xs, x);
    const run = x - this.points.xs[i];
    return this.tangents[i] + run * (2 * this.squares[i] + 3 * run * this.cubes[i]);
  }

  /** The second derivative of interval `i`'s cubic. */
  curvature(i: number, x: number): number {
    return 2 * this.squares[i] + 6 * (x - this.points.xs[i]) * this.cubes[i];
  }

  /** The integral of interval `i`'s cubic, from the interval's start to `x`. */
  area(i: number, x: number): number {
    const run = x - this.points.xs[i];
    const higher = this.squares[i] / 3 + (run * this.cubes[i]) / 4;
    return run * (this.points.ys[i] + run * (this.tangents[i] / 2 + run * higher));
  }
}

export function linear(points: Points): Interpolant {
  const { xs, ys } = points;
  const { slopes } = secants(points);
  return {
    value(x) {
      const i = intervalOf(xs, x);
      return ys[i] + slopes[i] * (x - xs[i]);
    },
    slope: (x) => slopes[intervalOf(xs, x)],
  };
}

/** Parabolas that join C¹. That leaves one slope free, which is set so that ∫ y″² is least. */
export function quadratic(points: Points): Interpolant {
  const { widths, slopes } = secants(points);
  const tangents = [0];
  let [pull, stiffness] = [0, 0];
  slopes.forEach((slope, i) => {
    pull += ((-1) ** i * (slope - tangents[i])) / widths[i];
    stiffness += 1 / widths[i];
    tangents.push(2 * slope - tangents[i]);
  });
  return new HermiteCubic(
    points,
    tangents.map((tangent, i) => tangent + ((-1) ** i * pull) / stiffness),
  );
}

/** The natural cubic spline, by elimination down its tridiagonal system for the slopes. */
export function spline(points: Points): Interpolant {
  const { widths, slopes } = secants(points);
  const [uppers, tangents]: number[][] = [[], []];
  for (let i = 0; i <= widths.length; i++) {
    const [left, right] = [1 / (widths[i - 1] ?? Infinity), 1 / (widths[i] ?? Infinity)];
    const pivot = 2 * (left + right) - left * (uppers[i - 1] ?? 0);
    const load = 3 * (left * (slopes[i - 1] ?? 0) + right * (slopes[i] ?? 0));
    uppers.push(right / pivot);
    tangents.push((load - left * (tangents[i - 1] ?? 0)) / pivot);
  }
  for (let i = widths.length - 1; i >= 0; i--) tangents[i] -= uppers[i] * tangents[i + 1];
  return new HermiteCubic(points, tangents);
}

/** Steffen's monotone cubic, with parabolas for its end intervals. It needs three points. */
export function steffen(points: Points): HermiteCubic {
  const { widths, slopes } = secants(points);
  const inner = slopes.slice(1).map((after, i) => {
    const before = slopes[i];
    if (Math.sign(before) * Math.sign(after) <= 0) return 0;
    const parabola = (before * widths[i + 1] + after * widths[i]) / (widths[i] + widths[i + 1]);
    return Math.sign(after) * Math.min(Math.abs(parabola), 2 * Math.abs(before), 2 * Math.abs(after));
  });
  const last = inner.length;
  return new HermiteCubic(points, [2 * slopes[0] - inner[0], ...inner, 2 * slopes[last] - inner[last - 1]]);
}

/** Steffen's cubic, with end intervals that join C². They need not be monotone. */
export function steffenC2(points: Points): Interpolant {
  const { xs } = points;
  const { widths, slopes } = secants(points);
  const plain = steffen(points);
  const last = widths.length - 1;
  // Three points have no inner interval to match, so both ends take the curvature of the parabola through them.
  const shared = last === 1 ? (2 * (slopes[1] - slopes[0])) / (xs[2] - xs[0]) : undefined;
  const tangents = [...plain.tangents];
  tangents[0] = 3 * slopes[0] - 2 * tangents[1] + ((shared ?? plain.curvature(1, xs[1])) * widths[0]) / 2;
  tangents[last + 1] =
    3 * slopes[last] - 2 * tangents[last] - ((shared ?? plain.curvature(last - 1, xs[last])) * widths[last]) / 2;
  return new HermiteCubic(points, tangents);
}
