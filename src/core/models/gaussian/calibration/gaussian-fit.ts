import { NoSolution } from "../../../errors";
import { calibrate, type Calibration, errorSizes, type Penalties } from "../../../math/calibration/calibrate";
import type { Controls, Interval, Parameter, Values } from "../../../math/calibration/parameters";
import { sumOf } from "../../../math/vectors";
import { inShards, shardRanges, stage, type Task } from "../../../task";
import type { OptionTargets } from "../../option-targets";
import type { GaussianPiece } from "../factors";
import { approximateVols, type Figures, pricedFigures } from "./gaussian-figures";
import { GaussianForm, type GaussianName, type Preferences } from "./gaussian-form";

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
function* scanGaussian(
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

export interface GaussianFit extends Calibration {
  readonly pieces: readonly GaussianPiece[];
}

export interface GaussianProblem extends Partial<Preferences> {
  /** Those of one factor or of two. */
  readonly parameters: readonly Parameter<GaussianName>[];
  readonly controls: Controls<GaussianName>;
  /** The rising times at which the volatilities change. */
  readonly knots?: readonly number[];
}

/** The scan's points from which the approximation is minimised: the best few, then ever more thinly. */
const SCAN_RANKS = [0, 1, 3, 6, 11];
const ROUGH_ITERATIONS = 25;
/** A minimum of the approximation is polished if its error is within this factor of the least. */
const RIVAL = 1.15;
const MOST_RIVALS = 3;
/** Minima whose errors agree to this share are taken for one. */
const SAME_MINIMUM = 2e-3;
/** Errors that are closer than this differ by rounding. */
const TIE = 1e-12;
/** The second factor's quadrature rule in the search. It is checked against exact prices at the end. */
const QUICK_POINTS = 2;
/** The error in normal volatility that the quick rule may make. */
const QUICK_ERROR = 1e-7;

interface Candidate {
  readonly result: Calibration;
  /** √(mean square error + penalties). */
  readonly error: number;
}

/** Searches over one form's unknowns. */
class Fitter {
  readonly penalties: Penalties<string> | undefined;

  constructor(
    private readonly targets: OptionTargets,
    readonly form: GaussianForm,
    preferences: Preferences,
  ) {
    const slopes = targets.targets.map(({ slope }) => slope);
    const unit = errorSizes(slopes, new Float64Array(slopes.length), targets.weights).rmse;
    this.penalties = form.penalties(targets.curves, preferences, unit);
  }

  *from(start: Values<string>, figures: Figures, maxIterations?: number): Task<Candidate> {
    const { form, penalties } = this;
    const { market, weights } = this.targets;
    const model = (values: Values<string>, out: Float64Array): void => figures(form.pieces(values), out);
    const problem = { parameters: form.parameters, starts: [start], market, weights, model, penalties, maxIterations };
    const result = yield* calibrate(problem, {});
    const extra = new Float64Array(penalties?.count ?? 0);
    penalties?.fill(result.parameters, extra);
    return { result, error: Math.sqrt(extra.reduce((sum, penalty) => sum + penalty * penalty, result.rmse ** 2)) };
  }

  /** The distinct minima that the starts lead to, best first. An earlier start wins a tie. */
  *minima(starts: readonly Values<string>[], figures: Figures, maxIterations?: number): Task<Candidate[]> {
    const found: Candidate[] = [];
    let refusal: unknown;
    for (const [i, start] of starts.entries())
      try {
        const search = this.from(this.form.ordered(start), figures, maxIterations);
        const candidate = yield* stage(search, i / starts.length, (i + 1) / starts.length);
        const twin = found.findIndex(({ error }) => Math.abs(error - candidate.error) <= SAME_MINIMUM * error + TIE);
        if (twin < 0) found.push(candidate);
        else if (candidate.error < found[twin].error - TIE) found[twin] = candidate;
      } catch (error) {
        if (!(error instanceof NoSolution)) throw error;
        refusal = error;
      }
    if (found.length === 0) throw refusal;
    return found.sort((first, second) => first.error - second.error);
  }

  /** `rough`, moved so that it agrees with `priced` at `values`. */
  corrected(rough: Figures, priced: Figures, values: Values<string>): Figures {
    const [exact, approximate] = [priced, rough].map((figures) => {
      const out = new Float64Array(this.targets.market.length);
      figures(this.form.pieces(values), out);
      return out;
    });
    const gaps = exact.map((figure, i) => figure - approximate[i] || 0);
    return (pieces, out) => {
      rough(pieces, out);
      for (let i = 0; i < out.length; i++) out[i] += gaps[i];
    };
  }
}

function rivals(minima: readonly Candidate[]): Values<string>[] {
  return minima
    .filter(({ error }) => error <= RIVAL * minima[0].error + TIE)
    .slice(0, MOST_RIVALS)
    .map(({ result }) => result.parameters);
}

/** Scans with the approximation, minimises it from the best points, and polishes the best minima with exact prices. */
export function fitGaussian(targets: OptionTargets, problem: GaussianProblem): Task<GaussianFit> {
  return withFallingError(search(targets, problem));
}

function* search(targets: OptionTargets, problem: GaussianProblem): Task<GaussianFit> {
  const { parameters, controls, knots = [], smoothness = 0, correlation, correlationWeight = 0 } = problem;
  const fitterOn = (times: readonly number[]): Fitter =>
    new Fitter(targets, new GaussianForm(parameters, controls, times), { smoothness, correlation, correlationWeight });
  const vols = approximateVols(targets);
  const rough: Figures = (pieces, out) => {
    vols(pieces, out);
    if (targets.errors !== "vol")
      targets.targets.forEach(({ slope, normalVol }, i) => (out[i] = targets.market[i] + slope * (out[i] - normalVol)));
  };

  let fitter = fitterOn([]);
  const scanned = yield* stage(scanGaussian(targets, fitter.form, vols, fitter.penalties), 0, 0.1);
  const starts: Values<string>[] = SCAN_RANKS.flatMap((rank) => scanned[rank]?.values ?? []);
  const given = parameters.flatMap(({ name }) => {
    const { start, fixed } = controls[name] ?? {};
    return start === undefined || fixed ? [] : [[name, start] as const];
  });
  if (given.length > 0) starts.unshift({ ...starts[0], ...Object.fromEntries(given) });
  let minima = yield* stage(withoutErrors(fitter.minima(starts, rough, ROUGH_ITERATIONS)), 0.1, 0.3);
  if (knots.length > 0) {
    // Volatilities that change can do the work of a mean reversion, so the best constant fit is not start enough.
    const constants = [...minima.slice(0, MOST_RIVALS).map(({ result }) => result.parameters), ...starts.slice(-2)];
    const [before, { form }] = [fitter.form, (fitter = fitterOn(knots))];
    const spread = constants.map((values) => form.valuesOf(before.pieces(values)[0]));
    minima = yield* stage(withoutErrors(fitter.minima(spread, rough, 4 * ROUGH_ITERATIONS)), 0.3, 0.5);
  }

  const [quick, exact] = [pricedFigures(targets, QUICK_POINTS), pricedFigures(targets)];
  const near: Values<string>[] = [];
  for (const values of rivals(minima)) {
    const moved = yield* stage(withoutErrors(fitter.from(values, fitter.corrected(rough, quick, values))), 0.5, 0.5);
    near.push(moved.result.parameters);
  }
  let [{ result }] = yield* stage(fitter.minima(near, quick), 0.5, 0.9);

  const { form } = fitter;
  const model = new Float64Array(targets.market.length);
  exact(form.pieces(result.parameters), model);
  const isClose = targets.targets.every(({ slope }, i) => Math.abs(model[i] - result.model[i]) <= QUICK_ERROR * slope);
  const ordered = form.ordered(result.parameters);
  if (isClose && ordered === result.parameters)
    result = { ...result, model: [...model], ...errorSizes(targets.market, model, targets.weights) };
  else result = (yield* stage(fitter.from(ordered, exact), 0.9, 1)).result;
  return { ...result, pieces: form.pieces(form.ordered(result.parameters)) };
}

/** An approximation's error is no news of the fit. */
function withoutErrors<Result>(task: Task<Result>): Task<Result> {
  return withErrors(task, () => undefined);
}

function withFallingError<Result>(task: Task<Result>): Task<Result> {
  let lowest: number | undefined;
  return withErrors(task, (error) => (lowest = error === undefined ? lowest : Math.min(error, lowest ?? Infinity)));
}

function* withErrors<Result>(task: Task<Result>, shown: (error?: number) => number | undefined): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield step.value && { ...step.value, error: shown(step.value.error) };
  }
}
