import type { Interpolant } from "../../math/interpolation/interpolant";
import { interpolate } from "../../math/interpolation/interpolate";
import { solveRising } from "../../math/roots";
import type { Curve } from "../curves/curve";
import { black } from "../quoting/black";
import { flatVolOfTimeValue, intrinsicValue, type Optionlet, volOfTimeValue } from "../quoting/implied";
import type { Side } from "../quoting/strike";
import { LOGNORMAL } from "./asset";

/** The index is lognormal, and both curves are deterministic (Korn and Kruse), so there is no convexity adjustment. */
export interface InflationCurves {
  readonly nominal: Curve;
  readonly real: Curve;
}

/** E[I(end)/I(start)], by Fisher's relation. */
export function indexGrowth({ nominal, real }: InflationCurves, start: number, end: number): number {
  const logIndex = (time: number): number => real.logDiscount(time) - nominal.logDiscount(time);
  return Math.exp(logIndex(end) - logIndex(start));
}

/** ln P_R, from the par rate of a zero-coupon swap. */
export function realLogDiscount(nominal: Curve, rate: number, time: number): number {
  return nominal.logDiscount(time) + time * Math.log1p(rate);
}

/**
 * An option on the index's growth over a period, paid at its end. `forward` is the growth expected, `expiry` the
 * period's length, over which alone variance accrues, and `annuity` the discount factor.
 */
export function inflationCaplet(curves: InflationCurves, start: number, end: number): Optionlet {
  return { forward: indexGrowth(curves, start, end), expiry: end - start, annuity: curves.nominal.discount(end) };
}

/** The caplets of a year-on-year cap whose periods end at these rising times. The first starts today. */
export function yearOnYearCaplets(curves: InflationCurves, ends: readonly number[]): Optionlet[] {
  return ends.map((end, i) => inflationCaplet(curves, i === 0 ? 0 : ends[i - 1], end));
}

/** @param growth The strike as a growth of the index: 1 + k for one year. */
export function inflationCapletPrice(caplet: Optionlet, growth: number, vol: number, side: Side): number {
  return caplet.annuity * black({ forward: caplet.forward, strike: growth, expiry: caplet.expiry, vol, side });
}

/** A period of a swap or a cap. The strike compounds over its `years`, which may have begun before today. */
export interface InflationPeriod extends Optionlet {
  readonly years: number;
}

export function strikeGrowth({ years }: InflationPeriod, rate: number): number {
  return (1 + rate) ** years;
}

/** The fixed rate at which a swap of these periods is worth nothing. With one period it is the breakeven rate. */
export function parInflationRate(periods: readonly InflationPeriod[]): number {
  const last = periods[periods.length - 1];
  const guess = Math.log(last.forward) / last.years;
  if (periods.length === 1) return Math.expm1(guess);
  const owed = (logRate: number): number =>
    periods.reduce((sum, { annuity, forward, years }) => sum + annuity * (Math.exp(logRate * years) - forward), 0);
  return Math.expm1(solveRising(owed, { guess, step: 0.01, min: -700, max: 700 }) ?? NaN);
}

/** Year-on-year caps or floors at one strike. */
export interface CapLadder {
  /** Up to the last quote. */
  readonly caplets: readonly Optionlet[];
  /** 1 + the strike. */
  readonly growth: number;
  readonly side: Side;
  /** In rising order of `years`, which counts the cap's caplets. */
  readonly quotes: readonly { readonly years: number; readonly price: number }[];
}

const monotoneCubic = (xs: number[], ys: number[]): Interpolant =>
  interpolate({ xs, ys }, { method: "steffen", extrapolation: "flat" });

/** Carries the prices to every year by a monotone cubic, and inverts their differences. */
function byPrices({ caplets, growth, side, quotes }: CapLadder): number[] {
  const prices = monotoneCubic([0, ...quotes.map(({ years }) => years)], [0, ...quotes.map(({ price }) => price)]);
  return caplets.map((caplet, i) => {
    const timeValue = prices.value(i + 1) - prices.value(i) - intrinsicValue([caplet], growth, side);
    return volOfTimeValue(LOGNORMAL, caplet.forward, growth, caplet.expiry, timeValue / caplet.annuity);
  });
}

/**
 * Finds one volatility for the caplets between each two quotes, runs a monotone cubic through those, and scales it in
 * each span to reprice the quotes. A jump in the forwards then leaves no mark, and only an arbitrage has no solution.
 */
function byVols({ caplets, growth, side, quotes }: CapLadder): number[] {
  const spans = quotes.map(({ years, price }, k) => {
    const before = quotes[k - 1] ?? { years: 0, price: 0 };
    const own = caplets.slice(before.years, years);
    const timeValue = price - before.price - intrinsicValue(own, growth, side);
    return { first: before.years, own, timeValue, level: flatVolOfTimeValue(LOGNORMAL, own, growth, timeValue) };
  });
  const solved = spans.filter(({ level }) => level > 0);
  const middles = solved.map(({ first, own }) => first + (own.length - 1) / 2);
  const shape = monotoneCubic(
    middles,
    solved.map(({ level }) => level),
  );
  return spans.flatMap(({ first, own, timeValue, level }) => {
    if (!(level > 0)) return own.map(() => level);
    const tilts = own.map((_, i) => shape.value(first + i) / level);
    const stretched = own.map((caplet, i) => ({ ...caplet, expiry: caplet.expiry * tilts[i] ** 2 }));
    const scale = flatVolOfTimeValue(LOGNORMAL, stretched, growth, timeValue);
    return tilts.map((tilt) => scale * tilt);
  });
}

/** Each gives the caplets' volatilities: 0 where there is no time value, and NaN where none is large enough. */
export const INFLATION_STRIPPERS = { vols: byVols, prices: byPrices };
