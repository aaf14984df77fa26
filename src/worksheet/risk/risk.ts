import { type Argument, options, table } from "../../cells/arguments";
import type { Grid } from "../../cells/cell";
import { quantity, signedCorrelation } from "../../cells/quantities";
import { choice, field, optionalField, type ValuesOf } from "../../cells/reader";
import { type MarkedBook, totalOf } from "../../core/book/pricer";
import { at, BadInput } from "../../core/errors";
import { deviationShares } from "../../core/market-risk/market-risk";
import { normalMeasures, standardErrors } from "../../core/market-risk/measures";
import { historicalScenarios, type Scenarios, simulatedScenarios } from "../../core/market-risk/scenarios";
import { type Market, partOf, VOLS } from "../../core/market/market";
import { GaussianModel } from "../../core/models/gaussian/model";
import { EXAMPLE_CURVE, pathsField, seedField } from "../common";
import { defineFunction } from "../define";
import { shortRateParams } from "../rate-models/readers/rate-model";
import type { RateHistory } from "../shared/history";
import { EXAMPLE_BOOK } from "./portfolio";
import { bookArguments, bookFields, markedBook, tradeTable } from "./readers/marked-book";
import {
  DAYS_A_YEAR,
  historyArgument,
  horizonField,
  horizonRows,
  readVolHistory,
  refuseLikelyPercent,
  volHistoryArgument,
} from "./readers/risk-history";
import { checkRiskSize, confidenceFields, confidencesOf, revaluationFields, riskResult } from "./readers/value-at-risk";
import { EXAMPLE_HISTORY } from "./risk-measures";

const FIGURES =
  "Returns Value, VaR, ES, Pricings (of the whole book) and Proxy error (how far VaR or ES may lie from full " +
  "revaluation, as a share of it)";
const SEE = "VaR and ES are in cash, and positive for a loss. See [market risk](../market-risk.md).";

const gaussianParams: Argument<(market: Market) => GaussianModel> = table((grid) => {
  const modelOn = shortRateParams.read(grid, "params");
  return (market) => {
    const model = modelOn(market);
    if (model instanceof GaussianModel) return model;
    throw new BadInput("names a model that cannot draw these scenarios. Use HW1F, HW2F or Vasicek.", "params");
  };
}, "The model that draws the scenarios: a and sigma for HW1F, with b, eta and rho for HW2F.");

const monteCarlo = defineFunction({
  name: "RISK.MONTECARLO",
  summary: "The value at risk and expected shortfall of a book, over scenarios drawn from a Hull-White model.",
  details: `${FIGURES}, then the sampling errors Std error (of VaR) and ES std error. ${SEE}`,
  arguments: {
    ...bookArguments,
    params: gaussianParams,
    options: options({
      paths: pathsField(10_000, 1_000_000),
      horizon: horizonField,
      seed: seedField,
      volOfVol: optionalField(
        quantity({ noun: "a volatility", example: "0.3 or 30%", min: 0, max: 5, bareAtMost: 3 }),
        "The yearly lognormal volatility of a shock that scales every volatility. None by default.",
      ),
      volCorrelation: optionalField(signedCorrelation, "Of that shock with the short rate's. 0 by default."),
      ...revaluationFields,
      ...bookFields,
    }),
  },
  example: [
    EXAMPLE_CURVE,
    EXAMPLE_BOOK.slice(0, 3),
    "70bp",
    [
      ["a", 0.05],
      ["sigma", 0.008],
    ],
    "paths=500; method=full",
  ],
  heavy: true,
  compute(values) {
    const { trades, params, options } = values;
    const { paths, seed, volOfVol = 0, volCorrelation = 0 } = options;
    if (options.volCorrelation !== undefined && options.volOfVol === undefined)
      throw new BadInput("needs a shock to the volatilities. Add volOfVol=30%, say.", "options", "volCorrelation");
    checkRiskSize(paths, trades, options);
    const marked = markedBook(values);
    const horizon = options.horizon / DAYS_A_YEAR;
    return riskResult(
      {
        marked,
        trades,
        scenarios: simulatedScenarios(params(marked.market), { paths, seed, horizon, volOfVol, volCorrelation }),
        label: (scenario) => scenario + 1,
        more(pnl, confidences) {
          const { valueAtRisk, shortfall } = standardErrors(pnl, confidences);
          return [
            ["Std error", valueAtRisk],
            ["ES std error", shortfall],
          ];
        },
      },
      options,
    );
  },
});

