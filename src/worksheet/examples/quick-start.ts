import { headers, heading, inputs, labelledTable, notes, result, spill } from "./blocks";
import type { ExampleSheet } from "./sheet";
import { AMOUNT, decimals, GENERAL, percent } from "./styles";

export const quickStart: ExampleSheet = {
  name: "Quick start",
  summary: "A swaption, a bond, CDS spreads and a tranche on one curve, with quotes to calibrate to.",
  columnWidths: [12, 72, 64, 14, 100, 104, 14, 124, 96, 14, 104, 96],
  blocks: [
    heading("B4", "Zero curve", 2),
    labelledTable("B5", { Maturity: GENERAL, Zero: percent(2) }, [
      ["1Y", 0.0215],
      ["2Y", 0.0228],
      ["5Y", 0.0256],
      ["10Y", 0.0287],
      ["20Y", 0.0305],
      ["30Y", 0.0301],
    ]),

    heading("B13", "CDS quotes", 2),
    labelledTable("B14", { Maturity: GENERAL, Spread: percent(2) }, [
      ["1Y", 0.0048],
      ["2Y", 0.0064],
      ["3Y", 0.0077],
      ["5Y", 0.0097],
      ["7Y", 0.011],
      ["10Y", 0.0123],
    ]),

    heading("E4", "Swaption: SWAPTION.BACH", 2),
    inputs("E5", [
      ["Expiry", "5Y"],
      ["Tenor", "10Y"],
      ["Strike", "ATM+25bp"],
      ["Normal vol", "65bp"],
      ["Type", "receiver"],
      ["Notional", 1_000_000, AMOUNT],
    ]),
    result("E11", "Price", "=SWAPTION.BACH(B5:C11, F5, F6, F7, F8, E9:F10)", AMOUNT),

    heading("H4", "Zero-coupon bond: HW2F.ZC", 2),
    inputs("H5", [
      ["a", 0.5, decimals(2)],
      ["sigma", 0.01, percent(2)],
      ["b", 0.05, decimals(2)],
      ["eta", 0.008, percent(2)],
      ["rho", -0.7, decimals(2)],
      ["Maturity", "10Y"],
    ]),
    result("H11", "Price in 2 years", '=HW2F.ZC(B5:C11, H5:I9, I10, "2Y")', decimals(6)),

    heading("K4", "Tranche: CDO.SPREAD", 2),
    inputs("K5", [
      ["Pool spread", "60bp"],
      ["Maturity", "5Y"],
      ["Attach", 0.03, percent(1)],
      ["Detach", 0.06, percent(1)],
      ["Correlation", 0.3, percent(1)],
      ["Recovery", 0.4, percent(1)],
    ]),
    result("K11", "Par spread", "=CDO.SPREAD(B5:C11, L5, L6, L7, L8, L9, K10:L10)", percent(3)),

    heading("E13", "CDS spreads: LMN.CDS", 5),
    inputs("E14", [
      ["alpha", 0.008, decimals(4)],
      ["beta", 0.3, decimals(4)],
      ["sigma", 0.1, decimals(4)],
      ["lambda0", 0.006, decimals(4)],
    ]),
    labelledTable("H14", { Maturity: GENERAL }, [["1Y"], ["2Y"], ["3Y"], ["5Y"], ["7Y"], ["10Y"]]),
    headers("I14", "Par spread"),
    spill("I15", "=LMN.CDS(B5:C11, E14:F17, H15:H20)", { rows: 6, formats: [percent(3)] }),

    heading("K13", "Your calibration", 2),

    heading("B22", "Calibrate LMN in the pane", 8),
    notes(
      "B23",
      "1. Choose the LMN credit model. Select the zero curve, B5:C11, and click Use selection under Curve.",
      "2. Select the quotes, B14:C20, and click Use selection under CDS quotes. Then click Calibrate.",
      "3. Select K14 and click Write to sheet.",
      "4. In the formula in I15, change E14:F17 to K14:L22 to price with your parameters.",
    ),
  ],
};
