import type { CreditSchedule } from "../market/credit/cds";
import type { Curve } from "../market/curves/curve";
import type { IndexedFlow } from "../market/flow-sums";
import type { Monomial, CurveNames } from "../market/market-data";
import type { Side } from "../market/quoting/strike";
import type { Swaption } from "../market/underlyings/swaption";
import type { CallableSwap } from "./callable";
import type { Coupon } from "./coupon";
import { type CashFlows, type SwapSteps, NO_FLOWS, discountedValue } from "./flow-options";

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

/** Coupons that each pay notional × rate × accrual to the holder. */
export interface Leg {
  readonly coupons: readonly Coupon[];
  /** Per unit of the trade's, and negative if the holder pays. */
  readonly notional: number;
  /** By `Coupon.period`, the share of that notional that is outstanding. Without them it is 1 throughout. */
  readonly shares?: readonly number[];
  /** One for all the coupons, or one for each `Coupon.period`. */
  readonly rate: Expression | readonly Expression[];
  /** Whether each fall in the notional is paid with the coupon before it, and the rest with the last, as a bond's is. */
  readonly isRedeemed?: boolean;
  /** Whether a coupon is paid as its period starts, discounted at its own index, as a FRA's is. */
  readonly isPrepaid?: boolean;
  /** When the holder lends the notional, if that is yet to come. */
  readonly lentAt?: Pick<Coupon, "payment" | "time">;
}

export function rateOf({ rate }: Leg, { period }: Coupon): Expression {
  return "kind" in rate ? rate : rate[period];
}

export function notionalOf({ notional, shares }: Leg, { period }: Coupon): number {
  return shares ? notional * shares[period] : notional;
}

/** What is repaid with each of a leg's coupons. */
export function repayment(leg: Leg, i: number): number {
  const { coupons, isRedeemed } = leg;
  return isRedeemed ? notionalOf(leg, coupons[i]) - (i + 1 < coupons.length ? notionalOf(leg, coupons[i + 1]) : 0) : 0;
}

/** To buy (1) or sell (−1), at `expiry`, the bond that pays 1 at `maturity`. */
export interface BondRight {
  readonly expiry: number;
  readonly maturity: number;
  /** With any accrued interest. */
  readonly strike: number;
  readonly side: Side;
  /** Those that are paid after the expiry. */
  readonly coupons?: CashFlows;
}

/** To enter the whole swap at its expiry, and only then. */
export interface SwaptionRight extends SwapSteps {
  readonly swaption: Swaption;
  readonly strike: number;
  readonly side: Side;
  /** Whether it is settled in cash, by the par-yield method. */
  readonly isCash?: boolean;
}

/** To be paid max(side × (price − strike), 0), where the price is lognormal: an asset's, or the growth of a price index. */
export interface AssetRight {
  readonly underlying: string;
  readonly forward: Monomial;
  /** The years over which the price has variance. */
  readonly expiry: number;
  readonly payment: number;
  readonly strike: number;
  readonly side: Side;
}

/** What the holder may do, once: enter the rest of a swap, or trade a bond or an asset. To cancel a swap is to enter its opposite. */
export type Right = SwaptionRight | CallableSwap | BondRight | AssetRight;

/** A payment of `size` units of an asset or a price index. */
export interface UnderlyingFlow extends IndexedFlow {
  readonly underlying: string;
  /** For a coupon: the period that it is earned over. */
  readonly coupon?: Coupon;
}

/** Protection on a name, less its premium. */
export interface Protection {
  readonly issuer: string;
  readonly weight: number;
  readonly schedule: CreditSchedule;
  readonly coupon: number;
  /** Whether a default pays the recovery, as a bond does, and not the loss. */
  readonly paysRecovery?: boolean;
}

/** A trade per unit of notional, in model years and free of any curve. Its rights are independent of each other. */
export interface Product {
  readonly legs?: readonly Leg[];
  readonly rights?: readonly Right[];
  readonly indexed?: readonly UnderlyingFlow[];
  readonly protections?: readonly Protection[];
  /** The curves that value it, where they are not those of its row. */
  readonly on?: CurveNames;
  /** Whether its gains are paid day by day, as a future's are. Its coupons then fall due today. */
  readonly isMargined?: boolean;
}

/** The bond's price at the expiry, with its accrued interest. */
export function forwardBondPrice(
  discount: Curve,
  { expiry, maturity, coupons = NO_FLOWS }: Omit<BondRight, "strike">,
): number {
  return (discountedValue(discount, coupons) + discount.discount(maturity)) / discount.discount(expiry);
}
