import { NoSolution } from "../../errors";
import { solveRising } from "../../math/roots";
import { bachelierDeviation, type EuropeanOption } from "./bachelier";
import { blackDeviation } from "./black";
import { checkAboveShift, isSameQuoting, type Quoting, timeValue } from "./option";
import type { Side } from "./strike";

/** An option on one rate. Its price is `annuity` times the undiscounted value. */
export interface Optionlet {
  readonly forward: number;
  readonly expiry: number;
  readonly annuity: number;
}

/** A price may fall short of intrinsic value by this share of the rates in it: a sheet keeps 15 digits. */
const ROUNDING = 2e-14;
/** A time value within this share of the price is its 15th digit, and would give a volatility made of rounding. */
const LAST_DIGIT = 6e-15;

/**
 * The volatility at which an option has this undiscounted time value. It never throws, so it suits a calibrator: it is
 * 0 for a time value of 0 or less, and NaN where no volatility is large enough.
 */
export function volOfTimeValue(
  { type, shift }: Quoting,
  forward: number,
  strike: number,
  expiry: number,
  value: number,
): number {
  if (value <= 0) return 0;
  if (!(expiry > 0)) return NaN;
  if (type === "normal") return bachelierDeviation(Math.abs(forward - strike), value) / Math.sqrt(expiry);
  if (!(value < Math.min(forward, strike) + shift)) return NaN;
  return blackDeviation(forward + shift, strike + shift, value) / Math.sqrt(expiry);
}

/** The same for the one volatility of several options at one strike, such as a cap's. `value` is discounted. */
export function flatVolOfTimeValue(
  quoting: Quoting,
  options: readonly Optionlet[],
  strike: number,
  value: number,
): number {
  const last = options[options.length - 1];
  if (options.length === 1) return volOfTimeValue(quoting, last.forward, strike, last.expiry, value / last.annuity);
  if (value <= 0) return 0;
  if (!(value < largestTimeValue(quoting, options, strike))) return NaN;
  const guess = volOfTimeValue(quoting, last.forward, strike, last.expiry, value / (last.annuity * options.length));
  const miss = (logVol: number): number =>
    Math.log(Math.max(flatTimeValue(quoting, options, strike, Math.exp(logVol)), Number.MIN_VALUE)) - Math.log(value);
  return Math.exp(solveRising(miss, { guess: Math.log(guess || 1), step: 0.25, min: -700, max: 50 }) ?? NaN);
}

/** The discounted time value of options that share a strike and a volatility. */
export function flatTimeValue(quoting: Quoting, options: readonly Optionlet[], strike: number, vol: number): number {
  let sum = 0;
  for (const { forward, expiry, annuity } of options)
    sum += annuity * timeValue(quoting, forward, strike, vol * Math.sqrt(expiry));
  return sum;
}

/** The discounted value of options at a volatility of 0. */
export function intrinsicValue(options: readonly Optionlet[], strike: number, side: Side): number {
  let sum = 0;
  for (const { forward, annuity } of options) sum += annuity * Math.max(side * (forward - strike), 0);
  return sum;
}

function largestTimeValue({ type, shift }: Quoting, options: readonly Optionlet[], strike: number): number {
  let sum = 0;
  for (const { forward, expiry, annuity } of options)
    if (expiry > 0) sum += type === "normal" ? Infinity : annuity * (Math.min(forward, strike) + shift);
  return sum;
}

/**
 * The one volatility at which `options` on `notional` are worth `price`. A price within rounding of intrinsic value
 * gives 0, and one outside the no-arbitrage bounds is refused with the bound.
 */
export function impliedVol(
  quoting: Quoting,
  options: readonly Optionlet[],
  { strike, side, price, notional = 1 }: { strike: number; side: Side; price: number; notional?: number },
): number {
  if (quoting.type === "lognormal") for (const { forward } of options) checkAboveShift(forward, strike, quoting.shift);
  if (options.every(({ expiry }) => expiry === 0))
    throw new NoSolution("does not depend on volatility, as the option expires today. Enter a later time.", "price");
  const intrinsic = intrinsicValue(options, strike, side);
  const value = price / notional - intrinsic;
  const size = options.reduce((sum, { forward, annuity }) => sum + annuity * (Math.abs(forward) + Math.abs(strike)), 0);
  const shown = (amount: number): number => Number(amount.toPrecision(14));
  const [below, above] = notional > 0 ? ["below", "above"] : ["above", "below"];
  if (value < -ROUNDING * size)
    throw new NoSolution(
      `${shown(price)} is ${below} the intrinsic value, ${shown(notional * intrinsic)}, so no volatility gives it. ` +
        `Check the price, the strike and the type.`,
      "price",
    );
  if (value <= LAST_DIGIT * intrinsic) return 0;
  const vol = flatVolOfTimeValue(quoting, options, strike, value);
  if (!Number.isNaN(vol)) return vol;
  const bound = notional * (intrinsic + largestTimeValue(quoting, options, strike));
  throw new NoSolution(
    `${shown(price)} is at or ${above} ${shown(bound)}, the value at an infinite volatility. ` +
      `Check the price, or use a larger shift or model=normal.`,
    "price",
  );
}

/** The volatility in the terms of `to` that gives the price which `option.vol` gives in the terms of `from`. */
export function equivalentVol(from: Quoting, to: Quoting, option: Omit<EuropeanOption, "side">): number {
  const { forward, strike, expiry, vol } = option;
  if (isSameQuoting(from, to)) return vol;
  if (to.type === "lognormal") checkAboveShift(forward, strike, to.shift);
  const result = volOfTimeValue(to, forward, strike, expiry, timeValue(from, forward, strike, vol * Math.sqrt(expiry)));
  if (!Number.isNaN(result)) return result;
  throw new NoSolution(
    "no lognormal volatility gives so high a price. Use a larger shift, or the normal model.",
    "vol",
  );
}
