import type { Grid } from "../../cells/cell";

/** For the functions' examples. Illustrative. */
export const EXAMPLE_SERIES: Grid = [
  ["Yield", "Index"],
  ...[
    [0.0251, 100],
    [0.0263, 101.8],
    [0.0258, 99.6],
    [0.0272, 103.1],
    [0.0281, 104.9],
    [0.0276, 102.2],
    [0.0269, 103.4],
    [0.0284, 107.5],
    [0.0297, 106.8],
    [0.0291, 108.3],
    [0.0305, 111.2],
    [0.0299, 109.1],
    [0.0288, 108.6],
    [0.0302, 112.7],
    [0.0316, 113.5],
    [0.0311, 115.4],
  ],
];

export const EXAMPLE_MODEL: Grid = [
  ["Lags", 0, ""],
  ["Steps a year", 12, ""],
  ["Term", "Yield", "Index"],
  ["Transform", "difference", "logdifference"],
  ["Last", 0.031, 115],
  ["Constant", 0, 0.005],
  ["Covariance: Yield", 4e-6, 2e-5],
  ["Covariance: Index", 2e-5, 0.0016],
];

export const EXAMPLE_BETAS: Grid = [
  ["Model", "ns", "", ""],
  ["lambda", 2, "", ""],
  ["Date", "beta0", "beta1", "beta2"],
  ["2025-01-31", 0.031, -0.008, -0.004],
  ["2025-02-28", 0.032, -0.01, -0.002],
  ["2025-03-31", 0.03, -0.007, -0.005],
];

export const EXAMPLE_INDEX: Grid = [
  ["Date", "Index"],
  ["2025-02-28", 104],
  ["2025-03-31", 101],
  ["2025-04-30", 106],
];

export const EXAMPLE_HEDGES: Grid = [
  ["Id", "Type", "Notional", "Expiry", "Strike", "Vol"],
  ["Put", "put", 1000, "1Y", 110, 0.18],
  ["Shares", "index", 400, "", "", ""],
];

export const EXAMPLE_INDEX_MODEL: Grid = [
  ["Lags", 0],
  ["Steps a year", 12],
  ["Term", "Index"],
  ["Transform", "logdifference"],
  ["Last", 115],
  ["Constant", 0.005],
  ["Covariance: Index", 0.0016],
];
