import { type Argument, table } from "../../../cells/arguments";
import { claim } from "../../../cells/call-record";
import { type Grid, quoted } from "../../../cells/cell";
import { listed } from "../../../cells/labels";
import { enforce, GUARDS } from "../../../cells/limits";
import { orBlank, text } from "../../../cells/reader";
import { at, BadInput, located } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import { tradeResolver } from "../../../core/products/resolve";
import type { Book, Trade, TradeTerms } from "../../../core/products/trade";
import { roughPeriods } from "../../../core/products/trade-dates";
import type { RateIndex } from "../../../core/time/conventions";
import type { Timeline } from "../../../core/time/timeline";
import { readTradeRows, termsReader, TRADE_TYPES, type TradeRows } from "./trade-terms";

/** A checked table of trades. It keeps only the cells, and reads a row again whenever it is asked for. */
export class TradeTable {
  readonly size: number;
  private readonly idAt: (row: number) => string | undefined;
  readonly counterparty: (row: number) => string | undefined;
  readonly nettingSet: (row: number) => string | undefined;
  private termsAt: ((row: number, id: string) => TradeTerms) | undefined;

  /** @param isTrade Whether a row is of one of `TRADE_KINDS`. The caller reads the others. */
  constructor(
    readonly rows: TradeRows,
    private readonly name: string,
    isTrade: (row: number) => boolean = () => true,
  ) {
    this.size = rows.size;
    [this.idAt, this.counterparty, this.nettingSet] = (["Id", "Counterparty", "Netting set"] as const).map(
      (label) => rows.find(label)?.byRow(orBlank(text)) ?? (() => undefined),
    );
    this.checkRows(isTrade);
  }

  /** A trade without an Id goes by its row. */
  id(row: number): string {
    return this.idAt(row) ?? this.rows.place(row);
  }

  /** How a refusal names a row. */
  place(row: number): string {
    const id = this.idAt(row);
    return this.rows.place(row) + (id === undefined ? "" : ` (${id.slice(0, 60)})`);
  }

  /** Cheap, and never refused: the Id, the counterparty, the netting set and the rest, as they were booked. */
  terms(row: number): TradeTerms {
    return (this.termsAt ??= termsReader(this.rows))(row, this.id(row));
  }

  /** The trades on a market's calendar and conventions. A refusal names this argument, the row and the Id. */
  on(market: Market): Book {
    const resolve = tradeResolver(market);
    const within = <T>(row: number, action: () => T): T => at(this.name, () => this.within(row, action));
    return { size: this.size, within, trade: (row) => within(row, () => sized(resolve(this.terms(row)))) };
  }

  /** Refuses, before any schedule is built, trades that are too many and too long to hold at once. */
  enforcePeriods(
    timeline: Timeline,
    rows: readonly number[] = Array.from({ length: this.size }, (_, row) => row),
  ): void {
    if (rows.length * GUARDS.tradePeriods.most <= GUARDS.bookPeriods.most) return;
    const periods = rows.reduce((sum, row) => sum + roughPeriods(timeline, this.terms(row)), 0);
    enforce(GUARDS.bookPeriods, Math.round(periods), this.name);
  }

  private within<T>(row: number, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw located(error, this.place(row));
    }
  }

  private checkRows(isTrade: (row: number) => boolean): void {
    if (this.rows.find("Convention"))
      throw new BadInput("has a Convention column, but all trades share one. Give it on the curve or in the options.");
    const ids = new Set<string>();
    const currencyAt = this.rows.find("Currency")?.byRow(orBlank(text));
    let currency: string | undefined;
    const checkIndex = oneIndex();
    for (let row = 0; row < this.size; row++)
      this.within(row, () => {
        if (isTrade(row)) checkIndex(this.terms(row).index);
        if (ids.size === ids.add(this.id(row)).size)
          throw new BadInput("an earlier trade has the same Id. Remove the copy, or give each its own.");
        const own = currencyAt?.(row)?.trim().toUpperCase();
        currency ??= own;
        if (own !== undefined && own !== currency)
          throw new BadInput(`is in ${quoted(own)}, but the first trade is in ${currency}. Keep to one currency.`);
      });
    if (currency !== undefined) claim("currency", "Currency", currency);
  }
}

/** Refuses the first trade whose named rate differs from an earlier one's: a curve projects one. */
export function oneIndex(): (index: RateIndex | undefined) => void {
  let first: RateIndex | undefined;
  return (index) => {
    if (!index?.name) return;
    first ??= index;
    if (
      index.index !== first.index ||
      index.months !== first.months ||
      index.currency !== first.currency ||
      index.family !== first.family
    )
      throw new BadInput(
        `is ${quoted(index.name)}, but an earlier trade's is ${quoted(first.name!)}, and a curve projects one index. Value them apart.`,
        "Index",
      );
  };
}

export function sized(trade: Trade): Trade {
  enforce(GUARDS.tradePeriods, trade.flows.length);
  for (const option of trade.options)
    if (option.kind === "caplets") enforce(GUARDS.tradePeriods, option.periods.length);
    else if ("swap" in option)
      enforce(
        option.kind === "swaption" ? GUARDS.tradePeriods : GUARDS.latticePeriods,
        option.swap.legs.fixed.ends.length,
      );
  return trade;
}

export function readTrades(grid: Grid, name = "trades"): TradeTable {
  return new TradeTable(readTradeRows(grid), name);
}

export const tradesArgument: Argument<TradeTable> = table(
  readTrades,
  `A row per trade: Id, Type (${listed(TRADE_TYPES)}), Side, Notional (negative if sold), Start, Tenor or Maturity, ` +
    "Strike. Optionally Frequency, Fixing, Counterparty and Netting set.",
);
