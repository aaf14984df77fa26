import { bachelier } from "../../../../src/core/market/quoting/bachelier";
import { NORMAL } from "../../../../src/core/market/quoting/option";
import { parSwap, SwapLegs } from "../../../../src/core/market/underlyings/swap-rate";
import { FlatSmile } from "../../../../src/core/market/volatility/smile";
import { bootstrapSigma, CoterminalStrip } from "../../../../src/core/models/gaussian/calibration/bootstrap";
import { coterminals, regularExercises } from "../../../../src/core/products/callable";
import { inYears } from "../../../../src/core/time/timeline";
import { curveArgument } from "../../../../src/worksheet/curves/readers/curve";
import { expectClose } from "../../../support/sheet";

const { curves, timeline } = curveArgument.read(
  [
    ["Maturity", "Zero", "Projection"],
    [1, -0.004, -0.002],
    [5, 0.001, 0.004],
    [30, 0.012, 0.014],
  ],
  "curve",
);

function bootstrap(a, strike, volAt) {
  const legs = new SwapLegs(timeline, 1, inYears(20));
  const swap = { legs, strike, side: 1 as const, exercises: regularExercises(timeline, legs) };
  const surface = { quoting: NORMAL, swaptions: (expiry) => new FlatSmile(volAt(expiry)) };
  const { model, floored } = bootstrapSigma(
    curves,
    a,
    new CoterminalStrip(curves, timeline, swap, surface).quotes(curves),
  );
  const market = swap.exercises.map(({ time }) => {
    const { rate, annuity } = parSwap(curves, new SwapLegs(timeline, time, inYears(21 - time)));
    return annuity * bachelier({ forward: rate, strike, expiry: time, vol: volAt(time), side: 1 });
  });
  return { model, floored, market, prices: coterminals(curves, swap).map((option) => model.option(option)) };
}

test.each([
  [0.01, 0.01],
  [0, -0.005],
  [-0.02, 0.04],
  [1e-12, 0],
  [0.3, 0.015],
])("with a = %p, the co-terminals at %p have their Bachelier prices", (a, strike) => {
  const { floored, market, prices } = bootstrap(a, strike, (expiry) => 0.006 + 0.0001 * expiry);
  expect(floored).toEqual([]);
  expectClose(prices, market, 1e-8);
});

test("a quote that is too low is floored and flagged, and the later ones still reprice", () => {
  const { model, floored, market, prices } = bootstrap(0.01, 0.01, (expiry) => (expiry === 8 ? 0.005 : 0.007));
  expect(floored).toEqual([7]);
  expect(model.pieces[7].sigma).toBe(0);
  expect(prices[7]).toBeGreaterThan(1.1 * market[7]);
  expectClose(prices.slice(8), market.slice(8), 1e-8);
});

test("a price above any that the model can give is refused", () => {
  expect(() => bootstrap(0.01, 0.02, () => 0.09)).toThrow(/no sigma gives/);
});
