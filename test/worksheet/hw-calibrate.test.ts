import { catalogue } from "../../src/worksheet/catalogue";
import { describeMarket, marketRecords } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const CURVE = [
  ["Maturity", "Zero"],
  [1, -0.004],
  [5, 0.001],
  [30, 0.012],
];
const DATED = [
  ["Valuation date", "2026-03-02"],
  ["Convention", "EUR"],
  ["Maturity", "Zero", "Projection"],
  ["1Y", -0.004, -0.002],
  ["5Y", 0.001, 0.004],
  ["30Y", 0.012, 0.014],
];
const [EXPIRIES, TENORS] = [
  ["1Y", "3Y", "7Y"],
  ["1Y", "4Y", "10Y"],
];
const NAMES = ["a", "sigma", "b", "eta", "rho"];
const TRUE = [0.6, 0.012, 0.04, 0.009, -0.7];
const GRID = [
  ["Expiry", ...TENORS],
  ["1Y", 0.005, 0.006, 0.007],
  ["3Y", 0.0066, 0.0068, 0.007],
  ["7Y", 0.0076, 0.007, 0.0069],
];
const found = (table, names = NAMES) => names.map((name) => beside(table, name) as number);
const rms = (errors) => Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);

/** The model's own volatilities, by its pricer. */
async function swaptionVols(model, curve, params, strike: unknown = "ATM", type = "normal") {
  const terms = [down(...EXPIRIES), [TENORS], strike];
  const prices = await spill(`${model}.SWAPTION`, curve, params, ...terms);
  const vols = await spill("SWAPTION.IMPLIEDVOL", curve, ...terms, prices, `model=${type}`);
  const rows = EXPIRIES.flatMap((expiry, i) => TENORS.map((tenor, j) => [expiry, tenor, strike, vols[i][j]]));
  return [["Expiry", "Tenor", "Strike", `${type} vol`], ...rows];
}

async function capVols(model, curve, params, strike) {
  const maturities = down("2Y", "4Y", "8Y");
  const prices = await spill(`${model}.CAP`, curve, params, maturities, strike);
  const vols = await numbers("CAP.IMPLIEDVOL", curve, maturities, strike, prices);
  return [["Maturity", "Strike", "Vol"], ...maturities.map(([maturity], i) => [maturity, strike, vols[i]])];
}

