import { toGrid } from "../../../cells/cell";
import { readMarket } from "../../../worksheet/market/readers/market";
import { describeMarket } from "../../inputs/market";
import type { PaneCalibrator } from "../calibrator";

/** It has no `mainColumn`, since the sigmas of rates and of spots have no axis in common. */
export const hybrid: PaneCalibrator = {
  functionName: "HYBRID.CALIBRATE",
  title: "Hybrid: rates, FX and equity",
  inputs: { market: { label: "Market", describe: (grid) => describeMarket(readMarket(grid)) } },
  fit: {
    quoted: "Normal vol",
    unit: "bp",
    along: ["Expiry"],
    by: ["Name"],
    quotingOf(line, { market }) {
      const { assets } = readMarket(toGrid(market!.cells)).names;
      return assets.some(({ name }) => name === line) ? { quoted: "Lognormal vol", unit: "%" } : undefined;
    },
    // A swaption's 5Yx10Y shares a column of the heat map with a spot's 5Y.
    labelOf: ({ Option }) => String(Option).split("x")[0],
    nameOf: ({ Name, Option }) => `${String(Name)}.${String(Option)}`,
  },
};
