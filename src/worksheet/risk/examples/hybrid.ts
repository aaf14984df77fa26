import { day, heading, inputs, inputTable, notes, spill } from "../../examples/blocks";
import type { Block, ExampleSheet, Value } from "../../examples/sheet";
import { AMOUNT, DATE, decimals, GENERAL, percent, repeated } from "../../examples/styles";

/** Two currencies, their exchange rate and a share index, each with options at two expiries. */
const QUOTES: readonly (readonly Value[])[] = [
  ["SOFR", "ois", "", "1Y", "3.52%", ""],
  ["SOFR", "ois", "", "5Y", "3.56%", ""],
  ["SOFR", "ois", "", "10Y", "3.83%", ""],
  ["SOFR", "swaption", "1Y", "5Y", "91bp", ""],
  ["SOFR", "swaption", "5Y", "5Y", "86bp", ""],
  ["ESTR", "ois", "", "1Y", "1.95%", ""],
  ["ESTR", "ois", "", "5Y", "2.31%", ""],
  ["ESTR", "ois", "", "10Y", "2.64%", ""],
  ["ESTR", "swaption", "1Y", "5Y", "66bp", ""],
  ["ESTR", "swaption", "5Y", "5Y", "70bp", ""],
  ["EURUSD", "spot", "", "", 1.16, ""],
  ["EURUSD", "option", "1Y", "", "7.4%", ""],
  ["EURUSD", "option", "5Y", "", "8.3%", ""],
  ["SX5E", "spot", "", "", 5800, "EUR"],
  ["SX5E", "dividend", "", "1Y", "2.9%", ""],
  ["SX5E", "option", "1Y", "", "17.5%", ""],
  ["SX5E", "option", "5Y", "", "19%", ""],
  ["SOFR/ESTR", "correlation", "", "", 0.6, ""],
  ["EURUSD/SOFR", "correlation", "", "", -0.25, ""],
  ["SX5E/EURUSD", "correlation", "", "", 0.15, ""],
];

const COUNTERPARTY_QUOTES: readonly (readonly Value[])[] = [
  ["ALDER", "cds", "", "3Y", "55bp", ""],
  ["ALDER", "cds", "", "5Y", "75bp", ""],
  ["BIRCH", "cds", "", "5Y", "160bp", ""],
];

/** In columns B to G, with its heading in `row`. */
const marketFrom = (row: number, quotes: typeof QUOTES): Block[] => [
  heading(`B${row}`, "Market", 6),
  inputs(`B${row + 1}`, [["Valuation date", day("2026-03-02"), DATE]]),
  inputTable(`B${row + 2}`, repeated(6, GENERAL), [["Name", "Type", "Start", "Tenor", "Quote", "Currency"], ...quotes]),
];

/** In columns I to M, with its heading in `row`. */
const fittedFactorsFrom = (row: number, market: string): Block[] => [
  heading(`I${row}`, "HYBRID.CALIBRATE", 5),
  spill(`I${row + 1}`, `=HYBRID.CALIBRATE(${market}, "tenor=5Y")`, {
    figures: [GENERAL],
    header: true,
    rows: 8,
    formats: [GENERAL, GENERAL, percent(1), percent(2), DATE],
  }),
  notes(`I${row + 13}`, "Each new expiry adds a row here.", "Extend the formulas' params to take it in."),
];

/** Each trade names only the terms that it has. */
const TRADES: readonly Readonly<Record<string, Value>>[] = [
  { Id: "USD swap", Type: "swap", Side: "payer", Notional: 30e6, Tenor: "5Y", Strike: "3.5%", Index: "SOFR" },
  { Id: "EUR swap", Type: "swap", Side: "receiver", Notional: 25e6, Tenor: "4Y", Strike: "2.3%", Index: "ESTR" },
  { Id: "Xccy swap", Type: "xccy", Side: "receiver", Notional: 15e6, Tenor: "5Y", Index: "ESTR" },
  { Id: "FX forward", Type: "forward", Notional: -8e6, Tenor: "2Y", Strike: 1.2, Underlying: "EURUSD" },
  {
    Id: "Barrier",
    Type: "call",
    Notional: 500,
    Strike: 5800,
    Underlying: "SX5E",
    Expiry: "3Y",
    Barrier: 4600,
    Knock: "down-out",
  },
  {
    Id: "Callable",
    Type: "note",
    Notional: 1e6,
    Tenor: "5Y",
    Index: "SOFR",
    Coupon: "MAX(8%-RATE, 0)",
    "First call": "2Y",
  },
];
const TERMS = [...new Set(TRADES.flatMap((trade) => Object.keys(trade)))];
/** The first three trades are with one counterparty, and the rest with the other. */
const partyOf = (row: number): Value[] => (row < 3 ? ["ALDER", "CSA"] : ["BIRCH", "ISDA"]);

