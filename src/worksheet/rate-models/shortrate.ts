import { type Argument, value } from "../../cells/arguments";
import { broadcast } from "../../cells/broadcast";
import { rate } from "../../cells/quantities";
import { at, BadInput } from "../../core/errors";
import { AfnsModel } from "../../core/models/arbitrage-free-nelson-siegel";
import { shortRateBond } from "../../core/models/short-rate/model";
import { byBumping, shortRateValuation } from "../../core/sensitivity/model-risk";
import type { Task } from "../../core/task";
import { EXAMPLE_CURVE } from "../common";
import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { BUMPS, NORMAL_MOVES, pricerOutput } from "../vanilla/readers/greeks";
import { bondArguments, bondMaturity } from "./gaussian";
import { europeanFunctions } from "./rate-options";
import { simulateFunction } from "./rate-simulation";
import type { SelfValuedFamily } from "./readers/methods";
import { type ShortRateFamilyModel, shortRateOrAfnsParams } from "./readers/short-rate-params";
import { calibrateShortRate } from "./shortrate-calibrate";

const SHORTRATE: SelfValuedFamily<ShortRateFamilyModel> = {
  prefix: "SHORTRATE",
  title: "the Vasicek, CIR, CIR++, Dothan, exponential Vasicek, Black-Karasinski or AFNS model",
  params: shortRateOrAfnsParams,
  exampleParams: [
    ["Model", "CIR++"],
    ["x0", 0.02],
    ["k", 0.1],
    ["theta", 0.03],
    ["sigma", 0.06],
  ],
  output: pricerOutput(
    NORMAL_MOVES,
    "Delta and gamma are for 1 bp on every zero rate. Vega is for one point on sigma, or 1 bp in Vasicek, AFNS and " +
      `Hull-White, with the curve held. Theta is for a day that passes with no move in forward rates. ${BUMPS}`,
  ),
  valuation: (model, strip) =>
    model instanceof AfnsModel
      ? byBumping(
          (bump) => model.bumped(bump),
          function* (bumped): Task<number> {
            let sum = 0;
            for (const option of strip(bumped.curves)) {
              sum += bumped.option(option);
              yield;
            }
            return sum;
          },
        )
      : shortRateValuation(model, strip),
};

function bondPrice(model: ShortRateFamilyModel, time: number, maturity: number, rate: number | undefined): number {
  if (!(model instanceof AfnsModel)) return shortRateBond(model, time, maturity, rate);
  if (time === 0 && rate === undefined) return model.curves.discount.discount(maturity);
  throw new BadInput(
    "has three factors, and the short rate alone does not fix them. Leave out time and rate, or give CURVE.DF that day's betas.",
    "params",
  );
}

// A rate of 0 is a real one, so only an argument that is empty stands for today's.
const rateThen: Argument<number | undefined> = {
  ...value(
    { ...rate, read: (cell) => (cell === null ? undefined : rate.read(cell)) },
    "The short rate at that time. Today's by default. 0 means a rate of 0.",
  ),
  optional: true,
};

const zeroCoupon = defineFunction({
  name: "SHORTRATE.ZC",
  summary: `The price of a zero-coupon bond in ${SHORTRATE.title}, at a time and given the short rate.`,
  details:
    "Vasicek, CIR, Dothan, exponential Vasicek and AFNS make their own curve. They use `curve` only for its dates and " +
    "conventions, and for r0 if that is left out. See [Short-rate models](../short-rate-models.md).",
  arguments: { curve: curveArgument, params: SHORTRATE.params, ...bondArguments, rate: rateThen },
  example: [EXAMPLE_CURVE, SHORTRATE.exampleParams, 10, 2, 0.03],
  heavy: true,
  compute({ curve, params, maturity, time, rate }) {
    const model = params(curve);
    const from = at("time", () => curve.timeline.time(time));
    return broadcast([maturity], (when) => bondPrice(model, from, bondMaturity(curve, when, time), rate));
  },
});

export const shortRateFunctions = [
  zeroCoupon,
  ...europeanFunctions(SHORTRATE),
  simulateFunction(SHORTRATE),
  calibrateShortRate,
];
