import { type Argument, table } from "../../../cells/arguments";
import { claim } from "../../../cells/call-record";
import { type Grid, quoted } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { orBlank, text } from "../../../cells/reader";
import { at, BadInput, located } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import { MARKET_DATA } from "../../../core/market/market-data";
import { tradeResolver } from "../../../core/products/resolve";
import type { Book, Trade, TradeTerms } from "../../../core/products/trade";
import { roughPeriods } from "../../../core/products/trade-dates";
import type { RateIndex } from "../../../core/time/conventions";
import type { Timeline } from "../../../core/time/timeline";
import { readOnce } from "../../shared/by-content";
import { type TradeRows, readTradeRows } from "./trade-columns";
import { termsReader } from "./trade-terms";

/** A checked table of trades. It keeps only the cells, and reads a row again whenever it is asked for. */
export class TradeTable {
  readonly size: number;
  readonly counterparty: (trade: number) => string | undefined;
  readonly nettingSet: (trade: number) => string | undefined;
  /** Whether any row is a note or a leg. */
  hasFormulas = false;
  private readonly idAt: (row: number) => string | undefined;
  private termsAt: ((row: number, id: string) => TradeTerms) | undefined;
  /** Each trade's first row, if any trade has more. Otherwise trades and rows are numbered alike. */
  private firstRows: number[] | undefined;
  /** By the first row of a trade that has several legs, the others. */
  private readonly otherRows = new Map<number, number[]>();
  /** The refusal of the first row that one curve could not value with the rows before it. */
  private needsMarket: Error | undefined;
  private currency: string | undefined;

  /** @param isTrade Whether a row is of one of `TRADE_KINDS`. The caller reads the others. */
  constructor(
    readonly rows: TradeRows,
    private readonly name: string,
    isTrade: (row: number) => boolean = () => true,
  ) {
    const [idAt, counterpartyAt, nettingSetAt] = (["Id", "Counterparty", "Netting set"] as const).map(
      (label) => rows.find(label)?.byRow(orBlank(text)) ?? ((): undefined => undefined),
    );
    this.idAt = idAt;
    this.counterparty = (trade) => counterpartyAt(this.rowOf(trade));
    this.nettingSet = (trade) => nettingSetAt(this.rowOf(trade));
    this.checkRows(isTrade);
    this.size = this.firstRows?.length ?? rows.size;
  }

  /** A trade without an Id goes by its row. */
  id(trade: number): string {
    return this.idOfRow(this.rowOf(trade));
  }

  /** How a refusal names a trade. */
  place(trade: number): string {
    return this.placeOfRow(this.rowOf(trade));
  }

  /** Cheap, and never refused: the Id, the counterparty, the netting set and the rest, as they were booked. */
  terms(trade: number): TradeTerms {
    const row = this.rowOf(trade);
    const [terms, others] = [this.termsOfRow(row), this.otherRows.get(row)];
    return others ? { ...terms, otherRows: others.map((other) => this.termsOfRow(other)) } : terms;
  }

  /**
   * The trades on a market's calendar and conventions. A refusal names this argument, the row and the Id.
   * @param struck The same trades on the day that they were struck, where that is an earlier one.
   */
  on(market: Market, struck?: Book): Book {
    if (!market.part?.(MARKET_DATA)) at(this.name, () => this.requireOneCurve());
    const resolve = tradeResolver(market);
    const within = <T>(trade: number, action: () => T): T =>
      at(this.name, () => this.within(this.rowOf(trade), action));
    const termsOf = (trade: number): TradeTerms => {
      const terms = this.terms(trade);
      if (!struck || !(terms.strike.fromForward || terms.features.barrier)) return terms;
      const { struck: rate, struckBarrier } = struck.trade(trade);
      return {
        ...terms,
        strike: rate === undefined ? terms.strike : { rate, fromForward: false },
        features: { ...terms.features, ...struckBarrier },
      };
    };
    return { size: this.size, within, trade: (trade) => within(trade, () => sized(resolve(termsOf(trade)))) };
  }

