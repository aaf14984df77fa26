// The `params` of the SHORTRATE functions: a short-rate model, or an arbitrage-free Nelson-Siegel fit.

import { type Argument, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { Vocabulary } from "../../../cells/labels";
import { BadInput } from "../../../core/errors";
import { singleCurve } from "../../../core/market/curves/curve";
import { timeScale } from "../../../core/market/curves/fit";
import type { Market } from "../../../core/market/market";
import { AfnsModel } from "../../../core/models/arbitrage-free-nelson-siegel";
import type { AnyShortRateModel } from "../../../core/models/short-rate/model";
import {
  FORM_NAMES,
  FORM_SYNONYMS,
  fittedCurve,
  fittedModel,
  readFittedSettings,
} from "../../curves/readers/fitted-curve";
import { modelCell, shortRateParams } from "./rate-model";

export type ShortRateFamilyModel = AnyShortRateModel | AfnsModel;

const FITTED_FORMS = new Vocabulary(FORM_NAMES.map((name) => [name, FORM_SYNONYMS[name]]));

function readAfns(grid: Grid): AfnsModel {
  const fit = fittedModel(readFittedSettings(grid, () => false));
  if (fit.model !== "afns")
    throw new BadInput(`${fit.model} is a curve, and has no dynamics. Fit again with model=afns.`, "Model");
  if (!fit.sigma?.some(Boolean))
    throw new BadInput("has no volatilities. Give CURVE.FIT a history, or enter sigma11, sigma22 and sigma33.");
  return new AfnsModel(singleCurve(fittedCurve(fit)), fit.sigma, timeScale(fit.lambdas[0], fit.lambdaType));
}

export const shortRateOrAfnsParams: Argument<(market: Market) => ShortRateFamilyModel> = table((grid) => {
  if (!FITTED_FORMS.find(modelCell(grid) ?? null)) return shortRateParams.read(grid, "params");
  const model = readAfns(grid);
  return (): ShortRateFamilyModel => model;
}, `${shortRateParams.help} Or what CURVE.FIT spills for afns.`);
