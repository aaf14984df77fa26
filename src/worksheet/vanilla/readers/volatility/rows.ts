import { OR_A_NOTE } from "../../../../cells/call-record";
import { optionalField } from "../../../../cells/reader";
import { frequency } from "../../../../cells/times";
import { at, BadInput } from "../../../../core/errors";
import { asPercent, figure } from "../../../../core/format";
import type { Market } from "../../../../core/market/market";
import { impliedVol } from "../../../../core/market/quoting/implied";
import type { Quoting } from "../../../../core/market/quoting/option";
import { type Strike, strikeRate } from "../../../../core/market/quoting/strike";
import { capRate } from "../../../../core/market/underlyings/caplets";
import { type VolRow, quotesOf } from "../../../../core/market/volatility/quote-rows";
import { optionletsOf, type VolQuote } from "../../../../core/market/volatility/quotes";
import { describeWhen, type When } from "../../../../core/time/timeline";
import { termCell } from "../greeks";
import { quotingSettings } from "./quoting";

export const volSettings = {
  ...quotingSettings,
  frequency: optionalField(frequency, "How often the quoted caps fix."),
};

/** A price and a volatility in one row may differ by this share, as rounded figures do. */
const PRICE_ROUNDING = 0.01;

/** The row with the volatility that its price implies. */
export function withImpliedVol(
  { curves, timeline }: Market,
  quoting: Quoting,
  row: VolRow,
  capMonths?: number,
): VolRow {
  const { price, sides = [1], vol, source } = row;
  if (price === undefined) return row;
  const [{ instrument }] = quotesOf(timeline, [row], capMonths);
  const options = optionletsOf(curves, instrument);
  const strike = strikeRate(row.strike, capRate(options));
  // By parity, a straddle is two payers less the swap.
  const swap = options.reduce((sum, { annuity, forward }) => sum + annuity * (forward - strike), 0);
  const trade = { strike, side: sides[0], price: sides.length > 1 ? (price + swap) / 2 : price };
  const implied = at(source, () => impliedVol(quoting, options, trade));
  if (Number.isNaN(vol)) return { ...row, vol: implied };
  if (Math.abs(implied - vol) <= PRICE_ROUNDING * vol) return row;
  throw new BadInput(
    `implies a volatility of ${figure(implied)}, but its Vol is ${figure(vol)}. Keep one of the two, ${OR_A_NOTE}`,
    source,
    "Price",
  );
}

/** The columns that identify quotes in a calibrator's `fit` table. Only those that apply to some quote are there. */
export function quoteKeys(quotes: readonly VolQuote[]): Record<string, (number | string)[]> {
  const cell = (when: When | undefined): number | string => (when ? termCell(when) : "");
  const instruments = quotes.map(({ instrument }) => instrument);
  const columns = {
    Expiry: instruments.map(({ given }) => cell(given.expiry)),
    Tenor: instruments.map(({ kind, given }) => (kind === "swaption" ? cell(given.tenor) : "")),
    Maturity: instruments.map(({ kind, given }) => (kind === "cap" ? cell(given.tenor) : "")),
    Strike: quotes.map(({ strike }) => termCell(strike)),
  };
  return Object.fromEntries(Object.entries(columns).filter(([, cells]) => cells.some((one) => one !== "")));
}

/** For the options `weights` and `exclude`: ATM, ATM+25bp, 2% or 105. */
export function strikeName(strike: Strike): string {
  if (strike.fromForward) return String(termCell(strike));
  return Math.abs(strike.rate) < 1 ? asPercent(strike.rate) : figure(strike.rate);
}

/** For the same options: 5Yx10Y, 5Yx10Y@ATM+25bp, cap/5Y@2% or caplet/1Y@2%. */
export function volQuoteName({ instrument: { kind, given }, strike }: VolQuote): string {
  const times = [given.expiry, given.tenor].flatMap((when) => (when ? [describeWhen(when)] : [])).join("x");
  const level = strikeName(strike);
  return `${kind === "swaption" ? "" : `${kind}/`}${times}${level === "ATM" ? "" : `@${level}`}`;
}
