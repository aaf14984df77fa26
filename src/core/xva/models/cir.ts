import { shiftedCurves } from "../../market/curves/curve";
import { decayIntegral } from "../../math/exponentials";
import type { CirModel } from "../../models/short-rate/cir";
import { cirOptionAt } from "../../models/short-rate/cir-option";
import { type ExposureModel, tabulated } from "./model";

/** The square root of a χ² variable has a standard deviation of about 1. */
const EXTREME = 6;

/** CIR and CIR++. */
export function cirExposure(model: CirModel): ExposureModel {
  const { alpha, beta, sigma } = model.process;
  const rangeAt = (time: number): [low: number, high: number] => {
    const span = decayIntegral(beta, time);
    const root = Math.sqrt(model.x0 * Math.exp(-beta * time) + alpha * span);
    const reach = (EXTREME * sigma * Math.sqrt(span)) / 2;
    return [Math.max(root - reach, 0) ** 2, (root + reach) ** 2];
  };
  return {
    name: "CIR",
    rates: model,
    isOneFactor: true,
    shifted: (shift) => cirExposure(model.refitted(shiftedCurves(model.curves, shift), 0)),

    extremeBonds(time) {
      const states = rangeAt(time);
      return (maturity) => {
        const { logA, b } = model.bondTerms(time, maturity);
        return states.map((x) => Math.exp(logA + b * x));
      };
    },

    options: (options) => (time, first) => {
      const prices = options.slice(first).map((option) => cirOptionAt(model, option, time));
      return tabulated((x) => prices.reduce((sum, price) => sum + price(x), 0), ...rangeAt(time));
    },
  };
}
