import { refuseIdle, refuseOptions } from "../../../cells/arguments";
import { enforce, GUARDS } from "../../../cells/limits";
import { integer } from "../../../cells/quantities";
import { choice, field, listField, optionalField, type ValuesOf } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import { CORRELATIONS, CRITERIA, type VarRequest } from "../../../core/esg/fit";
import type { Rows } from "../../../core/math/loadings";
import type { SeriesSample } from "../../../core/esg/sample";
import { sumOf } from "../../../core/math/vectors";
import { blockOf } from "./block-history";
import {
  enforceSize,
  lagCount,
  meanRunLength,
  parameterChoice,
  regimeCount,
  shockKind,
  stepRate,
  tailDegrees,
} from "./model-table";
import { chooseTransforms, type ModelHistory, requirePositive, transformChoice } from "./series";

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
  regimes: optionalField(
    regimeCount,
    "1 by default. With 2 or 3, all the parameters switch between so many regimes, as a Markov chain.",
  ),
  shocks: optionalField(
    shockKind,
    "Normal by default. With student, shocks have fat tails. With bootstrap, they are runs of the history's own.",
  ),
  degrees: optionalField(tailDegrees, "With shocks=student, the degrees of freedom. By default the likeliest.", [
    "degrees of freedom",
  ]),
  runLength: optionalField(
    meanRunLength,
    "With shocks=bootstrap, how many steps in a row are taken on average. By default the cube root of the rows.",
  ),
  parameters: optionalField(
    parameterChoice,
    "The fitted ones by default. With sampled, each path draws its own parameters from what the history leaves uncertain, which widens bands.",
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
export function heldSeries({ names, blocks }: ModelHistory, { series }: SeriesSample): number[] {
  const isHeld = (j: number): boolean => series[j].length > 1 && series[j].every((value) => value === series[j][0]);
  const held = [...names.keys()].filter((j) => blockOf(blocks, names[j]) && isHeld(j));
  return held.length < names.length ? held : [];
}

function tailsOf(options: FitOptions): Pick<VarRequest, "regimes" | "shocks" | "isSampled"> {
  const { regimes = 1, shocks: kind = "normal", degrees, runLength } = options;
  const isSampled = options.parameters === "sampled";
  if (kind !== "student") refuseIdle(options, ["degrees"], "without shocks=student");
  if (kind !== "bootstrap") refuseIdle(options, ["runLength"], "without shocks=bootstrap");
  if (options.covariance === "unbiased" && (isSampled || regimes > 1))
    throw new BadInput("unbiased is for one regime with fitted parameters. Leave it out.", "options", "covariance");
  if (isSampled && options.correlation !== "full")
    throw new BadInput("sampled needs correlation=full. Leave one out.", "options", "parameters");
  return { regimes, shocks: { kind, degrees, runLength }, isSampled };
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
  return { names, transforms, blocks, correlation, lags, maxLags, criterion, zeroDrift, unbiased, ...tailsOf(options) };
}

/** @param rows Those of all the fits together. */
export function enforceRegimeWork({ regimes, names, lags, maxLags }: VarRequest, rows: number): void {
  if (regimes > 1)
    enforce(GUARDS.regimeWork, regimes * rows * (names.length * ((lags ?? maxLags) + 1)) ** 2, "options", "regimes");
}
