import type { Side } from "../market/quoting/strike";

/** A coupon's annual rate, in terms of the index that the coupon observes. */
export type Expression =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "index" }
  | { readonly kind: "sum"; readonly first: Expression; readonly second: Expression }
  | { readonly kind: "product"; readonly factor: number; readonly of: Expression }
  | { readonly kind: "positivePart" | "isPositive"; readonly of: Expression };

export const INDEX: Expression = { kind: "index" };
export const constant = (value: number): Expression => ({ kind: "constant", value });
export const plus = (first: Expression, second: Expression): Expression => ({ kind: "sum", first, second });
export const times = (factor: number, of: Expression): Expression => ({ kind: "product", factor, of });
export const positivePart = (of: Expression): Expression => ({ kind: "positivePart", of });

/** 1 where it is above 0, and otherwise 0. */
export const isPositive = (of: Expression): Expression => ({ kind: "isPositive", of });

/** weight × max(side × (index − strike), 0). */
export interface Kink {
  readonly weight: number;
  readonly strike: number;
  readonly side: Side;
}

/** level + gearing × index + the kinks. */
export interface PiecewiseLinear {
  level: number;
  gearing: number;
  /** A digital one pays its weight where it is in the money. */
  readonly kinks: (Kink & { readonly isDigital?: boolean })[];
}

/** Adds `weight` times the expression to `sum`. */
export function expand(
  expression: Expression,
  weight: number,
  sum: PiecewiseLinear = { level: 0, gearing: 0, kinks: [] },
): PiecewiseLinear {
  if (expression.kind === "constant") sum.level += weight * expression.value;
  else if (expression.kind === "index") sum.gearing += weight;
  else if (expression.kind === "sum") expand(expression.second, weight, expand(expression.first, weight, sum));
  else if (expression.kind === "product") expand(expression.of, weight * expression.factor, sum);
  else {
    const { level, gearing, kinks } = expand(expression.of, 1);
    if (kinks.length > 0) throw new Error("An option within an option must be written as a sum of options.");
    const [isDigital, strike, side] = [
      expression.kind === "isPositive",
      -level / gearing,
      gearing > 0 ? 1 : -1,
    ] as const;
    if (gearing === 0) sum.level += weight * (isDigital ? Number(level > 0) : Math.max(level, 0));
    else sum.kinks.push({ weight: isDigital ? weight : weight * Math.abs(gearing), strike, side, isDigital });
  }
  return sum;
}

/** One for all of a leg's coupons, or one for each period. */
export type LegRate = Expression | readonly Expression[];
