import { day, heading, inputGrid, inputs, labelledTable, notes, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, DATE, decimals, GENERAL, percent, repeated, SCIENTIFIC } from "../../examples/styles";

const QUOTES = { Name: GENERAL, Type: GENERAL, Start: GENERAL, Tenor: GENERAL, Quote: GENERAL };
const TRADES = { Id: GENERAL, Type: GENERAL, Side: GENERAL, Notional: AMOUNT, Start: GENERAL, Tenor: GENERAL };
const LADDER = [...repeated(5, GENERAL), AMOUNT, AMOUNT];
const CHECKED = [GENERAL, GENERAL, DATE, DATE, decimals(6), decimals(6), SCIENTIFIC, GENERAL];

const USD = "B5:F26, B30:I35";

export const usdDesk: ExampleSheet = {
  name: "USD desk",
  summary:
    "Build SOFR from futures, meetings and swaps, and take a book's risk, hedges and stress against those quotes.",
  columnWidths: [20, 110, 90, 100, 110, 90, 90, 90, 90, 90, 90, 90, 100, 120],
  blocks: [
    heading("B4", "The market", 5),
    inputs("B5", [["Valuation date", day("2026-03-02"), DATE]]),
    labelledTable("B6", QUOTES, [
      ["SOFR", "meeting", "2026-03-19", "", ""],
      ["SOFR", "meeting", "2026-04-30", "", ""],
      ["SOFR", "meeting", "2026-06-18", "", ""],
      ["SOFR", "future", "H26", "1M", 96.345],
      ["SOFR", "future", "J26", "1M", 96.375],
      ["SOFR", "future", "K26", "1M", 96.43],
      ["SOFR", "future", "M26", "3M", 96.525],
      ["SOFR", "future", "U26", "3M", 96.66],
      ["SOFR", "future", "Z26", "3M", 96.745],
      ["SOFR", "ois", "", "2Y", "3.395%"],
      ["SOFR", "ois", "", "3Y", "3.41%"],
      ["SOFR", "ois", "", "5Y", "3.52%"],
      ["SOFR", "ois", "", "7Y", "3.65%"],
      ["SOFR", "ois", "", "10Y", "3.82%"],
      ["SOFR", "ois", "", "30Y", "4.14%"],
      ["SOFR", "turn", "2026-12-31", "", "12bp"],
      ["SOFR", "swaption", "1Y", "5Y", "84bp"],
      ["SOFR", "swaption", "5Y", "5Y", "89bp"],
      ["SOFR", "cap", "", "5Y", "86bp"],
      ["SOFR", "fixing", "2026-02-27", "", "3.67%"],
    ]),

    heading("H4", "PORTFOLIO.RISK: per basis point of each quote", 7),
    spill("H5", `=PORTFOLIO.RISK(${USD})`, { header: true, rows: 16, formats: LADDER }),
    notes("H23", "A Hedge pays the quote, or buys the future or the option. Together they cancel the risk."),

    heading("B29", "The book", 8),
    labelledTable("B30", { ...TRADES, Strike: GENERAL, Amortisation: GENERAL }, [
      ["S1", "swap", "payer", 50e6, "M26", "7Y", "3.6%", ""],
      ["S2", "swap", "receiver", 80e6, "1Y", "10Y", "3.75%", "linear"],
      ["F1", "future", "", 100e6, "U26", "3M", 96.62, ""],
      ["O1", "swaption", "receiver", 40e6, "2Y", "5Y", "3.5%", ""],
      ["C1", "cap", "", -25e6, "1Y", "4Y", "4.25%", ""],
    ]),

    heading("B37", "PORTFOLIO.PV, with carry and roll-down over three months", 7),
    spill("B38", `=PORTFOLIO.PV(${USD}, , "details")`, {
      figures: [AMOUNT],
      header: true,
      rows: 5,
      formats: [GENERAL, AMOUNT, decimals(4), ...repeated(4, AMOUNT)],
    }),

    heading("K29", "Scenarios", 4),
    labelledTable("K30", { Scenario: GENERAL, Type: GENERAL, Tenor: GENERAL, Shift: GENERAL }, [
      ["Rates up", "", "", "100bp"],
      ["Steeper", "future", "", "-25bp"],
      ["Steeper", "", "10Y", "25bp"],
      ["Vols up", "swaption", "", "20bp"],
    ]),
    heading("K37", "PORTFOLIO.STRESS", 2),
    spill("K38", `=PORTFOLIO.STRESS(${USD}, K30:N34)`, { header: true, rows: 3, formats: [GENERAL, AMOUNT] }),

    heading("B46", "MARKET.CHECK: each row as it was read, and repriced", 8),
    spill("B47", "=MARKET.CHECK(B5:F26)", { header: true, rows: 20, formats: CHECKED }),
  ],
};

