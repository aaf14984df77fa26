import type { Penalties } from "../../../math/calibration/calibrate";
import type { Interval, Values } from "../../../math/calibration/parameters";
import { sumOf } from "../../../math/vectors";
import { inShards, shardRanges } from "../../../shards";
import type { Task } from "../../../task";
import type { Figures } from "./gaussian-figures";
import type { GaussianForm, GaussianName } from "./gaussian-form";
import type { OptionTargets } from "../../option-targets";

const REVERSIONS = [-0.03, 0.02, 0.06, 0.15, 0.35, 0.8, 2];
const CORRELATIONS = [-0.97, -0.8, -0.4, 0.5];
/** Of sigma to eta. */
const RATIOS = [0.4, 1, 2.2, 5];
const TRIAL_VOLATILITY = 0.01;
/** Terms of the approximation that take about 20 ms to add up. */
const SHARD_TERMS = 4e6;

export interface ScanPoint {
  readonly values: Values<GaussianName>;
  /** The mean square error with its penalties. */
  readonly cost: number;
}

const clamp = (value: number, [min, max]: Interval): number => Math.min(Math.max(value, min), max);
const within = (grid: readonly number[], bounds: Interval): number[] => [
  ...new Set(grid.map((value) => clamp(value, bounds))),
];

/**
 * The best constant parameters for each pair of mean reversions on a coarse grid, best first. The volatilities' common
 * size needs no grid, as the approximation is proportional to it.
 */
export function* scanGaussian(
  { targets, weights }: OptionTargets,
  form: GaussianForm,
  vols: Figures,
  penalties: Penalties<string> | undefined,
): Task<ScanPoint[]> {
  const { bounds, isSymmetric } = form;
  const pairs = within(REVERSIONS, bounds.a).flatMap((a) => within(REVERSIONS, bounds.b).map((b) => ({ a, b })));
  const unequal = pairs.filter(({ a, b }) => a > b);
  const cells = isSymmetric && unequal.length > 0 ? unequal : pairs;
  const ratios = bounds.eta[1] === 0 ? [1] : isSymmetric ? RATIOS : [1 / 5, ...RATIOS];
  const shapes = within(CORRELATIONS, bounds.rho).flatMap((rho) => ratios.map((ratio) => ({ rho, ratio })));
  const total = sumOf(weights);
  const importance = targets.map(({ slope }, i) => (weights[i] / total) * slope * slope);
  const [model, extra] = [new Float64Array(targets.length), new Float64Array(penalties?.count ?? 0)];

  function pointAt(a: number, b: number, rho: number, ratio: number): ScanPoint {
    const trial = { a, sigma: ratio * TRIAL_VOLATILITY, b, eta: bounds.eta[1] === 0 ? 0 : TRIAL_VOLATILITY, rho };
    vols(form.pieces(trial), model);
    let cross = 0;
    let square = 0;
    for (let i = 0; i < model.length; i++) {
      cross += importance[i] * model[i] * targets[i].normalVol;
      square += importance[i] * model[i] * model[i];
    }
    let size = cross / square || 1;
    const [sigma, eta] = [clamp(size * trial.sigma, bounds.sigma), clamp(size * trial.eta, bounds.eta)];
    const values = { a, sigma, b, eta, rho };
    if (sigma !== size * trial.sigma || eta !== size * trial.eta) {
      vols(form.pieces(values), model);
      size = 1;
    }
    let cost = 0;
    for (let i = 0; i < model.length; i++) cost += importance[i] * (size * model[i] - targets[i].normalVol) ** 2;
    penalties?.fill(values, extra);
    for (const penalty of extra) cost += penalty * penalty;
    return { values, cost: cost >= 0 ? cost : Infinity };
  }

  const termsPerCell = shapes.length * targets.reduce((sum, { parts }) => sum + parts.length + 2, 0);
  const ranges = shardRanges(cells.length, Math.ceil(SHARD_TERMS / termsPerCell));
  const found = yield* inShards(ranges.length, function* (shard) {
    const best: ScanPoint[] = [];
    for (const { a, b } of cells.slice(...ranges[shard])) {
      const points = shapes.map(({ rho, ratio }) => pointAt(a, b, rho, ratio));
      best.push(points.reduce((least, point) => (point.cost < least.cost ? point : least)));
      yield;
    }
    return best;
  });
  return found.flat().sort((first, second) => first.cost - second.cost);
}
