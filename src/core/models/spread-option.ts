import type { Curves } from "../market/curves/curve";
import type { Side } from "../market/quoting/strike";
import { parSwap, type SwapLegs } from "../market/underlyings/swap-rate";
import { annuityFlows, type CashFlows, NO_FLOWS, payment, swapFlows } from "../products/flow-options";
import type { Stage, StagedProduct, States } from "../products/stages";

/** The par rate of one swap less that of another, as they stand at `time`. */
export interface SpreadFixing {
  readonly time: number;
  readonly long: SwapLegs;
  readonly short: SwapLegs;
}

/** Pays (side · (spread − strike))⁺ when the spread is fixed. */
export interface SpreadOption {
  readonly fixing: SpreadFixing;
  readonly strike: number;
  readonly side: Side;
}

export interface SpreadPeriod extends SpreadFixing {
  readonly payment: number;
  readonly accrual: number;
}

/** Each period pays side · accrual · (min(max(gearing · spread, floor), cap) − strike). */
export interface SpreadSwap {
  readonly periods: readonly SpreadPeriod[];
  readonly strike: number;
  readonly side: Side;
  readonly gearing: number;
  readonly floor?: number;
  readonly cap?: number;
  /** Whether the holder may cancel the rest at each fixing, knowing its coupon. */
  readonly cancellable: boolean;
}

/** A par rate is the value of the first of these over that of the second. */
export function parRateFlows(curves: Curves, legs: SwapLegs): [floating: CashFlows, annuity: CashFlows] {
  return [swapFlows(curves, { legs, strike: 0, side: 1 }), annuityFlows(legs.fixed)];
}

/** With no convexity adjustment. */
export function forwardSpread(curves: Curves, { long, short }: SpreadFixing): number {
  return parSwap(curves, long).rate - parSwap(curves, short).rate;
}

/** Weighted by each period's accrual and discount factor. */
export function meanForwardSpread(curves: Curves, periods: readonly SpreadPeriod[]): number {
  const weights = periods.map(({ accrual, payment }) => accrual * curves.discount.discount(payment));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return periods.reduce((sum, period, i) => sum + weights[i] * forwardSpread(curves, period), 0) / total;
}

function spreadsIn(states: States, curves: Curves, { long, short }: SpreadFixing): Float64Array {
  const worth = (legs: SwapLegs): Float64Array[] => parRateFlows(curves, legs).map((flows) => states.worth(flows));
  const [[spreads, longAnnuity], [shortFloating, shortAnnuity]] = [worth(long), worth(short)];
  for (let i = 0; i < states.size; i++) spreads[i] = spreads[i] / longAnnuity[i] - shortFloating[i] / shortAnnuity[i];
  return spreads;
}

function lastPayment({ long, short }: SpreadFixing): number {
  return Math.max(long.fixed.payments.at(-1)!, short.fixed.payments.at(-1)!);
}

export function stagedSpreadOption(curves: Curves, { fixing, strike, side }: SpreadOption): StagedProduct {
  const payoffs: Stage["payoffs"] = (states) => {
    const exercise = spreadsIn(states, curves, fixing);
    for (let i = 0; i < states.size; i++) exercise[i] = side * (exercise[i] - strike);
    return { exercise };
  };
  return { stages: [{ time: fixing.time, payoffs }], horizon: lastPayment(fixing) };
}

export function stagedSpreadSwap(curves: Curves, swap: SpreadSwap): StagedProduct {
  const { periods, strike, side, gearing, cancellable } = swap;
  // For the side that pays the spread, its cap is a floor on what is received.
  const [worst, best] = side > 0 ? [swap.floor, swap.cap] : [swap.cap, swap.floor];
  const stages = periods.map((period): Stage => ({
    time: period.time,
    payoffs(states) {
      const paying = (rate: number): Float64Array =>
        states.worth(payment(period.payment, side * period.accrual * rate));
      const coupon = paying(1);
      const spreads = spreadsIn(states, curves, period);
      for (let i = 0; i < states.size; i++) coupon[i] *= gearing * spreads[i] - strike;
      return {
        coupon,
        floor: worst === undefined ? undefined : paying(worst - strike),
        cap: best === undefined ? undefined : paying(best - strike),
        exercise: cancellable ? states.worth(NO_FLOWS) : undefined,
      };
    },
  }));
  return { stages, horizon: Math.max(...periods.map((period) => Math.max(lastPayment(period), period.payment))) };
}
