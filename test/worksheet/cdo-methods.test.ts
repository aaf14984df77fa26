import { readFileSync } from "node:fs";
import { cdo } from "../../src/worksheet/credit/examples/cdo";
import reference from "../reference/tranches.json";
import { beside, down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const POOL = [["Count", "Notional", "Recovery", "Hazard"], ...reference.pool];
const [ATTACH, DETACH] = [[reference.points.slice(0, -1)], [reference.points.slice(1)]];
const DATED = [
  ["Valuation date", "2024-05-14"],
  ["Maturity", "Zero"],
  ["1Y", 0.01],
  ["10Y", 0.04],
];
const TERMS = [
  ["Count", "Recovery", "Loading", "1Y", "3Y", "7Y"],
  [6, 0.3, 0.7, 0.02, 0.04, 0.05],
  [9, 0.55, 0.4, 0.03, 0.025, 0.03],
];

test.each(reference.spreads)("$method at correlation $correlation agrees with scipy", async (row) => {
  const got = await numbers(
    "CDO.SPREAD",
    reference.rate,
    POOL,
    reference.years,
    ATTACH,
    DETACH,
    row.correlation,
    row.method,
  );
  expectClose(got, row.spreads, 1e-4, 1e-6);
});

describe("limits", () => {
  const equal = [
    ["Count", "Hazard"],
    [40, 0.05],
  ];

  test.each(["beta", "lhp"])("%s at correlation 1 has equal names default as one", async (method) => {
    expectClose(await number("CDO.SPREAD", 0, equal, 5, 0.1, 0.2, 1, method), 0.05, 1e-6);
  });

  test.each(["beta", "lhp"])("%s keeps the pool's own legs", async (method) => {
    const whole = (options) => number("CDO.SPREAD", DATED, TERMS, 5, 0, 1, 0.3, options);
    expectClose(await whole(method), await whole("recursion"), 1e-6);
  });

  test("lhp at correlation 0 loses on a timetable", async () => {
    // The loss is 0.6 (1 − exp(−0.05 t)), and the annuity is the mean time at which the tranche's layers go.
    const integral = (loss) => ((0.6 - loss) * Math.log1p(-loss / 0.6) + loss) / 0.05;
    const expected = 0.03 / (integral(0.06) - integral(0.03));
    expectClose(await number("CDO.SPREAD", 0, equal, 5, 0.03, 0.06, 0, "lhp"), expected, 1e-4);
  });

  test("the recursion tends to lhp", async () => {
    const price = (options) => number("CDO.SPREAD", 0.03, "60bp", 5, 0.03, 0.06, 0.3, options);
    const [coarse, fine] = [await price("names=2000"), await price("names=4000")];
    expectClose(2 * fine - coarse, await price("lhp"), 1e-4);
  });
});

describe("montecarlo", () => {
  const simulate = (name, ...rest) => spill(name, DATED, TERMS, 5, ATTACH, DETACH, 0.3, ...rest);

  test.each([["CDO.SPREAD"], ["CDO.UPFRONT", "500bp"]])(
    "%s is within its error of the recursion",
    async (name, ...running) => {
      const table = await simulate(name, ...running, "montecarlo; paths=40000; output=all");
      const [exact, errors] = [(await simulate(name, ...running))[0], under(table, "Std error")];
      under(table, "Price").forEach((price, i) => expectClose(price, exact[i], 0, 4 * errors[i] + 1e-12));
    },
  );

  test("the standard error is the scatter between seeds", async () => {
    const runs = [];
    for (let seed = 1; seed <= 150; seed++)
      runs.push(await spill("CDO.SPREAD", 0.03, "300bp", 5, 0, 0.1, 0.3, `mc; names=10; paths=300; seed=${seed}; all`));
    const mean = (values) => values.reduce((a, b) => a + b) / values.length;
    const prices = runs.map((run) => beside(run, "Price"));
    const scatter = Math.sqrt(mean(prices.map((price) => (price - mean(prices)) ** 2)));
    expectClose(mean(runs.map((run) => beside(run, "Std error"))), scatter, 0.15);
  });

  test("a tranche's price does not depend on what is priced with it, and the seed is 1", async () => {
    const [row] = await simulate("CDO.SPREAD", "mc; paths=2000");
    const alone = await number(
      "CDO.SPREAD",
      DATED,
      TERMS,
      5,
      ATTACH[0][1],
      DETACH[0][1],
      0.3,
      "mc; paths=2000; seed=1",
    );
    expectClose(alone, row[1], 1e-12);
  });

  test("a sold notional has a positive error", async () => {
    const error = (notional) => simulate("CDO.UPFRONT", 0.01, `mc; paths=500; output=std error; notional=${notional}`);
    expect(await error(-10)).toEqual(await error(10));
    expect((await error(-10))[0][0]).toBeGreaterThan(0);
  });
});

describe("upfronts and legs", () => {
  test.each([[0.03], [DATED]])("the upfront at the par spread is 0", async (curve) => {
    const par = await number("CDO.SPREAD", curve, TERMS, 5, 0.03, 0.07, 0.3);
    expect(await number("CDO.UPFRONT", curve, TERMS, 5, 0.03, 0.07, 0.3, par)).toBeCloseTo(0, 14);
  });

  test("a first-to-default tranche has the legs of the summed hazard", async () => {
    const args = [
      0,
      [
        ["Count", "Hazard"],
        [10, 0.02],
      ],
      5,
      0,
      0.06,
      0,
    ];
    const protection = -Math.expm1(-1);
    const table = await spill("CDO.SPREAD", ...args, "output=all");
    expect(table.map(([label]) => label)).toEqual(["Price", "Protection", "Annuity"]);
    expectClose(
      table.map((row) => row[1]),
      [0.2, protection, protection / 0.2],
      1e-7,
    );
    const upfronts = await numbers("CDO.UPFRONT", ...args, down(0, "500bp"), "notional=100");
    expectClose(upfronts, [100 * protection, 75 * protection], 1e-7);
  });

  test("on a dated curve the upfront is paid three business days on", async () => {
    const table = await spill("CDO.UPFRONT", DATED, TERMS, 5, 0, 0.03, 0.3, 0.05, "all");
    const value = beside(table, "Protection") - 0.05 * beside(table, "Annuity");
    expectClose(beside(table, "Price"), value / (await number("CURVE.DF", DATED, "2024-05-17")), 1e-12);
  });
});

test.each([
  ["paths=1000", /options, paths: .*method=montecarlo/],
  ["beta; seed=2", /options, seed: .*method=montecarlo/],
  ["output=stdError", /options, output: .*method=montecarlo/],
  ["method=recursive", /recursion/],
  ["mc; names=10000; paths=1000000", /options, paths: .*limit of 2,000,000,000/],
])("refuses %s", async (options, message) => {
  expect(await refusal("CDO.SPREAD", 0.03, 0.006, 5, 0, 0.03, 0.3, options)).toMatch(message);
});

test("the Beta law is as far off on the example sheet's pool as the manual says", async () => {
  const pool = cdo.blocks[1].cells.map((row) => row.map(({ value }) => value));
  const strikes = [[[0, 0, 0.03, 0, 0.1, 0.25, 0.75, 0.9]], [[0.01, 0.03, 0.1, 0.1, 0.25, 0.5, 0.9, 1]]];
  const spreads = (method) => numbers("CDO.SPREAD", 0.03, pool, 5, ...strikes, null, `strikeBase=loss; ${method}`);
  const [exact, beta] = [await spreads("recursion"), await spreads("beta")];
  const stated = /Beta law's error(.*)/.exec(readFileSync("docs/tranches.md", "utf8"))![1].replaceAll("−", "-");
  expect(beta.map((spread, i) => Math.round(100 * (spread / exact[i] - 1)))).toEqual(
    stated.match(/[-+]\d+/g)!.map(Number),
  );
});