const BOOK = "B33:G57, B5:P11, I33:M42";

export const mixedBookCva: ExampleSheet = {
  name: "CVA of a mixed book",
  summary: "CVA and funding of swaps in two currencies, FX, an equity barrier and a callable note, in one model.",
  columnWidths: [20, 140, 90, 80, 90, 80, 100, 90, 90, 100, 100, 100, 130, 80, 100, 90],
  blocks: [
    heading("B4", "Trades", 15),
    inputTable(
      "B5",
      [GENERAL, GENERAL, GENERAL, AMOUNT, ...repeated(11, GENERAL)],
      [
        [...TERMS, "Counterparty", "Netting set"],
        ...TRADES.map((trade, row) => [...TERMS.map((term) => trade[term] ?? ""), ...partyOf(row)]),
      ],
    ),

    heading("B13", "Collateral agreement", 4),
    inputTable(
      "B14",
      [GENERAL, AMOUNT, AMOUNT, GENERAL],
      [
        ["Netting set", "Threshold", "MTA", "Margin period"],
        ["CSA", 500e3, 100e3, 14],
      ],
    ),
    heading("G13", "Simulation", 2),
    inputs("G14", [
      ["step", "6M"],
      ["paths", 1000, AMOUNT],
      ["fundingSpread", 0.005, percent(2)],
    ]),

    ...marketFrom(32, [...QUOTES, ...COUNTERPARTY_QUOTES]),
    ...fittedFactorsFrom(32, "B33:G57"),

    heading("B18", "XVA.CVA, with funding", 7),
    spill("B19", `=XVA.CVA(${BOOK}, "", G14:H16, B14:E15)`, {
      figures: [...repeated(6, AMOUNT), GENERAL],
      header: true,
      rows: 2,
      formats: [GENERAL, ...repeated(6, AMOUNT)],
    }),
    notes(
      "B29",
      "The credit argument is empty, so each counterparty has the market's cds rows. Amounts are in USD.",
      "Below are the market, the model that is fitted to it, and one of the simulated paths.",
    ),

    heading("B59", "XVA.EXPOSURE along one path: the factors, and each trade's value in USD", 12),
    spill("B60", `=XVA.EXPOSURE(${BOOK}, "output=path; pathNumber=1; step=6M; horizon=5Y; paths=1000")`, {
      header: true,
      rows: 11,
      formats: [decimals(1), decimals(4), percent(2), percent(2), decimals(4), ...repeated(7, AMOUNT)],
    }),
  ],
};

const MODEL = "B5:G26, I5:M14";

export const riskNeutralScenarios: ExampleSheet = {
  name: "Risk-neutral scenarios",
  summary: "Market-consistent paths of two currencies' rates, FX and equity, and the test that they price the market.",
  columnWidths: [20, 100, 140, 70, 80, 80, 80, 80, 80, 80, 50, 70, 90],
  blocks: [
    ...marketFrom(4, QUOTES),
    ...fittedFactorsFrom(4, "B5:G26"),

    heading("B28", "HYBRID.SIMULATE: three scenarios", 9),
    spill("B29", `=HYBRID.SIMULATE(${MODEL}, "4Y", "step=1Y; paths=3")`, {
      header: true,
      rows: 12,
      formats: [GENERAL, decimals(1), decimals(4), ...repeated(4, percent(2)), decimals(4), AMOUNT],
    }),

    heading("B43", "The martingale test, on 10,000 scenarios", 7),
    notes("B44", "Each row is a price today. Simulated should mostly be within two standard errors of Market."),
    spill("B45", `=HYBRID.SIMULATE(${MODEL}, "5Y", "output=test; tenors=5Y")`, {
      header: true,
      rows: 14,
      formats: [GENERAL, GENERAL, decimals(1), ...repeated(4, decimals(4))],
    }),
  ],
};
