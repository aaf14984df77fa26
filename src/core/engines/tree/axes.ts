import { type Landing, STILL } from "../../models/lattice/branching";
import { type Covariance, covarianceOf, type Factors } from "../../models/gaussian/factors";
import { dot, type Frame } from "../grid/frame";

/** One axis of a level's nodes. */
export interface Axis {
  /** How the factors move from a node to the next. */
  readonly stride: Factors;
  /** How many nodes a move of the factors crosses. */
  readonly dual: Factors;
}

export interface Axes {
  readonly u: Axis;
  readonly v: Axis;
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
const UNUSED: Axis = { stride: ORIGIN, dual: ORIGIN };
export const NO_AXES: Axes = { u: UNUSED, v: UNUSED, isNatural: false, excess: 0 };

// These two bound the size of a slice. They are in standard deviations of the level's distribution.
const FINEST = 2e-3;
const SMALLEST_CELL = 4e-4;
/** A step with a smaller share of the level's deviation has none. */
const NEGLIGIBLE = 1e-6;

const scaled = ({ x, y }: Factors, by: number): Factors => ({ x: x * by, y: y * by });
export const decayed = ({ x, y }: Factors, decay: Factors): Factors => ({ x: x * decay.x, y: y * decay.y });

/** Where a step from the nodes of `before` lands along an axis. */
export function landingOn({ dual }: Axis, before: Axes, { decay, covariance }: Step): Landing {
  if (dual === ORIGIN) return STILL;
  return {
    perColumn: dot(dual, decayed(before.u.stride, decay)),
    perRow: dot(dual, decayed(before.v.stride, decay)),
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
export function axesAfter(before: Axes, step: Step, frame: Frame): Axes {
  const coordinates = [frame.u, frame.v].filter(({ count }) => count > 1);
  if (coordinates.length === 0) return NO_AXES;
  if (coordinates.length === 2 && coordinates[0].step < NEGLIGIBLE) return carried(before, step.decay);

  let isNatural = true;
  let excess = 0;
  let finest = coordinates.length === 1 ? FINEST : Math.sqrt(SMALLEST_CELL);
  const axes = coordinates.map(({ direction, dual, step: deviation }): Axis => {
    let spacing = Math.sqrt(3) * deviation;
    if (spacing < finest) {
      isNatural = false;
      const pulls = [before.u, before.v].map(({ stride }) => Math.abs(dot(dual, decayed(stride, step.decay))));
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
  const moved = ({ stride, dual }: Axis): Axis => ({ stride: decayed(stride, decay), dual: decayed(dual, growth) });
  return { u: moved(u), v: moved(v), isNatural: false, excess: 0 };
}

/** The largest squared correlation that a level's distribution may have along axes that are kept. */
const MOST_SKEW = 0.5;

/** Whether axes made for an earlier step of the same kind still suit a level. */
export function stillSuit({ u, v, isNatural }: Axes, frame: Frame): boolean {
  const whole = frame.covariance;
  if (!isNatural || (v === UNUSED) !== (frame.v.count === 1)) return false;
  if (v === UNUSED) return covarianceOf(whole, u.dual) * FINEST ** 2 <= 1;
  const box = covarianceOf(whole, u.dual) * covarianceOf(whole, v.dual);
  return covarianceOf(whole, u.dual, v.dual) ** 2 <= MOST_SKEW * box && box * SMALLEST_CELL ** 2 <= 1;
}
