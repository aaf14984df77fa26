import reference from "../reference/curves.json";
import { describeMarket, marketCells, marketJson } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const TENORS = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];
const slope = (x) => (1 - Math.exp(-x)) / x;
const hump = (x) => slope(x) - Math.exp(-x);
const FORMULAS = {
  ns: (t, p) => p.beta0 + p.beta1 * slope(t / p.lambda) + p.beta2 * hump(t / p.lambda),
  nss: (t, p) =>
    p.beta0 + p.beta1 * slope(t / p.lambda1) + p.beta2 * hump(t / p.lambda1) + p.beta3 * hump(t / p.lambda2),
  christensen: (t, { lambda: l, ...p }) =>
    p.beta0 + (p.beta1 * t) / 2 + p.beta2 * slope(t / l) + p.beta3 * l * hump(t / l) + p.beta4 * l * slope((2 * t) / l),
};
const curveOf = (zero, tenors = TENORS) => [["Maturity", "Zero"], ...tenors.map((t) => [t, zero(t)])];
const NSS = { beta0: 0.025, beta1: -0.028, beta2: -0.01, beta3: 0.015, lambda1: 2, lambda2: 8 };
const NSS_CURVE = curveOf((t) => FORMULAS.nss(t, NSS));
const SIGMA = { sigma11: 0.005, sigma21: -0.004, sigma22: 0.008, sigma31: 0.003, sigma32: -0.006, sigma33: 0.02 };
const asOptions = (values) =>
  Object.entries(values)
    .map((pair) => pair.join("="))
    .join("; ");
const valuesIn = (table, names) => Object.keys(names).map((name) => beside(table, name) as number);

test.each([
  ["nss", NSS],
  ["nss", { ...NSS, lambda1: 6, lambda2: 0.7 }],
  ["ns", { beta0: 0.03, beta1: -0.035, beta2: 0.02, lambda: 1.7 }],
  ["christensen", { beta0: 0.02, beta1: 0.0004, beta2: -0.015, beta3: 0.004, beta4: -0.003, lambda: 2 }],
])("%s recovers %j, and reads back as that curve", async (model, parameters) => {
  const fit = await spill(
    "CURVE.FIT",
    curveOf((t) => FORMULAS[model](t, parameters)),
    model,
  );
  expect(beside(fit, "Status")).toBe("converged");
  expectClose(valuesIn(fit, parameters), Object.values(parameters), 1e-5);
  expectClose(
    await numbers("CURVE.ZERO", fit, [[0.1, 4, 45]]),
    [0.1, 4, 45].map((t) => FORMULAS[model](t, parameters)),
    0,
    1e-9,
  );
});

test("afns equals the integral that defines it, and is recovered given Σ", async () => {
  const parameters = { beta0: 0.03, beta1: -0.025, beta2: -0.01, lambda: 0.5 };
  const typed = [["Model", "afns"], ...Object.entries({ ...parameters, ...SIGMA })];
  expectClose(await numbers("CURVE.ZERO", typed, down(...reference.times)), reference.afns, 0, 1e-15);
  const points = [["Maturity", "Zero"], ...reference.times.map((t, i) => [t, reference.afns[i]])];
  expectClose(
    valuesIn(await spill("CURVE.FIT", points, `afns; ${asOptions(SIGMA)}`), parameters),
    Object.values(parameters),
    1e-7,
  );
});

test("lambdas may be decay rates", async () => {
  const fit = await spill("CURVE.FIT", NSS_CURVE, "lambdaType=decay rate");
  expectClose(valuesIn(fit, { lambda1: 0, lambda2: 0 }), [0.5, 0.125], 1e-5);
  expectClose(await number("CURVE.ZERO", fit, 4), FORMULAS.nss(4, NSS), 1e-8);
});

test("fixed values and bounds hold, and a bound that binds is reported", async () => {
  const fit = await spill("CURVE.FIT", NSS_CURVE, "fix=lambda1,beta0; lambda1=3; beta0=2%; beta1Min=-2.2%");
  expect(valuesIn(fit, { lambda1: 0, beta0: 0, beta1: 0 })).toEqual([3, 0.02, -0.022]);
  expect(beside(fit, "Status")).toMatch(/beta1 at lower bound -0.022/);
});

test("coefficients do not run away on a few jagged points", async () => {
  const rates = { 3: 0.03, 4: 0.034, 5: 0.029, 6: 0.035, 7: 0.03, 8: 0.036 };
  const fit = await spill(
    "CURVE.FIT",
    curveOf((t) => rates[t], Object.keys(rates).map(Number)),
  );
  expect(Math.max(...valuesIn(fit, NSS).slice(0, 4).map(Math.abs))).toBeLessThanOrEqual(0.5);
  expect(beside(fit, "Status")).toMatch(/bound/);
});

