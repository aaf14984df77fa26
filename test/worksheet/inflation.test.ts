import reference from "../reference/markets.json";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const NOMINAL = [
  ["Maturity", "Zero"],
  [1, 0.015],
  [4, 0.024],
  [30, 0.031],
];
const DATED = [["Valuation date", "2025-03-14"], ["Convention", "EUR"], ...NOMINAL];
const SWAPS = [
  ["Maturity", "Rate"],
  ["1Y", 0.017],
  ["2Y", 0.018],
  ["5Y", 0.0205],
  ["10Y", 0.022],
];
const rates = (curve, real, maturities, options = "") =>
  numbers("INFLATION.SWAP", curve, real, maturities, "ATM", `output=rate; ${options}`);

describe("the real curve", () => {
  test.each([[NOMINAL], [DATED]])("reprices its swaps", async (curve) => {
    for (const method of ["log-linear", "monotone cubic"]) {
      const real = await spill("INFLATION.REALCURVE", curve, SWAPS, method);
      expectClose(await rates(curve, real, down("1Y", "2Y", "5Y", "10Y")), [0.017, 0.018, 0.0205, 0.022], 1e-12);
    }
  });

  test("has flat forward inflation between the quotes, whatever the nominal curve does there", async () => {
    const real = await spill("INFLATION.REALCURVE", NOMINAL, SWAPS);
    const [three] = await rates(NOMINAL, real, 3);
    expectClose((1 + three) ** 3, 1.018 ** 2 * (1.0205 ** 5 / 1.018 ** 2) ** (1 / 3), 1e-14);
    expectClose(await rates(NOMINAL, await spill("INFLATION.REALCURVE", NOMINAL, "2%"), 17, "YoY"), [0.02], 1e-12);
  });

  test("of a history is one that CURVE.FIT takes", async () => {
    const days = [45300, 45301, 45302, 45303, 45306, 45307];
    const swaps = [
      ["Date", "1Y", "2Y", "5Y", "10Y", "20Y"],
      ...days.map((day, i) => [day, 0.017, i === 2 ? "" : 0.018, 0.02 + 1e-4 * i * i, 0.022, 0.023]).reverse(),
    ];
    for (const history of onEveryPlatform(swaps)) {
      const real = await spill("INFLATION.REALCURVE", 0.03, history);
      expectClose(
        under(real, "5Y"),
        days.map((_, i) => 0.03 - Math.log(1.02 + 1e-4 * i * i)),
        1e-12,
      );
      expect(under(await spill("CURVE.FIT", real, "afns"), "Date")).toEqual(days);
    }
  });

  test("refuses a rate that is likely an empty cell", async () => {
    expect(await refusal("INFLATION.REALCURVE", 0.03, SWAPS.with(2, ["2Y", 0]))).toMatch(/swaps, row 3, Rate: is 0/);
  });
});

describe("a swap", () => {
  test("is worth P_R − P_N(1 + K)^T, fresh or seasoned", async () => {
    const value = (options) => number("INFLATION.SWAP", 0.03, 0.008, 7, 0.02, options);
    expectClose(await value("receiver"), Math.exp(-0.21) * 1.02 ** 7 - Math.exp(-0.056), 1e-12);
    expectClose(
      await value("indexRatio=1.08; elapsed=3Y"),
      1.08 * Math.exp(-0.056) - Math.exp(-0.21) * 1.02 ** 10,
      1e-12,
    );
    expect(await refusal("INFLATION.SWAP", 0.03, 0.008, 7, 0.02, "indexRatio=1.08")).toMatch(/needs elapsed/);
  });

  test.each(["ZC", "YoY", "ZC; strikeType=total", "YoY; indexRatio=1.01; elapsed=6M"])(
    "is a cap less a floor, and 0 at par: %s",
    async (style) => {
      const option = (type) => number("INFLATION.CAP", DATED, 0.004, "6Y6M", 0.025, 0.01, `${style}; ${type}`);
      expectClose(
        await number("INFLATION.SWAP", DATED, 0.004, "6Y6M", 0.025, style),
        (await option("cap")) - (await option("floor")),
        1e-11,
      );
      expectClose(await number("INFLATION.SWAP", DATED, 0.004, "6Y6M", "ATM", style), 0, 0, 1e-14);
    },
  );
});