const windowFields = {
  horizon: horizonField,
  volChanges: optionalField(
    choice(["absolute", "relative"]),
    "Whether the changes in volHistory add to today's volatilities (the default) or scale them.",
  ),
};

interface Histories {
  readonly history: RateHistory;
  readonly volHistory: Grid | undefined;
  readonly options: ValuesOf<typeof windowFields>;
}

function windows({ history, volHistory, options }: Histories, { market }: MarkedBook): Scenarios {
  const { horizon, volChanges } = options;
  if (volChanges && !volHistory)
    throw new BadInput("needs a history of volatilities. Give volHistory, or leave it out.", "options", "volChanges");
  if (volHistory && !market.part?.(VOLS))
    throw new BadInput("has nothing to move, as vols is empty. Leave it out.", "volHistory");
  refuseLikelyPercent(history, market.curves.discount);
  const steps = horizonRows(history, horizon);
  const vols =
    volHistory && readVolHistory(volHistory, history, partOf(market, VOLS).quoting.type, volChanges ?? "absolute");
  const place = (row: number): string => history.place(row);
  return at("history", () => historicalScenarios({ tenors: history.tenors, rates: history.rows, vols, place }, steps));
}

const historical = defineFunction({
  name: "RISK.HISTORICAL",
  summary: "The value at risk and expected shortfall of a book, over the changes in a history of rates.",
  details:
    `${FIGURES}. There is a scenario for each window of the horizon's length, and the windows overlap. In a table, a ` +
    `scenario goes by its window's last date, or else by its number. ${SEE}`,
  arguments: {
    ...bookArguments,
    history: historyArgument,
    options: options({ ...windowFields, ...revaluationFields, ...bookFields }),
    volHistory: volHistoryArgument,
  },
  example: [EXAMPLE_CURVE, EXAMPLE_BOOK, "70bp", EXAMPLE_HISTORY, "horizon=1"],
  heavy: true,
  compute(values) {
    const { trades, history, options } = values;
    const marked = markedBook(values);
    const scenarios = windows(values, marked);
    checkRiskSize(scenarios.count, trades, options);
    const label = (scenario: number): number => history.dates?.at(scenario - scenarios.count) ?? scenario + 1;
    return riskResult({ marked, trades, scenarios, label }, options);
  },
});

const parametric = defineFunction({
  name: "RISK.PARAMETRIC",
  summary: "The value at risk and expected shortfall of a book from its deltas and the covariance of a history.",
  details:
    "Returns Value, VaR, ES and Std deviation. The P&L is taken as linear in the changes, and as normal with mean 0, " +
    `so it misses gamma and fat tails. ${SEE}`,
  arguments: {
    ...bookArguments,
    history: historyArgument,
    options: options({
      ...windowFields,
      ...confidenceFields,
      output: field(
        choice(["figures", "contributions"]),
        "figures",
        "The figures, or those and then each trade's Id, PV and share of ES.",
      ),
      ...bookFields,
    }),
    volHistory: volHistoryArgument,
  },
  example: [EXAMPLE_CURVE, EXAMPLE_BOOK, "70bp", EXAMPLE_HISTORY, "horizon=1"],
  heavy: true,
  *compute(values) {
    const { trades, options } = values;
    const marked = markedBook(values);
    const detail = options.output === "figures" ? "total" : "trades";
    const { values: today, shares } = yield* deviationShares(marked, windows(values, marked), detail);
    const { valueAtRisk, shortfall } = normalMeasures(confidencesOf(options));
    const deviation = totalOf(shares);
    const figures = [
      ["Value", totalOf(today)],
      ["VaR", valueAtRisk * deviation],
      ["ES", shortfall * deviation],
      ["Std deviation", deviation],
    ];
    if (detail === "total") return figures;
    const shortfalls = shares.map((share) => shortfall * share);
    return [...figures, ...tradeTable(trades, ["PV", "ES contribution"], [today, shortfalls])];
  },
});

export const riskFunctions = [monteCarlo, historical, parametric];
