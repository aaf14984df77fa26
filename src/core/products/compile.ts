// Turns a product into the cheapest forms that value it exactly. Whatever prices, shocks or simulates a trade takes these.

import type { Curves } from "../market/curves/curve";
import type { RatePeriod } from "../market/underlyings/caplets";
import { type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import { type CallableSwap, coterminals } from "./callable";
import type { Coupon } from "./coupon";
import { bondOption, capletOption, type FlowOption, type OptionStrip } from "./flow-options";
import { type BondRight, expand, type Kink, type Leg, type Product, type Right, type SwaptionRight } from "./product";

/** The periods of a cap (1) or floor (−1) that have yet to fix. */
export interface Caplets extends Kink {
  readonly kind: "caplets";
  readonly periods: readonly RatePeriod[];
}

/** Settled physically. */
export interface EuropeanSwaption extends Kink, SwaptionRight {
  readonly kind: "swaption";

  readonly swap: CallableSwap;
}

export interface BondOption extends Kink, BondRight {
  readonly kind: "bondOption";
}

/** Its exercises are those that are left, so the first need not be into the swap's first period. */
export interface BermudanSwaption {
  readonly kind: "bermudan";
  readonly weight: number;
  readonly swap: CallableSwap;
}

export type European = Caplets | EuropeanSwaption | BondOption;
export type OptionForm = European | BermudanSwaption;

/** A product is worth its flows, plus each option times its `weight`. */
export interface Compiled {
  /** What is paid whatever the holder decides: leg by leg, in the coupons' order. */
  readonly flows: readonly CashFlow[];
  readonly options: readonly OptionForm[];
}

export function compile({ legs = [], rights = [] }: Product): Compiled {
  const flows: CashFlow[] = [];
  const options = rights.map(formOf);
  for (const leg of legs) compileLeg(leg, flows, options);
  return { flows, options };
}

function formOf(right: Right): OptionForm {
  if ("exercises" in right) return { kind: "bermudan", weight: 1, swap: right };
  if ("maturity" in right) return { kind: "bondOption", weight: 1, ...right };
  const { swaption, strike, side } = right;
  const swap = { legs: swaption.legs, strike, side, exercises: [{ time: swaption.expiry, period: 0 }] };
  return { kind: "swaption", weight: 1, strike, side, swaption, swap };
}

function compileLeg(
  { coupons, notional, rate, isRedeemed, isPrepaid }: Leg,
  flows: CashFlow[],
  options: OptionForm[],
): void {
  const { level, gearing, kinks } = expand(rate, notional);
  if (kinks.length === 0 || level !== 0 || gearing !== 0 || isRedeemed)
    for (let i = 0; i < coupons.length; i++) {
      const fixed = level * coupons[i].accrual + (isRedeemed && i === coupons.length - 1 ? notional : 0);
      flows.push((isPrepaid ? prepaidFlow : couponFlow)(coupons[i], fixed, gearing));
    }
  for (const { weight, strike, side } of kinks) {
    if (isPrepaid) throw new Error("An option on a prepaid coupon has no compiled form.");
    const periods: RatePeriod[] = [];
    for (const { time, accrual, observed, interest } of coupons)
      if (interest === undefined) periods.push(observed!);
      else flows.push(knownFlow(time, weight * Math.max(side * (interest - strike * accrual), 0)));
    if (periods.length > 0) options.push({ kind: "caplets", weight, strike, side, periods });
  }
}

/** An overnight rate has earned a so far, and earns g by the curve: (1 + a)(1 + g) − 1 = a + (1 + a)·g. */
function couponFlow({ time, observed, interest }: Coupon, fixed: number, gearing: number): CashFlow {
  if (gearing === 0 || interest !== undefined) return knownFlow(time, fixed + gearing * (interest ?? 0));
  const { fixing, start, end, earned } = observed!;
  const from = Math.max(start, 0);
  if (earned === undefined) return { payment: time, known: fixed, gearing, from, to: end, fixing: Math.max(fixing, 0) };
  return {
    payment: time,
    known: fixed + gearing * earned,
    gearing: gearing * (1 + earned),
    from,
    to: end,
    fixing: end,
  };
}

/**
 * (c + gτL)/(1 + τL) at the start. Since 1/(1 + τL) = P(end)/P(start), that is c + (c − g)·(P(end)/P(start) − 1):
 * a flow that runs `from` the end `to` the start.
 */
function prepaidFlow({ observed, interest }: Coupon, fixed: number, gearing: number): CashFlow {
  const [start, fixing] = [Math.max(observed!.start, 0), Math.max(observed!.fixing, 0)];
  if (interest !== undefined) return knownFlow(start, (fixed + gearing * interest) / (1 + interest));
  return { payment: start, known: fixed, gearing: fixed - gearing, from: observed!.end, to: start, fixing };
}

/** A European as a model of rates sees it, per unit of its weight. */
export function flowOptions(curves: Curves, option: European): FlowOption[] {
  if (option.kind === "swaption") return coterminals(curves, option.swap);
  const { strike, side } = option;
  if (option.kind === "bondOption") return [bondOption(option.expiry, option.maturity, strike, side)];
  return option.periods.map((period) => capletOption(curves, period, strike, side));
}

/** The same for all the options of a product that has no other kind. */
export function optionStrip(product: Product): OptionStrip {
  const { options } = compile(product);
  return (curves) => options.flatMap((option) => flowOptions(curves, option as European));
}
