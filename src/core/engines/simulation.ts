import { RandomStream } from "../math/random";
import { summarise, type Summary } from "../math/sample";
import type { Paths, RateModel } from "../models/rate-model";
import { inShards, shardRanges, stage, type Task } from "../task";

export interface RateSimulation {
  readonly model: RateModel;
  readonly paths: number;
  readonly seed: number;
  /** Sets the figure of interest on each path. */
  readonly observe: (paths: Paths, into: Float64Array) => void;
}

/** Paths that step together: a millisecond or so of work. */
const BLOCK = 8192;
const WIDE_BLOCK = 256;
const STEPS_BETWEEN_YIELDS = 8;
/** No less than a sheet can show, so that paths which are shown are the ones that are summarised. */
const VALUES_PER_SHARD = 400_000;
const MOST_SHARDS = 64;

function stepsOver({ longestStep = Infinity }: RateModel, span: number): number {
  return Math.max(Math.ceil(span / longestStep - 1e-9), 1);
}

/** How many steps a path takes to pass through the rising times. */
export function simulationSteps(model: RateModel, times: readonly number[]): number {
  return times.reduce((steps, time, i) => steps + stepsOver(model, time - (times[i - 1] ?? 0)), 0);
}

function* observePaths<Row>(
  { model, paths, seed, observe }: RateSimulation,
  times: readonly number[],
  stream: number,
  rowOf: (values: Float64Array) => Row,
): Task<Row[]> {
  const random = new RandomStream(seed, stream);
  const values = new Float64Array(paths);
  const blocks = Array.from({ length: Math.ceil(paths / BLOCK) }, (_, i) =>
    values.subarray(i * BLOCK, (i + 1) * BLOCK),
  );
  const states = blocks.map(({ length }) => model.paths(length));
  const rows: Row[] = [];
  let steps = 0;
  for (const time of times) {
    for (const [i, block] of states.entries()) {
      const from = block.time;
      const count = stepsOver(model, time - from);
      for (let left = count - 1; left >= 0; left--) {
        block.advance(time - (left / count) * (time - from), random);
        if (++steps % STEPS_BETWEEN_YIELDS === 0) yield { fraction: rows.length / times.length };
      }
      observe(block, blocks[i]);
    }
    rows.push(rowOf(values));
  }
  return rows;
}

/** For wide paths, whose states take more room than their figures. A shard is a run of paths, a few at a time. */
function* observeWidePaths<Row>(
  simulation: RateSimulation,
  times: readonly number[],
  rowOf: (values: Float64Array) => Row,
): Task<Row[]> {
  const { paths } = simulation;
  const batches = Math.ceil(paths / WIDE_BLOCK);
  const runs = shardRanges(batches, 2, MOST_SHARDS);
  const shards = yield* inShards(runs.length, function* (shard) {
    const [from, to] = runs[shard];
    const size = Math.min(to * WIDE_BLOCK, paths) - from * WIDE_BLOCK;
    const figures = new Float64Array(times.length * size);
    for (let batch = 0, count = to - from; batch < count; batch++) {
      const few = { ...simulation, paths: Math.min(WIDE_BLOCK, size - batch * WIDE_BLOCK) };
      let row = 0;
      const keep = (values: Float64Array): void => figures.set(values, row++ * size + batch * WIDE_BLOCK);
      yield* stage(observePaths(few, times, from + batch, keep), batch / count, (batch + 1) / count);
      yield;
    }
    return figures;
  });
  const values = new Float64Array(paths);
  const rows: Row[] = [];
  for (const row of times.keys()) {
    shards.forEach((figures, shard) => {
      const size = figures.length / times.length;
      values.set(figures.subarray(row * size, (row + 1) * size), runs[shard][0] * WIDE_BLOCK);
    });
    rows.push(rowOf(values));
    yield;
  }
  return rows;
}

/** The figure on every path, at each of the rising times. */
export function simulatePaths(simulation: RateSimulation, times: readonly number[]): Task<number[][]> {
  const listed = (values: Float64Array): number[] => Array.from(values);
  return simulation.model.pathWidth
    ? observeWidePaths(simulation, times, listed)
    : observePaths(simulation, times, 0, listed);
}

/**
 * The figure's distribution at each of the rising times. A shard is a run of times, to the first of which its paths
 * jump from today, so memory does not grow with the number of times.
 */
export function* simulateSummaries(
  simulation: RateSimulation,
  times: readonly number[],
  levels: readonly number[],
): Task<Summary[]> {
  if (simulation.model.pathWidth)
    return yield* observeWidePaths(simulation, times, (values) => summarise(values, levels));
  // Where that jump takes many steps there are fewer shards, so that the jumps cost about as much as one path.
  const { model, paths } = simulation;
  const most = Math.ceil((2 * simulationSteps(model, times)) / stepsOver(model, times[times.length - 1]));
  const runs = shardRanges(times.length, Math.ceil(VALUES_PER_SHARD / paths), Math.min(most, MOST_SHARDS));
  const shards = yield* inShards(runs.length, (shard) =>
    observePaths(simulation, times.slice(...runs[shard]), shard, (values) => summarise(values, levels)),
  );
  return shards.flat();
}
