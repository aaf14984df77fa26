import type { History } from "../../../worksheet/shared/history";
import { describeHistory } from "../../inputs/kinds";
import type { Family } from "../calibrator";

export const scenarios: Family = {
  title: "Scenarios",
  calibrators: [
    {
      functionName: "ESG.FIT",
      title: "Vector autoregression",
      inputs: { history: { label: "History", describe: (_, { value }) => describeHistory(value as History) } },
    },
  ],
};
