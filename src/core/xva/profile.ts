import { risingDistinct } from "../lists";
import { sampleQuantiles } from "../math/quantiles";
import { type Sample, sampleOf } from "../math/sample";
import { addScaled } from "../math/vectors";
import { inShards, shardRanges, stage, type Task } from "../task";
import { PathBlock, scratch } from "./block";
import { NettedBook } from "./netting";
import { type Holding, Portfolio } from "./portfolio";
import { blockCount, randomFor, type Route, routeThrough, type Span, sweepPaths } from "./path-sweep";
import type { Counterparty, Simulation } from "./simulation";
import type { BlockValues } from "./valuation";

/** The book's exposure at one date, and the quantiles of that or of its value. */
export interface ProfilePoint {
  readonly time: number;
  readonly positive: Sample;
  readonly discountedPositive: Sample;
  readonly negative: Sample;
  readonly discountedNegative: Sample;
  readonly value: Sample;
  readonly quantiles: readonly number[];
}

export interface Profile {
  readonly points: readonly ProfilePoint[];
  readonly lastPayment: number;
}

/** Paths × dates × trades. */
const WORK_PER_RUN = 2_000_000;

/**
 * Quantiles need all paths at once, so workers share the dates. Unless it may jump there, each must first take its
 * paths to its own dates, which pays only as far as there are trades to value.
 */
function runsOfDates(paths: number, dates: number, trades: number, mayJump: boolean): Span[] {
  return shardRanges(dates, Math.ceil(WORK_PER_RUN / (paths * trades)), mayJump ? 16 : Math.min(2 + (trades >> 5), 16));
}

/** @param levels Rising. */
export function* exposureProfile(
  simulation: Simulation,
  counterparties: readonly Counterparty[],
  levels: readonly number[],
  quantilesOf: "positive" | "value" = "positive",
): Task<Profile> {
  const book = yield* stage(NettedBook.of(simulation, counterparties), 0, 0);
  const trades = counterparties.reduce((sum, { rows }) => sum + rows.length, 0);
  const runs = runsOfDates(simulation.paths, book.route.dates.length, trades, simulation.isDirect);
  const shards = yield* inShards(runs.length, function* (run) {
    const points: ProfilePoint[] = [];
    const [positive, negative, value, discounts, product] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(simulation.paths),
    );
    const [ofPositive, ofNegative, ofValue] = scratch(3);
    const discounted = (values: Float64Array): Sample => {
      for (let path = 0; path < values.length; path++) product[path] = discounts[path] * values[path];
      return sampleOf(product);
    };
    const part = { blocks: [0, blockCount(simulation)] as const, dates: runs[run] };
    yield* sweepPaths(simulation, book.route, part, function* (date, blocks) {
      const parties = book.exposuresAt(date);
      for (const sums of [positive, negative, value]) sums.fill(0);
      for (const block of blocks) {
        block.paths.discounts(block.partOf(discounts));
        for (const exposures of parties) {
          yield* exposures(block, { positive: ofPositive, negative: ofNegative, value: ofValue });
          addScaled(block.partOf(positive), 1, ofPositive, block.size);
          addScaled(block.partOf(negative), 1, ofNegative, block.size);
          addScaled(block.partOf(value), 1, ofValue, block.size);
        }
      }
      points.push({
        time: book.route.dates[date],
        positive: sampleOf(positive),
        discountedPositive: discounted(positive),
        negative: sampleOf(negative),
        discountedNegative: discounted(negative),
        value: sampleOf(value),
        quantiles: sampleQuantiles(quantilesOf === "value" ? value : positive, levels),
      });
    });
    return points;
  });
  return { points: shards.flat(), lastPayment: book.portfolio.lastPayment };
}

/** The highest expected exposure so far, at each date. */
export function effectiveExposures({ points }: Profile): number[] {
  let highest = 0;
  return points.map(({ positive }) => (highest = Math.max(highest, positive.mean)));
}

/** The mean over the first year, or over a shorter life, of figures that each hold for the step up to their date. */
export function firstYearMean({ points, lastPayment }: Profile, figures: readonly number[]): number {
  const end = Math.min(1, lastPayment, points[points.length - 1].time);
  if (end === 0) return figures[0];
  let sum = 0;
  for (let k = 1; k < points.length && points[k - 1].time < end; k++)
    sum += figures[k] * (Math.min(points[k].time, end) - points[k - 1].time);
  return sum / end;
}

export interface TradeQuantiles {
  readonly dates: readonly number[];
  /** By date, then by series (the short rate if it is wanted, then each trade), then by level. */
  readonly quantiles: readonly (readonly number[])[][];
}

/** Besides the quantiles, a value is checked to be monotone at this many even steps across the paths' range. */
const CHECKS = 12;
/** A move the wrong way by less than this share of the largest value is rounding. */
const ROUNDING = 1e-9;

