import { RandomStream } from "../../src/core/math/random";
import reference from "../reference/regimes.json";
import { beside, expectClose, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const rowOf = (table, label: string, size: number) => table.find(([first]) => first === label).slice(1, size + 1);
const historyOf = ({ history }) => [["y"], ...history.map((value) => [value || "0%"])];
const padded = (rows) => rows.map((row) => [...row, "", ""].slice(0, 3));

test.each(reference.cases)("the fit is the maximum that statsmodels finds, with $lags lags", async (expected) => {
  const count = expected.constants.length;
  const options = `regimes=${count}; lags=${expected.lags}; transform=none`;
  const model = await spill("ESG.FIT", historyOf(expected), options);
  const each = (label) => expected.constants.map((_, r) => beside(model, `Regime ${r + 1}: ${label}`) as number);
  expect(beside(model, "Status")).toBe("stable");
  expectClose(beside(model, "Log likelihood") as number, expected.logLikelihood, 0, 1e-6);
  expectClose(each("Constant"), expected.constants, 0, 1e-4);
  expectClose(each("Covariance: y"), expected.variances, 1e-4);
  if (expected.lags) expectClose(each("Lag 1: y"), expected.slopes, 0, 1e-4);
  expected.transitions.forEach((row, r) => expectClose(rowOf(model, `From regime ${r + 1}`, count), row, 0, 1e-4));
  expectClose(beside(model, "Chances today") as number, expected.smoothed.at(-1)!, 0, 1e-4);
  const chances = await spill("ESG.FIT", historyOf(expected), `${options}; output=regimes`);
  expectClose(under(chances, "Regime 1"), expected.smoothed, 0, 2e-4);
});

test("with two series, it finds regimes that differ in their correlation, across a gap", async () => {
  const random = new RandomStream(3);
  const rows = Array.from({ length: 1200 }, (_, t) => {
    const [size, rho] = t % 200 < 100 ? [1, 0.8] : [2, -0.6];
    const [a, b] = [random.normal(), random.normal()];
    return [t === 640 ? "n/a" : size * a, size * (rho * a + Math.sqrt(1 - rho * rho) * b)];
  });
  const table = await spill("ESG.FIT", [["a", "b"], ...rows], "regimes=2; lags=0; transform=none; output=correlations");
  // Three standard errors, (1 − ρ²)/√600.
  expectClose(rowOf(table, "Regime 1: a", 2)[1], 0.8, 0, 0.045);
  expectClose(rowOf(table, "Regime 2: a", 2)[1], -0.6, 0, 0.08);
});

const TYPED = padded([
  ["Lags", 0],
  ["Steps a year", 12],
  ["Regimes", 2],
  ["Chances today", 0, 1],
  ["From regime 1", 0.9, 0.1],
  ["From regime 2", 0.3, 0.7],
  ["Term", "Index"],
  ["Transform", "logdifference"],
  ["Last", 100],
  ["Regime 1: Constant", 0.01],
  ["Regime 1: Covariance: Index", 0.0009],
  ["Regime 2: Constant", -0.03],
  ["Regime 2: Covariance: Index", 0.01],
]);

/** E[Indexⁿ] after so many steps, by the chain's own recursion. */
function moment(n: number, steps: number) {
  const [calm, wild] = [Math.exp(0.01 * n + 0.00045 * n * n), Math.exp(-0.03 * n + 0.005 * n * n)];
  let [a, b] = [0, 1];
  for (let step = 0; step < steps; step++) [a, b] = [(0.9 * a + 0.3 * b) * calm, (0.1 * a + 0.7 * b) * wild];
  return 100 ** n * (a + b);
}

test("forecasts, simulations and prices have the chain's moments, on the same paths", async () => {
  const options = "paths=40000; seed=4";
  const simulated = await spill("ESG.SIMULATE", TYPED, 6, options);
  const [means, errors] = [under(simulated, "Mean"), under(simulated, "Std error")];
  means.forEach((mean, i) => expectClose(mean, moment(1, i + 1), 0, 3.5 * errors[i]));
  expect(under(await spill("ESG.FORECAST", TYPED, 6, options), "Index")).toEqual(means);
  const deviations = under(await spill("ESG.FORECAST", TYPED, 6, `${options}; deviation`), "Index");
  expectClose(deviations[5], Math.sqrt(moment(2, 6) - moment(1, 6) ** 2), 0.015);
  const prices = await spill(
    "ESG.PRICE",
    TYPED,
    [
      ["Type", "Notional"],
      ["index", 1],
    ],
    6,
    options,
  );
  expectClose(beside(prices, "Total mean") as number, means[5], 1e-12);
});

test("a model with regimes, drawn shocks and sampled parameters reads back on every platform", async () => {
  const options = "regimes=2; lags=2; transform=none; shocks=bootstrap; parameters=sampled";
  const model = await spill("ESG.FIT", historyOf(reference.cases[0]), options);
  const paths = await spill("ESG.SIMULATE", model, 3, "output=paths; paths=5");
  for (const sent of onEveryPlatform(model))
    expect((await spill("ESG.SIMULATE", sent, 2, "output=paths; paths=1; firstPath=5")).slice(1)).toEqual(
      paths.slice(13, 15),
    );
});

test("a back-test refits the regimes at each origin", async () => {
  const [history, options] = [historyOf(reference.cases[0]), "regimes=2; lags=1; transform=none"];
  const origins = await spill(
    "ESG.BACKTEST",
    history,
    1,
    `${options}; first=250; every=100; paths=40000; output=origins`,
  );
  const model = await spill("ESG.FIT", history.slice(0, 251), options);
  const today = rowOf(model, "Chances today", 2);
  const mean = [1, 2].reduce((sum, r) => {
    const chance =
      today[0] * rowOf(model, "From regime 1", 2)[r - 1] + today[1] * rowOf(model, "From regime 2", 2)[r - 1];
    const [constant, slope] = ["Constant", "Lag 1: y"].map((label) => beside(model, `Regime ${r}: ${label}`) as number);
    return sum + chance * (constant + slope * history[250][0]);
  }, 0);
  expectClose(under(origins, "Mean"), [mean], 0, 0.03);
});

test.each([
  ["output=regimes", /needs two regimes or more/],
  ["regimes=4", /regimes/],
  ["regimes=2; output=coefficients", /for a fit with one regime/],
  ["regimes=2; covariance=unbiased", /unbiased is for one regime/],
])("refuses %s", async (options, message) =>
  expect(await refusal("ESG.FIT", historyOf(reference.cases[0]), options)).toMatch(message),
);

test("a regime that would hold only stale quotes is refused", async () => {
  let level = 50;
  const history = reference.cases[0].history.map((move, t) => [(level += t % 60 < 30 ? 0 : move / 10)]);
  expect(await refusal("ESG.FIT", [["y"], ...history], "regimes=2; lags=0; transform=difference")).toMatch(
    /history: does not bear 2 regimes/,
  );
});

test.each([
  ["From regime 1", ["From regime 1", 0.9, 0.2], /From regime 1: adds up to 1.1/],
  ["Chances today", ["", "", ""], /has no setting Chances today/],
  ["Regime 2: Covariance: Index", ["Regime 2: Covariance: Index", -1, ""], /Regime 2: the covariances of Index/],
  ["Steps a year", ["Degrees of freedom", 5, ""], /"Degrees of freedom" that its Regimes, Shocks/],
])("refuses a model with a wrong %s", async (label, row, message) =>
  expect(
    await refusal(
      "ESG.FORECAST",
      TYPED.map((own) => (own[0] === label ? row : own)),
      2,
    ),
  ).toMatch(message),
);
