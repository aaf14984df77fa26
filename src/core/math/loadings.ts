// Cholesky's factor of a covariance that may be singular.

import { listDot } from "./vectors";

export type Rows = readonly (readonly number[])[];

/** A variance left over that is within this share of 0 is rounding. */
const ROUNDING = 1e-14;
/** A covariance that was typed in to a few digits may be this far from a true one. */
const SLACK = 1e-6;

/**
 * The lower triangle L with L·Lᵀ = covariance. A series that the earlier ones explain in full gets no shock of its own.
 * It stops short of the first row that no covariance could have.
 * @param slack Infinity for a matrix that is a covariance by construction, whatever rounding has done to it.
 */
export function loadingsOf(covariance: Rows, slack = SLACK): number[][] {
  const loadings: number[][] = [];
  for (const [i, entries] of covariance.entries()) {
    const row: number[] = [];
    let isPossible = true;
    for (let j = 0; j < i; j++) {
      const rest = entries[j] - listDot(row, loadings[j]);
      row.push(loadings[j][j] === 0 ? 0 : rest / loadings[j][j]);
      isPossible &&= loadings[j][j] > 0 || !(rest * rest > slack * entries[i] * covariance[j][j]);
    }
    const rest = entries[i] - listDot(row, row);
    if (!(isPossible && rest >= (-slack * entries[i] || 0))) break;
    loadings.push([...row, rest > ROUNDING * entries[i] ? Math.sqrt(rest) : 0]);
  }
  return loadings;
}

/** The series that have a shock of their own. */
export function shockedSeries(loadings: Rows): number[] {
  return [...loadings.keys()].filter((i) => loadings[i][i] > 0);
}

/** L⁻¹e, for residuals e by series. A series with no shock of its own gets zeros. */
export function standardised(residuals: readonly Float64Array[], loadings: Rows): Float64Array[] {
  const draws: Float64Array[] = [];
  loadings.forEach((row, i) => {
    const own = residuals[i].slice();
    for (let j = 0; j < i; j++) {
      const [weight, earlier] = [row[j], draws[j]];
      for (let t = 0; t < own.length; t++) own[t] -= weight * earlier[t];
    }
    const scale = row[i] > 0 ? 1 / row[i] : 0;
    for (let t = 0; t < own.length; t++) own[t] *= scale;
    draws.push(own);
  });
  return draws;
}

/** The sum of squares across the series, row by row. */
export function squaredLengths(draws: readonly Float64Array[]): Float64Array {
  const squares = new Float64Array(draws[0].length);
  for (const series of draws) for (let t = 0; t < squares.length; t++) squares[t] += series[t] * series[t];
  return squares;
}
