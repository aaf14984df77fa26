import { calibrate, type Calibration, errorSizes } from "../../math/calibration/calibrate";
import { boundsOf, type Controls } from "../../math/calibration/parameters";
import type { Curve } from "../../market/curves/curve";
import { risingDistinct } from "../../lists";
import type { CirProcess } from "../../math/cir";
import { solveRising } from "../../math/roots";
import { stage, type Task } from "../../task";
import { LmnCds } from "./model";
import { fellerControls, fellerParameters, LMN_PARAMETERS, type LmnName } from "./calibration";
import { type CdsTerm, LmnGrid, lmnSpeed } from "./grid";

/** One name's par spreads. */
export interface SpreadHistory {
  /** In rising order of maturity. */
  readonly terms: readonly CdsTerm[];
  /** Of each term's squared errors. A term of weight 0 is priced but not fitted. */
  readonly weights: readonly number[];
  /** A row for each date, oldest first, with NaN where a quote is missing. Each has a quote that has weight. */
  readonly rows: readonly (readonly number[])[];
  readonly curves: readonly Curve[];
  readonly recovery: number;
}

export interface ProcessRequest {
  /** Of alpha, beta and sigma. */
  readonly controls: Controls<LmnName>;
  readonly feller: boolean;
  /** The term whose quote alone sets each date's λ₀, if all do not. */
  readonly pivot?: number;
}

export interface ProcessFit extends Pick<Calibration, "rmse" | "status"> {
  readonly process: CirProcess;
  /** For each date, the one λ₀ of all its tenors. */
  readonly shared: readonly number[];
}

/** A history on one grid, which serves every parameter within the bounds. */
export class SampledHistory {
  readonly grid: LmnGrid;
  /** For each date. */
  readonly discounts: readonly Float64Array[];

  constructor(
    readonly history: SpreadHistory,
    controls: Controls<LmnName>,
  ) {
    const [alpha, beta, sigma] = LMN_PARAMETERS.map((parameter) => boundsOf(parameter, controls[parameter.name])[1]);
    const widest = history.rows.reduce((most, row) => Math.max(most, ...row.filter(Boolean)), 0);
    const speed = lmnSpeed({ alpha, beta, sigma }, (LAMBDA_REACH * widest) / (1 - history.recovery));
    const curves = [...new Set(history.curves)];
    const knots = risingDistinct(curves.flatMap((curve) => Array.from(curve.knots)));
    this.grid = new LmnGrid(history.terms, { knots, speed, quick: true });
    const byCurve = new Map(curves.map((curve) => [curve, this.grid.discounts(curve)]));
    this.discounts = history.curves.map((curve) => byCurve.get(curve)!);
  }

  pricer(process: CirProcess): LmnCds {
    return new LmnCds(this.grid, process, this.history.recovery);
  }
}

/** A long tenor's λ₀ can be this many times the hazard rate of its quote. */
const LAMBDA_REACH = 20;
/** The starts are tried on this many dates, and only the best is followed on them all. */
const SAMPLE_DATES = 30;
const START_BETAS = [0.5, 0.1, 2];
export const DATES_BETWEEN_YIELDS = 32;

/** The λ₀ that fits one date's quotes best, by Gauss-Newton. It leaves the model's spreads in `spreads`. */
function sharedIntensity(
  cds: LmnCds,
  discounts: Float64Array,
  quotes: readonly number[],
  weights: readonly number[],
  [spreads, slopes]: readonly Float64Array[],
): number {
  let lambda0 = quotes.find((quote, k) => quote > 0 && weights[k] > 0)! / (1 - cds.recovery);
  const scale = lambda0;
  for (let i = 0; i < 40; i++) {
    cds.spreads(discounts, lambda0, spreads, slopes);
    let [pull, stiffness] = [0, 0];
    for (let k = 0; k < quotes.length; k++) {
      if (Number.isNaN(quotes[k])) continue;
      pull += weights[k] * slopes[k] * (quotes[k] - spreads[k]);
      stiffness += weights[k] * slopes[k] * slopes[k];
    }
    const step = Math.max(pull / stiffness, -lambda0);
    lambda0 += step;
    for (let k = 0; k < quotes.length; k++) spreads[k] += step * slopes[k];
    if (!(Math.abs(step) > 1e-9 * scale)) break;
  }
  return lambda0;
}

/**
 * One alpha, beta and sigma for all dates. Each date has one λ₀ for all its tenors, solved inside the search: with a λ₀
 * for every tenor, any parameters would fit.
 */
