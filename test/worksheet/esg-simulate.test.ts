import { readModel } from "../../src/worksheet/esg/readers/model-table";
import { seriesSummaries, streamSummaries } from "../../src/core/esg/simulation";
import { runToEnd } from "../../src/core/task";
import reference from "../reference/scenarios.json";
import { expectClose, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";

// Five series fill one group of the walker's four lanes, and start another.
const sums = [100, 0, 0];
const HISTORY = [
  ["a", "b", "c", "d", "e"],
  ...reference.history.map(([a, b, c], t) => [
    (sums[0] += a),
    b,
    50 * Math.exp((sums[1] += c / 20)),
    Math.exp(reference.history.at(-1 - t)![0] / 5),
    (sums[2] += reference.history.at(-1 - t)![1]),
  ]),
];
let model;
beforeAll(async () => (model = await spill("ESG.FIT", HISTORY, "lags=2; transform=diff, none, logdiff, log, diff")));

test("means and quantiles agree with the closed form, within their sampling errors", async () => {
  const paths = 20_000;
  const table = await spill("ESG.SIMULATE", model, 6, `paths=${paths}; quantiles=5%, 95%`);
  const byStep = async (output) => {
    const forecast = await spill("ESG.FORECAST", model, 6, output);
    return HISTORY[0].flatMap((name) => under(forecast, name as string));
  };
  const errors = (await byStep("deviation")).map((deviation) => deviation / Math.sqrt(paths));
  expectClose(under(table, "Std error"), errors, 0.03);
  // A quantile at 5% errs 2.1 times as much as the mean, and a little more in a lognormal's upper tail.
  for (const [label, output, size] of [
    ["Mean", "mean", 1],
    ["5%", "lower", 2.1],
    ["95%", "upper", 2.6],
  ] as const) {
    const exact = await byStep(output);
    const scores = under(table, label).map((value, i) => Math.abs(value - exact[i]) / (size * errors[i]));
    expect(Math.max(...scores)).toBeLessThan(3.5);
  }
});

test("the first step's shocks have the fitted correlation", async () => {
  const paths = await spill("ESG.SIMULATE", model, 1, "output=paths; paths=10000; series=a, b");
  const [a, b] = ["a", "b"].map((name) => {
    const values = under(paths, name);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const length = Math.hypot(...values.map((value) => value - mean));
    return values.map((value) => (value - mean) / length);
  });
  const fitted = await spill("ESG.FIT", HISTORY, "lags=2; transform=diff, none, logdiff, log, diff; correlations");
  expectClose(
    a.reduce((sum, value, i) => sum + value * b[i], 0),
    under(fitted, "a")[1],
    0,
    0.03,
  );
});

test("a path depends only on its number and the seed", async () => {
  const all = await spill("ESG.SIMULATE", model, 5, "output=paths; paths=6");
  const some = await spill("ESG.SIMULATE", model, 3, "output=paths; paths=2; firstPath=4; every=2");
  expect(some.slice(1)).toEqual(all.filter(([path, step]) => [4, 5].includes(+path) && [2, 3].includes(+step)));
  expect((await spill("ESG.SIMULATE", model, 5, "output=paths; paths=6; seed=2"))[1]).not.toEqual(all[1]);
  const last = all
    .filter(([, step]) => step === 5)
    .map((row) => row[4] as number)
    .sort((x, y) => x - y);
  const summary = await spill("ESG.SIMULATE", model, 5, "paths=6; series=c; every=9; quantiles=50%");
  expectClose(under(summary, "50%"), [(last[2] + last[3]) / 2], 1e-14);
});

test("quantiles from bins are nearer the sorted ones than half their sampling error", () => {
  const simulation = {
    model: readModel(model),
    seed: 3,
    firstPath: 0,
    paths: 30_000,
    steps: [1, 3],
    series: [0, 2, 3],
  };
  const levels = [0.005, 0.05, 0.5, 0.95];
  const [sorted, binned] = [seriesSummaries, streamSummaries].map((of) => runToEnd(of(simulation, levels)));
  const errorsOfMeans = [4.9, 2.1, 1.25, 2.1];
  sorted.forEach(({ mean, standardError, quantiles }, i) => {
    expectClose([binned[i].mean, binned[i].standardError], [mean, standardError], 1e-10);
    quantiles.forEach((value, q) =>
      expectClose(binned[i].quantiles[q], value, 0, 0.5 * errorsOfMeans[q] * standardError),
    );
  });
});

test("a series that is held has its own value for every quantile, however full its one bin is", () => {
  const held = readModel([
    ["Lags", 0],
    ["Term", "a"],
    ["Transform", "difference"],
    ["Last", 7],
    ["Constant", 0],
    ["Covariance: a", 0],
  ]);
  for (const paths of [2 ** 16, 70_000]) {
    const summaries = runToEnd(
      streamSummaries({ model: held, seed: 1, firstPath: 0, paths, steps: [1], series: [0] }, [0.05, 0.95]),
    );
    expect(summaries).toEqual([{ mean: 7, standardError: 0, quantiles: [7, 7] }]);
  }
});

test("workers give what one thread gives, when the paths are streamed too", async () => {
  const args = [model, 40, "paths=21000; quantiles=5%"];
  expect((await outcomeInWorkers(2, "ESG.SIMULATE", ...args)).spill).toEqual(await spill("ESG.SIMULATE", ...args));
}, 120_000);

test("a fan starts from the last value", async () => {
  const fan = await spill("ESG.FORECAST", model, 2, "fan; series=c; quantiles=5%");
  const [last, lower] = [HISTORY.at(-1)![2], under(await spill("ESG.FORECAST", model, 2, "lower"), "c")];
  expect(fan.slice(0, 2)).toEqual([
    ["Series", "Step", "Mean", "5%"],
    ["c", 0, last, last],
  ]);
  expectClose(under(fan, "5%").slice(1), lower, 1e-14);
});

test.each([
  [10_000, "paths=1e6; every=1000", /options, paths: .* past the limit of 4,000,000,000/],
  [100, "output=paths; paths=1000", /options, paths: .* cells in one result/],
  [3, "output=paths; quantiles=5%", /options, quantiles: means nothing/],
  [10_001, "", /steps: 10001 is past the limit/],
])("refuses %s steps with %s", async (steps, options, message) =>
  expect(await refusal("ESG.SIMULATE", model, steps, options)).toMatch(message),
);
