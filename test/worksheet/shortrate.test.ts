import reference from "../reference/short_rate.json";
import { CURVE, DATED, DUAL, NEGATIVE, ONE, TWO } from "../support/gaussian";
import { paramsOf, SHORT_RATE_MODELS as MODELS } from "../support/rate-models";
import { beside, down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const EVERY_MODEL = Object.entries(MODELS).map(([name, values]) => ({ name, values, params: paramsOf(values) }));

describe("against other implementations", () => {
  test.each(reference.affine)("$params.Model: bonds and a call", async ({ params, strike, bond, later, call }) => {
    const table = paramsOf(params);
    expectClose(await number("SHORTRATE.ZC", 0.04, table, 9), bond, 1e-12);
    expectClose(await number("SHORTRATE.ZC", 0.04, table, 9, 2, 0.05), later, 1e-10);
    expectClose(await number("SHORTRATE.ZCOPTION", 0.04, table, 2, 9, strike), call, 1e-10);
  });

  test.each(reference.lognormal)(
    "$params.Model, sigma $params.sigma: bonds to 1e-5",
    async ({ params, bonds, at15 }) => {
      const table = paramsOf(params);
      expectClose(await numbers("SHORTRATE.ZC", 0, table, down(1, 10, 30)), bonds, 0, 1e-5);
      // Neither model changes with time.
      expectClose(await numbers("SHORTRATE.ZC", 0, table, down(3.3, 12.3, 32.3), 2.3, 0.15), at15, 0, 1e-5);
    },
  );

  test.each(reference.blackKarasinski)("Black-Karasinski: QuantLib's tree at a strike of %d", async (strike, price) => {
    const params = paramsOf({ Model: "BK", a: 0.1, sigma: 0.3 });
    expectClose(await number("SHORTRATE.SWAPTION", 0.04, params, 2, 5, strike), price, 0, 1e-5);
  });

  test("Vasicek is Hull-White on its own curve, and Hull-White's parameters are taken too", async () => {
    const vasicek = paramsOf(MODELS.Vasicek);
    const times = down(2, 3, 4, 5, 6, 7);
    const own = (await numbers("SHORTRATE.ZC", 0, vasicek, times)).map((factor, i) => [times[i][0], factor]);
    const trade = [2, 5, 0.03];
    const expected = await number("HW1F.SWAPTION", [["Maturity", "Discount"], ...own], [[0.15, 0.01]], ...trade);
    expectClose(await number("SHORTRATE.SWAPTION", 0, vasicek, ...trade), expected, 1e-12);
    for (const [prefix, params] of [
      ["HW1F", ONE],
      ["HW2F", TWO],
    ])
      expect(await spill("SHORTRATE.CAP", DUAL, params, "5Y", "ATM", "all")).toEqual(
        await spill(`${prefix}.CAP`, DUAL, params, "5Y", "ATM", "all"),
      );
  });

  test("CIR++ far from 0 is Hull-White, with a non-centrality in the millions", async () => {
    const params = paramsOf({ Model: "CIR++", x0: "10000%", k: 0.03, theta: "10000%", sigma: 0.0008 });
    const trade = [0.25, 10, down("ATM-50bp", "ATM", "ATM+50bp")];
    expectClose(
      await numbers("SHORTRATE.SWAPTION", CURVE, params, ...trade),
      await numbers("HW1F.SWAPTION", CURVE, ONE, ...trade),
      1e-4,
    );
  });

  test("Black-Karasinski on the curve of exponential Vasicek is that model", async () => {
    const params = paramsOf(MODELS["Exponential Vasicek"]);
    const times = Array.from({ length: 168 }, (_, i) => [(i + 1) / 24]);
    const own = (await numbers("SHORTRATE.ZC", 0, params, times)).map((factor, i) => [times[i][0], factor]);
    const fitted = paramsOf({ Model: "BK", a: 0.2, sigma: 0.35 });
    const trade = [2, 5, down(0.02, 0.03, 0.06)];
    const expected = await numbers("SHORTRATE.SWAPTION", 0, params, ...trade);
    expectClose(
      await numbers("SHORTRATE.SWAPTION", [["Maturity", "Discount"], ...own], fitted, ...trade),
      expected,
      0,
      1e-6,
    );
  });
});

describe.each(EVERY_MODEL)("$name", ({ values, params }) => {
  test("a cap is a strip of bond puts", async () => {
    const puts = await numbers(
      "SHORTRATE.ZCOPTION",
      CURVE,
      params,
      down(0.5, 1, 1.5),
      down(1, 1.5, 2),
      1 / 1.0125,
      "put",
    );
    expectClose(await number("SHORTRATE.CAP", CURVE, params, 2, 0.025), 1.0125 * (puts[0] + puts[1] + puts[2]), 1e-9);
  });

  test("without volatility an option is worth its intrinsic value, and with little, a little more", async () => {
    for (const sigma of [0, 1e-9]) {
      const still = paramsOf({ ...values, sigma });
      const [near, far] = await numbers("SHORTRATE.ZC", CURVE, still, down(2, 9));
      const prices = await numbers("SHORTRATE.ZCOPTION", CURVE, still, 2, 9, down(0.7, "ATM", 0.99));
      expectClose(prices, [far - 0.7 * near, 0, 0], 0, 1e-12 + 10 * sigma);
    }
  });

  test("prices fall as the strike rises, are convex in it, and are never negative", async () => {
    const strikes = Array.from({ length: 41 }, (_, i) => [-0.05 + 0.005 * i]);
    const prices = await numbers("SHORTRATE.SWAPTION", CURVE, params, 0.5, 5, strikes);
    expect(prices.filter((price, i) => price < 0 || price > prices[i - 1])).toEqual([]);
    expect(prices.filter((price, i) => 2 * price > prices[i - 1] + prices[i + 1] + 1e-12)).toEqual([]);
  });

  test("a simulated bond is the bond at the simulated short rate", async () => {
    const [, [, ...rates]] = await spill("SHORTRATE.SIMULATE", CURVE, params, 2.5, "output=paths; paths=3");
    const [, [, ...bonds]] = await spill(
      "SHORTRATE.SIMULATE",
      CURVE,
      params,
      2.5,
      "output=paths; paths=3; bond; tenor=7Y",
    );
    for (const [i, rate] of rates.entries())
      expectClose(await number("SHORTRATE.ZC", CURVE, params, 9.5, 2.5, rate), bonds[i] as number, 1e-9);
  });

  test("a call less a put has the sensitivities of the forward", async () => {
    const [near, far] = await numbers("SHORTRATE.ZC", CURVE, params, down(2, 9));
    const [call, put] = await Promise.all(
      ["call", "put"].map((type) => spill("SHORTRATE.ZCOPTION", CURVE, params, 2, 9, 0.8, `${type}; all`)),
    );
    const gaps = call.map(([, value], i) => (value as number) - (put[i][1] as number));
    expectClose(
      gaps,
      [far - 0.8 * near, 1e-4 * (1.6 * near - 9 * far), 1e-8 * (81 * far - 3.2 * near), 0, 0],
      1e-5,
      1e-11,
    );
  });

  test("a short option at the money has a price in proportion to sigma × √time", async () => {
    const table = await spill("SHORTRATE.SWAPTION", 0.02, params, 0.1, 1, "ATM", "all");
    const [price, vega, theta] = ["Price", "Vega", "Theta"].map((label) => beside(table, label) as number);
    expectClose(vega, (price / values.sigma) * (values.Model === "Vasicek" ? 1e-4 : 1e-2), 0.02);
    expectClose(theta, price * (Math.sqrt(1 - 1 / 36.5) - 1), 0.04);
  });
});

test.each(["CIR++", "Black-Karasinski"])(
  "%s: sensitivities match moving the inputs, and parity the swap",
  async (name) => {
    const values = MODELS[name];
    const price = (rate: number, sigma: number, expiry = 4, state = {}) =>
      number("SHORTRATE.SWAPTION", rate, paramsOf({ ...values, ...state, sigma }), expiry, 6, 0.033);
    const { sigma } = values;
    const [low, middle, high] = [await price(0.0299, sigma), await price(0.03, sigma), await price(0.0301, sigma)];
    const vega = 50 * ((await price(0.03, sigma + 1e-4)) - (await price(0.03, sigma - 1e-4)));
    const drifted = values.x0 ? { x0: values.theta + (values.x0 - values.theta) * Math.exp(-values.k / 365) } : {};
    const theta = Math.exp(-0.03 / 365) * (await price(0.03, sigma, 4 - 1 / 365, drifted)) - middle;
    const table = await spill("SHORTRATE.SWAPTION", 0.03, paramsOf(values), 4, 6, 0.033, "all");
    expectClose(
      table.map(([, value]) => value as number),
      [middle, (high - low) / 2, high - 2 * middle + low, vega, theta],
      1e-4,
    );

    const dual = DUAL.map((row, i) => (i < 3 ? row : [row[0], 0.02 + 0.001 * i, 0.024 + 0.001 * i]));
    const [payer, receiver] = await Promise.all(
      ["payer", "receiver"].map((type) => number("SHORTRATE.SWAPTION", dual, paramsOf(values), "2Y", "5Y", 0.02, type)),
    );
    expectClose(payer - receiver, await number("SWAPTION.BACH", dual, "2Y", "5Y", 0.02, 1e-9), 1e-10);
  },
);

test("r0 and the rate of a later bond default to today's short rate, and a rate of 0 is a rate", async () => {
  const { r0, ...rest } = MODELS.CIR;
  const expected = await number("SHORTRATE.ZC", 0, paramsOf(MODELS.CIR), 5);
  expectClose(await number("SHORTRATE.ZC", r0, paramsOf(rest), 5), expected, 1e-14);
  expectClose(await number("SHORTRATE.ZC", 0, paramsOf(MODELS.CIR), 8, 3), expected, 1e-14);
  const atZero = await number("SHORTRATE.ZC", 0, paramsOf({ ...rest, r0: 0 }), 5);
  expectClose(await number("SHORTRATE.ZC", 0, paramsOf(MODELS.CIR), 8, 3, 0), atZero, 1e-14);
  expectClose(
    await number("SHORTRATE.ZC", DATED, paramsOf(MODELS["CIR++"]), "7Y"),
    await number("CURVE.DF", DATED, "7Y"),
    1e-14,
  );
});

test("simulated quantiles of exponential Vasicek are lognormal", async () => {
  const { r0, k, theta, sigma } = MODELS["Exponential Vasicek"];
  const table = await spill(
    "SHORTRATE.SIMULATE",
    0,
    paramsOf(MODELS["Exponential Vasicek"]),
    4,
    "quantiles=50%,84.1345%",
  );
  const median = theta * (r0 / theta) ** Math.exp(-4 * k);
  const deviation = sigma * Math.sqrt((1 - Math.exp(-8 * k)) / (2 * k));
  expectClose(table[1].slice(3) as number[], [median, median * Math.exp(deviation)], 0.023);
  expectClose(under(table, "Mean"), [median * Math.exp(deviation ** 2 / 2)], 0, 3 * under(table, "Std error")[0]);
});

const BK = MODELS["Black-Karasinski"];
const LATER_NEGATIVE = [
  ["Maturity", "Zero"],
  [2, 0.02],
  [5, 0.005],
];

test.each([
  ["ZC", [NEGATIVE, BK, 5], /curve: has a negative forward rate.*Use CIR\+\+ or HW1F/],
  ["CAP", [LATER_NEGATIVE, BK, 5, 0.01], /curve: has a negative forward rate, -0.5% at 2 years/],
  ["CAP", [NEGATIVE, BK, 5, 0.01, "delta"], /curve: has a negative forward rate, -0.8%/],
  ["CAP", [0.00005, BK, 5, 0.01, "delta"], /options, output: delta needs rates 1 bp lower/],
  ["SIMULATE", [NEGATIVE, BK, 5], /curve: has a negative forward rate/],
  ["ZC", [NEGATIVE, { Model: "CIR", k: 0.1, theta: 0.02, sigma: 0.05 }, 5], /params: lacks r0.* negative/],
  ["ZC", [0, { ...MODELS.CIR, r0: -0.01 }, 5], /params, r0: .*CIR model, where none is negative/],
  ["ZC", [0, { ...MODELS.Dothan, r0: 0 }, 5], /params, r0: .*never 0 or negative/],
  ["ZC", [0, { ...MODELS.Dothan, k: 0.1 }, 5], /params: k has no place in the Dothan model/],
  ["ZC", [0, { r0: 0.02, k: 0.1, theta: 0.02, sigma: 0.01 }, 5], /params: has r0, but no Model setting/],
  ["ZC", [0, { ...MODELS.CIR, Model: "Vasicec" }, 5], /Did you mean Vasicek/],
  ["ZC", [0, { ...MODELS.Vasicek, sigma: 0.25 }, 5], /params, sigma: 0.25 is too large/],
  ["ZC", [0, MODELS.CIR, 5, 2, -0.01], /rate: -1% is below 0%/],
  ["ZC", [0.03, BK, 5, 2, 0], /rate: 0% is out of reach/],
  ["ZC", [0, MODELS.CIR, 1, 2], /maturity: .* is before the time/],
  ["ZC", [0.03, { a: 0.5, sigma: 0.01, b: 0.05, eta: 0.01, rho: 0 }, 5, 2], /params: has two factors/],
  ["ZC", [0, { ...MODELS.Dothan, sigma: 3 }, 100], /params: need a lattice past the limit/],
  ["SIMULATE", [0.03, BK, 50, "paths=1000000"], /options, paths: .* past the limit/],
])("%s refuses %j", async (name, [curve, params, ...rest], message) => {
  expect(await refusal(`SHORTRATE.${name}`, curve, paramsOf(params as never), ...rest)).toMatch(message);
});

test("Black-Karasinski prices a trade that ends before forward rates turn negative", async () => {
  const params = paramsOf(BK);
  expectClose(
    await number("SHORTRATE.CAP", LATER_NEGATIVE, params, 2, 0.02),
    await number("SHORTRATE.CAP", 0.02, params, 2, 0.02),
    1e-12,
  );
});
