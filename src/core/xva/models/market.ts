import { at } from "../../errors";
import { dot } from "../../math/vectors";
import { deviationSmile, shiftedBlack } from "../../models/lmm/approximation";
import type { GridFlows } from "../../models/lmm/grid";
import type { MarketModel } from "../../models/lmm/model";
import type { MarketPaths } from "../../models/lmm/paths";
import { asRateOption, type GridRate } from "../../models/lmm/rate";
import { eachStretch, factorVols } from "../../models/lmm/volatility";
import type { FlowOption } from "../../products/flow-options";
import { scratch } from "../block";
import type { ExposureModel, PathValues } from "./model";

// Used within one call only.
const [floatings, annuities, discounts] = scratch(3);

/** The LIBOR market model. */
export function marketExposure(model: MarketModel): ExposureModel {
  return {
    name: "LIBOR market",
    rates: model,
    isOneFactor: false,
    shifted: (rates) => marketExposure(model.bumped({ rates })),
    options(options) {
      const adders = options.map((option) => optionAdder(model, option));
      return (time, first) => {
        const addAll = adders.slice(first).map((addAt) => addAt(time));
        return (paths, into) => {
          into.fill(0, 0, paths.size);
          paths.discounts(discounts);
          for (const add of addAll) add(paths, into);
          for (let path = 0; path < paths.size; path++) into[path] /= discounts[path];
        };
      };
    },
  };
}

/**
 * Adds an option's value over the numeraire: Black's formula on the path's rate and annuity, with the share of today's
 * variance that is still to come.
 */
function optionAdder(model: MarketModel, flowOption: FlowOption): (time: number) => PathValues {
  const option = asRateOption(model.grid, flowOption);
  const { rate } = option;
  const today = at("params", () => deviationSmile(model, rate, "convexity")(option.strike));
  const whole = varianceFrom(model, rate, 0);
  return (time) => {
    const deviation = whole > 0 ? today * Math.sqrt(varianceFrom(model, rate, time) / whole) : 0;
    const running = model.grid.indexAt(time);
    const [floating, annuity] = [rate.floatingLadder, rate.annuityLadder].map(({ first, amounts }): GridFlows => {
      const padded = new Float64Array(first - running + amounts.length);
      padded.set(amounts, first - running);
      return { first: running, amounts: padded };
    });
    return (paths, into) => {
      (paths as MarketPaths).deflatedWorth(floating, floatings);
      (paths as MarketPaths).deflatedWorth(annuity, annuities);
      for (let path = 0; path < paths.size; path++)
        into[path] += annuities[path] * shiftedBlack(option, deviation, floatings[path] / annuities[path]);
    };
  };
}

function varianceFrom(model: MarketModel, { first, slopes, expiry }: GridRate, time: number): number {
  const vol = new Float64Array(model.factors.count);
  let variance = 0;
  eachStretch(model.grid, time, expiry, (index, years) => {
    factorVols(model, index, first, slopes, vol);
    variance += years * dot(vol, vol);
  });
  return variance;
}