  /** Refuses trades in several currencies, or on several indices. */
  protected requireOneCurve(): void {
    if (this.needsMarket) throw this.needsMarket;
    if (this.currency !== undefined) claim("currency", "Currency", this.currency, this.name);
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

  private rowOf(trade: number): number {
    return this.firstRows?.[trade] ?? trade;
  }

  private idOfRow(row: number): string {
    return this.idAt(row) ?? this.rows.place(row);
  }

  private placeOfRow(row: number): string {
    const id = this.idAt(row);
    return this.rows.place(row) + (id === undefined ? "" : ` (${id.slice(0, 60)})`);
  }

  private termsOfRow(row: number): TradeTerms {
    return (this.termsAt ??= termsReader(this.rows))(row, this.idOfRow(row));
  }

  private within<T>(row: number, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw located(error, this.placeOfRow(row));
    }
  }

  private checkRows(isTrade: (row: number) => boolean): void {
    const rowsById = new Map<string, number>();
    const currencyAt = this.rows.find("Currency")?.byRow(orBlank(text));
    const checkIndex = oneIndex();
    for (let row = 0; row < this.rows.size; row++)
      this.within(row, () => {
        const terms = isTrade(row) ? this.termsOfRow(row) : undefined;
        this.hasFormulas ||= terms?.features.formula !== undefined;
        const first = rowsById.get(this.idOfRow(row));
        if (first === undefined) rowsById.set(this.idOfRow(row), row);
        else this.join(first, row, terms);
        const own = currencyAt?.(row)?.trim().toUpperCase();
        this.currency ??= own;
        if (this.needsMarket) return;
        try {
          checkIndex(terms?.index);
          if (own !== undefined && own !== this.currency)
            throw new BadInput(
              `is in ${quoted(own)}, but the first trade is in ${this.currency}. Keep to one currency, or give a market as the curve.`,
            );
        } catch (error) {
          this.needsMarket = located(error, this.placeOfRow(row)) as Error;
        }
      });
    if (this.otherRows.size > 0) this.firstRows = [...rowsById.values()];
  }

  private join(first: number, row: number, terms: TradeTerms | undefined): void {
    const earlier = terms?.shape.joinsRows ? this.termsOfRow(first) : undefined;
    if (!earlier?.shape.joinsRows)
      throw new BadInput("an earlier trade has the same Id. Remove the copy, or give each its own.");
    if ((["counterparty", "nettingSet"] as const).some((name) => (terms![name] ?? earlier[name]) !== earlier[name]))
      throw new BadInput("has another Counterparty or Netting set than the first leg of its trade. Make them agree.");
    this.otherRows.set(first, [...(this.otherRows.get(first) ?? []), row]);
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
        `is ${quoted(index.name)}, but an earlier trade's is ${quoted(first.name!)}, and a curve projects one index. Value them apart, or give a market as the curve.`,
        "Index",
      );
  };
}

export function sized(trade: Trade): Trade {
  for (const { flows, indexed, options } of trade.parts) {
    enforce(GUARDS.tradePeriods, flows.length + indexed.length);
    for (const option of options)
      if (option.kind === "caplets") enforce(GUARDS.tradePeriods, option.whole.length);
      else if ("swap" in option)
        enforce(
          option.kind === "swaption" ? GUARDS.tradePeriods : GUARDS.latticePeriods,
          option.swap.legs.fixed.ends.length,
        );
  }
  return trade;
}

export const readTrades: (grid: Grid, name?: string) => TradeTable = readOnce(
  (grid, name = "trades") => new TradeTable(readTradeRows(grid), name),
);

export const tradesArgument: Argument<TradeTable> = table(
  readTrades,
  "A row per trade: Id, Type (swap, cap, swaption, bermudan, bond, forward, cds and more), Side, Notional (negative if " +
    "sold), Start, Tenor or Maturity, Strike, and whatever else it has: Index, Notionals, Floor, Counterparty and so on.",
);
