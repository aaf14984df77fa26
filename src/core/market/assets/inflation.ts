import type { Curve } from "../curves/curve";
import { solveRising } from "../../math/roots";
import { black } from "../quoting/black";
import type { Optionlet } from "../quoting/implied";
import type { Side } from "../quoting/strike";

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
