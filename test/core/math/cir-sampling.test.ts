import gammainc from "@stdlib/math-base-special-gammainc";
import { CirStep, GammaSampler, NonCentralChiSquared } from "../../../src/core/math/cir-sampling";
import { RandomStream } from "../../../src/core/math/random";

const DRAWS = 40_000;

function sample(draw) {
  const random = new RandomStream(7);
  return Float64Array.from({ length: DRAWS }, () => draw(random)).sort();
}

/** Kolmogorov's test at the 0.1% level, on every 400th of the draws above 0. */
function expectLaw(draws, cdf) {
  for (let i = 200; i < DRAWS; i += 400)
    if (draws[i] > 0) expect(Math.abs(cdf(draws[i]) - i / DRAWS)).toBeLessThan(1.95 / Math.sqrt(DRAWS));
}

/** The Poisson mixture of central laws. */
function nonCentralCdf(degrees, lambda, x) {
  let sum = 0;
  for (let n = 0, weight = Math.exp(-lambda / 2); n < 60; weight *= lambda / 2 / ++n)
    sum += weight * (degrees + n === 0 ? 1 : gammainc(x / 2, degrees / 2 + n));
  return sum;
}

test.each([0.05, 0.7, 1, 2.5, 400])("gamma draws of shape %d follow their law", (shape) => {
  const gamma = new GammaSampler(shape);
  expectLaw(
    sample((random) => gamma.draw(random)),
    (x) => gammainc(x, shape),
  );
});

test.each([
  [0, 2],
  [0.3, 0],
  [0.3, 1.5],
  [1, 30],
  [2.9, 0.4],
  [3, 0.4],
  [12, 9],
])("non-central χ² draws with %d degrees and λ = %d follow their law", (degrees, lambda) => {
  const law = new NonCentralChiSquared(degrees);
  expectLaw(
    sample((random) => law.draw(random, lambda)),
    (x) => nonCentralCdf(degrees, lambda, x),
  );
});

test.each([
  { alpha: 0.02, beta: 0.5, sigma: 0.1 },
  { alpha: 0.002, beta: 0.5, sigma: 0.4 },
  { alpha: 0, beta: 0, sigma: 0.2 },
  { alpha: 0.02, beta: 0.5, sigma: 1e-9 },
])("two CIR steps have the transform of one long one: %j", (process) => {
  const { alpha, beta, sigma } = process;
  const step = new CirStep(process, 1);
  const values = sample((random) => step.next(random, step.next(random, 0.03))).map((x) => Math.exp(-20 * x));
  const mean = values.reduce((sum, x) => sum + x) / DRAWS;
  const error = Math.sqrt(values.reduce((sum, x) => sum + (x - mean) ** 2, 0)) / DRAWS;
  const growth = 10 * sigma ** 2 * (beta === 0 ? 2 : -Math.expm1(-2 * beta) / beta);
  const exact = Math.exp(((-2 * alpha) / sigma ** 2) * Math.log1p(growth) - (0.6 * Math.exp(-2 * beta)) / (1 + growth));
  expect(Math.abs(mean - exact)).toBeLessThan(3.5 * error);
});

test("with no volatility a CIR step is the mean reversion", () => {
  const next = new CirStep({ alpha: 0.02, beta: 0.5, sigma: 0 }, 2).next(new RandomStream(1), 0.1);
  expect(next).toBeCloseTo(0.04 + 0.06 / Math.E, 15);
});
