import { NoSolution } from "../../errors";
import { figure } from "../../format";
import { millsRatio, normalCdf, normalQuantile } from "../../math/normal";
import { solveRising } from "../../math/roots";
import type { AssetForward, AssetOption } from "./asset";

/** "pa" is premium-adjusted: the hedge net of a premium that is paid in the foreign currency. */
export const DELTA_TYPES = ["spot", "forward", "spot-pa", "forward-pa"] as const;
export type DeltaType = (typeof DELTA_TYPES)[number];

export const ATM_TYPES = ["delta-neutral", "forward", "spot"] as const;
export type AtmType = (typeof ATM_TYPES)[number];

export const PREMIUM_TYPES = [
  "domestic-per-foreign",
  "pips",
  "foreign-share",
  "domestic-share",
  "foreign-per-domestic",
] as const;
export type PremiumType = (typeof PREMIUM_TYPES)[number];

function isPremiumAdjusted(type: DeltaType): boolean {
  return type === "spot-pa" || type === "forward-pa";
}

/** What turns a forward delta into one of this type. */
function deltaScale({ incomeDiscount }: AssetForward, type: DeltaType): number {
  return type === "spot" || type === "spot-pa" ? incomeDiscount : 1;
}

/** φ·D·N(φd₁), or φ·D·(K/f)·N(φd₂) if premium-adjusted. D is the foreign discount factor, or 1 for a forward delta. */
export function fxDelta(at: AssetForward, { strike, vol, side }: AssetOption, type: DeltaType): number {
  const deviation = vol * Math.sqrt(at.expiry);
  const gap = Math.log(at.forward / strike);
  const d = gap === 0 ? 0 : gap / deviation;
  const size = isPremiumAdjusted(type)
    ? (strike / at.forward) * normalCdf(side * (d - deviation / 2))
    : normalCdf(side * (d + deviation / 2));
  return side * deltaScale(at, type) * size;
}

/** The same for any option, such as one with a barrier, from its price and its slope in the spot. */
export function quotedDelta(at: AssetForward, price: number, slope: number, type: DeltaType): number {
  const hedge = slope * at.spot - (isPremiumAdjusted(type) ? price : 0);
  return (deltaScale(at, type) * hedge) / (at.discount * at.forward);
}

export function atmStrike(at: AssetForward, vol: number, atm: AtmType, type: DeltaType): number {
  if (atm !== "delta-neutral") return at[atm];
  return at.forward * Math.exp(((isPremiumAdjusted(type) ? -1 : 1) * vol * vol * at.expiry) / 2);
}

/** Past this many deviations a normal probability is 0 or 1. */
const FARTHEST = 37;

/**
 * The strike that has `delta`: above 0 for a call, and below for a put. The volatility and the expiry are above 0.
 * A premium-adjusted call's delta rises and then falls with the strike, and the market means the falling side.
 */
export function strikeOfDelta(at: AssetForward, delta: number, vol: number, type: DeltaType): number {
  const side = Math.sign(delta);
  const scale = deltaScale(at, type);
  const size = Math.abs(delta) / scale;
  const v = vol * Math.sqrt(at.expiry);
  const beyond = (largest: number): NoSolution =>
    new NoSolution(
      `no strike has a ${type} delta of ${figure(delta)}, as here it never passes ${figure(side * scale * largest)}. ` +
        `Enter one nearer to 0, or check deltaType.`,
    );
  if (!isPremiumAdjusted(type)) {
    if (size >= 1) throw beyond(1);
    return at.forward * Math.exp(v * (v / 2 - side * normalQuantile(size)));
  }
  // In z = φd₂, ln(K/f) = −v(φz + v/2), and the delta's size rises with z up to a call's peak, where v·N(z) = n(z).
  const logMoneyness = (z: number): number => -v * (side * z + v / 2);
  const logSize = (z: number): number => logMoneyness(z) + Math.log(normalCdf(z));
  const range = { guess: 0, step: 1, min: -FARTHEST, max: FARTHEST };
  const max = side < 0 ? Infinity : (solveRising((z) => v * millsRatio(-z) - 1, range) ?? FARTHEST);
  const guess = size < 1 ? normalQuantile(size) : 0;
  const root = solveRising((z) => logSize(z) - Math.log(size), { ...range, guess, step: 0.25, max });
  if (root === undefined) throw beyond(Math.exp(logSize(max)));
  return at.forward * Math.exp(logMoneyness(root));
}

/** What turns a premium in domestic units per unit of foreign notional into another quotation. */
export function premiumScale(type: PremiumType, spot: number, strike: number, pip: number): number {
  return {
    "domestic-per-foreign": 1,
    pips: 1 / pip,
    "foreign-share": 1 / spot,
    "domestic-share": 1 / strike,
    "foreign-per-domestic": 1 / (spot * strike),
  }[type];
}

/** The strike that `strikeAt` gives at the smile's own volatility there. */
export function strikeOnSmile(
  at: AssetForward,
  smile: (strike: number) => number,
  strikeAt: (vol: number) => number,
): number {
  const miss = (logStrike: number): number => logStrike - Math.log(strikeAt(smile(Math.exp(logStrike))));
  const guess = Math.log(strikeAt(smile(at.forward)));
  const root = solveRising(miss, { guess, step: Math.abs(miss(guess)) + 1e-12, min: guess - 20, max: guess + 20 });
  if (root === undefined) throw new NoSolution("no strike has this delta on the smile. Enter the strike itself.");
  return Math.exp(root);
}

/** In EURUSD the foreign currency is EUR: the price is in domestic units for each foreign one. */
export interface CurrencyPair {
  readonly foreign: string;
  readonly domestic: string;
}

/** The premium is paid in whichever currency comes first. Those not listed come just before the yen. */
const PREMIUM_ORDER = [
  "USD",
  "EUR",
  "GBP",
  "AUD",
  "NZD",
  "CAD",
  "CHF",
  "NOK SEK DKK",
  "CZK PLN TRY MXN",
  "others",
  "JPY",
];
const MAJORS = new Set(["USD", "EUR", "GBP", "AUD", "NZD", "CAD", "CHF", "NOK", "SEK", "DKK", "JPY"]);
/** Quoted in domestic pips, though their premium is paid in euros. */
const IN_PIPS = new Set(["EURGBP", "EURCAD"]);
/** A year, and the days that a roll may add to it. */
const LAST_SPOT_DELTA = 1.02;

function rank(currency: string): number {
  const place = PREMIUM_ORDER.findIndex((group) => group.includes(currency));
  return place < 0 ? PREMIUM_ORDER.indexOf("others") : place;
}

function paysForeign({ foreign, domestic }: CurrencyPair): boolean {
  return rank(foreign) <= rank(domestic);
}

/** Spot delta up to a year between major currencies, and otherwise forward; adjusted for a foreign premium. */
export function marketDeltaType(pair: CurrencyPair, expiry: number): DeltaType {
  const isSpot = MAJORS.has(pair.foreign) && MAJORS.has(pair.domestic) && expiry <= LAST_SPOT_DELTA;
  return `${isSpot ? "spot" : "forward"}${paysForeign(pair) ? "-pa" : ""}`;
}

export function marketPremiumType(pair: CurrencyPair): PremiumType {
  return paysForeign(pair) && !IN_PIPS.has(pair.foreign + pair.domestic) ? "foreign-share" : "pips";
}

export function pipOf(pair: CurrencyPair | undefined): number {
  return pair?.domestic === "JPY" ? 0.01 : 0.0001;
}
