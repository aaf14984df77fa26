import type { Side } from "../market/quoting/strike";
import type { Swaption } from "../market/underlyings/swaption";
import type { CallableSwap } from "./callable";
import type { Coupon } from "./coupon";

/** A coupon's annual rate, in terms of the index that the coupon observes. */
export type Expression =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "index" }
  | { readonly kind: "sum"; readonly first: Expression; readonly second: Expression }
  | { readonly kind: "product"; readonly factor: number; readonly of: Expression }
  | { readonly kind: "positivePart"; readonly of: Expression };

export const INDEX: Expression = { kind: "index" };
export const constant = (value: number): Expression => ({ kind: "constant", value });
export const plus = (first: Expression, second: Expression): Expression => ({ kind: "sum", first, second });
export const times = (factor: number, of: Expression): Expression => ({ kind: "product", factor, of });
export const positivePart = (of: Expression): Expression => ({ kind: "positivePart", of });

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
  readonly kinks: Kink[];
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
    if (gearing === 0) sum.level += weight * Math.max(level, 0);
    else sum.kinks.push({ weight: weight * Math.abs(gearing), strike: -level / gearing, side: gearing > 0 ? 1 : -1 });
  }
  return sum;
}

/** Coupons that each pay notional × rate × accrual to the holder. */
export interface Leg {
  readonly coupons: readonly Coupon[];
  /** Per unit of the trade's, and negative if the holder pays. */
  readonly notional: number;
  readonly rate: Expression;
  /** Whether the notional is paid with the last coupon, as a bond's is. */
  readonly isRedeemed?: boolean;
  /** Whether a coupon is paid as its period starts, discounted at its own index, as a FRA's is. */
  readonly isPrepaid?: boolean;
}

/** To buy (1) or sell (−1), at `expiry`, the bond that pays 1 at `maturity`. */
export interface BondRight {
  readonly expiry: number;
  readonly maturity: number;
  readonly strike: number;
  readonly side: Side;
}

/** To enter the whole swap at its expiry, and only then. */
export interface SwaptionRight {
  readonly swaption: Swaption;
  readonly strike: number;
  readonly side: Side;
}

/** What the holder may do, once: enter the rest of a swap, or trade a bond. To cancel a swap is to enter its opposite. */
export type Right = SwaptionRight | CallableSwap | BondRight;

/** A trade per unit of notional, in model years and free of any curve. Its rights are independent of each other. */
export interface Product {
  readonly legs?: readonly Leg[];
  readonly rights?: readonly Right[];
}
