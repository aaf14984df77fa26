import { plainBermudan } from "../../bench/plain-bermudan";
import reference from "../reference/gaussian.json";
import { CURVE, DUAL, NEGATIVE, ONE, PIECEWISE, TWO } from "../support/gaussian";
import { down, expectClose, number, numbers, refusal } from "../support/sheet";

const MODELS = [
  ["HW1F", ONE],
  ["HW2F", PIECEWISE],
] as const;
/** 0.01 bp and 0.1 bp. */
const ACCURACY = { HW1F: 1e-6, HW2F: 1e-5 };

test.each([
  ["bermudan", ""],
  ["amortising", `receiver; notionals=${reference.notionals}`],
  ["oddDates", `floatFrequency=12M; exercises=${reference.oddDates}`],
])("QuantLib's %s, with dates, two curves and piecewise volatility", async (name, options) => {
  const params = [["Until", "a", "sigma"], ...reference.piecewise];
  const price = await number("HW1F.BERMUDAN", DUAL, params, "3Y", "6Y", reference.strike, `unadjusted; ${options}`);
  expectClose(price, reference.twoCurves[name], 0, 1e-6);
});

test.each([
  ["HW1F", ONE, 0.01],
  ["HW2F", TWO, 0.2],
])("%s agrees with brute force, on negative rates", async (prefix, params, spacing) => {
  const [a, sigma, b = 1, eta = 0, rho = 0] = params[0];
  const trade = { discount: (time) => Math.exp(0.005 * time), expiry: 1, tenor: 4, strike: -0.004 };
  const expected = plainBermudan({ ...trade, params: { a, sigma, b, eta, rho } }, spacing);
  expectClose(await number(`${prefix}.BERMUDAN`, -0.005, params, 1, 4, -0.004), expected, 0, ACCURACY[prefix] / 4);
});

