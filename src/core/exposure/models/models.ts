import { GaussianModel } from "../../rates/gaussian/model";
import { MarketModel } from "../../rates/lmm/model";
import type { RateModel } from "../../rates/model";
import { CirModel } from "../../rates/short/cir";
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
