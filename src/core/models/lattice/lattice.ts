import type { Task } from "../../task";
import { SAME_TIME } from "../../time/timeline";
import { type Box, Branching, type Transition } from "./branching";
import { type Ellipse, Slice } from "./slice";

/** A recombining lattice, whatever its nodes stand for. Level 0 is today, with one node. */
export interface Lattice {
  /** The nodes of each level. */
  readonly ellipses: readonly Ellipse[];
  /** From each level to the next. Steps in a row that have the same object share one table. */
  readonly moves: readonly Transition[];
}

/** The model's discount factors over the step from a level to the next. */
export interface Discounting {
  /** Chooses them so that the level's state prices reprice the bond that matures at the next level. */
  fit(level: number, slice: Slice, prices: Float64Array): void;
  /** Multiplies each node's value by its factor. */
  apply(level: number, slice: Slice, values: Float64Array): void;
}

/** Sees a level's numbers, which are overwritten afterwards. The array may be longer than the slice. */
export type Visitor = (level: number, slice: Slice, values: Float64Array) => void;

const NODES_BETWEEN_YIELDS = 100_000;

/** Carries the state (Arrow-Debreu) prices from today to the last level, and fits the discounting on the way. */
export function* forwardInduction(lattice: Lattice, discounting: Discounting, visit: Visitor): Task<void> {
  const { ellipses, moves } = lattice;
  const branchingOf = tables(lattice);
  let [prices, next] = twoBuffers(lattice);
  let slice = new Slice(ellipses[0]);
  prices[0] = 1;
  for (let level = 0, work = 0; ; level++) {
    visit(level, slice, prices);
    if (level === moves.length) return;
    discounting.fit(level, slice, prices);
    discounting.apply(level, slice, prices);
    const later = new Slice(ellipses[level + 1]);
    branchingOf(level).spread(slice, prices, later, next);
    [slice, prices, next] = [later, next, prices];
    if ((work += slice.size) < NODES_BETWEEN_YIELDS) continue;
    work = 0;
    yield { fraction: level / moves.length };
  }
}

/** Today's value. It starts from zeros at the last level, and `visit` changes the values wherever something is paid. */
export function* backwardInduction(lattice: Lattice, discounting: Discounting, visit: Visitor): Task<number> {
  const { ellipses, moves } = lattice;
  const branchingOf = tables(lattice);
  let [values, next] = twoBuffers(lattice);
  let slice = new Slice(ellipses[moves.length]);
  for (let level = moves.length, work = 0; ; level--) {
    visit(level, slice, values);
    if (level === 0) return values[0];
    const earlier = new Slice(ellipses[level - 1]);
    branchingOf(level - 1).average(earlier, next, slice, values);
    discounting.apply(level - 1, earlier, next);
    [slice, values, next] = [earlier, next, values];
    if ((work += slice.size) < NODES_BETWEEN_YIELDS) continue;
    work = 0;
    yield { fraction: 1 - level / moves.length };
  }
}

/** The table of a level's move, which is made again only when the move changes. */
function tables({ ellipses, moves }: Lattice): (level: number) => Branching {
  const branching = new Branching();
  let [first, last] = [0, -1];
  return (level) => {
    if (level >= first && level <= last) return branching;
    for (first = level; moves[first - 1] === moves[level];) first--;
    for (last = level; moves[last + 1] === moves[level];) last++;
    branching.tabulate(moves[level], boxAround(ellipses.slice(first, last + 1)));
    return branching;
  };
}

function boxAround(ellipses: readonly Ellipse[]): Box {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { u, v, uu, vv } of ellipses) {
    left = Math.min(left, Math.floor(u - Math.sqrt(uu)));
    right = Math.max(right, Math.ceil(u + Math.sqrt(uu)));
    bottom = Math.min(bottom, Math.floor(v - Math.sqrt(vv)));
    top = Math.max(top, Math.ceil(v + Math.sqrt(vv)));
  }
  return { left, right, bottom, top };
}

/** No slice has more nodes. */
export function capacityOf({ ellipses }: Lattice): number {
  return ellipses.reduce(
    (most, { uu, vv }) => Math.max(most, Math.floor(2 * Math.sqrt(uu) + 2) * Math.floor(2 * Math.sqrt(vv) + 1)),
    1,
  );
}

function twoBuffers(lattice: Lattice): [Float64Array, Float64Array] {
  const capacity = capacityOf(lattice);
  return [new Float64Array(capacity), new Float64Array(capacity)];
}

export interface TimeSteps {
  /** Of each level, from 0. */
  readonly times: readonly number[];
  /** The level of each date. */
  readonly levels: readonly number[];
}

const MOST_HALVINGS = 8;

/**
 * Levels that fall on each of the rising dates, and evenly between them: at least `steps` in all.
 * @param isTooLong Has a step on the way to `date` halved.
 */
export function timeSteps(
  dates: readonly number[],
  steps: number,
  isTooLong: (from: number, to: number, date: number) => boolean,
): TimeSteps {
  const times = [0];
  const stepTo = (to: number, date: number, halvings: number): void => {
    const from = times[times.length - 1];
    if (halvings === MOST_HALVINGS || !isTooLong(from, to, date)) times.push(to);
    else for (const end of [(from + to) / 2, to]) stepTo(end, date, halvings + 1);
  };
  const levels = dates.map((date) => {
    const start = times[times.length - 1];
    if (date - start < SAME_TIME) return times.length - 1;
    const count = Math.max(Math.ceil((steps * (date - start)) / dates[dates.length - 1] - 1e-6), 1);
    for (let i = count - 1; i >= 0; i--) stepTo(date - ((date - start) * i) / count, date, 0);
    return times.length - 1;
  });
  return { times, levels };
}
