import { bondFunctions } from "./bond";
import { capFunctions } from "./cap";
import { cdoFunctions } from "./cdo";
import { impliedCorrelationFunctions } from "./cdo-implied";
import { smileFunctions } from "./cdo-smile";
import { cdsFunctions, cdsMaturity } from "./cds";
import { chebyshevFunctions } from "./cheb";
import { curveFunctions } from "./curve";
import { dateFunctions } from "./dates";
import type { WorksheetFunction } from "./define";
import { scenarioFunctions } from "./esg";
import { equityFunctions } from "./equity";
import { fraFunctions } from "./fra";
import { fxFunctions } from "./fx";
import { hw1fFunctions } from "./hw1f";
import { calibrateOneFactor } from "./hw1f-calibrate";
import { hw2fFunctions } from "./hw2f";
import { calibrateTwoFactors } from "./hw2f-calibrate";
import { inflationFunctions } from "./inflation";
import { interpolationFunctions } from "./interp";
import { lmmFunctions } from "./lmm";
import { lmnFunctions } from "./lmn";
import { optionFunctions } from "./option";
import { portfolioFunctions } from "./portfolio";
import { riskFunctions } from "./risk";
import { riskMeasureFunctions } from "./risk-measures";
import { sabrFunctions } from "./sabr";
import { shortRateFunctions } from "./shortrate";
import { testSeries } from "./series";
import { structuralFunctions } from "./structural";
import { swapFunctions } from "./swap";
import { swaptionFunctions } from "./swaption";
import { volFunctions } from "./vol";
import { xvaCva } from "./xva-cva";
import { xvaExposure } from "./xva-exposure";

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
  ...volFunctions,
  // Scenarios
  testSeries,
  ...scenarioFunctions,
  // Counterparty risk
  xvaExposure,
  xvaCva,
];
