import { rateModelParams } from "../../src/worksheet/rate-models/readers/rate-model";
import { readCurve } from "../../src/worksheet/curves/readers/curve";
import type { Grid } from "../../src/cells/cell";

/** A `params` table. */
export const paramsOf = (values: Record<string, string | number>) => Object.entries(values);

/** The model that a `params` table makes on a curve table. */
export const modelOn = (curve: Grid, params: Grid) => rateModelParams.read(params, "params")(readCurve(curve));

/** Illustrative parameters, with volatilities of about 100 bp on a curve near 3%. */
export const SHORT_RATE_MODELS = {
  Vasicek: { Model: "Vasicek", r0: 0.02, k: 0.15, theta: 0.04, sigma: 0.01 },
  CIR: { Model: "CIR", r0: 0.02, k: 0.2, theta: 0.04, sigma: 0.07 },
  "CIR++": { Model: "CIR++", x0: 0.015, k: 0.15, theta: 0.03, sigma: 0.08 },
  Dothan: { Model: "Dothan", r0: 0.025, a: 0.05, sigma: 0.3 },
  "Exponential Vasicek": { Model: "Exponential Vasicek", r0: 0.02, k: 0.2, theta: 0.035, sigma: 0.35 },
  "Black-Karasinski": { Model: "Black-Karasinski", a: 0.1, sigma: 0.35 },
};

export const MARKET_MODEL = {
  Model: "LMM",
  sigma: 0.18,
  lambda: 0.03,
  beta: 0.15,
  rhoInf: 0.2,
  Shift: 0.03,
  Horizon: 10,
};
