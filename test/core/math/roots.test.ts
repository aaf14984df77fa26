import { findRoot, solveRising } from "../../../src/core/math/roots";

const between = (f, low, high) => ({ low, high, atLow: f(low), atHigh: f(high) });
const WIDE = { guess: 0, step: 0.01, min: -1e6, max: 1e6 };

test.each([
  ["a cosine", Math.cos, 1, 3, Math.PI / 2],
  ["a steep exponential", (x) => Math.exp(x) - 1e100, 0, 700, 100 * Math.LN10],
  ["a root with no slope", (x) => (x - 2) ** 3, 0, 5, 2],
  ["a jump", (x) => (x < Math.SQRT2 ? -1 : 1), 0, 5, Math.SQRT2],
  ["a bracket given backwards", (x) => x * x - 2, 5, 0, Math.SQRT2],
])("findRoot solves %s to rounding", (_, f, low, high, root) => {
  expect(findRoot(f, between(f, low, high)) / root).toBeCloseTo(1, 14);
});

test("findRoot needs few steps on a smooth function, and fewer with a tolerance", () => {
  const counts = [0, 1e-3].map((tolerance) => {
    const f = jest.fn(Math.cos);
    const root = findRoot(f, between(Math.cos, 0.1, 3), tolerance);
    expect(Math.abs(root - Math.PI / 2)).toBeLessThanOrEqual(tolerance + 1e-15);
    return f.mock.calls.length;
  });
  expect(counts[0]).toBeLessThan(10);
  expect(counts[1]).toBeLessThan(counts[0]);
});

test.each([-12, -1e-9, 0, 0.5, 13])("solveRising finds sinh(%d) from afar", (level) => {
  expect(solveRising((x) => Math.asinh(x) - level, WIDE)).toBeCloseTo(Math.sinh(level), 8);
});

test("solveRising stays within its bounds, and finds a root on one", () => {
  const f = jest.fn((x) => x - 2);
  expect(solveRising(f, { guess: 9, step: 0.1, min: 0, max: 1 })).toBeUndefined();
  expect(f.mock.calls.every(([x]) => x >= 0 && x <= 1)).toBe(true);
  expect(solveRising(f, { guess: 0, step: 0.1, min: 0, max: 2 })).toBe(2);
});

test("solveRising gives up where the function has no value", () => {
  expect(solveRising((x) => (x < 1 ? -1 : NaN), WIDE)).toBeUndefined();
});
