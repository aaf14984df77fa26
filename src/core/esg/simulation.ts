import { sampleOf, summarise, type Summary } from "../math/sample";
import { inShards, shardRanges, stage, type Task } from "../task";
import { forecast, Marginal } from "./forecast";
import { isLogged, isNormalModel, type VarModel } from "./model";
import { PathGenerator, pathsPerShard, pathsPerYield } from "./paths";

/** Which values of a simulation are wanted. A cell is one series at one step, and the series vary fastest. */
export interface SeriesSimulation {
  readonly model: VarModel;
  readonly seed: number;
  /** The first is path 0. */
  readonly firstPath: number;
  readonly paths: number;
  /** Rising, from 1. */
  readonly steps: readonly number[];
  readonly series: readonly number[];
}

/** Simulates one path, and puts its cells, on the model's scale, into `cells` from `offset` on. */
function record(
  generator: PathGenerator,
  steps: Int32Array,
  series: Int32Array,
  cells: Float64Array,
  offset: number,
): void {
  const { level } = generator;
  for (let k = 0, step = 0; k < steps.length; k++) {
    for (; step < steps[k]; step++) generator.step();
    for (let j = 0; j < series.length; j++) cells[offset++] = level[series[j]];
  }
}

/** Calls `visit` with the cells of a few paths at a time, path after path. It may change them. */
function* visitPaths(
  simulation: SeriesSimulation,
  [from, to]: readonly [number, number],
  visit: (batch: Float64Array, place: number) => void,
): Task<void> {
  const generator = new PathGenerator(simulation.model, simulation.seed);
  const [steps, series] = [Int32Array.from(simulation.steps), Int32Array.from(simulation.series)];
  const cells = steps.length * series.length;
  const stride = Math.min(pathsPerYield(generator.cost(steps[steps.length - 1])), to - from);
  const batch = new Float64Array(stride * cells);
  for (let first = from; first < to; first += stride) {
    const paths = Math.min(stride, to - first);
    for (let i = 0; i < paths; i++) {
      generator.begin(simulation.firstPath + first + i);
      record(generator, steps, series, batch, i * cells);
    }
    visit(batch.subarray(0, paths * cells), first - from);
    yield { fraction: (first + paths - from) / (to - from) };
  }
}

function shardsOf({ model, seed, paths, steps }: SeriesSimulation, most?: number): [number, number][] {
  return shardRanges(paths, pathsPerShard(new PathGenerator(model, seed).cost(steps.at(-1)!)), most);
}

function loggedCells({ model, steps, series }: SeriesSimulation): Uint8Array {
  return Uint8Array.from(steps.flatMap(() => series.map((j) => Number(isLogged(model.transforms[j])))));
}

/** One cell's value on every path, from shards that each hold their paths' cells in a row. */
export function acrossPaths(shards: readonly Float64Array[], cells: number, cell: number): Float64Array {
  const values = new Float64Array(shards.reduce((sum, { length }) => sum + length, 0) / cells);
  let path = 0;
  for (const shard of shards) for (let i = cell; i < shard.length; i += cells) values[path++] = shard[i];
  return values;
}

/** Every path's cells in the series' own units, path after path, in shards. */
export function simulateValues(simulation: SeriesSimulation): Task<Float64Array[]> {
  return simulateCells(simulation, loggedCells(simulation));
}

/** @param logged 1 for a cell that is to be taken out of its logarithm. */
function simulateCells(simulation: SeriesSimulation, logged: Uint8Array): Task<Float64Array[]> {
  const shards = shardsOf(simulation);
  return inShards(shards.length, function* (shard) {
    const values = new Float64Array((shards[shard][1] - shards[shard][0]) * logged.length);
    yield* visitPaths(simulation, shards[shard], (batch, place) => {
      for (let i = 0; i < batch.length; i++) if (logged[i % logged.length]) batch[i] = Math.exp(batch[i]);
      values.set(batch, place * logged.length);
    });
    return values;
  });
}

/** Up to this many values are kept and sorted. Past it they are counted into bins as they come. */
const MOST_KEPT = 4_000_000;
const BINS = 256;
/** The bins cover this many standard deviations on each side of a cell's centre. */
const REACH = 6;
const BINS_PER_DEVIATION = BINS / (2 * REACH);
/** Of all shards together. */
const MOST_COUNTS = 4_000_000;
const MOST_PATHS_A_TALLY = 1_000_000;
/** Where the law is not normal, bins are even in asinh(this × deviations). They are finer at the centre, and reach 50. */
const STRETCH = 4;
/** The paths that find each cell's centre and spread, where no formula does. */
const PILOT_PATHS = 100;

interface Tally {
  /** In a normal model a bin holds under 2% of a shard's paths, so 16 bits do unless a cell has no spread to speak of. */
  readonly counts: Uint16Array | Uint32Array;
  /** Of the gaps to each cell's expected mean, and of their squares. */
  readonly sums: Float64Array;
  readonly squares: Float64Array;
}