describe.each(MODELS)("%s", (prefix, params) => {
  const price = (name, curve, ...terms) => number(`${prefix}.${name}`, curve, params, ...terms);

  test.each([
    [DUAL, 0.025],
    [NEGATIVE, -0.006],
  ])("one exercise is the European, and more never lower the value", async (curve, strike) => {
    for (const type of ["payer", "receiver"]) {
      const values = [];
      for (const dates of ["2Y", "2Y,5Y", "1Y,2Y,5Y", "1Y,2Y,3Y,5Y,7Y"])
        values.push(await price("BERMUDAN", curve, "2Y", "6Y", strike, `${type}; exercises=${dates}`));
      expectClose(values[0], await price("SWAPTION", curve, "2Y", "6Y", strike, type), 0, 1e-7);
      for (let i = 1; i < values.length; i++) expect(values[i]).toBeGreaterThan(values[i - 1] - 1e-7);
      expect(values[3]).toBeGreaterThan(values[0] + 1e-3);
    }
  });

  test.each([
    [CURVE, 0, ""],
    [NEGATIVE, 1.5, "frequency=6M"],
    [DUAL, 0, "frequency=3M"],
    [DUAL, "2029-03-06", "SOFR"],
  ])("cancellable = swap + Bermudan", async (curve, start, options) => {
    // The expiry that the spot lag takes to this start.
    const expiry = typeof start === "string" ? "2029-03-02" : start;
    const swap = await number("SWAP.PV", curve, start, 3, 0.02, options);
    for (const [type, other, sign] of [
      ["payer", "receiver", 1],
      ["receiver", "payer", -1],
    ] as const) {
      const right = await price("BERMUDAN", curve, expiry, 3, 0.02, `${other}; ${options}`);
      expectClose(
        await price("CANCELLABLE", curve, start, 3, 0.02, `${type}; ${options}`),
        sign * swap + right,
        0,
        1e-7,
      );
    }
  });

  test("periods before the first exercise cannot be cancelled", async () => {
    const options = "exercises=2.5,2.75,4; notionals=3,3,2,2,1";
    const stepped = await Promise.all([2, 4, 5].map((tenor) => number("SWAP.PV", CURVE, 1, tenor, 0.03)));
    const right = await price("BERMUDAN", CURVE, 1, 5, 0.03, `receiver; ${options}`);
    const expected = stepped[0] + stepped[1] + stepped[2] + right;
    expectClose(await price("CANCELLABLE", CURVE, 1, 5, 0.03, options), expected, 0, 1e-7);
  });

  test("an exercise date is honoured to the day", async () => {
    const on = (day) => price("BERMUDAN", DUAL, "2029-03-02", "4Y", 0.025, `exercises=${day}`);
    const withLag = (day, lag) => price("SWAPTION", DUAL, day, "4Y", 0.025, `spotLag=${lag}`);
    const [wednesday, thursday] = [await on("2029-02-28"), await on("2029-03-01")];
    expectClose([wednesday, thursday], [await withLag("2029-02-28", 4), await withLag("2029-03-01", 3)], 0, 1e-7);
    expect(thursday - wednesday).toBeGreaterThan(3e-6);
  });

  test("delta is stable from one basis point to the next", async () => {
    const deltas = [];
    for (let step = 0; step < 24; step++) deltas.push(await price("BERMUDAN", 0.03 + step * 1e-4, 1, 4, 0.03, "delta"));
    for (let i = 1; i + 1 < deltas.length; i++) expectClose(deltas[i], (deltas[i - 1] + deltas[i + 1]) / 2, 1e-4);
  });

  test("with one exercise, the sensitivities are the European's", async () => {
    const all = async (name, options) =>
      (await numbers(`${prefix}.${name}`, DUAL, params, 2, 6, 0.025, options)).filter(
        (cell) => typeof cell === "number",
      );
    expectClose(await all("BERMUDAN", "all; exercises=2"), await all("SWAPTION", "all"), 1e-3);
  });

  test("refusals", async () => {
    const refused = (name, ...terms) => refusal(`${prefix}.${name}`, DUAL, params, ...terms);
    expect(await refused("BERMUDAN", 1, 3, 0.02, "notionals=1,1")).toMatch(/notionals: has 2 values.*3 fixed periods/);
    expect(await refused("BERMUDAN", 1, 3, 0.02, "exercises=3.5")).toMatch(
      /exercises: .* after the last period starts/,
    );
    expect(await refused("BERMUDAN", 1, 3, 0.02, "exercises=2020-01-01")).toMatch(/exercises: .* before the valuation/);
    expect(await refused("BERMUDAN", 1, 60, 0.02, "monthly")).toMatch(/tenor: 720 is past the limit of 600/);
    expect(await refused("CANCELLABLE", "-1Y", 3, 0.02)).toMatch(/start: -1Y is in the past/);
  });
});

test("ATM is the par rate of the amortising swap", async () => {
  const side = (type) => number("HW1F.BERMUDAN", CURVE, ONE, 1, 4, "ATM", `${type}; exercises=1; notionals=9,5,2,1`);
  expectClose(await side("payer"), await side("receiver"), 0, 1e-8);
});

test("with no volatility it is the best of the forward swaps", async () => {
  const swaps = await Promise.all([1, 2, 3, 4, 5, 6].map((start) => number("SWAP.PV", CURVE, start, 7 - start, 0.029)));
  expectClose(await number("HW1F.BERMUDAN", CURVE, [[0.03, 0]], 1, 6, 0.029), Math.max(...swaps), 1e-12);
});

test("a grid that would fill the memory is refused", async () => {
  const wild = [[0, 0.04, 0, 0.04, 0]];
  expect(await refusal("HW2F.BERMUDAN", CURVE, wild, 16, 25, 0.03, "refinement=4")).toMatch(/refinement: .* limit/);
});

