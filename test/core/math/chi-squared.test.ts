import { chiSquaredTail } from "../../../src/core/math/chi-squared";
import { normalCdf, normalDensity } from "../../../src/core/math/normal";
import reference from "../../reference/short_rate.json";
import { expectClose } from "../../support/sheet";

test.each(reference.chiSquared)(
  "%d degrees, non-centrality %d, at %d: both tails are mpmath's",
  (d, lambda, x, lower, upper) => {
    expectClose([chiSquaredTail(d, lambda, x, -1), chiSquaredTail(d, lambda, x, 1)], [lower, upper], 1e-11, 1e-39);
  },
);

test.each([1e3, 1e6, 1e12, 1e20])("one degree and a non-centrality of %d make the square of a normal", (lambda) => {
  for (const z of [-12, -3, -0.1, 0, 0.5, 8, 12]) {
    const excess = z * (2 * Math.sqrt(lambda) + z) - 1;
    const tails = [-1, 1].map((side) => chiSquaredTail(1, lambda, lambda + 1 + excess, side, excess));
    expectClose(tails, [normalCdf(z), normalCdf(-z)], 1e-11);
  }
});

test.each([
  [1e12, 0],
  [1e12, 3e12],
  [0, 1e13],
  [1e18, 1e5],
])("%d degrees and a non-centrality of %d follow Edgeworth's series", (d, lambda) => {
  const variance = 2 * d + 4 * lambda;
  const skew = (8 * d + 24 * lambda) / variance ** 1.5;
  for (const z of [-3, -0.5, 0, 2]) {
    const excess = z * Math.sqrt(variance);
    const expected = normalCdf(z) - (skew / 6) * (z * z - 1) * normalDensity(z);
    expectClose(chiSquaredTail(d, lambda, d + lambda + excess, -1, excess), expected, 0, 1e-11);
  }
});

test("no degrees leave an atom at 0, and nothing lies below it", () => {
  expectClose(chiSquaredTail(0, 3, 0, -1), Math.exp(-1.5), 1e-15);
  expect([chiSquaredTail(0, 3, -1, -1), chiSquaredTail(2, 3, 0, -1), chiSquaredTail(0, 0, 1, 1)]).toEqual([0, 0, 0]);
});
