import { CREDIT_CASES } from "./cases/credit";
import { CURVE_CASES } from "./cases/curves";
import { EXPOSURE_CASES } from "./cases/exposure";
import { MARKET_RISK_CASES } from "./cases/market-risk";
import { RATE_MODEL_CASES } from "./cases/rate-models";
import { SCENARIO_CASES } from "./cases/scenarios";
import { type Cases, column, history, sequence, years } from "./tables";

export const CASES: Cases = {
  cellsIn: () => ["CURVE.DF", { curve: new Array(1_048_576).fill([null, null, null]) }],
  fileCells: () => ["CURVE.DF", { curve: new Array(5001).fill(new Array(5000).fill(1)) }, "command line"],
  cellsOut: () => ["HW2F.SWAPTION", { expiry: column(500, years(500)), tenor: [sequence(500, years(500))] }],
  text: (n) => ["CURVE.ZERO", { options: "a".repeat(n) }],
  rows: (n) => ["ESG.FIT", { history: history(n, 2) }],
  series: (n) => ["SERIES.TEST", { history: history(20, n) }],
  ...CURVE_CASES,
  ...RATE_MODEL_CASES,
  ...CREDIT_CASES,
  ...MARKET_RISK_CASES,
  ...EXPOSURE_CASES,
  ...SCENARIO_CASES,
};
