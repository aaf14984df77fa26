// A vector autoregression, y(t) = c + Σ Aₖ·y(t − k) + ε(t), fitted by least squares equation by equation (Lütkepohl,
// 2005).

import { BadInput } from "../errors";
import { count } from "../format";
import { listDot, meanOf, sumOf } from "../math/vectors";
import type { Task } from "../task";
import { loadingsOf, type Rows, standardised } from "../math/loadings";
import {
  isDifferenced,
  type Regime,
  type SeriesTransform,
  suggestedTransform,
  transformed,
  type VarModel,
} from "./model";
import { evidenceOf } from "./posterior";
import { longRunShares } from "./regime-filter";
import { fitRegimes, type RegimeFit } from "./regime-fit";
import { LagRegression, logDeterminant, type System } from "./regression";
import { rowsWithPast, type SeriesSample } from "./sample";
import { fitShocks, type ShockRequest } from "./shocks";

export const CRITERIA = ["schwarz", "akaike", "hannan-quinn"] as const;
export type Criterion = (typeof CRITERIA)[number];

/** Across blocks: shocks are correlated and lags act; only lags act; or neither. */
export const CORRELATIONS = ["full", "block", "separate"] as const;

export interface VarRequest {
  readonly names: readonly string[];
  readonly transforms: readonly (SeriesTransform | "auto")[];
  /** The series of each block. A series that is in none stays where it is, and its transform is a difference. */
  readonly blocks: Rows;
  readonly correlation: (typeof CORRELATIONS)[number];
  /** Unless it is given, the criterion chooses among 0 to `maxLags`. */
  readonly lags?: number;
  readonly maxLags: number;
  readonly criterion: Criterion;
  /** Whether the changes of the differenced series have a long-run mean of 0. */
  readonly zeroDrift: boolean;
  /** Whether the residuals' products are divided by the degrees of freedom, and not by their number. */
  readonly unbiased: boolean;
  readonly regimes: number;
  readonly shocks: ShockRequest;
  /** Whether each path is to draw parameters of its own. */
  readonly isSampled: boolean;
}

export type LagScore = Readonly<Record<Criterion | "lags" | "logLikelihood", number>>;

export interface VarFit extends Pick<RegimeFit, "smoothed" | "logLikelihood" | "isConverged"> {
  readonly model: VarModel;
  /** The sample's rows that were explained. */
  readonly rows: readonly number[];
  /** The most coefficients in one equation. */
  readonly width: number;
  /** With one regime, the standard error of each coefficient, by equation: the constant, then each series at lag 1, and so on. */
  standardErrors(): number[][];
  /** For each series, its values after the transform and its residuals, in each row's likeliest regime. */
  residuals(): { values: number[]; residuals: number[] }[];
}

/** A request on a sample, with its transforms chosen. */
export class VarProblem {
  private readonly hasConstant: boolean;
  private readonly series: Rows;
  private readonly centres: readonly number[];
  /** The series whose lags explain each other. */
  private readonly groups: Rows;
  /** The series whose shocks are correlated. */
  private readonly shockGroups: Rows;

  private constructor(
    private readonly sample: SeriesSample,
    private readonly request: VarRequest,
    private readonly transforms: readonly SeriesTransform[],
  ) {
    const { blocks, correlation, zeroDrift } = request;
    this.series = sample.series.map((values, j) => transformed(transforms[j], values));
    // Levels are centred: a large mean would hide their moves, and without a constant it is what they revert to.
    this.centres = this.series.map((values, j) => (isDifferenced(transforms[j]) ? 0 : meanOf(values)));
    this.groups = correlation === "separate" ? blocks : [blocks.flat()];
    this.shockGroups = correlation === "full" ? this.groups : blocks;
    this.hasConstant = !zeroDrift;
  }

  static *of(sample: SeriesSample, request: VarRequest): Task<VarProblem> {
    const transforms: SeriesTransform[] = [];
    for (const [j, transform] of request.transforms.entries()) {
      transforms.push(transform === "auto" ? suggestedTransform(sample.series[j]) : transform);
      if (transform === "auto") yield;
    }
    return new VarProblem(sample, request, transforms);
  }

