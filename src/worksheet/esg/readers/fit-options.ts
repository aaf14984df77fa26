import { at, BadInput } from "../../../core/errors";
import { sumOf } from "../../../core/math/vectors";
import { CORRELATIONS, CRITERIA, type VarRequest } from "../../../core/esg/fit";
import type { Rows } from "../../../core/esg/model";
import type { Sample } from "../../../core/esg/sample";
import { field, listField, optionalField, type ValuesOf } from "../../../cells/fields";
import { enforce, LIMITS } from "../../../cells/limits";
import { refuseOptions } from "../../../cells/options";
import { integer } from "../../../cells/quantities";
import { choice } from "../../../cells/reader";
import { blockOf } from "./blocks";
import type { Factors } from "./factors";
import { enforceSize, lagCount, stepRate } from "./model-table";
import { requirePositive, settleTransforms, transformChoice } from "./series";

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
    integer(1, LIMITS.modelSeries.most),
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

function blocksOf({ names, blocks }: Factors, { correlation, blocks: sizes }: FitOptions): Rows {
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
export function heldSeries({ names, blocks }: Factors, { series }: Sample): number[] {
  const isHeld = (j: number): boolean => series[j].length > 1 && series[j].every((value) => value === series[j][0]);
  const held = [...names.keys()].filter((j) => blockOf(blocks, names[j]) && isHeld(j));
  return held.length < names.length ? held : [];
}

export function varRequest(factors: Factors, sample: Sample, options: FitOptions): VarRequest {
  const { names } = factors;
  const { lags, correlation, criterion = "schwarz" } = options;
  if (lags !== undefined)
    refuseOptions(options, ["maxLags", "criterion"], "has nothing to choose, as lags is given. Leave one out.");
  enforce(LIMITS.modelSeries, names.length, "history");
  const { maxLags = Math.min(USUAL_MAX_LAGS, Math.floor(LIMITS.modelRegressors.most / names.length)) } = options;
  at("options", () => enforceSize(names.length, lags ?? maxLags));

  enforce(LIMITS.modelData, sample.rows.length * names.length * ((lags ?? maxLags) + 1), "history");

  const held = heldSeries(factors, sample);
  const transforms = at("options", () => at("transform", () => settleTransforms(factors, options.transform, "auto")));
  for (const j of held) transforms[j] = "difference";
  at("history", () => transforms.forEach((transform, j) => requirePositive(factors, j, transform)));
  const blocks = at("options", () => blocksOf(factors, options))
    .map((block) => block.filter((j) => !held.includes(j)))
    .filter(({ length }) => length > 0);
  const [zeroDrift, unbiased] = [options.drift === "zero", options.covariance === "unbiased"];
  return { names, transforms, blocks, correlation, lags, maxLags, criterion, zeroDrift, unbiased };
}
