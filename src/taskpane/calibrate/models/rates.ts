import type { CorrelationTarget } from "../../../core/rates/calibration/gaussian-form";
import { curveInput, plural, volsInput } from "../../inputs/kinds";
import type { Family, FitView } from "../calibrator";

const inputs = { curve: curveInput(), vols: volsInput("Volatilities"), caps: volsInput("Cap vols") };

const fit: FitView = {
  quoted: ({ errors = "vol" }) => (errors === "vol" ? "Normal vol" : "Price"),
  unit: "bp",
  along: ["Tenor", "Maturity", "Expiry"],
  by: ["Expiry", "Strike"],
};

export const rates: Family = {
  title: "Rate models",
  calibrators: [
    {
      functionName: "HW1F.CALIBRATE",
      title: "Hull-White, one factor",
      inputs,
      mainOptions: ["method"],
      hasParameter: (name, { method }) => method === "bestfit" || name === "a",
      fit,
    },
    {
      functionName: "HW2F.CALIBRATE",
      title: "Hull-White, two factors",
      inputs: {
        ...inputs,
        correlations: {
          label: "Correlations",
          describe: (_, { value }) => `Between ${plural((value as CorrelationTarget).tenors.length, "tenor")}`,
        },
      },
      fit,
    },
  ],
};
