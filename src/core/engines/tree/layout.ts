import { fineness, noteMethod } from "../../audit";
import { NoSolution } from "../../errors";
import { type Covariance, covarianceOf, type Factors } from "../../models/gaussian/factors";
import type { GaussianModel } from "../../models/gaussian/model";
import { type Landing, STILL, type Transition } from "../../models/lattice/branching";
import { type Lattice, timeSteps } from "../../models/lattice/lattice";
import { type Ellipse, ORIGIN_ONLY } from "../../models/lattice/slice";
import { factorDot, framesAt, type GridFrame } from "../grid/frame";

/** One axis of a level's nodes. */
export interface TreeAxis {
  /** How the factors move from a node to the next. */
  readonly stride: Factors;
  /** How many nodes a move of the factors crosses. */
  readonly dual: Factors;
}

export interface Axes {
  readonly u: TreeAxis;
  readonly v: TreeAxis;
  /** Whether the nodes are √3 deviations of the step apart, so that they suit any step like it. */
  readonly isNatural: boolean;
  /** About how much variance the step gains by nodes too far apart for it, as a share of the level's own. */
  readonly excess: number;
}

/** What happens to the factors in a time step. */
export interface Step {
  readonly decay: Factors;
  readonly covariance: Covariance;
}

const ORIGIN = { x: 0, y: 0 };
const UNUSED: TreeAxis = { stride: ORIGIN, dual: ORIGIN };
const NO_AXES: Axes = { u: UNUSED, v: UNUSED, isNatural: false, excess: 0 };

// These two bound the size of a slice. They are in standard deviations of the level's distribution.
const FINEST = 2e-3;
const SMALLEST_CELL = 4e-4;
/** A step with a smaller share of the level's deviation has none. */
const NEGLIGIBLE = 1e-6;

const scaled = ({ x, y }: Factors, by: number): Factors => ({ x: x * by, y: y * by });
const decayed = ({ x, y }: Factors, decay: Factors): Factors => ({ x: x * decay.x, y: y * decay.y });

/** Where a step from the nodes of `before` lands along an axis. */
function landingOn({ dual }: TreeAxis, before: Axes, { decay, covariance }: Step): Landing {
  if (dual === ORIGIN) return STILL;
  return {
    perColumn: factorDot(dual, decayed(before.u.stride, decay)),
    perRow: factorDot(dual, decayed(before.v.stride, decay)),
    variance: Math.max(covarianceOf(covariance, dual), 0),
  };
}

/**
 * Axes in the directions of `frame`. There both the step and the level's distribution are uncorrelated, so that the correlation of the
 * factors costs no negative probability.
 *
 * A step with next to no variance along an axis would need endless nodes. Where it can, the axis then keeps the nodes
 * of the level before, moved to their means: from a mean that is on a node, any small variance can be met.
 */
function axesAfter(before: Axes, step: Step, frame: GridFrame): Axes {
  const coordinates = [frame.u, frame.v].filter(({ count }) => count > 1);
  if (coordinates.length === 0) return NO_AXES;
  if (coordinates.length === 2 && coordinates[0].step < NEGLIGIBLE) return carried(before, step.decay);

  let isNatural = true;
  let excess = 0;
  let finest = coordinates.length === 1 ? FINEST : Math.sqrt(SMALLEST_CELL);
  const axes = coordinates.map(({ direction, dual, step: deviation }): TreeAxis => {
    let spacing = Math.sqrt(3) * deviation;
    if (spacing < finest) {
      isNatural = false;
      const pulls = [before.u, before.v].map(({ stride }) => Math.abs(factorDot(dual, decayed(stride, step.decay))));
      const kept = Math.max(...pulls);
      const canKeep = Math.min(...pulls) < NEGLIGIBLE * kept && kept > Math.max(spacing, finest / 2);
      spacing = canKeep ? kept : finest;
      if (!canKeep) excess += (2 / 3) * Math.max((spacing * spacing) / 4 - deviation * deviation, 0);
    }
    finest = Math.max(SMALLEST_CELL / spacing, FINEST);
    return { stride: scaled(direction, spacing), dual: scaled(dual, 1 / spacing) };
  });
  // Rows run along the axis with the most nodes, as long rows are quicker.
  const [u, v = UNUSED] = axes.reverse();
  return { u, v, isNatural, excess };
}

