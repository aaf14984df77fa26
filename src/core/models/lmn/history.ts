import { risingDistinct } from "../../lists";
import { fitCurves } from "../../market/curves/fit";
import { FORMS } from "../../market/curves/nelson-siegel";
import { designOf, type Weighting, weightsOf } from "../../market/fitted-surfaces/fit";
import type { Term } from "../../market/fitted-surfaces/terms";
import { type CirProcess, cirTerms } from "../../math/cir";
import { logistic, logit } from "../../math/logit";
import { regress } from "../../math/statistics/regression";
import { stage, type Task } from "../../task";
import { CHRISTENSEN_TERMS, intensityCurve, termCurve, type TermStructure } from "./calibration";
import { termMaturity } from "./grid";
import {
  DATES_BETWEEN_YIELDS,
  fitProcess,
  limitSpreads,
  type ProcessFit,
  type ProcessRequest,
  SampledHistory,
  sharedError,
  type SpreadHistory,
} from "./stages";

export interface HistoryRequest extends ProcessRequest {
  /** Whether each tenor gets a λ₀ of its own. */
  readonly byTenor: boolean;
  /** The maturity of the limit spread, past every quote's. */
  readonly anchor?: number;
  readonly smooths: boolean;
}

/** One name's intensities. Its tables have a row for each date and a column for each maturity, with NaN for no quote. */
export interface IntensityHistory {
  readonly process: CirProcess;
  readonly status: string;
  /** With one λ₀ a date. */
  readonly sharedRmse: number;
  /** The quotes', and then the anchor's. */
  readonly maturities: readonly number[];
  readonly lambda0: readonly (readonly number[])[];
  /** ∂spread/∂λ₀. */
  readonly slopes: readonly (readonly number[])[];
  /** At each date's curve of λ₀, smoothed if it is. */
  readonly spreads: readonly (readonly number[])[];
  /** Christensen's time scale, if the curves are smoothed. */
  readonly scale?: number;
  /** The row and column of each quote that is below the spread at λ₀ = 0. */
  readonly unreached: readonly (readonly [row: number, column: number])[];
  /** On how many dates the probability of default falls from one quoted maturity to the next. */
  readonly inverted: number;
}

/** One date's curve of λ₀. */
export function intensitiesOn(
  { maturities, lambda0, scale }: Pick<IntensityHistory, "maturities" | "lambda0" | "scale">,
  date: number,
): TermStructure {
  const isThere = (_: number, k: number): boolean => !Number.isNaN(lambda0[date][k]);
  return { maturities: maturities.filter(isThere), values: lambda0[date].filter(isThere), scale };
}

/** Fits the quotes alone, appends each date's limit spread as one more quote, and fits again. */
function* anchoredFit(
  history: SpreadHistory,
  request: HistoryRequest,
): Task<{ sampled: SampledHistory; fit: ProcessFit }> {
  const { anchor, controls } = request;
  const plain = new SampledHistory(history, controls);
  const first = yield* stage(fitProcess(plain, request), 0, anchor === undefined ? 1 : 0.4);
  if (anchor === undefined) return { sampled: plain, fit: first };
  const weights = history.weights.filter((weight) => weight > 0);
  // The limit stands for no contract, so its premium is continuous, which is the cheapest.
  const terms = [...history.terms, anchor];
  const rows = history.rows.map((row) => [...row, NaN]);
  const mean = weights.reduce((sum, weight) => sum + weight) / weights.length;
  const sampled = new SampledHistory({ ...history, terms, rows, weights: [...history.weights, mean] }, controls);
  const limits = yield* stage(limitSpreads(sampled, first.process), 0.4, 0.5);
  rows.forEach((row, t) => (row[row.length - 1] = limits[t]));
  const fit = yield* stage(fitProcess(sampled, request, first.process), 0.5, 1);
  // The limits come of the first fit, so they cannot determine what it left open.
  return { sampled, fit: first.status.startsWith("not unique") ? { ...fit, status: first.status } : fit };
}

function* christensenScale(maturities: readonly number[], lambda0: readonly number[][]): Task<number | undefined> {
  const rates = lambda0.filter((row) => row.filter((value) => !Number.isNaN(value)).length > CHRISTENSEN_TERMS);
  if (rates.length === 0) return undefined;
  const free = { min: -1e4, max: 1e4 };
  const controls = { beta0: free, beta1: free, beta2: free, beta3: free, beta4: free };
  const fit = yield* fitCurves(
    { times: maturities, rates },
    { form: FORMS.christensen, lambdaType: "time scale", controls },
  );
  return fit.parameters.lambda;
}

