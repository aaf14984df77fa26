import { headers, heading, inputs, inputTable, labelledTable, notes, result, spill } from "../../examples/blocks";
import type { ExampleSheet } from "../../examples/sheet";
import { AMOUNT, decimals, GENERAL, percent, repeated } from "../../examples/styles";

const PILLARS = ["1Y", "2Y", "5Y", "10Y", "30Y"];
const ZEROS = [0.0215, 0.0228, 0.0256, 0.0288, 0.0305];
const DAYS = 120;

/** Made-up rates that wander in level, slope and curvature, and end at today's curve. */
function history(): number[][] {
  const wave = (day: number, pace: number): number =>
    Math.sin(0.07 * pace * day) + 0.4 * Math.sin(0.31 * pace * day) + 0.15 * Math.sin(pace * day * day);
  return Array.from({ length: DAYS }, (_, i) => {
    const [level, slope, bend] = [1, 1.7, 2.3].map((pace) => wave(DAYS - 1 - i, pace));
    return ZEROS.map((zero, j) => {
      const place = j / 2 - 1;
      return Number((zero + 1e-4 * (20 * level + 7 * slope * place + 3 * bend * (1 - 2 * place * place))).toFixed(6));
    });
  });
}

/** Made-up days: a profit, the value at risk that was forecast for it, and the risk model's own profit. */
function pastDays(): number[][] {
  const thousands = (amount: number): number => 1000 * Math.round(amount);
  return Array.from({ length: DAYS }, (_, day) => {
    const deviation = 150 + 30 * Math.sin(day / 17);
    const profit =
      deviation * (Math.sin(day * day) + 0.9 * Math.sin(1.7 * day ** 1.5) + 0.8 * Math.sin(0.3 * day ** 3));
    return [profit, 2.1 * deviation, 0.95 * profit + 40 * Math.sin(2.3 * day * day)].map(thousands);
  });
}

const [PROFITS, FORECASTS, THEORETICAL] = ["M", "N", "O"].map((column) => `${column}56:${column}${56 + DAYS}`);
const BOOK = "B19:C24, B5:I14, C27";
const HISTORY = `B56:F${56 + DAYS}`;
const RISK = [AMOUNT, AMOUNT, AMOUNT, AMOUNT, percent(3)];

