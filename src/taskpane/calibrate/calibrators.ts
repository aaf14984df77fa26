import type { Argument } from "../../cells/arguments";
import type { Fields } from "../../cells/fields";
import type { WorksheetFunction } from "../../functions/define";
import { functionNamed, optionsOf } from "../functions/help";

/** What the pane must know of a calibrator beyond its description in the catalogue. */
export interface Calibrator {
  readonly functionName: string;
  readonly title: string;
  /** By argument. One that is left out is shown by its name. */
  readonly labels: Readonly<Record<string, string>>;
  /** The column of the `output=fit` table that runs along the chart. */
  readonly along: string;
  /** What is quoted, and the unit to show it in: `scale` of them make 1. */
  readonly quote: { readonly name: string; readonly unit: string; readonly scale: number };
}

export const calibrators: readonly Calibrator[] = [
  {
    functionName: "LMN.CALIBRATE",
    title: "LMN credit model",
    labels: { curve: "Curve", cds: "CDS quotes" },
    along: "Maturity",
    quote: { name: "Spread", unit: "bp", scale: 1e4 },
  },
];

export function functionOf({ functionName }: Calibrator): WorksheetFunction {
  const found = functionNamed(functionName);
  if (!found) throw new Error(`${functionName} is not in the catalogue.`);
  return found;
}

/** The arguments that come from cells. */
export function inputsOf(calibrator: Calibrator): [name: string, argument: Argument<unknown>][] {
  return Object.entries(functionOf(calibrator).arguments).filter(([, { kind }]) => kind !== "options");
}

/** The options that the user may set. The pane sets `output` itself. */
export function settableOptions(calibrator: Calibrator): Fields {
  return Object.fromEntries(Object.entries(optionsOf(functionOf(calibrator))).filter(([name]) => name !== "output"));
}
