import { day, headers, heading, inputs, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, DATE, decimals, GENERAL, percent, repeated } from "../../examples/styles";

const SPREADS = [48, 61, 74, 86, 97, 105, 111, 116, 120, 123];
const TRADE = "C5, B9:C20, L5, L6";

export const cdsCurve: ExampleSheet = {
  name: "CDS curve",
  summary:
    "Turn ten CDS spreads into hazard rates, survival and legs, then value a trade with its risk and a simulation.",
  columnWidths: [20, 90, 90, 28, 90, 90, 90, 28, 90, 28, 120, 100, 28, 90, 90],
  blocks: [
    heading("B4", "Market", 2),
    inputs("B5", [["Flat rate", 0.03, percent(2)]]),
    heading("B8", "CDS quotes", 2),
    inputs("B9", [["Recovery", 0.4, percent(0)]]),
    labelledTable("B10", { Maturity: GENERAL, "Spread (bp)": GENERAL }, [...SPREADS.map((bp, i) => [`${i + 1}Y`, bp])]),

    heading("E8", "CDS.BOOTSTRAP", 3),
    spill("E9", "=CDS.BOOTSTRAP(C5, B9:C20)", {
      figures: [percent(0)],
      header: true,
      rows: 10,
      formats: [GENERAL, percent(3), percent(2)],
    }),
    heading("I8", "Repriced", 1),
    headers("I10", "Par spread"),
    spill("I11", "=CDS.SPREAD(C5, E9:G20, B11:B20)", { rows: 10, formats: [percent(3)] }),

    heading("B22", "Maturities", 1),
    labelledTable(
      "B23",
      { Maturity: GENERAL },
      SPREADS.map((_, i) => [`${i + 1}Y`]),
    ),
    heading("E22", "CDS.PV: the legs, per unit", 3),
    headers("E23", "Protection", "Premium", "Annuity"),
    ...["protection", "premium", "annuity"].map((leg, i) =>
      spill(`${"EFG"[i]}24`, `=CDS.PV(C5, B9:C20, B24:B33, L6, "${leg}")`, { rows: 10, formats: [decimals(5)] }),
    ),

    heading("K4", "Protection bought", 2),
    inputs("K5", [
      ["Maturity", "4Y6M"],
      ["Coupon", 0.01, percent(2)],
    ]),
    heading("K8", "CDS.PV on 10 million", 2),
    spill("K9", `=CDS.PV(${TRADE}, "notional=1e7; output=all")`, { figures: repeated(9, AMOUNT) }),
    result("K19", "Survival", "=CDS.SURVIVAL(C5, E9:G20, L5)", percent(2)),

    heading("N8", "CS01 by quote", 2),
    spill("N10", `=CDS.PV(${TRADE}, "notional=1e7; output=buckets")`, {
      header: true,
      rows: 10,
      formats: [GENERAL, AMOUNT],
    }),

    heading("K22", "CDS.MONTECARLO", 2),
    spill("K23", `=CDS.MONTECARLO(${TRADE}, "notional=1e7; paths=500000")`, {
      figures: [AMOUNT, AMOUNT, AMOUNT, percent(3), percent(3), percent(3), AMOUNT],
    }),
  ],
};

const SURVIVAL_TABLE = { header: true, rows: 5, formats: [GENERAL, percent(2)] };

export const standardCds: ExampleSheet = {
  name: "ISDA CDS and firm models",
  summary: "Convert a standard CDS between quoted spread and upfront, and compare it with Merton and CreditGrades.",
  columnWidths: [20, 130, 100, 28, 140, 100, 28, 110, 100, 28, 110, 100],
  blocks: [
    heading("B4", "Curve", 2),
    inputs("B5", [["Valuation date", day("2026-03-02"), DATE]]),
    labelledTable("B6", { Maturity: GENERAL, Zero: percent(2) }, [
      ["1Y", 0.034],
      ["3Y", 0.033],
      ["5Y", 0.035],
      ["10Y", 0.038],
    ]),

    heading("E4", "Standard contract", 2),
    inputs("E5", [
      ["Tenor", "5Y"],
      ["Quoted spread", 0.0185, percent(2)],
      ["Coupon", 0.01, percent(2)],
      ["Recovery", 0.4, percent(0)],
      ["Notional", 1e7, AMOUNT],
    ]),

    heading("H4", "ISDA standard model", 2),
    result("H5", "Maturity", "=DATES.CDSMATURITY(C5, F5)", DATE),
    result("H6", "Clean upfront", "=CDS.UPFRONT(B5:C10, F6, F5, F7, E8:F9)", AMOUNT),
    result("H7", "Value today", "=CDS.PV(B5:C10, F6, F5, F7, E8:F9)", AMOUNT),
    result("H8", "Spread again", "=CDS.QUOTEDSPREAD(B5:C10, I6, F5, F7, E8:F9)", percent(2)),

    heading("B12", "The firm, per share", 2),
    inputs("B13", [
      ["Share price", 25, decimals(2)],
      ["Share volatility", 0.42, percent(0)],
      ["Debt", 36, decimals(2)],
    ]),
    labelledTable("B17", { Maturity: GENERAL }, [[1], [2], [3], [4], [5]]),

    heading("E12", "MERTON.SOLVE", 2),
    spill("E13", "=MERTON.SOLVE(B5:C10, C13, C14, C15, F5)", {
      figures: [decimals(2), percent(2), decimals(2), decimals(2), percent(2), decimals(2), percent(2)],
    }),

    heading("H12", "MERTON.SURVIVAL", 2),
    spill("H13", '=MERTON.SURVIVAL(B5:C10, E13:F19, B18:B22, "table")', SURVIVAL_TABLE),
    result("H20", "CDS spread", "=CDS.SPREAD(B5:C10, H13:I18, F5, E8:F8)", percent(2)),

    heading("K12", "CREDITGRADES.SURVIVAL", 2),
    spill("K13", '=CREDITGRADES.SURVIVAL(C13, C14, C15, B18:B22, "table; exact")', SURVIVAL_TABLE),
    result("K20", "CDS spread", "=CDS.SPREAD(B5:C10, K13:L18, F5, E8:F8)", percent(2)),
    notes("H22", "Each survival table is a credit curve that the CDS functions take."),
  ],
};
