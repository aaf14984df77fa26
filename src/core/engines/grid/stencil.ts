import { gaussLegendre } from "../../math/quadrature";
import type { GridAxis, GridFrame } from "./frame";

/** Polynomials run through six nodes, at −2 to 3 around the cell from 0 to 1. */
export const STENCIL = 6;
export const BEHIND = 2;

/** The weight of each node in the polynomial's value at `t`. */
export function lagrangeWeights(t: number, weights: Float64Array): void {
  const left = (t + 2) * (t + 1);
  const middle = t * (t - 1);
  const right = (t - 2) * (t - 3);
  weights[0] = (t + 1) * middle * right * (-1 / 120);
  weights[1] = (t + 2) * middle * right * (1 / 24);
  weights[2] = left * (t - 1) * right * (-1 / 12);
  weights[3] = left * t * right * (1 / 12);
  weights[4] = left * middle * (t - 3) * (-1 / 24);
  weights[5] = left * middle * (t - 2) * (1 / 120);
}

/** The sum of six values, `stride` apart from `first` on, by their weights. */
export function weighted(weights: Float64Array, values: Float64Array, first: number, stride: number): number {
  return (
    weights[0] * values[first] +
    weights[1] * values[first + stride] +
    weights[2] * values[first + 2 * stride] +
    weights[3] * values[first + 3 * stride] +
    weights[4] * values[first + 4 * stride] +
    weights[5] * values[first + 5 * stride]
  );
}

/** Each node's weight in the integral of the piecewise polynomial from node 0 on, less the 1 of the nodes from 1 on. */
const END_WEIGHTS = [11, -82, 720, 82, -11, 0].map((weight) => weight / 1440);
const EXACT_RULE = gaussLegendre(3);
const atRuleNode = new Float64Array(STENCIL);

/** What each node adds to the plain sum over the nodes from 1 on, to make it the integral from `t` on. */
export function cutWeights(t: number, weights: Float64Array): void {
  for (let i = 0; i < STENCIL; i++) weights[i] = END_WEIGHTS[i];
  for (let node = 0; node < EXACT_RULE.nodes.length; node++) {
    lagrangeWeights(t * EXACT_RULE.nodes[node], atRuleNode);
    for (let i = 0; i < STENCIL; i++) weights[i] -= t * EXACT_RULE.weights[node] * atRuleNode[i];
  }
}

/** The polynomial through the six values around `cell`, at `t` cells past it. */
function polynomialAt(values: Float64Array, cell: number, t: number): number {
  const left = (t + 2) * (t + 1);
  const middle = t * (t - 1);
  const right = (t - 2) * (t - 3);
  return (
    (middle * right * (5 * (t + 2) * values[cell - 1] - (t + 1) * values[cell - 2]) +
      10 * left * right * (t * values[cell + 1] - (t - 1) * values[cell]) +
      left * middle * ((t - 2) * values[cell + 3] - 5 * (t - 3) * values[cell + 2])) *
    (1 / 120)
  );
}

/** Past an edge, the edge's value runs on. */
function withinLine(position: number, count: number): number {
  return position < 0 ? 0 : position > count - 1 ? count - 1 : position;
}

/** The cell whose polynomial serves a position within a line of `count` nodes. */
function cellAt(position: number, count: number): number {
  return Math.min(Math.max(position | 0, BEHIND), count - (STENCIL - BEHIND));
}

/** Where the nodes of one frame fall along an axis of another, counted in its nodes from its centre. */
export interface AxisLanding {
  /** That of the middle node. */
  readonly centre: number;
  /** From one node to the next. */
  readonly perU: number;
  readonly perV: number;
}

/** The nodes from `first` up to `end` along an axis. */
export interface NodeSpan {
  readonly first: number;
  readonly end: number;
}

type NodeCounts = Readonly<Record<"u" | "v", Pick<GridAxis, "half">>>;