describe("continuity", () => {
  const TRADES = [
    ["SWAPTION", [2, 5, -0.004], 1e-9],
    ["CAP", [4, -0.004], 1e-9],
    ["SPREADOPTION", [2, 10, 2, 0], 1e-9],
    ["BERMUDAN", [1, 4, -0.004], 1e-6],
  ] as const;
  const prices = (params) =>
    Promise.all(TRADES.map(([name, terms]) => number(`HW2F.${name}`, NEGATIVE, [params], ...terms)));

  test.each([
    ["a = 0", (gap) => [gap, 0.01, 0.3, 0.008, -0.5], [-1e-9, 1e-9]],
    ["a = b", (gap) => [0.1 + gap, 0.01, 0.1, 0.008, -0.5], [-1e-9, 1e-9]],
    ["ρ = 1", (gap) => [0.4, 0.01, 0.05, 0.008, 1 - gap], [1e-10]],
    ["ρ = −1", (gap) => [0.4, 0.01, 0.05, 0.008, gap - 1], [1e-10]],
    ["a = b = 0 and ρ = −1", (gap) => [gap, 0.015, 0, 0.008, Math.abs(gap) - 1], [1e-14, -1e-12, 1e-10]],
    ["η = 0", (gap) => [0.1, 0.01, 0.05, gap, -0.5], [1e-12]],
  ])("through %s", async (_, paramsAt, gaps) => {
    const limits = await prices(paramsAt(0));
    for (const gap of gaps)
      (await prices(paramsAt(gap))).forEach((price, i) => expectClose(price, limits[i], 0, TRADES[i][2]));
  });

  test.each([
    [[0.03, 0.008, 0.5, 0, 0.3]],
    [[0.5, 0, 0.03, 0.008, 0.3]],
    [[0.03, 0.012, 0.03, 0.004, -1]],
    [[0.03, 0.0064, 0.03, 0.0048, 0]],
  ])("two factors %j are one", async (params) => {
    for (const [name, tolerance] of [
      ["SWAPTION", 1e-13],
      ["BERMUDAN", 1e-6],
    ] as const) {
      const terms = [2, 5, down(0.01, 0.03)];
      const expected = await numbers(`HW1F.${name}`, DUAL, ONE, ...terms);
      expectClose(await numbers(`HW2F.${name}`, DUAL, [params], ...terms), expected, 0, tolerance);
    }
  });
});

const until = (...rows) => [["Until", "a", "sigma"], ...rows];
test.each([
  ["HW1F", [[0, 0.02]], 1, 30, ""],
  ["HW1F", [[-0.05, 0.01]], 10, 20, ""],
  ["HW1F", ONE, "1D", 10, "monthly"],
  ["HW1F", until([3, 0.03, 0.012], [6, 0.03, 0], [9, 0.03, 0.01]), 1, 10, ""],
  ["HW1F", until([3, 0.03, 0], [4, 0.03, 0.02], [9, 0.03, 0.0005]), 1, 10, ""],
  ["HW2F", [[0.5, 0.012, 0.05, 0.009, -1]], 1, 6, ""],
  ["HW2F", [[0.11, 0.05, 0.1, 0.05, -0.99]], 2, 6, ""],
  ["HW2F", [[1, 0.03, 0, 0.015, -0.5]], 1, 12, ""],
])("%s %j: a finer grid gives the same price", async (prefix, params, expiry, tenor, options) => {
  const price = (more) => number(`${prefix}.BERMUDAN`, CURVE, params, expiry, tenor, 0.028, `${options}; ${more}`);
  expectClose(await price(""), await price("refinement=2"), 0, ACCURACY[prefix] / 2);
});

