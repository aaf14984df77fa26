import { CURVE, DATED, NEGATIVE } from "../support/gaussian";
import { describeMarket, marketRecords } from "../support/market";
import { paramsOf, SHORT_RATE_MODELS as MODELS } from "../support/rate-models";
import { beside, down, expectClose, numbers, refusal, spill, under } from "../support/sheet";
import { marketCurves } from "./market-curves";

const calibrate = (...args: unknown[]) => spill("SHORTRATE.CALIBRATE", ...args);
const figures = (table, ...labels: string[]) => labels.map((label) => beside(table, label) as number);

function expectRecovered(table, { Model, ...values }, tolerance: number) {
  expect(table.map(([label]) => label)).toEqual(["Model", ...Object.keys(values), "RMSE", "Max error", "Status"]);
  expect([beside(table, "Model"), beside(table, "Status")]).toEqual([Model, "converged"]);
  expectClose(figures(table, ...Object.keys(values)), Object.values(values), tolerance);
}

async function curveOf(values) {
  const times = down(0.5, 1, 2, 4, 7, 10, 15);
  const factors = await numbers("SHORTRATE.ZC", 0, paramsOf(values), times);
  return [["Maturity", "Discount"], ...factors.map((factor, i) => [times[i][0], factor])];
}

const [EXPIRIES, TENORS] = [down(1, 1, 3, 3, 6, 6), down(2, 8, 1, 5, 2, 4)];
const STRIKES = down("ATM", "ATM+50bp", "ATM-50bp", "ATM", "ATM+100bp", "ATM");

async function volsOf(curve, values) {
  const prices = await spill("SHORTRATE.SWAPTION", curve, paramsOf(values), EXPIRIES, TENORS, STRIKES);
  const vols = await numbers("SWAPTION.IMPLIEDVOL", curve, EXPIRIES, TENORS, STRIKES, prices);
  return [
    ["Expiry", "Tenor", "Strike", "Vol"],
    ...vols.map((vol, i) => [EXPIRIES[i][0], TENORS[i][0], STRIKES[i][0], vol]),
  ];
}

