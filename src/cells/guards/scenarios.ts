export const SCENARIO_GUARDS = {
  modelSeries: { most: 100, of: "series in a vector autoregression" },
  modelRegressors: { most: 300, of: "series × lags in a vector autoregression" },
  scenarioSteps: { most: 10_000, of: "steps ahead in a forecast or a scenario" },
  scenarioDraws: { most: 4_000_000_000, of: "paths × steps × series (× origins in a back-test) in scenarios" },
  scenarioInstruments: { most: 2_000, of: "instruments priced on scenarios" },
  scenarioPrices: { most: 20_000_000, of: "paths × horizons × instruments (× origins in a back-test) in scenarios" },
  modelData: { most: 15_000_000, of: "rows × series × (lags + 1) in the fit of a vector autoregression" },
  regimeWork: {
    most: 500_000_000,
    of: "regimes × rows × (series × (lags + 1))² (× origins in a back-test) in a fit of regimes",
  },
  sampledWork: {
    most: 10_000_000_000,
    of: "paths × regimes × (series × (lags + 1))³ (× origins in a back-test) with sampled parameters",
  },
  simulatedCells: { most: 50_000, of: "steps × series that are summarised for a model without a closed form" },
  horizons: { most: 200, of: "horizons at which scenarios are priced or back-tested" },
  backtestData: { most: 250_000_000, of: "origins × rows × series in a back-test" },
  origins: { most: 5_000, of: "origins in a back-test" },
  backtestOutcomes: { most: 1_000_000, of: "origins × horizons × series or instruments in a back-test" },
};
