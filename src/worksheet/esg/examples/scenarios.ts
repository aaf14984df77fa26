import { addressOf, placeOfAddress } from "../../../cells/address";
import { heading, inputs, inputTable, notes, spill } from "../../examples/blocks";
import { quoteHistory } from "../../examples/quote-history";
import { areaOf, type Block, type ExampleSheet, type Value } from "../../examples/sheet";
import { AMOUNT, DATE, decimals, GENERAL, percent, repeated } from "../../examples/styles";
import { currencyHistory } from "./currency-history";

const WEEKS = 104;
const history = quoteHistory(WEEKS);

/** Long tables side by side under their headings, in the order in which they are worked out. */
class Chain {
  readonly blocks: Block[] = [];

  /** @param columnWidths Of the columns to the left of the first table. The tables add their own. */
  constructor(readonly columnWidths: number[]) {}

  /** Returns its address. */
  private add(title: string, tableAt: (address: string) => Block, widths: (column: number) => number): string {
    const column = this.columnWidths.push(28);
    const table = tableAt(addressOf({ row: 4, column }));
    const area = areaOf(table);
    this.blocks.push(heading(addressOf({ row: 3, column }), title, area.columns), table);
    this.columnWidths.push(...Array.from({ length: area.columns }, (_, c) => widths(c)));
    return addressOf(area);
  }

  quotes(title: string, rows: readonly Value[][], format: string, ...first: string[]): string {
    const formats = [DATE, ...first, ...repeated(rows[0].length, format)];
    return this.add(
      title,
      (address) => inputTable(address, formats, rows),
      (column) => (column === 0 ? 96 : 84),
    );
  }

  /** @param settings How many rows stand above the header. */
  result(formula: string, settings: number, rows: number, formats: readonly string[]): string {
    const title = formula.slice(1, formula.indexOf("("));
    const figures = repeated(settings, GENERAL);
    if (title === "ESG.FIT" && settings > 0) figures[LOG_LIKELIHOOD_ROW] = decimals(1);
    const shape = { figures, header: true, rows, formats };
    return this.add(
      title,
      (address) => spill(address, formula, shape),
      (column) => (column === 0 ? 200 : 130),
    );
  }

  /** A fit with a row for each date. */
  fitted(formula: string, settings: number, coefficients: number, rows = WEEKS): string {
    return this.result(formula, settings, rows, [DATE, ...repeated(coefficients, decimals(5))]);
  }
}

const MODEL_SETTINGS = 10;
const LOG_LIKELIHOOD_ROW = 5;
const modelFormats = (series: number): string[] => repeated(series + 1, GENERAL);
const totals = repeated(5, AMOUNT);
const priceFormats = (format: string): string[] => [GENERAL, GENERAL, ...repeated(6, format)];
const scoreFormats = (format: string): string[] => [
  GENERAL,
  GENERAL,
  ...repeated(3, percent(0)),
  ...repeated(3, format),
  decimals(2),
];
const LEFT = [20, 130, 130, ...new Array<number>(7).fill(105)];

function rateScenarios(): ExampleSheet {
  const chain = new Chain([...LEFT]);
  const zeros = chain.quotes("Zero rates", history.zeroRates, percent(2));
  const curves = chain.fitted(`=CURVE.FIT(${zeros})`, 8, 4);
  chain.result(`=SERIES.TEST(${curves})`, 0, 4, [...repeated(4, GENERAL), ...repeated(10, decimals(2))]);
  const model = chain.result(`=ESG.FIT(${curves}, "lags=1; drift=zero")`, MODEL_SETTINGS + 4, 12, modelFormats(4));
  chain.result(`=ESG.FORECAST(${model}, 13, "upper")`, 0, 13, [GENERAL, ...repeated(4, percent(2))]);
  chain.result(`=ESG.SIMULATE(${model}, 13, "output=paths; paths=3")`, 0, 39, [
    GENERAL,
    GENERAL,
    ...repeated(4, percent(2)),
  ]);
  return {
    name: "Rate scenarios",
    summary: "From a history of curves to bands for next quarter's rates, with a back-test of those bands.",
    columnWidths: chain.columnWidths,
    blocks: [
      ...chain.blocks,
      heading("B4", "Rates to forecast", 3),
      inputTable("B5", repeated(3, GENERAL), [
        ["Id", "Type", "Tenor"],
        ["2Y zero", "zero rate", "2Y"],
        ["10Y swap", "swap rate", "10Y"],
        ["30Y zero", "zero rate", "30Y"],
      ]),
      inputs("F5", [["Horizon", "3M"]]),
      notes("F7", "The history, its curves and the model are to the right."),
      heading("B10", "ESG.PRICE", 8),
      spill("B11", `=ESG.PRICE(${model}, B5:D8, G5)`, {
        figures: repeated(totals.length, percent(3)),
        header: true,
        rows: 3,
        formats: priceFormats(percent(3)),
      }),
      heading("B21", "ESG.BACKTEST, two weeks ahead", 9),
      spill("B22", `=ESG.BACKTEST(${curves}, 2, "lags=1; drift=zero", B5:D8)`, {
        figures: repeated(2, GENERAL),
        header: true,
        rows: 3,
        formats: scoreFormats(percent(3)),
      }),
    ],
  };
}

