import { options, refuseOptions } from "../../cells/arguments";
import type { Spill } from "../../cells/cell";
import { enforce, GUARDS, LIMITS } from "../../cells/limits";
import { integer } from "../../cells/quantities";
import { choice, field, listField, optionalField, type ValuesOf } from "../../cells/reader";
import { at, BadInput, taskAt } from "../../core/errors";
import { CORRELATIONS, CRITERIA, type LagScore, type VarFit, VarProblem, type VarRequest } from "../../core/esg/fit";
import { EXPLOSIVE_REMEDY, type Rows, spectralRadius, type VarModel } from "../../core/esg/model";
import { completeRows, type SeriesSample, stepsPerYear } from "../../core/esg/sample";
import { whiteNoiseLags } from "../../core/esg/stationarity";
import { jarqueBera, ljungBox, tTest } from "../../core/math/statistics/residual-tests";
import { listDot, meanOf, sumOf } from "../../core/math/vectors";
import { defineFunction } from "../define";
import { EXAMPLE_SERIES } from "./esg-examples";
import { blockOf } from "./readers/block-history";
import { enforceSize, lagCount, lagLabel, modelSpill, stepRate } from "./readers/model-table";
import {
  chooseTransforms,
  factorsArgument,
  type ModelHistory,
  orDash,
  requirePositive,
  sampleNotes,
  transformChoice,
} from "./readers/series";

const USUAL_MAX_LAGS = 4;

export const fitFields = {
  lags: optionalField(lagCount, "How many lags each equation has. By default the criterion chooses.", ["lag"]),
  maxLags: optionalField(lagCount, `The most lags that the criterion may choose: ${USUAL_MAX_LAGS} by default.`),
  criterion: optionalField(
    choice(CRITERIA, { schwarz: ["SC", "BIC"], akaike: ["AIC"], "hannan-quinn": ["HQ"] }),
    "What chooses the lags. By default, schwarz.",
  ),
  transform: listField(
    transformChoice,
    "What is modelled of each series. By default auto: the change, which is relative for a series that stays above 1. " +
      "In a history without fitted blocks, a series that tests as stationary keeps its level.",
  ),
  correlation: field(
    choice(CORRELATIONS),
    "full",
    "With block, shocks are correlated only within a block. With separate, lags act only within a block too.",
  ),
  blocks: listField(
    integer(1, GUARDS.modelSeries.most),
    "How many series each block has, in order. By default the blocks are those that ESG.JOIN joined.",
  ),
  drift: field(
    choice(["fitted", "zero"]),
    "fitted",
    "With zero, differenced series have no trend in the long run, and the others revert to their means.",
  ),
  covariance: field(
    choice(["ml", "unbiased"], { ml: ["maximum likelihood"] }),
    "ml",
    "Whether the residuals' products are divided by their number or by the degrees of freedom, which widens bands.",
  ),
  stepsPerYear: optionalField(stepRate, "How many rows make a year. By default the dates tell.", ["steps a year"]),
};
export type FitOptions = ValuesOf<typeof fitFields>;

function blocksOf({ names, blocks }: ModelHistory, { correlation, blocks: sizes }: FitOptions): Rows {
  const places = [...names.keys()];
  if (correlation === "full") {
    if (!sizes) return [places];
    throw new BadInput("does nothing with correlation=full. Add correlation=block, or leave it out.", "blocks");
  }
  if (sizes) {
    const total = sumOf(sizes);
    if (total === names.length) return sizes.map((size) => places.splice(0, size));
    throw new BadInput(`adds up to ${total}, but there are ${names.length} series. Make them agree.`, "blocks");
  }
  const found = [...blocks, undefined]
    .map((block) => places.filter((j) => blockOf(blocks, names[j]) === block))
    .filter(({ length }) => length > 0);
  if (found.length > 1) return found;
  throw new BadInput("needs two blocks or more. Give their sizes, as in blocks=4, 6.", "correlation");
}

/** The coefficients that were fixed when their block was fitted. */
function heldSeries({ names, blocks }: ModelHistory, { series }: SeriesSample): number[] {
  const isHeld = (j: number): boolean => series[j].length > 1 && series[j].every((value) => value === series[j][0]);
  const held = [...names.keys()].filter((j) => blockOf(blocks, names[j]) && isHeld(j));
  return held.length < names.length ? held : [];
}

