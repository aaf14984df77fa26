import { BoundedCache } from "../../core/cache";
import type { RateIndex } from "../../core/time/conventions";
import type { Cell } from "../../cells/cell";
import { labelKey } from "../../cells/labels";

const OVERNIGHT: Readonly<Record<string, RegExp>> = {
  USD: /sofr|fedfunds?|effr/,
  EUR: /este?r|eonia|^(eur)?str$/,
  GBP: /sonia/,
  CHF: /saron/,
  JPY: /tona/,
  CAD: /corra/,
  AUD: /aonia/,
};
const TERM: Readonly<Record<string, RegExp>> = {
  EUR: /euribor/,
  AUD: /bbsw/,
  CAD: /cdor/,
  SEK: /stibor/,
  NOK: /nibor/,
};
const MAJOR_CURRENCY = /usd|eur|gbp|chf|jpy|cad|aud|sek|nok/;

const parsed = new BoundedCache<string, RateIndex | null>(256);

/** Undefined for a name that is no rate's, such as that of a credit index. */
export function parseRateIndex(cell: Cell): RateIndex | undefined {
  return typeof cell === "string" ? (parsed.remember(cell, rateIndexNamed) ?? undefined) : undefined;
}

function rateIndexNamed(name: string): RateIndex | null {
  const key = labelKey(name);
  const currencyIn = (names: typeof TERM): string | undefined =>
    Object.keys(names).find((code) => names[code].test(key));
  const currency = currencyIn(OVERNIGHT) ?? currencyIn(TERM) ?? MAJOR_CURRENCY.exec(key)?.[0].toUpperCase();
  const [, size, unit] = /(\d{1,2})(m|y)/.exec(key) ?? [];
  const months = size ? Number(size) * (unit === "y" ? 12 : 1) : undefined;
  const family = /fedfund|effr/.test(key) ? "fed funds" : /eonia|libor|tibor/.exec(key)?.[0];
  const isTerm = /ibor|term|bbsw|cdor/.test(key) || /^([a-z]{3})?\d{1,2}m([a-z]{3})?$/.test(key);
  if (isTerm && !/cms/.test(key)) return { name, index: "term", months, currency, family };
  return currencyIn(OVERNIGHT) || /^([a-z]{3})?(ois|overnight|rfr)$/.test(key)
    ? { name, index: "overnight", currency, family }
    : null;
}