describe("HW2F.CALIBRATE", () => {
  test.each([
    ["at the money", CURVE, "ATM", "vol"],
    ["with dates, a projection curve and a negative strike", DATED, -0.002, "price"],
    ["by relative price", CURVE, "ATM+100bp", "relative"],
  ])("recovers the parameters %s", async (_, curve, strike, errors) => {
    const table = await spill(
      "HW2F.CALIBRATE",
      curve,
      await swaptionVols("HW2F", curve, [TRUE], strike),
      `errors=${errors}`,
    );
    expectClose(found(table), TRUE, 1e-5);
    expect(beside(table, "Status")).toBe("converged");
  });

  test("recovers them from lognormal swaptions with normal caps, and reports a ≥ b", async () => {
    const swapped = [[0.04, 0.009, 0.6, 0.012, -0.7]];
    const vols = await swaptionVols("HW2F", 0.04, swapped, "ATM", "lognormal");
    expectClose(
      found(await spill("HW2F.CALIBRATE", 0.04, vols, "", await capVols("HW2F", 0.04, swapped, 0.045))),
      TRUE,
      1e-5,
    );
  });

  test.each([
    [[0.5, 0.01, 0, 0.008, -1]],
    [[0.1, 0.005, 0.1, 0.004, 0.3]],
    [[0.4, 0.003, 0.02, 0.006, 1]],
    [[0, 0.007, 0, 0, 0]],
  ])("fits the edge %j", async (params) => {
    const table = await spill("HW2F.CALIBRATE", CURVE, await swaptionVols("HW2F", CURVE, [params]));
    expect(beside(table, "RMSE")).toBeLessThan(1e-8);
    expect(beside(table, "a")).toBeGreaterThanOrEqual(beside(table, "b") as number);
  });

  test.each(["", "piecewise", "knots=2Y; errors=vol", "fix=eta; eta=0"])(
    "with %j, the result reprices as its fit table says",
    async (options) => {
      const [params, fit] = await Promise.all(
        ["params", "fit"].map((output) => spill("HW2F.CALIBRATE", DATED, GRID, `${options}; output=${output}`)),
      );
      for (const table of onEveryPlatform(params))
        expectClose(under(await swaptionVols("HW2F", DATED, table), "normal vol"), under(fit, "Model"), 1e-9);
      expectClose(rms(under(fit, "Error")), beside(params, "RMSE") as number, 1e-9);
    },
  );

  test("relative errors stand beside prices", async () => {
    const fit = await spill("HW2F.CALIBRATE", CURVE, GRID, "errors=relative; output=fit");
    const prices = await numbers("SWAPTION.BACH", CURVE, down(...EXPIRIES), [TENORS], "ATM", GRID);
    expectClose(under(fit, "Market"), prices, 1e-12);
    expectClose(
      under(fit, "Error"),
      under(fit, "Model").map((price, i) => price / prices[i] - 1),
      0,
      1e-12,
    );
  });

  test("fixed values keep their names, and bounds hold", async () => {
    const vols = await swaptionVols("HW2F", CURVE, [TRUE]);
    expectClose(
      found(await spill("HW2F.CALIBRATE", CURVE, vols, "fix=a; a=4%")),
      [0.04, 0.009, 0.6, 0.012, -0.7],
      1e-5,
    );
    const bounded = await spill("HW2F.CALIBRATE", CURVE, vols, "rhoMin=-0.5");
    expect([beside(bounded, "rho"), beside(bounded, "Status")]).toEqual([-0.5, "rho at lower bound -0.5"]);
    const all = "fix=a,sigma,b,eta,rho; a=0.6; sigma=1.2%; b=0.04; eta=0.9%; rho=-0.7";
    expect(beside(await spill("HW2F.CALIBRATE", CURVE, vols, all), "RMSE")).toBeLessThan(1e-12);
  });

  test("piecewise volatilities are recovered, and great smoothness gives the constant fit", async () => {
    const params = [
      ["a", 0.6, ""],
      ["b", 0.04, ""],
      ["rho", -0.7, ""],
      ["Until", "sigma", "eta"],
      [3, 0.012, 0.009],
      [7, 0.01, 0.007],
    ];
    const vols = await swaptionVols("HW2F", CURVE, params);
    const free = await spill("HW2F.CALIBRATE", CURVE, vols, "knots=3Y; smoothness=0");
    expectClose([...under(free, "sigma"), ...under(free, "eta")], [0.012, 0.01, 0.009, 0.007], 1e-4);
    const [stiff, constant] = await Promise.all(
      ["knots=3Y; smoothness=1e6", ""].map((options) => spill("HW2F.CALIBRATE", CURVE, vols, options)),
    );
    expectClose(beside(stiff, "RMSE") as number, beside(constant, "RMSE") as number, 1e-3);
  });

  test("a correlation matrix settles what two quotes cannot, as a square or a triangle", async () => {
    const square = await spill("HW2F.CORRELATION", CURVE, [TRUE], down("3M", "2Y", "5Y", "10Y"));
    const triangle = square.map((row, i) => row.map((cell, j) => (i > 0 && j > i ? "" : cell)));
    const vols = (await swaptionVols("HW2F", CURVE, [TRUE])).filter((_, i) => [0, 1, 9].includes(i));
    expect(beside(await spill("HW2F.CALIBRATE", CURVE, vols), "Status")).toMatch(/not unique/);
    for (const matrix of [square, square.map((row) => row.slice(1)), ...onEveryPlatform(triangle)]) {
      const table = await spill("HW2F.CALIBRATE", CURVE, vols, "", null, matrix);
      expectClose(found(table), TRUE, 1e-3);
      expectClose(await numbers("HW2F.CORRELATION", CURVE, table, "2Y").then((cells) => cells[3]), 1, 1e-12);
    }
  });

  test("its progress rises and its error falls", () => {
    const task = catalogue.find(({ name }) => name === "HW2F.CALIBRATE")!.run([CURVE, GRID, [["piecewise"]]]);
    const news = [...task].flatMap((step) => (step && !step.request ? [step] : []));
    const errors = news.flatMap(({ error }) => error ?? []);
    expect(errors.length).toBeGreaterThan(1);
    expect(errors).toEqual([...errors].sort((x, y) => y - x));
    news.slice(1).forEach(({ fraction }, i) => expect(fraction).toBeGreaterThan(news[i].fraction - 1e-12));
  });

  test.each([
    [[GRID, "smoothness=1"], /smoothness: belongs to volatility=piecewise/],
    [[GRID, "knots=9Y"], /knots: 9Y is not between/],
    [[GRID, "correlationWeight=2"], /needs the correlations/],
    [[0.007], /vols: is one number/],
    [
      [
        [
          ["Expiry", "Tenor", "Strike", "Vol"],
          ["1M", "1Y", 0.5, 0.005],
        ],
      ],
      /vols, row 2: is too far/,
    ],
    [
      [
        GRID,
        "",
        null,
        [
          ["", "1Y", "5Y"],
          ["1Y", 1, 0.8],
          ["5Y", 0.7, 1],
        ],
      ],
      /correlations, 5Y against 1Y: is both/,
    ],
    [
      [
        GRID,
        "",
        null,
        [
          [1, 0.8, 0.7],
          [0.8, 1, 0.9],
          [0.7, 0.9, 1],
        ],
      ],
      /correlations/,
    ],
  ])("refuses %j", async (args, message) => expect(await refusal("HW2F.CALIBRATE", CURVE, ...args)).toMatch(message));
});

