import { parallelShift } from "../../market/curves/curve";
import { HybridModel } from "../../models/hybrid/model";
import { HybridPaths } from "../../models/hybrid/paths";
import { gaussianExposure } from "./gaussian";
import type { ExposureModel } from "./model";

/** Several currencies and spots. Within a currency, trades are valued as Hull-White values them. */
export function hybridExposure(hybrid: HybridModel): ExposureModel {
  const home = hybrid.dynamics[hybrid.ratesOf(hybrid.currency)];
  return {
    name: "hybrid",
    hybrid,
    rates: {
      curves: home.curves,
      option: (option) => home.option(option),
      paths: (count) => new HybridPaths(hybrid, count),
    },
    isOneFactor: false,
    shifted: (shift) =>
      hybridExposure(
        new HybridModel(
          hybrid.data.withRates((curve) => parallelShift(curve, shift)),
          hybrid.factors,
          hybrid.isFitted,
        ),
      ),
    on(curves, currency) {
      const own = hybrid.ratesOn(currency, curves);
      return { model: gaussianExposure(own), view: (paths) => (paths as HybridPaths).inCurrency(currency, own) };
    },
  };
}
