import { RandomStream } from "../math/random";
import { pooled, type Sample, sampleOf } from "../math/sample";
import { addScaled } from "../math/vectors";
import { inShards, shardRanges, type Task } from "../task";
import { SAME_TIME } from "../time/timeline";
import { BLOCK, PathBlock, type Stop } from "./block";
import type { Counterparty, Simulation } from "./simulation";

/** [from, to). */
export type Span = readonly [from: number, to: number];

/** Where paths go: the exposure dates from 0 on, and the stops in between, in order. */
export interface Route {
  readonly dates: readonly number[];
  readonly stops: readonly Stop[];
}

const PURPOSES = { step: 0, bridge: 1, hazard: 2, barrier: 3 };
const MOST_DATES = 2 ** 16;
const VISITS_BETWEEN_YIELDS = 32;

/** Each block has its own numbers for each step. So they are the same however the work is cut up. */
export function randomFor({ seed }: Simulation, block: number, date: number, use: keyof typeof PURPOSES): RandomStream {
  return new RandomStream(seed, 4 * (block * MOST_DATES + date) + PURPOSES[use]);
}

export function blockCount({ paths }: Simulation): number {
  return Math.ceil(paths / BLOCK);
}

export function pathCount({ paths }: Simulation, [from, to]: Span): number {
  return Math.min(to * BLOCK, paths) - from * BLOCK;
}

export function routeThrough(simulation: Simulation, dates: readonly number[], stops: readonly Stop[]): Route {
  const sorted = stops.toSorted((first, second) => first.time - second.time);
  const times = new Set(sorted.map(({ time }) => time));
  simulation.limit("steps", simulation.paths * (dates.length + times.size));
  return { dates, stops: sorted };
}

/** The most numbers that a path keeps at once. They are let go at the first date after their last use. */
function widthOf({ dates, stops }: Route): number {
  let [most, next] = [0, 0];
  let kept: Stop[] = [];
  for (const date of dates) {
    while (next < stops.length && stops[next].time < date) kept.push(stops[next++]);
    most = Math.max(
      most,
      kept.reduce((sum, { width }) => sum + width, 0),
    );
    kept = kept.filter(({ until }) => until >= date);
  }
  return most;
}

/**
 * Takes some of the blocks along the route, and shows them to `visit` at each of some of its dates. Where the model
 * can bridge, the states at the dates are drawn first and the stops are filled in, so that those states are the same
 * whatever the trades.
 */
export function* sweepPaths(
  simulation: Simulation,
  route: Route,
  part: { readonly blocks: Span; readonly dates?: Span; readonly jumpsToFirst?: boolean },
  visit: (date: number, blocks: readonly PathBlock[]) => Task<void>,
): Task<void> {
  const { model, isDirect } = simulation;
  const { dates, stops } = route;
  const [first, end] = part.dates ?? [0, dates.length];
  const [from, to] = part.blocks;
  simulation.limit("memory", pathCount(simulation, part.blocks) * widthOf(route));
  const blocks = Array.from({ length: to - from }, (_, i) => {
    const paths = model.rates.paths(pathCount(simulation, [from + i, from + i + 1]));
    return new PathBlock(paths, from + i, i * BLOCK);
  });

  const isBridged = model.bridge !== undefined;
  // A margin call for the first date that is shown may need fixings that are paid before that date.
  const firstCall = stops.find(({ isValuation, until }) => isValuation && until >= dates[first]);
  const earliest = Math.min(dates[first], firstCall?.time ?? Infinity) - SAME_TIME;
  const isWanted = ({ isValuation, until }: Stop): boolean => until >= (isValuation ? dates[first] : earliest);

  let visits = 0;
  for (let date = isDirect || part.jumpsToFirst ? first : 0, next = 0; date < end; date++) {
    const time = dates[date];
    const start = next;
    while (next < stops.length && stops[next].time < time - SAME_TIME) next++;
    const passed = stops.slice(start, next);
    const visited = isBridged && !passed.some(isWanted) ? [] : passed;

    const leaders = blocks.map(({ paths }) => paths);
    const randoms = blocks.map(({ index }) => randomFor(simulation, index, date, "step"));
    if (isBridged && visited.length > 0)
      for (const [i, block] of blocks.entries()) {
        block.paths = model.bridge!(block.paths, time, randoms[i]);
        randoms[i] = randomFor(simulation, block.index, date, "bridge");
      }
    for (const stop of visited) {
      const record = isWanted(stop) ? stop.prepare() : undefined;
      for (const [i, block] of blocks.entries()) {
        if (stop.time > block.paths.time + SAME_TIME) block.paths.advance(stop.time, randoms[i]);
        const made = record?.(block);
        if (made) block.keep(stop, made instanceof Float64Array ? made : yield* made);
        if (++visits % VISITS_BETWEEN_YIELDS === 0) yield;
      }
    }
    for (const [i, block] of blocks.entries()) {
      block.paths = isDirect ? model.rates.paths(block.size) : leaders[i];
      if (block.paths.time < time) block.paths.advance(time, randoms[i]);
      if (++visits % VISITS_BETWEEN_YIELDS === 0) yield;
    }
    if (date >= first) {
      yield* visit(date, blocks);
      yield { fraction: (date + 1 - first) / (end - first) };
    }
    for (const block of blocks) block.forgetBefore(time);
  }
}

