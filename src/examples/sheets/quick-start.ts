import { heading, inputs, inputTable, masthead, result } from "../blocks";
import type { ExampleSheet } from "../sheet";
import { AMOUNT, decimals, GENERAL, percent } from "../styles";

export const quickStart: ExampleSheet = {
  name: "Quick start",
  summary: "A swaption, a bond, CDS spreads and a tranche on one curve, with quotes to calibrate to.",
  columnWidths: [20, 90, 90, 28, 120, 110, 28, 120, 110, 28, 120, 110],
  blocks: [
    ...masthead("Quick start"),

    heading("B4", "Zero curve", 2),
    inputTable(
      "B5",
      [GENERAL, percent(2)],
      [
        ["Maturity", "Zero"],
        ["1Y", 0.0215],
        ["2Y", 0.0228],
        ["5Y", 0.0256],
        ["10Y", 0.0287],
        ["20Y", 0.0305],
        ["30Y", 0.0301],
      ],
    ),

    heading("B13", "CDS quotes", 2),
    inputTable(
      "B14",
      [GENERAL, percent(2)],
      [
        ["Maturity", "Spread"],
        ["1Y", 0.0048],
        ["2Y", 0.0063],
        ["3Y", 0.0078],
        ["5Y", 0.0101],
        ["7Y", 0.0114],
        ["10Y", 0.0127],
      ],
    ),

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
  ],
};
