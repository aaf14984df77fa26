import type { ExampleSheet } from "./sheet";
import { creditSheets } from "../credit/examples/sheets";
import { collateralisedCva, exposureByModel } from "../risk/examples/counterparty-risk";
import { curveBuilding } from "../curves/examples/curve-building";
import { datesAndCurves } from "../curves/examples/dates-and-curves";
import { hullWhite } from "../rate-models/examples/hull-white";
import { bermudanSheet, spreadSwap } from "../rate-models/examples/hull-white-calibration";
import { hullWhiteTree } from "../rate-models/examples/hull-white-tree";
import { cancellableThreeWays, quantileProfiles } from "../rate-models/examples/studies";
import { marketModelSheet } from "../rate-models/examples/market-model";
import { chebyshevProxy, marketRiskSheet } from "../risk/examples/market-risk";
import { mixedBookCva, riskNeutralScenarios } from "../risk/examples/hybrid";
import { wholeBookRisk } from "../risk/examples/whole-book-risk";
import { equityOptions, fxOptions, inflation } from "../assets/examples/markets";
import { quickStart } from "./quick-start";
import { scenarioSheets } from "../esg/examples/scenarios";
import { shortRateModels } from "../rate-models/examples/short-rate-models";
import { surfaces } from "../fitted-surfaces/examples/surfaces";
import { swapsAndBonds } from "../vanilla/examples/swaps-and-bonds";
import { capsAndSwaptions } from "../vanilla/examples/caps-and-swaptions";
import { eurDesk, explainedProfit, usdDesk } from "../market/examples/desks";
import { steepenerSheet, termSheets } from "../notes/examples/term-sheets";
import { masthead } from "./blocks";

/** Every example sheet, in the order in which the pane offers them. The playground opens on the first. */
export const examples: readonly ExampleSheet[] = [
  quickStart,
  // Dates and curves
  datesAndCurves,
  curveBuilding,
  swapsAndBonds,
  // A desk's market and book
  usdDesk,
  eurDesk,
  explainedProfit,
  // Options on rates
  capsAndSwaptions,
  // Equity, FX and inflation
  equityOptions,
  fxOptions,
  inflation,
  // Rate models
  hullWhite,
  bermudanSheet,
  cancellableThreeWays,
  spreadSwap,
  hullWhiteTree,
  shortRateModels,
  marketModelSheet,
  // Term sheets
  termSheets,
  steepenerSheet,
  // Credit
  ...creditSheets,
  // Risk
  marketRiskSheet,
  wholeBookRisk,
  chebyshevProxy,
  collateralisedCva,
  mixedBookCva,
  exposureByModel,
  quantileProfiles,
  // Surfaces and scenarios
  surfaces,
  ...scenarioSheets,
  riskNeutralScenarios,
].map((sheet) => ({ ...sheet, blocks: [...masthead(sheet.title ?? sheet.name), ...sheet.blocks] }));
