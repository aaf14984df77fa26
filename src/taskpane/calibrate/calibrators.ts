import type { History } from "../../worksheet/shared/history";
import { describeHistory } from "../inputs/kinds";
import type { Family, PaneCalibrator } from "./calibrator";
import { credit } from "./models/credit";
import { curves } from "./models/curves";
import { rates } from "./models/rates";
import { volatility } from "./models/volatility";

export const scenarios: Family = {
  title: "Scenarios",
  calibrators: [
    {
      functionName: "ESG.FIT",
      title: "Vector autoregression",
      inputs: { history: { label: "History", describe: (_, { value }) => describeHistory(value as History) } },
      plot: { output: "residuals", title: "Residuals" },
    },
  ],
};

/** In the order of the list of models. */
export const families: readonly Family[] = [curves, volatility, rates, credit, scenarios];

export const calibrators: readonly PaneCalibrator[] = families.flatMap((family) => family.calibrators);

export function calibratorNamed(functionName: string): PaneCalibrator | undefined {
  return calibrators.find((calibrator) => calibrator.functionName === functionName);
}
