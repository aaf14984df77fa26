// A market's quotes as factors of risk: which move together, in what way, and which of them a book reads.

import { bookPricer, type MarkedBook } from "../book/pricer";
import { groupsOf } from "../lists";
import { withData } from "../market/market-data";
import type { VolPlace } from "../market/volatility/nodes";
import type { QuotedMarket } from "../quoted-market/quoted-market";
import { isAmong, type MarketRow, OUTRIGHT_TYPES, type RowType, UNQUOTED_TYPES } from "../quoted-market/rows";
import type { Task } from "../task";
import type { Day } from "../time/day";
import { lengthInYears, type When } from "../time/timeline";
import { BASEL_HORIZONS } from "./measures";
import type { MovedPart } from "./scenarios";

/** The quotes of a name's curve, and its spot. The others are volatilities, dividends, turns and correlations. */
export const CURVE_AND_SPOT_TYPES: readonly RowType[] = [
  ...OUTRIGHT_TYPES,
  "basis",
  "fxswap",
  "xccy",
  "cds",
  "inflation",
  "spot",
];

/** One name's quotes of one kind. Its outright rates are one kind, whatever their instruments. */
export interface QuoteFamily {
  /** "SOFR rates", "ACME cds". */
  readonly label: string;
  /** Of its first row. */
  readonly type: RowType;
  readonly rows: readonly number[];
}

/** The families that the book's value depends on, in the market's order. */
export function* familiesRead(marked: MarkedBook, quoted: QuotedMarket): Task<QuoteFamily[]> {
  const { rows } = quoted;
  const read = new Set<number>();
  const heard = quoted.heardBy((row) => read.add(row));
  yield* (yield* bookPricer(marked, "total")).values(withData(marked.market, heard));
  const labelOf = ({ name, type }: MarketRow): string => `${name} ${isAmong(OUTRIGHT_TYPES, type) ? "rates" : type}`;
  const quotes = rows.flatMap(({ type }, row) => (isAmong(UNQUOTED_TYPES, type) ? [] : row));
  return [...groupsOf(quotes, (row) => labelOf(rows[row]))]
    .filter(([, own]) => own.some((row) => read.has(row)))
    .map(([label, own]) => ({ label, type: rows[own[0]].type, rows: own }));
}

/** A risk reversal or a butterfly, which may have either sign. */
export function isSmileSpread({ assetStrike }: MarketRow): boolean {
  return assetStrike?.kind === "RR" || assetStrike?.kind === "BF";
}

/** Spots and lognormal volatilities move by their ratios, and all else by its differences. */
export function movesByRatio(row: MarketRow): boolean {
  return row.type === "spot" || (row.type === "option" && !isSmileSpread(row)) || row.quoting?.type === "lognormal";
}

/** The same for two rows only if they have one strike. It is empty at the money, and where there is no strike. */
export function strikeKey({ strike, assetStrike }: Pick<MarketRow, "strike" | "assetStrike">): string {
  if (assetStrike) return assetStrike.kind === "atm" ? "" : JSON.stringify(assetStrike);
  return !strike || (strike.fromForward && strike.rate === 0) ? "" : `${strike.fromForward} ${strike.rate}`;
}

/** A swaption's expiry and tenor. Any other quote has one time, its maturity. */
export function placeOfQuote({ type, start, tenor }: MarketRow, today: Day): VolPlace {
  const after = (years: number, when: When | undefined): number =>
    when?.kind === "date" ? (when.day - today) / 365 : years + (when ? lengthInYears(when) : 0);
  const from = after(0, start);
  const to = after(from, tenor);
  return type === "swaption" ? { expiry: from, tenor: to - from } : { expiry: to, tenor: 0 };
}

/** A row's kind of factor, and its own liquidity horizon or else Basel's. */
export function partOfQuote({ names }: QuotedMarket, { name, type, liquidityHorizon }: MarketRow): MovedPart {
  const part = (kind: MovedPart["kind"], usual: keyof typeof BASEL_HORIZONS): MovedPart => ({
    kind,
    liquidityHorizon: liquidityHorizon ?? BASEL_HORIZONS[usual],
  });
  switch (type) {
    case "spot":
      return part(names.pairOf(name) ? "FX" : "Equity", "spot");
    case "dividend":
      return part("Equity", "dividend");
    case "option":
      return part("Volatility", names.pairOf(name) ? "fxVol" : "equityVol");
    case "swaption":
    case "cap":
      return part("Volatility", "rateVol");
    case "cds":
      return part("Credit", "credit");
    case "inflation":
      return part("Inflation", "rate");
    case "correlation":
      return part("Correlation", "other");
    default:
      return part("Rates", "rate");
  }
}
