import { EigenvalueDecomposition, Matrix } from "ml-matrix";

/** ρ = rhoInf + (1 − rhoInf)·exp(−beta·|S − T| / (1 + nu·min(S, T))) between the forwards that fix at S and T. */
export interface CorrelationShape {
  readonly rhoInf: number;
  readonly beta: number;
  readonly nu: number;
}

/** A correlation matrix reduced to a few factors. */
export interface FactorLoadings {
  readonly count: number;
  /** Forward i's loading on factor f is at i·count + f. Each forward's have length 1. */
  readonly loadings: Float64Array;
  /** The share of the full matrix's trace that the factors hold. */
  readonly explained: number;
  /** Below 0 if the full matrix is no correlation matrix. Keeping only positive eigenvalues repairs it. */
  readonly leastEigenvalue: number;
}

/** An eigenvalue smaller in size than this is rounding. */
const ROUNDING = 1e-11;

/** The largest `most` principal components of the correlations between `size` forwards, with rows renormalised. */
export function principalFactors(shape: CorrelationShape, period: number, size: number, most: number): FactorLoadings {
  const { rhoInf, beta, nu } = shape;
  if (beta === 0 || rhoInf === 1)
    return { count: 1, loadings: new Float64Array(size).fill(1), explained: 1, leastEigenvalue: 0 };
  const matrix = new Matrix(size, size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) {
      const value = rhoInf + (1 - rhoInf) * Math.exp((-beta * (i - j) * period) / (1 + nu * j * period));
      matrix.set(i, j, value).set(j, i, value);
    }
  const { realEigenvalues: rising, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  const count = Math.min(most, rising.filter((value) => value > ROUNDING).length);
  const loadings = new Float64Array(size * count);
  for (let i = 0; i < size; i++) {
    const row = loadings.subarray(i * count, (i + 1) * count);
    for (let f = 0; f < count; f++) {
      const column = size - 1 - f;
      // A fixed sign keeps a seed's paths close when the parameters move a little.
      row[f] = Math.sqrt(rising[column]) * vectors.get(i, column) * (vectors.get(0, column) < 0 ? -1 : 1);
    }
    const length = Math.hypot(...row);
    for (let f = 0; f < count; f++) row[f] /= length;
  }
  return {
    count,
    loadings,
    explained: rising.slice(size - count).reduce((sum, value) => sum + value) / size,
    leastEigenvalue: Math.abs(rising[0]) < ROUNDING ? 0 : rising[0],
  };
}
