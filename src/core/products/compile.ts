// Turns a product into the cheapest forms that value it exactly. Whatever prices, shocks or simulates a trade takes these.

import { BadInput } from "../errors";
import type { Curves } from "../market/curves/curve";
import { interestFlow, type RatePeriod } from "../market/underlyings/caplets";
import { type CashFlow, knownFlow } from "../market/underlyings/cash-flows";
import { type CallableSwap, coterminals } from "./callable";
import type { Coupon } from "./coupon";
import { type Kink, expand, type PiecewiseLinear } from "./expression";
import { bondOption, capletOption, type FlowOption, type OptionStrip } from "./flow-options";
import {
  type AssetRight,
  type BondRight,
  type Leg,
  type NoteRight,
  periodNotional,
  type Product,
  type Protection,
  rateOf,
  repayment,
  type Right,
  type SwaptionRight,
  type UnderlyingFlow,
} from "./product";

/** The periods of a cap (1) or floor (−1) that have yet to fix. */
export interface Caplets extends Kink {
  readonly kind: "caplets";
  readonly periods: readonly RatePeriod[];
  /** All the leg's periods that have yet to fix, among which these start at `first`. A flat volatility is the whole cap's. */
  readonly whole: readonly RatePeriod[];
  readonly first: number;
}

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

export interface AssetOptionForm extends AssetRight {
  readonly kind: "assetOption";
  readonly weight: number;
}

export interface ProtectionForm extends Protection {
  readonly kind: "protection";
}

export interface NoteOption extends NoteRight {
  readonly kind: "note";
}

export type European = Caplets | EuropeanSwaption | BondOption;
/** What needs nothing but a model of one currency's rates. */
export type RateOptionForm = European | BermudanSwaption;
export type OptionForm = RateOptionForm | AssetOptionForm | ProtectionForm | NoteOption;

/** A product is worth its flows, plus each option times its `weight`. */
export interface Compiled {
  /** What is paid whatever the holder decides: leg by leg, in the coupons' order. */
  readonly flows: readonly CashFlow[];
  readonly indexed: readonly UnderlyingFlow[];
  readonly options: readonly OptionForm[];
}

const NONE: readonly never[] = [];

export function compile({ legs = NONE, rights = NONE, indexed = NONE, protections = NONE }: Product): Compiled {
  const flows: CashFlow[] = [];
  const options = rights.map(formOf);
  for (const leg of legs) compileLeg(leg, flows, options);
  for (const protection of protections) options.push({ kind: "protection", ...protection });
  return { flows, indexed, options };
}

function formOf(right: Right): OptionForm {
  if ("note" in right) return { kind: "note", ...right };
  if ("exercises" in right) return { kind: "bermudan", weight: 1, swap: right };
  if ("maturity" in right) return { kind: "bondOption", weight: 1, ...right };
  if ("underlying" in right) return { kind: "assetOption", weight: 1, ...right };
  const { swaption, strike, side, notionals, strikes, spreads, isCash } = right;
  const exercises = [{ time: swaption.expiry, period: 0 }];
  const swap = { legs: swaption.legs, strike, side, notionals, strikes, spreads, exercises };
  return { kind: "swaption", weight: 1, strike, side, swaption, swap, isCash };
}

/** A digital is a spread of two caplets this far to either side of its strike, which brings the smile's slope with it. */
const DIGITAL_HALF_WIDTH = 1e-6;

