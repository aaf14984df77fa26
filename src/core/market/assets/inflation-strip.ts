import type { Interpolant } from "../../math/interpolation/interpolant";
import { interpolate } from "../../math/interpolation/interpolate";
import { flatVolOfTimeValue, intrinsicValue, type Optionlet, volOfTimeValue } from "../quoting/implied";
import type { Side } from "../quoting/strike";
import { LOGNORMAL } from "./asset";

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
