// Levenberg (1944) and Marquardt (1963): each step solves (JᵀJ + μD²)·δ = −Jᵀr, for residuals r with the Jacobian J.

import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Task } from "../task";
import { dot } from "./vectors";

export interface LeastSquaresProblem {
  readonly residualCount: number;
  /** Fills `out`, and is never called outside the bounds. A value that is not finite rules the point out. */
  readonly residuals: (x: Float64Array, out: Float64Array) => void;
  readonly start: ArrayLike<number>;
  /** Bounds may be infinite. Equal bounds hold an unknown fixed. */
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** Each unknown's usual size, which sets its difference step near 0. The default is 1. */
  readonly scales?: ArrayLike<number>;
  /** A root-mean-square residual at which the fit is exact for all purposes. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
}

/** `stalled`: the error still slopes, but no step lowers it, as at a kink or the edge of where it can be computed. */
export type StopReason = "converged" | "iteration limit" | "stalled" | "invalid start";

export interface LeastSquaresFit {
  /** The best point seen. An unknown that has reached a bound equals it exactly. */
  readonly x: Float64Array;
  /** The root-mean-square residual at `x`: infinite only after an invalid start. */
  readonly error: number;
  readonly stop: StopReason;
  readonly iterations: number;
}

const MAX_ITERATIONS = 300;
const DIFFERENCE_STEP = Math.sqrt(Number.EPSILON);
const FIRST_DAMPING = 1e-3;
const MIN_DAMPING = 1e-15;
const MAX_DAMPING = 1e15;
/** A step that lowers the sum of squares by less than this share of it has gained nothing. */
const NEGLIGIBLE_GAIN = 1e-11;
/** At a minimum the residuals are orthogonal to each free column of the Jacobian, to this cosine. */
const ORTHOGONAL = 1e-4;
/** Residuals that a relative change of this size in the unknowns would cause are taken for rounding. */
const ROUNDING = 1e-11;

/**
 * Minimises a sum of squares within bounds, by Levenberg-Marquardt with an active set. The scaling is Moré's (1978)
 * and the damping follows Nielsen (1999).
 */
export function* leastSquares(problem: LeastSquaresProblem): Task<LeastSquaresFit> {
  const { tolerance = 0, maxIterations = MAX_ITERATIONS } = problem;
  const search = new Search(problem);
  let iterations = 0;
  let stop: StopReason | undefined = Number.isFinite(search.error) ? undefined : "invalid start";
  while (!stop) {
    if (search.error <= tolerance) stop = "converged";
    else if (iterations === maxIterations) stop = "iteration limit";
    else {
      iterations++;
      yield* search.linearise();
      const stationary = search.isStationary();
      const gain = yield* search.descend();
      if (stationary && gain <= NEGLIGIBLE_GAIN) stop = "converged";
      else if (gain === 0) stop = "stalled";
      // Most fits end long before the limit, so the early iterations count for more.
      yield { fraction: iterations / (iterations + 20), error: search.error };
    }
  }
  return { x: search.point.x, error: search.error, stop, iterations };
}

interface Point {
  readonly x: Float64Array;
  readonly residuals: Float64Array;
  /** The sum of squares, or infinity where it cannot be computed. */
  cost: number;
}

class Search {
  point: Point;
  private trial: Point;
  private damping = FIRST_DAMPING;
  private readonly unknowns: number[];
  private readonly columns: Float64Array[];
  /** JᵀJ. */
  private readonly curvature: number[][];
  /** The largest diagonal of JᵀJ seen so far, which makes the damping independent of units. */
  private readonly metric: number[];
  /** Jᵀr. */
  private gradient: number[] = [];
  /** The unknowns that the gradient does not press against a bound. */
  private free: number[] = [];

  constructor(private readonly problem: LeastSquaresProblem) {
    const { start, residualCount } = problem;
    const blank = (): Point => ({
      x: new Float64Array(start.length),
      residuals: new Float64Array(residualCount),
      cost: 0,
    });
    this.unknowns = Array.from(start, (_, j) => j);
    this.columns = this.unknowns.map(() => new Float64Array(residualCount));
    this.curvature = this.unknowns.map(() => this.unknowns.map(() => 0));
    this.metric = this.unknowns.map(() => 0);
    [this.point, this.trial] = [blank(), blank()];
    for (const j of this.unknowns) this.point.x[j] = this.clamp(j, start[j]);
    this.evaluate(this.point);
  }

  get error(): number {
    return Math.sqrt(this.point.cost / this.problem.residualCount);
  }

  *linearise(): Task<void> {
    const { columns, curvature, metric, point } = this;
    for (let j = 0; j < columns.length; j++) {
      this.difference(j);
      for (let k = 0; k <= j; k++) curvature[j][k] = curvature[k][j] = dot(columns[j], columns[k]);
      if (Number.isFinite(curvature[j][j])) metric[j] = Math.max(metric[j], curvature[j][j]);
      yield;
    }
    this.gradient = columns.map((column) => dot(column, point.residuals));
    this.free = this.unknowns.filter((j) => {
      const downhill = this.clamp(j, this.gradient[j] > 0 ? -Infinity : Infinity);
      return downhill !== point.x[j] && curvature[j][j] > 0 && curvature[j][j] < Infinity;
    });
  }