  /** Each number of lags that the history can bear, on the sample of the largest. */
  *scores(): Task<LagScore[]> {
    let most = this.request.maxLags;
    // Close to the least sample the determinant collapses, and every criterion would pick the most lags.
    while (most > 0 && this.rowsFor(most).length < 2 * this.leastRows(most)) most--;
    const rows = this.enoughRows(most);
    const regressions = yield* this.regressions(most, rows);
    const size = rows.length;
    const perLag = this.groups.reduce((sum, { length }) => sum + length * length, 0) / size;
    return Array.from({ length: most + 1 }, (_, lags) => {
      const spread = this.logDeterminant(regressions, lags, size);
      const penalised = (weight: number): number => spread + weight * perLag * lags;
      return {
        lags,
        logLikelihood: this.logLikelihood(spread, size),
        akaike: penalised(2),
        schwarz: penalised(Math.log(size)),
        "hannan-quinn": penalised(2 * Math.log(Math.log(size))),
      };
    });
  }

  *fit(): Task<VarFit> {
    const { names, criterion, shocks, isSampled } = this.request;
    const better = (best: LagScore, next: LagScore): LagScore => (next[criterion] < best[criterion] ? next : best);
    const lagCount = this.request.lags ?? (yield* this.scores()).reduce(better).lags;
    const rows = this.enoughRows(lagCount);
    const regressions = yield* this.regressions(lagCount, rows);
    const { regimes, transitions, smoothed, ...quality } = yield* this.regimes(regressions, lagCount, rows);

    const inLikeliest = (of: (regime: Regime) => Float64Array[]): Float64Array[] => {
      const all = regimes.map(of);
      const likeliest = rows.map((_, t) =>
        smoothed.reduce((best, own, r) => (own[t] > smoothed[best][t] ? r : best), 0),
      );
      return all[0].map((values, j) => values.map((_, t) => all[likeliest[t]][j][t]));
    };
    const draws = (): Float64Array[] =>
      inLikeliest((regime) => standardised(this.residuals(regime, rows), loadingsOf(regime.covariance)));
    const endsToday = rows.at(-1) === this.sample.rows.length - 1;
    const model = {
      names,
      transforms: this.transforms,
      regimes: isSampled ? regimes.map((regime, r) => this.withEvidence(regime, rows, smoothed[r])) : regimes,
      transitions,
      chances: endsToday ? smoothed.map((own) => own.at(-1)!) : longRunShares(transitions),
      shocks: fitShocks(shocks, draws),
      recent: Array.from({ length: lagCount + 1 }, (_, back) => this.sample.series.map((all) => all.at(-1 - back)!)),
    };
    return {
      ...quality,
      model,
      rows,
      smoothed,
      width: Math.max(...regressions.map((regression) => regression.width())),
      standardErrors: () => this.standardErrors(regressions, lagCount, rows.length),
      residuals: () =>
        inLikeliest((regime) => this.residuals(regime, rows)).map((residuals, j) => ({
          values: rows.map((t) => this.series[j][t]),
          residuals: [...residuals],
        })),
    };
  }

  private *regimes(regressions: readonly LagRegression[], lags: number, rows: readonly number[]): Task<RegimeFit> {
    const pooled = this.regime(regressions, lags, rows.length);
    if (this.request.regimes > 1)
      return yield* fitRegimes({
        count: this.request.regimes,
        pooled,
        isStart: rows.map((t, i) => rows[i - 1] !== t - 1 || this.sample.gaps[t]),
        leastRows: this.leastRows(lags),
        residuals: (regime) => this.residuals(regime, rows),
        estimate: (weights) => this.weightedRegime(lags, rows, weights),
      });
    return {
      regimes: [pooled],
      transitions: [[1]],
      smoothed: [new Float64Array(rows.length).fill(1)],
      logLikelihood: this.logLikelihood(this.logDeterminant(regressions, lags, rows.length), rows.length),
      isConverged: true,
    };
  }

  private *weightedRegime(lags: number, rows: readonly number[], weights: Float64Array): Task<Regime> {
    return this.regime(yield* this.regressions(lags, rows, weights), lags, sumOf(weights));
  }

  private regime(regressions: readonly LagRegression[], lagCount: number, size: number): Regime {
    const { names, unbiased } = this.request;
    const { centres, hasConstant } = this;
    const square = (): number[][] => names.map(() => names.map(() => 0));
    const [constant, covariance, lags] = [[...centres], square(), Array.from({ length: lagCount }, square)];
    const shockGroupOf = names.map((_, j) => this.shockGroups.findIndex((group) => group.includes(j)));
    this.groups.forEach((group, g) => {
      const residuals = regressions[g].residualCoordinates();
      const divisor = size - (unbiased ? regressions[g].width() : 0);
      regressions[g].coefficients().forEach((coefficients, a) => {
        const i = group[a];
        if (hasConstant) constant[i] += coefficients.shift()!;
        coefficients.forEach((value, place) => {
          const j = group[place % group.length];
          lags[Math.floor(place / group.length)][i][j] = value;
          constant[i] -= value * centres[j];
        });
        for (const [b, j] of group.entries())
          if (shockGroupOf[i] === shockGroupOf[j]) covariance[i][j] = listDot(residuals[a], residuals[b]) / divisor;
      });
    });
    return { constant, lags, covariance };
  }

