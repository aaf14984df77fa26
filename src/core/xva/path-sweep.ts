import { RandomStream } from "../math/random";
import type { Task } from "../task";
import { SAME_TIME } from "../time/periods";
import { BLOCK, Block, type Stop } from "./block";
import type { Simulation } from "./simulation";

/** [from, to). */
export type Span = readonly [from: number, to: number];

/** Where paths go: the exposure dates from 0 on, and the stops in between, in order. */
export interface Route {
  readonly dates: readonly number[];
  readonly stops: readonly Stop[];
}

const PURPOSES = { step: 0, bridge: 1, hazard: 2 };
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
export function* walk(
  simulation: Simulation,
  route: Route,
  part: { readonly blocks: Span; readonly dates?: Span; readonly jumpsToFirst?: boolean },
  visit: (date: number, blocks: readonly Block[]) => Task<void>,
): Task<void> {
  const { model, isDirect } = simulation;
  const { dates, stops } = route;
  const [first, end] = part.dates ?? [0, dates.length];
  const [from, to] = part.blocks;
  simulation.limit("memory", pathCount(simulation, part.blocks) * widthOf(route));
  const blocks = Array.from({ length: to - from }, (_, i) => {
    const paths = model.rates.paths(pathCount(simulation, [from + i, from + i + 1]));
    return new Block(paths, from + i, i * BLOCK);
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
