import { taskAt } from "../errors";
import { risingDistinct } from "../lists";
import { summarise } from "../math/sample";
import { inShards, shardRanges, stage, type Task } from "../task";
import { isoDate } from "../time/day";
import { VarProblem, type VarRequest } from "./fit";
import { requireTame, type VarModel } from "./model";
import { PathPricer, priceScenarios, type ScenarioBook } from "./pricing";
import { part, type SeriesSample } from "./sample";
import { acrossPaths, seriesOutlooks } from "./simulation";

/** One forecast, beside what came about. */
export interface BacktestOutcome {
  readonly actual: number;
  readonly mean: number;
  readonly lower: number;
  readonly upper: number;
  /** The forecast that no series moves. */
  readonly unchanged: number;
}

/**
 * What is judged at one origin, horizon after horizon.
 * @param ahead The series as they were so many steps after the origin.
 */
export type Judge = (
  model: VarModel,
  ahead: (step: number) => readonly number[],
  origin: number,
) => Task<BacktestOutcome[]>;

type Band = readonly [lower: number, upper: number];

interface Sampling {
  readonly paths: number;
  readonly seed: number;
}

/** With one seed for all origins, their sampling errors would not average out. */
function seedAt(origin: number, seed: number): number {
  return (seed + Math.imul(origin, 0x9e3779b9)) >>> 0;
}

export function seriesJudge(
  horizons: readonly number[],
  series: readonly number[],
  band: Band,
  { paths, seed }: Sampling,
): Judge {
  const steps = risingDistinct(horizons);
  return function* (model, ahead, origin) {
    const simulation = { model, steps, series, paths, firstPath: 0, seed: seedAt(origin, seed) };
    const outlooks = yield* seriesOutlooks(simulation, band);
    return horizons.flatMap((step) =>
      series.map((j, column) => {
        const { mean, quantiles } = outlooks[steps.indexOf(step) * series.length + column];
        return { mean, lower: quantiles[0], upper: quantiles[1], actual: ahead(step)[j], unchanged: ahead(0)[j] };
      }),
    );
  };
}

/** @param valuationOn The instruments, struck anew on an origin's market. */
export function priceJudge(
  valuationOn: (today: readonly number[], origin: number) => ScenarioBook,
  band: Band,
  { paths, seed }: Sampling,
): Judge {
  return function* (model, ahead, origin) {
    const valuation = valuationOn(ahead(0), origin);
    const pricer = new PathPricer(valuation);
    const [unchanged, actual] = [pricer.price(() => ahead(0)), pricer.price(ahead)];
    const prices = yield* priceScenarios(model, valuation, paths, seedAt(origin, seed));
    return Array.from(actual, (value, cell) => {
      const { mean, quantiles } = summarise(acrossPaths(prices, pricer.cells, cell), band);
      return { actual: value, mean, lower: quantiles[0], upper: quantiles[1], unchanged: unchanged[cell] };
    });
  };
}

export interface Rolling {
  /** The rows of the first fit. */
  readonly first: number;
  /** The most rows of any fit. */
  readonly window: number;
  /** The steps between origins. */
  readonly every: number;
  /** The furthest step that is judged. */
  readonly reach: number;
}

/** The last row of each fit. An origin with a gap ahead of it is left out, and counted. */
export function originsOf(
  { gaps }: SeriesSample,
  { first, every, reach }: Rolling,
): { origins: number[]; skipped: number } {
  const all: number[] = [];
  for (let origin = first - 1; origin + reach < gaps.length; origin += every) all.push(origin);
  const origins = all.filter((origin) => !gaps.slice(origin + 1, origin + reach + 1).includes(true));
  return { origins, skipped: all.length - origins.length };
}

/** The outcomes of each origin. Its fit, with the transforms and lags that it chooses, sees no later row. */
export function* backtest(
  sample: SeriesSample,
  request: VarRequest,
  rolling: Rolling,
  judge: Judge,
): Task<BacktestOutcome[][]> {
  const { origins } = originsOf(sample, rolling);
  function* fitAt(origin: number): Task<VarModel> {
    const known = part(sample, Math.max(origin + 1 - rolling.window, 0), origin + 1);
    const { model } = yield* (yield* VarProblem.of(known, request)).fit();
    requireTame(model, rolling.reach);
    return model;
  }
  const shards = shardRanges(origins.length, 1, 32);
  const outcomes = yield* inShards(shards.length, function* (shard) {
    const own = origins.slice(...shards[shard]);
    const results: BacktestOutcome[][] = [];
    for (const [i, origin] of own.entries()) {
      const end = sample.dates ? isoDate(sample.dates[origin]) : `step ${sample.rows[origin] + 1}`;
      const model = yield* taskAt("history", taskAt(`up to ${end}`, fitAt(origin)));
      const ahead = (step: number): number[] => sample.series.map((values) => values[origin + step]);
      results.push(yield* stage(judge(model, ahead, origin), i / own.length, (i + 1) / own.length));
    }
    return results;
  });
  return outcomes.flat();
}

export interface Score {
  /** The shares of the origins at which the outcome lay within, under and over the band. */
  readonly coverage: number;
  readonly below: number;
  readonly above: number;
  /** The mean of forecast less outcome. */
  readonly bias: number;
  readonly rmse: number;
  readonly unchangedRmse: number;
}

export function score(outcomes: readonly BacktestOutcome[]): Score {
  const mean = (of: (outcome: BacktestOutcome) => number | boolean): number =>
    outcomes.reduce((sum, outcome) => sum + Number(of(outcome)), 0) / outcomes.length;
  return {
    coverage: mean(({ actual, lower, upper }) => actual >= lower && actual <= upper),
    below: mean(({ actual, lower }) => actual < lower),
    above: mean(({ actual, upper }) => actual > upper),
    bias: mean((outcome) => outcome.mean - outcome.actual),
    rmse: Math.sqrt(mean((outcome) => (outcome.mean - outcome.actual) ** 2)),
    unchangedRmse: Math.sqrt(mean(({ actual, unchanged }) => (unchanged - actual) ** 2)),
  };
}