describe("spread products", () => {
  const option = (curve, params, expiry, strike, options = "") =>
    number("HW2F.SPREADOPTION", curve, params, expiry, 10, 2, strike, options);
  const swap = (strike, options) => number("HW2F.SPREADSWAP", CURVE, TWO, 1, 4, 10, 2, strike, options);

  test.each([[TWO], [PIECEWISE], [[[0.5, 0.012, 0.05, 0.009, -1]]], [[[0.1, 0.01, 0, 0, 0]]]])(
    "the quadrature and the grid agree on an option",
    async (params) => {
      for (const [strike, type] of [
        ["ATM", "call"],
        ["ATM-30bp", "put"],
      ])
        expectClose(
          await option(DUAL, params, 3, strike, `${type}; grid`),
          await option(DUAL, params, 3, strike, type),
          0,
          2e-8,
        );
    },
  );

  test("with no volatility they pay today's forward spreads", async () => {
    const still = [[0.5, 0, 0.05, 0, 0]];
    const starts = down(1, 2, 3, 4);
    const [long, short] = await Promise.all([10, 2].map((tenor) => numbers("SWAP.RATE", CURVE, starts, tenor)));
    const factors = await numbers("CURVE.DF", CURVE, down(1, 2, 3, 4, 5));
    expectClose(await option(CURVE, still, 1, 0.001), factors[0] * (long[0] - short[0] - 0.001), 1e-9);
    const coupons = long.map((rate, i) => factors[i + 1] * (Math.min(3 * (rate - short[i]), 0.011) - 0.008));
    const kept = coupons.map((_, last) => coupons.slice(0, last + 1).reduce((sum, coupon) => sum + coupon));
    const value = (more) => number("HW2F.SPREADSWAP", CURVE, still, 1, 4, 10, 2, 0.008, `gearing=3; cap=1.1%; ${more}`);
    expectClose([await value("cancellable=false"), await value("")], [kept[3], Math.max(0, ...kept)], 1e-11);
    expect(kept[3]).toBeLessThan(Math.max(...kept));
    expectClose(await number("HW2F.SPREADSWAP", CURVE, still, 1, 4, 10, 2, "ATM", "cancellable=no"), 0, 0, 1e-15);
  });

  test("floors, caps and the right to cancel keep their identities", async () => {
    const fixed = (options) => swap(0.003, `cancellable=false; ${options}`);
    expectClose((await fixed("floor=0.3%")) + (await fixed("cap=0.3%")), await fixed(""), 0, 1e-9);
    expectClose(await fixed("floor=0; cap=1%; receiver"), -(await fixed("floor=0; cap=1%")), 0, 1e-12);
    // A coupon that is never negative is never cancelled.
    expectClose(await swap(0.003, "floor=0.3%"), await fixed("floor=0.3%"), 0, 2e-8);
    // With one period, to cancel is to floor.
    const single = (options) => number("HW2F.SPREADSWAP", CURVE, TWO, 2, 1, 10, 2, 0.003, options);
    expectClose(await single("floor=0.29%"), await single("cancellable=false; floor=0.3%"), 0, 1e-10);
    expect(await swap(0.003, "")).toBeGreaterThan(Math.max(await fixed(""), 0) + 1e-3);
  });

  test.each(["gearing=4; floor=0; cap=2%", "floor=0.29%", "receiver; floor=0.1%; cap=0.35%; couponFrequency=6M"])(
    "a finer grid gives the same value with %s",
    async (options) => expectClose(await swap(0.003, options), await swap(0.003, `${options}; refinement=2`), 0, 1e-6),
  );

  test("refusals", async () => {
    expect(await refusal("HW2F.SPREADOPTION", CURVE, TWO, 2, 2, 10, 0)).toMatch(/longTenor: is not longer/);
    expect(await refusal("HW2F.SPREADSWAP", DUAL, TWO, 1, 4, "2040-01-01", 2, 0)).toMatch(/longTenor: .* is a date/);
    expect(await refusal("HW2F.SPREADSWAP", CURVE, TWO, 1, 4, 10, 2, 0, "floor=2%; cap=1%")).toMatch(/floor: is above/);
  });
});
