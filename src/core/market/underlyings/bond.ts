import type { Curve } from "../curves/curve";
import type { Point } from "../../time/timeline";
import { type CashFlow } from "./cash-flows";

/** What the buyer of one unit of a fixed-rate bond gets, free of any curve. */
export interface Bond {
  /** Model years. */
  readonly settlement: number;
  readonly accrued: number;
  /** The coupons that fall due after settlement. The last includes the principal. */
  readonly flows: readonly CashFlow[];
  readonly paymentPoints: readonly Point[];
  /** For each flow, the years from settlement to its coupon date by the bond's day count, as a yield counts them. */
  readonly yieldTimes: readonly number[];
  readonly couponsAYear: number;
}

/** What is paid at settlement, per unit of principal. `spread` is added to every continuous zero rate. */
export function dirtyPrice(discount: Curve, { flows, settlement }: Bond, spread = 0): number {
  const atSettlement = discount.logDiscount(settlement);
  let price = 0;
  for (const { payment, known } of flows)
    price += known * Math.exp(discount.logDiscount(payment) - atSettlement - spread * (payment - settlement));
  return price;
}
