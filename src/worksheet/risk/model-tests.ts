// A risk model against what happened.

import { optional, value } from "../../cells/arguments";
import { asPercent } from "../../core/format";
import { attributionTests, exceptionTests } from "../../core/market-risk/backtest";
import { defineFunction } from "../define";
import { backtestDays, forecastsArgument, pairedProfits, profitsArgument } from "./readers/daily-profits";
import { confidence, USUAL_CONFIDENCES } from "./readers/value-at-risk";

const SEE = "See [market risk](../market-risk.md#testing-a-model).";
/** Illustrative. */
const EXAMPLE_PROFITS = [[120], [-340], [75], [-60], [210], [-150], [30], [-15], [95], [-220]];

const backtest = defineFunction({
  name: "RISK.BACKTEST",
  summary: "Tests a value at risk against the profits that followed: its exceptions, Basel's zone and two p-values.",
  details:
    "Returns Days, Exceptions, Expected, Zone, Kupiec p and Christoffersen p. An exception is a loss above that day's " +
    "VaR. The zone is green while the binomial chance of so many exceptions or fewer is under 95%, amber under 99.99%, " +
    `and red from there. A small Kupiec p says that there are too many or too few, and a small Christoffersen p that one day's depends on the last's. ${SEE}`,
  arguments: {
    pnl: profitsArgument(
      "Each day's profit in order, with losses negative: a column, a row, or a table with a P&L column.",
    ),
    // JavaScript, in which Excel calls the function, reserves the word in lower case.
    VaR: forecastsArgument,
    confidence: optional(
      value(confidence, `Of the value at risk. ${asPercent(USUAL_CONFIDENCES.valueAtRisk)} by default.`),
    ),
  },
  example: [EXAMPLE_PROFITS, 200, 0.9],
  compute({ pnl, VaR, confidence = USUAL_CONFIDENCES.valueAtRisk }) {
    const days = backtestDays(pnl, VaR).map(({ isException }) => isException);
    const { exceptions, expected, zone, kupiec, christoffersen } = exceptionTests(days, confidence);
    return [
      ["Days", days.length],
      ["Exceptions", exceptions],
      ["Expected", expected],
      ["Zone", zone],
      ["Kupiec p", kupiec],
      ["Christoffersen p", christoffersen],
    ];
  },
});

const attribution = defineFunction({
  name: "RISK.ATTRIBUTION",
  summary: "The FRTB test of profit attribution: how well a risk model's daily profits follow the front office's.",
  details:
    "Returns Spearman (the rank correlation), Kolmogorov-Smirnov (the distance between the two distributions) and Zone. " +
    `It is green with a correlation over 0.80 and a distance under 0.09, red under 0.70 or over 0.12, and amber between. ${SEE}`,
  arguments: {
    hypothetical: profitsArgument(
      "Each day's profit on the positions of the day before, by the front office's pricing: a column, a row, or a table with a Hypothetical column.",
      ["Hypothetical", "Hypothetical P&L", "HPL"],
    ),
    theoretical: profitsArgument(
      "The same days' profits by the risk model: a column, a row, or a table with a Theoretical column.",
      ["Theoretical", "Theoretical P&L", "Risk-theoretical", "Risk-theoretical P&L", "RTPL"],
    ),
  },
  example: [EXAMPLE_PROFITS, [[110], [-310], [90], [-70], [190], [-160], [-20], [10], [80], [-240]]],
  compute({ hypothetical, theoretical }) {
    const [first, second] = pairedProfits({ hypothetical, theoretical });
    const { spearman, distance, zone } = attributionTests(first, second);
    return [
      ["Spearman", spearman],
      ["Kolmogorov-Smirnov", distance],
      ["Zone", zone],
    ];
  },
});

export const modelTestFunctions = [backtest, attribution];
