import { type Market } from "../market/market";
import type { Task } from "../task";
import type { VolPlace } from "../market/volatility/nodes";
import type { Book } from "../products/trade";
import { type Valuing, type Within, Holdings } from "./holdings";

/** A book with all that values it on the market. */
export interface MarkedBook extends Valuing {
  readonly book: Book;

  /** May refuse work that would take about this many seconds. */
  readonly allow?: (seconds: number) => void;
}

/** Values one book in state after state. */
export interface BookPricer {
  /** Where the options read their volatilities. */
  readonly volPlaces: readonly VolPlace[];
  readonly hasBermudans: boolean;
  /** The sum of the notionals' sizes, which sets the size of rounding errors. */
  readonly grossNotional: number;
  /** Roughly the microseconds that one valuation takes. It follows from the trades, never from a clock. */
  readonly cost: number;
  /** Refuses so many valuations if they would take too long. */
  allow(valuations: number): void;
  /** In cash: a value for each trade, or the book's alone. */
  values(state: Market): Task<Float64Array>;
}

/** Names a row in a refusal. It is kept for as long as the row's options are, so it holds nothing of the trade. */
export function withinRow(book: Book, row: number): Within {
  return (action) => book.within(row, action);
}

const TRADES_BETWEEN_YIELDS = 64;

/** @param detail For a total, all the book's cash flows are netted into one ladder. */
export function* bookPricer(marked: MarkedBook, detail: "total" | "trades"): Task<BookPricer> {
  const { book } = marked;
  const holdings = new Holdings(marked);
  let grossNotional = 0;
  for (let row = 0; row < book.size; row++) {
    const trade = book.trade(row);
    holdings.add(detail === "total" ? 0 : row, trade, withinRow(book, row));
    grossNotional += Math.abs(trade.notional);
    if (row % TRADES_BETWEEN_YIELDS === 0) yield;
  }
  const { cost, hasBermudans, resolver } = holdings;
  const allow = (valuations: number): void => marked.allow?.((valuations * cost) / 1e6);

  return {
    volPlaces: resolver.vols.places,
    hasBermudans,
    grossNotional,
    cost,
    allow,
    values: (state) => holdings.values(state),
  };
}

/** Below this, a shard is not worth another worker's reading of the book. */
const MICROSECONDS_PER_SHARD = 60_000;

export function pricingsPerShard({ cost }: BookPricer): number {
  return Math.ceil(MICROSECONDS_PER_SHARD / cost);
}

export function totalOf(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
