import type { DeltaType, PremiumType } from "./fx";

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