const EUR_MARKET = "H5:M35";
const EUR = `${EUR_MARKET}, B39:K44`;

export const eurDesk: ExampleSheet = {
  name: "EUR desk",
  summary:
    "Join three euro curves, a dollar curve and their basis into one market, and risk a book with a cross-currency swap.",
  columnWidths: [20, 110, 90, 90, 110, 100, 90, 110, 100, 100, 90, 90, 90, 28, 100, 90, 70, 70, 70, 100, 120],
  blocks: [
    heading("B4", "Quotes", 5),
    inputs("B5", [["Valuation date", day("2026-03-02"), DATE]]),
    labelledTable("B6", QUOTES, [
      ["ESTR", "deposit", "", "ON", "1.93%"],
      ["ESTR", "ois", "", "1Y", "1.99%"],
      ["ESTR", "ois", "", "2Y", "2.10%"],
      ["ESTR", "ois", "", "5Y", "2.38%"],
      ["ESTR", "ois", "", "10Y", "2.68%"],
      ["EURIBOR3M", "deposit", "", "3M", "2.03%"],
      ["EURIBOR3M", "swap", "", "2Y", "2.25%"],
      ["EURIBOR3M", "swap", "", "5Y", "2.54%"],
      ["EURIBOR3M", "swap", "", "10Y", "2.84%"],
      ["EURIBOR6M", "deposit", "", "6M", "2.14%"],
      ["EURIBOR6M", "basis", "", "2Y", "9bp"],
      ["EURIBOR6M", "basis", "", "5Y", "7bp"],
      ["EURIBOR6M", "basis", "", "10Y", "4bp"],
      ["EURIBOR6M", "cap", "", "5Y", "62bp"],
      ["SOFR", "ois", "", "1Y", "3.50%"],
      ["SOFR", "ois", "", "5Y", "3.52%"],
      ["SOFR", "ois", "", "10Y", "3.82%"],
      ["EURUSD", "spot", "", "", 1.164],
      ["EURUSD", "fxswap", "", "1Y", "181pips"],
      ["EURUSD", "xccy", "", "5Y", "-6bp"],
      ["EURUSD", "xccy", "", "10Y", "-8bp"],
    ]),
    inputs("B29", [["Name", "EURIBOR6M"]]),
    inputGrid("B30", GENERAL, [
      ["Expiry", "2Y", "10Y"],
      ["1Y", "58bp", "64bp"],
      ["5Y", "69bp", "71bp"],
    ]),
    labelledTable("B34", { Date: DATE, EURIBOR3M: percent(3), EURIBOR6M: percent(3) }, [
      [day("2025-12-15"), 0.0206, 0.0215],
      [day("2026-01-13"), 0.0202, 0.0213],
    ]),

    heading("H4", "MARKET.JOIN: the quotes, the grid and the fixings", 6),
    spill("H5", "=MARKET.JOIN(B5:F27, B29:D32, B34:D36)", {
      figures: [GENERAL],
      header: true,
      rows: 29,
      formats: repeated(6, GENERAL),
    }),

    heading("O4", "PORTFOLIO.RISK, in euros", 7),
    spill("O5", `=PORTFOLIO.RISK(${EUR})`, { header: true, rows: 25, formats: LADDER }),

    heading("B38", "The book", 10),
    labelledTable("B39", { ...TRADES, Strike: percent(2), Index: GENERAL, Spread: GENERAL, Floor: GENERAL }, [
      ["S1", "swap", "receiver", 40e6, "2024-06-17", "7Y", 0.0285, "EURIBOR6M", "", ""],
      ["B1", "basis", "payer", 100e6, "", "5Y", "", "EURIBOR6M", "8bp", ""],
      ["N1", "frn", "", 15e6, "2025-07-15", "4Y", "", "EURIBOR6M", "45bp", "2.25%"],
      ["X1", "xccy", "receiver", 60e6, "", "7Y", "", "ESTR", "-4bp", ""],
      ["O1", "bermudan", "payer", 20e6, "2Y", "8Y", 0.031, "EURIBOR6M", "", ""],
    ]),

    heading("B46", "PORTFOLIO.PV", 2),
    spill("B47", `=PORTFOLIO.PV(${EUR})`, { figures: [AMOUNT], header: true, rows: 5, formats: [GENERAL, AMOUNT] }),
    heading("H46", "MARKET.CURVE of EURIBOR6M", 3),
    spill("H47", `=MARKET.CURVE(${EUR_MARKET}, "EURIBOR6M")`, {
      figures: [GENERAL, GENERAL],
      header: true,
      rows: 6,
      formats: [DATE, percent(4), percent(4)],
    }),
  ],
};

