import { type Argument, options, table } from "../../cells/arguments";
import { quantity, signedCorrelation } from "../../cells/quantities";
import { choice, field, optionalField } from "../../cells/reader";
import { totalOf } from "../../core/book/pricer";
import { BadInput } from "../../core/errors";
import type { Measurer } from "../../core/market-risk/breakdown";
import { simulatedScenarios } from "../../core/market-risk/curve-scenarios";
import { deviationShares } from "../../core/market-risk/market-risk";
import { normalMeasures, standardErrors } from "../../core/market-risk/measures";
import { Revaluation } from "../../core/market-risk/revaluation";
import type { Market } from "../../core/market/market";
import { GaussianModel } from "../../core/models/gaussian/model";
import { stage } from "../../core/task";
import { EXAMPLE_CURVE, pathsField, seedField } from "../common";
import { defineFunction } from "../define";
import { shortRateParams } from "../rate-models/readers/rate-model";
import { BookStatus } from "./book-status";
import { EXAMPLE_BOOK } from "./portfolio";
import { bookArguments, bookFields, markedBook, tradeTable } from "./readers/marked-book";
import { bookHistoryArgument, DAYS_A_YEAR, horizonField, volHistoryArgument } from "./readers/risk-history";
import { heldInSimulation, historyWindows, missingField, windowFields } from "./readers/risk-scenarios";
import {
  BREAKDOWN_HELP,
  checkRiskSize,
  confidenceFields,
  confidencesOf,
  horizonTable,
  kindTable,
  revaluationFields,
  riskResult,
} from "./readers/value-at-risk";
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
  details: `${FIGURES}, then the sampling errors Std error (of VaR) and ES std error. On a market every curve of rates takes the same shock, and a last row, Held, names all else that the book depends on. ${SEE}`,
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
      missing: missingField,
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
  *compute(values) {
    const { trades, params, options } = values;
    const { paths, seed, volOfVol = 0, volCorrelation = 0 } = options;
    if (options.volCorrelation !== undefined && options.volOfVol === undefined)
      throw new BadInput("needs a shock to the volatilities. Add volOfVol=30%, say.", "options", "volCorrelation");
    checkRiskSize(paths, trades, options);
    const marked = markedBook(values);
    const horizon = options.horizon / DAYS_A_YEAR;
    const model = params(marked.market);
    const held = yield* heldInSimulation(marked, options, volOfVol > 0);
    return yield* riskResult(
      {
        marked,
        trades,
        scenarios: simulatedScenarios(marked.market, model, { paths, seed, horizon, volOfVol, volCorrelation }),
        label: (scenario) => scenario + 1,
        more(pnl, confidences) {
          const { valueAtRisk, shortfall } = standardErrors(pnl, confidences);
          return [
            ["Std error", valueAtRisk],
            ["ES std error", shortfall],
            ...(held ? [["Held", held.join("; ") || "nothing"]] : []),
          ];
        },
      },
      options,
    );
  },
});

const historical = defineFunction({
  name: "RISK.HISTORICAL",
  summary:
    "The value at risk and expected shortfall of a book, over the changes in a history of rates or of a market's quotes.",
  details:
    `${FIGURES}. There is a scenario for each window of the horizon's length, and the windows overlap. In a table, a ` +
    `scenario goes by its window's last date, or else by its number. ${SEE}`,
  arguments: {
    ...bookArguments,
    history: bookHistoryArgument,
    options: options({ ...windowFields, ...revaluationFields, ...bookFields }),
    volHistory: volHistoryArgument,
  },
  example: [EXAMPLE_CURVE, EXAMPLE_BOOK, "70bp", EXAMPLE_HISTORY, "horizon=1"],
  heavy: true,
  *compute(values) {
    const { trades, options } = values;
    const marked = markedBook(values);
    const { scenarios, dates } = yield* historyWindows(values, marked);
    checkRiskSize(scenarios.count, trades, options);
    const label = (scenario: number): number => dates?.at(scenario - scenarios.count) ?? scenario + 1;
    return yield* riskResult({ marked, trades, scenarios, label }, options);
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
    history: bookHistoryArgument,
    options: options({
      ...windowFields,
      ...confidenceFields,
      output: field(
        choice(["figures", "contributions", "kinds", "frtb"]),
        "figures",
        `The figures, or those and then each trade's Id, PV and share of ES. ${BREAKDOWN_HELP}`,
      ),
      ...bookFields,
    }),
    volHistory: volHistoryArgument,
  },
  example: [EXAMPLE_CURVE, EXAMPLE_BOOK, "70bp", EXAMPLE_HISTORY, "horizon=1"],
  heavy: true,
  *compute(values) {
    const { trades, options } = values;
    const status = new BookStatus(markedBook(values));
    const { marked } = status;
    const { output } = options;
    const { scenarios } = yield* historyWindows(values, marked);
    const revaluation = yield* Revaluation.of(marked, scenarios, output === "contributions" ? "trades" : "total");
    const { valueAtRisk, shortfall } = normalMeasures(confidencesOf(options));
    const measure: Measurer = function* (part) {
      const own = totalOf(yield* deviationShares(revaluation.under(part)));
      return { valueAtRisk: valueAtRisk * own, shortfall: shortfall * own };
    };
    if (output === "frtb") return status.beside(yield* horizonTable(marked, scenarios, measure));
    const { today } = revaluation;
    const shares = yield* stage(deviationShares(revaluation), 0, output === "kinds" ? 0.5 : 1);
    const deviation = totalOf(shares);
    const figures = [
      ["Value", totalOf(today)],
      ["VaR", valueAtRisk * deviation],
      ["ES", shortfall * deviation],
      ["Std deviation", deviation],
    ];
    if (output === "figures") return status.beside(figures);
    if (output === "kinds")
      return status.beside([...figures, ...(yield* stage(kindTable(scenarios, measure), 0.5, 1))]);
    const shortfalls = shares.map((share) => shortfall * share);
    return status.beside([...figures, ...tradeTable(trades, ["PV", "ES contribution"], [today, shortfalls])]);
  },
});

export const riskFunctions = [monteCarlo, historical, parametric];
