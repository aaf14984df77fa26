import { decayIntegral, expm1Over, expTail, nestedDecayIntegral } from "../../../src/core/math/exponentials";
import mpmath from "../../reference/structural.json";

test.each(mpmath.expTail)("expTail(%d) matches mpmath", (x, expected) => {
  expect(expTail(x) / expected).toBeCloseTo(1, 14);
});

test.each(mpmath.nestedDecay)("nestedDecayIntegral(%d, %d, %d) matches mpmath", (a, b, time, expected) => {
  expect(nestedDecayIntegral(a, b, time) / expected).toBeCloseTo(1, 13);
});

test("the limits at a rate of 0 are exact", () => {
  expect([expm1Over(0), expTail(0), decayIntegral(0, 7)]).toEqual([1, 0.5, 7]);
});

test.each([-2, -1e-10, 1e-10, 0.3, 5])("decay integrals at rate %d add up over adjacent periods", (rate) => {
  const joined = decayIntegral(rate, 1) + Math.exp(-rate) * decayIntegral(rate, 2);
  expect(decayIntegral(rate, 3) / joined).toBeCloseTo(1, 14);
  expect(expm1Over(-rate)).toBeCloseTo(1 - rate * expTail(rate), 14);
});
