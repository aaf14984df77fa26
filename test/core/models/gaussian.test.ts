import { continuationValues } from "../../../src/core/engines/grid/grid";
import { swaptionOn } from "../../../src/core/market/underlyings/swaption";
import { normalDensity } from "../../../src/core/math/normal";
import { gaussHermite } from "../../../src/core/math/quadrature";
import { sampleQuantiles } from "../../../src/core/math/quantiles";
import { RandomStream } from "../../../src/core/math/random";
import { LognormalSum } from "../../../src/core/models/gaussian/lognormal-sum";
import { GaussianModel } from "../../../src/core/models/gaussian/model";
import { bermudan, coterminals, regularExercises } from "../../../src/core/products/callable";
import { runToEnd } from "../../../src/core/task";
import { inYears } from "../../../src/core/time/timeline";
import { readCurve } from "../../../src/worksheet/curves/readers/curve";
import { CURVE, PIECEWISE } from "../../support/gaussian";
import { expectClose } from "../../support/sheet";

const { curves, timeline } = readCurve(CURVE);
const pieces = (PIECEWISE.slice(1) as number[][]).map(([until, a, sigma, b, eta, rho], i) => {
  return { until: i < 2 ? until : Infinity, a, sigma, b, eta, rho };
});
const model = new GaussianModel(curves, pieces);

test.each([1, 3, 4, 32, 128])("the Gauss-Hermite rule of %i has the normal moments", (size) => {
  const { nodes, weights } = gaussHermite(size);
  expect(nodes).toHaveLength(size);
  const moments = [0, 2, 4]
    .slice(0, size)
    .map((power) => nodes.reduce((sum, x, i) => sum + weights[i] * x ** power, 0));
  expectClose(moments, [1, 1, 3].slice(0, size), 1e-12);
});

test("sample quantiles are those of the sorted values, ties included", () => {
  const random = new RandomStream(1);
  const values = Float64Array.from({ length: 1001 }, () => Math.round(50 * random.normal()));
  const sorted = values.toSorted();
  const expected = [0, 1, 500, 501, 990, 1000].map((rank) => sorted[rank]);
  expectClose(sampleQuantiles(values, [0, 0.001, 0.5, 0.501, 0.99, 1]), expected, 1e-12, 1e-10);
});

test.each([
  [
    [1, -2.2, 1.1],
    [0, 0.5, 1],
  ],
  [
    [-1, 2.2, -1.1],
    [0, 0.5, 1],
  ],
  [
    [-0.3, 1, -1, 0.31],
    [-0.6, 0, 0.6, 1.2],
  ],
  [
    [1, -0.1, 1],
    [0, 0.1, 0.2],
  ],
])("the positive part of %j is right with no root, or several", (weights, loadings) => {
  const sum = new LognormalSum();
  sum.resize(weights.length);
  sum.weights.set(weights);
  sum.loadings.set(loadings);
  let expected = 0;
  for (let z = -11; z < 11; z += 5e-4)
    expected +=
      5e-4 *
      Math.max(
        weights.reduce((f, weight, i) => f + weight * normalDensity(z + loadings[i]), 0),
        0,
      );
  expectClose(sum.positivePart(), expected, 0, 1e-8);
});

test("the variance of the integrated rate is the integral of the loadings", () => {
  let variance = 0;
  for (let time = 1e-3; time < 12; time += 2e-3) {
    const { sigma, eta, rho } = pieces.find(({ until }) => until > time);
    const { x, y } = model.loadings(time, 12);
    variance += 2e-3 * ((sigma * x) ** 2 + (eta * y) ** 2 + 2 * rho * sigma * eta * x * y);
  }
  expectClose(model.moments(0, 12).II, variance, 1e-7);
  expectClose(model.moments(0.01, 12, model.moments(0, 0.01)).II, variance, 1e-7);
});

test("paths that exercise by the grid's continuation values earn the grid's price", () => {
  const { legs, expiry } = swaptionOn(timeline, inYears(2), inYears(5));
  const swap = { legs, strike: 0.03, side: 1 as const, exercises: regularExercises(timeline, legs, expiry) };
  const product = bermudan(curves, swap);
  const stages = [{ time: 1.1, payoffs: () => ({}) }, ...product.stages];
  const { value, continuations } = runToEnd(continuationValues(model, { ...product, stages }));
  const expectMean = (values: Float64Array, expected: number) => {
    const mean = values.reduce((sum, x) => sum + x) / values.length;
    const error = Math.sqrt(values.reduce((sum, x) => sum + (x - mean) ** 2, 0)) / values.length;
    expectClose(mean, expected, 0, 3 * error);
  };

  const [paths, random] = [model.paths(40_000), new RandomStream(1)];
  const [xs, ys] = paths.factors;
  paths.advance(1.1, random);
  expectMean(
    paths.discounts().map((discount, i) => discount * continuations[0](xs[i], ys[i])),
    value,
  );
  const earned = new Float64Array(paths.size);
  for (const [k, option] of coterminals(curves, swap).entries()) {
    paths.advance(option.expiry, random);
    const [swaps, discounts] = [paths.worth(option.flows), paths.discounts()];
    expectMean(
      swaps.map((worth, i) => discounts[i] * Math.max(worth, 0)),
      model.option(option),
    );
    for (let i = 0; i < paths.size; i++)
      if (earned[i] === 0 && swaps[i] > continuations[k + 1](xs[i], ys[i])) earned[i] = discounts[i] * swaps[i];
  }
  expectMean(earned, value);
});
