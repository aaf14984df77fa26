import { beside, down, expectClose, onEveryPlatform, refusal, spill } from "../support/sheet";

const figures = (table, ...labels) => labels.map((label) => beside(table, label) as number);
const profits = (days, exceptions) =>
  Array.from({ length: days }, (_, day) => [exceptions.includes(day) ? -101 : day % 2 ? 40 : -100]);

describe("RISK.BACKTEST", () => {
  // The p-values are SciPy's: chi2.sf of the likelihood ratio, and the G-test of the table of transitions.
  test.each([
    [250, [10, 11, 12, 100, 200], 0.99, 0.1618549171960387, 0.0016575957546647354],
    [250, [], 0.99, 0.02498150305344973, 1],
    [100, [0, 30, 60, 99], 0.95, 0.6350000115137546, 0.664979933073903],
  ])("%d days with exceptions on %j", async (days, exceptions, confidence, kupiec, christoffersen) => {
    const table = await spill(
      "RISK.BACKTEST",
      profits(days, exceptions),
      down(...new Array(days).fill(100)),
      confidence,
    );
    expectClose(
      figures(table, "Days", "Exceptions", "Expected", "Kupiec p", "Christoffersen p"),
      [days, exceptions.length, days * (1 - confidence), kupiec, christoffersen],
      1e-10,
    );
  });

  test.each([
    [4, "green"],
    [5, "amber"],
    [9, "amber"],
    [10, "red"],
    [250, "red"],
  ])("%d exceptions in 250 days are %s, as in Basel's table", async (count, zone) => {
    expect(beside(await spill("RISK.BACKTEST", profits(250, [...Array(count).keys()]), 100), "Zone")).toBe(zone);
  });

  test("one generous table serves as both ranges, on every platform", async () => {
    const table = [
      ["P&L", "VaR"],
      [-5, 4],
      [0, 4],
      [-5, 6],
      [0, 6],
      ["", ""],
      ["", ""],
    ];
    for (const cells of onEveryPlatform(table))
      expect(figures(await spill("RISK.BACKTEST", cells, cells), "Days", "Exceptions")).toEqual([4, 1]);
  });

  test.each([
    [down(1, -2, 3), down(2, 2), /VaR: has 2 days, but pnl has 3/],
    [down(1, -2), down(2, 2, 2), /VaR: has 3 days, but pnl has 2/],
    [down(1, "", 3), down(2, 2, 2), /pnl, row 2: is empty/],
    [down(1, -2, 3), down(2, -2, 2), /VaR, row 2: is -2, but a value at risk is positive/],
    [down(1, -2, 3), down(2, 0, 2), /VaR, row 2: is 0, which is likely an empty cell/],
    [down("Loss", 1, -2), down(2, 2), /pnl: is labelled as losses/],
    [5, 2, /pnl: has fewer than two days/],
  ])("%j against %j is refused", async (pnl, forecasts, message) => {
    expect(await refusal("RISK.BACKTEST", pnl, forecasts)).toMatch(message);
  });
});

describe("RISK.ATTRIBUTION", () => {
  const series = (days, of) => Array.from({ length: days }, (_, i) => [of(i)]);

  test("has SciPy's correlation and distance where profits tie", async () => {
    const table = await spill(
      "RISK.ATTRIBUTION",
      series(60, (i) => Math.round(10 * Math.sin(i * i))),
      series(60, (i) => Math.round(10 * Math.sin(i * i) + 4 * Math.cos(3 * i))),
    );
    expectClose(figures(table, "Spearman", "Kolmogorov-Smirnov"), [0.9189419095645461, 0.1], 1e-12);
  });

  test.each([
    [8, "green"],
    [9, "amber"],
    [12, "amber"],
    [13, "red"],
  ])("a distance of %d in 100 is %s", async (shift, zone) => {
    const table = await spill(
      "RISK.ATTRIBUTION",
      series(100, (i) => i + 1),
      series(100, (i) => i + 1 + shift),
    );
    expect(figures(table, "Spearman", "Kolmogorov-Smirnov", "Zone")).toEqual([1, shift / 100, zone]);
  });

  test.each([
    [[2, 1, 3, 4, 5], 0.9, "green"],
    [[2, 1, 4, 3, 5], 0.8, "amber"],
    [[2, 3, 1, 4, 5], 0.7, "amber"],
    [[3, 2, 1, 4, 5], 0.6, "red"],
  ])("the order %j has a correlation of %d, and is %s", async (order, spearman, zone) => {
    expect(figures(await spill("RISK.ATTRIBUTION", [[1, 2, 3, 4, 5]], [order]), "Spearman", "Zone")).toEqual([
      spearman,
      zone,
    ]);
  });

  test("refuses unequal lengths, and a profit that never changes", async () => {
    expect(await refusal("RISK.ATTRIBUTION", down(1, 2, 3), down(1, 2))).toMatch(/theoretical: has 2 days/);
    expect(await refusal("RISK.ATTRIBUTION", down(1, 2, 3), down(1, 1, 1))).toMatch(
      /theoretical: is the same on every day/,
    );
  });
});