describe("HW1F.CALIBRATE", () => {
  test.each([0.05, 0, -0.03, 1.2])("the best fit recovers a = %p from swaptions, caps or caplets", async (a) => {
    const params = [[a, 0.008]];
    const caps = await capVols("HW1F", DATED, params, -0.001);
    for (const vols of [await swaptionVols("HW1F", DATED, params), caps])
      expectClose(found(await spill("HW1F.CALIBRATE", DATED, vols), ["a", "sigma"]), params[0], 0, 1e-7);
  });

  test("stripped caplets are bootstrapped, and reprice their caps", async () => {
    const caps = [
      ["Maturity", "Strike", "Vol"],
      ["2Y", 0.005, 0.005],
      ["5Y", 0.005, 0.006],
    ];
    const params = await spill("HW1F.CALIBRATE", CURVE, await spill("CAP.STRIP", CURVE, caps), "bootstrap");
    const market = await numbers("CAP.BACH", CURVE, down("2Y", "5Y"), 0.005, caps);
    expectClose(await numbers("HW1F.CAP", CURVE, params, down("2Y", "5Y"), 0.005), market, 1e-8);
  });

  const SMILES = [
    ["Expiry", "Tenor", "Offset", "Vol"],
    ...[1, 2, 3].flatMap((expiry) =>
      [-0.02, 0, 0.02].map((offset) => [
        `${expiry}Y`,
        `${4 - expiry}Y`,
        offset,
        0.006 + expiry / 1e4 + Math.abs(offset) / 20,
      ]),
    ),
  ];

  test.each([
    ["strike=-0.5%", -0.005],
    ["", "ATM"],
  ])("the bootstrap with %j reprices the smile there", async (options, strike) => {
    const terms = [down("1Y", "2Y", "3Y"), down("3Y", "2Y", "1Y"), strike];
    const params = await spill("HW1F.CALIBRATE", DATED, SMILES, `bootstrap; ${options}`);
    expect(under(params, "Until")).toEqual(["2027-03-02", "2028-03-02", "2029-03-02"]);
    for (const table of onEveryPlatform(params))
      expectClose(
        await numbers("HW1F.SWAPTION", DATED, table, ...terms),
        await numbers("SWAPTION.BACH", DATED, ...terms, SMILES),
        1e-8,
      );
  });

  test("a floored quote is named, unless it has no weight", async () => {
    const vols = (weight) => [
      ["Expiry", "Tenor", "Vol", "Weight"],
      [1, 3, 0.008, 1],
      [2, 2, 0.004, weight],
      [3, 1, 0.008, 1],
    ];
    const params = await spill("HW1F.CALIBRATE", CURVE, vols(1), "bootstrap");
    expect([beside(params, "Status"), under(params, "sigma")[1]]).toEqual(["sigma floored at 0 for expiry 2", 0]);
    expect(beside(params, "Max error")).toBeGreaterThan(0.001);
    expect(await number("HW1F.BERMUDAN", CURVE, params, 1, 3, "ATM")).toBeGreaterThan(0);
    const without = await spill("HW1F.CALIBRATE", CURVE, vols(0), "bootstrap");
    expect([beside(without, "Status"), under(without, "Until")]).toEqual(["converged", [1, 3]]);
  });

  test("the search finds a from a grid whose sigma changes, or from a strip whose sigma does not", async () => {
    const params = [
      ["a", 0.07],
      ["Until", "sigma"],
      [1, 0.009],
      [2, 0.006],
      [3, 0.008],
    ];
    const [expiries, tenors] = [down(1, 2, 3), [[1, 2, 3]]];
    const volsOf = async (model) =>
      spill(
        "SWAPTION.IMPLIEDVOL",
        0.02,
        expiries,
        tenors,
        "ATM",
        await spill("HW1F.SWAPTION", 0.02, model, expiries, tenors, "ATM"),
      );
    const list = (vols) => [
      ["Expiry", "Tenor", "Vol"],
      ...vols.flatMap((row, i) => row.map((vol, j) => [i + 1, j + 1, vol])),
    ];
    const table = await spill("HW1F.CALIBRATE", 0.02, list(await volsOf(params)), "search; expiry=1; tenor=3");
    expectClose([beside(table, "a") as number, ...under(table, "sigma")], [0.07, 0.009, 0.006, 0.008], 1e-6);
    const strip = list(await volsOf([[0.07, 0.008]])).filter((_, i) => [0, 3, 5, 7].includes(i));
    expectClose(beside(await spill("HW1F.CALIBRATE", 0.02, strip, "search"), "a") as number, 0.07, 1e-6);
  });

  test.each([
    [[GRID, "bootstrap"], /vols, .*shares its expiry.*expiry=1Y; tenor=10Y/],
    [[GRID, "bootstrap; expiry=1Y"], /go together/],
    [[GRID, "expiry=1Y; tenor=5Y"], /expiry: means nothing with method=bestfit/],
    [[SMILES, "bootstrap; sigma=1%"], /sigma: means nothing/],
    [[SMILES, "bootstrap; errors=price"], /errors: has no part/],
    [
      [
        [
          ["Maturity", "Strike", "Vol"],
          ["2Y", 0.01, 0.005],
        ],
        "bootstrap",
      ],
      /CAP.STRIP/,
    ],
    [[0.007, "bootstrap"], /vols: is one number/],
  ])("refuses %j", async (args, message) => expect(await refusal("HW1F.CALIBRATE", CURVE, ...args)).toMatch(message));
});

describeMarket("on market data", () => {
  const TERMS = ["1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "15Y", "20Y"];
  test.each([
    ["eur_2016-02-05_swaption_atm.csv", 0.008],
    ["usd_2024-03-19_swaption_cube.csv", 0.04],
    ["eur_2025-02-10_swaption_cube.csv", 0.024],
  ])("%s: no narrower search does better, and each richer model fits better", async (file, curve) => {
    const rows = marketRecords<Record<string, string>>(file).filter(
      (row) => +row.strike_offset_bp === 0 && TERMS.includes(row.expiry) && TERMS.includes(row.tenor),
    );
    const vols = [["Expiry", "Tenor", "Vol"], ...rows.map((row) => [row.expiry, row.tenor, row.normal_vol])];
    const rmse = async (model, options = "") =>
      beside(await spill(`${model}.CALIBRATE`, curve, vols, options), "RMSE") as number;
    const best = await rmse("HW2F");
    expect(best).toBeLessThan(await rmse("HW1F"));
    expect(best).toBeGreaterThan(await rmse("HW2F", "knots=3Y"));
    for (const options of ["rhoMin=0", "aMin=1.5"])
      expect(await rmse("HW2F", options)).toBeGreaterThan(best * (1 - 1e-6));
  });
});
