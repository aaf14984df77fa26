import { GaussianModel } from "../../models/gaussian/model";
import { MarketModel } from "../../models/lmm/model";
import type { RateModel } from "../../models/rate-model";
import { CirModel } from "../../models/short-rate/cir";
import { cirExposure } from "./cir";
import { gaussianExposure } from "./gaussian";
import { marketExposure } from "./market";
import type { ExposureModel } from "./model";

/** Undefined for a model with no closed form for bonds. */
export function exposureModelOf(model: RateModel): ExposureModel | undefined {
  if (model instanceof GaussianModel) return gaussianExposure(model);
  if (model instanceof CirModel) return cirExposure(model);
  return model instanceof MarketModel ? marketExposure(model) : undefined;
}
