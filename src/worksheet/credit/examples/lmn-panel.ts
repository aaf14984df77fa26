import { day, headers, heading, inputs, inputTable, labelledTable, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { DATE, decimals, GENERAL, percent, repeated } from "../../examples/styles";

const DAYS = ["2025-03-03", "2025-03-04", "2025-03-05", "2025-03-06"].map(day);
const LAST = DAYS[DAYS.length - 1];
/** In basis points, at 1, 3, 5 and 10 years. */
const SPREADS = {
  Northland: [
    [42, 55, 64, 77],
    [44, 56, 65, 78],
    [47, 59, 67, 79],
    [45, 57, 66, 78],
  ],
  Southland: [
    [131, 158, 177, 203],
    [136, 161, 180, 204],
    [146, 169, 185, 208],
    [141, 165, 183, 206],
  ],
};

export const lmnPanel: ExampleSheet = {
  name: "LMN panel",
  summary: "Calibrate two names to a history of CDS and to their bonds, and read off the credit factor.",
  columnWidths: [20, 100, 100, 80, 80, 70, 70, 28, 110, 90, 80, 80, 80, 80, 70, 60, 80, 60],
  blocks: [
    heading("B4", "CDS quotes", 6),
    inputs("B5", [["Unit", "bp"]]),
    inputTable(
      "B6",
      [DATE, GENERAL, GENERAL, GENERAL, GENERAL, GENERAL],
      [
        ["Date", "Name", "1Y", "3Y", "5Y", "10Y"],
        ...Object.entries(SPREADS).flatMap(([name, rows]) => rows.map((row, t) => [DAYS[t], name, ...row])),
      ],
    ),

    heading("B16", "Bonds", 5),
    inputTable(
      "B17",
      [DATE, GENERAL, GENERAL, percent(2), percent(2)],
      [
        ["Date", "Name", "Maturity", "Coupon", "Price"],
        [LAST, "Northland", "3Y", 0.03, 0.993],
        [LAST, "Northland", "10Y", 0.035, 0.991],
        [LAST, "Southland", "5Y", 0.045, 0.987],
      ],
    ),

    heading("B22", "Curve and options", 2),
    inputs("B23", [
      ["Flat rate", 0.025, percent(2)],
      ["Fix", "sigma"],
      ["sigma", 0.05, decimals(2)],
      ["Output", "factor"],
    ]),

    heading("B28", "The credit factor", 2),
    spill("B29", "=LMN.CALIBRATE(C23, B5:G14, B24:C26)", {
      figures: [GENERAL, percent(4), GENERAL],
      header: true,
      rows: 3,
      formats: [DATE, decimals(5)],
    }),

    heading("I4", "LMN.CALIBRATE", 10),
    spill("I5", "=LMN.CALIBRATE(C23, B5:G14, B24:C25, B17:F20)", {
      figures: [GENERAL, GENERAL, GENERAL, ...repeated(4, percent(4)), GENERAL, GENERAL],
      header: true,
      rows: 10,
      formats: [
        GENERAL,
        GENERAL,
        percent(3),
        percent(3),
        decimals(5),
        decimals(4),
        decimals(2),
        decimals(2),
        percent(0),
        GENERAL,
      ],
    }),

    heading("I26", "LMN.CDS and LMN.BOND", 3),
    inputs("I27", [
      ["Name", "Southland"],
      ["Coupon", 0.045, percent(2)],
    ]),
    labelledTable("I30", { Maturity: GENERAL }, [["2Y"], ["5Y"], ["8Y"], ["20Y"]]),
    headers("J30", "Par spread", "Price"),
    spill("J31", "=LMN.CDS(C23, I5:R24, I31:I34, I27:J27)", { rows: 4, formats: [percent(3)] }),
    spill("K31", "=LMN.BOND(C23, I5:R24, I31:I34, J28, I27:J27)", { rows: 4, formats: [percent(2)] }),
  ],
};
