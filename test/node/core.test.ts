import * as core from "../../src/node/core";
import { expectClose, number } from "../support/sheet";

const curve = { times: [1, 5, 20], zeros: [0.02, 0.028, 0.031] };
const table = [["Maturity", "Zero"], ...curve.times.map((time, i) => [time, curve.zeros[i]])];
const option = { model: "lognormal", type: "put", forward: -0.001, strike: 0.004, expiry: 3, shift: 0.02 } as const;
const swaption = { type: "receiver", exercise: "european", expiry: 2, tenor: 6, strike: 0.03 } as const;
const tranche = { maturity: 5, attach: 0.03, detach: 0.07, correlation: 0.3 };
const spreadOf = ({ protection, annuity }) => protection / annuity;

describe("the core gives what the formulas give", () => {
  test("on curves and swaps", async () => {
    expect(core.discountFactor(0.03, 2)).toBe(Math.exp(-0.06));
    expectClose(core.discountFactor(curve, 7.5), await number("CURVE.DF", table, 7.5), 1e-15);
    expectClose(core.parSwap(curve, { start: 2, tenor: 6.5 }).rate, await number("SWAP.RATE", table, 2, 6.5), 1e-14);
  });

  test("on options", async () => {
    const price = core.optionPrice(option, 0.25);
    expectClose(price, await number("OPTION.BLACK", -0.001, 0.004, 3, 0.25, "put; shift=2%"), 1e-15);
    expectClose(core.impliedVolatility(option, price), 0.25, 1e-12);
  });

  test.each([
    ["HW1F", { a: 0.05, sigma: 0.009 }],
    ["HW2F", { a: 0.5, sigma: 0.01, b: 0.05, eta: 0.008, rho: -0.7 }],
  ])("in %s", async (model, params) => {
    const args = [table, Object.entries(params), 2, 6, 0.03, "receiver"];
    expectClose(core.hullWhiteSwaption(curve, params, swaption), await number(`${model}.SWAPTION`, ...args), 1e-13);
    const bermudan = core.hullWhiteSwaption(curve, params, { ...swaption, exercise: "bermudan" });
    expectClose(bermudan, await number(`${model}.BERMUDAN`, ...args), 1e-13);
  });

  test("on credit", async () => {
    const hazards = [
      ["Maturity", "Hazard"],
      [2, 0.01],
      [6, 0.03],
    ];
    const cds = { maturity: 5, hazard: { times: [2, 6], hazards: [0.01, 0.03] }, recovery: 0.25 };
    const quoted = await number("CDS.SPREAD", table, hazards, 5, "recovery=25%");
    expectClose(spreadOf(core.cdsLegs(curve, cds)), quoted, 1e-13);

    const pool = [
      { count: 40, notional: 2, recovery: 0.4, hazard: 0.01 },
      { count: 20, notional: 1, recovery: 0.2, hazard: 0.03 },
    ];
    const names = [Object.keys(pool[0]), ...pool.map(Object.values)];
    const spread = await number("CDO.SPREAD", table, names, 5, 0.03, 0.07, 0.3);
    expectClose(spreadOf(core.trancheLegs(curve, pool, tranche)), spread, 1e-13);
  });
});

test.each<[() => unknown, RegExp]>([
  [() => core.discountFactor(3, 1), /^curve, zeros: is 3. Pass a number from -1 to 1/],
  [() => core.discountFactor(0.03, NaN), /^time: is NaN/],
  [() => core.discountFactor({ times: [2, 1], zeros: [0.01, 0.01] }, 1), /^curve, times: 1 is out of order/],
  [() => core.discountFactor({ times: [1, 2], zeros: [0.01] }, 1), /^curve: needs as many zeros as times/],
  [() => core.optionPrice({ ...option, type: "Call" as never }, 0.2), /^type: is "Call". Pass "call" or "put"/],
  [() => core.optionPrice({ ...option, shfit: 1 } as never, 0.2), /^shfit: is not known/],
  [() => core.optionPrice({ ...option, model: "normal" }, 0.01), /^shift: is for the lognormal model/],
  [() => core.hullWhiteSwaption(curve, { a: 0.1, sigma: 0.01, b: 1 } as never, swaption), /^params, eta: is undefined/],
  [() => core.hullWhiteSwaption(curve, { a: 0.1, sigma: 0.01 }, { ...swaption, tenor: 0 }), /^tenor: /],
  [() => core.trancheLegs(curve, [], tranche), /^pool: is empty/],
  [() => core.trancheLegs(curve, [{ hazard: 0.01, recovery: 40 }], tranche), /^pool\[0\], recovery: is 40/],
  [() => core.trancheLegs(curve, [{ hazard: 0.01, recovery: 0.4, count: 1e6 }], tranche), /past the limit/],
])("bad input is refused by name: %#", (action, message) => {
  expect(action).toThrow(core.BadInput);
  expect(action).toThrow(message);
});

test("a price that no volatility gives has no solution", () => {
  expect(() => core.impliedVolatility(option, 0.001)).toThrow(core.NoSolution);
});
