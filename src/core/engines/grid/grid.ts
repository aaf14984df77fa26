import { noteMethod, fineness } from "../../audit";
import type { Task } from "../../task";
import { payment } from "../../products/flows";
import type { StagedProduct } from "../../products/stages";
import type { GaussianModel } from "../../models/gaussian/model";
import { blur } from "./convolution";
import { type Axis, dot, type Frame, framesAt, TODAY } from "./frame";
import { interpolate, scaleByLine } from "./interpolate";
import { settle } from "./exercise";
import { GridStates } from "./states";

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
  observe?: (stage: number, frame: Frame, held: Float64Array) => void,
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
    settle(frame, held, stages[k].payoffs(states), values);
    work += frame.size;
    if (work < NODES_BETWEEN_YIELDS) continue;
    work = 0;
    yield { fraction: 1 - k / stages.length };
  }
  states.moveTo(TODAY);
  stepBack(model, states, frames[0], values, TODAY, held);
  const value = held[0];
  states.release();
  return value;
}

/** Sets `held` at the nodes of `frame` to the discounted mean of the `values` at `later`, which it changes. */
function stepBack(
  model: GaussianModel,
  states: GridStates,
  later: Frame,
  values: Float64Array,
  frame: Frame,
  held: Float64Array,
): void {
  blur(later, values);
  states.worth(payment(later.time), held);
  const { u, v } = frame;
  const { xx, xy, yy } = frame.covariance;
  const decay = model.decay(frame.time, later.time);
  const load = model.loadings(frame.time, later.time);
  // From a centred state z, the later one has the mean decay·(z + covariance·B).
  const drift = { x: xx * load.x + xy * load.y, y: xy * load.x + yy * load.y };
  const landing = ({ dual, spacing }: Axis): { centre: number; perU: number; perV: number } => {
    const pull = { x: (dual.x * decay.x) / spacing, y: (dual.y * decay.y) / spacing };
    return {
      centre: dot(pull, drift),
      perU: dot(pull, u.direction) * u.spacing,
      perV: dot(pull, v.direction) * v.spacing,
    };
  };
  const onU = landing(later.u);
  if (later.v.count === 1 && later.u.count > 1 && v.count === 1)
    return scaleByLine(held, u.count, later.u, values, onU.centre - u.half * onU.perU, onU.perU);
  const onV = landing(later.v);
  for (let j = -v.half, node = 0; j <= v.half; j++) {
    const rowU = onU.centre + j * onU.perV;
    const rowV = onV.centre + j * onV.perV;
    for (let i = -u.half; i <= u.half; i++)
      held[node++] *= interpolate(later, values, rowU + i * onU.perU, rowV + i * onV.perU);
  }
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
    const place = ({ dual, spacing }: Axis, x: number, y: number): number =>
      (dual.x * (x + xI) + dual.y * (y + yI)) / spacing;
    continuations[stage] = (x, y) => interpolate(frame, values, place(frame.u, x, y), place(frame.v, x, y));
  });
  return { value, continuations };
}
