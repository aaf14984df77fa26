import { readSmile } from "../../../worksheet/vanilla/readers/volatility/smile";
import { asPercent, figure } from "../../../cells/wording";
import {
  curveInput,
  curvesInput,
  describeCells,
  type InputKind,
  marketVolsInput,
  plural,
  yearsInput,
} from "../../inputs/kinds";
import type { Family } from "../calibrator";

const BETA_NOTE = "Beta is held at its start unless it has a bound.";

const smileInput: InputKind = {
  label: "Smile",
  describe(grid, { options, others: { forward } }) {
    if (typeof forward !== "number") return `${describeCells(grid)}, to be read once there is a forward`;
    const { quoting, quotes } = readSmile(grid, forward, options);
    return `${plural(quotes.length, "strike")}, ${quoting.type} vols`;
  },
};

export const volatility: Family = {
  title: "Volatility",
  calibrators: [
    {
      functionName: "SABR.CALIBRATE",
      title: "SABR smile",
      inputs: {
        forward: {
          label: "Forward",
          describe: (_, { value }) => (Math.abs(Number(value)) < 1 ? asPercent : figure)(Number(value)),
        },
        expiry: yearsInput("Expiry"),
        smile: smileInput,
      },
      parameterNote: BETA_NOTE,
      fit: { quoted: "Vol", along: ["Strike"] },
    },
    {
      functionName: "SABR.CUBE",
      title: "SABR cube",
      inputs: {
        curve: curveInput(),
        vols: marketVolsInput("Smiles", (options) => ({ ...options, shiftsNormal: true })),
      },
      mainColumn: "Alpha",
      parameterNote: `${BETA_NOTE} The grid applies to every node.`,
      fit: { quoted: "Vol", along: ["Strike"], by: ["Expiry", "Tenor"] },
    },
    {
      functionName: "CAP.STRIP",
      title: "Caplet stripping",
      inputs: {
        curve: curveInput(),
        vols: marketVolsInput("Cap vols", (options) => ({ ...options, ofMarket: "cap" })),
      },
      mainOptions: ["method"],
      mainColumn: "Vol",
    },
    {
      functionName: "INFLATION.STRIP",
      title: "Inflation caplet stripping",
      inputs: { curve: curveInput("Nominal curve"), realCurve: { label: "Real curve" }, prices: { label: "Prices" } },
      mainOptions: ["type"],
      mainColumn: "Vol",
    },
    {
      functionName: "VOL.FIT",
      title: "Volatility surface",
      inputs: {
        curve: curvesInput(),
        vols: { label: "Volatilities" },
        carry: { label: "Carry" },
        spot: { label: "Spot" },
      },
      mainOptions: ["kind"],
      fit: { quoted: "Vol", along: ["Tenor", "Strike"], by: ["Date", "Expiry", "Maturity", "Strike"] },
    },
  ],
};
