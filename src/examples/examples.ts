import type { ExampleSheet } from "./sheet";
import { cdo } from "./sheets/cdo";
import { cdsCurve, standardCds } from "./sheets/cds";
import { collateralisedCva, exposureByModel } from "./sheets/counterparty-risk";
import { curveBuilding } from "./sheets/curve-building";
import { datesAndCurves } from "./sheets/dates-and-curves";
import { hullWhite } from "./sheets/hull-white";
import { bermudan, spreadSwap } from "./sheets/hull-white-calibration";
import { hullWhiteTree } from "./sheets/hull-white-tree";
import { lmn } from "./sheets/lmn";
import { marketModel } from "./sheets/market-model";
import { chebyshevProxy, marketRisk } from "./sheets/market-risk";
import { lmnPanel } from "./sheets/lmn-panel";
import { equityOptions, fxOptions, inflation } from "./sheets/markets";
import { quickStart } from "./sheets/quick-start";
import { scenarioSheets } from "./sheets/scenarios";
import { shortRateModels } from "./sheets/short-rate-models";
import { smile } from "./sheets/smile";
import { surfaces } from "./sheets/surfaces";
import { swapsAndBonds } from "./sheets/swaps-and-bonds";
import { capsAndSwaptions } from "./sheets/caps-and-swaptions";

/** Every example sheet, in the order in which the pane offers them. The playground opens on the first. */
export const examples: readonly ExampleSheet[] = [
  quickStart,
  // Dates and curves
  datesAndCurves,
  curveBuilding,
  swapsAndBonds,
  // Options on rates
  capsAndSwaptions,
  // Equity, FX and inflation
  equityOptions,
  fxOptions,
  inflation,
  // Rate models
  hullWhite,
  bermudan,
  spreadSwap,
  hullWhiteTree,
  shortRateModels,
  marketModel,
  // Credit
  cdsCurve,
  standardCds,
  cdo,
  smile,
  lmn,
  lmnPanel,
  // Risk
  marketRisk,
  chebyshevProxy,
  collateralisedCva,
  exposureByModel,
  // Surfaces and scenarios
  surfaces,
  ...scenarioSheets,
];
