import { headers, heading, inputs, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, decimals, GENERAL, percent, repeated } from "../../examples/styles";

const [STRIKE, SPREAD, CORRELATION] = [percent(1), percent(3), percent(2)];
const ADJUSTED = "J5:P10";
const RUN = "B20:H28";
const BESPOKE = "C13, B39:E42, C14";
const BESPOKE_TRANCHE = `${BESPOKE}, H39, H40, J39:K43`;

export const indexDesk: ExampleSheet = {
  name: "Index desk",
  summary: "From a dealer's run and a pool with a default to base correlations, bounds, and a bespoke with its hedges.",
  columnWidths: [20, 120, 80, 80, 90, 90, 90, 90, 28, 130, 100, 100, 100, 110, 110, 120],
  blocks: [
    heading("B4", "The index's names", 6),
    labelledTable(
      "B5",
      {
        Name: GENERAL,
        Count: GENERAL,
        Recovery: percent(0),
        Defaulted: GENERAL,
        "5Y (bp)": GENERAL,
        "7Y (bp)": GENERAL,
      },
      [
        ["Utilities", 40, 0.4, "", 38, 50],
        ["Financials", 30, 0.4, "", 62, 76],
        ["Industrials", 44, 0.4, "", 75, 92],
        ["Fallen angels", 10, 0.4, "", 240, 265],
        ["A retailer", 1, 0.15, true, "", ""],
      ],
    ),

    heading("B12", "Terms", 2),
    inputs("B13", [
      ["Flat rate", 0.03, percent(2)],
      ["Maturity", "5Y"],
    ]),
    notes("B16", "Try 6Y: base correlation is linear between the run's maturities."),
    heading("E12", "Index quotes", 3),
    labelledTable("E13", { Maturity: GENERAL, "Coupon (bp)": GENERAL, Price: decimals(2) }, [
      ["5Y", 100, 101.35],
      ["7Y", 100, 100.95],
    ]),

    heading("J4", "CDS.INDEXADJUST: the pool that reprices the index", 7),
    spill("J5", "=CDS.INDEXADJUST(C13, B5:G10, E13:G15)", {
      header: true,
      rows: 5,
      formats: [GENERAL, GENERAL, GENERAL, percent(0), GENERAL, SPREAD, SPREAD],
    }),
    heading("J12", "CDS.INDEX", 3),
    headers("J13", "Intrinsic spread", "Its price", "Adjusted price"),
    spill("J14", "=CDS.INDEX(C13, B5:G10, E14:E15)", { rows: 2, formats: [SPREAD] }),
    spill("K14", '=CDS.INDEX(C13, B5:G10, E14:E15, "price; coupon=100bp")', { rows: 2, formats: [decimals(2)] }),
    spill("L14", `=CDS.INDEX(C13, ${ADJUSTED}, E14:E15, "price; coupon=100bp")`, { rows: 2, formats: [decimals(2)] }),

    notes("B18", "Each row is quoted as the dealer sent it: in points, as a price, or as a running spread."),
    heading("B19", "A dealer's run", 7),
    labelledTable(
      "B20",
      {
        Maturity: GENERAL,
        Attach: STRIKE,
        Detach: STRIKE,
        "Coupon (bp)": GENERAL,
        Points: decimals(2),
        Price: decimals(2),
        "Spread (bp)": GENERAL,
      },
      [
        ["5Y", 0, 0.03, 500, 33.05, "", ""],
        ["5Y", 0.03, 0.07, 100, 14.5, "", ""],
        ["5Y", 0.07, 0.15, 100, "", 98.75, ""],
        ["5Y", 0.15, 0.3, "", "", "", 42],
        ["7Y", 0, 0.03, 500, 39.7, "", ""],
        ["7Y", 0.03, 0.07, 100, 25.05, "", ""],
        ["7Y", 0.07, 0.15, 100, "", 94.5, ""],
        ["7Y", 0.15, 0.3, "", "", "", 70],
      ],
    ),
    heading("J19", "CDO.BASECORR at each quoted maturity", 4),
    spill("J20", `=CDO.BASECORR(C13, ${ADJUSTED}, E14:E15, ${RUN})`, {
      header: true,
      rows: 8,
      formats: [GENERAL, STRIKE, CORRELATION, GENERAL],
    }),

    heading("B30", "Off-market tranches of the index", 3),
    labelledTable("B31", { Attach: STRIKE, Detach: STRIKE }, [
      [0.02, 0.05],
      [0.04, 0.08],
      [0.1, 0.2],
    ]),
    heading("J30", "CDO.BOUNDS, and CDO.SPREAD on the base correlations", 5),
    spill("J31", `=CDO.BOUNDS(C13, ${ADJUSTED}, C14, B32:B34, C32:C34, ${RUN})`, {
      header: true,
      rows: 3,
      formats: [STRIKE, STRIKE, SPREAD, SPREAD],
    }),
    headers("N31", "Par spread"),
    spill("N32", `=CDO.SPREAD(C13, ${ADJUSTED}, C14, B32:B34, C32:C34, J20:M28)`, { rows: 3, formats: [SPREAD] }),
    notes("J35", "Every model that is free of arbitrage, and reprices the run and the index, lies within the bounds."),

    heading("B38", "A bespoke pool", 4),
    labelledTable("B39", { Name: GENERAL, Count: GENERAL, Recovery: percent(0), "Spread (bp)": GENERAL }, [
      ["Banks", 30, 0.4, 70],
      ["Carmakers", 35, 0.4, 115],
      ["Miners", 15, 0.4, 210],
    ]),
    heading("G38", "Its tranche", 2),
    inputs("G39", [
      ["Attach", 0.05, STRIKE],
      ["Detach", 0.09, STRIKE],
    ]),
    heading("J38", "CDO.MAP", 2),
    spill("J39", `=CDO.MAP(${BESPOKE}, ${ADJUSTED}, J20:M28)`, {
      header: true,
      rows: 4,
      formats: [percent(2), CORRELATION],
    }),

    heading("M38", "The bespoke tranche", 2),
    result("M39", "Par spread", `=CDO.SPREAD(${BESPOKE_TRANCHE})`, SPREAD),
    heading("M41", "Its bounds, on the mapped smile", 3),
    spill("M42", `=CDO.BOUNDS(${BESPOKE_TRANCHE})`, { figures: [SPREAD, SPREAD] }),

    heading("J45", "CDO.DELTA: the hedges of 10 million of protection", 5),
    spill("J46", `=CDO.DELTA(${BESPOKE_TRANCHE}, "notional=1e7")`, {
      figures: [SPREAD, ...repeated(4, AMOUNT)],
      header: true,
      rows: 3,
      formats: [GENERAL, GENERAL, AMOUNT, AMOUNT, AMOUNT],
    }),
  ],
};

