import type { Barrier } from "../market/assets/barrier";
import type { CreditSchedule } from "../market/credit/cds";
import type { Curve } from "../market/curves/curve";
import type { IndexedFlow } from "../market/flow-sums";
import type { Monomial, CurveNames } from "../market/market-data";
import type { Side } from "../market/quoting/strike";
import type { Swaption } from "../market/underlyings/swaption";
import type { CallableSwap } from "./callable";
import type { Coupon } from "./coupon";
import type { Note } from "./notes/note";
import type { LegRate, Expression } from "./expression";
import { type CashFlows, type SwapSteps, NO_FLOWS, discountedValue } from "./flow-options";

/** Coupons that each pay notional × rate × accrual to the holder. */
export interface Leg {
  readonly coupons: readonly Coupon[];
  /** Per unit of the trade's, and negative if the holder pays. */
  readonly notional: number;
  /** By `Coupon.period`, the share of that notional that is outstanding. Without them it is 1 throughout. */
  readonly shares?: readonly number[];
  readonly rate: LegRate;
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

export function periodNotional({ notional, shares }: Leg, { period }: Coupon): number {
  return shares ? notional * shares[period] : notional;
}

/** What is repaid with each of a leg's coupons. */
export function repayment(leg: Leg, i: number): number {
  const { coupons, isRedeemed } = leg;
  return isRedeemed
    ? periodNotional(leg, coupons[i]) - (i + 1 < coupons.length ? periodNotional(leg, coupons[i + 1]) : 0)
    : 0;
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

export interface SpotBarrier extends Barrier {
  /** The price that it watches. */
  readonly spot: Monomial;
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
  /** One that has not been touched so far. A trade that has knocked in has none, and one that has knocked out has no right. */
  readonly barrier?: SpotBarrier;
}

/** A note that is more than legs: its coupons, calls and target are valued together. */
export interface NoteRight {
  readonly note: Note;
  readonly weight: number;
}

/** What the holder may do, once: enter the rest of a swap, or trade a bond or an asset. To cancel a swap is to enter its opposite. */
export type Right = SwaptionRight | CallableSwap | BondRight | AssetRight | NoteRight;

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
