import type { Payoffs } from "../../products/stages";
import type { Slice } from "./slice";

/** Applies the stages of a product to the values of a lattice, the last stage first. */
export class StageValues {
  private readonly gaps: Float64Array;
  /** Whether the holder can lose nothing from the latest stage on. */
  private isAsset = true;

  constructor(capacity: number) {
    this.gaps = new Float64Array(capacity);
  }

  /** Turns the value of the later stages into that of this one too. */
  settle(slice: Slice, values: Float64Array, { exercise, coupon, floor, cap }: Payoffs): void {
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
