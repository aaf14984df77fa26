import { type Cases, column, history, table } from "../tables";

const hedges = (size: number) => table(["Id", "Type", "Notional"], size, (i) => [`Hedge ${i}`, "index", 1]);

function studentModel(size: number) {
  const names = Array.from({ length: size }, (_, j) => `Series ${j}`);
  const setting = (label: string, value: string | number) => [label, value, ...names.slice(1).map(() => "")];
  return [
    setting("Lags", 0),
    setting("Shocks", "student"),
    setting("Degrees of freedom", 5),
    ["Term", ...names],
    ["Transform", ...names.map(() => "difference")],
    ...["Last", "Constant"].map((label) => [label, ...names.map(() => 1)]),
    ...names.map((name) => [`Covariance: ${name}`, ...names.map((other) => Number(other === name))]),
  ];
}

export const SCENARIO_CASES: Cases = {
  modelSeries: (n) => ["ESG.FIT", { history: history(200, n) }],
  modelRegressors: () => ["ESG.FIT", { history: history(400, 10), options: "lags=31" }],
  scenarioSteps: (n) => ["ESG.FORECAST", { steps: n }],
  scenarioDraws: () => ["ESG.SIMULATE", { steps: 1000, options: "paths=10000000" }],
  scenarioInstruments: (n) => ["ESG.PRICE", { instruments: hedges(n) }],
  scenarioPrices: () => ["ESG.PRICE", { instruments: hedges(20), options: "paths=1000000" }],
  modelData: () => ["ESG.FIT", { history: history(50_000, 5), options: "lags=60" }],
  regimeWork: () => ["ESG.FIT", { history: history(4000, 10), options: "lags=29; regimes=2" }],
  sampledWork: () => [
    "ESG.BACKTEST",
    { history: history(400, 10), steps: 100, options: "lags=9; parameters=sampled; paths=100000" },
  ],
  simulatedCells: () => ["ESG.FORECAST", { model: studentModel(6), steps: 10_000 }],
  horizons: (n) => ["ESG.PRICE", { steps: column(n, (i) => i + 1) }],
  backtestData: () => ["ESG.BACKTEST", { history: history(9000, 10) }],
  origins: () => ["ESG.BACKTEST", { history: history(12_000, 2) }],
  backtestOutcomes: () => [
    "ESG.BACKTEST",
    { history: history(4000, 5), steps: column(200, (i) => i + 1), options: "every=1" },
  ],
};
