import type { ComponentType } from "react";
import { CALIBRATE_SAVES, CalibrateScreen } from "./calibrate/calibrate-screen";
import { ExamplesScreen } from "./examples-screen";
import { EXPOSURE_SAVES, ExposureScreen } from "./exposure/exposure-screen";
import { FORECASTS_SAVES, ForecastsScreen } from "./forecasts/forecasts-screen";
import { FunctionsScreen } from "./functions/functions-screen";
import { MARKET_SAVES, MarketScreen } from "./market/market-screen";
import { RISK_SAVES, RiskScreen } from "./risk/risk-screen";
import type { SavingScreen } from "./saved/saved";
import { SMILE_SAVES, SmileScreen } from "./smile/smile-screen";
import { STRUCTURE_SAVES, StructureScreen } from "./structure/structure-screen";
import { SURFACES_SAVES, SurfacesScreen } from "./surfaces/surfaces-screen";
import { SOLVE_SAVES, SolveScreen, WHAT_IF_SAVES, WhatIfScreen } from "./what-if/what-if-screen";

/** A tab for each. Those that do not fit go under More. Workbooks hold the titles of those that save, so they stay. */
export const screens: readonly (SavingScreen & { readonly Screen: ComponentType })[] = [
  { title: "Calibrate", Screen: CalibrateScreen, saves: CALIBRATE_SAVES },
  { title: "Functions", Screen: FunctionsScreen },
  { title: "Examples", Screen: ExamplesScreen },
  { title: "Market", Screen: MarketScreen, saves: MARKET_SAVES },
  { title: "Structure", Screen: StructureScreen, saves: STRUCTURE_SAVES },
  { title: "Smile lab", Screen: SmileScreen, saves: SMILE_SAVES },
  { title: "Risk", Screen: RiskScreen, saves: RISK_SAVES },
  { title: "Exposure", Screen: ExposureScreen, saves: EXPOSURE_SAVES },
  { title: "Surfaces", Screen: SurfacesScreen, saves: SURFACES_SAVES },
  { title: "Forecasts", Screen: ForecastsScreen, saves: FORECASTS_SAVES },
  { title: "Solve", Screen: SolveScreen, saves: SOLVE_SAVES },
  { title: "What if", Screen: WhatIfScreen, saves: WHAT_IF_SAVES },
];
