import { BadInput } from "../errors";
import { type Curves, forwardGrowth } from "../market/curves/curve";
import { volAtStrike } from "../market/fitted-surfaces/surface";
import { FITTED_VOLS, type Market, partOf } from "../market/market";
import { equivalentVol } from "../market/quoting/implied";
import { NORMAL, optionValue, type Quoting } from "../market/quoting/option";
import { type Side, type Strike, strikeRate } from "../market/quoting/strike";
import { capletsOn, capRate, interestFlow, type RatePeriod, varianceTime } from "../market/underlyings/caplets";
import { asOnePeriod, type CashFlow, presentValue } from "../market/underlyings/cash-flows";
import { type Swaption, swaptionOptionlet } from "../market/underlyings/swaption";
import { flatSurface, type VolSurface } from "../market/volatility/surface";
import { CoterminalStrip } from "../models/gaussian/calibration/bootstrap";
import type { Caplets, EuropeanSwaption } from "../products/compile";
import { discountedValue, hasSteps, swapFlows } from "../products/flow-options";
import { SAME_TIME } from "../time/timeline";
import { agedCurves, type Instrument, type Valuer, weightOf } from "./market";

function isBelowReach(quoting: Quoting, rate: number): boolean {
  return quoting.type === "lognormal" && rate + quoting.shift <= 0;
}

/** A path may take a rate below a lognormal model's reach, where an option has no time value left. */
function rateOption(quoting: Quoting, forward: number, strike: number, deviation: number, side: Side): number {
  return isBelowReach(quoting, forward)
    ? Math.max(side * (forward - strike), 0)
    : optionValue(quoting, forward, strike, deviation, side);
}

function surfaceVol(now: Market, kind: "cap" | "swaption", strike: number, anchor: number, t: number, l = 0): number {
  const { form, coefficients } = partOf(now, FITTED_VOLS[kind]);
  return volAtStrike(form, coefficients, strike, anchor, t, l);
}

/** When a flow's rate is set, or begins to compound. */
function settingOf({ fixing, from }: CashFlow): number {
  return Math.max(Math.min(fixing, from), 0);
}

/**
 * What a flow is expected to pay, as seen at the horizon. An overnight rate that has begun has earned the forwards of
 * its first day so far, and earns the horizon's from there on.
 */
function amountValuer(flow: CashFlow, age: number): Valuer {
  const { known, gearing, from, to, fixing } = flow;
  if (gearing === 0) return () => known;
  const setting = settingOf(flow);
  if (setting >= age) return (now) => known + gearing * forwardGrowth(now.curves.projection, from - age, to - age);
  const until = fixing > from ? Math.min(Math.max(age, from), to) : to;
  return (now, earlier) => {
    const earned = forwardGrowth(agedCurves(earlier(setting), setting).projection, from, until);
    const rest = until < to ? (1 + earned) * forwardGrowth(agedCurves(now, age).projection, until, to) : 0;
    return known + gearing * (earned + rest);
  };
}

export function flowsInstrument(flows: readonly CashFlow[]): Instrument {
  return (ageing) => {
    const { age } = ageing;
    const isSet = (flow: CashFlow): boolean =>
      flow.gearing === 0 ? flow.payment <= age + SAME_TIME : settingOf(flow) < age;
    const open = flows.filter((flow) => !isSet(flow));
    const set = flows.filter(isSet).map((flow) => ({ payment: flow.payment, amount: amountValuer(flow, age) }));
    return (now, earlier) => {
      let value = presentValue(agedCurves(now, age), open);
      for (const { payment, amount } of set) value += amount(now, earlier) * weightOf(payment, now, ageing);
      return value;
    };
  };
}

/** A future's gains are paid day by day, so they are cash, and nothing is discounted. */
export function marginedFlows(flows: readonly CashFlow[]): Instrument {
  return (ageing) => {
    if (ageing.age > 0 && !ageing.withCash) return () => 0;
    const amounts = flows.map((flow) => amountValuer(flow, ageing.age));
    return (now, earlier) => amounts.reduce((sum, amount) => sum + amount(now, earlier), 0);
  };
}

