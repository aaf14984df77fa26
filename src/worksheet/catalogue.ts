import { bondFunctions } from "./vanilla/bond";
import { capFunctions } from "./vanilla/cap";
import { cdoFunctions } from "./credit/cdo";
import { impliedCorrelationFunctions } from "./credit/cdo-implied";
import { smileFunctions } from "./credit/cdo-smile";
import { cdsFunctions, cdsMaturity } from "./credit/cds";
import { chebyshevFunctions } from "./risk/cheb";
import { curveFunctions } from "./curves/curve";
import { dateFunctions } from "./curves/dates";
import type { WorksheetFunction } from "./define";
import { scenarioFunctions } from "./esg/esg";
import { equityFunctions } from "./assets/equity";
import { fraFunctions } from "./vanilla/fra";
import { fxFunctions } from "./assets/fx";
import { hw1fFunctions } from "./rate-models/hw1f";
import { calibrateOneFactor } from "./rate-models/hw1f-calibrate";
import { hw2fFunctions } from "./rate-models/hw2f";
import { calibrateTwoFactors } from "./rate-models/hw2f-calibrate";
import { inflationFunctions } from "./assets/inflation";
import { interpolationFunctions } from "./curves/interp";
import { lmmFunctions } from "./rate-models/lmm";
import { lmnFunctions } from "./credit/lmn";
import { optionFunctions } from "./vanilla/option";
import { portfolioFunctions } from "./risk/portfolio";
import { riskFunctions } from "./risk/risk";
import { riskMeasureFunctions } from "./risk/risk-measures";
import { sabrFunctions } from "./vanilla/sabr";
import { shortRateFunctions } from "./rate-models/shortrate";
import { testSeries } from "./esg/series";
import { structuralFunctions } from "./credit/structural";
import { swapFunctions } from "./vanilla/swap";
import { swaptionFunctions } from "./vanilla/swaption";
import { volFunctions } from "./fitted-surfaces/vol";
import { xvaCva } from "./risk/xva-cva";
import { xvaExposure } from "./risk/xva-exposure";

/** Every worksheet function, in the order of the reference. */
export const catalogue: readonly WorksheetFunction[] = [
  // Dates and curves
  ...dateFunctions,
  cdsMaturity,
  ...curveFunctions,
  ...interpolationFunctions,
  // Vanilla products
  ...swapFunctions,
  ...fraFunctions,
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
  // Credit
  ...cdsFunctions,
  ...structuralFunctions,
  ...lmnFunctions,
  ...cdoFunctions,
  ...impliedCorrelationFunctions,
  ...smileFunctions,
  // Market risk
  ...portfolioFunctions,
  ...riskFunctions,
  ...riskMeasureFunctions,
  ...chebyshevFunctions,
  // Counterparty risk
  xvaExposure,
  xvaCva,
  // Surfaces and scenarios
  ...volFunctions,
  testSeries,
  ...scenarioFunctions,
];
