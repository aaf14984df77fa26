// A book's derivatives in its market's own quotes. Linear flows and plain options go from discount factors to the curves'
// parameters, and through the stored Jacobian to the quotes. Any other trade is differenced in the quotes that it reads.

import { Holdings } from "../book/holdings";
import { hasSlopes } from "../book/market-options";
import type { OptionSlopes } from "../book/option-value";
import { type MarkedBook, bookPricer, withinRow } from "../book/pricer";
import { pipOf } from "../market/assets/fx";
import type { Market } from "../market/market";
import { withData } from "../market/market-data";
import { differenced, CENTRAL_SLOPE, CURVATURE } from "../math/differences";
import { sumOf } from "../math/vectors";
import type { QuotedMarket } from "../quoted-market/quoted-market";
import { type Task, shardRanges, inShards } from "../task";

/** Derivatives in quotes, by row. A row that is left out has none. */
export type RowSlopes = Map<number, number>;

const TRADES_BETWEEN_YIELDS = 64;
const MICROSECONDS_PER_SHARD = 60_000;
/** Roughly what it takes to solve a market again. */
const MICROSECONDS_PER_MARKET = 1_000;
/** Of the move that a row's risk is quoted for: small for a rate or a volatility, and large beside the noise of a grid. */
const [SLOPE_STEP, CURVATURE_STEP] = [0.1, 2];
/** A point is a hundred times a basis point, but its steps need not be. */
const STEP_IN_POINTS = 0.02;

/** The move that a row's risk is quoted for: a basis point, a point, a pip, or 1% of a spot. */
export function quoteUnit(market: QuotedMarket, row: number): number {
  const { type, name, quoting } = market.rows[row];
  if (type === "spot") return market.quotes[row] / 100;
  if (type === "fxswap") return pipOf(market.names.pairOf(name));
  return type === "option" || type === "correlation" || quoting?.type === "lognormal" ? 1e-2 : 1e-4;
}

function stepOf(market: QuotedMarket, row: number, size: number): number {
  const unit = quoteUnit(market, row);
  return (
    size *
    unit *
    (market.rows[row].type === "spot" || (unit === 1e-2 && market.rows[row].type !== "fxswap") ? STEP_IN_POINTS : 1)
  );
}

function movedRow(market: Market, quoted: QuotedMarket, row: number, size: number): Market {
  return size === 0 ? market : withData(market, quoted.withQuotes(quoted.quotes.with(row, quoted.quotes[row] + size)));
}

function addTo(slopes: RowSlopes, row: number, slope: number): void {
  if (slope !== 0) slopes.set(row, (slopes.get(row) ?? 0) + slope);
}

/** For the whole book, or for each trade: per unit of each quote, with everything rebuilt. */
export function* quoteSlopes(marked: MarkedBook, quoted: QuotedMarket, detail: "total" | "trades"): Task<RowSlopes[]> {
  const { book, market } = marked;
  const slopes = Array.from({ length: detail === "total" ? 1 : book.size }, (): RowSlopes => new Map());
  const plain = new Holdings(marked);
  const others: { slot: number; holdings: Holdings }[] = [];
  for (let row = 0; row < book.size; row++) {
    const [trade, slot] = [book.trade(row), detail === "total" ? 0 : row];
    const within = withinRow(book, row);
    if (within(() => trade.parts.every((part) => hasSlopes(market, part)))) plain.add(slot, trade, within);
    else others[others.push({ slot, holdings: new Holdings(marked) }) - 1].holdings.add(0, trade, within);
    if (row % TRADES_BETWEEN_YIELDS === 0) yield;
  }

  plain.close();
  const gradient = quoted.layout.system.gradientOver(plain.sums, quoted.solution.parameters);
  let next = 0;
  const sink: OptionSlopes = {
    ladder: (ladder, slope) => plain.sums.slopes(ladder, slope, gradient),
    heard: withData(
      market,
      quoted.heardBy((row, slope = 0) => addTo(slopes[next], row, sink.vega * slope)),
    ),
    vega: 0,
  };
  yield* plain.slopes(market, sink, (slot) => {
    quoted.solution.quoteSlopes(gradient.take(), (row, slope) => addTo(slopes[slot], row, slope));
    next = slot + 1;
  });

  const readers = yield* readersByRow(
    market,
    quoted,
    others.map(({ holdings }) => holdings),
  );
  const rows = [...readers.keys()];
  const cost = sumOf(
    [...readers.values()].map((own) => 2 * (MICROSECONDS_PER_MARKET + sumOf(own.map((i) => others[i].holdings.cost)))),
  );
  marked.allow?.(cost / 1e6);
  const found = yield* eachRow(rows, cost, (row) =>
    differenced(CENTRAL_SLOPE, stepOf(quoted, row, SLOPE_STEP), function* (size) {
      const [state, values] = [movedRow(market, quoted, row, size), [] as number[]];
      for (const i of readers.get(row)!) values.push((yield* others[i].holdings.values(state))[0]);
      return values;
    }),
  );
  rows.forEach((row, r) => readers.get(row)!.forEach((i, k) => addTo(slopes[others[i].slot], row, found[r][k])));
  return slopes;
}

/** For each row, which of the holdings read it. */
function* readersByRow(market: Market, quoted: QuotedMarket, all: readonly Holdings[]): Task<Map<number, number[]>> {
  const readers = new Map<number, number[]>();
  let reader = 0;
  const heard = withData(
    market,
    quoted.heardBy((row) => {
      if (!readers.has(row)) readers.set(row, []);
      if (readers.get(row)!.at(-1) !== reader) readers.get(row)!.push(reader);
    }),
  );
  for (; reader < all.length; reader++) {
    yield* all[reader].values(heard);
    yield;
  }
  return readers;
}

/** Runs `task` for each row, over all workers. */
function* eachRow(
  rows: readonly number[],
  cost: number,
  task: (row: number) => Task<Float64Array>,
): Task<Float64Array[]> {
  if (rows.length === 0) return [];
  const ranges = shardRanges(rows.length, Math.ceil((rows.length * MICROSECONDS_PER_SHARD) / cost));
  const parts = yield* inShards(ranges.length, function* (shard) {
    const [chosen, found] = [rows.slice(...ranges[shard]), [] as Float64Array[]];
    for (const row of chosen) yield { fraction: found.push(yield* task(row)) / chosen.length };
    return found;
  });
  return parts.flat();
}

/** The second derivative of the book's value in each of these quotes, the others held. */
export function* quoteCurvatures(marked: MarkedBook, quoted: QuotedMarket, rows: readonly number[]): Task<RowSlopes> {
  const pricer = yield* bookPricer(marked, "total");
  pricer.allow(3 * rows.length);
  const found = yield* eachRow(rows, 3 * rows.length * (pricer.cost + MICROSECONDS_PER_MARKET), (row) =>
    differenced(CURVATURE, stepOf(quoted, row, CURVATURE_STEP), (size) =>
      pricer.values(movedRow(marked.market, quoted, row, size)),
    ),
  );
  return new Map(rows.map((row, i) => [row, found[i][0]]));
}
