import { BadInput } from "../../errors";
import { count } from "../../format";
import { type Covariance, covarianceOf, type Factors, independentAxes } from "../../models/gaussian/factors";
import { tooVolatile } from "../../models/gaussian/lognormal-sum";
import type { GaussianModel } from "../../models/gaussian/model";

/** One coordinate of a grid. It is a standard normal variable under the forward measure of the grid's date. */
export interface GridAxis {
  /** How the factors move with it. */
  readonly direction: Factors;
  /** How it moves with the factors. */
  readonly dual: Factors;
  /** Its standard deviation given the state at the date before, from 0 to 1. */
  readonly step: number;
  /** The most that the logarithm of a bond's price moves with it. A bond's value lies around minus that. */
  readonly loading: number;
  readonly spacing: number;
  /** Nodes on each side of the one at 0. */
  readonly half: number;
  readonly count: number;
}

/**
 * The nodes at one date, in coordinates that are independent both as seen from today and as seen from the date before.
 * Node (i, j) is at index i + j·u.count. An axis that is not needed has one node.
 */
export interface GridFrame {
  readonly time: number;
  readonly covariance: Covariance;
  readonly u: GridAxis;
  readonly v: GridAxis;
  readonly size: number;
}

/** In standard deviations of the date's distribution. */
interface Resolution {
  readonly reach: number;
  readonly finest: number;
  readonly coarsest: number;
  /** Nodes per standard deviation of a step, which is the width of the finest detail. */
  readonly perStep: number;
}

const ON_A_LINE: Resolution = { reach: 5.5, finest: 0.025, coarsest: 0.15, perStep: 3.2 };
const ON_A_PLANE: Resolution = { reach: 5, finest: 0.08, coarsest: 0.2, perStep: 2 };
/** The most by which the logarithm of a bond's price may change from node to node, per unit of `coarsest`. */
const STEEPEST = 0.6;
/** The largest standard deviation of the logarithm of a bond's price. */
const LARGEST_LOADING = 6;
/** At one date. Only a refined grid on extreme parameters comes near it. */
const MOST_NODES = 2_000_000;
/** A smaller covariance of the two coordinates is rounding, and must not turn the axes. */
const UNCORRELATED = 1e-9;

const ORIGIN = { x: 0, y: 0 };
const POINT: GridAxis = { direction: ORIGIN, dual: ORIGIN, step: 0, loading: 0, spacing: 1, half: 0, count: 1 };
export const FIRST_FRAME: GridFrame = { time: 0, covariance: { xx: 0, xy: 0, yy: 0 }, u: POINT, v: POINT, size: 1 };

export function factorDot(first: Factors, second: Factors): number {
  return first.x * second.x + first.y * second.y;
}

type Coordinate = Pick<GridAxis, "direction" | "dual" | "step">;

/**
 * @param refinement Divides the spacing.
 * @param least Short steps bring the spacing no lower than this.
 */
export function framesAt(
  model: GaussianModel,
  times: readonly number[],
  horizon: number,
  refinement: number,
  least = 0,
): GridFrame[] {
  let before: Pick<GridFrame, "time" | "covariance"> = FIRST_FRAME;
  const dates = times.map((time) => {
    const step = model.covariance(before.time, time);
    const { x, y } = model.decay(before.time, time);
    const { xx, xy, yy } = before.covariance;
    const covariance = { xx: x * x * xx + step.xx, xy: x * y * xy + step.xy, yy: y * y * yy + step.yy };
    before = { time, covariance };
    return { time, covariance, coordinates: coordinatesOf(covariance, step) };
  });

  return dates.map(({ time, covariance, coordinates }, k) => {
    const { reach, finest, coarsest, perStep } = coordinates.length > 1 ? ON_A_PLANE : ON_A_LINE;
    const next = dates[k + 1]?.coordinates ?? [];
    // Axes keep their order from date to date, unless their steps are alike.
    const isOrdered = coordinates.length > 1 && coordinates[0].step - coordinates[1].step > 0.01;
    const axisOf = (i: number): GridAxis => {
      if (i >= coordinates.length) return POINT;
      const { direction, dual, step } = coordinates[i];
      const detail = Math.min(step, next[isOrdered ? i : next.length - 1]?.step ?? 1);
      const loading = largestLoading(model, time, horizon, direction);
      if (!(loading < LARGEST_LOADING)) throw tooVolatile();
      const widest = coarsest * Math.min(1, STEEPEST / loading);
      const spacing = Math.min(Math.max(detail / perStep, finest, least), widest) / refinement;
      const half = Math.ceil((reach + loading) / spacing);
      return { direction, dual, step, loading, spacing, half, count: 2 * half + 1 };
    };
    const [u, v] = [axisOf(0), axisOf(1)];
    if (u.count * v.count > MOST_NODES)
      throw new BadInput(
        `takes the grid past the limit of ${count(MOST_NODES)} nodes. Lower it.`,
        "options",
        "refinement",
      );
    return { time, covariance, u, v, size: u.count * v.count };
  });
}

/** Coordinates in which `whole` is the identity and `step` is diagonal, the larger step first. */
function coordinatesOf(whole: Covariance, step: Covariance): Coordinate[] {
  const coordinate = (direction: Factors, dual: Factors): Coordinate => ({
    direction,
    dual,
    step: Math.sqrt(Math.min(Math.max(covarianceOf(step, dual), 0), 1)),
  });
  const axes = independentAxes(whole);
  if (axes.length < 2)
    return axes.map((axis) =>
      coordinate(axis, { x: axis.x / factorDot(axis, axis), y: axis.y / factorDot(axis, axis) }),
    );

  const [first, second] = axes;
  const firstDual = { x: 1 / first.x, y: 0 };
  const secondDual = { x: -first.y / first.x / second.y, y: 1 / second.y };
  const cross = covarianceOf(step, firstDual, secondDual);
  const gap = covarianceOf(step, firstDual) - covarianceOf(step, secondDual);
  const angle = Math.hypot(cross, gap) < UNCORRELATED ? 0 : Math.atan2(2 * cross, gap) / 2;
  return [angle, angle + Math.PI / 2].map((turn) => {
    const mix = (p: Factors, q: Factors): Factors => ({
      x: Math.cos(turn) * p.x + Math.sin(turn) * q.x,
      y: Math.cos(turn) * p.y + Math.sin(turn) * q.y,
    });
    return coordinate(mix(first, second), mix(firstDual, secondDual));
  });
}

/** Where the factors pull against each other, a middle maturity can load more than the last. */
function largestLoading(model: GaussianModel, time: number, horizon: number, direction: Factors): number {
  let largest = 0;
  for (let share = 1, left = direction.x * direction.y < 0 ? 5 : 1; left > 0; share /= 2, left--)
    largest = Math.max(largest, Math.abs(factorDot(model.loadings(time, time + share * (horizon - time)), direction)));
  return largest;
}
