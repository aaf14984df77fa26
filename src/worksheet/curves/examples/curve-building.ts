import { day, headers, heading, inputs, labelledTable, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { DATE, decimals, GENERAL, percent } from "../../examples/styles";

const RATE = percent(4);
const BOTH = "K5:M23";
const TENORS = ["1Y", "2Y", "3Y", "5Y", "10Y", "20Y", "30Y", "60Y"];

export const curveBuilding: ExampleSheet = {
  name: "Curve building",
  summary: "Build an overnight curve and a projection curve over it, then smooth and extend the first.",
  columnWidths: [20, 110, 120, 80, 80, 28, 130, 110, 28, 28, 150, 110, 90, 28, 90, 90, 90, 100, 90],
  blocks: [
    heading("B4", "Overnight quotes", 4),
    inputs("B5", [
      ["Valuation date", day("2026-03-02"), DATE],
      ["Convention", "ESTR"],
    ]),
    labelledTable("B7", { Type: GENERAL, Tenor: GENERAL, Rate: percent(3) }, [
      ["deposit", "ON", 0.0193],
      ["ois", "6M", 0.0195],
      ["ois", "1Y", 0.0199],
      ["ois", "2Y", 0.021],
      ["ois", "5Y", 0.0238],
      ["ois", "10Y", 0.0268],
      ["ois", "20Y", 0.0292],
      ["ois", "30Y", 0.029],
    ]),
    heading("G4", "Discount curve", 2),
    spill("G5", "=CURVE.BOOTSTRAP(B5:D15)", { figures: [DATE, GENERAL], header: true, rows: 8, formats: [DATE, RATE] }),

    heading("B17", "Term-rate quotes", 4),
    inputs("B18", [
      ["Convention", "EUR"],
      ["Interpolation", "monotone cubic"],
    ]),
    labelledTable("B20", { Type: GENERAL, Start: GENERAL, Tenor: GENERAL, Rate: percent(3) }, [
      ["deposit", "", "6M", 0.0212],
      ["fra", "6M", "6M", 0.0221],
      ["swap", "", "2Y", 0.0231],
      ["swap", "", "5Y", 0.0258],
      ["swap", "", "10Y", 0.0286],
      ["swap", "", "20Y", 0.0304],
      ["swap", "", "30Y", 0.0301],
    ]),
    heading("K4", "Both curves: pass this table to any pricer", 3),
    spill("K5", "=CURVE.BOOTSTRAP(B20:E27, B18:C19, G5:H15)", {
      figures: [DATE, GENERAL, GENERAL],
      header: true,
      rows: 15,
      formats: [DATE, RATE, RATE],
    }),

    heading("G17", "CURVE.FIT: Nelson-Siegel", 2),
    spill("G18", '=CURVE.FIT(G5:H15, "model=ns")', {
      figures: [DATE, GENERAL, GENERAL, RATE, RATE, RATE, decimals(3), GENERAL, decimals(1), RATE, RATE, GENERAL],
    }),

    heading("O4", "Zero rates of each curve", 5),
    labelledTable("O5", { Maturity: GENERAL }, [...TENORS.map((tenor) => [tenor])]),
    headers("P5", "Discount", "Projection", "Nelson-Siegel", "Smith-Wilson"),
    ...[
      ["P6", `=CURVE.ZERO(${BOTH}, O6:O13)`],
      ["Q6", `=CURVE.ZERO(${BOTH}, O6:O13, "projection")`],
      ["R6", "=CURVE.ZERO(G18:H29, O6:O13)"],
      ["S6", "=CURVE.ZERO(CURVE.FIT(G5:H15, O16:P18), O6:O13)"],
    ].map(([address, formula]) => spill(address, formula, { rows: TENORS.length, formats: [RATE] })),
    heading("O15", "Smith-Wilson options", 2),
    inputs("O16", [
      ["Model", "smith-wilson"],
      ["UFR", 0.033, percent(2)],
      ["LLP", "20Y"],
    ]),

    heading("B31", "Futures and bonds as quotes", 4),
    labelledTable("B32", { Type: GENERAL, Start: GENERAL, Tenor: GENERAL, Price: decimals(3) }, [
      ["future", "H26", "3M", 97.96],
      ["future", "M26", "3M", 97.925],
      ["future", "U26", "3M", 97.87],
    ]),
    spill("G32", '=CURVE.BOOTSTRAP(B32:E35, "valuationDate=2026-03-02; convention=EUR; futuresVol=70bp")', {
      figures: [DATE, GENERAL],
      header: true,
      rows: 3,
      formats: [DATE, RATE],
    }),
    labelledTable("B39", { Type: GENERAL, Maturity: DATE, Coupon: percent(2), Price: percent(2) }, [
      ["bond", day("2028-02-15"), 0.025, 1.0061],
      ["bond", day("2031-08-15"), 0.01, 0.9265],
      ["bond", day("2036-02-15"), 0.029, 1.0092],
    ]),
    spill("G39", '=CURVE.BOOTSTRAP(B39:E42, "valuationDate=2026-03-02; convention=EUR")', {
      figures: [DATE, GENERAL],
      header: true,
      rows: 3,
      formats: [DATE, RATE],
    }),
  ],
};
