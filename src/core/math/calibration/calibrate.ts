import { noteMethod } from "../../audit";
import { BadInput, NoSolution } from "../../errors";
import type { Task } from "../../task";
import { leastSquares, type LeastSquaresFit } from "../least-squares";
import { sumOf } from "../vectors";
import { type Controls, type Parameter, SearchSpace, type Values } from "./parameters";

export interface CalibrationProblem<Name extends string> {
  readonly parameters: readonly Parameter<Name>[];
  /** The model's own starting points, most promising first. There is at least one. */
  readonly starts: readonly Values<Name>[];
  readonly market: readonly number[];
  /** Each multiplies its quote's squared error. None is negative, and 0 leaves the quote out of the fit. */
  readonly weights?: readonly number[];
  /** Fills `out` with the model's value for each quote, or NaN where it has none. */
  readonly model: (values: Values<Name>, out: Float64Array) => void;
  /** Further residuals, in the quotes' units. Their squares are added to the mean square error, but are not reported. */
  readonly penalties?: Penalties<Name>;
  /** From each start. */
  readonly maxIterations?: number;
}

export interface Penalties<Name extends string> {
  readonly count: number;
  readonly fill: (values: Values<Name>, out: Float64Array) => void;
}

export interface Calibration<Name extends string = string> {
  /** In the order in which the model lists them. */
  readonly parameters: Values<Name>;
  readonly market: readonly number[];
  readonly model: readonly number[];
  /** √(Σ weight × error² / Σ weight), in the units of the quotes. */
  readonly rmse: number;
  /** The largest error in size, among the quotes that have weight. */
  readonly maxError: number;
  /** `converged`, or all that went wrong. */
  readonly status: string;
  /** Each quote's error, where that is not model less market. */
  readonly errors?: readonly number[];
}

export const STALLED = "stalled before reaching a minimum";

/** A fit whose error is this share of the quotes' size is exact: the search ends, and no bound is holding it back. */
const EXACT = 1e-10;
/** A later start must beat the best by this factor, so that rounding never decides between equal fits. */
const BETTER = 1 - 1e-7;

/** Weighted least squares from the user's start, if any, and from each of the model's own. The best fit is kept. */
export function* calibrate<Name extends string>(
  problem: CalibrationProblem<Name>,
  controls: Controls<Name>,
): Task<Calibration<Name>> {
  const { market, penalties, maxIterations } = problem;
  noteMethod("least squares, from several starts");
  const space = new SearchSpace(problem.parameters, controls);
  const factors = residualFactors(problem.weights ?? market.map(() => 1));
  const residualCount = market.length + (penalties?.count ?? 0);
  // The optimiser takes the mean over all residuals, and its error is to be √(mean square error + penalties).
  const stretch = Math.sqrt(residualCount / market.length);
  const tolerance = EXACT * rootMeanSquare(market.map((quote, i) => factors[i] * quote));
  const residuals = (x: Float64Array, out: Float64Array): void => {
    const values = space.valuesAt(x);
    problem.model(values, penalties ? out.subarray(0, market.length) : out);
    penalties?.fill(values, out.subarray(market.length));
    for (let i = 0; i < market.length; i++) out[i] = stretch * factors[i] * (out[i] - market[i]);
    for (let i = market.length; i < residualCount; i++) out[i] *= Math.sqrt(residualCount);
  };

  const { lower, upper, scales } = space;
  const starts = startingPoints(problem, controls, space);
  let best: LeastSquaresFit | undefined;
  let lowest = Infinity;
  for (const [index, start] of starts.entries()) {
    const search = leastSquares({ residualCount, residuals, start, lower, upper, scales, tolerance, maxIterations });
    let step = search.next();
    for (; !step.done; step = search.next()) {
      lowest = Math.min(lowest, step.value?.error ?? Infinity);
      yield step.value && { fraction: (index + step.value.fraction) / starts.length, error: lowest };
    }
    if (step.value.error < BETTER * (best?.error ?? Infinity)) best = step.value;
    if (step.value.error <= tolerance) break;
  }
  if (!best)
    throw new NoSolution(
      "the model cannot price these quotes from any start. Check the quotes, the bounds and the fixed values.",
    );

  const parameters = space.valuesAt(best.x);
  const model = new Float64Array(market.length);
  problem.model(parameters, model);
  const fitted = factors.filter((factor) => factor > 0).length;
  const faults = [
    ...(best.stop === "iteration limit" ? [`still improving after ${best.iterations} iterations`] : []),
    ...(best.stop === "stalled" ? [STALLED] : []),
    ...(best.error > tolerance ? space.boundsHit(parameters) : []),
    ...(fitted + (penalties?.count ?? 0) < space.freeCount
      ? [`not unique: fewer quotes (${fitted}) than free parameters (${space.freeCount})`]
      : []),
  ];
  return {
    parameters,
    market,
    model: [...model],
    ...errorSizes(market, model, problem.weights),
    status: faults.join("; ") || "converged",
  };
}

/** A fit is poor past these shares of its quotes' mean size. */
const POOR = { rmse: 0.15, maxError: 0.35 };

/**
 * The status, with word of a poor fit: a search that converges says nothing of where it ended.
 * @param leastSize For quotes that may well lie near 0, as rates do.
 */
export function judgedStatus(
  { market, rmse, maxError, status, errors }: Omit<Calibration, "parameters" | "model">,
  leastSize = 0,
): string {
  const size = errors ? 1 : Math.max(sumOf(market.map(Math.abs)) / market.length, leastSize);
  if (!(rmse > POOR.rmse * size || maxError > POOR.maxError * size)) return status;
  const share = (error: number): string => `${Math.round((100 * error) / size)}%`;
  return joinedStatus([
    `poor fit: RMSE is ${share(rmse)} of the mean quote, and the worst error ${share(maxError)}`,
    status,
  ]);
}

export function joinedStatus(statuses: readonly string[]): string {
  return statuses.filter((status) => status !== "converged").join("; ") || "converged";
}

/** The two measures of a fit that every calibrator reports. */
export function errorSizes(
  market: readonly number[],
  model: ArrayLike<number>,
  weights: readonly number[] = market.map(() => 1),
): Pick<Calibration, "rmse" | "maxError"> {
  const factors = residualFactors(weights);
  const errors = market.map((quote, i) => (factors[i] > 0 ? Math.abs(model[i] - quote) : 0));
  return {
    rmse: rootMeanSquare(errors.map((error, i) => factors[i] * error)),
    maxError: errors.reduce((largest, error) => Math.max(largest, error)),
  };
}

/** √weight, scaled so that the residuals' plain root mean square is the weighted one of the errors. */
function residualFactors(weights: readonly number[]): number[] {
  const largest = weights.reduce((most, weight) => Math.max(most, weight), 0);
  if (largest === 0) throw new BadInput("no quote has a weight above 0. Give at least one quote some weight.");
  const roots = weights.map((weight) => Math.sqrt(weight / largest));
  const size = rootMeanSquare(roots);
  return roots.map((root) => root / size);
}

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

/** The user's start comes first, so that it wins a tie. Fixing parameters can make starts equal: each is tried once. */
function startingPoints<Name extends string>(
  { parameters, starts }: CalibrationProblem<Name>,
  controls: Controls<Name>,
  space: SearchSpace<Name>,
): number[][] {
  const users: Record<Name, number> = { ...starts[0] };
  for (const { name } of parameters) users[name] = controls[name]?.start ?? users[name];
  const points = [users, ...starts].map((values) => space.pointOf(values));
  return [...new Map(points.map((point) => [point.join(), point])).values()];
}
