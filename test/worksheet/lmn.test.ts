import { dayOf } from "../../src/core/time/day";
import reference from "../reference/lmn.json";
import { describeMarket, marketJson } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const PARAMS = [
  ["alpha", 0.006],
  ["beta", 0.35],
  ["sigma", 0.09],
  ["lambda0", 0.008],
];
const TENORS = ["6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y"];
const DATED = [
  ["Valuation date", "2026-03-02"],
  ["Convention", "EUR"],
  ["Maturity", "Zero"],
  ["1Y", 0.02],
  ["10Y", 0.03],
];
const HEADER = ["Maturity", "Spread"];
const ROUGH = [HEADER, ...[20, 25, 38, 52, 83, 105, 120].map((bp, i) => [TENORS[i], `${bp}bp`])];

async function modelQuotes(curve: unknown, options = "") {
  const spreads = await numbers("LMN.CDS", curve, PARAMS, down(...TENORS), options);
  return { spreads, table: [HEADER, ...spreads.map((spread, i) => [TENORS[i], spread])] };
}

describe("LMN.CDS and LMN.SURVIVAL", () => {
  const { intensity, spreads, survival } = reference.cases[0];
  const { alpha, beta, sigma, lambda0 } = intensity;
  const curve = [
    ["Maturity", "Discount"],
    ...reference.knots.map((time, i) => [time, Math.exp(reference.logDiscounts[i])]),
  ];

  test.each([
    ["names", Object.entries(intensity)],
    ["a bare list", [[alpha, beta, sigma, lambda0]]],
    ["a bare list with liquidity", down(alpha, beta, sigma, lambda0, 0.01, -0.002)],
    [
      "variances across",
      [
        ["α", "β", "σ²", "λ₀", "eta2"],
        [alpha, beta, sigma ** 2, lambda0, 1e-4],
      ],
    ],
  ])("match mpmath from %s", async (_, params) => {
    expectClose(await numbers("LMN.CDS", curve, params, [reference.maturities]), spreads, 1e-12);
    expectClose(await numbers("LMN.SURVIVAL", params, down(...reference.maturities)), survival, 1e-12);
  });

  test("the recovery option overrides the table's, which overrides 40%", async () => {
    const [flat, stated] = [
      [[0, 0, 0, 0.02]],
      [
        ["alpha", 0],
        ["beta", 0],
        ["sigma", 0],
        ["lambda0", 0.02],
        ["Recovery", 0.25],
      ],
    ];
    expectClose(await numbers("LMN.CDS", 0.03, flat, [[0, 5]]), [0.012, 0.012], 1e-14);
    expectClose(await number("LMN.CDS", 0.03, stated, 5), 0.015, 1e-14);
    expectClose(await number("LMN.CDS", 0.03, stated, 5, "recovery=0"), 0.02, 1e-14);
  });

  test("a quarterly premium at a constant intensity has its closed form", async () => {
    const [hazard, decay] = [0.02, 0.05];
    const left = Math.exp(-decay / 4);
    const annuity = left / 4 + (hazard * (1 - left * (1 + decay / 4))) / decay ** 2;
    const expected = (0.6 * hazard * (1 - left)) / decay / annuity;
    expectClose(await number("LMN.CDS", 0.03, [[0, 0, 0, hazard]], 5, "quarterly"), expected, 1e-12);
  });

  test("a dated premium accrues ACT/360 unless told otherwise", async () => {
    const zeroRates = [DATED[0], ["Maturity", "Zero"], ["1Y", "0%"]];
    const price = (options: string) => number("LMN.CDS", zeroRates, [[0, 0, 0, 0.02]], "2031-06-20", options);
    expectClose(await price("quarterly"), (0.012 * 360) / 365, 1e-13);
    expectClose(await price("quarterly; dayCount=ACT/365F"), 0.012, 1e-13);
  });

  test.each([
    [[[0.004, 0.3, 0.1]], 5, "", /params: lacks lambda0/],
    [PARAMS.filter(([name]) => name !== "sigma"), 5, "", /params: lacks sigma/],
    [[...PARAMS, ["sigma2", 0.01]], 5, "", /params: has both sigma and its square/],
    [[...PARAMS, ["Recovry", 0.2]], 5, "", /params.*Recovry/],
    [[[0.004, -0.3, 0.1, 0.01]], 5, "", /params, beta: -0.3 is out of range/],
    [[[0.004, 0.3, 9, 0.01]], 5, "", /params, sigma: .*Did you mean 9%/],
    [PARAMS, -1, "", /maturity: -1 is in the past/],
    [PARAMS, "2030-06-20", "", /maturity: .*Valuation date/],
    [PARAMS, 5, "recovery=40", /options, recovery: .*Did you mean 40%/],
    [PARAMS, 5, "stub=long first", /options, stub: means nothing for a continuous premium/],
  ])("LMN.CDS refuses %j, %j, %j", async (params, maturity, options, message) => {
    expect(await refusal("LMN.CDS", 0.03, params, maturity, options)).toMatch(message);
  });

  test("LMN.SURVIVAL refuses dates and the past", async () => {
    expect(await refusal("LMN.SURVIVAL", PARAMS, "2030-06-20")).toMatch(/maturity: .*Enter years or a tenor/);
    expect(await refusal("LMN.SURVIVAL", PARAMS, "-6M")).toMatch(/maturity: -6M is in the past/);
  });
});

