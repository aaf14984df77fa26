import { BoundedRegression } from "../../math/bounded-regression";
import { afnsConvexity, type CurveFamily, estimateSigma, type Sigma } from "./nelson-siegel";

/** Continuous zero rates on one date or many. */
export interface RatePanel {
  readonly times: readonly number[];
  /** A row for each date, oldest first. NaN where a rate is missing. */
  readonly rates: readonly (readonly number[])[];
  /** When each row was seen, in years. */
  readonly years?: readonly number[];
}

export interface PanelModel {
  readonly form: CurveFamily;
  /** The bounds of the coefficients. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** For the arbitrage-free model. To estimate it, the panel needs its `years`. */
  readonly sigma?: Sigma | "estimate";
}

export interface PanelFit {
  /** For each row. */
  readonly betas: readonly (readonly number[])[];
  readonly sigma?: Sigma;
}

/** The rows that have rates at the same maturities, which share one regression. */
interface Pattern {
  readonly times: readonly number[];
  /** For each loading, its column by scale. */
  readonly columns: readonly Map<number, number[]>[];
}

/** Kept for each loading, over all patterns: enough for a search's grid. */
const MOST_COLUMNS = 1024;
/** The adjustment moves the factors of all complete rows alike, so Σ settles at once unless rates are missing. */
const SIGMA_PASSES = 2;

/** The best coefficients of each row for given scales: the inner, linear half of a fit. */
export class PanelRegression {
  /** The rates that are there, row after row. */
  readonly market: readonly number[];
  private latest: readonly BoundedRegression[] = [];
  private readonly patterns: Pattern[] = [];
  private readonly rows: readonly { readonly pattern: number; readonly rates: readonly number[] }[];

  constructor(
    private readonly panel: RatePanel,
    private readonly model: PanelModel,
  ) {
    const known = new Map<string, number>();
    this.rows = panel.rates.map((row) => {
      const times = panel.times.filter((_, i) => !Number.isNaN(row[i]));
      const key = times.join();
      if (!known.has(key)) {
        known.set(key, this.patterns.length);
        this.patterns.push({ times, columns: model.form.loadings.map(() => new Map()) });
      }
      return { pattern: known.get(key)!, rates: row.filter((rate) => !Number.isNaN(rate)) };
    });
    this.market = this.rows.flatMap(({ rates }) => rates);
  }

  /** Fills `fitted` with the model's value for each of `market`. */
  fit(scales: readonly number[], fitted: Float64Array): PanelFit {
    const { lower, upper, sigma: wanted } = this.model;
    const columns = this.columnsAt(scales);
    const regressions = columns.map((design, k) => new BoundedRegression(design, lower, upper, this.latest[k]));
    this.latest = regressions;
    let sigma = wanted === "estimate" ? undefined : wanted;
    for (let pass = wanted === "estimate" ? SIGMA_PASSES : 0; ; pass--) {
      const convexity = sigma && afnsConvexity(sigma, scales[0]);
      const lifts = convexity && this.patterns.map(({ times }) => times.map((time) => convexity.zero(time)));
      const betas = this.rows.map(({ pattern, rates }) =>
        regressions[pattern].coefficients(lifts ? rates.map((rate, i) => rate + lifts[pattern][i]) : rates),
      );
      if (pass > 0) {
        sigma = estimateSigma(betas, this.panel.years!);
        continue;
      }
      this.fill(fitted, betas, columns, lifts);
      return { betas, sigma };
    }
  }

  private fill(
    fitted: Float64Array,
    betas: readonly number[][],
    columns: readonly number[][][],
    lifts?: readonly number[][],
  ): void {
    fitted.fill(0);
    for (let row = 0, start = 0; row < betas.length; start += this.rows[row++].rates.length) {
      const { pattern } = this.rows[row];
      for (let j = 0; j < betas[row].length; j++) addScaled(fitted, start, betas[row][j], columns[pattern][j]);
      if (lifts) addScaled(fitted, start, -1, lifts[pattern]);
    }
  }

  private columnsAt(scales: readonly number[]): number[][][] {
    return this.patterns.map(({ times, columns }) =>
      this.model.form.loadings.map((loading, j) => {
        const scale = scales[loading.scale];
        let column = columns[j].get(scale);
        if (!column) {
          if (columns[j].size * this.patterns.length >= MOST_COLUMNS) columns[j].clear();
          columns[j].set(scale, (column = times.map((time) => loading.zero(time, scale))));
        }
        return column;
      }),
    );
  }
}

function addScaled(sums: Float64Array, start: number, factor: number, values: readonly number[]): void {
  for (let i = 0; i < values.length; i++) sums[start + i] += factor * values[i];
}
