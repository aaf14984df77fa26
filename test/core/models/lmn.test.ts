import { calibrateLmn } from "../../../src/core/models/lmn/calibration";
import { lmnSpreads, lmnSurvival } from "../../../src/core/models/lmn/model";
import { flatCurve, LogLinearCurve } from "../../../src/core/market/curves/log-linear";
import { runToEnd } from "../../../src/core/task";
import reference from "../../reference/lmn.json";

const flat = flatCurve(0.03);
const terms = reference.tenors;

function expectRelative(actual: number, expected: number, tolerance: number) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * Math.abs(expected));
}

describe("pricing", () => {
  test.each(reference.cases)("matches mpmath with $name", ({ intensity, survival, spreads, periodic }) => {
    const { knots, logDiscounts, maturities, periods } = reference;
    const curve = new LogLinearCurve(knots, logDiscounts);
    maturities.forEach((time, i) => expectRelative(lmnSurvival(intensity, time), survival[i], 1e-12));
    const actual = lmnSpreads(curve, intensity, 0.4, [...maturities, periods, maturities[1]]);
    [...spreads, periodic, spreads[1]].forEach((spread, i) => expectRelative(actual[i], spread, 1e-12));
  });

  test.each([0, 0.7])("a constant intensity with beta %d gives loss × intensity at every maturity", (beta) => {
    const intensity = { alpha: beta * 0.05, beta, sigma: 0, lambda0: 0.05 };
    for (const spread of lmnSpreads(flat, intensity, 0.25, [0, 1e-9, 3, 100])) expectRelative(spread, 0.0375, 1e-14);
  });

  test("with drift alone, survival is Gaussian in time", () => {
    expectRelative(lmnSurvival({ alpha: 0.02, beta: 0, sigma: 0, lambda0: 0.01 }, 10), Math.exp(-1.1), 1e-15);
  });
});

describe("calibration", () => {
  const fit = (spreads: number[], controls = {}, feller = false) =>
    runToEnd(calibrateLmn(flat, { terms, spreads, recovery: 0.4 }, controls, feller));

  test("reprices the quotes of 200 random models, with and without Feller's condition", () => {
    let state = 1;
    const between = (low: number, high: number) =>
      low * (high / low) ** ((state = (state * 48271) % 2147483647) / 2147483647);
    for (let i = 0; i < 200; i++) {
      const beta = between(0.01, 5);
      const intensity = {
        alpha: beta * between(0.001, 0.3),
        beta,
        sigma: between(0.005, 1),
        lambda0: between(3e-4, 1),
      };
      const feller = i % 2 === 0 && intensity.sigma ** 2 < 2 * intensity.alpha;
      const { parameters, status } = fit(lmnSpreads(flat, intensity, 0.4, terms), {}, feller);
      const repriced = lmnSpreads(flat, parameters, 0.4, terms);
      lmnSpreads(flat, intensity, 0.4, terms).forEach((quote, k) => expectRelative(repriced[k], quote, 1e-8));
      expect(status).toBe("converged");
    }
  });

  test.each(reference.fits)("fits a $name curve as well as scipy (Feller: $feller)", ({ quotesBp, rmseBp, feller }) => {
    const { rmse, status, parameters } = fit(
      quotesBp.map((quote) => quote / 1e4),
      {},
      feller,
    );
    expect(rmse * 1e4).toBeLessThan(rmseBp * 1.0001);
    expect(rmse * 1e4).toBeGreaterThan(rmseBp * 0.99);
    expect(status).not.toMatch(/stalled|iterations/);
    if (feller) expect(parameters.sigma ** 2).toBeLessThanOrEqual(2 * parameters.alpha);
  });

  const wild = lmnSpreads(flat, { alpha: 0.004, beta: 0.2, sigma: 0.4, lambda0: 0.03 }, 0.4, terms);

  test("says when Feller's condition binds", () => {
    expect(fit(wild, {}, true).status).toContain("sigma at the limit of Feller's condition");
  });

  test("Feller's condition with sigma fixed bounds alpha, and refuses a fixed alpha that breaks it", () => {
    const sigma = { start: 0.4, fixed: true };
    const { parameters } = fit(wild, { sigma }, true);
    expect(parameters.sigma).toBe(0.4);
    expect(parameters.alpha).toBeCloseTo(0.08, 14);
    expect(() => fit(wild, { sigma, alpha: { start: 0.01, fixed: true } }, true)).toThrow(/needs an alpha of 0.08/);
  });
});
