import type { CashFlows } from "../../products/flows";
import type { Discounting } from "../../models/lattice/lattice";
import type { Slice } from "../../models/lattice/slice";
import type { Stage, States } from "../../products/stages";
import type { Factors } from "../../models/gaussian/factors";
import { dot } from "../grid/frame";
import type { GaussianModel } from "../../models/gaussian/model";
import type { Level } from "./layout";

/** A zero-coupon bond at the nodes of a level. It is the closed form scale · exp(−B·factors). */
interface NodeBond {
  readonly scale: number;
  /** B·factors is atOrigin + perColumn · column + perRow · row. */
  readonly atOrigin: number;
  readonly perColumn: number;
  readonly perRow: number;
}

function bondWith({ axes: { u, v }, origin }: Level, load: Factors): NodeBond {
  return { scale: 1, atOrigin: dot(load, origin), perColumn: dot(load, u.stride), perRow: dot(load, v.stride) };
}

function atRowStart({ scale, atOrigin, perColumn, perRow }: NodeBond, slice: Slice, place: number): number {
  return scale * Math.exp(-atOrigin - perColumn * slice.firstColumns[place] - perRow * (slice.firstRow + place));
}

/** The bond whose scale makes the state prices give it the curve's price. */
function fittedBond(
  model: GaussianModel,
  level: Level,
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
export function stepDiscounting(model: GaussianModel, levels: readonly Level[]): Discounting {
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
export function fitBonds(
  model: GaussianModel,
  level: Level,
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

export function statesAt(model: GaussianModel, level: Level, slice: Slice, scales: BondScales): States {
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