describe("a fit to the curve", () => {
  test.each([
    ["Vasicek", "rate"],
    ["Vasicek", "price"],
    ["CIR", "rate"],
    ["CIR", "relative"],
    ["Dothan", "rate"],
    ["Exponential Vasicek", "price"],
  ])("recovers %s, with errors=%s", async (name, errors) => {
    expectRecovered(
      await calibrate(await curveOf(MODELS[name]), null, `${name}; errors=${errors}`),
      MODELS[name],
      1e-4,
    );
  });

  test("recovers Vasicek on negative rates", async () => {
    const values = { Model: "Vasicek", r0: -0.007, k: 0.6, theta: -0.002, sigma: 0.02 };
    expectRecovered(await calibrate(await curveOf(values)), values, 1e-4);
  });

  test("reports what the pricers give on its own table", async () => {
    const options = "CIR; maturities=10Y,1Y,3Y,2Y,20Y; fix=sigma; sigma=5%";
    const dated = DATED.map((row, i) => (i < 3 ? row : [row[0], 0.01 + 0.002 * i]));
    const params = await calibrate(dated, null, `${options}; relative`);
    const fit = await calibrate(dated, null, `${options}; relative; output=fit`);
    const dates = down(...under(fit, "Maturity"));
    const [market, model] = [
      await numbers("CURVE.DF", dated, dates),
      await numbers("SHORTRATE.ZC", dated, params, dates),
    ];
    expectClose(market, await numbers("CURVE.DF", dated, down("1Y", "2Y", "3Y", "10Y", "20Y")), 1e-14);
    expectClose([...under(fit, "Market"), ...under(fit, "Model")], [...market, ...model], 1e-13);
    const errors = model.map((price, i) => price / market[i] - 1);
    expectClose(under(fit, "Error"), errors, 0, 1e-13);
    expectClose(figures(params, "sigma", "RMSE"), [0.05, Math.hypot(...errors) / Math.sqrt(5)], 1e-9);
  });

  test("says that a flat curve does not settle four parameters", async () => {
    expect(beside(await calibrate(0.03), "Status")).toMatch(/not unique/);
  });

  test.each(["", "fix=sigma; sigma=0.3", "sigmaMin=0.25", "fix=sigma,theta; sigma=0.3; theta=0.04", "fix=k; k=0.2"])(
    "keeps Feller's condition where the best fit breaks it: %s",
    async (options) => {
      const curve = await curveOf({ ...MODELS.CIR, sigma: 0.15 });
      const table = await calibrate(curve, null, `CIR; feller; ${options}`);
      const [k, theta, sigma] = figures(table, "k", "theta", "sigma");
      expect(sigma ** 2).toBeLessThanOrEqual(2 * k * theta);
      expectClose(sigma ** 2, 2 * k * theta, 1e-12);
      expect(beside(table, "Status")).toMatch(/(^|; )\w+ at the limit of Feller's condition/);
    },
  );
});

describe("a fit to options", () => {
  test.each([
    ["CIR++", "vol", NEGATIVE],
    ["CIR++", "relative", CURVE],
    ["Black-Karasinski", "vol", CURVE],
    ["Black-Karasinski", "price", 0.08],
  ])("recovers %s, with errors=%s", async (name, errors, curve) => {
    expectRecovered(
      await calibrate(curve, await volsOf(curve, MODELS[name]), `${name}; errors=${errors}`),
      MODELS[name],
      1e-4,
    );
  });

  test("takes caps too, and reports what the pricers give on its own table", async () => {
    const vols = await volsOf(CURVE, MODELS["CIR++"]);
    const caps = [
      ["Maturity", "Strike", "Vol"],
      [3, 0.03, 0.009],
    ];
    const params = await calibrate(CURVE, vols, "BK", caps);
    const fit = await calibrate(CURVE, vols, "BK; fit", caps);
    const swaptions = under(await volsOf(CURVE, Object.fromEntries(params)), "Vol");
    const cap = await numbers("CAP.IMPLIEDVOL", CURVE, 3, 0.03, await spill("SHORTRATE.CAP", CURVE, params, 3, 0.03));
    expectClose(under(fit, "Model"), [...swaptions, ...cap], 1e-7);
    expect(beside(params, "Status")).toBe("converged");
  });
});

const VOLS = [
  ["Expiry", "Tenor", "Vol"],
  [1, 5, 0.008],
  [5, 5, 0.007],
];

test.each([
  [NEGATIVE, null, "CIR", /curve: has a negative zero rate, -0.8% at 1 years, and CIR has none/],
  [NEGATIVE, null, "Dothan", /curve: has a negative zero rate/],
  [NEGATIVE, VOLS, "BK", /curve: has a negative forward rate/],
  [CURVE, VOLS, "", /vols: would be ignored: Vasicek makes its own curve/],
  [CURVE, null, "CIR++", /vols: is empty, but CIR\+\+ reprices the curve/],
  [CURVE, null, "CIR; x0=2%", /options, x0: x0 has no place in the CIR model/],
  [CURVE, null, "Dothan; fix=k", /options, fix: k has no place/],
  [CURVE, null, "Vasicek; sigma=0.25", /options, sigma: 0.25 is too large for a normal volatility/],
  [CURVE, null, "CIR; thetaMin=-1%", /options, thetaMin: .* out of range/],
  [CURVE, null, "Vasicek; feller", /options, feller: is a condition of CIR/],
  [
    CURVE,
    null,
    "CIR; feller; fix=k,theta,sigma; k=0.1; theta=2%; sigma=0.2",
    /options: .*Feller's condition needs k × theta to reach 0.02/,
  ],
  [CURVE, null, "strike=ATM", /options, strike: belongs to a fit to options/],
  [CURVE, null, "frequency=2", /options, frequency: belongs to a fit to options/],
  [CURVE, null, "errors=vol", /options, errors: .* Use rate, price or relative/],
  [CURVE, null, "maturities=0,5", /options, maturities: is empty or holds today/],
  [CURVE, VOLS, "BK; errors=rate", /options, errors: .* Use vol, price or relative/],
  [CURVE, VOLS, "BK; maturities=5Y", /options, maturities: belongs to a fit to the curve/],
])("refusal %#", async (curve, vols, options, message) => {
  expect(await refusal("SHORTRATE.CALIBRATE", curve, vols, options)).toMatch(message);
});

describeMarket("on USD rates of 2024", () => {
  const TERMS = ["1Y", "3Y", "10Y"];
  test.each([
    ["Vasicek", "kMax=0.2"],
    ["CIR", "sigmaMin=5%"],
    ["CIR++", "x0Max=3%"],
    ["BK", "aMin=0.2"],
  ])("%s ends at a minimum, and %s does no better", async (model, narrower) => {
    const curve = await marketCurves("usd_2024-03-19", "SOFR", "SOFR");
    const rows = marketRecords<Record<string, string>>("usd_2024-03-19_swaption_cube.csv").filter(
      (row) => +row.strike_offset_bp === 0 && TERMS.includes(row.expiry) && TERMS.includes(row.tenor),
    );
    const vols = [["Expiry", "Tenor", "Vol"], ...rows.map((row) => [row.expiry, row.tenor, row.normal_vol])];
    const fit = (options: string) =>
      calibrate(curve, ["CIR++", "BK"].includes(model) ? vols : null, `${model}; ${options}`);
    const best = await fit("");
    expect(beside(best, "Status")).not.toMatch(/stalled|improving/);
    expect(beside(await fit(narrower), "RMSE")).toBeGreaterThan((beside(best, "RMSE") as number) * (1 - 1e-6));
  });
});
