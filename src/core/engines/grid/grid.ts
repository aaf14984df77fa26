// Backward induction on a grid of the Gaussian factors: V(t) = P(t, T)·E[V(T)] under the forward measure of T, where
// the step is normal. The mean is a convolution, as in Hagan's "Evaluating and hedging exotic swap instruments via
// LGM".

import { fineness, noteMethod } from "../../audit";
import { NO_MOMENTS } from "../../models/gaussian/factors";
import type { GaussianModel } from "../../models/gaussian/model";
import { type CashFlows, payment } from "../../products/flow-options";
import type { StagedProduct, States } from "../../products/stages";
import type { Task } from "../../task";
import { convolve } from "./convolution";
import { applyStage } from "./exercise";
import { factorDot, FIRST_FRAME, framesAt, type GridAxis, type GridFrame } from "./frame";
import { type AxisLanding, nodesRead, scaleByGrid, valueOnGrid } from "./stencil";

/** Arrays of this length serve nearly every line of nodes. They are kept from one pricing for the next. */
const SHORT = 512;
const spare: Float64Array[] = [];

/** The bonds that one pass over the nodes adds: each one's value at the first node, and its ratios from node to node. */
const BONDS_A_PASS = 4;
const corners = new Float64Array(BONDS_A_PASS);
const ratiosAlongU = new Float64Array(BONDS_A_PASS);
const ratiosAlongV = new Float64Array(BONDS_A_PASS);

function addBonds(into: Float64Array, columns: number, rows: number): void {
  const firstRatio = ratiosAlongU[0];
  const secondRatio = ratiosAlongU[1];
  const thirdRatio = ratiosAlongU[2];
  const fourthRatio = ratiosAlongU[3];
  for (let j = 0, node = 0; j < rows; j++) {
    let first = corners[0];
    let second = corners[1];
    let third = corners[2];
    let fourth = corners[3];
    for (const end = node + columns; node < end; node++) {
      into[node] += first + second + (third + fourth);
      first *= firstRatio;
      second *= secondRatio;
      third *= thirdRatio;
      fourth *= fourthRatio;
    }
    for (let bond = 0; bond < BONDS_A_PASS; bond++) corners[bond] *= ratiosAlongV[bond];
  }
}

/** The nodes of one frame after another. The arrays that it hands out are used again at the next. */
export class GridStates implements States {
  time = 0;
  size = 1;
  private frame = FIRST_FRAME;
  private readonly buffers: Float64Array[] = [];
  private used = 0;
  private readonly borrowed: Float64Array[] = [];

  /** @param capacity The size of the largest frame. Every array is at least that long. */
  constructor(
    private readonly model: GaussianModel,
    private readonly capacity: number,
  ) {}

  moveTo(frame: GridFrame): void {
    this.frame = frame;
    this.time = frame.time;
    this.size = frame.size;
    this.used = 0;
  }

  /** An array that stays the caller's until `release`. It holds leftovers. */
  borrow(): Float64Array {
    if (this.capacity > SHORT) return new Float64Array(this.capacity);
    const array = spare.pop() ?? new Float64Array(SHORT);
    this.borrowed.push(array);
    return array;
  }

  /** Gives up every array that was handed out. */
  release(): void {
    spare.push(...this.borrowed.splice(0));
  }

  /** A bond is worth its forward price times exp(−loading·u − loading²/2), and the same in v. */
  worth({ times, amounts }: CashFlows, into: Float64Array = this.buffer()): Float64Array {
    const { model, time } = this;
    const { u, v } = this.frame;
    const { discount } = model.curves;
    const logDiscount = discount.logDiscount(time);
    into.fill(0, 0, this.size);
    for (let flow = 0; flow < times.length; flow++) {
      const load = model.loadings(time, times[flow]);
      const onU = factorDot(load, u.direction);
      const onV = factorDot(load, v.direction);
      const corner = onU * (u.half * u.spacing - onU / 2) + onV * (v.half * v.spacing - onV / 2);
      const bond = flow % BONDS_A_PASS;
      corners[bond] = amounts[flow] * Math.exp(discount.logDiscount(times[flow]) - logDiscount + corner);
      ratiosAlongU[bond] = Math.exp(-onU * u.spacing);
      ratiosAlongV[bond] = Math.exp(-onV * v.spacing);
      if (bond + 1 < BONDS_A_PASS && flow + 1 < times.length) continue;
      for (let idle = bond + 1; idle < BONDS_A_PASS; idle++)
        corners[idle] = ratiosAlongU[idle] = ratiosAlongV[idle] = 0;
      addBonds(into, u.count, v.count);
    }
    return into;
  }

