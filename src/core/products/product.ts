import type { Side } from "../market/quoting/strike";
import type { Swaption } from "../market/underlyings/swaption";
import type { CallableSwap } from "./callable";
import type { Coupon } from "./coupon";
import type { Expression } from "./expression";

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
