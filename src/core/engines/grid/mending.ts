// Any formula on a grid. As in exercise.ts, the six nodes around each kink or jump are adjusted, until the sum against a
// smooth density is the integral. The branches on either side come from holding the formula's switches.

import { type BranchChooser, branchValues, formulaValues } from "../../products/formula/evaluation";
import { type Formula, inputsOf, withInputs } from "../../products/formula/formula";
import { BEHIND, cutWeights, lagrangeWeights, STENCIL, weighted } from "./stencil";

/** A cell's stencil, and then the neighbours of its two ends along the other axis. */
const POINTS = STENCIL + 4;
/** Of a cell: how far past a crossing the next branch is looked for. */
const JUST_PAST = 1e-7;
const MOST_CROSSINGS = 32;

// Used within one call only.
let marks = new Int32Array(512);
const weights = new Float64Array(STENCIL);
const before = new Float64Array(STENCIL);

/** Holds each switch to the side that it takes at one place in a cell, and finds the next place where one turns. */
class CellWalk implements BranchChooser {
  /** Above 1 if there is none. */
  next = 2;
  /** How much of that crossing lines along this axis mend: they share it by how squarely they cross it. */
  share = 1;
  private place = 0;
  private readonly atPlace = new Float64Array(STENCIL);
  private readonly gaps = new Float64Array(POINTS);

  moveTo(place: number): this {
    this.place = place;
    this.next = 2;
    lagrangeWeights(place, this.atPlace);
    return this;
  }

  isBelow(first: Float64Array, second: Float64Array, tieIsBelow: boolean): boolean {
    const { gaps, place } = this;
    for (let i = 0; i < POINTS; i++) gaps[i] = first[i] - second[i];
    const end = gaps[BEHIND + 1];
    const here = place === 0 ? gaps[BEHIND] : place === 1 ? end : weighted(this.atPlace, gaps, 0, 1);
    const isBelow = tieIsBelow ? here <= 0 : here < 0;
    if (isBelow === (tieIsBelow ? end <= 0 : end < 0)) return isBelow;
    const root = this.root(here, end);
    if (root < this.next) {
      const sideways = ((1 - root) * (gaps[7] - gaps[6]) + root * (gaps[9] - gaps[8])) / 2;
      const rise = end - gaps[BEHIND];
      this.next = root;
      this.share = sideways === 0 ? 1 : 1 / (1 + (sideways / rise) ** 2);
    }
    return isBelow;
  }

  /** By false position. */
  private root(atLow: number, atHigh: number): number {
    let low = this.place;
    let high = 1;
    for (let step = 0; ; step++) {
      const t = low + ((high - low) * atLow) / (atLow - atHigh);
      lagrangeWeights(t, weights);
      const gap = weighted(weights, this.gaps, 0, 1);
      if (step === 20 || !(Math.abs(gap) > 0.01 * JUST_PAST * Math.abs(atLow - atHigh))) return t;
      if (gap > 0 === atLow > 0) {
        low = t;
        atLow = gap;
      } else {
        high = t;
        atHigh = gap;
      }
    }
  }
}

const walk = new CellWalk();

/** The formula at the nodes, fit to be summed against a smooth density. Node (i, j) is at i + j·columns. */
export function mendedValues(
  formula: Formula<Float64Array>,
  columns: number,
  rows: number,
  into: Float64Array,
): Float64Array {
  const size = columns * rows;
  if (size > marks.length) marks = new Int32Array(2 * size);
  const branches = marks;
  formulaValues(formula, size, into, branches);
  const sources = inputsOf(formula);
  const locals = sources.map(() => new Float64Array(POINTS));
  const local = withInputs(formula, (source) => locals[sources.indexOf(source)]);

  function mendCell(node: number, along: number, across: number): void {
    for (let k = 0; k < sources.length; k++) {
      const source = sources[k];
      const points = locals[k];
      for (let i = 0; i < STENCIL; i++) points[i] = source[node + (i - BEHIND) * along];
      points[6] = source[node - across];
      points[7] = source[node + across];
      points[8] = source[node + along - across];
      points[9] = source[node + along + across];
    }
    let values = branchValues(local, POINTS, walk.moveTo(0));
    for (let count = 0; walk.next <= 1 && count < MOST_CROSSINGS; count++) {
      const { next, share } = walk;
      for (let i = 0; i < STENCIL; i++) before[i] = values[i];
      values = branchValues(local, POINTS, walk.moveTo(Math.min(next + JUST_PAST, 1)));
      let total = share;
      for (let i = 0; i < STENCIL; i++) total += before[i] = values[i] - before[i];
      // A branch may have no value past its own side, as a root has none below 0.
      if (!Number.isFinite(total)) continue;
      cutWeights(next, weights);
      for (let i = 0; i < STENCIL; i++) into[node + (i - BEHIND) * along] += share * weights[i] * before[i];
    }
  }

  const edge = rows > 1 ? BEHIND : 0;
  const ahead = STENCIL - BEHIND - 1;
  for (let j = edge; j < rows - edge; j++)
    for (let i = BEHIND, node = j * columns + BEHIND; i < columns - BEHIND; i++, node++) {
      if (i + ahead < columns && branches[node] !== branches[node + 1]) mendCell(node, 1, edge && columns);
      if (j + ahead < rows && branches[node] !== branches[node + columns]) mendCell(node, columns, 1);
    }
  return into;
}

/** The mean of values on a grid of independent standard normal variables, whose middle node is at 0. */
export function meanOnNodes(values: Float64Array, ...axes: { count: number; spacing: number }[]): number {
  const [across, down] = axes.map(({ count, spacing }) => {
    const densities = new Float64Array(count).map((_, i) => Math.exp(-0.5 * ((i - (count - 1) / 2) * spacing) ** 2));
    const total = densities.reduce((sum, density) => sum + density);
    return densities.map((density) => density / total);
  });
  let mean = 0;
  for (let j = 0, node = 0; j < down.length; j++)
    for (let i = 0; i < across.length; i++) mean += down[j] * across[i] * values[node++];
  return mean;
}
