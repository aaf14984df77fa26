import reference from "../reference/gaussian.json";

// Illustrative curves and parameters for the tests of the Hull-White functions.
export const CURVE = [
  ["Maturity", "Zero"],
  [1, 0.02],
  [5, 0.025],
  [20, 0.03],
];
export const NEGATIVE = [
  ["Maturity", "Zero"],
  [1, -0.008],
  [10, -0.005],
  [30, 0.001],
];
export const DUAL = [
  ["Valuation date", reference.today, ""],
  ["Convention", "EUR", ""],
  ["Maturity", "Zero", "Projection"],
  ...reference.pillars,
];
export const DATED = DUAL.map((row) => row.slice(0, 2));

export const ONE = [[0.03, 0.008]];
export const TWO = [[0.5, 0.01, 0.05, 0.008, -0.7]];
export const PIECEWISE = [
  ["Until", "a", "sigma", "b", "eta", "rho"],
  [1.3, 0.6, 0.012, 0, 0.007, -0.4],
  [4, 0.2, 0.006, -0.02, 0.01, -1],
  [9, 0.4, 0.009, 0.06, 0.008, 0.2],
];
