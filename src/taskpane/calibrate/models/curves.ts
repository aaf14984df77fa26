import type { FitSource } from "../../../worksheet/curves/readers/curve-history";
import { type FittedModel, foreignParameters } from "../../../worksheet/curves/readers/fitted-curve";
import { type CurveQuotes, quoteNames } from "../../../worksheet/curves/readers/quotes";
import { curveInput, curvesInput, describeCurve, describeHistory, plural } from "../../inputs/kinds";
import type { Family } from "../calibrator";

const NOUNS: Readonly<Record<string, string>> = { fra: "FRA", ois: "overnight swap" };

function describeInstruments(table: CurveQuotes): string {
  const types = quoteNames(table).map((name) => name.split("/")[0]);
  return [...new Set(types)]
    .map((type) => plural(types.filter((other) => other === type).length, NOUNS[type] ?? type))
    .join(", ");
}

export const curves: Family = {
  title: "Curves",
  calibrators: [
    {
      functionName: "CURVE.BOOTSTRAP",
      title: "Curve bootstrap",
      inputs: {
        quotes: { label: "Rate quotes", describe: (_, { value }) => describeInstruments(value as CurveQuotes) },
        discountCurve: curveInput("Discount curve"),
      },
      mainColumn: "Zero",
      fit: { quoted: "Rate", unit: "%", along: ["Maturity"] },
    },
    {
      functionName: "CURVE.FIT",
      title: "Curve fit",
      inputs: {
        curve: {
          label: "Curve or history",
          describe(grid, context) {
            const source = context.value as FitSource;
            return "rows" in source ? describeHistory(source) : describeCurve(grid, context);
          },
        },
      },
      mainColumn: "beta0",
      mainOptions: ["model"],
      hasParameter: (name, { model }) =>
        model !== "smith-wilson" &&
        !foreignParameters(model as FittedModel["model"]).some((foreign) => foreign === name),
      fit: { quoted: "Zero rate", unit: "%", along: ["Maturity"], by: ["Date", "Step"] },
    },
    {
      functionName: "EQUITY.DIVIDENDS",
      title: "Dividend curve",
      inputs: { curve: curvesInput(), forwards: { label: "Forwards" }, spot: { label: "Spot" } },
      mainColumn: "beta0",
      fit: { quoted: "Dividend yield", unit: "%", along: ["Maturity"], by: ["Date", "Step"] },
    },
  ],
};
