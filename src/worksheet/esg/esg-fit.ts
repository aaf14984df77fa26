import { options } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { choice, field } from "../../cells/reader";
import { BadInput, taskAt } from "../../core/errors";
import { type LagScore, type VarFit, VarProblem } from "../../core/esg/fit";
import { EXPLOSIVE_REMEDY, spectralRadius, type VarModel } from "../../core/esg/model";
import { completeRows, type SeriesSample, stepsPerYear } from "../../core/esg/sample";
import { whiteNoiseLags } from "../../core/esg/stationarity";
import { jarqueBera, ljungBox, tTest } from "../../core/math/statistics/residual-tests";
import { listDot, meanOf } from "../../core/math/vectors";
import { defineFunction } from "../define";
import { EXAMPLE_SERIES } from "./esg-examples";
import { enforceRegimeWork, fitFields, heldSeries, varRequest } from "./readers/fit-options";
import { inRegime, lagLabel, modelSpill } from "./model-spill";
import { factorsArgument, orDash, sampleNotes } from "./readers/series";

const fields = {
  ...fitFields,
  output: field(
    choice(["model", "lags", "coefficients", "diagnostics", "correlations", "residuals", "regimes"]),
    "model",
    "The model; the criteria for each number of lags; the coefficients with their standard errors; each equation's " +
      "fit and residual tests; the shocks' correlations; the residuals; or each row's smoothed chances of the regimes.",
  ),
};

function lagTable(scores: readonly LagScore[]): Spill {
  return [
    ["Lags", "Log likelihood", "Schwarz", "Akaike", "Hannan-Quinn"],
    ...scores.map((score) => [score.lags, score.logLikelihood, score.schwarz, score.akaike, score["hannan-quinn"]]),
  ];
}

function coefficientTable(fit: VarFit): Spill {
  const [{ names }, { constant, lags }] = [fit.model, fit.model.regimes[0]];
  const terms = ["Constant", ...lags.flatMap((_, lag) => names.map((name) => lagLabel(lag + 1, name)))];
  const rows = fit.standardErrors().flatMap((errors, i) => {
    const values = [constant[i], ...lags.flatMap((phi) => phi[i])];
    const degrees = fit.rows.length - errors.filter(Boolean).length;
    return terms.flatMap((term, place) => {
      const { statistic, pValue } = tTest(values[place] / errors[place], degrees);
      return errors[place] > 0 ? [[names[i], term, values[place], errors[place], statistic, pValue]] : [];
    });
  });
  return [["Equation", "Term", "Value", "Std error", "t", "p"], ...rows];
}

function diagnosticTable(fit: VarFit): Spill {
  const [{ names }, { lags }] = [fit.model, fit.model.regimes[0]];
  const errors = fit.standardErrors();
  const rows = fit.residuals().map(({ values, residuals }, i) => {
    const size = values.length;
    const mean = meanOf(values);
    const squares = listDot(residuals, residuals);
    const explained = 1 - squares / values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    const rmse = Math.sqrt(squares / (size - errors[i].filter(Boolean).length));
    const { statistic, pValue } = ljungBox(residuals, whiteNoiseLags(size) + lags.length, lags.length);
    return [names[i], ...[explained, rmse, statistic, pValue, jarqueBera(residuals).pValue].map(orDash)];
  });
  return [["Series", "R squared", "RMSE", "Ljung-Box", "Ljung-Box p", "Jarque-Bera p"], ...rows];
}

function correlationTable({ names, regimes }: VarModel): Spill {
  const rows = regimes.flatMap(({ covariance }, r) =>
    names.map((name, i) => [
      inRegime(r, regimes.length, name),
      ...names.map((_, j) => orDash(covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]))),
    ]),
  );
  return [["Series", ...names], ...rows];
}

/** Columns that have a value for each row that was explained. */
function byRow(
  sample: SeriesSample,
  fit: VarFit,
  labels: readonly string[],
  columns: readonly ArrayLike<number>[],
): Spill {
  const rows = fit.rows.map((t, i) => [sample.dates?.[t] ?? sample.rows[t] + 1, ...columns.map((values) => values[i])]);
  return [[sample.dates ? "Date" : "Step", ...labels], ...rows];
}

