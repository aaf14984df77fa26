import type { Payoffs } from "../../products/stages";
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

/** Applies the stages of a product to the values of a lattice, the last stage first. */
export class StageValues {
  private readonly gaps: Float64Array;
  /** Whether the holder can lose nothing from the latest stage on. */
  private isAsset = true;

  constructor(capacity: number) {
    this.gaps = new Float64Array(capacity);
  }

  /** Turns the value of the later stages into that of this one too. */
  apply(slice: Slice, values: Float64Array, { exercise, coupon, floor, cap }: Payoffs): void {
    const { size } = slice;
    const isNeverNegative = (payoff?: Float64Array): boolean => !!payoff?.subarray(0, size).every((x) => x >= 0);
    if (coupon) {
      for (let i = 0; i < size; i++) values[i] += coupon[i];
      if (floor) this.addExcess(slice, floor, coupon, 1, values);
      if (cap) this.addExcess(slice, coupon, cap, -1, values);
      this.isAsset &&= isNeverNegative(floor) && !cap;
    }
    if (!exercise) return;
    this.addExcess(slice, exercise, values, 1, values);
    this.isAsset ||= isNeverNegative(exercise);
  }

  /** Today's value. Rounding a kink at the very edge of a slice must not take an option below 0. */
  bounded(value: number): number {
    return this.isAsset ? Math.max(value, 0) : value;
  }

  /** Adds sign · (first − second)⁺. */
  private addExcess(slice: Slice, first: Float64Array, second: Float64Array, sign: number, into: Float64Array): void {
    const { gaps } = this;
    for (let i = 0; i < slice.size; i++) {
      gaps[i] = first[i] - second[i];
      if (gaps[i] > 0) into[i] += sign * gaps[i];
    }
    slice.forEach((node, column, row) => {
      for (let up = 0; up < 2; up++) {
        const next = slice.indexOf(column + 1 - up, row + up);
        if (next < 0 || gaps[node] > 0 === gaps[next] > 0) continue;
        const nodeAt: NodeAt = (along, across) =>
          up ? slice.indexOf(column + across, row + along) : slice.indexOf(column + along, row + across);
        roundKink(gaps, nodeAt, sign, into);
      }
    });
  }
}

/** The index of the node that lies so far along and across a line of nodes, or −1. */
type NodeAt = (along: number, across: number) => number;

/**
 * A plain maximum would make the price jump about as its kink passes the nodes. So the four nodes around a kink, which
 * lies between nodes 0 and 1, are adjusted: the sum over the line becomes the integral from the kink on. Only the
 * gap's tangent counts, which leaves no bias as the kink moves, even where few steps have smoothed the gap.
 */
function roundKink(gaps: Float64Array, nodeAt: NodeAt, sign: number, into: Float64Array): void {
  const nodes = [-1, 0, 1, 2].map((along) => nodeAt(along, 0));
  if (nodes.includes(-1)) return;
  const [before, left, right, after] = nodes.map((node) => gaps[node]);
  // The cubic through the gaps is left + t·(rise + (t − 1)·bend).
  const rise = right - left;
  let kink = -left / rise;
  for (let round = 0; round < 3; round++) {
    const bend = ((before - left + rise) * (2 - kink) + (after - right - rise) * (1 + kink)) / 6;
    kink = Math.min(Math.max(-(left + kink * (kink - 1) * bend) / rise, 0), 1);
  }

  const atKink = (first: number, second: number): number => ((1 - kink) * first + kink * second) / 2;
  const changeAcross = (along: number): number => {
    const [low, high] = [nodeAt(along, -1), nodeAt(along, 1)];
    return low < 0 || high < 0 ? 0 : gaps[high] - gaps[low];
  };
  const slope = Math.abs(atKink(right - before, after - left));
  if (slope === 0) return;
  // On a plane, the lines of both axes cross the kink. They share it by how squarely they do.
  const share = 1 / (1 + (atKink(changeAcross(0), changeAcross(1)) / slope) ** 2);
  nodes.forEach((node, i) => {
    const distance = Math.abs(i - 1 - kink);
    into[node] -= sign * share * slope * distance * weightBeyond(distance);
  });
}

/** The share of a node's weight in cubic interpolation that lies more than `distance` to one side. */
function weightBeyond(distance: number): number {
  const integral = (w: number): number => (w * w * (w * w - 2)) / 24;
  return integral(2 - distance) - (distance < 1 ? 4 * integral(1 - distance) : 0);
}
