import { heading, inputGrid, inputs, labelledTable, notes, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, decimals, GENERAL, percent, repeated } from "../../examples/styles";

const MODEL = "B5:C10, B21:D45";

export const marketModelSheet: ExampleSheet = {
  name: "LIBOR market model",
  summary: "Fit the LIBOR market model to swaptions and caps together, and check its formula against simulation.",
  columnWidths: [20, 150, 90, 70, 28, 110, 90, 80, 80, 80, 28, 80, 80, 80],
  blocks: [
    heading("B4", "Curve", 2),
    labelledTable("B5", { Maturity: GENERAL, Zero: percent(2) }, [
      ["1Y", 0.021],
      ["2Y", 0.0218],
      ["5Y", 0.0242],
      ["10Y", 0.0271],
      ["20Y", 0.0295],
    ]),

    heading("F4", "Normal volatilities of swaptions", 5),
    inputGrid("F5", percent(3), [
      ["Expiry", "1Y", "2Y", "5Y", "10Y"],
      ["1Y", 0.0069, 0.0074, 0.0077, 0.0073],
      ["2Y", 0.0075, 0.0078, 0.0078, 0.0073],
      ["5Y", 0.0083, 0.0083, 0.008, 0.0073],
      ["10Y", 0.0084, 0.0083, 0.0078, 0.007],
    ]),

    heading("L4", "And of caps", 3),
    labelledTable("L5", { Maturity: GENERAL, Strike: GENERAL, Vol: percent(3) }, [
      ["2Y", "ATM", 0.0067],
      ["5Y", "ATM", 0.0076],
      ["10Y", "ATM", 0.0081],
    ]),

    heading("B12", "Model", 2),
    inputs("B13", [
      ["Shift", 0.03, percent(1)],
      ["Factors", 3],
      ["Horizon", "20Y"],
      ["rhoInf", 0.3, decimals(2)],
      ["nu", 0, decimals(2)],
      ["Fix", "rhoInf, nu"],
    ]),

    heading("B20", "LMM.CALIBRATE", 3),
    spill("B21", "=LMM.CALIBRATE(B5:C10, F5:J9, B13:C18, L5:N8)", {
      figures: [
        ...repeated(4, GENERAL),
        percent(1),
        ...repeated(4, decimals(4)),
        percent(1),
        decimals(4),
        ...repeated(2, percent(4)),
        GENERAL,
      ],
      header: true,
      rows: 10,
      formats: [GENERAL, percent(2), decimals(2)],
    }),

    heading("F12", "LMM.SWAPTIONVOL, by formula", 5),
    spill("G13", `=LMM.SWAPTIONVOL(${MODEL}, F6:F9, G5:J5, "ATM")`, { rows: 4, formats: repeated(4, percent(3)) }),
    notes("F13", "1Y", "2Y", "5Y", "10Y"),

    heading("F18", "And by simulation", 5),
    spill("G19", `=LMM.SWAPTIONVOL(${MODEL}, F6:F9, G5:J5, "ATM", "montecarlo; paths=2000")`, {
      rows: 4,
      formats: repeated(4, percent(3)),
    }),
    notes("F19", "1Y", "2Y", "5Y", "10Y"),

    heading("F24", "Trades", 2),
    inputs("F25", [
      ["Expiry", "3Y"],
      ["Tenor", "5Y"],
      ["Strike", 0.03, percent(2)],
      ["Notional", 10_000_000, AMOUNT],
      ["Paths", 2000, AMOUNT],
      ["Output", "all"],
    ]),
    heading("F32", "LMM.SWAPTION", 2),
    spill("F33", `=LMM.SWAPTION(${MODEL}, G25, G26, G27, F28:G30)`, { figures: repeated(4, AMOUNT) }),
    heading("I32", "LMM.CAP", 2),
    spill("I33", `=LMM.CAP(${MODEL}, G26, G27, F28:G30)`, { figures: repeated(4, AMOUNT) }),

    heading("F38", "LMM.SIMULATE: the short rate", 5),
    spill("F39", `=LMM.SIMULATE(${MODEL}, F6:F9, "paths=2000; quantiles=5%,95%")`, {
      header: true,
      rows: 4,
      formats: [GENERAL, percent(2), percent(3), percent(2), percent(2)],
    }),

    heading("F45", "LMM.CORRELATION", 5),
    spill("F46", "=LMM.CORRELATION(B21:D45, F6:F9)", {
      header: true,
      rows: 4,
      formats: [GENERAL, ...repeated(4, decimals(3))],
    }),
  ],
};
