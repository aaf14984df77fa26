import { drawTestQuotes } from "../../src/core/market/fitted-surfaces/select/score-subsets";
import { CrossProducts, subsetsOf, SubsetSolver } from "../../src/core/market/fitted-surfaces/select/subset-solver";
import { RandomStream } from "../../src/core/math/random";
import { regress } from "../../src/core/math/statistics/regression";
import { beside, expectClose, refusal, spill, under } from "../support/sheet";
import { outcomeInWorkers } from "../support/workers";
import reference from "../reference/surfaces.json";

const { curve, search } = reference;
const panel = [
  ["Expiry", ...search.expiries],
  ["Moneyness", ...search.strikes.map((strike) => strike / 100)],
  ...search.days.map((vols, i) => [46000 + i, ...vols]),
];
const select = (options) => spill("VOL.SELECT", curve, panel, options, 0.01, 100);

test.each(["full", "screen"])("method=%s finds numpy's front", async (method) => {
  const table = await select(`terms=1,M,T,MT,M2,T2; testShare=0; method=${method}`);
  expect(under(table, "Terms")).toEqual(search.front.map(([terms]) => terms));
  expectClose(
    under(table, "Train RMSE"),
    search.front.map((row) => row[1]),
    1e-6,
  );
  expectClose(
    under(table, "Train TVaR95"),
    search.front.map((row) => row[2]),
    1e-6,
  );
});

test.each([
  ["cap", "bound=200bp"],
  ["swaption", "bound=200bp; terms=1,M,E,L,EL"],
  ["inflation", "inflation; bound=5%", 0.005],
])("each %s subset has the errors that VOL.FIT reports for it", async (name, options, ...market) => {
  const args = (more) => [curve, reference[name].quotes, more, ...market];
  for (const [errors, label] of [
    ["price", "Weighted price RMSE"],
    ["vol", "Weighted RMSE"],
  ]) {
    const table = await spill("VOL.SELECT", ...args(`${options}; testShare=0; maxTerms=4; errors=${errors}`));
    const fit = await spill(
      "VOL.FIT",
      ...args(`${options.replace(/; terms.*/, "")}; diagnostics; terms=${under(table, "Terms")[0]}`),
    );
    expectClose(under(table, "Train RMSE")[0], beside(fit, label), 1e-5);
  }
});

test("held-out quotes pick the true terms out of thousands of subsets", async () => {
  const random = new RandomStream(3);
  const rows = [0.5, 1, 2, 5, 10].flatMap((e) =>
    [1, 2, 5, 10, 20].flatMap((l) =>
      [-0.01, -0.005, 0, 0.005, 0.01].map((offset) => {
        const y = -0.3 + (30 * offset) / Math.sqrt(e + l) - 0.002 * e * l + 0.002 * random.normal();
        return [e, l, offset, 0.02 / (1 + Math.exp(-y))];
      }),
    ),
  );
  const table = await spill(
    "VOL.SELECT",
    curve,
    [["Expiry", "Tenor", "Offset", "Vol"], ...rows],
    "bound=2%; draws=3; maxTerms=5; screen",
  );
  expect(beside(table, "Subsets")).toBe(20 + 190 + 1140 + 4845 + 15504);
  expect(beside(table, "Notes")).toMatch(/Thinned/);
  const row = under(table, "Terms").indexOf("1, M, EL");
  expect(under(table, "Fronts")[row]).toBe(3);
  expect(under(table, "Test RMSE")[row]).toBeLessThan(1.5 * under(table, "Test RMSE")[0]);
});

test("the result follows the seed, and not the number of workers", async () => {
  const options = "terms=1,M,T,MT,M2; draws=3; screen";
  const table = await select(options);
  expect(beside(table, "Notes")).toMatch(/same quotes on every date/);
  expect((await outcomeInWorkers(2, "VOL.SELECT", curve, panel, options, 0.01, 100)).spill).toEqual(table);
  expect(under(await select(`${options}; seed=2`), "Test RMSE")).not.toEqual(under(table, "Test RMSE"));
});

test("the solver agrees with QR on every subset, in any order", () => {
  const random = new RandomStream(1);
  const columns = Array.from({ length: 5 }, (_, j) => Array.from({ length: 20 }, () => 10 ** j * random.normal()));
  const [values, weights] = [
    columns[0].map(() => random.normal()),
    Float64Array.from(columns[0], () => random.uniform()),
  ];
  const moments = new CrossProducts(5);
  moments.gather(Float64Array.from(values.flatMap((_, i) => columns.map((column) => column[i]))), values, weights);
  const solver = new SubsetSolver(moments);
  const masks = subsetsOf(5, 1, 5);
  for (const mask of [...masks, ...masks.toSorted((a, b) => b - a)]) {
    solver.solve(mask);
    const { residuals } = regress(
      columns.filter((_, j) => mask & (1 << j)),
      values,
      weights,
    );
    expectClose(solver.squaredError(moments), Math.hypot(...residuals) ** 2, 1e-11);
  }
});

test("test quotes are drawn in proportion to their weights, 36 of 130", () => {
  const random = new RandomStream(1);
  const counts = [0, 0, 0, 0];
  for (let i = 0; i < 10_000; i++)
    drawTestQuotes(Float64Array.of(0.1, 0.3, 0.6, 0), 0.3, random).forEach((isTest, j) => (counts[j] += isTest));
  expectClose(counts, [1000, 3000, 6000, 0], 0.08);
  expect(drawTestQuotes(new Float64Array(130).fill(1), 0.28, random).filter(Boolean)).toHaveLength(36);
});

test.each([
  ["minTerms=5; maxTerms=4", /minTerms: leaves no subset/],
  ["testShare=0; draws=5", /draws: would do nothing/],
])("%s is refused", async (options, message) => {
  expect(await refusal("VOL.SELECT", curve, panel, options, 0.01, 100)).toMatch(message);
});

test("a search past the limit is refused at once", async () => {
  expect(
    await refusal(
      "VOL.SELECT",
      curve,
      reference.swaption.quotes.concat([
        [1, 20, 0.01, 0.009],
        [1, 20, -0.01, 0.009],
        [1, 20, 0, 0.009],
        [1, 20, 0.02, 0.009],
      ]),
      "full; draws=100",
    ),
  ).toMatch(/past the limit/);
});
