import { formulaOf } from "../../src/taskpane/inputs/formula";
import { tableOf } from "../../src/taskpane/inputs/call";
import {
  smileCall,
  modelFreeBounds,
  curveOf,
  optimise,
  quotedPoints,
  SMILE,
  smileTable,
  withSmile,
} from "../../src/taskpane/smile/calls";
import { expectClose, number, numbers } from "../support/sheet";
import { MARKET, smallHost } from "./workbook";

const { host } = smallHost();
const { engine } = host;
const reading = (cells) => ({ source: { typed: "" }, cells });
const marketOn = (correlation, options = {}) => ({
  readings: {
    curve: reading([[0.04]]),
    pool: reading([["37bp"]]),
    maturity: reading([[5]]),
    correlation: reading(correlation),
  },
  options: { names: "25", width: "2%", to: "12%", ...options },
});
const QUOTES = [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.03, "500bp", 0.2],
  [0.03, 0.06, "200bp", 0],
];
const POINTS = [
  ["Detach", "Correlation"],
  [0.04, "0%"],
  [0.08, 0.3],
];

test("the sliders' table prices as the quotes that it came from, to the last digit", async () => {
  const market = marketOn(QUOTES, { extrapolation: "linear", search: "annealing" });
  const onPoints = withSmile(market, smileTable(await quotedPoints(engine, market)));
  const curve = await curveOf(engine, market, "spline");
  expect(curve.rows).toHaveLength(6);
  expect(await curveOf(engine, onPoints, "spline")).toEqual(curve);
  expect(await curveOf(engine, market, "arbitrage-free")).toMatchObject({ violations: 0 });
});

test("a quote with no correlation keeps its reason, and nothing is drawn across it", async () => {
  const market = marketOn([...QUOTES, [0.06, 0.09, "3000bp", 0]]);
  const points = await quotedPoints(engine, market);
  expect(points[2]).toMatchObject({ correlation: undefined, status: expect.stringMatching(/^no solution/) });
  const curve = await curveOf(engine, withSmile(market, smileTable(points)), "linear");
  expect(curve).toMatchObject({ rows: [], problem: expect.stringContaining("no solution") });
});

test("a correlation of 0 is drawn as 0, and a moved smile stands in its formula", async () => {
  const market = marketOn(POINTS);
  const moved = withSmile(market, smileTable(await quotedPoints(engine, market)));
  expect((await curveOf(engine, moved, "linear")).rows[1]).toMatchObject({ detach: 0.04, correlation: 0 });
  expect(
    await formulaOf(host, smileCall(moved, SMILE, "linear"), { ...MARKET, row: 0, column: 0, rows: 1, columns: 1 }),
  ).toBe(
    '=CDO.SMILE(0.04, "37bp", 5, {"Detach","Correlation";0.04,"0%";0.08,0.3}, "interpolation=linear; names=25; width=2%; to=12%")',
  );
});

test("the optimised curve has the scores that the optimiser reports", async () => {
  const { smile, curve } = await optimise(engine, marketOn(POINTS, { extrapolation: "linear" }), "linear");
  expect([curve.defect, curve.violations]).toEqual([smile[1][1], smile[3][1]]);
});

test("the arbitrage-free smile of a stressed market, once written, prices as it was drawn", async () => {
  const quotes = [
    ["Attach", "Detach", "Spread", "Upfront"],
    [0, 0.03, "500bp", 0.64],
    [0.03, 0.06, "1200bp", 0],
    [0.06, 0.09, "600bp", 0],
    [0.09, 0.12, "320bp", 0],
    [0.12, 0.22, "100bp", 0],
  ];
  const index = [0.03, "165bp", 5];
  const [curve, pool, maturity] = index.map((cell) => reading([[cell]]));
  const market = {
    readings: { curve, pool, maturity, correlation: reading(quotes) },
    options: { width: "1%", to: "24%" },
  };
  const { rows } = await curveOf(engine, market, "arbitrage-free");
  const written = await tableOf(engine, smileCall(market, SMILE, "arbitrage-free"));
  const [attaches, detaches] = [rows.map(({ attach }) => [attach]), rows.map(({ detach }) => [detach])];
  expectClose(
    await numbers("CDO.SPREAD", ...index, attaches, detaches, written),
    rows.map(({ spread }) => spread),
    1e-4,
  );
  for (const [attach, detach, spread] of quotes.slice(2))
    expectClose(await number("CDO.SPREAD", ...index, attach, detach, written), parseFloat(String(spread)) / 1e4, 2e-3);
}, 60_000);

test("a smile of several maturities gives the points at the lab's own, or between two", async () => {
  const smile = (first, second) => [
    ["Maturity", "Detach", "Correlation", "Status"],
    [first, 0.04, 0.2, ""],
    [first, 0.08, 0.3, ""],
    [first, 0.1, "", "no solution: the first"],
    [second, 0.04, 0.3, ""],
    [second, 0.08, 0.5, ""],
    [second, 0.1, 0.6, ""],
  ];
  const pointsOf = async (cells) =>
    (await quotedPoints(engine, marketOn(cells))).map(({ detach, correlation }) => [detach, correlation]);
  expect(await pointsOf(smile("3Y", "5Y"))).toEqual([
    [0.04, 0.3],
    [0.08, 0.5],
    [0.1, 0.6],
  ]);
  expect(await pointsOf(smile("5Y", "7Y"))).toEqual([
    [0.04, 0.2],
    [0.08, 0.3],
    [0.1, undefined],
  ]);
  expect((await pointsOf(smile("3Y", "7Y"))).slice(0, 2)).toEqual([
    [0.04, expect.closeTo(0.25, 9)],
    [0.08, expect.closeTo(0.4, 9)],
  ]);
  await expect(pointsOf(smile("7Y", "10Y"))).rejects.toThrow(/do not span/);
});

test("the bounds meet at a quote, and quotes in conflict are named", async () => {
  const market = marketOn(QUOTES, { extrapolation: "linear", alpha: "2" });
  const tranches = [
    { attach: 0.03, detach: 0.06 },
    { attach: 0.04, detach: 0.05 },
    { attach: 0, detach: 0.001 },
  ];
  const [quoted, inside, first] = (await modelFreeBounds(engine, market, tranches)).rows;
  expectClose([quoted.lower, quoted.upper], [0.02, 0.02], 1e-6);
  expect(inside.lower).toBeLessThan(0.02);
  expect(inside.upper).toBeGreaterThan(0.02);
  expect(first.upper).toBe(Infinity);
  expect((await modelFreeBounds(engine, market, [tranches[1]])).rows).toEqual([
    { ...tranches[1], lower: expect.closeTo(inside.lower, 8), upper: expect.closeTo(inside.upper, 8) },
  ]);
  expect(await modelFreeBounds(engine, marketOn([...QUOTES, [0.06, 0.09, "3000bp", 0]]), tranches)).toMatchObject({
    rows: [],
    problem: expect.stringContaining("6-9%"),
  });
});
