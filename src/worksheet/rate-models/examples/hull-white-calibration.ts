import { heading, inputGrid, inputs, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { Block, ExampleSheet } from "../../examples/sheet";
import { AMOUNT, decimals, GENERAL, percent } from "../../examples/styles";

const curve = (): Block[] => [
  heading("B4", "Curve", 2),
  labelledTable("B5", { Maturity: GENERAL, Zero: percent(2) }, [
    ["1Y", 0.021],
    ["2Y", 0.0218],
    ["5Y", 0.0242],
    ["10Y", 0.0271],
    ["20Y", 0.0295],
    ["30Y", 0.0298],
  ]),
];

/** In E5:J11. */
const swaptionGrid = (): Block[] => [
  heading("E4", "Normal volatilities of swaptions", 6),
  inputGrid("E5", percent(3), [
    ["Expiry", "1Y", "2Y", "5Y", "10Y", "20Y"],
    ["1Y", 0.0058, 0.0062, 0.0069, 0.0073, 0.0069],
    ["2Y", 0.0065, 0.0067, 0.0072, 0.0074, 0.0068],
    ["5Y", 0.0075, 0.0076, 0.0076, 0.0074, 0.0067],
    ["10Y", 0.0077, 0.0077, 0.0075, 0.0071, 0.0063],
    ["15Y", 0.0074, 0.0073, 0.0071, 0.0067, 0.0059],
    ["20Y", 0.007, 0.0069, 0.0067, 0.0063, 0.0056],
  ]),
];

export const bermudanSheet: ExampleSheet = {
  name: "Bermudan swaption",
  summary: "Bootstrap one-factor Hull-White on a Bermudan's 20 co-terminal swaptions, and price it.",
  columnWidths: [20, 150, 100, 28, 80, 90, 80, 80, 80, 80, 80, 80, 80],
  blocks: [
    ...curve(),
    ...swaptionGrid(),

    heading("B13", "Trade and model", 2),
    inputs("B14", [
      ["Output", "fit"],
      ["Method", "bootstrap"],
      ["Expiry", "1Y"],
      ["Tenor", "20Y"],
      ["Strike", 0.03, percent(2)],
      ["a", 0.02, percent(2)],
      ["Type", "receiver"],
      ["Notional", 10_000_000, AMOUNT],
      ["Output", "all"],
    ]),

    heading("E13", "HW1F.CALIBRATE", 2),
    spill("E14", "=HW1F.CALIBRATE(B5:C11, E5:J11, B15:C19)", {
      figures: [percent(2), percent(4), percent(4), GENERAL],
      header: true,
      rows: 20,
      formats: [GENERAL, percent(3)],
    }),

    heading("H13", "The co-terminals", 6),
    spill("H14", "=HW1F.CALIBRATE(B5:C11, E5:J11, B14:C19)", {
      header: true,
      rows: 20,
      formats: [GENERAL, GENERAL, percent(2), percent(3), percent(3), percent(3)],
    }),

    heading("B24", "On the calibration", 2),
    result("B25", "HW1F.BERMUDAN", "=HW1F.BERMUDAN(B5:C11, E14:F38, C16, C17, C18, B20:C21)", AMOUNT),
    result("B26", "The first European", "=HW1F.SWAPTION(B5:C11, E14:F38, C16, C17, C18, B20:C21)", AMOUNT),

    heading("B28", "Straight from the volatilities", 2),
    spill("B29", "=HW1F.BERMUDAN(B5:C11, E5:J11, C16, C17, C18, B19:C22)", {
      figures: [AMOUNT, AMOUNT, decimals(2), AMOUNT, AMOUNT],
    }),
  ],
};

export const spreadSwap: ExampleSheet = {
  name: "Cancellable spread swap",
  summary:
    "Calibrate two-factor Hull-White to a swaption grid, and price a cancellable swap on the 10Y less 2Y spread.",
  columnWidths: [20, 150, 100, 28, 90, 90, 80, 80, 80, 80],
  blocks: [
    ...curve(),
    ...swaptionGrid(),

    heading("B13", "Trade", 2),
    inputs("B14", [
      ["Start", "1Y"],
      ["Tenor", "10Y"],
      ["Long rate", "10Y"],
      ["Short rate", "2Y"],
      ["Strike", 0.003, percent(2)],
      ["Notional", 10_000_000, AMOUNT],
      ["Cancellable", "no"],
    ]),

    heading("E13", "HW2F.CALIBRATE", 2),
    spill("E14", "=HW2F.CALIBRATE(B5:C11, E5:J11)", {
      figures: [decimals(4), percent(3), decimals(4), percent(3), decimals(4), percent(4), percent(4), GENERAL],
    }),

    heading("B22", "HW2F.SPREADSWAP", 2),
    result("B23", "Cancellable", "=HW2F.SPREADSWAP(B5:C11, E14:F21, C14, C15, C16, C17, C18, B19:C19)", AMOUNT),
    result("B24", "Not cancellable", "=HW2F.SPREADSWAP(B5:C11, E14:F21, C14, C15, C16, C17, C18, B19:C20)", AMOUNT),
    notes(
      "B26",
      "Swaptions say little of correlation, on which this price depends. HW2F.CALIBRATE can fit a matrix too.",
    ),
  ],
};