const HEDGES = [
  ["Id", "Type", "Side", "Notional", "Expiry", "Tenor", "Strike", "Underlying"],
  ["Equity put", "put", "", 5000, "1Y", "", "90%", ""],
  ["Equity call", "call", "", -5000, "1Y", "", "115%", ""],
  ["Property", "index", "", 2000, "", "", "", "Property"],
  ["Rate cap", "cap", "", 5e7, "", "10Y", "4%", ""],
  ["Low-rate cover", "swaption", "receiver", 1e8, "5Y", "20Y", "ATM-50bp", ""],
  ["Duration", "swap", "receiver", 2e7, "", "20Y", "ATM", ""],
  ["Sovereign cover", "cds", "buyer", 3e7, "", "5Y", "100bp", "Southland"],
  ["Credit bond", "bond", "", 1e7, "", "7Y", "4%", "BBB"],
];

function hedgeScenarios(): ExampleSheet {
  const chain = new Chain([...LEFT]);
  const rates = chain.fitted(`=CURVE.FIT(${chain.quotes("Zero rates", history.zeroRates, percent(2))})`, 8, 4);
  const indices = chain.quotes("Indices", history.indices, decimals(2));
  const forwards = chain.quotes("Equity forwards", history.forwards, decimals(2));
  const dividends = chain.fitted(`=EQUITY.DIVIDENDS(${rates}, ${forwards})`, 8, 4);
  const equityVols = chain.quotes("Equity volatilities", history.equityVols, percent(1));
  const spot = addressOf({ ...placeOfAddress(indices.split(":")[0]), rows: WEEKS + 1, columns: 2 });
  const surfaces = [
    chain.fitted(`=VOL.FIT(${rates}, ${equityVols}, "kind=equity", ${dividends}, ${spot})`, 19, 6),
    chain.fitted(`=VOL.FIT(${rates}, ${chain.quotes("Cap volatilities", history.capVols, percent(3))})`, 19, 6),
    chain.fitted(
      `=VOL.FIT(${rates}, ${chain.quotes("Swaption volatilities", history.swaptionVols, percent(3))})`,
      21,
      9,
    ),
  ];
  const panels = [history.sovereignSpreads, history.ratingSpreads].flatMap((rows, i) => {
    const spreads = chain.quotes(
      i === 0 ? "Sovereign CDS spreads" : "CDS spreads by rating",
      rows,
      percent(3),
      GENERAL,
    );
    return [
      chain.result(`=LMN.CALIBRATE(${rates}, ${spreads}, "sigma=5%; fix=sigma")`, 9, 10, repeated(10, GENERAL)),
      chain.fitted(`=LMN.CALIBRATE(${rates}, ${spreads}, "sigma=5%; fix=sigma; output=factor")`, 3, 1, WEEKS - 1),
    ];
  });
  const frozen = 70;
  const joined = chain.fitted(
    `=ESG.JOIN(${[dividends, rates, ...surfaces, ...panels, indices].join(", ")})`,
    3 + frozen,
    34,
    WEEKS - 1,
  );
  const model = chain.result(
    `=ESG.FIT(${joined}, "lags=0; drift=zero")`,
    MODEL_SETTINGS + frozen,
    37,
    modelFormats(34),
  );
  return {
    name: "Hedges next quarter",
    title: "What will the hedges be worth next quarter?",
    summary: "The whole chain: histories of quotes become 34 factors, whose scenarios price an insurer's hedges.",
    columnWidths: chain.columnWidths,
    blocks: [
      ...chain.blocks,
      heading("B4", "Hedges", 8),
      inputTable("B5", [...repeated(3, GENERAL), AMOUNT, ...repeated(4, GENERAL)], HEDGES),
      inputs("B15", [["Horizon", "3M"]]),
      notes("E15", "To the right: each history of quotes, its fit, then ESG.JOIN and ESG.FIT."),
      heading("B17", "ESG.PRICE", 8),
      spill("B18", `=ESG.PRICE(${model}, B5:I13, C15, "paths=5000")`, {
        figures: totals,
        header: true,
        rows: HEDGES.length - 1,
        formats: priceFormats(AMOUNT),
      }),
    ],
  };
}

const abroad = currencyHistory(WEEKS);

