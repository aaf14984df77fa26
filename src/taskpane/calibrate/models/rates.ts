import type { readCorrelationMatrix } from "../../../worksheet/rate-models/readers/correlation-matrix";
import { ABCD_NAMES, CORRELATION_NAMES, PIECEWISE_NAMES } from "../../../worksheet/rate-models/readers/lmm";
import { SHORT_RATE_KINDS, type ShortRateName } from "../../../worksheet/rate-models/readers/rate-model";
import { curveInput, marketVolsInput, type OptionTexts, plural, volsInput } from "../../inputs/kinds";
import type { Family, FitView } from "../calibrator";
import { hybrid } from "./hybrid";

const inputs = { curve: curveInput(), vols: marketVolsInput("Volatilities"), caps: volsInput("Cap vols") };

const fit: FitView = {
  quoted: ({ errors = "vol" }) => (errors === "vol" ? "Normal vol" : "Price"),
  unit: "bp",
  along: ["Tenor", "Maturity", "Expiry"],
  by: ["Expiry", "Strike"],
};

const shortRateParameters = ({ model }: OptionTexts): object => SHORT_RATE_KINDS[model as ShortRateName].parameters;

const unusedByMarketModel = ({ volatility, factors }: OptionTexts): string[] => [
  ...(volatility === "abcd" ? PIECEWISE_NAMES : ABCD_NAMES),
  ...(volatility === "scaled" ? [] : ["scale"]),
  ...(factors === 1 ? CORRELATION_NAMES : []),
];

export const rates: Family = {
  title: "Rate models",
  calibrators: [
    {
      functionName: "HW1F.CALIBRATE",
      title: "Hull-White, one factor",
      inputs,
      mainOptions: ["method"],
      mainColumn: "sigma",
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
          describe: (_, { value }) =>
            `Between ${plural((value as ReturnType<typeof readCorrelationMatrix>).tenors.length, "tenor")}`,
        },
      },
      mainColumn: "sigma",
      fit,
    },
    {
      functionName: "SHORTRATE.CALIBRATE",
      title: "Short-rate models",
      inputs,
      mainOptions: ["model"],
      hasParameter: (name, options) => name in shortRateParameters(options),
      fit: {
        ...fit,
        quoted(options) {
          const { errors = "r0" in shortRateParameters(options) ? "rate" : "vol" } = options;
          return errors === "rate" ? "Zero rate" : errors === "vol" ? "Normal vol" : "Price";
        },
      },
    },
    {
      functionName: "LMM.CALIBRATE",
      title: "LIBOR market model",
      inputs,
      mainOptions: ["volatility"],
      hasParameter: (name, options) => !unusedByMarketModel(options).includes(name),
      mainColumn: "sigma",
      fit,
    },
    hybrid,
  ],
};
