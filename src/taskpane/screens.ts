import type { ComponentType } from "react";
import { CalibrateScreen } from "./calibrate/calibrate-screen";
import { ExamplesScreen } from "./examples-screen";
import { FunctionsScreen } from "./functions/functions-screen";

/** A tab for each. Those that do not fit go under More. */
export const screens: readonly { readonly title: string; readonly Screen: ComponentType }[] = [
  { title: "Calibrate", Screen: CalibrateScreen },
  { title: "Functions", Screen: FunctionsScreen },
  { title: "Examples", Screen: ExamplesScreen },
];