const CURRENCY_HEDGES = [
  ["Id", "Type", "Side", "Notional", "Tenor", "Strike", "Underlying"],
  ["Dollar bond", "bond", "", 2e7, "7Y", "4%", "USD"],
  ["Currency hedge", "forward", "", 1.2e7, "1Y", "ATM", "EURUSD"],
  ["Euro call", "call", "", 4e6, "1Y", "ATM+3%", "EURUSD"],
  ["Pension cover", "inflation swap", "payer", 3e7, "20Y", "ATM", "HICP"],
  ["Deflation floor", "inflation cap", "floor", 3e7, "10Y", "1%", "HICP"],
  ["Linker", "linker", "", 1e7, "10Y", "1%", "HICP"],
  ["Floater", "frn", "", 1e7, "5Y", "", ""],
];

function currencyScenarios(): ExampleSheet {
  const chain = new Chain([...LEFT]);
  const curve = (title: string, rows: Value[][]): string =>
    chain.fitted(`=CURVE.FIT(${chain.quotes(title, rows, percent(2))}, "ns; lambda=2; fix=lambda")`, 7, 3);
  const [euro, dollar] = [curve("EUR zero rates", abroad.euroRates), curve("USD zero rates", abroad.dollarRates)];
  const real = curve("Real zero rates", abroad.realRates);
  const levels = chain.quotes("Levels", abroad.levels, decimals(4));
  const surface = (title: string, rows: Value[][], kind: string, own: string, carry: string): string =>
    chain.fitted(
      `=VOL.FIT(${own}, ${chain.quotes(title, rows, percent(2))}, "kind=${kind}; terms=1,M,T", ${carry})`,
      19,
      3,
    );
  const surfaces = [
    surface("EURUSD volatilities", abroad.fxVols, "fx", dollar, euro),
    surface("Inflation volatilities", abroad.inflationVols, "inflation", euro, real),
  ];
  const [frozen, series] = [31, 17];
  const joined = chain.fitted(`=ESG.JOIN(${[euro, dollar, real, ...surfaces, levels].join(", ")})`, 3 + frozen, series);
  const model = chain.result(
    `=ESG.FIT(${joined}, "lags=0; shocks=student")`,
    MODEL_SETTINGS + 2 + frozen,
    series + 3,
    modelFormats(series),
  );
  return {
    name: "Currencies and inflation",
    summary:
      "Two currencies and a price index take their roles, and their scenarios price FX and inflation hedges in euros.",
    columnWidths: chain.columnWidths,
    blocks: [
      ...chain.blocks,
      heading("B4", "Hedges", 7),
      inputTable("B5", [...repeated(3, GENERAL), AMOUNT, ...repeated(3, GENERAL)], CURRENCY_HEDGES),
      inputs("B14", [["Horizon", "3M"]]),
      notes("E14", "The option roles says which curve is whose. The fits are to the right."),
      heading("B16", "ESG.PRICE", 8),
      spill("B17", `=ESG.PRICE(${model}, B5:H12, C14, "roles=rates:EUR, rates2:USD, rates3:HICP; paths=2000")`, {
        figures: totals,
        header: true,
        rows: CURRENCY_HEDGES.length - 1,
        formats: priceFormats(AMOUNT),
      }),
    ],
  };
}

function regimeScenarios(): ExampleSheet {
  const chain = new Chain([...LEFT]);
  const rates = chain.quotes(
    "Exchange rate",
    abroad.levels.map((row) => row.slice(0, 2)),
    decimals(4),
  );
  const fit = (options: string): string => `ESG.FIT(${rates}, "lags=0; transform=logdifference${options}")`;
  const chances = [DATE, ...repeated(2, percent(0))];
  chain.result(`=${fit("; regimes=2")}`, MODEL_SETTINGS + 4, 6, modelFormats(2));
  chain.result(`=${fit("; regimes=2; output=regimes")}`, 0, WEEKS - 1, chances);
  const choices = ["", "regimes=2", "shocks=student", "shocks=bootstrap", "parameters=sampled"];
  return {
    name: "Regimes and tails",
    summary: "A calm and a wild regime in an exchange rate, and what each choice of model does to the far quantiles.",
    columnWidths: chain.columnWidths,
    blocks: [
      ...chain.blocks,
      ...choices.flatMap((choice, i) => [
        heading(`B${4 + 5 * i}`, `In six months and in a year, with ${choice || "the plain model"}`, 7),
        spill(
          `B${5 + 5 * i}`,
          `=ESG.SIMULATE(${fit(choice && `; ${choice}`)}, 52, "every=26; quantiles=0.5%, 50%, 99.5%")`,
          {
            header: true,
            rows: 2,
            formats: [GENERAL, GENERAL, ...repeated(5, decimals(4))],
          },
        ),
      ]),
    ],
  };
}

export const scenarioSheets: readonly ExampleSheet[] = [
  rateScenarios(),
  hedgeScenarios(),
  currencyScenarios(),
  regimeScenarios(),
];