test("a flat curve is its level alone", async () => {
  const fit = await spill(
    "CURVE.FIT",
    curveOf(() => 0.02),
  );
  expectClose(valuesIn(fit, NSS).slice(0, 4), [0.02, 0, 0, 0], 0, 1e-9);
  expect(beside(fit, "Status")).toBe("converged");
});

test("a dated curve keeps its date and conventions, and output=fit agrees with the result", async () => {
  const dated = [["Valuation date", "2026-03-02"], ["Convention", "EUR"], ...NSS_CURVE];
  const [fit, errors] = [await spill("CURVE.FIT", dated, "ns"), await spill("CURVE.FIT", dated, "ns; fit")];
  expect(fit.slice(0, 3)).toEqual([...dated.slice(0, 2), ["Model", "ns"]]);
  expectClose(await numbers("CURVE.ZERO", fit, down(...under(errors, "Maturity"))), under(errors, "Model"), 0, 1e-15);
  expectClose(Math.hypot(...under(errors, "Error")) / Math.sqrt(TENORS.length), beside(fit, "RMSE") as number, 1e-10);
});

describe("a history", () => {
  const days = Array.from({ length: 9 }, (_, i) => ({
    ...NSS,
    beta0: 0.025 + 0.001 * Math.sin(i * i),
    beta1: -0.028 + 0.002 * Math.cos(3 * i),
    beta2: -0.01 + 0.0001 * i * i,
  }));
  const history = [
    ["Date", ...TENORS],
    ...days.map((day, i) => [46000 + 7 * i, ...TENORS.map((t, j) => (i === 3 && j === 7 ? "" : FORMULAS.nss(t, day)))]),
  ];

  test("shares its scales, and stands for its latest curve or that of its Valuation date", async () => {
    for (const sent of onEveryPlatform(history)) {
      const fit = await spill("CURVE.FIT", sent);
      expectClose(valuesIn(fit, { lambda1: 0, lambda2: 0 }), [2, 8], 1e-5);
      expectClose(
        under(fit, "beta1"),
        days.map(({ beta1 }) => beta1),
        1e-6,
      );
      expectClose(await number("CURVE.ZERO", fit, 4), FORMULAS.nss(4, days[8]), 1e-7);
      expectClose(await number("CURVE.ZERO", [["Valuation date", 46021], ...fit], 4), FORMULAS.nss(4, days[3]), 1e-7);
    }
    expect(await spill("CURVE.FIT", history, "fit")).toHaveLength(9 * TENORS.length);
  });

  test("gives afns the annual covariance of its factors' increments", async () => {
    const fit = await spill(
      "CURVE.FIT",
      history.toSpliced(4, 1, [46021, ...TENORS.map((t) => FORMULAS.nss(t, days[3]))]),
      "afns",
    );
    const moves = ["beta0", "beta1", "beta2"].map((name) => {
      const levels = under(fit, name);
      return levels.slice(1).map((level, i) => level - levels[i] - (levels[8] - levels[0]) / 8);
    });
    const covariance = (a, b) => (moves[a].reduce((sum, move, i) => sum + move * moves[b][i], 0) / 7) * (365 / 7);
    const [s11, s21, s22, s31, s32, s33] = valuesIn(fit, SIGMA);
    expectClose(
      [s11 ** 2, s11 * s21, s21 ** 2 + s22 ** 2, s21 * s31 + s22 * s32, s31 ** 2 + s32 ** 2 + s33 ** 2],
      [covariance(0, 0), covariance(0, 1), covariance(1, 1), covariance(1, 2), covariance(2, 2)],
      1e-8,
    );
  });

  test("refuses a row with too few rates, and what it cannot do", async () => {
    expect(await refusal("CURVE.FIT", [...history, [47000, 0.01, 0.02]])).toMatch(/curve, row 11: has too few points/);
    expect(await refusal("CURVE.FIT", history, "smith-wilson; ufr=3%")).toMatch(/is a history/);
    expect(await refusal("CURVE.FIT", history.slice(0, 4), "afns")).toMatch(/at least 5 dated rows/);
  });
});

test("Smith-Wilson leaves out what lies past the last liquid point", async () => {
  const points = [["Maturity", "Zero"], ...reference.smithWilson.rows, [30, 0.01]];
  const fit = await spill("CURVE.FIT", points, "smith-wilson; ufr=3.6%; alpha=0.13; llp=20Y");
  expectClose(await numbers("CURVE.DF", fit, down(...reference.times)), reference.smithWilson.discounts, 1e-12);
});