function compileLeg(leg: Leg, flows: CashFlow[], options: OptionForm[]): void {
  const { coupons, notional, shares, rate, isRedeemed, isPrepaid, lentAt } = leg;
  if (coupons.length === 0) return;
  const same = "kind" in rate && !shares ? expand(rate, notional) : undefined;
  const rates = coupons.map((coupon) => same ?? expand(rateOf(leg, coupon), periodNotional(leg, coupon)));
  const hasKinks = rates.some(({ kinks }) => kinks.length > 0);
  if (!hasKinks || isRedeemed || rates.some(({ level, gearing }) => level !== 0 || gearing !== 0))
    for (let i = 0; i < coupons.length; i++) {
      const fixed = rates[i].level * coupons[i].accrual + repayment(leg, i);
      flows.push((isPrepaid ? prepaidFlow : couponFlow)(coupons[i], fixed, rates[i].gearing));
    }
  if (lentAt) flows.push(knownFlow(lentAt.time, -periodNotional(leg, coupons[0])));
  if (!hasKinks) return;
  if (isPrepaid) throw new Error("An option on a prepaid coupon has no compiled form.");

  const whole: RatePeriod[] = [];
  /** For each kink of the last period, the caplets that the next one's joins if it is the same. */
  let open: (Caplets & { periods: RatePeriod[] })[] = [];
  coupons.forEach(({ time, accrual, observed, interest }, i) => {
    if (interest !== undefined) {
      for (const { weight, strike, side, isDigital } of rates[i].kinks) {
        const payoff = Math.max(side * (interest - strike * accrual), 0);
        flows.push(knownFlow(time, weight * (isDigital && payoff > 0 ? accrual : payoff)));
      }
      return;
    }
    open = rates[i].kinks.flatMap(asCaplets).map(({ weight, strike, side }, k) => {
      const last = open.at(k);
      if (last?.weight === weight && last.strike === strike && last.side === side) return last;
      const caplets = { kind: "caplets" as const, weight, strike, side, periods: [], whole, first: whole.length };
      options.push(caplets);
      return caplets;
    });
    for (const { periods } of open) periods.push(observed!);
    whole.push(observed!);
  });
}

function asCaplets({ weight, strike, side, isDigital }: PiecewiseLinear["kinks"][number]): Kink[] {
  if (!isDigital) return [{ weight, strike, side }];
  return [1, -1].map((sign) => ({
    weight: (sign * weight) / (2 * DIGITAL_HALF_WIDTH),
    strike: strike - sign * side * DIGITAL_HALF_WIDTH,
    side,
  }));
}

/** What a coupon pays: `fixed`, and `gearing` times its index's interest. */
export function couponFlow({ time, observed, interest }: Coupon, fixed: number, gearing: number): CashFlow {
  if (gearing === 0 || interest !== undefined) return knownFlow(time, fixed + gearing * (interest ?? 0));
  const { known, gearing: own, from, to, fixing, daily } = interestFlow(observed!);
  const flow = { payment: time, known: fixed + gearing * known, gearing: gearing * own, from, to, fixing };
  return daily ? { ...flow, daily } : flow;
}

/**
 * (c + gτL)/(1 + τL) at the start. Since 1/(1 + τL) = P(end)/P(start), that is c + (c − g)·(P(end)/P(start) − 1):
 * a flow that runs `from` the end `to` the start.
 */
function prepaidFlow({ observed, interest }: Coupon, fixed: number, gearing: number): CashFlow {
  const [start, fixing] = [Math.max(observed!.start, 0), Math.max(observed!.fixing, 0)];
  if (observed!.interest) throw new BadInput("a FRA keeps to its index's day count. Leave the Day count out.");
  if (interest !== undefined) return knownFlow(start, (fixed + gearing * interest) / (1 + interest));
  return { payment: start, known: fixed, gearing: fixed - gearing, from: observed!.end, to: start, fixing };
}

/** A European as a model of rates sees it, per unit of its weight. */
export function flowOptions(curves: Curves, option: European): FlowOption[] {
  if (option.kind === "swaption") return coterminals(curves, option.swap);
  const { strike, side } = option;
  if (option.kind === "bondOption") return [bondOption(option.expiry, option.maturity, strike, side, option.coupons)];
  return option.periods.map((period) => capletOption(curves, period, strike, side));
}

/** The same for all the options of a product that has no other kind. */
export function optionStrip(product: Product): OptionStrip {
  const { options } = compile(product);
  return (curves) => options.flatMap((option) => flowOptions(curves, option as European));
}
