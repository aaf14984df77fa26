import { NoSolution } from "../../errors";
import { figure } from "../../format";
import { silently, stage as stretch, type Task } from "../../task";
import { backwardInduction, capacityOf, forwardInduction } from "../../models/lattice/lattice";
import { Settlement } from "../../models/lattice/exercise";
import { Slice } from "../../models/lattice/slice";
import type { StagedProduct } from "../../products/stages";
import { gridValue } from "../grid/grid";
import type { GaussianModel } from "../../models/gaussian/model";
import { type BondScales, fitBonds, statesAt, stepDiscounting } from "./bonds";
import { layOut, type TreeOptions } from "./layout";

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

  const settlement = new Settlement(capacityOf(layout));
  const pricing = backwardInduction(layout, discounting, (level, slice, values) => {
    while (dateLevels[scales.length - 1] === level) {
      const states = statesAt(model, levels[level], slice, scales.pop()!);
      settlement.settle(slice, values, stages[scales.length].payoffs(states));
    }
  });
  const value = settlement.bounded(yield* stretch(pricing, 0.5, 1));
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
