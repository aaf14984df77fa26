import { risingDistinct } from "../../lists";
import { logistic, logit } from "../../math/logit";
import { regress } from "../../math/statistics/regression";
import { designOf, type Weighting, weightsOf } from "../../market/fitted-surfaces/fit";
import type { Term } from "../../market/fitted-surfaces/terms";
import type { Task } from "../../task";
import { termCurve } from "./curves";
import { intensitiesOn, type IntensityHistory } from "./history";
import { DATES_BETWEEN_YIELDS } from "./stages";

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