const BOOK = "B17:I19";

export const explainedProfit: ExampleSheet = {
  name: "Profit explained",
  summary: "Split a book's profit from one day to the next by its causes, and list its cash flows.",
  columnWidths: [20, 110, 100, 100, 100, 100, 100, 110, 100, 100, 100, 100, 28, 150, 110],
  blocks: [
    heading("B4", "Monday", 5),
    inputs("B5", [["Valuation date", day("2026-03-16"), DATE]]),
    labelledTable("B6", QUOTES, [
      ["ESTR", "ois", "", "1Y", "1.99%"],
      ["ESTR", "ois", "", "5Y", "2.38%"],
      ["EURIBOR6M", "swap", "", "1Y", "2.19%"],
      ["EURIBOR6M", "swap", "", "5Y", "2.61%"],
      ["EURIBOR6M", "swaption", "1Y", "4Y", "61bp"],
      ["EURIBOR6M", "fixing", "2025-09-15", "", "2.10%"],
      ["EURIBOR6M", "fixing", "2026-03-13", "", "2.15%"],
    ]),
    heading("H4", "Tuesday", 5),
    inputs("H5", [["Valuation date", day("2026-03-17"), DATE]]),
    labelledTable("H6", QUOTES, [
      ["ESTR", "ois", "", "1Y", "2.01%"],
      ["ESTR", "ois", "", "5Y", "2.43%"],
      ["EURIBOR6M", "swap", "", "1Y", "2.21%"],
      ["EURIBOR6M", "swap", "", "5Y", "2.665%"],
      ["EURIBOR6M", "swaption", "1Y", "4Y", "63bp"],
      ["EURIBOR6M", "fixing", "2026-03-13", "", "2.15%"],
    ]),

    heading("B16", "The book", 8),
    labelledTable("B17", { ...TRADES, Strike: percent(2), Index: GENERAL }, [
      ["S1", "swap", "payer", 50e6, "2025-09-17", "3Y", 0.0235, "EURIBOR6M"],
      ["O1", "swaption", "receiver", 30e6, "1Y", "4Y", 0.026, "EURIBOR6M"],
    ]),

    heading("N4", "PORTFOLIO.EXPLAIN", 2),
    spill("N5", `=PORTFOLIO.EXPLAIN(B5:F13, H5:L12, ${BOOK})`, {
      figures: repeated(4, AMOUNT),
      header: true,
      rows: 7,
      formats: [GENERAL, AMOUNT],
    }),

    heading("B21", "PORTFOLIO.CASHFLOWS on Monday", 11),
    spill("B22", `=PORTFOLIO.CASHFLOWS(B5:F13, ${BOOK})`, {
      header: true,
      rows: 10,
      formats: [GENERAL, GENERAL, GENERAL, DATE, DATE, DATE, AMOUNT, percent(4), AMOUNT, decimals(6), AMOUNT],
    }),
  ],
};
