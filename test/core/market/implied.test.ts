import { bachelierDeviation, bachelierTimeValue } from "../../../src/core/market/quoting/bachelier";
import { blackDeviation, blackTimeValue } from "../../../src/core/market/quoting/black";
import { flatTimeValue, flatVolOfTimeValue } from "../../../src/core/market/quoting/implied";
import reference from "../../reference/options.json";

const worst = (errors: number[]) => Math.max(...errors.map((ratio) => Math.abs(ratio - 1)));

test("time values match 60-digit ones out to 35 standard deviations", () => {
  expect(worst(reference.normal.map(([gap, v, value]) => bachelierTimeValue(gap, v) / value))).toBeLessThan(1e-12);
  expect(worst(reference.lognormal.map(([k, v, value]) => blackTimeValue(0.03, k, v) / value))).toBeLessThan(1e-12);
  expect(worst(reference.lognormal.map(([k, v, value]) => blackTimeValue(k, 0.03, v) / value))).toBeLessThan(1e-12);
});

test("60-digit time values give back their volatility", () => {
  expect(worst(reference.normal.map(([gap, v, value]) => bachelierDeviation(gap, value) / v))).toBeLessThan(1e-14);
  expect(worst(reference.lognormal.map(([k, v, value]) => blackDeviation(0.03, k, value) / v))).toBeLessThan(1e-13);
});

test("the solvers converge between the reference points", () => {
  const ratios = [];
  for (let v = 1e-7; v < 6; v *= 1.9)
    for (let d = 0; d < 36; d += 0.003 + d / 12) {
      const strike = Math.exp(d * v);
      ratios.push(bachelierDeviation(d * v, bachelierTimeValue(d * v, v)) / v);
      ratios.push(blackDeviation(1, strike, blackTimeValue(1, strike, v)) / v);
    }
  expect(worst(ratios)).toBeLessThan(1e-13);
});

test("a value next to either bound gives a volatility that reprices it", () => {
  for (const value of [1 - 1e-9, 1 - 1e-13, 1 - Number.EPSILON, 1e-305])
    for (const strike of [1, 1.5, 40])
      expect(blackTimeValue(1, strike, blackDeviation(1, strike, value)) / value).toBeCloseTo(1, 11);
  expect(bachelierDeviation(1, Number.MIN_VALUE)).toBeCloseTo(1 / 38.3, 3);
});

test.each([
  ["normal", 0.004],
  ["lognormal", 0.1],
] as const)("the flat %s volatility of several options is exact in the wings", (type, vol) => {
  const quoting = { type, shift: 0.01 };
  const options = [0, 0.5, 1, 1.5].map((expiry) => ({ expiry, forward: 0.02 + expiry / 100, annuity: 0.49 }));
  const back = (k: number) => flatVolOfTimeValue(quoting, options, k, flatTimeValue(quoting, options, k, vol)) / vol;
  expect(worst([-0.005, 0.02, 0.03, 0.15].map(back))).toBeLessThan(1e-13);
});
