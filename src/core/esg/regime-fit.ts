// A Markov-switching autoregression by expectation and maximisation (Hamilton, 1990). Given each row's chances of the
// regimes, a regime's coefficients are a weighted regression. Given the coefficients, the filter gives those chances.

import { NoSolution } from "../errors";
import { sumOf } from "../math/vectors";
import type { Task } from "../task";
import { loadingsOf, type Rows, shockedSeries, squaredLengths, standardised } from "../math/loadings";
import type { Regime } from "./model";
import { inferRegimes, likelierTransitions, type RegimeInference } from "./regime-filter";

export interface RegimeProblem {
  readonly count: number;
  /** The fit with one regime. */
  readonly pooled: Regime;
  /** Whether each row opens a stretch without gaps. */
  readonly isStart: readonly boolean[];
  /** The fewest rows that a regime can be fitted to. */
  readonly leastRows: number;
  /** By series, then by row. */
  residuals(regime: Regime): Float64Array[];
  estimate(weights: Float64Array): Task<Regime>;
}

export interface RegimeFit {
  /** The calmest first. */
  readonly regimes: readonly Regime[];
  readonly transitions: Rows;
  /** By regime, then by row: its chance given the whole history. */
  readonly smoothed: readonly Float64Array[];
  readonly logLikelihood: number;
  readonly isConverged: boolean;
}

type Iterate = Omit<RegimeFit, keyof RegimeInference> & RegimeInference;

/** Every start gets so many rounds, and the likeliest then runs on. */
const TRIAL_ROUNDS = 20;
const MOST_ROUNDS = 2000;
/** The change of the log likelihood, for each row, at which the search stops. */
const TOLERANCE = 1e-11;
/** The likelihood grows without bound as a regime closes in on rows that it fits exactly. This share of the pooled deviation shows it. */
const COLLAPSE = 1e-4;
const FIRST_STAY = 0.9;
/** The rows on each side over which a start looks for a lasting state. */
const NEIGHBOURS = 5;

function logDeviation(loadings: Rows): number {
  return sumOf(shockedSeries(loadings).map((i) => Math.log(loadings[i][i])));
}

function logDensities(residuals: readonly Float64Array[], loadings: Rows): Float64Array {
  const level = -logDeviation(loadings) - (shockedSeries(loadings).length / 2) * Math.log(2 * Math.PI);
  const densities = squaredLengths(standardised(residuals, loadings));
  for (let t = 0; t < densities.length; t++) densities[t] = level - densities[t] / 2;
  return densities;
}

/** Undefined if a regime has too few rows, or has collapsed. */
function* round(
  problem: RegimeProblem,
  weights: readonly Float64Array[],
  transitions: Rows,
): Task<Iterate | undefined> {
  const pooled = loadingsOf(problem.pooled.covariance);
  const regimes: Regime[] = [];
  const densities: Float64Array[] = [];
  for (const own of weights) {
    if (!(sumOf(own) >= problem.leastRows)) return undefined;
    const regime = yield* problem.estimate(own);
    const loadings = loadingsOf(regime.covariance);
    if (!pooled.every((row, i) => loadings[i]?.[i] >= COLLAPSE * row[i])) return undefined;
    regimes.push(regime);
    densities.push(logDensities(problem.residuals(regime), loadings));
    yield;
  }
  return { regimes, transitions, isConverged: false, ...inferRegimes(densities, transitions, problem.isStart) };
}

function* climb(problem: RegimeProblem, from: Iterate | undefined, rounds: number): Task<Iterate | undefined> {
  let last = from;
  for (let i = 0; i < rounds && last && !last.isConverged; i++) {
    const next: Iterate | undefined = yield* round(problem, last.smoothed, likelierTransitions(last.transitions, last));
    const isConverged = next && Math.abs(next.logLikelihood - last.logLikelihood) < TOLERANCE * problem.isStart.length;
    last = isConverged ? { ...next, isConverged } : next;
  }
  return last;
}

function amongNeighbours(values: Float64Array): Float64Array {
  return values.map((_, t) => {
    const near = values.subarray(Math.max(t - NEIGHBOURS, 0), t + NEIGHBOURS + 1);
    return sumOf(near) / near.length;
  });
}

/** The rows in equal groups by their score, each mostly in a regime of its own. */
function weightsByRank(scores: Float64Array, count: number): Float64Array[] {
  const weights = Array.from({ length: count }, () => scores.map(() => (1 - FIRST_STAY) / (count - 1)));
  [...scores.keys()]
    .sort((a, b) => scores[a] - scores[b])
    .forEach((t, rank) => (weights[Math.floor((rank * count) / scores.length)][t] = FIRST_STAY));
  return weights;
}

function calmestFirst({ regimes, transitions, smoothed, logLikelihood, isConverged }: Iterate): RegimeFit {
  const sizes = regimes.map(({ covariance }) => logDeviation(loadingsOf(covariance)));
  const order = [...regimes.keys()].sort((a, b) => sizes[a] - sizes[b]);
  const sorted = <T>(items: readonly T[]): T[] => order.map((i) => items[i]);
  return {
    regimes: sorted(regimes),
    transitions: sorted(transitions).map(sorted),
    smoothed: sorted(smoothed),
    logLikelihood,
    isConverged,
  };
}

/** The starts sort the rows by the size of their shocks, and by their direction. None is random. */
export function* fitRegimes(problem: RegimeProblem): Task<RegimeFit> {
  const { count, pooled } = problem;
  const loadings = loadingsOf(pooled.covariance);
  const draws = standardised(problem.residuals(pooled), loadings);
  const [sizes, directions] = [squaredLengths(draws), draws[shockedSeries(loadings)[0]]];
  const sticky = Array.from({ length: count }, (_, i) =>
    Array.from({ length: count }, (_, j) => (i === j ? FIRST_STAY : (1 - FIRST_STAY) / (count - 1))),
  );
  const trials: Iterate[] = [];
  for (const scores of [amongNeighbours(sizes), amongNeighbours(directions), directions]) {
    const trial = yield* climb(problem, yield* round(problem, weightsByRank(scores, count), sticky), TRIAL_ROUNDS);
    if (trial) trials.push(trial);
  }
  for (const trial of trials.sort((a, b) => b.logLikelihood - a.logLikelihood)) {
    const best = yield* climb(problem, trial, MOST_ROUNDS);
    if (best) return calmestFirst(best);
  }
  throw new NoSolution(
    `does not bear ${count} regimes: one of them shrinks to under ${problem.leastRows} rows, or to rows without ` +
      "a random part. Add history, or use fewer regimes, series or lags.",
  );
}
