import { equityFunctions } from "./assets/equity";
import { fxFunctions } from "./assets/fx";
import { inflationFunctions } from "./assets/inflation";
import { cdoFunctions } from "./credit/cdo";
import { impliedCorrelationFunctions } from "./credit/cdo-implied";
import { smileFunctions } from "./credit/cdo-smile";
import { cdsFunctions, cdsMaturity } from "./credit/cds";
import { lmnFunctions } from "./credit/lmn";
import { structuralFunctions } from "./credit/structural";
import { curveFunctions } from "./curves/curve";
import { dateFunctions } from "./curves/dates";
import { interpolationFunctions } from "./curves/interp";
import type { WorksheetFunction } from "./define";
import { backtestModel } from "./esg/esg-backtest";
import { fitModel } from "./esg/esg-fit";
import { forecastSeries, simulateSeries } from "./esg/esg-forecast";
import { joinHistories } from "./esg/esg-join";
import { priceOnScenarios } from "./esg/esg-price";
import { testSeries } from "./esg/series";
import { volFunctions } from "./fitted-surfaces/vol";
import { quotedBookFunctions } from "./market/book";
import { marketFunctions } from "./market/market";
import { noteFunctions } from "./notes/note";
import { hw1fFunctions } from "./rate-models/hw1f";
import { calibrateOneFactor } from "./rate-models/hw1f-calibrate";
import { hw2fFunctions } from "./rate-models/hw2f";
import { calibrateTwoFactors } from "./rate-models/hw2f-calibrate";
import { lmmFunctions } from "./rate-models/lmm";
import { shortRateFunctions } from "./rate-models/shortrate";
import { chebyshevFunctions } from "./risk/cheb";
import { hybridCalibrate } from "./risk/hybrid-calibrate";
import { hybridSimulate } from "./risk/hybrid-simulate";
import { portfolioFunctions } from "./risk/portfolio";
import { riskFunctions } from "./risk/risk";
import { riskMeasureFunctions } from "./risk/risk-measures";
import { xvaCva } from "./risk/xva-cva";
import { xvaExposure } from "./risk/xva-exposure";
import { bondFunctions } from "./vanilla/bond";
import { capFunctions } from "./vanilla/cap";
import { optionFunctions } from "./vanilla/option";
import { sabrFunctions } from "./vanilla/sabr";
import { swapFunctions } from "./vanilla/swap";
import { swaptionFunctions } from "./vanilla/swaption";

const scenarioFunctions: readonly WorksheetFunction[] = [
  joinHistories,
  fitModel,
  forecastSeries,
  simulateSeries,
  priceOnScenarios,
  backtestModel,
];

/** Every worksheet function, in the order of the reference. */
export const catalogue: readonly WorksheetFunction[] = [
  // Dates and curves
  ...dateFunctions,
  cdsMaturity,
  ...curveFunctions,
  ...marketFunctions,
  ...interpolationFunctions,
  // Vanilla products
  ...swapFunctions,
  ...bondFunctions,
  ...optionFunctions,
  ...swaptionFunctions,
  ...capFunctions,
  ...sabrFunctions,
  // Equity, FX and inflation
  ...equityFunctions,
  ...fxFunctions,
  ...inflationFunctions,
  // Rate models
  ...hw1fFunctions,
  calibrateOneFactor,
  ...hw2fFunctions,
  calibrateTwoFactors,
  ...shortRateFunctions,
  ...lmmFunctions,
  // Term sheets
  ...noteFunctions,
  // Credit
  ...cdsFunctions,
  ...structuralFunctions,
  ...lmnFunctions,
  ...cdoFunctions,
  ...impliedCorrelationFunctions,
  ...smileFunctions,
  // Market risk
  ...portfolioFunctions,
  ...quotedBookFunctions,
  ...riskFunctions,
  ...riskMeasureFunctions,
  ...chebyshevFunctions,
  // Counterparty risk
  xvaExposure,
  xvaCva,
  hybridCalibrate,
  hybridSimulate,
  // Surfaces and scenarios
  ...volFunctions,
  testSeries,
  ...scenarioFunctions,
];