/** The staged calibration of one name to its CDS: the limit spreads, the process, each λ₀, and the smoothing. */
export function* calibrateHistory(history: SpreadHistory, request: HistoryRequest): Task<IntensityHistory> {
  const { sampled, fit } = yield* stage(anchoredFit(history, request), 0, 0.8);
  const { rows, terms, weights } = sampled.history;
  const { process } = fit;
  const cds = sampled.pricer(process);
  const maturities = terms.map(termMaturity);
  const size = history.terms.length;

  const [lambda0, slopes, spreads]: number[][][] = [[], [], []];
  const unreached: [number, number][] = [];
  let inverted = 0;
  for (const [t, row] of rows.entries()) {
    const solve = (quote: number, k: number): number =>
      !(quote > 0 && weights[k] > 0)
        ? NaN
        : request.byTenor
          ? cds.intensityOf(sampled.discounts[t], quote, k)
          : fit.shared[t];
    lambda0.push(row.map(solve));
    for (let k = 0; k < size; k++) if (request.byTenor && lambda0[t][k] === 0) unreached.push([t, k]);
    if (t % DATES_BETWEEN_YIELDS === 0) yield { fraction: 0.8 + (0.1 * t) / rows.length };
  }
  const scale = request.smooths ? yield* stage(christensenScale(maturities, lambda0), 0.9, 0.95) : undefined;

  const survivals = maturities.map((maturity) => cirTerms(process, maturity));
  for (const [t, row] of rows.entries()) {
    const curve = intensityCurve(intensitiesOn({ maturities, lambda0, scale }, t));
    const [ownSpreads, ownSlopes] = [row.map(() => NaN), row.map(() => NaN)];
    let [before, falls] = [0, false];
    row.forEach((quote, k) => {
      if (Number.isNaN(quote)) return;
      const level = curve(maturities[k]);
      ownSpreads[k] = cds.spread(sampled.discounts[t], level, k);
      ownSlopes[k] = cds.slope;
      const logSurvival = survivals[k].logA + survivals[k].b * level;
      falls ||= logSurvival > before;
      before = logSurvival;
    });
    spreads.push(ownSpreads);
    slopes.push(ownSlopes);
    inverted += Number(falls);
    if (t % DATES_BETWEEN_YIELDS === 0) yield { fraction: 0.95 + (0.05 * t) / rows.length };
  }
  const sharedRmse = sharedError(sampled, fit, size);
  return { process, status: fit.status, sharedRmse, maturities, lambda0, slopes, spreads, scale, unreached, inverted };
}

/** One name's intensities, and the date of each of their rows. */
export interface DatedIntensities extends IntensityHistory {
  readonly dates: readonly number[];
}

export interface FactorRequest {
  /** U, above every λ₀. */
  readonly bound: number;
  /** In M, which is the Y of the date before, and T. */
  readonly terms: readonly Term[];
  readonly weighting: Weighting;
  /** Whether the weights include the √T by which Y is scaled. */
  readonly chainRule: boolean;
}

export interface FactorHistory {
  readonly dates: readonly number[];
  /** For each date, a coefficient for each term. */
  readonly rows: readonly (readonly number[])[];
  /** Of the spreads, to first order in λ₀. */
  readonly rmse: number;
  /** How many dates share too few quotes with the one before. */
  readonly skipped: number;
}

/** The largest λ₀ of a panel. */
export function largestIntensity(names: readonly IntensityHistory[]): number {
  return names.flatMap(({ lambda0 }) => lambda0).reduce((most, row) => Math.max(most, ...row.filter(Boolean)), 0);
}

/**
 * On each date, regresses Y = logit(λ₀/U)/√T across the whole panel on the Y of the date before, smoothed if the names
 * are. With the one term M, its coefficient is the credit factor b. A λ₀ of 0 has no logit, and takes no part.
 */
export function* creditFactor(names: readonly DatedIntensities[], request: FactorRequest): Task<FactorHistory> {
  const { bound, terms, weighting, chainRule } = request;
  const all = risingDistinct(names.flatMap(({ dates }) => dates));
  const rowsOf = names.map(({ dates }) => new Map(dates.map((date, row) => [date, row])));
  const [dates, rows]: [number[], number[][]] = [[], []];
  let [squares, size] = [0, 0];
  for (let d = 1; d < all.length; d++) {
    const [m, t, values, slopes]: number[][] = [[], [], [], []];
    names.forEach((name, n) => {
      const [before, now] = [rowsOf[n].get(all[d - 1]), rowsOf[n].get(all[d])];
      if (before === undefined || now === undefined) return;
      const lagged = termCurve(intensitiesOn(name, before));
      name.maturities.forEach((maturity, k) => {
        const from = name.lambda0[before][k] > 0 && name.lambda0[now][k] > 0 ? lagged(maturity) : 0;
        if (!(from > 0 && from < bound)) return;
        m.push(logit(from, bound) / Math.sqrt(maturity));
        t.push(maturity);
        values.push(name.lambda0[now][k]);
        slopes.push(name.slopes[now][k]);
      });
    });
    if (d % DATES_BETWEEN_YIELDS === 0) yield { fraction: d / all.length };
    if (m.length < terms.length) continue;

    const vegas = chainRule ? slopes.map((slope, i) => slope * Math.sqrt(t[i])) : slopes;
    const quotes = { m, t, l: t.map(() => 0), values, vegas, price: (i: number, value: number) => slopes[i] * value };
    const columns = designOf(quotes, terms);
    const responses = values.map((value, i) => logit(value, bound) / Math.sqrt(t[i]));
    const weights = weightsOf(quotes, { transform: "logit", bound, floor: 0 }, weighting);
    const { coefficients, collinear } = regress(columns, responses, weights);
    if (collinear.length > 0) continue;
    dates.push(all[d]);
    rows.push([...coefficients]);
    values.forEach((value, i) => {
      const y = coefficients.reduce((sum, coefficient, j) => sum + coefficient * columns[j][i], 0);
      squares += quotes.price(i, logistic(Math.sqrt(t[i]) * y, bound) - value) ** 2;
    });
    size += values.length;
  }
  return { dates, rows, rmse: Math.sqrt(squares / size), skipped: all.length - 1 - dates.length };
}
