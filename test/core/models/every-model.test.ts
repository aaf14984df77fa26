import { capPeriods } from "../../../src/core/market/underlyings/caplets";
import { parSwap } from "../../../src/core/market/underlyings/swap-rate";
import { swaptionOn } from "../../../src/core/market/underlyings/swaption";
import { RandomStream } from "../../../src/core/math/random";
import {
  bondOption,
  capletOption,
  type CashFlows,
  discountedValue,
  type FlowOption,
  payment,
  swaptionOption,
} from "../../../src/core/products/flow-options";
import { inYears } from "../../../src/core/time/timeline";
import { readCurve } from "../../../src/worksheet/curves/readers/curve";
import { CURVE, NEGATIVE, PIECEWISE } from "../../support/gaussian";
import { MARKET_MODEL, modelOn, paramsOf, SHORT_RATE_MODELS } from "../../support/rate-models";
import { expectClose } from "../../support/sheet";

const TWO_CURVES = [
  ["Maturity", "Zero", "Projection"],
  [1, 0.02, 0.023],
  [5, 0.025, 0.029],
  [20, 0.03, 0.032],
];

/**
 * A model joins with one row: its name, a curve and a `params` table. `approximation` is the share of an option's time
 * value by which its formula may miss, if that is not exact.
 */
const MODELS: { name: string; curve: any; params: any; approximation?: number }[] = [
  { name: "HW1F", curve: NEGATIVE, params: [[0.03, 0.008]] },
  { name: "HW2F", curve: TWO_CURVES, params: [[0.5, 0.01, 0.05, 0.008, -0.7]] },
  { name: "HW2F, piecewise", curve: CURVE, params: PIECEWISE },
  ...Object.entries(SHORT_RATE_MODELS).map(([name, values]) => ({ name, curve: TWO_CURVES, params: paramsOf(values) })),
  { name: "CIR without Feller's condition", curve: CURVE, params: paramsOf({ ...SHORT_RATE_MODELS.CIR, sigma: 0.3 }) },
  { name: "CIR++ on negative rates", curve: NEGATIVE, params: paramsOf(SHORT_RATE_MODELS["CIR++"]) },
  { name: "LMM", curve: TWO_CURVES, params: paramsOf({ ...MARKET_MODEL, Period: "1Y" }) },
  { name: "LMM on negative rates", curve: NEGATIVE, params: paramsOf(MARKET_MODEL) },
];

const PATHS = 40_000;
const EXPIRY = 3;
const LAST = 10;

function expectMean(values: Float64Array, expected: number, allowance = 0) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  const standardError = Math.sqrt(variance / values.length);
  // A noisy estimate would agree with anything.
  expect(standardError).toBeLessThan(0.03 * Math.abs(expected));
  expectClose(mean, expected, 0, 3 * standardError + allowance);
}

describe.each(MODELS)("$name", ({ curve, params, approximation = 0 }) => {
  const model = modelOn(curve, params);
  const { curves } = model;
  const { timeline } = readCurve(curve);
  const swaption = swaptionOn(timeline, inYears(EXPIRY), inYears(LAST - EXPIRY));
  const { rate } = parSwap(curves, swaption.legs);
  const period = capPeriods(timeline, inYears(LAST), { firstPeriod: false }).find(({ fixing }) => fixing === EXPIRY)!;
  const forwardBond = curves.discount.discount(LAST) / curves.discount.discount(EXPIRY);
  const products: [string, (side: 1 | -1) => FlowOption][] = [
    ["bond option", (side) => bondOption(EXPIRY, LAST, 0.99 * forwardBond, side)],
    ["caplet", (side) => capletOption(curves, period, rate - 0.002, side)],
    ["swaption", (side) => swaptionOption(curves, swaption, rate + 0.002, side)],
  ];

  /** Paths that pass through the times, and the value of flows on each, discounted to today. */
  function pathsThrough(...times: number[]) {
    const paths = model.paths(PATHS);
    const random = new RandomStream(1, 0);
    for (const time of times) paths.advance(time, random);
    const discounts = paths.discounts().slice(0, PATHS);
    return (flows: CashFlows) => {
      const values = paths.worth(flows);
      return discounts.map((discount, path) => discount * values[path]);
    };
  }
  let atExpiry: ReturnType<typeof pathsThrough>;
  beforeAll(() => void (atExpiry = pathsThrough(0.25, 1, EXPIRY)));

  test("simulated discounted bonds match the curve", () => {
    expectClose(pathsThrough()(payment(LAST))[0], curves.discount.discount(LAST), 0, 1e-5);
    for (const maturity of [EXPIRY, LAST]) expectMean(atExpiry(payment(maturity)), curves.discount.discount(maturity));
    expectMean(pathsThrough(LAST)(payment(LAST)), curves.discount.discount(LAST));
  });

  test.each(products)("%s: put-call parity holds", (_, option) => {
    const forward = discountedValue(curves.discount, option(1).flows);
    expectClose(model.option(option(1)) - model.option(option(-1)), forward, 0, 1e-12);
  });

  test.each(products)("%s: the formula matches simulation", (_, option) => {
    for (const side of [1, -1] as const) {
      const price = model.option(option(side));
      const timeValue = Math.min(price, model.option(option(side > 0 ? -1 : 1)));
      const payoffs = atExpiry(option(side).flows).map((value) => Math.max(value, 0));
      expectMean(payoffs, price, approximation * timeValue);
    }
  });

  test("an option that expires today is worth its intrinsic value", () => {
    const bond = curves.discount.discount(LAST);
    const prices = [1, -1].map((side) => model.option(bondOption(0, LAST, bond - 0.01, side as 1 | -1)));
    expectClose(prices, [0.01, 0], 0, 1e-12);
  });
});
