import type { Grid } from "../cells/cell";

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