function carried({ u, v }: Axes, decay: Factors): Axes {
  const growth = { x: 1 / decay.x, y: 1 / decay.y };
  const moved = ({ stride, dual }: TreeAxis): TreeAxis => ({
    stride: decayed(stride, decay),
    dual: decayed(dual, growth),
  });
  return { u: moved(u), v: moved(v), isNatural: false, excess: 0 };
}

/** The largest squared correlation that a level's distribution may have along axes that are kept. */
const MOST_SKEW = 0.5;

/** Whether axes made for an earlier step of the same kind still suit a level. */
function stillSuit({ u, v, isNatural }: Axes, frame: GridFrame): boolean {
  const whole = frame.covariance;
  if (!isNatural || (v === UNUSED) !== (frame.v.count === 1)) return false;
  if (v === UNUSED) return covarianceOf(whole, u.dual) * FINEST ** 2 <= 1;
  const box = covarianceOf(whole, u.dual) * covarianceOf(whole, v.dual);
  return covarianceOf(whole, u.dual, v.dual) ** 2 <= MOST_SKEW * box && box * SMALLEST_CELL ** 2 <= 1;
}

export interface TreeOptions {
  /** The least number of time steps to the last date. */
  readonly steps?: number;
  /** How far a slice reaches, in standard deviations of its date's distribution. */
  readonly deviations?: number;
}

export interface TreeLevel {
  readonly time: number;
  readonly axes: Axes;
  /** The factors at node (0, 0), less their mean under the forward measure of this time. */
  readonly origin: Factors;
}

export interface TreeLayout extends Lattice {
  readonly levels: readonly TreeLevel[];
  /** The level of each date. */
  readonly dateLevels: readonly number[];
  /** The largest standard deviation of the logarithm of a bond's price, at any time up to the last date. */
  readonly bondDeviation: number;
}

/** The kink of one date needs a few steps to be smooth at the date before. */
export const DEFAULT_STEPS = {
  line: { least: 400, perDate: 12, most: 2000 },
  plane: { least: 150, perDate: 10, most: 600 },
  // With ρ near ±1 a step is far narrower than its slice, whose nodes then grow with the square of the steps.
  narrowPlane: { least: 60, perDate: 5, most: 240 },
};
export const DEFAULT_DEVIATIONS = 5;
const PROBES = 12;
/** Standard deviations by which a bond's value may lie off a slice's centre before the slice is widened for it. */
const SLACK = 0.5;
/** A step is halved if it gives a factor more than this share of its variance at the next date. */
const LARGEST_SHARE = 0.105;
/** A step that covers this share of its level's area takes some 25,000 nodes. */
const NARROW_STEP = 1e-3;
/** Of a level's variance, in its narrowest direction. */
const LARGEST_EXCESS = 0.005;

/** A tree with a level on each of the rising dates, for flows up to `horizon`. */
export function layOut(
  model: GaussianModel,
  dates: readonly number[],
  horizon: number,
  options: TreeOptions,
): TreeLayout {
  const wholes = new Map(dates.map((date) => [date, model.covariance(0, date)]));
  const loading = largestBondDeviation(model, wholes, horizon);
  // A bond's value lies around minus its loading, and on the way to a date that loading can be far larger.
  const between = Array.from({ length: PROBES }, (_, i) => ((dates.at(-1) ?? 0) * (i + 0.5)) / PROBES);
  const farthest = Math.max(
    largestBondDeviation(model, new Map(between.map((time) => [time, model.covariance(0, time)])), horizon),
    loading,
  );
  const { steps = defaultSteps(model, dates, horizon, Math.max(loading, farthest - SLACK)) } = options;
  const asked = options.deviations ?? DEFAULT_DEVIATIONS;
  const deviations = asked + Math.max(options.deviations === undefined ? loading : 0, farthest - SLACK);
  noteMethod("trinomial tree", "on a grid");
  const { times, levels: dateLevels } = timeSteps(dates, steps * fineness(), (from, to, date) => {
    const [step, decay, whole] = [model.covariance(from, to), model.decay(to, date), wholes.get(date)!];
    // Whoever asks for a tiny tree gets one.
    const share = Math.max(LARGEST_SHARE, 4.1 / steps);
    return step.xx * decay.x ** 2 > share * whole.xx || step.yy * decay.y ** 2 > share * whole.yy;
  });
  return {
    ...levelsAt(model, framesAt(model, times.slice(1), horizon, 1), deviations),
    dateLevels,
    bondDeviation: farthest,
  };
}

