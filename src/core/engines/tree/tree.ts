// Backward induction on trinomial trees of the factors: V(t) = e^(−rΔt)·Σ p·V(t + Δt). The construction is Hull and
// White's (1994), as Brigo and Mercurio (2006, appendix F) give it for uneven steps.

import { NoSolution } from "../../errors";
import { figure } from "../../format";
import type { Factors } from "../../models/gaussian/factors";
import type { GaussianModel } from "../../models/gaussian/model";
import {
  backwardInduction,
  capacityOf,
  type Discounting,
  forwardInduction,
  StageValues,
} from "../../models/lattice/lattice";
import { Slice } from "../../models/lattice/slice";
import type { CashFlows } from "../../products/flow-options";
import type { Stage, StagedProduct, States } from "../../products/stages";
import { silently, stage as stretch, type Task } from "../../task";
import { factorDot } from "../grid/frame";
import { gridValue } from "../grid/grid";
import { layOut, type TreeLevel, type TreeOptions } from "./layout";

/** A zero-coupon bond at the nodes of a level. It is the closed form scale · exp(−B·factors). */
interface NodeBond {
  readonly scale: number;
  /** B·factors is atOrigin + perColumn · column + perRow · row. */
  readonly atOrigin: number;
  readonly perColumn: number;
  readonly perRow: number;
}

function bondWith({ axes: { u, v }, origin }: TreeLevel, load: Factors): NodeBond {
  return {
    scale: 1,
    atOrigin: factorDot(load, origin),
    perColumn: factorDot(load, u.stride),
    perRow: factorDot(load, v.stride),
  };
}

function atRowStart({ scale, atOrigin, perColumn, perRow }: NodeBond, slice: Slice, place: number): number {
  return scale * Math.exp(-atOrigin - perColumn * slice.firstColumns[place] - perRow * (slice.firstRow + place));
}

/** The bond whose scale makes the state prices give it the curve's price. */
function fittedBond(
  model: GaussianModel,
  level: TreeLevel,
  maturity: number,
  slice: Slice,
  prices: Float64Array,
): NodeBond {
  const bond = bondWith(level, model.loadings(level.time, maturity));
  const ratio = Math.exp(-bond.perColumn);
  let sum = 0;
  for (let place = 0, node = 0; place < slice.rows; place++)
    for (let value = atRowStart(bond, slice, place), end = slice.starts[place + 1]; node < end; value *= ratio)
      sum += prices[node++] * value;
  return { ...bond, scale: model.curves.discount.discount(maturity) / sum };
}

/** Each step is discounted by the bond that matures at its end. Fitting that bond's scale fits the drift. */
function stepDiscounting(model: GaussianModel, levels: readonly TreeLevel[]): Discounting {
  const bonds: NodeBond[] = [];
  return {
    fit(level, slice, prices) {
      bonds[level] = fittedBond(model, levels[level], levels[level + 1].time, slice, prices);
    },
    apply(level, slice, values) {
      const bond = bonds[level];
      const ratio = Math.exp(-bond.perColumn);
      for (let place = 0, node = 0; place < slice.rows; place++)
        for (let value = atRowStart(bond, slice, place), end = slice.starts[place + 1]; node < end; value *= ratio)
          values[node++] *= value;
    },
  };
}

/** The scale of each bond that a stage values, by maturity. */
export type BondScales = ReadonlyMap<number, number>;

/** Fits a stage's bonds while the state prices are at hand, so that those need not be kept. */
function fitBonds(
  model: GaussianModel,
  level: TreeLevel,
  stage: Stage,
  slice: Slice,
  prices: Float64Array,
): BondScales {
  const scales = new Map<number, number>();
  // With no states, the stage only names its flows.
  stage.payoffs({
    time: level.time,
    size: 0,
    worth({ times }, into = new Float64Array(0)) {
      for (const time of times)
        if (!scales.has(time)) scales.set(time, fittedBond(model, level, time, slice, prices).scale);
      return into;
    },
  });
  return scales;
}

