import { describeMarket, marketRecords } from "../support/market";
import { paramsOf } from "../support/rate-models";
import { beside, down, expectClose, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";
import { marketCurves } from "./market-curves";

const CURVE = [
  ["Maturity", "Zero", "Projection"],
  [1, -0.004, -0.002],
  [5, 0.002, 0.005],
  [20, 0.015, 0.017],
];
const EXPIRIES = [1, 2, 4, 6];
const TENORS = [1, 2, 4, 6];
const GRID = { Shift: 0.03, Horizon: 12 };
const CORRELATION = { rhoInf: 0.3, beta: 0.2, nu: 0 };
const SMALL = "horizon=12; rhoInf=0.3; nu=0; fix=rhoInf,nu";

async function volsOf(params: unknown, options = "") {
  const vols = await spill("LMM.SWAPTIONVOL", CURVE, params, down(...EXPIRIES), [TENORS], "ATM", options);
  return [["Expiry", ...TENORS.map((tenor) => `${tenor}Y`)], ...vols.map((row, i) => [`${EXPIRIES[i]}Y`, ...row])];
}
const figures = (table: unknown[][], ...labels: string[]) => labels.map((label) => beside(table, label) as number);

const DECAYING = paramsOf({ ...GRID, ...CORRELATION, sigma: 0.22, lambda: 0.05 });
const HUMPED = paramsOf({ ...GRID, ...CORRELATION, a: -0.03, b: 0.1, c: 0.5, d: 0.15 });

test.each([
  ["convexity", "vol"],
  ["frozen", "relative"],
  ["frozen", "price"],
])("%s, errors=%s: a known model comes back", async (method, errors) => {
  const fit = await spill(
    "LMM.CALIBRATE",
    CURVE,
    await volsOf(DECAYING, method),
    `${SMALL}; ${method}; errors=${errors}`,
  );
  expect(beside(fit, "Status")).toBe("converged");
  expectClose(figures(fit, "lambda", "beta", "Shift"), [0.05, 0.2, 0.03], 1e-3);
  for (const sigma of under(fit, "sigma")) expectClose(sigma, 0.22, 1e-4);
});

test("abcd and all three correlation parameters come back", async () => {
  const truth = { a: -0.03, b: 0.1, c: 0.5, d: 0.15, rhoInf: 0.3, beta: 0.3, nu: 0.1 };
  const fit = await spill(
    "LMM.CALIBRATE",
    CURVE,
    await volsOf(paramsOf({ ...GRID, ...truth }), "frozen"),
    "abcd; frozen; horizon=12",
  );
  expectClose(figures(fit, ...Object.keys(truth)), Object.values(truth), 1e-4);
});

test("a scale that falls with time comes back, which no time-homogeneous model fits", async () => {
  const pieces = [
    ["Until", "sigma", "scale"],
    [2, 0.2, 1],
    [20, 0.2, 0.7],
  ];
  const vols = await volsOf(
    [...paramsOf({ ...GRID, ...CORRELATION }), ...pieces].map((row) => [...row, ""].slice(0, 3)),
  );
  const options = `${SMALL}; knots=2; smoothness=0`;
  expectClose(under(await spill("LMM.CALIBRATE", CURVE, vols, `${options}; scaled`), "scale"), [1, 0.7], 1e-4);
  const homogeneous = await spill("LMM.CALIBRATE", CURVE, vols, "horizon=12; knots=2");
  expect(beside(homogeneous, "RMSE")).toBeGreaterThan(1e-4);
  expect(beside(homogeneous, "Status")).toBe("all correlations at 1: the quotes ask for one factor");
});

test("the fit table is what the pricers give on the spilled parameters, for swaptions and caps together", async () => {
  const vols = await volsOf(HUMPED);
  const caps = [
    ["Maturity", "Strike", "Vol"],
    [3, 0.005, 0.0055],
    [8, 0.01, 0.007],
  ];
  const fit = await spill("LMM.CALIBRATE", CURVE, vols, `${SMALL}; output=fit`, caps);
  const table = await spill("LMM.CALIBRATE", CURVE, vols, SMALL, caps);
  const errors = under(fit, "Error");
  expectClose(beside(table, "RMSE") as number, Math.hypot(...errors) / Math.sqrt(18), 1e-12);
  for (const params of onEveryPlatform(table)) {
    const swaptions = (await volsOf(params)).slice(1).flatMap((row) => row.slice(1)) as number[];
    const terms = [down(3, 8), down(0.005, 0.01)];
    const prices = await spill("LMM.CAP", CURVE, params, ...terms, "convexity");
    expectClose(
      [...swaptions, ...(await numbers("CAP.IMPLIEDVOL", CURVE, ...terms, prices))],
      under(fit, "Model"),
      1e-8,
    );
  }
});

test("more smoothness flattens sigma, at a cost in fit", async () => {
  const vols = await volsOf(HUMPED);
  const [rough, smooth] = await Promise.all(
    [0.001, 100].map((smoothness) => spill("LMM.CALIBRATE", CURVE, vols, `${SMALL}; frozen; smoothness=${smoothness}`)),
  );
  const range = (table) => Math.max(...under(table, "sigma")) - Math.min(...under(table, "sigma"));
  expect(range(smooth)).toBeLessThan(range(rough) / 10);
  expect(beside(smooth, "RMSE")).toBeGreaterThan(5 * (beside(rough, "RMSE") as number));
});

test("Black caplets alone are repriced, in their own shift, and say nothing of correlation", async () => {
  const caplets = [
    ["Vol type", "lognormal", ""],
    ["Shift", 0.01, ""],
    ["Expiry", "Strike", "Vol"],
    [1, "ATM", 0.2],
    [2, "ATM", 0.23],
    [3, "ATM", 0.22],
  ];
  const fit = await spill("LMM.CALIBRATE", 0.03, caplets, "smoothness=0; knots=1,2; lambda=0; fix=lambda");
  expect(figures(fit, "Shift", "Status")).toEqual([0.01, "correlations not fitted: no swaption spans two forwards"]);
  const sigmas = [0.2, Math.sqrt(2 * 0.23 ** 2 - 0.2 ** 2), Math.sqrt(3 * 0.22 ** 2 - 2 * 0.23 ** 2)];
  expectClose(under(fit, "sigma"), sigmas, 1e-6);
});

test("one factor has no correlations to fit", async () => {
  const fit = await spill("LMM.CALIBRATE", CURVE, await volsOf(paramsOf({ ...GRID, sigma: 0.2 })), "factors=1");
  expect(figures(fit, "Factors", "Variance explained", "Status")).toEqual([1, 1, "converged"]);
  expect(beside(fit, "RMSE")).toBeLessThan(1e-7);
});

test.each([
  ["abcd; lambda=0.1", /lambda: means nothing with volatility=abcd/],
  ["abcd; knots=2", /knots: means nothing/],
  ["a=0.1", /a: means nothing with volatility=piecewise/],
  ["scaleMax=2", /scaleMax: means nothing/],
  ["factors=1; beta=0.1", /beta: means nothing with factors=1/],
  ["shift=0", /shift|stay above 0%/],
  ["horizon=5", /horizon: is too short for the quotes, which run for 12 years/],
  ["period=1M", /past the limit of 120 forwards/],
  ["knots=15", /15 is past the quotes' last fixing/],
  ["fix=beta", /beta is fixed but has no value/],
])("refuses %s", async (options, message) =>
  expect(await refusal("LMM.CALIBRATE", CURVE, await volsOf(DECAYING, "frozen"), options)).toMatch(message),
);

describeMarket("on market data", () => {
  const TERMS = ["1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "15Y", "20Y"];
  test.each([
    ["eur_2016-02-05", "swaption_atm", ["EUR", "EONIA", "EURIBOR6M"], "6M", "piecewise", 3.7e-4],
    ["usd_2024-03-19", "swaption_cube", ["SOFR", "SOFR"], "3M", "scaled", 3e-4],
  ] as const)(
    "%s: swaptions and caps fit, and the formula is within 0.3 points of simulation",
    async (day, file, [convention, discount, projection], frequency, form, rmse) => {
      const curve = await marketCurves(day, convention, discount, projection);
      const swaptions = marketRecords<Record<string, string>>(`${day}_${file}.csv`)
        .filter((row) => +row.strike_offset_bp === 0 && TERMS.includes(row.expiry) && TERMS.includes(row.tenor))
        .map((row) => [row.expiry, row.tenor, row.normal_vol]);
      const caps = marketRecords(`${day}_cap_vols.csv`).map((row) => [row.maturity, row.strike, row.normal_vol]);
      const params = await spill(
        "LMM.CALIBRATE",
        curve,
        [["Expiry", "Tenor", "Vol"], ...swaptions],
        `${form}; strike=ATM`,
        [["Frequency", frequency, ""], ["Maturity", "Strike", "Vol"], ...caps],
      );
      expect(beside(params, "RMSE")).toBeLessThan(rmse);
      const vols = (method: string) =>
        numbers(
          "LMM.SWAPTIONVOL",
          curve,
          params,
          down("1Y", "10Y"),
          [["2Y", "20Y"]],
          "ATM",
          `${method}; lognormal; shift=3%`,
        );
      expectClose(await vols("convexity"), await vols("montecarlo; paths=4000"), 0, 0.003);
    },
    60_000,
  );
});