/** States of a one-factor model at the quantiles of its factor. A monotone value has its own quantiles there. */
class Landmarks {
  private readonly levels: readonly number[];
  private readonly block: PathBlock;
  private readonly values: Float64Array;
  private order: number[] = [];

  constructor(
    private readonly simulation: Simulation,
    private readonly wanted: readonly number[],
    private readonly factors: Float64Array,
  ) {
    this.levels = risingDistinct([0, 1, ...wanted, ...wanted.map(mirrored)]);
    this.values = new Float64Array(this.levels.length + CHECKS);
    this.block = new PathBlock(simulation.model.rates.paths(this.values.length), 0, 0);
  }

  moveTo(blocks: readonly PathBlock[]): void {
    const { paths } = this.block;
    for (const block of blocks) this.factors.set(block.paths.factors[0], block.offset);
    const marks = sampleQuantiles(this.factors, this.levels);
    const [low, high] = [marks[0], marks[marks.length - 1]];
    for (let i = 1; i <= CHECKS; i++) marks.push(low + ((high - low) * i) / (CHECKS + 1));
    paths.advance(blocks[0].paths.time, randomFor(this.simulation, 0, 0, "step"));
    paths.factors[0].set(marks);
    this.order = marks.map((_, i) => i).sort((first, second) => marks[first] - marks[second]);
  }

  /** Undefined unless the value is monotone in the factor. */
  quantilesOf(valueInto: BlockValues): number[] | undefined {
    const { values, order, levels } = this;
    valueInto(this.block, values);
    const slack = ROUNDING * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const moves = (sign: number): boolean =>
      order.every((place, i) => i === 0 || sign * (values[place] - values[order[i - 1]]) >= -slack);
    if (moves(1)) return this.wanted.map((level) => values[levels.indexOf(level)]);
    return moves(-1) ? this.wanted.map((level) => values[levels.indexOf(mirrored(level))]) : undefined;
  }
}

function mirrored(level: number): number {
  return Number((1 - level).toPrecision(14));
}

/** Each trade as a holding of its own, with the route that they need. */
export function* tradeByTrade(
  simulation: Simulation,
  rows: readonly number[],
  checkDates: (count: number) => void,
): Task<{ portfolio: Portfolio; holdings: Holding[]; route: Route }> {
  const portfolio = new Portfolio(simulation);
  const holdings: Holding[] = [];
  for (const row of rows) holdings.push(yield* portfolio.hold(yield* portfolio.resolve([row]), [row]));
  const dates = simulation.datesTo(portfolio.lastPayment);
  checkDates(dates.length);
  return { portfolio, holdings, route: routeThrough(simulation, dates, yield* stage(portfolio.prepare(dates), 0, 0)) };
}

/** The quantiles of each trade's value, at rising levels. */
export function* tradeQuantiles(
  simulation: Simulation,
  rows: readonly number[],
  levels: readonly number[],
  request: { readonly shortRate: boolean; readonly checkDates: (count: number) => void },
): Task<TradeQuantiles> {
  const { portfolio, holdings, route } = yield* tradeByTrade(simulation, rows, request.checkDates);
  const { dates } = route;
  const jumpsToFirst = route.stops.length === 0;
  const runs = runsOfDates(simulation.paths, dates.length, rows.length, jumpsToFirst);

  // Room for one date's figures, which every run uses again.
  const [values, factors] = [0, 1].map(() => new Float64Array(simulation.paths));
  const shards = yield* inShards(runs.length, function* (run) {
    const quantiles: number[][][] = [];
    const landmarks =
      simulation.model.isOneFactor && levels.length < 100 ? new Landmarks(simulation, levels, factors) : undefined;
    const part = { blocks: [0, blockCount(simulation)] as const, dates: runs[run], jumpsToFirst };
    yield* sweepPaths(simulation, route, part, function* (date, blocks) {
      const valuesOf = portfolio.valuesAt(dates[date]);
      const series = holdings.map((holding) => ({ hasMemory: holding.hasMemory, valueInto: valuesOf(holding) }));
      if (request.shortRate)
        series.unshift({ hasMemory: false, valueInto: ({ paths }, into) => paths.shortRates(into) });
      if (series.some(({ hasMemory }) => !hasMemory)) landmarks?.moveTo(blocks);
      const row: number[][] = [];
      for (const { hasMemory, valueInto } of series) {
        const known = hasMemory ? undefined : landmarks?.quantilesOf(valueInto);
        for (const block of known ? [] : blocks) {
          valueInto(block, block.partOf(values));
          yield;
        }
        row.push(known ?? sampleQuantiles(values, levels));
      }
      quantiles.push(row);
    });
    return quantiles;
  });
  return { dates, quantiles: shards.flat() };
}
