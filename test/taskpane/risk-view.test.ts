import { functionNamed } from "../../src/taskpane/functions/help";
import { figureOf, histogram, largestGap, measuredError, quantilePairs, revalue } from "../../src/taskpane/risk/run";
import { smallHost } from "./workbook";

const { engine } = smallHost().host;
const description = functionNamed("RISK.MONTECARLO")!;
const reading = (cells) => ({ source: { typed: "" }, cells });
const SWAP = [
  ["Id", "Type", "Side", "Notional", "Tenor", "Strike"],
  ["A", "swap", "payer", 1e6, "2Y", 0.03],
];
const MODEL = [
  ["a", 0.05],
  ["sigma", 0.008],
];
const readings = { curve: reading([[0.03]]), trades: reading(SWAP), params: reading(MODEL) };
const run = (method, options, controls?) => revalue(engine, { description, readings, options }, method, controls);

test("the histogram counts every scenario once, and VaR's own is in the tail", () => {
  const bins = histogram([-8, -6, -5.5, 0, 0, 1, 8], -6);
  expect(bins.map(({ to, size }) => [to, size]).filter(([, size]) => size)).toEqual([
    [-8, 1],
    [-6, 1],
    [-4, 1],
    [0, 2],
    [2, 1],
    [8, 1],
  ]);
  expect(histogram([0, 0], 0)).toEqual([{ from: -1, to: 0, size: 2 }]);
});

test("quantiles pair by rank, and thinning keeps both tails whole", () => {
  const ranks = Array.from({ length: 10_000 }, (_, i) => i);
  const doubled = ranks.map((rank) => 2 * rank).reverse();
  const pairs = quantilePairs(ranks, doubled);
  expect(pairs.length).toBeLessThan(300);
  expect(pairs.every(([x, y]) => y === 2 * x)).toBe(true);
  expect([pairs[20][0], pairs.at(-21)![0]]).toEqual([20, 9979]);
  expect(largestGap(ranks, doubled)).toBe(9999);
});

test("the proxy's tolerance is kept from full revaluation, and its P&L gives its VaR", async () => {
  const options = "paths=200; tolerance=0.5%";
  const [proxy, full] = [await run("chebyshev", options), await run("full", options)];
  expect([proxy.call.options, full.call.options]).toEqual([`${options}; method=chebyshev`, "paths=200; method=full"]);
  expect(figureOf(proxy, "VaR")).toBe(-proxy.pnl!.toSorted((a, b) => a - b)[2]);
  expect(proxy.estimates).toHaveLength(200);
  expect(full).toMatchObject({ estimates: undefined, checks: [] });
  expect(measuredError(proxy, full)).toBeLessThan(0.005);
  expect(
    measuredError(
      {
        ...proxy,
        figures: [
          ["VaR", 99],
          ["ES", 103],
        ],
      },
      {
        ...full,
        figures: [
          ["VaR", 100],
          ["ES", 100],
        ],
      },
    ),
  ).toBeCloseTo(0.03, 12);
});

test("a second run is calculated again, so that its time is real", async () => {
  await run("full", "paths=200");
  const onProgress = jest.fn();
  await run("full", "paths=200", { onProgress });
  expect(onProgress).toHaveBeenCalled();
});

test.each([
  [50_000, 50_000],
  [200_001, undefined],
])("%d scenarios are too many to list, and give what can be returned", async (paths, listed) => {
  const { pnl, estimates, checks, listing } = await run("chebyshev", `paths=${paths}`);
  expect([pnl?.length, estimates, listing?.output]).toEqual([listed, undefined, "repriced"]);
  expect(checks.length).toBeGreaterThan(0);
});
