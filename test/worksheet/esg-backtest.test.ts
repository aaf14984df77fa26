import { RandomStream } from "../../src/core/math/random";
import { quoteHistory } from "../../src/worksheet/examples/quote-history";
import { describeMarket, marketCells } from "../support/market";
import { beside, expectClose, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";

/** A random walk with a drift, and an AR(1) that keeps half of itself. */
function trueHistory(size: number) {
  const random = new RandomStream(11);
  let [walk, level] = [100, 0];
  const row = () => [(walk += 1 + random.normal()), (level = 0.5 * level + random.normal())];
  return [["walk", "level"], ...Array.from({ length: size }, row)];
}
const FIT = "lags=1; transform=difference, none";

test("where the model is true, the band covers what it should and the errors are the theory's", async () => {
  const table = await spill("ESG.BACKTEST", trueHistory(10_000), [[1, 2]], `${FIT}; window=400; confidence=80%`);
  expect(beside(table, "Origins")).toBe(4800);
  // Each bound is three standard errors on that many origins. A band that is 6% too narrow or too wide is past it.
  expectClose(under(table, "Coverage"), [0.8, 0.8, 0.8, 0.8], 0, 0.0174);
  expectClose(under(table, "Above"), [0.1, 0.1, 0.1, 0.1], 0, 0.013);
  // No change errs by √(h + h²) on the walk, and by √(2(1 − φʰ)/(1 − φ²)) on the AR(1).
  expectClose(under(table, "RMSE"), [1, 2, 1, 1.25].map(Math.sqrt), 0.031);
  expectClose(under(table, "No-change RMSE"), [2, 6, 4 / 3, 2].map(Math.sqrt), 0.031);
}, 60_000);

test("each origin is ESG.FIT and ESG.FORECAST on the rows up to it, and the summary is of those", async () => {
  const history = trueHistory(90);
  const options = "first=50; window=55; every=10; series=level";
  const origins = await spill("ESG.BACKTEST", history, 4, `${options}; output=origins`);
  expect(under(origins, "Origin")).toEqual([50, 60, 70, 80]);
  const model = await spill("ESG.FIT", [history[0], ...history.slice(16, 71)]);
  const ahead = async (output) => under(await spill("ESG.FORECAST", model, 4, output), "level")[3];
  const expected = [history[74][1], await ahead("mean"), await ahead("lower"), await ahead("upper"), history[70][1]];
  expectClose(origins[3].slice(3) as number[], expected as number[], 1e-12);

  const misses = under(origins, "Mean").map((mean, i) => mean - under(origins, "Actual")[i]);
  const summary = await spill("ESG.BACKTEST", history, 4, options);
  expectClose(under(summary, "Bias"), [misses.reduce((sum, miss) => sum + miss) / 4], 1e-12);
  expectClose(under(summary, "RMSE"), [Math.hypot(...misses) / 2], 1e-12);
});

test("an origin with a gap ahead of it is left out, and the notes say so", async () => {
  const history = trueHistory(90).map((row, t) => (t === 72 ? ["n/a", row[1]] : row));
  const table = await spill("ESG.BACKTEST", history, 4, `${FIT}; first=50; every=10`);
  expect([beside(table, "Origins"), beside(table, "Notes")]).toEqual([
    3,
    expect.stringMatching(/1 origin before a gap/),
  ]);
});

describe("of prices", () => {
  const HEDGES = [
    ["Id", "Type", "Side", "Notional", "Tenor", "Strike"],
    ["Rate", "zero rate", "", "", "10Y", ""],
    ["Bond", "zc", "", 100, "5Y", ""],
    ["Swap", "swap", "payer", 100, "5Y", "ATM"],
  ];
  let curves;
  beforeAll(
    async () => (curves = await spill("CURVE.FIT", quoteHistory(70).zeroRates, "model=ns; lambda=2; fix=lambda")),
  );

  test("outcomes are the prices on the later curve, and no change is the aged trade on the origin's", async () => {
    const table = await spill("ESG.BACKTEST", curves, "3M", "origins; paths=50", HEDGES);
    const lines = (name) => table.filter(([first]) => first === name) as number[][];
    const header = curves.findIndex(([label]) => label === "Date");
    const upTo = (day) => curves.filter(([date], row) => row <= header || date <= day);
    const [, step, origin, actual, , , , unchanged] = lines("Bond")[1];
    const worth = async (day) => 100 * ((await spill("CURVE.DF", upTo(day), 4.75))[0][0] as number);
    expect(step).toBe(13);
    expectClose([actual, unchanged], [await worth(origin + 91), await worth(origin)], 1e-12);
    expectClose(lines("Total")[1][3], actual + lines("Swap")[1][3], 1e-12);
  });

  test("workers give what one thread gives", async () => {
    const args = [curves, 2, "paths=100", HEDGES];
    expect((await outcomeInWorkers(2, "ESG.BACKTEST", ...args)).spill).toEqual(await spill("ESG.BACKTEST", ...args));
  }, 120_000);
});

test.each([
  [50, "", /history: has too little data: 90 whole rows/],
  [2, "first=4; lags=1", /history, up to step 4: has too little data/],
  [2, "paths=100", /options, paths: means nothing without instruments/],
  ["2030-01-01", "", /steps: holds a date/],
])("refuses %s steps with %s", async (steps, options, message) =>
  expect(await refusal("ESG.BACKTEST", trueHistory(90), steps, options)).toMatch(message),
);

describeMarket("the Treasury history", () => {
  test("runs through fit, forecast and back-test, with the coverage that the docs give", async () => {
    const quotes = [["Unit", "%"], ["Compounding", "semiannual"], ...marketCells("ust_par_daily_2007_2024.csv")];
    const curves = await spill("CURVE.FIT", quotes);
    const model = await spill("ESG.FIT", curves);
    expect(["Last date", "Status", "Notes"].map((label) => beside(model, label))).toEqual([
      "2024-12-31",
      "stable",
      "none",
    ]);
    expectClose(beside(model, "Steps a year") as number, 4503 / 18, 1e-3);
    expect(await spill("ESG.FORECAST", model, "3M")).toHaveLength(63);

    const rates = [["Id", "Type", "Tenor"], ...["3M", "2Y", "10Y", "30Y"].map((tenor) => [tenor, "zero rate", tenor])];
    const table = await spill("ESG.BACKTEST", curves, "3M", "first=1000", rates);
    expect(beside(table, "Origins")).toBe(55);
    expectClose(under(table, "Coverage"), [0.87, 0.85, 0.87, 0.89], 0, 0.005);
    expectClose(under(table, "Ratio"), [1.09, 1.06, 1.02, 1.02], 0, 0.005);
  }, 120_000);
});