export const marketRiskSheet: ExampleSheet = {
  name: "Market risk",
  summary:
    "Value a book, then find its VaR and expected shortfall by simulation, from history and from its deltas. Back-test them.",
  columnWidths: [20, 105, 100, 90, 105, 100, 90, 105, 100, 140, 100, 100, 110, 110, 100, 100],
  blocks: [
    heading("B4", "Trades", 8),
    inputTable(
      "B5",
      [GENERAL, GENERAL, GENERAL, AMOUNT, GENERAL, GENERAL, percent(2), percent(2)],
      [
        ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike", "Fixing"],
        ["Swap 1", "swap", "payer", 50e6, 0, "10Y", 0.028, ""],
        ["Swap 2", "swap", "receiver", 40e6, "-15M", "5Y", 0.031, 0.0222],
        ["Swap 3", "swap", "receiver", 10e6, "2Y", "20Y", 0.032, ""],
        ["Cap", "cap", "", -30e6, 0, "5Y", 0.03, ""],
        ["Payer", "swaption", "payer", 25e6, "1Y", "10Y", 0.031, ""],
        ["Receiver", "swaption", "receiver", -20e6, "5Y", "5Y", 0.029, ""],
        ["Bermudan", "bermudan", "receiver", 15e6, "2Y", "8Y", 0.03, ""],
        ["Callable", "cancellable", "payer", 10e6, 0, "7Y", 0.031, ""],
        ["Bond", "bond", "", 12e6, "", "6Y", 0.0275, ""],
      ],
    ),

    heading("B18", "Curve", 2),
    labelledTable("B19", { Maturity: GENERAL, Zero: percent(2) }, [...PILLARS.map((pillar, j) => [pillar, ZEROS[j]])]),
    heading("B26", "Volatility and model", 2),
    inputs("B27", [
      ["Normal vol", "75bp"],
      ["a", 0.05, percent(1)],
      ["sigma", 0.008, percent(2)],
    ]),
    heading("B31", "Options", 2),
    inputs("B32", [
      ["Method", "chebyshev"],
      ["Paths", 10_000, AMOUNT],
      ["Horizon", 10],
      ["Vol of vol", 0.4, percent(0)],
    ]),

    heading("B54", "History of zero rates", 5),
    notes("B55", "A row for each business day, oldest first."),
    inputTable("B56", repeated(PILLARS.length, percent(3)), [PILLARS, ...history()]),

    heading("K4", "PORTFOLIO.PV", 5),
    spill("K5", `=PORTFOLIO.PV(${BOOK}, "all")`, {
      figures: [AMOUNT],
      header: true,
      rows: 9,
      formats: [GENERAL, AMOUNT, AMOUNT, decimals(1), AMOUNT],
    }),

    heading("E18", "RISK.MONTECARLO", 2),
    spill("E19", `=RISK.MONTECARLO(${BOOK}, B28:C29, B32:C35)`, { figures: [...RISK, AMOUNT, AMOUNT] }),
    heading("H18", "RISK.PARAMETRIC", 2),
    spill("H19", `=RISK.PARAMETRIC(${BOOK}, ${HISTORY})`, { figures: [AMOUNT, AMOUNT, AMOUNT, AMOUNT] }),
    heading("K18", "RISK.HISTORICAL, by trade", 3),
    spill("K19", `=RISK.HISTORICAL(${BOOK}, ${HISTORY}, "contributions")`, {
      figures: RISK,
      header: true,
      rows: 9,
      formats: [GENERAL, AMOUNT, AMOUNT],
    }),

    heading("E27", "PORTFOLIO.DELTA", 2),
    spill("E28", `=PORTFOLIO.DELTA(${BOOK})`, { figures: [AMOUNT], header: true, rows: 5, formats: [GENERAL, AMOUNT] }),

    heading("B37", "RISK.PCA", 9),
    spill("B38", `=RISK.PCA(${HISTORY})`, {
      header: true,
      rows: 3,
      formats: [GENERAL, percent(3), percent(1), percent(1), ...PILLARS.map(() => decimals(3))],
    }),

    heading("B43", "RISK.FRTB", 2),
    labelledTable("B44", { Horizon: GENERAL, ES: AMOUNT }, [
      [10, 900_000],
      [20, 420_000],
      [40, 150_000],
      [60, 150_000],
      [120, 40_000],
    ]),
    result("B50", "Adjusted ES", "=RISK.FRTB(B44:C49)", AMOUNT),

    heading("H54", "Any list of P&L: RISK.VAR and RISK.ES", 4),
    headers("H56", "P&L"),
    spill("H57", `=RISK.HISTORICAL(${BOOK}, ${HISTORY}, "method=full; output=pnl")`, {
      rows: DAYS - 10,
      formats: [AMOUNT],
    }),
    result("J56", "VaR 95%", `=RISK.VAR(H57:H${46 + DAYS}, 95%)`, AMOUNT),
    result("J57", "ES 95%", `=RISK.ES(H57:H${46 + DAYS}, 95%)`, AMOUNT),

    heading("M54", "Past days", 3),
    inputTable("M56", repeated(3, AMOUNT), [["P&L", "VaR", "Theoretical"], ...pastDays()]),
    heading("J59", "RISK.BACKTEST", 2),
    spill("J60", `=RISK.BACKTEST(${PROFITS}, ${FORECASTS})`, {
      figures: [GENERAL, GENERAL, decimals(1), GENERAL, decimals(3), decimals(3)],
    }),
    heading("J67", "RISK.ATTRIBUTION", 2),
    spill("J68", `=RISK.ATTRIBUTION(${PROFITS}, ${THEORETICAL})`, { figures: [decimals(3), decimals(3), GENERAL] }),
  ],
};

export const chebyshevProxy: ExampleSheet = {
  name: "Chebyshev proxy",
  summary: "Run a model at a few Chebyshev points, and read it anywhere between them.",
  columnWidths: [20, 90, 90, 90, 90, 28, 90, 90, 110, 28, 90, 90, 110, 110, 110],
  blocks: [
    heading("B4", "The model's inputs", 4),
    labelledTable("B5", { Name: GENERAL, From: percent(2), To: percent(2), Points: GENERAL }, [
      ["Strike", 0.02, 0.04, 6],
      ["Vol", 0.005, 0.011, 4],
    ]),
    notes("B9", "Any column of results will do for the model.", "Here it is a five-year option on a rate of 3%."),

    heading("G4", "CHEB.NODES, and the model at each", 3),
    spill("G5", "=CHEB.NODES(B5:E7)", { header: true, rows: 24, formats: [percent(3), percent(3)] }),
    headers("I5", "Model"),
    spill("I6", "=OPTION.BACH(3%, G6:G29, 5, H6:H29)", { rows: 24, formats: [percent(5)] }),

    heading("K4", "CHEB.VALUE, against the model", 5),
    labelledTable("K5", { Strike: percent(2), Vol: percent(2) }, [
      [0.022, 0.006],
      [0.028, 0.0075],
      [0.031, 0.009],
      [0.0385, 0.0105],
    ]),
    headers("M5", "Proxy", "Model", "Error estimate"),
    spill("M6", "=CHEB.VALUE(G5:H29, I6:I29, K6:L9)", { rows: 4, formats: [percent(5)] }),
    spill("N6", "=OPTION.BACH(3%, K6:K9, 5, L6:L9)", { rows: 4, formats: [percent(5)] }),
    spill("O6", '=CHEB.VALUE(G5:H29, I6:I29, K6:L9, "error")', { rows: 4, formats: [percent(5)] }),
  ],
};