function defaultSteps(model: GaussianModel, dates: readonly number[], horizon: number, loading: number): number {
  const trial = DEFAULT_STEPS.plane.least;
  const times = Array.from({ length: trial }, (_, i) => ((dates.at(-1) ?? 0) * (i + 1)) / trial);
  const planes = framesAt(model, times, horizon, 1).filter(({ v }) => v.count > 1);
  const isNarrow = planes.some(({ u, v }) => u.step * v.step < NARROW_STEP);
  const { least, perDate, most } = DEFAULT_STEPS[isNarrow ? "narrowPlane" : planes.length > 0 ? "plane" : "line"];
  // Volatile bonds bend values more from node to node.
  return Math.min((loading > 1 ? 2 : 1) * Math.max(least, perDate * dates.length), most);
}

/** Of the logarithm of a bond's price on any date. Where the factors pull apart, a middle maturity can move most. */
function largestBondDeviation(model: GaussianModel, wholes: Map<number, Covariance>, horizon: number): number {
  let variance = 0;
  for (const [date, whole] of wholes)
    for (const share of [1, 1 / 3, 1 / 9])
      variance = Math.max(variance, covarianceOf(whole, model.loadings(date, date + share * (horizon - date))));
  return Math.sqrt(variance);
}

function levelsAt(
  model: GaussianModel,
  frames: readonly GridFrame[],
  deviations: number,
): Omit<TreeLayout, "dateLevels" | "bondDeviation"> {
  const levels: TreeLevel[] = [{ time: 0, axes: NO_AXES, origin: { x: 0, y: 0 } }];
  const ellipses = [ORIGIN_ONLY];
  const moves: Transition[] = [];
  let whole: Covariance = { xx: 0, xy: 0, yy: 0 };
  let last: Step | undefined;
  let excess = 0;
  for (let k = 1; k <= frames.length; k++) {
    const [before, frame] = [levels[k - 1], frames[k - 1]];
    const { time } = frame;
    const fresh = { decay: model.decay(before.time, time), covariance: model.covariance(before.time, time) };
    const step = last && isAlike(fresh, last) ? last : fresh;
    // A step is normal under the forward measure of its end. The nodes take up its drift, so the branches have none.
    const load = model.loadings(before.time, time);
    const drift = { x: whole.xx * load.x + whole.xy * load.y, y: whole.xy * load.x + whole.yy * load.y };
    const origin = decayed({ x: before.origin.x + drift.x, y: before.origin.y + drift.y }, step.decay);
    whole = frame.covariance;

    const isKept = step === last && stillSuit(before.axes, frame);
    const axes = isKept ? before.axes : axesAfter(before.axes, step, frame);
    if ((excess += axes.excess) > LARGEST_EXCESS) throw tooNarrow();
    moves.push(
      isKept && levels[k - 2].axes === axes
        ? moves[k - 2]
        : { u: landingOn(axes.u, before.axes, step), v: landingOn(axes.v, before.axes, step) },
    );
    levels.push({ time, axes, origin });
    ellipses.push(ellipseOf(levels[k], whole, deviations));
    last = step;
  }
  return { levels, ellipses, moves };
}

/** Whether two steps differ only by the rounding of their times. */
function isAlike(first: Step, second: Step): boolean {
  const isClose = (p: number, q: number): boolean => Math.abs(p - q) <= 1e-11 * Math.abs(p);
  const [p, q] = [first.covariance, second.covariance];
  return (
    isClose(first.decay.x, second.decay.x) &&
    isClose(first.decay.y, second.decay.y) &&
    isClose(p.xx, q.xx) &&
    isClose(p.xy, q.xy) &&
    isClose(p.yy, q.yy)
  );
}

function ellipseOf({ axes: { u, v }, origin }: TreeLevel, whole: Covariance, deviations: number): Ellipse {
  const scale = deviations * deviations;
  return {
    u: -factorDot(u.dual, origin),
    v: -factorDot(v.dual, origin),
    uu: scale * covarianceOf(whole, u.dual),
    uv: scale * covarianceOf(whole, u.dual, v.dual),
    vv: scale * covarianceOf(whole, v.dual),
  };
}

function tooNarrow(): NoSolution {
  return new NoSolution(
    "would need too many nodes, as the factors move almost as one within a step. Use fewer steps, or another method.",
    "options",
    "steps",
  );
}
