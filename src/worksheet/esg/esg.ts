import type { WorksheetFunction } from "../define";
import { backtestModel } from "./esg-backtest";
import { fitModel } from "./esg-fit";
import { forecastSeries, simulateSeries } from "./esg-forecast";
import { joinHistories } from "./esg-join";
import { priceOnScenarios } from "./esg-price";

export const scenarioFunctions: readonly WorksheetFunction[] = [
  joinHistories,
  fitModel,
  forecastSeries,
  simulateSeries,
  priceOnScenarios,
  backtestModel,
];
