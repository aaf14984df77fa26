import type { WorksheetFunction } from "./define";
import { fitModel } from "./esg-fit";
import { forecastSeries, simulateSeries } from "./esg-forecast";

export const scenarioFunctions: readonly WorksheetFunction[] = [fitModel, forecastSeries, simulateSeries];
