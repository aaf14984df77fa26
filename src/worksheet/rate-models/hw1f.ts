import { optionalField } from "../../cells/reader";
import { defaulted } from "../../core/audit";
import { at, BadInput } from "../../core/errors";
import { bootstrapSigma, CoterminalStrip, USUAL_REVERSION } from "../../core/models/gaussian/calibration/bootstrap";
import type { GaussianModel } from "../../core/models/gaussian/model";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { volArgument } from "../vanilla/readers/volatility/vol";
import { bondOptionFunction } from "./bond-option";
import { bondArguments, bondOptions, bondPrices, factorArgument, HW1F, negativeRateFunction } from "./gaussian";
import { callableFunctions, type CallableParams, givenParams } from "./rate-callables";
import { europeanFunctions } from "./rate-options";
import { simulateFunction } from "./rate-simulation";
import { reversion } from "./readers/gaussian";
import { holdsParameters } from "./readers/rate-model";

const parameters = givenParams(HW1F).argument;
const volatilities = volArgument();

/** The parameters, or market volatilities, on which the model is bootstrapped for the trade and again for each bump. */
const parametersOrVols: CallableParams<GaussianModel> = {
  fields: {
    a: optionalField(reversion, "The mean reversion, where `params` holds market volatilities. 1% by default.", [
      "mean reversion",
    ]),
  },
  argument: {
    ...parameters,
    help:
      "a and sigma, constant or with an Until column. Or market volatilities (one normal volatility, a grid, a list " +
      "or a SABR cube), to calibrate to the trade's co-terminal swaptions. Vega is then for 1 bp on those.",
    read(grid, name) {
      // Left empty, it is the volatilities of a market.
      if (holdsParameters(grid) && !grid.flat().every((cell) => cell === null)) {
        const given = parameters.read(grid, name);
        return (market, swap, options) => {
          if (options.a === undefined) return given(market, swap, options);
          throw new BadInput("is for market volatilities, but params holds its own a. Leave it out.", "options", "a");
        };
      }
      const vols = volatilities.read(grid, name);
      return (market, swap, options) => {
        const { surface } = vols(market);
        const a = (options.a as number | undefined) ?? defaulted("a", USUAL_REVERSION);
        const strip = at(name, () => new CoterminalStrip(market.curves, market.timeline, swap, surface));
        const calibrated = (curves: GaussianModel["curves"], rise = 0): GaussianModel =>
          at(name, () => {
            const quotes = strip.quotes(curves).map((quote) => ({ ...quote, normalVol: quote.normalVol + rise }));
            return bootstrapSigma(curves, a, quotes).model;
          });
        const today = calibrated(market.curves);
        return ({ rates, volatility, age }) => {
          const model = rates || volatility ? calibrated(HW1F.bumped(today, { rates }).curves, volatility) : today;
          return age ? HW1F.bumped(model, { age }) : model;
        };
      };
    },
  },
};

const zeroCoupon = defineFunction({
  name: "HW1F.ZC",
  summary: `The price of a zero-coupon bond in ${HW1F.title}, at a time and given its factor.`,
  details:
    "The short rate is φ(t) + x, with dx = −a·x dt + sigma dW. φ is whatever reprices the discount curve, so at " +
    "time 0 the result is `CURVE.DF`.",
  arguments: {
    curve: curveArgument,
    params: HW1F.params,
    ...bondArguments,
    x: factorArgument("The factor"),
    options: bondOptions,
  },
  example: [0.03, HW1F.exampleParams, 10, 2, 0.01],
  compute: ({ curve, params, maturity, time, x, options }) =>
    bondPrices(curve, params(curve), maturity, time, { x, y: 0 }, options),
});

export const hw1fFunctions = [
  zeroCoupon,
  ...europeanFunctions(HW1F),
  bondOptionFunction(HW1F),
  ...callableFunctions(HW1F, parametersOrVols),
  simulateFunction(HW1F),
  negativeRateFunction(HW1F),
];
