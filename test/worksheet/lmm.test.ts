import reference from "../reference/lmm.json";
import { NEGATIVE } from "../support/gaussian";
import { MARKET_MODEL, modelOn, paramsOf } from "../support/rate-models";
import { beside, down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";

const CURVE = [
  ["Maturity", "Zero"],
  [1, 0.02],
  [5, 0.03],
  [20, 0.045],
];
const DATED = [
  ["Valuation date", "2016-02-05", ""],
  ["Convention", "EUR", ""],
  ["Maturity", "Zero", "Projection"],
  ["1Y", -0.003, 0],
  ["5Y", -0.001, 0.002],
  ["30Y", 0.01, 0.012],
];
/** As in test/reference/lmm.py. */
const ANNUAL = { Period: "1Y", Horizon: 12, Shift: 0.01, sigma: 0.25, lambda: 0.04, rhoInf: 0.2, beta: 0.2, nu: 0.1 };
const annual = paramsOf(ANNUAL);
const BLACK = "model=lognormal; shift=1%";

/** Within three standard errors, which are themselves under `share` of the values. */
async function expectSimulated(expected: number[], share: number, name: string, args: unknown[], options: string) {
  const [prices, errors] = [
    await numbers(name, ...args, options),
    await numbers(name, ...args, `${options}; output=stdError`),
  ];
  expected.forEach((value, i) => {
    expect(errors[i]).toBeLessThan(share * value);
    expectClose(prices[i], value, 0, 3 * errors[i]);
  });
}

describe("caps", () => {
  const strikes = down(0.02, "ATM", 0.06);
  const flat = paramsOf({ sigma: 0.2, beta: 0.1, Shift: 0.01, Period: "3M" });

  test.each(["cap", "floor"])(
    "a %s is Black's, by each formula and by simulation of quarterly forwards",
    async (type) => {
      const options = `${type}; frequency=4`;
      const black = await numbers("CAP.BLACK", CURVE, "5Y", strikes, 0.2, `${options}; shift=1%`);
      expectClose(await numbers("LMM.CAP", CURVE, flat, "5Y", strikes, `${options}; frozen`), black, 1e-12);
      expectClose(await numbers("LMM.CAP", CURVE, flat, "5Y", strikes, `${options}; convexity`), black, 1e-7);
      await expectSimulated(black, 0.01, "LMM.CAP", [CURVE, flat, "5Y", strikes], `${options}; paths=2000`);
    },
  );

  const abcd = (x: number) => (0.05 + 0.1 * x) * Math.exp(-0.6 * x) + 0.12;
  test.each([
    ["decaying", paramsOf({ sigma: 0.3, lambda: 0.1 }), (x: number) => 0.3 * Math.exp(-0.1 * x)],
    ["abcd", paramsOf({ a: 0.05, b: 0.1, c: 0.6, d: 0.12 }), abcd],
    [
      "piecewise and scaled",
      [
        ["Until", "sigma", "scale"],
        ["15M", 0.3, 1],
        ["2Y", 0.1, 1],
        ["9Y", 0.2, 0.5],
      ],
      (x: number) => (x < 1.25 ? 0.3 : x < 2 ? 0.1 : 0.2) * (7 - x < 2 ? 1 : 0.5),
    ],
  ])("a caplet's variance is the integral of a %s volatility's square", async (_, params, vol) => {
    let variance = 0;
    for (let i = 0; i < 28_000; i++) variance += vol((i + 0.5) / 4000) ** 2 / 4000;
    const expected = Math.sqrt(variance / 7);
    const args = [CURVE, params, 7, 0.5, down(0.02, 0.08)];
    expectClose(await numbers("LMM.SWAPTIONVOL", ...args, "lognormal"), [expected, expected], 1e-6);
    await expectSimulated([expected, expected], 0.01, "LMM.SWAPTIONVOL", args, "lognormal; montecarlo; paths=3000");
  });

  test("the first period is worth its known payment", async () => {
    const [whole, rest] = ["frozen; firstPeriod=true", "frozen"];
    const first =
      (await number("LMM.CAP", 0.03, 0.2, 2, 0.01, whole)) - (await number("LMM.CAP", 0.03, 0.2, 2, 0.01, rest));
    expectClose(first, 1 - 1.005 * Math.exp(-0.015), 1e-12);
  });

  test("delta and vega are those of Black's formula", async () => {
    const black = (curve: number, vol: number) => number("CAP.BLACK", curve, 5, 0.035, vol, "notional=-1e6");
    const expected = {
      Price: await black(0.03, 0.2),
      Delta: 50 * ((await black(0.030001, 0.2)) - (await black(0.029999, 0.2))),
      Vega: 50 * ((await black(0.03, 0.2001)) - (await black(0.03, 0.1999))),
    };
    for (const [method, tolerance] of [
      ["frozen", 1e-4],
      ["paths=2000", 0.01],
    ] as const) {
      const all = await spill("LMM.CAP", 0.03, 0.2, 5, 0.035, `${method}; output=all; notional=-1e6`);
      for (const [label, value] of Object.entries(expected))
        expectClose(beside(all, label) as number, value, tolerance);
      expect(Math.sign((beside(all, "Std error") as number) ?? 0)).toBe(method === "frozen" ? 0 : 1);
    }
  });
});

describe("swaptions", () => {
  test.each(reference.frozen)("frozen weights give numpy's $expiry into $tenor", async ({ expiry, tenor, vol }) => {
    expectClose(await number("LMM.SWAPTIONVOL", CURVE, annual, expiry, tenor, "ATM", `frozen; ${BLACK}`), vol, 1e-8);
  });

  test("simulation agrees with a plain one under the terminal measure", async () => {
    const rows = reference.receivers4Into8;
    const table = await spill(
      "LMM.SWAPTION",
      CURVE,
      annual,
      4,
      8,
      down(...rows.map(({ strike }) => strike)),
      "receiver; output=all",
    );
    rows.forEach(({ price, error }, i) =>
      expectClose(under(table, "Price")[i], price, 0, 3 * Math.hypot(error, under(table, "Std error")[i])),
    );
  });

  test("both formulas are within 0.3 points of simulation at the money, and convexity away from it too", async () => {
    const params = paramsOf({ sigma: 0.2, lambda: 0.02, beta: 0.1, rhoInf: 0.2, Shift: 0.01, Period: "1Y" });
    const args = [CURVE, params, down(1, 5, 10, 5, 5), down(10, 25, 10, 25, 25), down("ATM", "ATM", "ATM", 0.03, 0.08)];
    const [simulated, frozen, convexity] = await Promise.all(
      ["montecarlo; paths=40000", "frozen", "convexity"].map((how) =>
        numbers("LMM.SWAPTIONVOL", ...args, `${how}; ${BLACK}`),
      ),
    );
    expectClose(frozen.slice(0, 3), simulated.slice(0, 3), 0, 0.003);
    expectClose(convexity.slice(0, 3), simulated.slice(0, 3), 0, 0.0005);
    expectClose(convexity, simulated, 0, 0.003);
    expect(Math.abs(frozen[3] - simulated[3])).toBeGreaterThan(0.005);
  });

  test("with dates, two curves and negative rates, formula and simulation agree, and parity is exact", async () => {
    const args = [DATED, paramsOf(MARKET_MODEL), down("1M", "7M", "5Y"), "5Y", -0.001];
    await expectSimulated(
      await numbers("LMM.SWAPTION", ...args, "convexity"),
      0.005,
      "LMM.SWAPTION",
      args,
      "paths=4000",
    );
    const swap = async (name: string, ...rest: unknown[]) => {
      const [payers, receivers] = [await numbers(name, ...rest, "payer"), await numbers(name, ...rest, "receiver")];
      return payers.map((payer, i) => payer - receivers[i]);
    };
    expectClose(
      await swap("LMM.SWAPTION", ...args),
      await swap("SWAPTION.BACH", DATED, ...args.slice(2), 0.005),
      0,
      1e-13,
    );
  });

  test("a 30-year swap with dates fits within a horizon of 30 years", async () => {
    const params = paramsOf({ ...MARKET_MODEL, Horizon: 30, Period: "3M" });
    const vols = async (expiry: string) => number("LMM.SWAPTIONVOL", DATED, params, expiry, "1Y", "ATM");
    expectClose(await vols("29Y"), await vols("28Y11M"), 0.002);
  });

  test("the standard error is the spread between seeds", async () => {
    const run = (options: string) => number("LMM.SWAPTION", CURVE, annual, 4, 8, 0.06, `paths=500; ${options}`);
    const prices = await Promise.all(Array.from({ length: 60 }, (_, seed) => run(`seed=${seed}`)));
    const mean = prices.reduce((sum, price) => sum + price) / 60;
    expectClose(
      Math.sqrt(prices.reduce((sum, price) => sum + (price - mean) ** 2, 0) / 59),
      await run("output=stdError"),
      0.3,
    );
  });

  test("wild volatilities still give Black's caplet, where the correction refuses", async () => {
    const params = paramsOf({ sigma: 0.8, Period: "1Y" });
    const black = await numbers("SWAPTION.BLACK", 0.04, 10, 1, "ATM", 0.8);
    await expectSimulated(black, 0.02, "LMM.SWAPTION", [0.04, params, 10, 1, "ATM"], "paths=8000");
    expect(await refusal("LMM.SWAPTIONVOL", 0.04, params, 10, 20, "ATM")).toMatch(
      /^#N\/A .*too high for the convexity/,
    );
  });

  test.each(["montecarlo; paths=200", "convexity", "frozen"])("%s: what is sure is worth the swap", async (method) => {
    for (const [params, expiry, strike] of [
      ["0%", 2, 0.02],
      [0.2, 0, 0.02],
      [0.2, 2, -0.01],
    ]) {
      const swap = await number("SWAP.PV", CURVE, expiry, 5, strike);
      expectClose(await number("LMM.SWAPTION", CURVE, params, expiry, 5, strike, method), swap, 1e-12);
    }
  });
});

describe("correlations", () => {
  test("are numpy's principal components, renormalised", async () => {
    const matrix = await spill("LMM.CORRELATION", annual, down(1, 5, 12));
    expectClose(matrix.slice(1).flatMap((row) => row.slice(1)) as number[], reference.correlations.flat(), 0, 1e-12);
    const factors = await spill("LMM.CORRELATION", annual, 1, "factors");
    expectClose(beside(factors, "Variance explained") as number, reference.explained, 1e-12);
  });

  test("are the formula's own with every factor", async () => {
    const matrix = await spill("LMM.CORRELATION", paramsOf({ ...ANNUAL, Factors: 13 }), down(2, 7));
    expectClose(matrix[1][2] as number, 0.2 + 0.8 * Math.exp(-1 / 1.2), 1e-12);
  });

  test("that are not positive definite are reported, and repaired", async () => {
    const params = paramsOf({ ...ANNUAL, rhoInf: 0, beta: 0.2, nu: 20, Factors: 13 });
    const table = await spill("LMM.CORRELATION", params, 3, "factors");
    expect(reference.leastEigenvalueAtNu20).toBeLessThan(-1e-4);
    expectClose(beside(table, "Least eigenvalue") as number, reference.leastEigenvalueAtNu20, 1e-8);
    expectClose(Math.hypot(...(table[3].slice(1) as number[])), 1, 1e-12);
  });
});

describe("LMM.SIMULATE", () => {
  const params = paramsOf(MARKET_MODEL);

  test("discount factors match the curve, on the grid and between its dates", async () => {
    const times = down(0.2, 1, 3.3, 10.4);
    const table = await spill("LMM.SIMULATE", NEGATIVE, params, times, "discount; paths=4000");
    (await numbers("CURVE.DF", NEGATIVE, times)).forEach((factor, i) =>
      expectClose(under(table, "Mean")[i], factor, 0, 3 * under(table, "Std error")[i]),
    );
  });

  test("the short rate is the zero rate over an instant", async () => {
    const paths = async (what: string) =>
      (await spill("LMM.SIMULATE", CURVE, params, down(0, 2.2), `output=paths; ${what}`)).slice(1).flat() as number[];
    expectClose(await paths("quantity=rate"), await paths("quantity=zero; tenor=0.00001"), 0, 1e-7);
  });

  test("the paths shown are the ones summarised", async () => {
    const args = [CURVE, params, down(1, 2)];
    const shown = (await spill("LMM.SIMULATE", ...args, "output=paths; paths=1100")).slice(1) as number[][];
    expect(new Set(shown[1]).size).toBe(1101);
    const means = shown.map((row) => row.slice(1).reduce((sum, rate) => sum + rate) / 1100);
    expectClose(under(await spill("LMM.SIMULATE", ...args, "paths=1100"), "Mean"), means, 1e-12);
  });

  test.each([
    ["LMM.SIMULATE", [CURVE, params, down(1, 2), "paths=3000"]],
    ["LMM.SWAPTION", [CURVE, params, 2, 3, "ATM", "paths=3000; output=all"]],
  ])(
    "%s is the same in any number of workers",
    async (name, args) => {
      expect((await outcomeInWorkers(2, name, ...args)).spill).toEqual(await spill(name, ...args));
    },
    60_000,
  );
});

test("the formula for any flows agrees with the swaption's own", async () => {
  const strike = 0.05;
  const flows = { times: [4, 5, 6, 7], amounts: [-1, strike, strike, 1 + strike] };
  const own = await number("LMM.SWAPTION", CURVE, annual, 4, 3, strike, "receiver; convexity");
  expectClose(modelOn(CURVE, paramsOf({ Model: "BGM", ...ANNUAL })).option({ expiry: 4, flows }), own, 1e-7);
});

describe("refusals", () => {
  test.each([
    [{ sigma: 20 }, /sigma: 20 is too large.*Did you mean 20%/],
    [{ beta: 0.1 }, /lacks a volatility/],
    [{ a: 0.03, sigma: 0.01 }, /has a beside sigma/],
    [{ sigma: 0.2, rhoInf: 0.5 }, /lacks beta/],
    [{ sigma: 0.2, rho: 0.5 }, /has one correlation/],
    [{ sigma: 0.2, Frequency: 4 }, /as a Period/],
    [{ sigma: 0.2, Period: "2M" }, /Enter 1M, 3M, 6M or 1Y/],
    [{ sigma: 0.2, Period: "3M", Horizon: 31 }, /Horizon: 124 is past the limit of 120 forwards/],
    [{ sigma: 0.2, Horizon: 5 }, /has a Horizon of 5 years, but rates are needed up to/],
    [{ sigma: 0.2, Horizon: "2040-01-01" }, /is a date/],
    [{ Model: "CIR", sigma: 0.2 }, /Model/],
  ])("params %j", async (values, message) => {
    const text = await refusal("LMM.SWAPTION", CURVE, paramsOf(values), 5, 5, "ATM");
    expect(text).toMatch(/^#VALUE! params/);
    expect(text).toMatch(message);
  });

  test.each([
    ["LMM.CAP", [-0.004, 0.2, 5, 0], /params: the forward rate at .* stay above 0%\. Use a larger shift, such as 3%/],
    ["LMM.CAP", [0.03, "65bp", 5, 0.03], /params: .*looks like a normal volatility/],
    ["LMM.CAP", [0.03, 0, 5, 0.03], /params: is 0, which is likely an empty cell/],
    ["LMM.CAP", [0.03, 0.2, 5, 0.03, "frozen; paths=1000"], /paths: is for a simulation/],
    ["LMM.CAP", [0.03, 0.2, 5, 0.03, "frozen; output=stdError"], /stdError is for a simulation/],
    ["LMM.CAP", [0.03, annual.with(0, ["Period", "3M"]), 12, 0.03, "paths=1e7"], /paths: .* past the limit/],
    ["LMM.SWAPTIONVOL", [0.03, 0.2, 0, 5, "ATM"], /expiry: is today/],
    ["LMM.SWAPTIONVOL", [0.03, 0.2, 1, 5, "ATM", "shift=1%"], /means nothing to a normal volatility/],
    ["LMM.SWAPTIONVOL", [0.03, 0.2, 1, 5, -0.01], /strike: .*no time value/],
    ["LMM.SIMULATE", [0.03, 0.2, 40], /params: has a Horizon of 30 years/],
    ["LMM.SIMULATE", [0.03, 0.2, [Array.from({ length: 11 }, (_, i) => i + 1)], "paths=1e6"], /past the limit/],
    ["LMM.CORRELATION", [0.2, 31], /fixings: 31 years is past the Horizon/],
    ["SHORTRATE.CAP", [0.03, paramsOf(MARKET_MODEL), 5, 0.03], /Model/],
  ])("%s %#", async (name, args, message) => expect(await refusal(name, ...args)).toMatch(message));
});
