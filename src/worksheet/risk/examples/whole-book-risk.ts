import { day, heading, inputs, inputTable, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, DATE, decimals, GENERAL, percent, repeated } from "../../examples/styles";

const DAYS = 130;

/** Each column's label, today's level, the size of its swings, and its format. */
const SERIES: readonly (readonly [label: string, level: number, swing: number, format: string])[] = [
  ["SOFR 2Y", 0.0344, 0.0016, percent(3)],
  ["SOFR 10Y", 0.0383, 0.0018, percent(3)],
  ["ESTR 5Y", 0.0231, 0.0014, percent(3)],
  ["EURUSD", 1.16, 0.018, decimals(4)],
  ["SX5E", 5800, 190, decimals(1)],
  ["ACME 5Y", 0.0095, 0.0009, percent(3)],
  ["SX5E option 1Y", 0.175, 0.014, percent(2)],
  ["SOFR swaption 2Y 5Y", 0.0088, 0.0004, percent(3)],
];

/** Made-up levels that share one wave, have another of their own, and end at today's quotes. */
function history(): number[][] {
  const wave = (back: number, pace: number): number =>
    Math.sin(0.07 * pace * back) + 0.4 * Math.sin(0.31 * pace * back) + 0.15 * Math.sin(pace * back * back);
  return Array.from({ length: DAYS }, (_, i) =>
    SERIES.map(([, level, swing], j) => {
      const shared = (j < 5 ? 0.6 : -0.6) * wave(DAYS - 1 - i, 1);
      return Number((level + swing * (shared + 0.5 * wave(DAYS - 1 - i, 1.3 + 0.37 * j))).toPrecision(5));
    }),
  );
}

const CALL = `B15:G31, B5:K11, "", B49:I${49 + DAYS}`;
const RISK = [AMOUNT, AMOUNT, AMOUNT, AMOUNT, percent(3)];

export const wholeBookRisk: ExampleSheet = {
  name: "VaR of a mixed book",
  summary:
    "Historical VaR of swaps in two currencies, FX, equity and credit: by kind of factor, by trade and for FRTB.",
  columnWidths: [20, 110, 100, 90, 100, 90, 90, 110, 150, 100, 100, 28, 110, 100, 110],
  blocks: [
    heading("B4", "Trades", 10),
    inputTable(
      "B5",
      [GENERAL, GENERAL, GENERAL, AMOUNT, ...repeated(6, GENERAL)],
      [
        ["Id", "Type", "Side", "Notional", "Expiry", "Tenor", "Strike", "Index", "Underlying", "Issuer"],
        ["USD swap", "swap", "payer", 20e6, "", "7Y", "3.7%", "SOFR", "", ""],
        ["EUR swap", "swap", "receiver", 30e6, "", "5Y", "2.4%", "ESTR", "", ""],
        ["Bermudan", "bermudan", "receiver", 15e6, "2Y", "5Y", "3.6%", "SOFR", "", ""],
        ["FX forward", "forward", "", 8e6, "18M", "", 1.18, "", "EURUSD", ""],
        ["Index put", "put", "", -2000, "1Y", "", 5600, "", "SX5E", ""],
        ["Protection", "cds", "seller", 25e6, "", "5Y", "100bp", "", "", "ACME"],
      ],
    ),

    heading("B14", "Market", 6),
    inputs("B15", [["Valuation date", day("2026-03-02"), DATE]]),
    inputTable("B16", repeated(6, GENERAL), [
      ["Name", "Type", "Start", "Tenor", "Quote", "Currency"],
      ["SOFR", "ois", "", "1Y", "3.52%", ""],
      ["SOFR", "ois", "", "2Y", "3.44%", ""],
      ["SOFR", "ois", "", "5Y", "3.56%", ""],
      ["SOFR", "ois", "", "10Y", "3.83%", ""],
      ["SOFR", "swaption", "2Y", "5Y", "88bp", ""],
      ["SOFR", "swaption", "5Y", "2Y", "85bp", ""],
      ["ESTR", "ois", "", "1Y", "1.95%", ""],
      ["ESTR", "ois", "", "5Y", "2.31%", ""],
      ["ESTR", "ois", "", "10Y", "2.64%", ""],
      ["EURUSD", "spot", "", "", 1.16, ""],
      ["SX5E", "spot", "", "", 5800, "EUR"],
      ["SX5E", "dividend", "", "1Y", "2.9%", ""],
      ["SX5E", "option", "1Y", "", "17.5%", ""],
      ["ACME", "cds", "", "3Y", "70bp", ""],
      ["ACME", "cds", "", "5Y", "95bp", ""],
    ]),

    heading("B46", "History of quotes", 8),
    notes(
      "B47",
      "A row for each business day, oldest first. Each label names a quote of the market.",
      "A quote with no column follows its neighbours. The dividend yield has none, and is held.",
    ),
    inputTable(
      "B49",
      SERIES.map(([, , , format]) => format),
      [SERIES.map(([label]) => label), ...history()],
    ),

    heading("I14", "RISK.HISTORICAL, by kind of factor", 3),
    spill("I15", `=RISK.HISTORICAL(${CALL}, "kinds")`, {
      figures: RISK,
      header: true,
      rows: 5,
      formats: [GENERAL, AMOUNT, AMOUNT],
    }),
    heading("M14", "By trade", 3),
    spill("M15", `=RISK.HISTORICAL(${CALL}, "contributions")`, {
      figures: RISK,
      header: true,
      rows: 6,
      formats: [GENERAL, AMOUNT, AMOUNT],
    }),
    heading("I28", "By liquidity horizon, and RISK.FRTB", 3),
    spill("I29", `=RISK.HISTORICAL(${CALL}, "frtb")`, { header: true, rows: 5, formats: [GENERAL, AMOUNT] }),
    result("I36", "Adjusted ES", "=RISK.FRTB(I29:J34)", AMOUNT),
    heading("M28", "RISK.PARAMETRIC", 2),
    spill("M29", `=RISK.PARAMETRIC(${CALL})`, { figures: repeated(4, AMOUNT) }),
    heading("I38", "A fixed grid of 5 × 3 × 3 points", 3),
    spill("I39", `=RISK.HISTORICAL(${CALL}, "points=5,3,3")`, { figures: RISK }),
  ],
};
