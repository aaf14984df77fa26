import { risingDistinct } from "../lists";
import { sampleQuantiles } from "../math/quantiles";
import { inShards } from "../shards";
import { stage, type Task } from "../task";
import { Block } from "./block";
import { type Holding, Portfolio } from "./portfolio";
import { runsOfDates } from "./profile";
import type { Simulation } from "./simulation";
import type { BlockValues } from "./valuation";
import { blockCount, randomFor, routeThrough, walk } from "./path-sweep";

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
  private readonly block: Block;
  private readonly values: Float64Array;
  private readonly factors: Float64Array;
  private order: number[] = [];

  constructor(
    private readonly simulation: Simulation,
    private readonly wanted: readonly number[],
  ) {
    this.levels = risingDistinct([0, 1, ...wanted, ...wanted.map(mirrored)]);
    this.values = new Float64Array(this.levels.length + CHECKS);
    this.block = new Block(simulation.model.rates.paths(this.values.length), 0, 0);
    this.factors = new Float64Array(simulation.paths);
  }

  moveTo(blocks: readonly Block[]): void {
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

/** The quantiles of each trade's value, at rising levels. */
export function* tradeQuantiles(
  simulation: Simulation,
  rows: readonly number[],
  levels: readonly number[],
  request: { readonly shortRate: boolean; readonly checkDates: (count: number) => void },
): Task<TradeQuantiles> {
  const portfolio = new Portfolio(simulation);
  const holdings: Holding[] = [];
  for (const row of rows) holdings.push(yield* portfolio.hold(yield* portfolio.resolve([row]), [row]));
  const dates = simulation.datesTo(portfolio.lastPayment);
  request.checkDates(dates.length);
  const route = routeThrough(simulation, dates, yield* stage(portfolio.prepare(dates), 0, 0));
  const jumpsToFirst = route.stops.length === 0;
  const runs = runsOfDates(simulation.paths, dates.length, rows.length, jumpsToFirst);

  const shards = yield* inShards(runs.length, function* (run) {
    const quantiles: number[][][] = [];
    const values = new Float64Array(simulation.paths);
    const landmarks =
      simulation.model.isOneFactor && levels.length < 100 ? new Landmarks(simulation, levels) : undefined;
    const part = { blocks: [0, blockCount(simulation)] as const, dates: runs[run], jumpsToFirst };
    yield* walk(simulation, route, part, function* (date, blocks) {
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
