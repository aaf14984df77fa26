import { BadInput, NoSolution } from "../../errors";
import { asPercent, figure } from "../../format";
import { solveRising } from "../../math/roots";
import { type Point, SAME_TIME } from "../../time/timeline";
import { compounded, logDiscountOf, type Compounding, type Curve } from "../curves/curve";
import type { CashFlow } from "./cash-flows";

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
  /** Whether its market quotes its yield, now that one payment is left, as simple interest. */
  readonly hasSimpleYield?: boolean;
}

/** What is paid at settlement, per unit of principal. `spread` is added to every zero rate from then, as it compounds. */
export function dirtyPrice(
  discount: Curve,
  { flows, settlement }: Bond,
  spread = 0,
  compounding: Compounding = "continuous",
): number {
  const atSettlement = discount.logDiscount(settlement);
  let price = 0;
  for (const { payment, known } of flows) {
    const [years, log] = [payment - settlement, discount.logDiscount(payment) - atSettlement];
    const isPlain = compounding === "continuous" || years <= 0;
    price +=
      known *
      Math.exp(
        isPlain
          ? log - spread * years
          : logDiscountOf(compounded(-log / years, years, compounding) + spread, years, compounding),
      );
  }
  return price;
}

/** Years between compoundings: 0 for continuous, and Infinity for simple interest. */
export function compoundingPeriod(bond: Bond, compounding: Compounding | undefined): number {
  if (compounding === undefined) return bond.hasSimpleYield ? Infinity : 1 / bond.couponsAYear;
  return { continuous: 0, simple: Infinity, annual: 1, semiannual: 1 / 2, quarterly: 1 / 4, monthly: 1 / 12 }[
    compounding
  ];
}

export interface YieldFigures {
  readonly dirty: number;
  /** Macaulay's: the mean time of the flows, weighted by value. */
  readonly duration: number;
  /** −(∂dirty/∂yield)/dirty. */
  readonly modifiedDuration: number;
  /** (∂²dirty/∂yield²)/dirty. */
  readonly convexity: number;
}

/** A flow at t is worth (1 + y·h)^(−t/h), where h is the period, or t itself for simple interest. */
export function atYield({ flows, yieldTimes }: Bond, rate: number, period: number): YieldFigures {
  let [dirty, timed, slope, curvature] = [0, 0, 0, 0];
  for (const [i, time] of yieldTimes.entries()) {
    const step = period === Infinity ? time : period;
    const growth = 1 + rate * step;
    if (growth <= 0) throw new BadInput(`${asPercent(rate)} is too far below zero to compound. Check its unit.`);
    const value = flows[i].known * Math.exp(step === 0 ? -rate * time : (-time / step) * Math.log1p(rate * step));
    dirty += value;
    timed += time * value;
    slope += (time * value) / growth;
    curvature += (time * (time + step) * value) / growth ** 2;
  }
  return { dirty, duration: timed / dirty, modifiedDuration: slope / dirty, convexity: curvature / dirty };
}

/** No yield or spread is sought beyond this continuous rate, nor where it would overflow a discount factor. */
function widestRate(years: number): number {
  return Math.min(50, 600 / years);
}

/** The one rate that discounts the flows to `dirty`. */
export function yieldOf(bond: Bond, dirty: number, period: number): number {
  const life = bond.yieldTimes.at(-1)!;
  if (life < SAME_TIME)
    throw new NoSolution("the day count leaves no time to maturity, so there is no yield. Use an ACT day count.");
  // The search is in continuous terms, where no rate is too low to compound.
  const step = period === Infinity ? life : period;
  const quoted = (rate: number): number => (step === 0 ? rate : Math.expm1(rate * step) / step);
  const reach = Math.min(widestRate(life), step === 0 ? Infinity : 30 / step);
  return quoted(rateForPrice("yield", (rate) => atYield(bond, quoted(rate), period).dirty, dirty, reach));
}

/** What must be added to every zero rate to give `dirty`: the Z-spread. */
export function spreadOf(discount: Curve, bond: Bond, dirty: number, compounding?: Compounding): number {
  const reach = widestRate(bond.flows.at(-1)!.payment - bond.settlement);
  // A rate so low that it loses everything gives no price, which counts as one that is too high.
  const priceAt = (spread: number): number => {
    const price = dirtyPrice(discount, bond, spread, compounding);
    return Number.isNaN(price) ? Number.MAX_VALUE : price;
  };
  return rateForPrice("spread", priceAt, dirty, reach);
}

function rateForPrice(noun: string, priceAt: (rate: number) => number, dirty: number, reach: number): number {
  const search = { guess: 0.02, step: 0.02, min: -reach, max: reach, tolerance: 1e-16 };
  const rate = solveRising((trial) => Math.log(dirty / priceAt(trial)), search);
  if (rate !== undefined) return rate;
  throw new NoSolution(
    `no ${noun} gives a dirty price of ${figure(dirty)}. Check the price, the coupon and the maturity.`,
  );
}
