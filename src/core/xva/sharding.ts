import { pooled, type Sample, sampleOf } from "../math/sample";
import { addScaled } from "../math/vectors";
import { inShards, shardRanges } from "../shards";
import type { Task } from "../task";
import { BLOCK } from "./block";
import type { Counterparty, Simulation } from "./simulation";
import { blockCount, pathCount, type Span } from "./path-sweep";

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
/** Blocks that walk together share the work of each date's layout. */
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
