import type { ComponentType } from "react";
import { CalibrateScreen } from "./calibrate/calibrate-screen";
import { ExamplesScreen } from "./examples-screen";
import { ExposureScreen } from "./exposure/exposure-screen";
import { ForecastsScreen } from "./forecasts/forecasts-screen";
import { FunctionsScreen } from "./functions/functions-screen";
import { RiskScreen } from "./risk/risk-screen";
import { SmileScreen } from "./smile/smile-screen";
import { SurfacesScreen } from "./surfaces/surfaces-screen";

/** A tab for each. Those that do not fit go under More. */
export const screens: readonly { readonly title: string; readonly Screen: ComponentType }[] = [
  { title: "Calibrate", Screen: CalibrateScreen },
  { title: "Functions", Screen: FunctionsScreen },
  { title: "Examples", Screen: ExamplesScreen },
  { title: "Smile lab", Screen: SmileScreen },
  { title: "Risk", Screen: RiskScreen },
  { title: "Exposure", Screen: ExposureScreen },
  { title: "Surfaces", Screen: SurfacesScreen },
  { title: "Forecasts", Screen: ForecastsScreen },
];
