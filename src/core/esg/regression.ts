import { BadInput } from "../errors";
import { QrFactors } from "../math/qr";
import { listDot } from "../math/vectors";
import type { Task } from "../task";
import type { Rows } from "../math/loadings";

/** A column with less than this share of its length outside the span of those before it cannot be told from them. */
const COLLINEAR = 1e-7;
/** Multiplications between two yields. */
const WORK = 5e6;

/** Series that explain each other. */
export interface System {
  readonly names: readonly string[];
  /** After their transforms. */
  readonly series: Rows;
  readonly hasConstant: boolean;
}

/**
 * Every equation of a vector autoregression, by one QR of [1, y₋₁ … y₋ₚ, y]. The fits with fewer lags are nested in it,
 * and so come free.
 */
export class LagRegression {
  private constructor(
    private readonly system: System,
    private readonly factors: QrFactors,
    private readonly lags: number,
  ) {}

  /**
   * @param rows Those to explain.
   * @param weights Of each one's squared residual.
   */
  static *of(system: System, lags: number, rows: readonly number[], weights?: Float64Array): Task<LagRegression> {
    const scales = rows.map((_, i) => (weights ? Math.sqrt(weights[i]) : 1));
    const lagged = (lag: number): number[][] =>
      system.series.map((values) => rows.map((t, i) => scales[i] * values[t - lag]));
    const regressors = Array.from({ length: lags }, (_, i) => lagged(i + 1)).flat();
    const columns = [...(system.hasConstant ? [scales] : []), ...regressors, ...lagged(0)];
    const stride = Math.ceil(WORK / (rows.length * columns.length));
    let factors = new QrFactors(columns.slice(0, stride));
    for (let done = stride; done < columns.length; done += stride) {
      yield;
      factors = new QrFactors(columns.slice(0, done + stride), factors);
    }
    return new LagRegression(system, factors, lags);
  }

  /** How many coefficients each equation has. */
  width(lags = this.lags): number {
    return Number(this.system.hasConstant) + lags * this.system.series.length;
  }

  /** The residuals with `lags` lags, in an orthonormal basis: they have the same products as the true ones. */
  residualCoordinates(lags = this.lags): number[][] {
    const { r } = this.factors;
    return r.slice(this.width()).map((column) => r.map((_, i) => column[i] ?? 0).slice(this.width(lags)));
  }

  /** Of each equation: the constant if there is one, then each series at lag 1, and so on. */
  coefficients(): number[][] {
    return this.factors.r.slice(this.width()).map((column) => this.factors.solve(column.slice(0, this.width())));
  }

  /** wᵀ(XᵀX)⁻¹w. Times an equation's residual variance, it is the variance of that sum of its coefficients. */
  variance(weights: readonly number[]): number {
    const { r } = this.factors;
    const solved: number[] = [];
    for (const [j, weight] of weights.entries()) solved.push((weight - listDot(solved, r[j])) / r[j][j]);
    return listDot(solved, solved);
  }

  requireIndependent(): void {
    const { r } = this.factors;
    const length = (j: number): number => Math.sqrt(listDot(r[j], r[j]));
    const place = r.findIndex((column, j) => !(column[j] > COLLINEAR * length(j)));
    if (place < 0) return;
    const { names } = this.system;
    const nameOf = (j: number): string | undefined => names[(j - this.width(0)) % names.length];
    const shares = this.factors.solve(r[place].slice(0, place)).map((weight, j) => Math.abs(weight) * length(j));
    const partners = new Set(shares.flatMap((share, j) => (share > 1e-4 * length(place) ? (nameOf(j) ?? []) : [])));
    const name = nameOf(place)!;
    partners.delete(name);
    throw new BadInput(
      partners.size > 0
        ? `${name} is collinear with ${[...partners].slice(0, 6).join(", ")}: it follows from them exactly. Leave one out.`
        : `${name} has no random part: it is constant, or follows from its own past exactly. Leave it out.`,
    );
  }
}

/** ln det(EᵀE/size), for residuals E by column. */
export function logDeterminant(residuals: Rows, size: number): number {
  return new QrFactors(residuals).r.reduce((sum, column, j) => sum + Math.log(column[j] ** 2 / size), 0);
}
