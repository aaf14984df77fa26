import { continuationValues } from "../../engines/grid/grid";
import { shiftedCurves } from "../../market/curves/curve";
import { GaussianBridge } from "../../models/gaussian/bridge";
import type { GaussianPaths } from "../../models/gaussian/dynamics";
import { independentAxes } from "../../models/gaussian/factors";
import { GaussianModel } from "../../models/gaussian/model";
import { addOption, compoundedAt, exerciseRegion, optionAt } from "./gaussian-option";
import type { ExposureModel, PathValues } from "./model";
import { tabulated } from "./tabulated";

/** In standard deviations. */
const EXTREME = 6;
const GRID_NODES = { oneFactor: 500, twoFactors: 20_000 };

/** Hull-White with one or two factors, and Vasicek. */
export function gaussianExposure(model: GaussianModel): ExposureModel {
  const isOneFactor = model.pieces.every(({ eta }) => eta === 0);
  return {
    name: "Gaussian",
    rates: model,
    isOneFactor,
    shifted: (shift) => gaussianExposure(new GaussianModel(shiftedCurves(model.curves, shift), model.pieces)),

    bridge(paths, to, random) {
      const bridge = new GaussianBridge(paths as GaussianPaths);
      paths.advance(to, random);
      return bridge;
    },

    extremeBonds(time) {
      const moments = model.moments(0, time);
      const states = independentAxes(moments).flatMap(({ x, y }) =>
        [-EXTREME, EXTREME].map((reach) => ({ x: reach * x, y: reach * y })),
      );
      return (maturity) => states.map((state) => model.bond(time, maturity, state, moments));
    },

    options(options) {
      const regions = options.map((option) => option.compounded ?? exerciseRegion(model, option));
      return (time, first) => {
        const moments = model.moments(0, time);
        const terms = regions
          .slice(first)
          .map((region) =>
            "level" in region ? optionAt(model, region, time, moments) : compoundedAt(model, region, time, moments),
          );
        const price = (xs: Float64Array, ys: Float64Array, into: Float64Array): void => {
          into.fill(0, 0, xs.length);
          for (const option of terms) addOption(option, xs, ys, into);
        };
        if (!isOneFactor) return ({ factors: [xs, ys] }, into) => price(xs, ys, into);
        const [point, zero, value] = [0, 1, 2].map(() => new Float64Array(1));
        const reach = EXTREME * Math.sqrt(moments.xx);
        return tabulated((x) => (price(point.fill(x), zero, value), value[0]), -reach, reach);
      };
    },

    *continuations(product) {
      const { continuations } = yield* continuationValues(model, product);
      return continuations.map((held): PathValues => ({ factors: [xs, ys], size }, into) => {
        for (let path = 0; path < size; path++) into[path] = Math.max(held(xs[path], ys[path]), 0);
      });
    },
    continuationSize: isOneFactor ? GRID_NODES.oneFactor : GRID_NODES.twoFactors,
  };
}