test.each([
  [NSS_CURVE.slice(0, 6), "", /curve: has too few points for nss: 5, where it needs at least 6/],
  [0.02, "ns", /too few points/],
  [NSS_CURVE, "ns; lambda2=3", /lambda2: is no option of model=ns/],
  [NSS_CURVE, "ufr=3%", /ufr: is no option/],
  [NSS_CURVE, "smith-wilson", /needs a UFR/],
  [NSS_CURVE, "lambda1Min=2; lambda1Max=2.2; lambda2Min=2; lambda2Max=2.2", /within a factor 1.5/],
  [curveOf(() => 0.2), "smith-wilson; ufr=3%; alpha=0.05", /#N\/A.*turn negative/],
  [NSS_CURVE.map((row, i) => [...row, i ? 0.03 : "Projection"]), "", /holds two curves/],
])("refuses %#", async (curve, options, message) =>
  expect(await refusal("CURVE.FIT", curve, options)).toMatch(message),
);

test.each([
  [Object.entries(NSS), /no Model/],
  [[["Model", "ns"], ["lambda", 2], ...Object.entries(NSS)], /beta3: is no parameter of ns/],
  [[["Model", "nss"], ...Object.entries(NSS).slice(1)], /lacks beta0/],
  [[["Model", "nss"], ...Object.entries({ ...NSS, beta0: 2.5 })], /Did you mean 2.5%/],
])("refuses typed coefficients %#", async (curve, message) =>
  expect(await refusal("CURVE.DF", curve, 1)).toMatch(message),
);

describeMarket("published curves", () => {
  test("EIOPA's curve holds to 0.1 bp for 149 years, and its rule gives its alpha", async () => {
    const {
      ufr,
      alpha,
      liquidMaturities,
      qb,
      spotRatesFromYear1: spots,
    } = marketJson<
      Record<"ufr" | "alpha", number> & Record<"liquidMaturities" | "qb" | "spotRatesFromYear1", number[]>
    >("eiopa_eur_2022-08-31.json");
    // The published rates are rounded to 0.1 bp. The published calibration vector gives the liquid ones in full.
    const kernel = (t, u) =>
      alpha * Math.min(t, u) - Math.exp(-alpha * Math.max(t, u)) * Math.sinh(alpha * Math.min(t, u));
    const discount = (t) => (1 + ufr) ** -t * liquidMaturities.reduce((sum, u, j) => sum + qb[j] * kernel(t, u), 1);
    const liquid = [["Maturity", "Discount"], ...liquidMaturities.map((t) => [t, discount(t)])];
    const fit = await spill("CURVE.FIT", liquid, `smith-wilson; ufr=${ufr}`);
    expectClose(beside(fit, "Alpha") as number, alpha, 0, 1e-6);
    expectClose(await numbers("CURVE.ZERO", fit, [spots.map((_, i) => i + 1)], "annual"), spots, 0, 1e-5);
  });

  const [header, ...days] = marketCells("ecb_aaa_spot_daily_2006_2009.csv");

  test("each of the ECB's 655 curves fits", async () => {
    const errors = [];
    for (const day of days) {
      const fit = await spill("CURVE.FIT", [
        ["Unit", "%"],
        ["Maturity", ...header.slice(1)],
        ["Zero", ...day.slice(1)],
      ]);
      expect(beside(fit, "Status")).not.toMatch(/stalled|improving/);
      errors.push(beside(fit, "RMSE"));
    }
    expect(errors).toHaveLength(655);
    expect(Math.max(...errors)).toBeLessThan(1e-5);
  }, 120_000);

  test.each(["nss", "ns", "christensen", "afns"])(
    "%s fits them all with shared scales",
    async (model) => {
      const fit = await spill("CURVE.FIT", [["Unit", "%"], header, ...days], model);
      expect(under(fit, "beta0")).toHaveLength(655);
      expect(beside(fit, "RMSE")).toBeLessThan(0.001);
    },
    60_000,
  );
});

test("typed coefficients may run across, but take no Compounding or Interpolation", async () => {
  const across = [
    ["Model", ...Object.keys(NSS)],
    ["nss", ...Object.values(NSS)],
  ];
  expectClose(await number("CURVE.ZERO", across, 5), FORMULAS.nss(5, NSS), 1e-14);
  expect(await refusal("CURVE.ZERO", [["Compounding", "annual"], ...across], 5)).toMatch(/are continuous/);
  expect(await refusal("CURVE.ZERO", [["Interpolation", "linear"], ...across], 5)).toMatch(/means nothing/);
});

test("tenors down are a history beside dates, and two curves without them", async () => {
  const rows = TENORS.map((t) => [`${12 * t}M`, FORMULAS.nss(t, NSS), 0.03]);
  expect(under(await spill("CURVE.FIT", [["Tenor", 46000, 46001], ...rows], "ns"), "Date")).toEqual([46000, 46001]);
  expect(await refusal("CURVE.FIT", rows)).toMatch(/holds two curves/);
  expect(await refusal("CURVE.FIT", [["Tenor", "Zero", "Weight"], ...rows])).toMatch(/weighs all rates alike/);
});
