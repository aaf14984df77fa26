import { BadInput, NoSolution } from "../errors";
import { VOLS, type Market } from "../market/market";
import type { Task } from "../task";
import type { VolPlace } from "../market/volatility/nodes";
import { FlowSums } from "./flow-sums";
import { type BermudanMethod, type MarketOption, MarketOptions } from "./market-options";
import type { Book } from "../products/trade";

/** A book with all that values it on the market. */
export interface MarkedBook extends BermudanMethod {
  readonly book: Book;
  readonly market: Market;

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

const TRADES_BETWEEN_YIELDS = 64;
const MICROSECONDS_BETWEEN_YIELDS = 5_000;

/** @param detail For a total, all the book's cash flows are netted into one ladder. */
export function* bookPricer(marked: MarkedBook, detail: "total" | "trades"): Task<BookPricer> {
  const { book, market } = marked;
  const surface = market.part?.(VOLS);
  const isTotal = detail === "total";
  const sums = new FlowSums(market.curves.discount === market.curves.projection);
  const resolver = surface && new MarketOptions(market, surface, sums, marked);
  const netted = sums.ladder();
  const ladders: number[] = [];
  const options: { trade: number; notional: number; option: MarketOption }[] = [];
  let [hasBermudans, grossNotional] = [false, 0];
  for (let trade = 0; trade < book.size; trade++) {
    const { notional, flows, options: forms } = book.trade(trade);
    const ladder = isTotal ? netted : sums.ladder();
    for (const flow of flows) ladder.add(flow, notional);
    if (!isTotal) ladders.push(sums.add(ladder));
    for (const form of forms) {
      const option = book.within(trade, () => (resolver ?? noVols()).of(form));
      options.push({ trade, notional: notional * form.weight, option });
      hasBermudans ||= form.kind === "bermudan";
    }
    grossNotional += Math.abs(notional);
    if (trade % TRADES_BETWEEN_YIELDS === 0) yield;
  }
  if (isTotal) ladders.push(sums.add(netted));

  function* values(state: Market): Task<Float64Array> {
    sums.read(state.curves);
    const result = new Float64Array(ladders.length);
    for (let i = 0; i < ladders.length; i++) result[i] = sums.values[ladders[i]];
    for (let next = 0; next < options.length;) {
      next = addOptions(state, next, result);
      if (next < options.length) yield;
    }
    if (result.every(Number.isFinite)) return result;
    throw new NoSolution("have a value too large to compute. Check the rates and the volatilities.", "trades");
  }

  /** Adds a few milliseconds' worth of options, and returns the next one. */
  function addOptions(state: Market, from: number, result: Float64Array): number {
    let i = from;
    try {
      for (let work = 0; i < options.length && work < MICROSECONDS_BETWEEN_YIELDS; i++) {
        const { trade, notional, option } = options[i];
        result[isTotal ? 0 : trade] += notional * option.value(state);
        work += option.cost;
      }
      return i;
    } catch (error) {
      return book.within(options[i].trade, () => {
        throw error;
      });
    }
  }

  const cost = options.reduce((sum, { option }) => sum + option.cost, 1 + sums.cost);
  const allow = (valuations: number): void => marked.allow?.((valuations * cost) / 1e6);
  return { volPlaces: resolver?.volPlaces ?? [], hasBermudans, grossNotional, cost, allow, values };
}

function noVols(): never {
  throw new BadInput("is an option, but vols is empty. Enter a volatility, such as 65bp, or a table of them.");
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
