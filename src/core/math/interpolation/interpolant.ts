import { countAtMost } from "../search";

/** A curve through points. At a kink, `slope` is the one on the right. */
export interface Interpolant {
  value(x: number): number;
  slope(x: number): number;
}

/** At least one, with `xs` strictly rising. */
export interface Points {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
}

/** The width and the slope of each interval. */
export function secants({ xs, ys }: Points): { widths: number[]; slopes: number[] } {
  const widths = xs.slice(1).map((x, i) => x - xs[i]);
  return { widths, slopes: widths.map((width, i) => (ys[i + 1] - ys[i]) / width) };
}

/** The interval that holds `x`, or the nearest one. */
export function intervalOf(xs: ArrayLike<number>, x: number): number {
  return Math.min(Math.max(countAtMost(xs, x) - 1, 0), xs.length - 2);
}