describe("LMN.CALIBRATE", () => {
  test.each([
    [0.03, ""],
    [0.03, "recovery=0%"],
    [DATED, "recovery=25%; quarterly"],
  ])("spills a table that reprices the quotes as it is (%#)", async (curve, options) => {
    const { spreads, table } = await modelQuotes(curve, options);
    const params = await spill("LMN.CALIBRATE", curve, table, options);
    expect(params.map(([label]) => label).join()).toBe(
      "alpha,beta,sigma,lambda0,Recovery,Frequency,RMSE,Max error,Status",
    );
    expect(beside(params, "Status")).toBe("converged");
    expectClose(await numbers("LMN.CDS", curve, params, down(...TENORS)), spreads, 1e-9);
    expectClose(await number("LMN.SURVIVAL", params, 5), await number("LMN.SURVIVAL", PARAMS, 5), 1e-7);
  });

  test("output=fit sorts the quotes, and agrees with the parameters and their diagnostics", async () => {
    const shuffled = [["Recovery", 0.3], HEADER, ...ROUGH.slice(1).reverse()];
    const [params, fit] = [
      await spill("LMN.CALIBRATE", DATED, shuffled),
      await spill("LMN.CALIBRATE", DATED, shuffled, "fit"),
    ];
    expect(fit[0]).toEqual(["Maturity", "Market", "Model", "Error"]);
    expect(fit[1].slice(0, 2)).toEqual([dayOf(2026, 9, 2), 0.002]);
    expect(beside(params, "Recovery")).toBe(0.3);
    const model = await numbers("LMN.CDS", DATED, params, down(...under(fit, "Maturity")));
    const errors = under(fit, "Market").map((quote, i) => model[i] - quote);
    expectClose(under(fit, "Model"), model, 1e-13);
    expectClose(under(fit, "Error"), errors, 0, 1e-15);
    expectClose(beside(params, "RMSE") as number, Math.hypot(...errors) / Math.sqrt(7), 1e-10);
    expectClose(beside(params, "Max error") as number, Math.max(...errors.map(Math.abs)), 1e-10);
  });

  test("holds fixed parameters, and reports bounds", async () => {
    const { table } = await modelQuotes(0.03);
    const fixed = await spill("LMN.CALIBRATE", 0.03, table, "fix=sigma,beta; sigma=9%; beta=0.35");
    expectClose(
      fixed.slice(0, 4).map((row) => row[1] as number),
      PARAMS.map((row) => row[1] as number),
      1e-8,
    );
    const bounded = await spill("LMN.CALIBRATE", 0.03, table, [
      ["betaMax", 0.2],
      ["fix", "sigma"],
      ["sigma", 0.09],
    ]);
    expect([beside(bounded, "beta"), beside(bounded, "Status")]).toEqual([0.2, "beta at upper bound 0.2"]);
    expect(beside(await spill("LMN.CALIBRATE", 0.03, ROUGH, "feller"), "Status")).toMatch(/Feller's condition/);
  });

  test("a quote of weight 0 is left out", async () => {
    const { spreads } = await modelQuotes(0.03);
    const rows = spreads.map((spread, i) => (i === 3 ? [TENORS[i], 0.05, 0] : [TENORS[i], spread, 2]));
    const fit = await spill("LMN.CALIBRATE", 0.03, [[...HEADER, "Weight"], ...rows], "fit");
    expectClose(under(fit, "Model"), spreads, 1e-8);
  });

  test("reads a generous selection on every platform", async () => {
    const expected = await spill("LMN.CALIBRATE", 0.03, ROUGH);
    const padded = [[...HEADER, "Weight"], ...ROUGH.slice(1).map((row) => [...row, ""]), ["", "", ""]];
    for (const table of onEveryPlatform(padded)) expect(await spill("LMN.CALIBRATE", 0.03, table)).toEqual(expected);
  });

  test("a lone spread is a flat curve", async () => {
    const params = await spill("LMN.CALIBRATE", 0.03, "60bp");
    expectClose(await number("LMN.SURVIVAL", params, 5), Math.exp(-0.05), 1e-8);
  });

  test.each([
    [ROUGH, "fix=sigma", /options: sigma is fixed but has no value/],
    [ROUGH, "fix=sigam", /options, fix: .*Did you mean sigma/],
    [ROUGH, "betaMin=2; betaMax=1", /options: the lower bound of beta/],
    [ROUGH, "feller; sigmaMin=1; alphaMax=0.1", /options: .*Feller's condition needs an alpha of 0.5/],
    [[HEADER, [1, 0.01], [5, 120]], "", /cds, row 3, Spread: .*Did you mean 120bp/],
    [[HEADER, [1, 0.01], [3, 0], [5, 0.02]], "", /cds, row 3, Spread: .*empty cell/],
    [[HEADER, [0, 0.01], [5, 0.02]], "", /cds, row 2, Maturity: is empty or today/],
    [[HEADER, [5, 0.01], ["5Y", 0.02]], "", /cds, row 3: contradicts row 2/],
    [
      [
        [1, 0.01, -1],
        [5, 0.02, 1],
      ],
      "",
      /cds, row 1, Weight: -1 is out of range/,
    ],
    [Array.from({ length: 101 }, (_, i) => [i + 1, 0.01]), "", /cds: 101 is past the limit of 100/],
    [null, "", /cds: is empty/],
  ])("refuses bad input (%#)", async (quotes, options, message) => {
    expect(await refusal("LMN.CALIBRATE", 0.03, quotes, options)).toMatch(message);
  });
});

describeMarket("a name near default", () => {
  test("is fitted better than by any flat curve", async () => {
    type Quotes = { tenors: string[]; parSpreads: number[]; recovery: number };
    const { tenors, parSpreads, recovery } = marketJson<Quotes>("cds_distressed_2020-04-01.json");
    const table = [
      ["Recovery", recovery],
      ["Unit", "decimal"],
      HEADER,
      ...tenors.map((tenor, i) => [tenor, parSpreads[i]]),
    ];
    const flatError = (Math.max(...parSpreads) - Math.min(...parSpreads)) / 2;
    const params = await spill("LMN.CALIBRATE", 0.001, table);
    expect(beside(params, "Status")).not.toMatch(/stalled|iterations/);
    expect(beside(params, "Max error")).toBeLessThan(flatError);
  });
});