function statusOf({ isConverged }: VarFit, radius: number): string {
  if (radius >= 1) return `explosive: shocks grow without bound. ${EXPLOSIVE_REMEDY}`;
  return isConverged ? "stable" : "not converged: the regimes are hard to tell apart. Use fewer.";
}

/** From this share on, the user is told how far the degrees of freedom would widen the bands. */
const NOTABLE_WIDENING = 0.05;

function narrowing(fit: VarFit, covariance: string): string[] {
  const widening = Math.sqrt(fit.rows.length / (fit.rows.length - fit.width)) - 1;
  if (
    covariance !== "ml" ||
    fit.model.regimes.length > 1 ||
    fit.model.regimes[0].evidence ||
    widening < NOTABLE_WIDENING
  )
    return [];
  return [
    `few rows for ${fit.width} coefficients an equation: covariance=unbiased widens the bands by ${Math.round(100 * widening)}%`,
  ];
}

export const fitModel = defineFunction({
  name: "ESG.FIT",
  summary: "Fits a vector autoregression to a history: the real-world model that the other ESG functions take.",
  details:
    "Returns the settings Model, Lags, Last date, Steps a year, Observations, Log likelihood, Spectral radius, " +
    "Status, Notes (what was done about gaps) and Blocks, with each block's frozen rows. Then comes a column for " +
    "each series: its Transform, last values, Constant, lag coefficients and covariances. With regimes those come " +
    "for each, under the transition matrix. Shocks and sampled parameters add the rows that they need. See " +
    "[Scenarios](../scenarios.md).",
  arguments: { history: factorsArgument, options: options(fields) },
  example: [EXAMPLE_SERIES],
  heavy: true,
  *compute({ history, options }) {
    const { output } = options;
    if (output === "lags" && options.lags !== undefined)
      throw new BadInput("leaves output=lags nothing to compare. Use maxLags.", "options", "lags");
    if (output === "regimes" && (options.regimes ?? 1) === 1)
      throw new BadInput("needs two regimes or more. Add regimes=2.", "options", "output");
    if ((options.regimes ?? 1) > 1 && ["lags", "coefficients", "diagnostics"].includes(output))
      throw new BadInput(
        `${output} is for a fit with one regime. Leave out regimes, or read the model.`,
        "options",
        "output",
      );
    const sample = completeRows(history.rows, history.dates);
    if (output === "residuals" || options.shocks === "bootstrap")
      enforce(LIMITS.cellsOut, sample.rows.length * history.names.length, "result");
    const request = varRequest(history, sample, options);
    enforceRegimeWork(request, sample.rows.length);
    const problem = yield* VarProblem.of(sample, request);
    if (output === "lags") return lagTable(yield* taskAt("history", problem.scores()));
    const fit = yield* taskAt("history", problem.fit());
    const { model } = fit;
    if (output === "coefficients") return coefficientTable(fit);
    if (output === "diagnostics") return diagnosticTable(fit);
    if (output === "correlations") return correlationTable(model);
    if (output === "residuals")
      return byRow(
        sample,
        fit,
        model.names,
        fit.residuals().map(({ residuals }) => residuals),
      );
    if (output === "regimes")
      return byRow(
        sample,
        fit,
        model.regimes.map((_, r) => `Regime ${r + 1}`),
        fit.smoothed,
      );

    const radius = spectralRadius(model);
    const held = heldSeries(history, sample).map((j) => `${model.names[j]} never changes, and is held`);
    const clock = { lastDate: sample.dates?.at(-1), stepsPerYear: options.stepsPerYear ?? stepsPerYear(sample) };
    return modelSpill({ ...model, ...clock, blocks: history.blocks }, [
      ["Observations", fit.rows.length],
      ["Log likelihood", fit.logLikelihood],
      ["Spectral radius", radius],
      ["Status", statusOf(fit, radius)],
      ["Notes", [...sampleNotes(history, sample), ...held, ...narrowing(fit, options.covariance)].join("; ") || "none"],
    ]);
  },
});