  /** By series, then by row. */
  private residuals({ constant, lags }: Regime, rows: readonly number[]): Float64Array[] {
    return this.series.map((own, i) => {
      const fitted = new Float64Array(rows.length).fill(constant[i]);
      lags.forEach((phi, lag) =>
        this.series.forEach((y, j) => {
          const weight = phi[i][j];
          for (let r = 0; r < rows.length; r++) fitted[r] += weight * y[rows[r] - lag - 1];
        }),
      );
      return fitted.map((value, r) => own[rows[r]] - value);
    });
  }

  private withEvidence(regime: Regime, rows: readonly number[], weights: Float64Array): Regime {
    const regressors = regime.lags.flatMap((_, lag) => this.series.map((y) => rows.map((t) => y[t - lag - 1])));
    const centres = this.hasConstant ? undefined : regime.lags.flatMap(() => this.centres);
    return { ...regime, evidence: evidenceOf(regressors, weights, centres) };
  }

  /** 0 for a coefficient that is not estimated. */
  private standardErrors(regressions: readonly LagRegression[], lags: number, size: number): number[][] {
    const { length } = this.series;
    const errors = this.series.map(() => new Array<number>(1 + lags * length).fill(0));
    this.groups.forEach((group, g) => {
      const regressors = Array.from({ length: lags }, (_, lag) => group.map((j) => 1 + lag * length + j)).flat();
      // The constant of the series as they stand is the fit where all of them are 0.
      const atZero = [1, ...regressors.map((place) => -this.centres[(place - 1) % length])];
      const unit = (place: number): number[] =>
        atZero.slice(Number(!this.hasConstant)).map((_, i) => Number(i === place));
      const factors = regressors.map((_, i) => regressions[g].variance(unit(i + Number(this.hasConstant))));
      const constantFactor = this.hasConstant ? regressions[g].variance(atZero) : 0;
      regressions[g].residualCoordinates().forEach((residuals, a) => {
        const variance = listDot(residuals, residuals) / (size - regressions[g].width());
        errors[group[a]][0] = Math.sqrt(variance * constantFactor);
        regressors.forEach((place, i) => (errors[group[a]][place] = Math.sqrt(variance * factors[i])));
      });
    });
    return errors;
  }

  private rowsFor(lags: number): number[] {
    return rowsWithPast(this.sample, lags + Number(this.transforms.some(isDifferenced)));
  }

  /** With fewer, the shocks' covariance is singular. */
  private leastRows(lags: number): number {
    return 2 + (lags + 1) * Math.max(...this.groups.map(({ length }) => length));
  }

  private enoughRows(lags: number): number[] {
    const rows = this.rowsFor(lags);
    if (rows.length >= this.leastRows(lags)) return rows;
    throw new BadInput(
      `has too little data: ${count(rows.length)} usable rows, where ${count(this.series.length)} series with ` +
        `lags=${lags} need at least ${count(this.leastRows(lags))}. Add history, or use fewer series${lags > 0 ? " or lags" : ""}.`,
    );
  }

  private *regressions(lags: number, rows: readonly number[], weights?: Float64Array): Task<LagRegression[]> {
    const regressions: LagRegression[] = [];
    for (const group of this.groups) {
      const system: System = {
        names: group.map((j) => this.request.names[j]),
        series: group.map((j) => this.series[j].map((value) => value - this.centres[j])),
        hasConstant: this.hasConstant,
      };
      regressions.push(yield* LagRegression.of(system, lags, rows, weights));
      if (!weights) regressions.at(-1)!.requireIndependent();
    }
    return regressions;
  }

  /** ln det of the shocks' covariance. */
  private logDeterminant(regressions: readonly LagRegression[], lags: number, size: number): number {
    const residuals = new Map(
      this.groups.flatMap((group, g) => regressions[g].residualCoordinates(lags).map((e, a) => [group[a], e] as const)),
    );
    const ofGroup = (group: readonly number[]): Rows => group.map((j) => residuals.get(j)!);
    return this.shockGroups.reduce((sum, group) => sum + logDeterminant(ofGroup(group), size), 0);
  }

  private logLikelihood(logDet: number, size: number): number {
    return -(size / 2) * (this.groups.flat().length * (1 + Math.log(2 * Math.PI)) + logDet);
  }
}