function statesAt(model: GaussianModel, level: TreeLevel, slice: Slice, scales: BondScales): States {
  return {
    time: level.time,
    size: slice.size,
    worth({ times, amounts }: CashFlows, into: Float64Array = new Float64Array(slice.size)) {
      into.fill(0, 0, slice.size);
      for (let flow = 0; flow < times.length; flow++) {
        const bond = bondWith(level, model.loadings(level.time, times[flow]));
        const amount = amounts[flow] * scales.get(times[flow])!;
        const ratio = Math.exp(-bond.perColumn);
        for (let place = 0, node = 0; place < slice.rows; place++) {
          const end = slice.starts[place + 1];
          for (let value = amount * atRowStart(bond, slice, place); node < end; value *= ratio) into[node++] += value;
        }
      }
      return into;
    },
  };
}

/** Past this deviation of a bond's logarithm, three branches may not carry its skew, so the grid checks the tree. */
const VOLATILE = 1;
const TOLERANCE = { relative: 0.005, absolute: 1e-4 };

/** Today's value on a recombining tree that ends at the last stage: forward to fit it to the curve, then back. */
export function* treeValue(
  model: GaussianModel,
  { stages, horizon }: StagedProduct,
  options: TreeOptions = {},
): Task<number> {
  const dates = stages.map(({ time }) => time);
  const layout = layOut(model, dates, horizon, options);
  const { levels, dateLevels } = layout;
  const discounting = stepDiscounting(model, levels);
  const scales: BondScales[] = [];
  const fitting = forwardInduction(layout, discounting, (level, slice, prices) => {
    while (dateLevels[scales.length] === level)
      scales.push(fitBonds(model, levels[level], stages[scales.length], slice, prices));
  });
  yield* stretch(fitting, 0, 0.5);

  const stageValues = new StageValues(capacityOf(layout));
  const pricing = backwardInduction(layout, discounting, (level, slice, values) => {
    while (dateLevels[scales.length - 1] === level) {
      const states = statesAt(model, levels[level], slice, scales.pop()!);
      stageValues.apply(slice, values, stages[scales.length].payoffs(states));
    }
  });
  const value = stageValues.bounded(yield* stretch(pricing, 0.5, 1));
  if (options.steps !== undefined || layout.bondDeviation < VOLATILE) return value;
  const check = yield* silently(gridValue(model, { stages, horizon }));
  if (Math.abs(value - check) <= Math.max(TOLERANCE.relative * Math.abs(check), TOLERANCE.absolute)) return value;
  throw new NoSolution(
    `the tree gives ${figure(value)} and the grid ${figure(check)}, as bonds are too volatile for its steps. Use method=grid, or give more steps.`,
    "options",
    "method",
  );
}

export interface TreeNode {
  readonly x: number;
  readonly y: number;
  readonly shortRate: number;
  /** Today's value of 1 paid at this node alone. */
  readonly statePrice: number;
}

/** The last slice of a tree that ends at `time`. Its size is known before the work of finding its nodes. */
export function treeSlice(
  model: GaussianModel,
  time: number,
  options: TreeOptions = {},
): { size: number; nodes: Task<TreeNode[]> } {
  const layout = layOut(model, [time], time, options);
  const { levels, ellipses } = layout;
  const last = levels.length - 1;
  const { axes, origin } = levels[last];
  const moments = model.moments(0, time);
  const meanRate = model.meanRate(time, moments);
  function* nodes(): Task<TreeNode[]> {
    const found: TreeNode[] = [];
    yield* forwardInduction(layout, stepDiscounting(model, levels), (level, slice, prices) => {
      if (level < last) return;
      slice.forEach((node, column, row) => {
        const x = origin.x - moments.xI + column * axes.u.stride.x + row * axes.v.stride.x;
        const y = origin.y - moments.yI + column * axes.u.stride.y + row * axes.v.stride.y;
        found.push({ x, y, shortRate: meanRate + x + y, statePrice: prices[node] });
      });
    });
    return found;
  }
  return { size: new Slice(ellipses[last]).size, nodes: nodes() };
}