  isStationary(): boolean {
    const lengths = this.unknowns.map((j) => Math.sqrt(this.curvature[j][j]));
    const reach = lengths.reduce((sum, length, j) => sum + length * this.size(j), 0);
    const allowed = ORTHOGONAL * Math.sqrt(this.point.cost) + ROUNDING * reach;
    return Number.isFinite(reach) && this.free.every((j) => Math.abs(this.gradient[j]) <= allowed * lengths[j]);
  }

  /** Damps the step until it lowers the error, and takes it. Returns the share of the cost saved: 0 if none can be. */
  *descend(): Task<number> {
    const { cost } = this.point;
    for (let growth = 2; this.damping < MAX_DAMPING; growth *= 2) {
      const promised = this.propose(this.gradient) ? this.promisedSaving() : NaN;
      if (promised >= 0 && promised <= Number.EPSILON * cost) break;
      if (promised > 0) {
        this.evaluate(this.trial);
        if (cost - this.trial.cost < promised / 2 && Number.isFinite(this.trial.cost)) this.bend();
        const saved = cost - this.trial.cost;
        if (saved > 0) {
          const change = Math.max(0.1, 1 - ((2 * saved) / promised - 1) ** 3);
          this.damping = Math.max(MIN_DAMPING, this.damping * change);
          [this.point, this.trial] = [this.trial, this.point];
          return saved / cost;
        }
      }
      this.damping *= growth;
      yield;
    }
    return 0;
  }

  /**
   * Solves again, allowing for what the linear model missed at the trial point, and keeps the better trial. This
   * second-order correction lets long steps follow a curved valley.
   */
  private bend(): void {
    const { columns, point } = this;
    const straight = this.trial;
    const shifted = straight.residuals.slice();
    columns.forEach((column, j) => {
      const step = straight.x[j] - point.x[j];
      if (step !== 0) for (let i = 0; i < shifted.length; i++) shifted[i] -= column[i] * step;
    });
    const gradient = columns.map((column) => dot(column, shifted));
    this.trial = { x: straight.x.slice(), residuals: shifted, cost: Infinity };
    if (this.propose(gradient)) this.evaluate(this.trial);
    if (this.trial.cost >= straight.cost) this.trial = straight;
  }

  /** Sets the trial to the damped step. Unknowns that would cross a bound stop on it, and the rest are solved again. */
  private propose(gradient: readonly number[]): boolean {
    const { curvature, metric, free } = this;
    const [from, to] = [this.point.x, this.trial.x];
    to.set(from);
    for (let moving = free; moving.length > 0;) {
      const system = new Matrix(moving.length, moving.length);
      const pull = new Matrix(moving.length, 1);
      moving.forEach((j, row) => {
        moving.forEach((k, column) =>
          system.set(row, column, curvature[j][k] + (j === k ? this.damping * metric[j] : 0)),
        );
        pull.set(
          row,
          0,
          free.reduce((sum, k) => sum - curvature[j][k] * (to[k] - from[k]), -gradient[j]),
        );
      });
      const cholesky = new CholeskyDecomposition(system);
      if (!cholesky.isPositiveDefinite()) return false;
      const step = cholesky.solve(pull);
      const wanted = moving.map((j, row) => from[j] + step.get(row, 0));
      if (!wanted.every(Number.isFinite)) return false;
      const inside = moving.map((j, row) => this.clamp(j, wanted[row]) === wanted[row]);
      const done = inside.every(Boolean);
      moving.forEach((j, row) => {
        if (done || !inside[row]) to[j] = this.clamp(j, wanted[row]);
      });
      moving = done ? [] : moving.filter((_, row) => inside[row]);
    }
    return true;
  }

  /** The fall in cost from here to the trial point, if the residuals were linear. */
  private promisedSaving(): number {
    const [from, to] = [this.point.x, this.trial.x];
    let saving = 0;
    for (const j of this.free) {
      let slope = 2 * this.gradient[j];
      for (const k of this.free) slope += this.curvature[j][k] * (to[k] - from[k]);
      saving -= slope * (to[j] - from[j]);
    }
    return saving;
  }

  /** A one-sided difference, towards the side with more room, or the other if that cannot be computed. */
  private difference(j: number): void {
    const { point, trial } = this;
    const [column, x, step] = [this.columns[j], point.x[j], DIFFERENCE_STEP * this.size(j)];
    const [up, down] = [this.clamp(j, x + step), this.clamp(j, x - step)];
    column.fill(up === down ? 0 : NaN);
    trial.x.set(point.x);
    for (const moved of up - x >= (x - down) / 2 ? [up, down] : [down, up]) {
      if (moved === x) continue;
      trial.x[j] = moved;
      this.evaluate(trial);
      if (trial.cost === Infinity) continue;
      for (let i = 0; i < column.length; i++) column[i] = (trial.residuals[i] - point.residuals[i]) / (moved - x);
      return;
    }
  }

  private evaluate(point: Point): void {
    this.problem.residuals(point.x, point.residuals);
    const cost = dot(point.residuals, point.residuals);
    point.cost = Number.isNaN(cost) ? Infinity : cost;
  }

  private size(j: number): number {
    return Math.max(Math.abs(this.point.x[j]), this.problem.scales?.[j] ?? 1);
  }

  private clamp(j: number, value: number): number {
    return Math.min(Math.max(value, this.problem.lower?.[j] ?? -Infinity), this.problem.upper?.[j] ?? Infinity);
  }
}
