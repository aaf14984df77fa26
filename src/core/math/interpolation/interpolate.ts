import { NoSolution } from "../../errors";
import { convolution, integral } from "./adjusted";
import { bezier, exponential, exponentialSecant } from "./blends";
import { linear, quadratic, spline, steffen, steffenC2 } from "./cubics";
import type { Interpolant, Points } from "./interpolant";

/** Each takes three points or more. */
const BUILDERS = {
  linear,
  quadratic,
  spline,
  steffen,
  "steffen-c2": steffenC2,
  exponential,
  "exponential-secant": exponentialSecant,
  bezier,
  convolution,
  integral,
} satisfies Record<string, (points: Points, ridge?: number) => Interpolant>;

export type InterpolationMethod = keyof typeof BUILDERS;
export const INTERPOLATION_METHODS = Object.keys(BUILDERS) as InterpolationMethod[];
export type Extrapolation = "flat" | "linear";

export interface InterpolationChoices {
  readonly method: InterpolationMethod;
  readonly extrapolation: Extrapolation;
  /** For `bezier` only. Above 0, the curve need not touch the points. */
  readonly ridge?: number;
}

/** Of the range of Y. */
const LARGEST_MISS = 1e-9;

/** The curve through `points`, and beyond them. Two points give a line, and one a constant. */
export function interpolate({ xs, ys }: Points, { method, extrapolation, ridge }: InterpolationChoices): Interpolant {
  const [start, end] = [xs[0], xs[xs.length - 1]];
  const height = ys.reduce((most, y) => Math.max(most, Math.abs(y - ys[0])), 0);
  if (height === 0) return { value: () => ys[0], slope: () => 0 };

  // Built on the unit square, so that no method can depend on the axes' scales.
  const toUnit = (x: number): number => (x - start) / (end - start);
  const unit = { xs: xs.map(toUnit), ys: ys.map((y) => (y - ys[0]) / height) };
  const curve = xs.length === 2 ? linear(unit) : BUILDERS[method](unit, ridge);
  if (!ridge && !unit.xs.every((x, i) => Math.abs(curve.value(x) - unit.ys[i]) <= LARGEST_MISS))
    throw new NoSolution(`${method} cannot pass through points that lie so close together. Use fewer, or steffen.`);

  const exact = new Map(ridge ? [] : xs.map((x, i) => [x, ys[i]]));
  const inside = (x: number): number => Math.min(Math.max(x, start), end);
  const slopeAt = (x: number): number => (curve.slope(toUnit(x)) * height) / (end - start);
  return {
    value(x) {
      const near = inside(x);
      const level = exact.get(near) ?? ys[0] + height * curve.value(toUnit(near));
      return x === near || extrapolation === "flat" ? level : level + (x - near) * slopeAt(near);
    },
    slope: (x) => (x === inside(x) || extrapolation === "linear" ? slopeAt(inside(x)) : 0),
  };
}
