import { type Cases, column, history, table } from "../tables";

const hedges = (size: number) => table(["Id", "Type", "Notional"], size, (i) => [`Hedge ${i}`, "index", 1]);

export const SCENARIO_CASES: Cases = {
  modelSeries: (n) => ["ESG.FIT", { history: history(200, n) }],
  modelRegressors: () => ["ESG.FIT", { history: history(400, 10), options: "lags=31" }],
  scenarioSteps: (n) => ["ESG.FORECAST", { steps: n }],
  scenarioDraws: () => ["ESG.SIMULATE", { steps: 1000, options: "paths=10000000" }],
  scenarioInstruments: (n) => ["ESG.PRICE", { instruments: hedges(n) }],
  scenarioPrices: () => ["ESG.PRICE", { instruments: hedges(20), options: "paths=1000000" }],
  modelData: () => ["ESG.FIT", { history: history(50_000, 5), options: "lags=60" }],
  horizons: (n) => ["ESG.PRICE", { steps: column(n, (i) => i + 1) }],
  backtestData: () => ["ESG.BACKTEST", { history: history(9000, 10) }],
  origins: () => ["ESG.BACKTEST", { history: history(12_000, 2) }],
  backtestOutcomes: () => [
    "ESG.BACKTEST",
    { history: history(4000, 5), steps: column(200, (i) => i + 1), options: "every=1" },
  ],
};
