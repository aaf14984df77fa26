import { seriesSummaries, streamSummaries } from "../../src/core/esg/simulation";
import { RandomStream } from "../../src/core/math/random";
import { runToEnd } from "../../src/core/task";
import { currencyHistory } from "../../src/worksheet/esg/examples/currency-history";
import { readModel } from "../../src/worksheet/esg/readers/model-table";
import reference from "../reference/regimes.json";
import { beside, expectClose, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";

const FAT = [["a", "b"], ...reference.student.history];
const LEVELS = "lags=0; transform=none";
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const product = (a, b) => mean(a.map((x, i) => x * b[i])) - mean(a) * mean(b);

describe("Student's shocks", () => {
  const typed = [
    ["Lags", 0],
    ["Shocks", "student"],
    ["Degrees of freedom", 5],
    ["Term", "y"],
    ["Transform", "none"],
    ["Last", 1],
    ["Constant", 1],
    ["Covariance: y", 4],
  ];
  // The tabulated quantiles of t with 5 degrees, at 75%, 95% and 99%, on a variance of 4.
  const quantiles = [0.7267, 2.015, 3.3649].map((t) => 1 + 2 * Math.sqrt(3 / 5) * t);

  test("have the degrees of freedom that SciPy finds likeliest", async () => {
    const model = await spill("ESG.FIT", FAT, `${LEVELS}; shocks=student`);
    expectClose(beside(model, "Degrees of freedom") as number, reference.student.degrees, 1e-5);
    expect(beside(await spill("ESG.FIT", FAT, "shocks=student; degrees=7"), "Degrees of freedom")).toBe(7);
  });

  test("have the law's quantiles, whether the paths are kept or streamed", () => {
    const simulation = { model: readModel(typed), seed: 1, firstPath: 0, paths: 100_000, steps: [1], series: [0] };
    const [[kept], [streamed]] = [seriesSummaries, streamSummaries].map((of) =>
      runToEnd(of(simulation, [0.75, 0.95, 0.99])),
    );
    expectClose([...kept.quantiles], quantiles, 0.02);
    expectClose([streamed.mean, streamed.standardError], [kept.mean, kept.standardError], 1e-9);
    expectClose([...streamed.quantiles], [...kept.quantiles], 0.003);
  });
});

describe("the bootstrap", () => {
  test("draws whole rows of the history, in runs", async () => {
    const model = await spill("ESG.FIT", FAT, `${LEVELS}; shocks=bootstrap; runLength=4`);
    const paths = await spill("ESG.SIMULATE", model, 2000, "output=paths; paths=1");
    const rows = paths
      .slice(1)
      .map(([, , a, b]) =>
        reference.student.history.findIndex((row) => Math.hypot(row[0] - Number(a), row[1] - Number(b)) < 1e-9),
      );
    expect(rows).not.toContain(-1);
    expectClose(mean(rows.slice(1).map((row, t) => Number(row === (rows[t] + 1) % 300))), 0.75, 0, 0.03);
  });

  test("keeps to drift=zero and to correlation=block", async () => {
    const model = await spill(
      "ESG.FIT",
      FAT.map((row, t) => (t ? [row[0] + 5 * t, row[1] + t] : row)),
      "lags=0; transform=difference; shocks=bootstrap; drift=zero; correlation=block; blocks=1, 1",
    );
    const [a, b] = [1, 2].map((j) => model.filter(([label]) => /^Draw \d/.test(String(label))).map((row) => row[j]));
    expectClose([mean(a), mean(b), product(a, a), product(a, b), product(b, b)], [0, 0, 1, 0, 1], 0, 1e-12);
    expect(await refusal("ESG.FORECAST", model.slice(0, -1), 1)).toMatch(/has no row "Draw 299"/);
  });
});

describe("sampled parameters", () => {
  test("give a random walk Student's predictive law", async () => {
    const moves = [0.3, -1.1, 0.8, 1.9, -0.4, 0.6, 1.2, -0.7, 0.1, 1.5];
    let level = 20;
    const history = [["y"], [level], ...moves.map((move) => [(level += move)])];
    const model = await spill("ESG.FIT", history, "lags=0; transform=difference; parameters=sampled");
    const upper = under(await spill("ESG.FORECAST", model, 10, "upper; paths=30000"), "y");
    // The 95% quantile of t with 9 degrees is 1.8331, and the scale after h steps is s·√(h + h²/n).
    const s = Math.sqrt((product(moves, moves) * 10) / 9);
    for (const h of [1, 10])
      expectClose(upper[h - 1] - level - h * mean(moves), 1.8331 * s * Math.sqrt(h + (h * h) / 10), 0.03);
  });

  test("give an autoregression the regression's predictive covariance", async () => {
    const random = new RandomStream(8);
    const rows = Array.from({ length: 40 }, () => [random.normal(), random.normal()]).map(([a, b]) => [
      5 + a,
      3 * a + b,
    ]);
    const fitted = await spill("ESG.FIT", [["a", "b"], ...rows], "lags=1; transform=none; parameters=sampled");
    // From far outside the history, most of the uncertainty is the slopes'.
    const model = fitted.map((row) => (row[0] === "Last" ? ["Last", 10, 2] : row));
    const paths = await spill("ESG.SIMULATE", model, 1, "output=paths; paths=8000");
    const [x, y] = [0, 1].map((j) => rows.slice(0, -1).map((row) => row[j]));
    const [u, v, xx, xy, yy] = [10 - mean(x), 2 - mean(y), product(x, x), product(x, y), product(y, y)];
    const leverage = (1 + (u * u * yy - 2 * u * v * xy + v * v * xx) / (xx * yy - xy * xy)) / 39;
    // E[Σ] = EᵀE/(n − w − k − 1).
    const scale = ((1 + leverage) * 39) / (39 - 3 - 2 - 1);
    const [[aa, ab], [, bb]] = fitted
      .filter(([label]) => /^Covariance/.test(String(label)))
      .map((row) => row.slice(1) as number[]);
    const [a, b] = [under(paths, "a"), under(paths, "b")];
    expect(leverage).toBeGreaterThan(2);
    expectClose(
      [product(a, a), product(a, b), product(b, b)],
      [aa, ab, bb].map((value) => scale * value),
      0.06,
    );
  });

  test("never make a path explosive", async () => {
    let level = 0;
    const walk = reference.student.history.slice(0, 40).map(([move]) => [50 + (level += move)]);
    const model = await spill("ESG.FIT", [["y"], ...walk], "lags=1; transform=none; parameters=sampled");
    const table = await spill("ESG.SIMULATE", model, 400, "every=400; paths=500; quantiles=0.01%, 99.99%");
    expect(Math.max(...table[1].slice(4).map((value) => Math.abs(Number(value))))).toBeLessThan(2000);
  });
});

test.each([
  ["degrees=5", /degrees: means nothing without shocks=student/],
  ["shocks=student; degrees=2", /degrees/],
  ["runLength=5", /runLength: means nothing without shocks=bootstrap/],
  ["parameters=sampled; correlation=block; blocks=1, 1", /sampled needs correlation=full/],
])("refuses %s", async (options, message) => expect(await refusal("ESG.FIT", FAT, options)).toMatch(message));

test("a coefficient that was fixed stays so under all the options at once, in any number of workers", async () => {
  const curves = await spill("CURVE.FIT", currencyHistory(120).euroRates, "ns; lambda=2; beta2=1%; fix=lambda, beta2");
  const model = await spill("ESG.FIT", curves, "lags=1; drift=zero; regimes=2; shocks=bootstrap; parameters=sampled");
  const args = [model, 50, "every=50; paths=3000"];
  const table = await spill("ESG.SIMULATE", ...args);
  expectClose(table[3].slice(4) as number[], [0.01, 0.01, 0.01, 0.01, 0.01], 1e-12);
  expect(under(table, "Std error")[0]).toBeGreaterThan(1e-5);
  expect((await outcomeInWorkers(2, "ESG.SIMULATE", ...args)).spill).toEqual(table);
});

test("a closed form takes no paths", async () =>
  expect(await refusal("ESG.FORECAST", await spill("ESG.FIT", FAT), 2, "paths=100")).toMatch(/paths: means nothing/));