const OPTION = "C5, C6, C7, C8, B14:B17";
const INDEX_TERMS = "underlying=index; coupon=100bp; notional=1e8";

export const optionsAndBaskets: ExampleSheet = {
  name: "CDS options and baskets",
  summary: "Price payer options on an index with their Greeks, imply volatilities, and price n-th to default baskets.",
  columnWidths: [20, 120, 100, 100, 100, 28, 110, 100, 100, 100, 100],
  blocks: [
    heading("B4", "Index options", 2),
    inputs("B5", [
      ["Flat rate", 0.03, percent(2)],
      ["Index spread", 0.0072, percent(2)],
      ["Expiry", "6M"],
      ["Maturity", "5Y"],
    ]),
    notes("B10", "Payers on 100 million, with a coupon of 100bp. The loss before expiry is paid on exercise."),
    heading("B12", "Strikes and quotes", 3),
    labelledTable("B13", { Strike: percent(2), Vol: percent(0), "Dealer's price": AMOUNT }, [
      [0.007, 0.46, 665_000],
      [0.008, 0.5, 480_000],
      [0.01, 0.57, 268_000],
      [0.012, 0.63, 170_000],
    ]),
    heading("G12", "CDS.OPTION and CDS.IMPLIEDVOL", 5),
    headers("G13", "Price", "Delta", "Vega", "Hedge", "Dealer's vol"),
    ...["price", "delta", "vega", "hedge"].map((output, i) =>
      spill(`${"GHIJ"[i]}14`, `=CDS.OPTION(${OPTION}, C14:C17, "${INDEX_TERMS}; ${output}")`, {
        rows: 4,
        formats: [AMOUNT],
      }),
    ),
    spill("K14", `=CDS.IMPLIEDVOL(${OPTION}, D14:D17, "${INDEX_TERMS}")`, { rows: 4, formats: [percent(1)] }),

    heading("B20", "A basket", 3),
    labelledTable("B21", { Name: GENERAL, Recovery: percent(0), "Spread (bp)": GENERAL }, [
      ["Utility", 0.55, 45],
      ["Bank", 0.4, 75],
      ["Carmaker", 0.35, 140],
      ["Retailer", 0.25, 240],
      ["Airline", 0.2, 450],
    ]),
    inputs("B28", [["Correlation", 0.35, percent(0)]]),
    heading("G20", "CDO.NTD", 2),
    labelledTable("G21", { "Default paid": GENERAL }, [[1], [2], [3], [4], [5]]),
    headers("H21", "Par spread"),
    spill("H22", "=CDO.NTD(C5, B21:D26, C8, G22:G26, C28)", { rows: 5, formats: [SPREAD] }),
  ],
};