/**
 * The caplets take the flat volatility of the whole cap that they are a piece of.
 * @param heldVol A normal volatility to use in place of the scenarios' surface.
 */
export function capletsInstrument(
  { periods, whole, strike, side }: Caplets,
  today: Curves,
  heldVol?: number,
): Instrument {
  const last = whole[whole.length - 1];
  return (ageing) => {
    const { age } = ageing;
    const interestOf = (period: RatePeriod): Valuer => amountValuer(asOnePeriod(today, interestFlow(period)), age);
    const [interests, lastInterest] = [periods.map(interestOf), interestOf(last)];
    const roots = periods.map((period) => Math.sqrt(varianceTime(period, age)));
    const readsSurface = heldVol === undefined && roots.some((root) => root > 0);
    return (now, earlier) => {
      const vol = readsSurface
        ? surfaceVol(now, "cap", strike, lastInterest(now, earlier) / last.accrual, last.end - age)
        : (heldVol ?? 0);
      const quoting = readsSurface ? partOf(now, FITTED_VOLS.cap).form.quoting : NORMAL;
      let value = 0;
      for (let i = 0; i < periods.length; i++) {
        const { accrual, payment } = periods[i];
        const option = rateOption(quoting, interests[i](now, earlier) / accrual, strike, vol * roots[i], side);
        value += accrual * weightOf(payment, now, ageing) * option;
      }
      return value;
    };
  };
}

/** The scenario's swaption volatilities as normal ones, for expiries that count from `age` years before it. */
function normalSwaptions(now: Market, age: number): VolSurface {
  const { quoting } = partOf(now, FITTED_VOLS.swaption).form;
  return {
    quoting: NORMAL,
    swaptions: (time, tenor) => ({
      vol(strike, forward) {
        const expiry = time - age;
        const vol = surfaceVol(now, "swaption", strike, forward, expiry, tenor);
        if (isBelowReach(quoting, Math.min(forward, strike))) return 0;
        return equivalentVol(quoting, NORMAL, { forward, strike, expiry, vol });
      },
    }),
  };
}

/** One that has expired was settled in cash, at the value of its swap. One with steps is a basket of plain swaps, as in a book. */
export function swaptionInstrument(
  { swaption, swap, strike, side, isCash }: EuropeanSwaption,
  heldVol?: number,
): Instrument {
  const { expiry, tenor, isMidcurve } = swaption;
  if (isCash)
    throw new BadInput(
      "is settled by the par-yield method, which has no value on a scenario. Leave out its Settlement.",
    );
  if (isMidcurve && heldVol === undefined)
    throw new BadInput(
      "is a midcurve, whose volatility no surface of swaptions holds. Enter that of its own forward rate as its Vol.",
    );
  return ({ age, withCash }) => {
    if (expiry <= age + SAME_TIME)
      return (_, earlier) => {
        if (age > 0 && !withCash) return 0;
        const curves = agedCurves(earlier(expiry), expiry);
        return Math.max(discountedValue(curves.discount, swapFlows(curves, swap)), 0);
      };
    const root = Math.sqrt(expiry - age);
    if (hasSteps(swap))
      return (now) => {
        const curves = agedCurves(now, age);
        const surface = heldVol === undefined ? normalSwaptions(now, age) : flatSurface(NORMAL, heldVol);
        const [basket] = new CoterminalStrip(curves, swap.legs.timeline, swap, surface).quotes(curves);
        return basket.annuity * optionValue(NORMAL, basket.forward, basket.strike, basket.normalVol * root, side);
      };
    return (now) => {
      const { forward, annuity } = swaptionOptionlet(agedCurves(now, age), swaption);
      const vol = heldVol ?? surfaceVol(now, "swaption", strike, forward, expiry - age, tenor);
      const quoting = heldVol === undefined ? partOf(now, FITTED_VOLS.swaption).form.quoting : NORMAL;
      return annuity * rateOption(quoting, forward, strike, vol * root, side);
    };
  };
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
