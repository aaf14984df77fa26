import { headers, heading, inputGrid, inputs, labelledTable, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, decimals, GENERAL, percent, repeated } from "../../examples/styles";

export const equityOptions: ExampleSheet = {
  name: "Equity options",
  summary: "Imply a dividend curve from forwards, and price an index option on a grid of volatilities.",
  columnWidths: [20, 110, 90, 28, 130, 110, 28, 130, 100, 80, 80, 80],
  blocks: [
    heading("B4", "Market", 2),
    inputs("B5", [
      ["Flat rate", 0.024, percent(2)],
      ["Spot", 4200, AMOUNT],
    ]),
    labelledTable("B8", { Maturity: GENERAL, Forward: decimals(1) }, [
      ["3M", 4186.1],
      ["6M", 4170.5],
      ["1Y", 4141.1],
      ["2Y", 4100.5],
      ["3Y", 4077.3],
      ["5Y", 4050.2],
      ["7Y", 4037.9],
      ["10Y", 4047.6],
    ]),

    heading("E4", "EQUITY.DIVIDENDS", 2),
    spill("E5", "=EQUITY.DIVIDENDS(C5, B8:C16, C6)", {
      figures: [GENERAL, ...repeated(6, decimals(4)), AMOUNT, percent(4), percent(4), GENERAL, GENERAL],
    }),

    heading("H4", "Volatilities", 5),
    inputGrid("H5", percent(1), [
      ["Expiry \\ Strike", "80%", "90%", "100%", "110%"],
      ["6M", 0.262, 0.214, 0.168, 0.141],
      ["1Y", 0.244, 0.208, 0.174, 0.15],
      ["3Y", 0.222, 0.201, 0.182, 0.167],
    ]),

    heading("H10", "A put", 2),
    inputs("H11", [
      ["Expiry", "18M"],
      ["Strike", 3900, AMOUNT],
    ]),
    heading("H14", "EQUITY.OPTION", 2),
    spill("H15", '=EQUITY.OPTION(C5, E5:F16, C6, I11, I12, H5:L8, "put; output=all")', {
      figures: [decimals(2), decimals(4), decimals(6), ...repeated(4, decimals(3)), decimals(1), percent(2)],
    }),
    heading("H25", "EQUITY.IMPLIEDVOL", 2),
    result("H26", "Vol of that price", '=EQUITY.IMPLIEDVOL(C5, E5:F16, C6, I11, I12, I15, "put")', percent(2)),

    heading("B18", "The put with a barrier", 2),
    inputs("B19", [
      ["Type", "put"],
      ["Barrier", 3200, AMOUNT],
      ["Knock", "down-in"],
    ]),
    result("B22", "Price", "=EQUITY.OPTION(C5, E5:F16, C6, I11, I12, H5:L8, B19:C21)", decimals(2)),
  ],
};

export const fxOptions: ExampleSheet = {
  name: "FX options",
  summary: "Turn a smile quoted by delta into strikes, and price in a currency pair's own conventions.",
  columnWidths: [20, 130, 100, 28, 110, 80, 80, 80, 80, 80],
  blocks: [
    heading("B4", "Market", 2),
    inputs("B5", [
      ["Domestic rate", 0.006, percent(2)],
      ["Foreign rate", 0.042, percent(2)],
      ["Spot", 148.5, decimals(2)],
      ["Pair", "USDJPY"],
      ["Output", "all"],
    ]),

    heading("E4", "Volatilities by delta", 6),
    inputGrid("E5", percent(2), [
      ["Expiry", "10P", "25P", "ATM", "25C", "10C"],
      ["3M", 0.121, 0.109, 0.1, 0.096, 0.097],
      ["1Y", 0.119, 0.106, 0.097, 0.094, 0.097],
      ["2Y", 0.118, 0.104, 0.095, 0.093, 0.098],
    ]),
    heading("E10", "FX.STRIKE", 6),
    headers("F11", "10P", "25P", "ATM", "25C", "10C"),
    spill("F12", "=FX.STRIKE(C5, C6, C7, E6:E8, F5:J5, F6:J8, B8:C8)", { rows: 3, formats: repeated(5, decimals(2)) }),

    heading("B11", "A call", 2),
    inputs("B12", [
      ["Expiry", "9M"],
      ["Strike", "30C"],
    ]),
    heading("B15", "FX.OPTION", 2),
    spill("B16", "=FX.OPTION(C5, C6, C7, C12, C13, E5:J8, B8:C9)", {
      figures: [...repeated(7, decimals(4)), decimals(2), decimals(2), percent(2)],
    }),
    result("B27", "FX.IMPLIEDVOL", "=FX.IMPLIEDVOL(C5, C6, C7, C12, C24, C16)", percent(2)),
  ],
};

export const inflation: ExampleSheet = {
  name: "Inflation",
  summary: "Build the real curve from inflation swaps, strip year-on-year caps, and price a cap and a floor.",
  columnWidths: [20, 150, 90, 90, 28, 100, 90, 28, 80, 90, 80],
  blocks: [
    heading("B4", "Market", 3),
    inputs("B5", [["Nominal rate", 0.027, percent(2)]]),
    labelledTable("B7", { Maturity: GENERAL, "Swap rate": percent(2) }, [
      ["1Y", 0.0185],
      ["2Y", 0.0192],
      ["5Y", 0.0204],
      ["10Y", 0.0218],
    ]),
    heading("B13", "Year-on-year cap prices", 3),
    inputGrid("B14", percent(2), [
      ["Maturity \\ Strike", "2%", "3%"],
      ["1Y", 0.0029, 0.0005],
      ["2Y", 0.0068, 0.0014],
      ["5Y", 0.0215, 0.0058],
      ["10Y", 0.0503, 0.0165],
    ]),

    heading("F4", "INFLATION.REALCURVE", 2),
    spill("F5", "=INFLATION.REALCURVE(C5, B7:C11)", { header: true, rows: 10, formats: [GENERAL, percent(3)] }),

    heading("I4", "INFLATION.STRIP", 3),
    spill("I5", "=INFLATION.STRIP(C5, F5:G15, B14:D18)", {
      figures: [GENERAL],
      header: true,
      rows: 20,
      formats: [GENERAL, percent(1), percent(3)],
    }),

    heading("B20", "INFLATION.SWAP and INFLATION.CAP", 3),
    inputs("B21", [
      ["Maturity", "7Y"],
      ["Strike", 0.025, percent(2)],
    ]),
    result("B23", "Breakeven rate", '=INFLATION.SWAP(C5, F5:G15, C21, "ATM", "output=rate")', percent(3)),
    result("B24", "Payer swap", "=INFLATION.SWAP(C5, F5:G15, C21, C22)", percent(3)),
    result("B25", "Year-on-year cap", "=INFLATION.CAP(C5, F5:G15, C21, C22, I5:K26)", percent(3)),
    result(
      "B26",
      "Zero-coupon floor",
      '=INFLATION.CAP(C5, F5:G15, C21, C22, I5:K26, "zero-coupon; floor")',
      percent(3),
    ),
  ],
};
