import { BadInput, NoSolution } from "../errors";
import { leastSquares, type LeastSquaresFit } from "../math/least-squares";
import type { Task } from "../task";
import type { Controls, Parameter, Values } from "./parameters";
import { SearchSpace } from "./search-space";

export interface CalibrationProblem<Name extends string> {
  readonly parameters: readonly Parameter<Name>[];
  /** The model's own starting points, most promising first. There is at least one. */
  readonly starts: readonly Values<Name>[];
  readonly market: readonly number[];
  /** Each multiplies its quote's squared error. None is negative, and 0 leaves the quote out of the fit. */
  readonly weights?: readonly number[];
  /** Fills `out` with the model's value for each quote, or NaN where it has none. */
  readonly model: (values: Values<Name>, out: Float64Array) => void;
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
  const { market } = problem;
  const space = new SearchSpace(problem.parameters, controls);
  const factors = residualFactors(problem.weights ?? market.map(() => 1));
  const tolerance = EXACT * rootMeanSquare(market.map((quote, i) => factors[i] * quote));
  const residuals = (x: Float64Array, out: Float64Array): void => {
    problem.model(space.valuesAt(x), out);
    for (let i = 0; i < out.length; i++) out[i] = factors[i] * (out[i] - market[i]);
  };

  const { lower, upper, scales } = space;
  const starts = startingPoints(problem, controls, space);
  let best: LeastSquaresFit | undefined;
  let lowest = Infinity;
  for (const [index, start] of starts.entries()) {
    const search = leastSquares({ residualCount: market.length, residuals, start, lower, upper, scales, tolerance });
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
  const errors = market.map((quote, i) => Math.abs(model[i] - quote)).filter((_, i) => factors[i] > 0);
  const faults = [
    ...(best.stop === "iteration limit" ? [`still improving after ${best.iterations} iterations`] : []),
    ...(best.stop === "stalled" ? [STALLED] : []),
    ...(best.error > tolerance ? space.boundsHit(parameters) : []),
    ...(errors.length < space.freeCount
      ? [`not unique: fewer quotes (${errors.length}) than free parameters (${space.freeCount})`]
      : []),
  ];
  const maxError = errors.reduce((largest, error) => Math.max(largest, error));
  return {
    parameters,
    market,
    model: [...model],
    rmse: best.error,
    maxError,
    status: faults.join("; ") || "converged",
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