export function* fitProcess(sampled: SampledHistory, request: ProcessRequest, start?: CirProcess): Task<ProcessFit> {
  const { rows, weights, recovery } = sampled.history;
  const { feller, pivot } = request;
  const inner = pivot === undefined ? weights : weights.map((_, k) => Number(k === pivot));
  const buffers = [0, 1].map(() => new Float64Array(weights.length));
  const shared: number[] = [];
  const parameters = feller ? fellerParameters() : LMN_PARAMETERS;
  const given = {
    ...(feller ? fellerControls(request.controls) : request.controls),
    lambda0: { start: 0, fixed: true },
  };

  function search(
    dates: readonly number[],
    starts: readonly CirProcess[],
    controls: Controls<LmnName>,
  ): Task<Calibration<LmnName>> {
    const present = (of: (t: number, k: number) => number): number[] =>
      dates.flatMap((t) => rows[t].flatMap((quote, k) => (Number.isNaN(quote) ? [] : [of(t, k)])));
    const model = (process: CirProcess, out: Float64Array): void => {
      const cds = sampled.pricer(process);
      let next = 0;
      for (const t of dates) {
        shared[t] = sharedIntensity(cds, sampled.discounts[t], rows[t], inner, buffers);
        for (let k = 0; k < weights.length; k++) if (!Number.isNaN(rows[t][k])) out[next++] = buffers[0][k];
      }
    };
    const market = present((t, k) => rows[t][k]);
    const points = starts.map((process) => ({ ...process, lambda0: 0 }));
    return calibrate({ parameters, starts: points, market, weights: present((_, k) => weights[k]), model }, controls);
  }

  const long = rows.reduce((sum, row) => sum + row.findLast((quote) => quote > 0)!, 0) / rows.length / (1 - recovery);
  const starts = START_BETAS.map((beta) => ({ alpha: beta * long, beta, sigma: Math.sqrt(beta * long) }));
  const all = [...rows.keys()];
  const stride = Math.ceil(all.length / SAMPLE_DATES);
  const sample = all.filter((t) => t % stride === 0);
  let fit = yield* stage(search(sample, start ? [start, ...starts] : starts, given), 0, stride > 1 ? 0.3 : 1);
  if (stride > 1) {
    const found = fit.parameters;
    const within = LMN_PARAMETERS.map((parameter) => {
      const [min, max] = boundsOf(parameter, given[parameter.name]);
      return [parameter.name, { min, max, start: Math.min(Math.max(found[parameter.name], min), max) }] as const;
    });
    fit = yield* stage(search(all, [found], Object.fromEntries(within)), 0.3, 1);
  }

  const { alpha, beta, sigma } = fit.parameters;
  const spare = rows.reduce((sum, row) => sum + row.filter((quote, k) => quote > 0 && weights[k] > 0).length - 1, 0);
  const free = LMN_PARAMETERS.map((parameter) => boundsOf(parameter, given[parameter.name])).filter(
    ([min, max]) => min < max,
  ).length;
  const status =
    spare < free ? `not unique: fewer quotes beyond one a date (${spare}) than free parameters (${free})` : fit.status;
  return { process: { alpha, beta, sigma }, shared, rmse: fit.rmse, status };
}

/** The root mean square error of one λ₀ a date, over the first `size` terms. */
export function sharedError(sampled: SampledHistory, { process, shared }: ProcessFit, size: number): number {
  const { rows, weights } = sampled.history;
  const cds = sampled.pricer(process);
  const spreads = new Float64Array(size);
  const [market, model, used]: number[][] = [[], [], []];
  rows.forEach((row, t) => {
    cds.spreads(sampled.discounts[t], shared[t], spreads);
    spreads.forEach((spread, k) => {
      if (Number.isNaN(row[k])) return;
      market.push(row[k]);
      model.push(spread);
      used.push(weights[k]);
    });
  });
  return errorSizes(market, model, used).rmse;
}

/**
 * Each date's spread at the last term, which has no quote. Beta and sigma are held, and alpha and λ₀ reprice the date's
 * shortest and longest quotes, as far as values of 0 or more can. A date with one quote gets NaN.
 */
export function* limitSpreads(sampled: SampledHistory, process: CirProcess): Task<number[]> {
  const { rows, weights } = sampled.history;
  const cds = sampled.pricer(process);
  const limits: number[] = [];
  for (const [t, row] of rows.entries()) {
    const discounts = sampled.discounts[t];
    const isFitted = (quote: number, k: number): boolean => quote > 0 && weights[k] > 0;
    const [short, long] = [row.findIndex(isFitted), row.findLastIndex(isFitted)];
    const spreadAt = (alpha: number, term: number): number => {
      cds.alpha = alpha;
      return cds.spread(discounts, cds.intensityOf(discounts, row[short], short), term);
    };
    const search = { guess: process.alpha, step: row[long], min: 0, max: 1e4, tolerance: 1e-12 * row[long] };
    const alpha = short < long ? (solveRising((trial) => spreadAt(trial, long) - row[long], search) ?? 0) : NaN;
    limits.push(short < long ? spreadAt(alpha, weights.length - 1) : NaN);
    if (t % DATES_BETWEEN_YIELDS === 0) yield { fraction: t / rows.length };
  }
  return limits;
}