/** Cell by cell, so that one cell's bins stay in the cache. */
function addBatch(
  { counts, sums, squares }: Tally,
  batch: Float64Array,
  laws: readonly Marginal[],
  logged: Uint8Array,
  isNormal: boolean,
): void {
  const [cells, bins] = [laws.length, BINS];
  for (let cell = 0; cell < cells; cell++) {
    const { centre, spread, mean } = laws[cell];
    const scale = spread > 0 ? BINS_PER_DEVIATION / spread : 0;
    const isLog = logged[cell] === 1;
    let sum = 0;
    let square = 0;
    for (let i = cell; i < batch.length; i += cells) {
      const even = (batch[i] - centre) * scale;
      const place = isNormal ? even : BINS_PER_DEVIATION * Math.asinh((STRETCH * even) / BINS_PER_DEVIATION);
      const bin = (place + bins / 2) | 0;
      counts[cell * bins + (bin < 0 ? 0 : bin < bins ? bin : bins - 1)]++;
      const gap = (isLog ? Math.exp(batch[i]) : batch[i]) - mean;
      sum += gap;
      square += gap * gap;
    }
    sums[cell] += sum;
    squares[cell] += square;
  }
}

function* tally(simulation: SeriesSimulation, range: [number, number], laws: readonly Marginal[]): Task<Tally> {
  const [{ length }, isNormal] = [laws, isNormalModel(simulation.model)];
  const total = {
    counts: new (isNormal ? Uint16Array : Uint32Array)(length * BINS),
    sums: new Float64Array(length),
    squares: new Float64Array(length),
  };
  const logged = loggedCells(simulation);
  yield* visitPaths(simulation, range, (batch) => addBatch(total, batch, laws, logged, isNormal));
  return total;
}

/** In standard deviations from the centre. The values in a bin are taken as evenly spread. */
function binnedQuantile(counts: Float64Array, level: number, isNormal: boolean): number {
  const size = counts.reduce((sum, count) => sum + count);
  if (size === 0) return 0;
  let rank = level * (size - 1) + 0.5;
  let bin = 0;
  while (rank > counts[bin]) rank -= counts[bin++];
  const place = (bin + rank / counts[bin]) / BINS_PER_DEVIATION - REACH;
  return isNormal ? place : Math.sinh(place) / STRETCH;
}

/** Each cell's law, or a normal one that lies about where it does. */
function* cellLaws(simulation: SeriesSimulation): Task<Marginal[]> {
  const { model, steps, series } = simulation;
  if (isNormalModel(model)) {
    const byStep = yield* forecast(model, steps.at(-1)!);
    return steps.flatMap((step) => series.map((j) => byStep[step - 1][j]));
  }
  const cells = steps.length * series.length;
  const pilot = yield* simulateCells({ ...simulation, paths: PILOT_PATHS }, new Uint8Array(cells));
  return Array.from({ length: cells }, (_, cell) => {
    const { mean, squares } = sampleOf(acrossPaths(pilot, cells, cell));
    return new Marginal(model.transforms[series[cell % series.length]], mean, Math.sqrt(squares / PILOT_PATHS));
  });
}

/** Memory does not grow with the paths. */
export function* streamSummaries(simulation: SeriesSimulation, levels: readonly number[]): Task<Summary[]> {
  const { model, paths } = simulation;
  const laws = yield* stage(cellLaws(simulation), 0, 0);
  const affordable = Math.min(64, Math.floor(MOST_COUNTS / (laws.length * BINS)));
  const shards = shardsOf(simulation, Math.max(2, affordable, Math.ceil(paths / MOST_PATHS_A_TALLY)));
  const tallies = yield* inShards(shards.length, (shard) => tally(simulation, shards[shard], laws));
  const counts = new Float64Array(BINS);
  return laws.map((law, i) => {
    let [sum, squares] = [0, 0];
    counts.fill(0);
    for (const shard of tallies) {
      sum += shard.sums[i];
      squares += shard.squares[i];
      for (let bin = 0; bin < BINS; bin++) counts[bin] += shard.counts[i * BINS + bin];
    }
    return {
      mean: law.mean + sum / paths,
      standardError: Math.sqrt(Math.max(squares - (sum * sum) / paths, 0) / (paths - 1) / paths),
      quantiles: levels.map((level) => law.at(binnedQuantile(counts, level, isNormalModel(model)))),
    };
  });
}

/** The distribution of each cell over the paths, with its quantiles at rising `levels`. */
export function* seriesSummaries(simulation: SeriesSimulation, levels: readonly number[]): Task<Summary[]> {
  const cells = simulation.steps.length * simulation.series.length;
  if (cells * simulation.paths > MOST_KEPT) return yield* streamSummaries(simulation, levels);
  const shards = yield* simulateValues(simulation);
  const summaries: Summary[] = [];
  for (let cell = 0; cell < cells; cell++) {
    summaries.push(summarise(acrossPaths(shards, cells, cell), levels));
    if (cell % Math.ceil(500_000 / simulation.paths) === 0) yield;
  }
  return summaries;
}

export interface Outlook {
  readonly mean: number;
  readonly deviation: number;
  readonly quantiles: readonly number[];
}

/** The same in closed form for a normal model, which needs no paths, and over the paths for any other. */
export function* seriesOutlooks(simulation: SeriesSimulation, levels: readonly number[]): Task<Outlook[]> {
  if (isNormalModel(simulation.model))
    return (yield* cellLaws(simulation)).map((law) => ({
      mean: law.mean,
      deviation: law.deviation,
      quantiles: levels.map((level) => law.quantile(level)),
    }));
  return (yield* seriesSummaries(simulation, levels)).map(({ mean, standardError, quantiles }) => ({
    mean,
    deviation: standardError * Math.sqrt(simulation.paths),
    quantiles,
  }));
}
