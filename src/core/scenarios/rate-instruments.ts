import { forwardGrowth } from "../curves/curve";
import { BadInput } from "../errors";
import type { Caplets, EuropeanSwaption, Trade } from "../portfolio/trade";
import { volAtStrike } from "../surfaces/surface";
import { type CapPeriod, capletsOn, capRate } from "../vanilla/cap";
import { type CashFlow, presentValue, projectedAmount, SAME_TIME } from "../vanilla/cash-flows";
import { NORMAL, optionValue, type Quoting } from "../vanilla/option";
import { type Side, type Strike, strikeRate } from "../vanilla/strike";
import { type Swaption, swaptionOptionlet } from "../vanilla/swaption";
import type { Ageing, Instrument, Scenario, Valuer } from "./market";

/** A path may take a rate below a lognormal model's reach, where an option has no time value left. */
function rateOption(quoting: Quoting, forward: number, strike: number, deviation: number, side: Side): number {
  const isBelow = quoting.type === "lognormal" && forward + quoting.shift <= 0;
  return isBelow ? Math.max(side * (forward - strike), 0) : optionValue(quoting, forward, strike, deviation, side);
}

function surfaceVol(now: Scenario, kind: "cap" | "swaption", strike: number, anchor: number, t: number, l = 0): number {
  const { form, coefficients } = now.surface(kind);
  return volAtStrike(form, coefficients, strike, anchor, t, l);
}

/** What an amount that is known by now adds to the value. */
function weightOf(payment: number, now: Scenario, { age, withCash }: Ageing): number {
  return payment > age + SAME_TIME ? now.rates.discount(payment - age) : Number(withCash);
}

/** An overnight rate is taken as set when its period starts, as a term rate is. */
function settingTime({ fixing, from }: CashFlow): number {
  return Math.max(Math.min(fixing, from), 0);
}

function flowsValuer(flows: readonly CashFlow[], ageing: Ageing): Valuer {
  const { age } = ageing;
  const isSet = (flow: CashFlow): boolean =>
    flow.gearing === 0 ? flow.payment <= age + SAME_TIME : settingTime(flow) < age;
  const [set, open] = [flows.filter(isSet), flows.filter((flow) => !isSet(flow))];
  return (now, earlier) => {
    let value = presentValue(now.curvesAt(age), open);
    for (const flow of set) {
      const time = settingTime(flow);
      value += projectedAmount(earlier(time).curvesAt(time), flow) * weightOf(flow.payment, now, ageing);
    }
    return value;
  };
}

function capValuer({ periods, strike, side }: Caplets, heldVol: number | undefined, ageing: Ageing): Valuer {
  const { age } = ageing;
  const [fixed, open] = [periods.filter(({ fixing }) => fixing < age), periods.filter(({ fixing }) => fixing >= age)];
  return (now, earlier) => {
    let value = 0;
    for (const { fixing, start, end, accrual, payment } of fixed) {
      const growth = forwardGrowth(earlier(fixing).curvesAt(fixing).projection, start, end);
      value += Math.max(side * (growth - strike * accrual), 0) * weightOf(payment, now, ageing);
    }
    if (open.length === 0) return value;
    const caplets = capletsOn(now.curvesAt(age), open);
    const last = caplets[caplets.length - 1];
    const vol = heldVol ?? surfaceVol(now, "cap", strike, last.forward, last.end - age);
    const quoting = heldVol === undefined ? now.surface("cap").form.quoting : NORMAL;
    for (const { annuity, forward, fixing } of caplets)
      value += annuity * rateOption(quoting, forward, strike, vol * Math.sqrt(fixing - age), side);
    return value;
  };
}

/** One that has expired was settled in cash, at the value of its swap. */
function swaptionValuer(option: EuropeanSwaption, heldVol: number | undefined, { age, withCash }: Ageing): Valuer {
  const { swaption, strike, side } = option;
  const { expiry, tenor } = swaption;
  if (age > 0 && expiry <= age + SAME_TIME)
    return (_, earlier) => {
      const { forward, annuity } = swaptionOptionlet(earlier(expiry).curvesAt(expiry), swaption);
      return withCash ? annuity * Math.max(side * (forward - strike), 0) : 0;
    };
  return (now) => {
    const { forward, annuity } = swaptionOptionlet(now.curvesAt(age), swaption);
    const vol = heldVol ?? surfaceVol(now, "swaption", strike, forward, expiry - age, tenor);
    const quoting = heldVol === undefined ? now.surface("swaption").form.quoting : NORMAL;
    return annuity * rateOption(quoting, forward, strike, vol * Math.sqrt(expiry - age), side);
  };
}

/** @param heldVol A normal volatility to use in place of the scenarios' surface. */
export function rateTrade({ flows, option }: Trade, heldVol?: number): Instrument {
  if (option && option.kind !== "caplets" && option.kind !== "swaption")
    throw new BadInput("needs a model of rates, and has no closed form on a scenario. Take it out.");
  return (ageing) => {
    const linear = flowsValuer(flows, ageing);
    if (!option) return linear;
    const rest =
      option.kind === "caplets" ? capValuer(option, heldVol, ageing) : swaptionValuer(option, heldVol, ageing);
    return (now, earlier) => linear(now, earlier) + rest(now, earlier);
  };
}

/** The flat volatility of a new cap. A strike such as ATM follows each scenario's forwards. */
export function capVol(periods: readonly CapPeriod[], strike: Strike): Valuer {
  return (now) => {
    const caplets = capletsOn(now.curvesAt(0), periods);
    const { forward, end } = caplets[caplets.length - 1];
    return surfaceVol(now, "cap", strikeRate(strike, capRate(caplets)), forward, end);
  };
}

export function swaptionVol(swaption: Swaption, strike: Strike): Valuer {
  return (now) => {
    const { forward } = swaptionOptionlet(now.curvesAt(0), swaption);
    return surfaceVol(now, "swaption", strikeRate(strike, forward), forward, swaption.expiry, swaption.tenor);
  };
}