export function varRequest(factors: ModelHistory, sample: SeriesSample, options: FitOptions): VarRequest {
  const { names } = factors;
  const { lags, correlation, criterion = "schwarz" } = options;
  if (lags !== undefined)
    refuseOptions(options, ["maxLags", "criterion"], "has nothing to choose, as lags is given. Leave one out.");
  enforce(GUARDS.modelSeries, names.length, "history");
  const { maxLags = Math.min(USUAL_MAX_LAGS, Math.floor(GUARDS.modelRegressors.most / names.length)) } = options;
  at("options", () => enforceSize(names.length, lags ?? maxLags));

  enforce(GUARDS.modelData, sample.rows.length * names.length * ((lags ?? maxLags) + 1), "history");

  const held = heldSeries(factors, sample);
  const transforms = at("options", () => at("transform", () => chooseTransforms(factors, options.transform, "auto")));
  for (const j of held) transforms[j] = "difference";
  at("history", () => transforms.forEach((transform, j) => requirePositive(factors, j, transform)));
  const blocks = at("options", () => blocksOf(factors, options))
    .map((block) => block.filter((j) => !held.includes(j)))
    .filter(({ length }) => length > 0);
  const [zeroDrift, unbiased] = [options.drift === "zero", options.covariance === "unbiased"];
  return { names, transforms, blocks, correlation, lags, maxLags, criterion, zeroDrift, unbiased };
}

const fields = {
  ...fitFields,
  output: field(
    choice(["model", "lags", "coefficients", "diagnostics", "correlations", "residuals"]),
    "model",
    "The model; the criteria for each number of lags; the coefficients with their standard errors; each equation's " +
      "fit and residual tests; the shocks' correlations; or the residuals.",
  ),
};

function lagTable(scores: readonly LagScore[]): Spill {
  return [
    ["Lags", "Log likelihood", "Schwarz", "Akaike", "Hannan-Quinn"],
    ...scores.map((score) => [score.lags, score.logLikelihood, score.schwarz, score.akaike, score["hannan-quinn"]]),
  ];
}

function coefficientTable(fit: VarFit): Spill {
  const { names, constant, lags } = fit.model;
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
  const { names, lags } = fit.model;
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

function correlationTable({ names, covariance }: VarModel): Spill {
  const correlation = (i: number, j: number): number =>
    covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
  return [["Series", ...names], ...names.map((name, i) => [name, ...names.map((_, j) => orDash(correlation(i, j)))])];
}

/** From this share on, the user is told how far the degrees of freedom would widen the bands. */
const NOTABLE_WIDENING = 0.05;

function narrowing(fit: VarFit, covariance: string): string[] {
  const widening = Math.sqrt(fit.rows.length / (fit.rows.length - fit.width)) - 1;
  if (covariance !== "ml" || widening < NOTABLE_WIDENING) return [];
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
    "each series: its Transform, last values, Constant, lag coefficients and covariances. See " +
    "[Scenarios](../scenarios.md).",
  arguments: { history: factorsArgument, options: options(fields) },
  example: [EXAMPLE_SERIES],
  heavy: true,
  *compute({ history, options }) {
    const { output } = options;
    if (output === "lags" && options.lags !== undefined)
      throw new BadInput("leaves output=lags nothing to compare. Use maxLags.", "options", "lags");
    const sample = completeRows(history.rows, history.dates);
    if (output === "residuals") enforce(LIMITS.cellsOut, sample.rows.length * history.names.length, "result");
    const problem = yield* VarProblem.of(sample, varRequest(history, sample, options));
    if (output === "lags") return lagTable(yield* taskAt("history", problem.scores()));
    const fit = yield* taskAt("history", problem.fit());
    const { model } = fit;
    if (output === "coefficients") return coefficientTable(fit);
    if (output === "diagnostics") return diagnosticTable(fit);
    if (output === "correlations") return correlationTable(model);
    if (output === "residuals") {
      const columns = fit.residuals().map(({ residuals }) => residuals);
      const rows = fit.rows.map((t, i) => [sample.dates?.[t] ?? sample.rows[t] + 1, ...columns.map((e) => e[i])]);
      return [[sample.dates ? "Date" : "Step", ...model.names], ...rows];
    }

    const radius = spectralRadius(model);
    const held = heldSeries(history, sample).map((j) => `${model.names[j]} never changes, and is held`);
    const clock = { lastDate: sample.dates?.at(-1), stepsPerYear: options.stepsPerYear ?? stepsPerYear(sample) };
    return modelSpill({ ...model, ...clock, blocks: history.blocks }, [
      ["Observations", fit.rows.length],
      ["Log likelihood", fit.logLikelihood],
      ["Spectral radius", radius],
      ["Status", radius < 1 ? "stable" : `explosive: shocks grow without bound. ${EXPLOSIVE_REMEDY}`],
      ["Notes", [...sampleNotes(history, sample), ...held, ...narrowing(fit, options.covariance)].join("; ") || "none"],
    ]);
  },
});
