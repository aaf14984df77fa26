import { day, headers, heading, inputs, labelledTable, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { DATE, decimals, GENERAL, percent } from "../../examples/styles";

export const datesAndCurves: ExampleSheet = {
  name: "Dates and curves",
  summary: "Bootstrap a curve from deposits and swaps, read rates off it, and lay out a schedule.",
  columnWidths: [20, 120, 100, 90, 28, 120, 100, 28, 100, 100, 100, 100],
  blocks: [
    heading("B4", "Market quotes", 3),
    inputs("B5", [
      ["Valuation date", day("2026-03-02"), DATE],
      ["Convention", "EUR"],
    ]),
    labelledTable("B7", { Type: GENERAL, Tenor: GENERAL, Rate: percent(3) }, [
      ["deposit", "6M", 0.0212],
      ["swap", "1Y", 0.0219],
      ["swap", "2Y", 0.0231],
      ["swap", "5Y", 0.0258],
      ["swap", "10Y", 0.0286],
      ["swap", "20Y", 0.0304],
      ["swap", "30Y", 0.0301],
    ]),

    heading("F4", "CURVE.BOOTSTRAP", 2),
    spill("F5", "=CURVE.BOOTSTRAP(B7:D14, B5:C6)", {
      figures: [DATE, GENERAL],
      header: true,
      rows: 7,
      formats: [DATE, percent(4)],
    }),

    heading("I4", "CURVE.DF, CURVE.ZERO and CURVE.FORWARD", 4),
    labelledTable("I5", { Maturity: GENERAL }, [["1Y"], ["2Y"], ["3Y"], ["5Y"], ["7Y"], ["10Y"]]),
    headers("J5", "Discount", "Annual zero", "Fwd to 15Y"),
    spill("J6", "=CURVE.DF(F5:G14, I6:I11)", { rows: 6, formats: [decimals(6)] }),
    spill("K6", '=CURVE.ZERO(F5:G14, I6:I11, "annual")', { rows: 6, formats: [percent(4)] }),
    spill("L6", '=CURVE.FORWARD(F5:G14, I6:I11, "15Y")', { rows: 6, formats: [percent(4)] }),

    heading("B16", "DATES.ADD", 2),
    inputs("B17", [
      ["Trade date", day("2026-04-01"), DATE],
      ["Lag", "2D"],
      ["Calendar", "TARGET"],
    ]),
    result("B20", "Spot date", "=DATES.ADD(C17, C18, B19:C19)", DATE),

    heading("F16", "DATES.YEARFRAC", 2),
    inputs("F17", [
      ["Start", day("2026-02-28"), DATE],
      ["End", day("2026-08-31"), DATE],
      ["Day count", "30E/360"],
    ]),
    result("F20", "Years", "=DATES.YEARFRAC(G17, G18, G19)", decimals(6)),

    heading("I16", "DATES.SCHEDULE: two years from the spot date", 4),
    spill("I17", '=DATES.SCHEDULE(C20, "2Y", "6M", "output=periods; calendar=TARGET; dayCount=ACT/360")', {
      header: true,
      rows: 4,
      formats: [DATE, DATE, DATE, decimals(6)],
    }),
  ],
};
