import { curveArgument } from "../curves/readers/curve";
import { defineFunction } from "../define";
import { bondArguments, bondOptions, bondPrices, factorArgument, HW1F, negativeRateFunction } from "./gaussian";
import { parametersOrVols } from "./hw1f-callable";
import { callableFunctions } from "./rate-callables";
import { europeanFunctions } from "./rate-options";
import { simulateFunction } from "./rate-simulation";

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
  ...callableFunctions(HW1F, parametersOrVols),
  simulateFunction(HW1F),
  negativeRateFunction(HW1F),
];
