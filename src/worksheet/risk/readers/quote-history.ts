// A history beside a market, whose columns are that market's own quotes.

import { type Grid, quoted as inQuotes } from "../../../cells/cell";
import { parseLabel } from "../../../cells/labels";
import { anyNumber, signedCorrelation } from "../../../cells/quantities";
import { at, BadInput } from "../../../core/errors";
import { asPercent, figure } from "../../../core/format";
import { movesByRatio, placeOfQuote } from "../../../core/market-risk/quote-families";
import type { PastQuotes } from "../../../core/market-risk/quote-scenarios";
import { type Market, partOf } from "../../../core/market/market";
import { MARKET_INDEX, monomialValue } from "../../../core/market/market-data";
import type { QuotedMarket } from "../../../core/quoted-market/quoted-market";
import type { RowType } from "../../../core/quoted-market/rows";
import { futuresRate } from "../../curves/readers/futures-quotes";
import { unscaled } from "../../market/readers/quote-cells";
import { type History, readHistory } from "../../shared/history";
import { QuoteLabels } from "./quote-labels";

/** A level above this, and above five times today's, is likely in percent or basis points. */
const LARGEST_RATE = 0.2;
const LARGEST_BY_TYPE: Partial<Record<RowType, number>> = { basis: 0.03, xccy: 0.03, swaption: 0.05, cap: 0.05 };
const TIMES_TODAY = 5;
/** A series that the Unit setting leaves this many times below today's level is likely in another unit. */
const TIMES_BELOW_TODAY = 50;
const UNIT_REMEDY = "Put each column's unit after its label: (%), (bp) or (decimal).";

/** A column as the table's units make it, and as its numbers stand. */
interface Figures {
  readonly label: string;
  readonly scaled: readonly number[];
  readonly written: readonly number[];
}

function aboveZero(level: number): number {
  if (level > 0) return level;
  throw new BadInput(`is ${figure(level)}, but this quote is above 0. Fill in its level, and not its change.`);
}

/** Nearer to 1 than this factor, an exchange rate may well have been on the other side of it. */
const FAR_FROM_PARITY = 3;

/** A pair's history that is quoted the other way round would turn every gain into a loss. */
function refuseInverted(levels: readonly number[], today: number): void {
  const known = levels.filter((level) => !Number.isNaN(level));
  const isOtherSide = known.length > 0 && known.every((level) => (level - 1) * (today - 1) < 0);
  if (Math.max(today, 1 / today) > FAR_FROM_PARITY && isOtherSide)
    throw new BadInput(`is quoted the other way round from today's ${figure(today)}. Give 1 over each level.`);
}

/** Turns one observation into the terms that the row's quote moves in, or refuses it. */
function levelReader(market: QuotedMarket, row: number, { label, scaled, written }: Figures): (i: number) => number {
  const [given, today] = [market.rows[row], market.quotes[row]];
  const { type, name, coupon } = given;
  if (movesByRatio(given)) return (i) => aboveZero(scaled[i]);
  if (type === "correlation") return (i) => signedCorrelation.read(parseLabel(label).unit ? scaled[i] : written[i]);
  if (type === "fxswap") {
    const spot = monomialValue(market, market.names.exchange(name.slice(0, 3), name.slice(3)));
    const years = Math.max(placeOfQuote(given, market.names.valuationDate).expiry, 1 / 52);
    return (i) => {
      if (Math.abs(written[i]) <= spot * years) return written[i];
      throw new BadInput(
        `${figure(written[i])} is too large beside the spot. Give the forward less the spot, not pips.`,
      );
    };
  }
  const hasUnit = parseLabel(label).unit !== undefined;
  const most = Math.max(LARGEST_BY_TYPE[type] ?? LARGEST_RATE, TIMES_TODAY * Math.abs(today));
  const isShrunk = scaled.every(
    (level, i) => !level || (level !== written[i] && TIMES_BELOW_TODAY * Math.abs(level) < Math.abs(today)),
  );
  return (i) => {
    if (type === "cds" || type === "swaption" || type === "cap") aboveZero(scaled[i]);
    if (type === "future" && written[i] > 50) return futuresRate.read(written[i]);
    if (coupon !== undefined && written[i] > 50)
      throw new BadInput("is a price, but a bond moves by its yield. Give that.");
    if (hasUnit || (Math.abs(scaled[i]) <= most && !(isShrunk && scaled[i]))) return scaled[i];
    throw new BadInput(`is ${asPercent(scaled[i])}, far from today's ${asPercent(today)}. ${UNIT_REMEDY}`);
  };
}

export function readPastQuotes(grid: Grid, market: Market, quoted: QuotedMarket): History & PastQuotes {
  const history = readHistory(grid);
  // A Unit setting is for rates, spreads and volatilities. Prices and points stand as they are written.
  const asWritten = readHistory(grid, unscaled(anyNumber));
  const labels = new QuoteLabels(quoted.rows, partOf(market, MARKET_INDEX).name);
  const labelOfRow = new Map<number, string>();
  const place = (row: number): string => history.place(row);
  const series = history.names.map((label, column) => {
    const rows = labels.rowsOf(label);
    for (const row of rows) {
      const twin = labelOfRow.get(row);
      if (twin) throw new BadInput(`${inQuotes(twin)} and ${inQuotes(label)} are the same quote. Keep one.`);
      labelOfRow.set(row, label);
    }
    function levels(): number[] {
      const [scaled, written] = [history, asWritten].map((one) => one.rows.map((values) => values[column]));
      const levelAt = levelReader(quoted, rows[0], { label, scaled, written });
      const read = scaled.map((level, i) =>
        Number.isNaN(level) ? NaN : at(place(i), () => at(label, () => levelAt(i))),
      );
      const { type, name } = quoted.rows[rows[0]];
      if (type === "spot" && quoted.names.pairOf(name)) at(label, () => refuseInverted(read, quoted.quotes[rows[0]]));
      return read;
    }
    return { label, rows, levels };
  });
  return { ...history, place, size: history.rows.length, series };
}
