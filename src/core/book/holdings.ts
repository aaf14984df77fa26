import { NoSolution } from "../errors";
import { FlowSums, type NettedFlows } from "../market/flow-sums";
import { type Market, partOf } from "../market/market";
import { curveFinder, MARKET_DATA } from "../market/market-data";
import type { Trade, TradePart } from "../products/trade";
import { runToEnd, type Task } from "../task";
import type { BermudanMethod } from "./callable-options";
import { MarketOptions } from "./market-options";
import type { MarketOption, OptionSlopes } from "./option-value";

const MICROSECONDS_BETWEEN_YIELDS = 5_000;

export interface Valuing extends BermudanMethod {
  readonly market: Market;
  /** Of the values. Unset on a plain curve. */
  readonly currency?: string;
  /** Hears what must be said beside a trade's value. */
  readonly warn?: (id: string, warning: string) => void;
}

interface Held {
  readonly slot: number;
  /** The ladder of its exchange rate, or −1. */
  readonly exchange: number;
}

/** A trade, or some of its parts. */
export type HeldTrade = Pick<Trade, "notional" | "parts"> & { readonly id?: string };

export type Within = <T>(action: () => T) => T;

/** Trades that are valued together, in state after state. Those in one slot give one value, and their flows are netted. */
export class Holdings {
  readonly sums: FlowSums;
  readonly resolver: MarketOptions;
  hasBermudans = false;
  /** How many values there are. */
  private size = 0;
  private readonly ladders: (Held & { readonly ladder: number })[] = [];
  private readonly options: (Held & {
    readonly notional: number;
    readonly option: MarketOption;
    readonly within: Within;
  })[] = [];
  private readonly exchanges = new Map<string | undefined, number>();
  /** The last slot's flows, by their exchange rate. */
  private readonly open = new Map<number, NettedFlows>();

  constructor(private readonly valuing: Valuing) {
    const { market, currency } = valuing;
    this.sums = new FlowSums(currency === undefined && market.curves.discount === market.curves.projection);
    this.resolver = new MarketOptions(market, this.sums, valuing);
  }

  /** Roughly the microseconds that one valuation takes. */
  get cost(): number {
    this.close();
    return this.options.reduce((sum, { option }) => sum + option.cost, 1 + this.sums.cost);
  }

  /**
   * @param slot No lower than the last.
   * @param within Names the trade in a refusal.
   */
  add(slot: number, { id, notional, parts }: HeldTrade, within: Within): void {
    if (slot >= this.size) this.close();
    this.size = slot + 1;
    within(() => {
      for (const part of parts) {
        const exchange = this.exchangeOf(part.on.currency);
        if (!this.open.has(exchange)) this.open.set(exchange, this.sums.ladder());
        this.open.get(exchange)!.add(part.flows, notional, part.on).addIndexed(part.indexed, notional, part.on);
        for (const form of part.options) {
          const option = this.resolver.of(form, part);
          this.options.push({ slot, exchange, notional: notional * form.weight, option, within });
          if (option.warning && id !== undefined) this.valuing.warn?.(id, option.warning);
          this.hasBermudans ||= form.kind === "bermudan";
        }
      }
    });
  }

  /** In cash, by slot. */
  *values(state: Market): Task<Float64Array> {
    const { sums, options } = this;
    this.close();
    sums.read(curveFinder(state));
    const result = new Float64Array(this.size);
    for (const { slot, exchange, ladder } of this.ladders) result[slot] += this.rateOf(exchange) * sums.values[ladder];
    for (let next = 0; next < options.length;) {
      next = this.addOptions(state, next, result);
      if (next < options.length) yield;
    }
    if (result.every(Number.isFinite)) return result;
    throw new NoSolution("have a value too large to compute. Check the rates and the volatilities.", "trades");
  }

  /** Gives `sink` the derivatives of each slot's value in turn, and calls `done` after each. Every part must have slopes. */
  *slopes(state: Market, sink: OptionSlopes, done: (slot: number) => void): Task<void> {
    const { sums, ladders, options } = this;
    this.close();
    sums.read(curveFinder(state));
    for (let [slot, i, j] = [0, 0, 0]; slot < this.size; slot++) {
      for (; ladders[i]?.slot === slot; i++) {
        const { exchange, ladder } = ladders[i];
        sink.ladder(ladder, this.rateOf(exchange));
        if (exchange >= 0) sink.ladder(exchange, sums.values[ladder]);
      }
      for (; options[j]?.slot === slot; j++) {
        const { exchange, notional, option, within } = options[j];
        within(() => option.slopes!(state, notional * this.rateOf(exchange), sink));
        if (exchange >= 0) sink.ladder(exchange, notional * option.value(state));
        if (j % 256 === 255) yield;
      }
      done(slot);
      if (slot % 256 === 255) yield;
    }
  }

  /** Ends the last slot. Its flows then take their place among the sums. */
  close(): void {
    for (const [exchange, flows] of this.open)
      this.ladders.push({ slot: this.size - 1, exchange, ladder: this.sums.add(flows) });
    this.open.clear();
  }

  private rateOf(exchange: number): number {
    return exchange < 0 ? 1 : this.sums.values[exchange];
  }

  private exchangeOf(own: string | undefined): number {
    const { sums, exchanges, valuing } = this;
    if (own === valuing.currency) return -1;
    if (!exchanges.has(own))
      exchanges.set(
        own,
        sums.add(
          sums.ladder().addMonomial(partOf(valuing.market, MARKET_DATA).names.exchange(own!, valuing.currency!)),
        ),
      );
    return exchanges.get(own)!;
  }

  /** Adds a few milliseconds' worth of options, and returns the next one. */
  private addOptions(state: Market, from: number, result: Float64Array): number {
    const { options } = this;
    let i = from;
    try {
      for (let work = 0; i < options.length && work < MICROSECONDS_BETWEEN_YIELDS; i++) {
        const { slot, exchange, notional, option } = options[i];
        result[slot] += notional * this.rateOf(exchange) * option.value(state);
        work += option.cost;
      }
      return i;
    } catch (error) {
      return options[i].within(() => {
        throw error;
      });
    }
  }
}

/** The value today of one trade that needs no grid. */
export function valueOfParts(valuing: Valuing, parts: readonly TradePart[]): number {
  const holdings = new Holdings(valuing);
  holdings.add(0, { notional: 1, parts }, (action) => action());
  return runToEnd(holdings.values(valuing.market))[0];
}