/** A table of figures, each with a value on every path of some blocks. */
export interface PathFigures {
  readonly rows: readonly (readonly Float64Array[])[];
  readonly lastPayment: number;
}

/** Figures that are means over paths, for each counterparty or for each trade. */
export interface Measure {
  readonly isByTrade?: boolean;
  /** True if a path's figure depends on all the other paths. */
  readonly needsAllPaths?: boolean;
  on(counterparties: readonly Counterparty[], blocks: Span): Task<PathFigures>;
}

export interface Estimates {
  /** In the order of the counterparties, and then of their trades. */
  readonly rows: readonly (readonly Sample[])[];
  /** Of each column's sum. */
  readonly totals: readonly Sample[];
  readonly lastPayment: number;
}

/** A group of counterparties shares its paths and bonds. It is closed at this many trades, or rows × paths. */
const GROUP = { trades: 20_000, cells: 500_000 };
/** Blocks that move together share the work of each date's layout. */
const BLOCKS_TOGETHER = 4;
/** Paths × trades. */
const LEAST_SHARD = 20_000;
/** Arrays that a row needs for each path. */
const ROW_WIDTH = 10;

function groupsOf(
  all: readonly Counterparty[],
  rowsOf: (one: Counterparty) => number,
  paths: number,
): Counterparty[][] {
  const groups: Counterparty[][] = [];
  let [trades, rows] = [Infinity, 0];
  for (const counterparty of all) {
    if (trades >= GROUP.trades || rows * paths >= GROUP.cells) {
      groups.push([]);
      [trades, rows] = [0, 0];
    }
    groups[groups.length - 1].push(counterparty);
    trades += counterparty.rows.length;
    rows += rowsOf(counterparty);
  }
  return groups;
}

/** Shares a measure out by groups of counterparties and runs of paths. Only one group's trades are resolved at a time. */
export function* estimate(
  simulation: Simulation,
  counterparties: readonly Counterparty[],
  measure: Measure,
): Task<Estimates> {
  const rowsOf = ({ rows }: Counterparty): number => (measure.isByTrade ? rows.length : 1);
  const widest = counterparties.reduce((most, counterparty) => Math.max(most, rowsOf(counterparty)), 0);
  const blocks = blockCount(simulation);
  const least = Math.max(BLOCKS_TOGETHER, LEAST_SHARD / (BLOCK * simulation.book.size));
  const together = Math.max(Math.min(least, GROUP.cells / (BLOCK * widest)), 1);
  const spans: Span[] = measure.needsAllPaths ? [[0, blocks]] : shardRanges(blocks, together, 256);
  const longest = Math.max(...spans.map((span) => pathCount(simulation, span)));
  // A margin period adds dates, which must not change the figures of counterparties that have none.
  const groups = [false, true].flatMap((isLagged) =>
    groupsOf(
      counterparties.filter(({ hasMarginPeriod = false }) => hasMarginPeriod === isLagged),
      rowsOf,
      longest,
    ),
  );
  simulation.limit("memory", Math.max(ROW_WIDTH * widest * longest, groups.length * simulation.paths));

  const shards = yield* inShards(groups.length * spans.length, function* (shard) {
    const span = spans[shard % spans.length];
    const { rows, lastPayment } = yield* measure.on(groups[Math.floor(shard / spans.length)], span);
    const sums = rows[0].map(({ length }) => new Float64Array(length));
    for (const row of rows) row.forEach((values, column) => addScaled(sums[column], 1, values, values.length));
    return { samples: rows.map((row) => row.map(sampleOf)), sums, lastPayment };
  });

  const totals = shards[0].sums.map(() => new Float64Array(simulation.paths));
  shards.forEach(({ sums }, shard) => {
    const offset = spans[shard % spans.length][0] * BLOCK;
    sums.forEach((values, column) => addScaled(totals[column].subarray(offset), 1, values, values.length));
  });
  const inGroups = groups.flatMap((_, group) =>
    shards
      .slice(group * spans.length, (group + 1) * spans.length)
      .map(({ samples }) => samples)
      .reduce((all, more) => all.map((row, i) => row.map((sample, column) => pooled(sample, more[i][column])))),
  );
  let next = 0;
  const byCounterparty = new Map(groups.flat().map((party) => [party, inGroups.slice(next, (next += rowsOf(party)))]));
  const rows = counterparties.flatMap((party) => byCounterparty.get(party)!);
  const lastPayment = shards.reduce((last, shard) => Math.max(last, shard.lastPayment), 0);
  return { rows, totals: totals.map(sampleOf), lastPayment };
}