/** The nodes of an axis that `scaleByGrid` reads, with a margin for rounding. */
export function nodesRead(
  { u, v }: NodeCounts,
  { half, count }: GridAxis,
  { centre, perU, perV }: AxisLanding,
): NodeSpan {
  if (count === 1) return { first: 0, end: 1 };
  const reach = Math.abs(perU) * u.half + Math.abs(perV) * v.half + 1e-6;
  return {
    first: cellAt(withinLine(half + centre - reach, count), count) - BEHIND,
    end: cellAt(withinLine(half + centre + reach, count), count) - BEHIND + STENCIL,
  };
}

/** Multiplies the target at each node of `own` by what the `values` on `frame` come to where it lands. */
export function scaleByGrid(
  targets: Float64Array,
  own: NodeCounts,
  frame: GridFrame,
  values: Float64Array,
  onU: AxisLanding,
  onV: AxisLanding,
): void {
  if (frame.v.count > 1) scaleByPlane(targets, own, frame, values, onU, onV);
  else scaleByLine(targets, own, frame.u, values, onU);
}

function scaleByLine(
  targets: Float64Array,
  { u, v }: NodeCounts,
  { half, count }: GridAxis,
  values: Float64Array,
  { centre, perU, perV }: AxisLanding,
): void {
  for (let j = -v.half, node = 0; j <= v.half; j++)
    for (let i = -u.half; i <= u.half; i++) {
      const position = withinLine(half + centre + j * perV + i * perU, count);
      const cell = cellAt(position, count);
      targets[node++] *= count === 1 ? values[0] : polynomialAt(values, cell, position - cell);
    }
}

const onRows = new Float64Array(STENCIL);

/** The weights along u are written out, so that they stay in registers for all six rows. */
function scaleByPlane(
  targets: Float64Array,
  own: NodeCounts,
  { u, v }: GridFrame,
  values: Float64Array,
  onU: AxisLanding,
  onV: AxisLanding,
): void {
  const columns = u.count;
  const rows = onRows;
  for (let j = -own.v.half, node = 0; j <= own.v.half; j++) {
    const rowU = u.half + onU.centre + j * onU.perV;
    const rowV = v.half + onV.centre + j * onV.perV;
    for (let i = -own.u.half; i <= own.u.half; i++) {
      const x = withinLine(rowU + i * onU.perU, columns);
      const y = withinLine(rowV + i * onV.perU, v.count);
      const column = cellAt(x, columns);
      const row = cellAt(y, v.count);
      const t = x - column;
      const left = (t + 2) * (t + 1);
      const middle = t * (t - 1);
      const right = (t - 2) * (t - 3);
      const w0 = (t + 1) * middle * right * (-1 / 120);
      const w1 = (t + 2) * middle * right * (1 / 24);
      const w2 = left * (t - 1) * right * (-1 / 12);
      const w3 = left * t * right * (1 / 12);
      const w4 = left * middle * (t - 3) * (-1 / 24);
      const w5 = left * middle * (t - 2) * (1 / 120);
      for (let k = 0, at = (row - BEHIND) * columns + column; k < STENCIL; k++, at += columns)
        rows[k] =
          w0 * values[at - 2] +
          w1 * values[at - 1] +
          w2 * values[at] +
          (w3 * values[at + 1] + w4 * values[at + 2] + w5 * values[at + 3]);
      targets[node++] *= polynomialAt(rows, BEHIND, y - row);
    }
  }
}

/** The value `i` and `j` nodes from the centre along each axis. */
export function valueOnGrid({ u, v }: GridFrame, values: Float64Array, i: number, j: number): number {
  if (u.count === 1) return values[0];
  const x = withinLine(u.half + i, u.count);
  const column = cellAt(x, u.count);
  if (v.count === 1) return polynomialAt(values, column, x - column);
  const y = withinLine(v.half + j, v.count);
  const row = cellAt(y, v.count);
  for (let k = 0; k < STENCIL; k++) onRows[k] = polynomialAt(values, (row - BEHIND + k) * u.count + column, x - column);
  return polynomialAt(onRows, BEHIND, y - row);
}