describe("a cap", () => {
  test.each(reference.inflation)("is the integral of its payoff: $type on $inputs", async (row) => {
    for (const style of ["zero-coupon", "year-on-year"])
      expectClose(await number("INFLATION.CAP", ...row.inputs, `${row.type}; ${style}`), row[style], 1e-10);
  });

  test("holds the published caplet", async () => {
    const [four, five] = await numbers("INFLATION.CAP", 0.015, -0.005, down(4, 5), 0.02, 0.01);
    expectClose(five - four, 0.003869672424324, 1e-11);
  });

  test.each(["ZC", "YoY"])("has the delta and the vega of a bump: %s", async (style) => {
    const caplets = (move) => [
      ["Expiry", "Vol"],
      [1, 0.008 + move],
      [6, 0.014 + move],
    ];
    const value = (real, move, output = "price") =>
      number("INFLATION.CAP", NOMINAL, real, 6, 0.025, caplets(move), `${style}; output=${output}`);
    expectClose(
      await value(0.004, 0, "delta"),
      100 * ((await value(0.0039995, 0)) - (await value(0.0040005, 0))),
      1e-6,
    );
    expectClose(await value(0.004, 0, "vega"), 1e4 * ((await value(0.004, 5e-7)) - (await value(0.004, -5e-7))), 1e-6);
  });

  test("reads volatilities by Maturity as the whole cap's, and by Expiry as caplets'", async () => {
    const price = (vol, style) => number("INFLATION.CAP", NOMINAL, 0.004, 2, 0.02, vol, style);
    const table = (label) => [
      [label, "1%", "3%"],
      [1, 0.006, 0.01],
      [2, 0.01, 0.014],
    ];
    expectClose(await price(table("Maturity"), "YoY"), await price(0.012, "YoY"), 1e-13);
    expectClose(await price(table("Expiry"), "ZC"), await price(Math.hypot(0.008, 0.012) / Math.SQRT2, "ZC"), 1e-13);
  });

  test("reads a fitted surface at each caplet's moneyness", async () => {
    const surface = [
      ["Kind", "inflation"],
      ["Transform", "log"],
      ["Intercept", -4.6],
      ["M", 9],
      ["T", 0.1],
    ];
    const volAt = (t) => Math.exp(-4.6 + (9 * (Math.log(1.03) - 0.02)) / Math.sqrt(t) + 0.1 * t);
    const price = (vol) => number("INFLATION.CAP", 0.03, 0.01, 2, 0.03, vol);
    expectClose(
      await price(surface),
      await price([
        ["Expiry", "Vol"],
        [1, volAt(1)],
        [2, volAt(2)],
      ]),
      1e-12,
    );
  });
});

describe("stripping", () => {
  const [years, strikes] = [
    [1, 2, 3, 5, 7, 10, 15, 30],
    ["0%", "2%", "4%"],
  ];
  const caplets = [
    ["Expiry", ...strikes],
    [1, 0.012, 0.008, 0.011],
    [30, 0.018, 0.013, 0.017],
  ];
  const pricesOf = (curve, vol, type) => spill("INFLATION.CAP", curve, 0.005, down(...years), [strikes], vol, type);
  const gridOf = (prices) => [["Maturity", ...strikes], ...prices.map((row, i) => [years[i], ...row])];

  test.each([
    [NOMINAL, "cap"],
    [DATED, "floor"],
  ])("reprices every quote, and finds the caplets between them: %#", async (curve, type) => {
    const prices = await pricesOf(curve, caplets, type);
    const stripped = await spill("INFLATION.STRIP", curve, 0.005, gridOf(prices), type);
    expect(beside(stripped, "Status")).toBe("converged");
    expectClose((await pricesOf(curve, stripped, type)).flat() as number[], prices.flat() as number[], 1e-10);
    const atTwoPercent = under(stripped, "Vol").slice(30, 45);
    expectClose(
      atTwoPercent,
      atTwoPercent.map((_, i) => 0.008 + (0.005 * i) / 29),
      0.02,
    );
  });

  test("gives one volatility back, and reprices the quotes by interpolating prices too", async () => {
    const prices = await pricesOf(NOMINAL, 0.011, "cap");
    expectClose(
      under(await spill("INFLATION.STRIP", NOMINAL, 0.005, gridOf(prices)), "Vol"),
      Array(90).fill(0.011),
      1e-9,
    );
    const flat = await pricesOf(0.025, 0.011, "floor");
    const atTwoPercent = gridOf(flat).map((row) => [row[0], row[2]]);
    const stripped = await spill("INFLATION.STRIP", 0.025, 0.005, atTwoPercent, "floor; interpolate=prices");
    const repriced = await numbers("INFLATION.CAP", 0.025, 0.005, down(...years), 0.02, stripped, "floor");
    expectClose(
      repriced,
      flat.map((row) => row[1] as number),
      1e-10,
    );
  });

  test("gives caps and floors the same volatilities", async () => {
    const vols = async (type) =>
      under(
        await spill("INFLATION.STRIP", NOMINAL, 0.005, gridOf(await pricesOf(NOMINAL, caplets, type)), type),
        "Vol",
      );
    expectClose(await vols("cap"), await vols("floor"), 1e-9);
  });

  test("names a caplet that the quotes put under its intrinsic value", async () => {
    const prices = [
      ["Maturity", "Strike", "Price (bp)"],
      [1, 0.04, 5],
      [2, 0.04, 4],
      [3, 0.04, 20],
    ];
    const stripped = await spill("INFLATION.STRIP", 0.03, 0.01, prices);
    expect(beside(stripped, "Status")).toMatch(/^1 caplet without a volatility; the first, 2Y at 4%/);
    expect(under(stripped, "Vol")[1]).toBe("");
  });
});

test("floors are not stripped as caps", async () => {
  const list = (...header) => [header, ["1Y", 0.02, 0.004, "floor"].slice(0, header.length)];
  for (const prices of [list("Maturity", "Strike", "Price", "Type"), list("Maturity", "Strike", "Floor price")]) {
    expect(await refusal("INFLATION.STRIP", 0.027, 0.006, prices)).toMatch(/prices: holds floors, but type is cap/);
    const vols = await spill("INFLATION.STRIP", 0.027, 0.006, prices, "floor");
    expectClose(await number("INFLATION.CAP", 0.027, 0.006, 1, 0.02, vols, "floor"), 0.004, 1e-9);
  }
});
