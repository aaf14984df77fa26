import { heading, inputs, inputTable, notes, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { decimals, GENERAL, percent, repeated } from "../../examples/styles";

const AMOUNT = "#,##0";

export const collateralisedCva: ExampleSheet = {
  name: "CVA with collateral",
  title: "CVA of a collateralised netting set",
  summary: "The exposure and CVA of one netting set, what netting and collateral take off, and each trade's share.",
  columnWidths: [20, 120, 110, 110, 130, 110, 140, 120, 140, 100],
  blocks: [
    heading("B4", "Trades", 9),
    inputTable(
      "B5",
      [GENERAL, GENERAL, GENERAL, AMOUNT, GENERAL, GENERAL, percent(2), GENERAL, GENERAL],
      [
        ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike", "Counterparty", "Netting set"],
        ["Hedge", "swap", "payer", 50e6, 0, "7Y", 0.028, "Alder", "ISDA"],
        ["Unwind", "swap", "receiver", 30e6, 0, "5Y", 0.029, "Alder", "ISDA"],
        ["Option", "swaption", "payer", 20e6, "2Y", "5Y", 0.032, "Alder", "ISDA"],
      ],
    ),

    heading("B10", "Collateral agreement", 5),
    inputTable(
      "B11",
      [GENERAL, AMOUNT, AMOUNT, AMOUNT, GENERAL],
      [
        ["Netting set", "Threshold", "Own threshold", "MTA", "Margin period"],
        ["ISDA", 500e3, 1e6, 100e3, 14],
      ],
    ),

    heading("B14", "Market", 2),
    inputs("B15", [
      ["Flat rate", 0.028, percent(2)],
      ["Their spread", 0.015, percent(2)],
      ["Our spread", 0.006, percent(2)],
    ]),
    heading("E14", "Hull-White", 2),
    inputs("E15", [
      ["a", 0.04, percent(1)],
      ["sigma", 0.009, percent(2)],
    ]),
    heading("H14", "Simulation", 2),
    inputs("H15", [
      ["step", "3M"],
      ["paths", 2000, AMOUNT],
    ]),

    heading("B19", "XVA.CVA, with our own credit", 7),
    spill("B20", "=XVA.CVA(C15, B5:J8, E15:F16, C16, H15:I16, B11:F12, C17)", {
      figures: repeated(6, AMOUNT),
      header: true,
      rows: 1,
      formats: [GENERAL, ...repeated(6, AMOUNT)],
    }),

    heading("B29", "XVA.CVA by trade", 8),
    spill("B30", '=XVA.CVA(C15, B5:J8, E15:F16, C16, "output=trades; step=3M; paths=2000", B11:F12)', {
      figures: repeated(2, AMOUNT),
      header: true,
      rows: 3,
      formats: [GENERAL, GENERAL, ...repeated(6, AMOUNT)],
    }),

    heading("B37", "XVA.EXPOSURE, with and without netting and collateral", 7),
    spill("B38", '=XVA.EXPOSURE(C15, B5:J8, E15:F16, "output=netting; step=6M; horizon=7Y; paths=2000", B11:F12)', {
      header: true,
      rows: 15,
      formats: [decimals(1), ...repeated(6, AMOUNT)],
    }),
  ],
};

const fan = (address: string, params: string): ReturnType<typeof spill> =>
  spill(address, `=XVA.EXPOSURE(C9, B5:G6, ${params}, B10:C14)`, {
    header: true,
    rows: 11,
    formats: [GENERAL, ...repeated(5, AMOUNT)],
  });

export const exposureByModel: ExampleSheet = {
  name: "Hull-White against CIR++",
  summary: "One swap's future values in two models with the same curve and nearly the same volatility.",
  columnWidths: [20, 100, 110, 100, 100, 100, 100, 28, 100, 100, 100, 100, 100, 100],
  blocks: [
    heading("B4", "Trade", 6),
    inputTable(
      "B5",
      [GENERAL, GENERAL, GENERAL, AMOUNT, GENERAL, percent(2)],
      [
        ["Id", "Type", "Side", "Notional", "Tenor", "Strike"],
        ["Hedge", "swap", "payer", 10e6, "10Y", 0.03],
      ],
    ),

    heading("B8", "Curve and options", 2),
    inputs("B9", [
      ["Flat rate", 0.03, percent(2)],
      ["output", "values"],
      ["quantiles", "1%, 50%, 99%"],
      ["step", "1Y"],
      ["horizon", "10Y"],
      ["paths", 5000, AMOUNT],
    ]),
    heading("E8", "Hull-White", 2),
    inputs("E9", [
      ["Model", "HW1F"],
      ["a", 0.1, percent(1)],
      ["sigma", 0.01, percent(2)],
    ]),
    heading("I8", "CIR++", 2),
    inputs("I9", [
      ["Model", "CIR++"],
      ["x0", 0.025, percent(2)],
      ["k", 0.1, percent(1)],
      ["theta", 0.025, percent(2)],
      ["sigma", 0.065, percent(2)],
    ]),

    notes("B16", "CIR++ rates have a floor, and move more as they rise. So the payer's gains have the longer tail."),
    heading("B18", "XVA.EXPOSURE under Hull-White", 6),
    fan("B19", "E9:F11"),
    heading("I18", "XVA.EXPOSURE under CIR++", 6),
    fan("I19", "I9:J13"),
  ],
};
