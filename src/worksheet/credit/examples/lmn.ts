import { headers, heading, inputs, labelledTable, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent, repeated } from "../../examples/styles";

export const lmn: ExampleSheet = {
  name: "LMN credit model",
  summary: "Calibrate a default intensity to CDS quotes in a formula, then read spreads and survival off it.",
  columnWidths: [20, 100, 100, 28, 110, 130, 28, 100, 100, 100],
  blocks: [
    heading("B4", "CDS quotes", 2),
    labelledTable("B5", { Maturity: GENERAL, "Spread (bp)": GENERAL }, [
      ["1Y", 135],
      ["2Y", 168],
      ["3Y", 194],
      ["5Y", 232],
      ["7Y", 253],
      ["10Y", 273],
    ]),

    heading("B13", "Curve and options", 2),
    inputs("B14", [
      ["Flat rate", 0.028, percent(2)],
      ["Recovery", 0.35, percent(0)],
      ["Frequency", "quarterly"],
      ["Fix", "sigma"],
      ["sigma", 0.1, decimals(2)],
    ]),

    heading("E4", "LMN.CALIBRATE", 2),
    spill("E5", "=LMN.CALIBRATE(C14, B5:C11, B15:C18)", {
      figures: [...repeated(4, decimals(6)), percent(0), GENERAL, percent(4), percent(4), GENERAL],
    }),

    heading("H4", "LMN.CDS and LMN.SURVIVAL", 3),
    labelledTable("H5", { Maturity: GENERAL }, [["6M"], ["1Y"], ["3Y"], ["4Y"], ["5Y"], ["8Y"], ["10Y"], ["15Y"]]),
    headers("I5", "Par spread", "Survival"),
    spill("I6", "=LMN.CDS(C14, E5:F13, H6:H13)", { rows: 8, formats: [percent(3)] }),
    spill("J6", "=LMN.SURVIVAL(E5:F13, H6:H13)", { rows: 8, formats: [percent(2)] }),
  ],
};
