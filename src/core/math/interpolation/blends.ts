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