  private buffer(): Float64Array {
    if (this.used === this.buffers.length) this.buffers.push(this.borrow());
    return this.buffers[this.used++];
  }
}

const NODES_BETWEEN_YIELDS = 10_000;

/**
 * Today's value, by stepping from each stage straight back to the one before: the step is normal under the forward
 * measure of its end.
 * @param refinement Divides the spacing of the nodes.
 * @param observe Sees the value of the later stages at each stage's nodes.
 */
export function* gridValue(
  model: GaussianModel,
  { stages, horizon }: StagedProduct,
  refinement = 1,
  observe?: (stage: number, frame: GridFrame, held: Float64Array) => void,
): Task<number> {
  if (stages.length === 0) return 0;
  const times = stages.map(({ time }) => time);
  noteMethod("backward integration on a grid", "on a grid");
  const frames = framesAt(model, times, horizon, refinement * fineness());
  const capacity = frames.reduce((most, { size }) => Math.max(most, size), 1);
  const states = new GridStates(model, capacity);
  const held = states.borrow().fill(0, 0, capacity);
  const values = states.borrow();
  for (let k = stages.length - 1, work = 0; k >= 0; k--) {
    const frame = frames[k];
    states.moveTo(frame);
    if (k + 1 < stages.length) stepBack(model, states, frames[k + 1], values, frame, held);
    observe?.(k, frame, held);
    applyStage(frame, held, stages[k].payoffs(states), values);
    work += frame.size;
    if (work < NODES_BETWEEN_YIELDS) continue;
    work = 0;
    yield { fraction: 1 - k / stages.length };
  }
  states.moveTo(FIRST_FRAME);
  stepBack(model, states, frames[0], values, FIRST_FRAME, held);
  const value = held[0];
  states.release();
  return value;
}

/**
 * Sets `held` at the nodes of `frame` to the discounted mean of the `values` at `later`, which it changes.
 * @param isChance Takes the risk-neutral mean in its place, undiscounted.
 */
export function stepBack(
  model: GaussianModel,
  states: GridStates,
  later: GridFrame,
  values: Float64Array,
  frame: GridFrame,
  held: Float64Array,
  isChance = false,
): void {
  if (isChance) held.fill(1, 0, frame.size);
  else states.worth(payment(later.time), held);
  const { u, v } = frame;
  const { xx, xy, yy } = frame.covariance;
  const decay = model.decay(frame.time, later.time);
  const load = model.loadings(frame.time, later.time);
  // From a centred state z, the later one has the mean decay·(z + covariance·B).
  const drift = { x: xx * load.x + xy * load.y, y: xy * load.x + yy * load.y };
  // In the risk-neutral measure it is higher by its covariance with the step's own discounting.
  const { xI, yI } = isChance ? model.moments(frame.time, later.time) : NO_MOMENTS;
  const landing = ({ dual, spacing }: GridAxis): AxisLanding => {
    const pull = { x: (dual.x * decay.x) / spacing, y: (dual.y * decay.y) / spacing };
    return {
      centre: factorDot(pull, drift) + (dual.x * xI + dual.y * yI) / spacing,
      perU: factorDot(pull, u.direction) * u.spacing,
      perV: factorDot(pull, v.direction) * v.spacing,
    };
  };
  const onU = landing(later.u);
  const onV = landing(later.v);
  convolve(later, values, nodesRead(frame, later.u, onU), nodesRead(frame, later.v, onV));
  scaleByGrid(held, frame, later, values, onU, onV);
}

/** The value at a stage's time of the stages after it, given the factors x and y of a path then. */
export type Continuation = (x: number, y: number) => number;

/**
 * Today's value, and the continuation value at each stage. For one at any other time, add a stage with no payoffs.
 * Past five standard deviations or so, the value at the grid's edge runs on.
 */
export function* continuationValues(
  model: GaussianModel,
  product: StagedProduct,
): Task<{ value: number; continuations: Continuation[] }> {
  const continuations = new Array<Continuation>(product.stages.length);
  const value = yield* gridValue(model, product, 1, (stage, frame, held) => {
    const values = held.slice(0, frame.size);
    const { xI, yI } = model.moments(0, frame.time);
    const place = ({ dual, spacing }: GridAxis, x: number, y: number): number =>
      (dual.x * (x + xI) + dual.y * (y + yI)) / spacing;
    continuations[stage] = (x, y) => valueOnGrid(frame, values, place(frame.u, x, y), place(frame.v, x, y));
  });
  return { value, continuations };
}
