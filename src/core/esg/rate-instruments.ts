import { BadInput } from "../errors";
import { forwardGrowth } from "../market/curves/curve";
import { volAtStrike } from "../market/fitted-surfaces/surface";
import { FITTED_VOLS, type Market, partOf } from "../market/market";
import { NORMAL, optionValue, type Quoting } from "../market/quoting/option";
import { type Side, type Strike, strikeRate } from "../market/quoting/strike";
import { capletsOn, capRate, type RatePeriod, varianceTime } from "../market/underlyings/caplets";
import { type CashFlow, isCompounded, presentValue } from "../market/underlyings/cash-flows";
import { type Swaption, swaptionOptionlet } from "../market/underlyings/swaption";
import type { Caplets, EuropeanSwaption } from "../products/compile";
import type { RateTrade } from "../products/trade";
import { SAME_TIME } from "../time/timeline";
import { agedCurves, type Ageing, type Instrument, type Valuer } from "./market";

/** A path may take a rate below a lognormal model's reach, where an option has no time value left. */
function rateOption(quoting: Quoting, forward: number, strike: number, deviation: number, side: Side): number {
  const isBelow = quoting.type === "lognormal" && forward + quoting.shift <= 0;
  return isBelow ? Math.max(side * (forward - strike), 0) : optionValue(quoting, forward, strike, deviation, side);
}

function surfaceVol(now: Market, kind: "cap" | "swaption", strike: number, anchor: number, t: number, l = 0): number {
  const { form, coefficients } = partOf(now, FITTED_VOLS[kind]);
  return volAtStrike(form, coefficients, strike, anchor, t, l);
}

/** What an amount that is known by now adds to the value. */
function weightOf(payment: number, now: Market, { age, withCash }: Ageing): number {
  return payment > age + SAME_TIME ? now.curves.discount.discount(payment - age) : Number(withCash);
}

/**
 * What one unit earns from `from` to `to` on a path, where that rate was set or began to compound at `setting`, before
 * the horizon. An overnight rate has earned the forwards of its first day so far, and earns today's from here on.
 */
function growthSince(setting: number, from: number, to: number, isOvernight: boolean, age: number): Valuer {
  const until = isOvernight ? Math.min(Math.max(age, from), to) : to;
  return (now, earlier) => {
    const earned = forwardGrowth(agedCurves(earlier(setting), setting).projection, from, until);
    return until < to ? earned + (1 + earned) * forwardGrowth(agedCurves(now, age).projection, until, to) : earned;
  };
}

function flowsValuer(flows: readonly CashFlow[], ageing: Ageing): Valuer {
  const { age } = ageing;
  const settingOf = ({ fixing, from }: CashFlow): number => Math.max(Math.min(fixing, from), 0);
  const isSet = (flow: CashFlow): boolean =>
    flow.gearing === 0 ? flow.payment <= age + SAME_TIME : settingOf(flow) < age;
  const open = flows.filter((flow) => !isSet(flow));
  const set = flows
    .filter(isSet)
    .map((flow) => ({ ...flow, growth: growthSince(settingOf(flow), flow.from, flow.to, isCompounded(flow), age) }));
  return (now, earlier) => {
    let value = presentValue(agedCurves(now, age), open);
    for (const { payment, known, gearing, growth } of set)
      value += (gearing === 0 ? known : known + gearing * growth(now, earlier)) * weightOf(payment, now, ageing);
    return value;
  };
}

function capValuer({ periods, strike, side }: Caplets, heldVol: number | undefined, ageing: Ageing): Valuer {
  const { age } = ageing;
  const settingOf = ({ fixing, start, earned }: RatePeriod): number =>
    earned === undefined ? fixing : Math.max(start, 0);
  const open = periods.filter((period) => settingOf(period) >= age);
  const set = periods
    .filter((period) => settingOf(period) < age)
    .map((period) => ({
      period,
      growth: growthSince(settingOf(period), Math.max(period.start, 0), period.end, period.earned !== undefined, age),
    }));
  const last = periods[periods.length - 1];
  const hasVariance = open.length > 0 || varianceTime(last, age) > 0;
  return (now, earlier) => {
    const caplets = capletsOn(agedCurves(now, age), open);
    const rates = set.map(
      ({ period: { earned = 0, accrual }, growth }) => (earned + (1 + earned) * growth(now, earlier)) / accrual,
    );
    const anchor = caplets.at(-1)?.forward ?? rates[rates.length - 1];
    const vol = hasVariance ? (heldVol ?? surfaceVol(now, "cap", strike, anchor, last.end - age)) : 0;
    const quoting = hasVariance && heldVol === undefined ? partOf(now, FITTED_VOLS.cap).form.quoting : NORMAL;
    const valueOf = (period: RatePeriod, forward: number): number =>
      rateOption(quoting, forward, strike, vol * Math.sqrt(varianceTime(period, age)), side);
    let value = 0;
    set.forEach(
      ({ period }, i) => (value += period.accrual * valueOf(period, rates[i]) * weightOf(period.payment, now, ageing)),
    );
    for (const caplet of caplets) value += caplet.annuity * valueOf(caplet, caplet.forward);
    return value;
  };
}

/** One that has expired was settled in cash, at the value of its swap. */
function swaptionValuer(option: EuropeanSwaption, heldVol: number | undefined, { age, withCash }: Ageing): Valuer {
  const { swaption, strike, side } = option;
  const { expiry, tenor } = swaption;
  if (age > 0 && expiry <= age + SAME_TIME)
    return (_, earlier) => {
      const { forward, annuity } = swaptionOptionlet(agedCurves(earlier(expiry), expiry), swaption);
      return withCash ? annuity * Math.max(side * (forward - strike), 0) : 0;
    };
  return (now) => {
    const { forward, annuity } = swaptionOptionlet(agedCurves(now, age), swaption);
    const vol = heldVol ?? surfaceVol(now, "swaption", strike, forward, expiry - age, tenor);
    const quoting = heldVol === undefined ? partOf(now, FITTED_VOLS.swaption).form.quoting : NORMAL;
    return annuity * rateOption(quoting, forward, strike, vol * Math.sqrt(expiry - age), side);
  };
}

/** @param heldVol A normal volatility to use in place of the scenarios' surface. */
export function rateTrade({ flows, options }: RateTrade, heldVol?: number): Instrument {
  const valuers = options.map((option): Instrument => {
    if (option.kind === "caplets") return (ageing) => capValuer(option, heldVol, ageing);
    if (option.kind === "swaption") return (ageing) => swaptionValuer(option, heldVol, ageing);
    throw new BadInput("needs a model of rates, and has no closed form on a scenario. Take it out.");
  });
  return (ageing) =>
    valuers.reduce(
      (others, valuer, i): Valuer => {
        const [value, { weight }] = [valuer(ageing), options[i]];
        return (now, earlier) => others(now, earlier) + weight * value(now, earlier);
      },
      flowsValuer(flows, ageing),
    );
}

/** The flat volatility of a new cap. A strike such as ATM follows each scenario's forwards. */
export function capVol(periods: readonly RatePeriod[], strike: Strike): Valuer {
  return (now) => {
    const caplets = capletsOn(now.curves, periods);
    const { forward, end } = caplets[caplets.length - 1];
    return surfaceVol(now, "cap", strikeRate(strike, capRate(caplets)), forward, end);
  };
}

export function swaptionVol(swaption: Swaption, strike: Strike): Valuer {
  return (now) => {
    const { forward } = swaptionOptionlet(now.curves, swaption);
    return surfaceVol(now, "swaption", strikeRate(strike, forward), forward, swaption.expiry, swaption.tenor);
  };
}
