import { QrFactors } from "../qr";
import { listDot } from "../vectors";

/** A column with less than this share of its length outside the span of those before it cannot be told from them. */
const COLLINEAR = 1e-9;

/** A linear fit by weighted least squares. */
export interface Regression {
  readonly coefficients: readonly number[];
  /** √ω·(y − ŷ). */
  readonly residuals: readonly number[];
  /** The columns that those before them already span. Unless there are none, the coefficients mean nothing. */
  readonly collinear: readonly number[];
  /** The diagonal of (XᵀWX)⁻¹. Times the residual variance, it gives each coefficient's variance. */
  inverseDiagonal(): number[];
}

/** By QR on rows scaled by √ω. Gram-Schmidt gives each column unit length, so their scales do not matter. */
export function regress(
  columns: readonly ArrayLike<number>[],
  values: ArrayLike<number>,
  weights?: ArrayLike<number>,
): Regression {
  const roots: number[] = [];
  for (let i = 0; i < values.length; i++) roots.push(weights ? Math.sqrt(weights[i]) : 1);
  const scaled = (column: ArrayLike<number>): number[] => roots.map((root, i) => root * column[i]);
  const factors = new QrFactors(columns.map(scaled));
  const residuals = scaled(values);
  const { r } = factors;
  return {
    coefficients: factors.solve(factors.sweep(residuals)),
    residuals,
    collinear: r.flatMap((column, j) => (column[j] > COLLINEAR * Math.sqrt(listDot(column, column)) ? [] : [j])),
    inverseDiagonal() {
      const inverse = r.map((_, j) => factors.solve(r.map((__, i) => Number(i === j))));
      return r.map((_, i) => inverse.reduce((sum, column) => sum + column[i] ** 2, 0));
    },
  };
}
