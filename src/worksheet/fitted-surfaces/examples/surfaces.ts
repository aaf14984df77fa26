import { heading, inputGrid, inputs, inputTable, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent, repeated } from "../../examples/styles";

const MARKET = "C14, B5:G11";
const SURFACE = "I5:J29";

export const surfaces: ExampleSheet = {
  name: "Volatility surface",
  summary:
    "Fit a surface to equity volatilities, price on it, look for arbitrage, and let the quotes choose its terms.",
  columnWidths: [20, 120, 90, 90, 90, 90, 90, 28, 110, 170, 28, 170, ...new Array<number>(7).fill(90)],
  blocks: [
    heading("B4", "Equity volatilities", 6),
    inputGrid("B5", percent(1), [
      ["Expiry \\ Strike", 80, 90, 100, 110, 120],
      ["3M", 0.292, 0.241, 0.197, 0.171, 0.166],
      ["6M", 0.273, 0.235, 0.201, 0.177, 0.166],
      ["1Y", 0.259, 0.231, 0.206, 0.186, 0.173],
      ["2Y", 0.25, 0.23, 0.212, 0.197, 0.185],
      ["3Y", 0.247, 0.231, 0.216, 0.203, 0.192],
      ["5Y", 0.244, 0.232, 0.221, 0.211, 0.202],
    ]),

    heading("B13", "Market and options", 2),
    inputs("B14", [
      ["Flat rate", 0.03, percent(2)],
      ["Dividend yield", 0.02, percent(2)],
      ["Spot", 100, decimals(2)],
      ["Terms", "1, M, T, MT, M2, T2"],
      ["Weights", "vega"],
    ]),

    heading("I4", "VOL.FIT", 2),
    spill("I5", `=VOL.FIT(${MARKET}, B17:C18, C15, C16)`, {
      figures: [
        ...repeated(7, GENERAL),
        ...repeated(10, decimals(4)),
        GENERAL,
        GENERAL,
        percent(2),
        percent(2),
        decimals(3),
        percent(1),
        GENERAL,
        GENERAL,
      ],
    }),

    heading("B20", "VOL.AT", 6),
    labelledTable("B21", { "Expiry \\ Strike": GENERAL }, [["4M"], ["9M"], ["18M"], ["4Y"]]),
    inputs("E14", [
      ["Expiry", "18M"],
      ["Strike", 95],
    ]),
    heading("E13", "A put on the surface", 2),
    result("E16", "Price", `=EQUITY.OPTION(C14, C15, C16, F14, F15, ${SURFACE}, "put")`, decimals(3)),
    inputTable("C21", [], [[85, 95, 100, 105, 115]]),
    spill("C22", `=VOL.AT(C14, ${SURFACE}, B22:B25, C21:G21, , , C15, C16)`, {
      rows: 4,
      formats: repeated(5, percent(2)),
    }),

    heading("B27", "VOL.ARBITRAGE", 5),
    notes("B28", "Raise the 1Y volatility at 100 to 25%, and it lists a butterfly."),
    spill("B29", `=VOL.ARBITRAGE(${MARKET}, , C15, C16)`, {
      figures: repeated(6, GENERAL),
      header: true,
      formats: [GENERAL, GENERAL, GENERAL, percent(2), decimals(3)],
    }),

    heading("L4", "VOL.SELECT", 8),
    spill("L5", `=VOL.SELECT(${MARKET}, "maxTerms=6; draws=3", C15, C16)`, {
      figures: repeated(7, GENERAL),
      header: true,
      rows: 15,
      formats: [GENERAL, GENERAL, ...repeated(4, decimals(4)), GENERAL, GENERAL],
    }),
  ],
};
