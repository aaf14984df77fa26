import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

/** Losses of 1 to n, shuffled. */
const losses = (n) => down(...Array.from({ length: n }, (_, i) => -(((37 * i) % n) + 1)));

describe("RISK.VAR and RISK.ES", () => {
  test("VaR is the ⌈αn⌉-th smallest loss, also where αn rounds badly", async () => {
    for (const n of [1, 25, 100, 250, 300, 1000])
      for (const permille of [500, 550, 560, 570, 900, 950, 975, 990, 999])
        expect(await number("RISK.VAR", losses(n), permille / 1000)).toBe(Math.ceil((permille * n) / 1000));
    expect(await number("RISK.VAR", losses(1000))).toBe(990);
  });

  test("ES weights its last loss by the fraction left over", async () => {
    expectClose(await number("RISK.ES", losses(1000)), 988, 1e-14);
    expectClose(await number("RISK.ES", losses(100)), (100 + 99 + 0.5 * 98) / 2.5, 1e-14);
    expect(await number("RISK.ES", losses(10), "99%")).toBe(10);
    expect(await number("RISK.ES", down(5, 7), 0.5)).toBe(-5);
  });

  test("read a row, a label, a table's column and a generous selection", async () => {
    const pnl = [4, -9, 2, -5, 1, -1, 3, -2];
    const table = [["VaR", 3], ["Scenario", "P&L"], ...pnl.map((profit, i) => [i + 1, profit])];
    const generous = onEveryPlatform([...pnl, "", "", "", ""].map((cell) => [cell, ""]));
    for (const range of [[pnl], down("Desk A", ...pnl), table, ...generous])
      expect(await number("RISK.ES", range, 0.75)).toBe(7);
  });

  test("count zeros that are profits", async () => {
    expect(await number("RISK.ES", down(-8, -4, 0, 0), 0.5)).toBe(6);
    expect(await number("RISK.ES", down(0, 1, -8, -4, 0, 0), 0.5)).toBe(4);
    expect(await number("RISK.VAR", down(0, 0, 0))).toBe(0);
  });

  test.each([
    [[down(1, "x", 2)], /pnl, row 2: cannot read "x"/],
    [[down("", "")], /pnl: holds no figure/],
    [[down("Loss", 1, 2)], /pnl: is labelled as losses/],
    [
      [
        [
          [1, 2],
          [3, 4],
        ],
      ],
      /pnl: has several rows and columns/,
    ],
    [[down(1, 2), 99], /confidence: 99 is too large.*99%/],
    [[down(1, 2), 0.01], /confidence: 0.01 is out of range/],
    [[down(1, 2), 1], /confidence: 1 is out of range/],
  ])("refuse %j", async (args, pattern) => expect(await refusal("RISK.VAR", ...args)).toMatch(pattern));
});

describe("RISK.FRTB", () => {
  test("one factor scales by the root of its horizon", async () => {
    expectClose(await number("RISK.FRTB", [[7, 7, 7, 7, 7]]), 7 * Math.sqrt(12), 1e-14);
    for (const range of onEveryPlatform(down(7, 7, 7, "", "", "")))
      expectClose(await number("RISK.FRTB", range), 14, 1e-14);
  });

  test("reads a table by horizon, and refuses any other horizon", async () => {
    const table = [
      ["Horizon", "ES"],
      [120, 1],
      [10, 5],
      [40, 3],
      [20, 4],
      [60, 2],
    ];
    expectClose(await number("RISK.FRTB", table), Math.sqrt(25 + 16 + 18 + 8 + 6), 1e-14);
    expect(await refusal("RISK.FRTB", [...table, [30, 1]])).toMatch(/row 7, Horizon: 30 will not do/);
    expect(await refusal("RISK.FRTB", down(6, 5, 4, 3, 2, 1))).toMatch(/one to five figures/);
    expect(await refusal("RISK.FRTB", down(6, -5))).toMatch(/row 2: -5 is out of range/);
  });
});

test("RISK.PCA finds the shapes that made a history", async () => {
  const [level, slope] = [[2, 2, 1].map((x) => x / 3), [-1, 0, 2].map((x) => x / Math.sqrt(5))];
  const moves = [
    [3, 1],
    [3, -1],
    [-3, 1],
    [-3, -1],
  ];
  const rows = [[0.02, 0.02, 0.02]];
  for (const [x, y] of moves) rows.push(rows.at(-1).map((rate, j) => rate + 1e-4 * (1 + x * level[j] + y * slope[j])));
  const history = [["1Y", "5Y", "10Y"], ...rows];
  const table = await spill("RISK.PCA", history, "horizon=1");
  expect(under(table, "Component")).toEqual(["PC1", "PC2"]);
  expectClose(table[1].slice(1) as number[], [3e-4 * Math.sqrt(4 / 3), 0.9, 0.9, ...level], 1e-9);
  expectClose(table[2].slice(1) as number[], [1e-4 * Math.sqrt(4 / 3), 0.1, 1, ...slope], 1e-9, 1e-12);
  expectClose(under(await spill("RISK.PCA", history, "horizon=1; scores"), "PC2"), [1e-4, -1e-4, 1e-4, -1e-4], 1e-9);
  expect(beside(await spill("RISK.PCA", history, "horizon=1; components=1"), "PC2")).toBeUndefined();
});

describe("CHEB.NODES and CHEB.VALUE", () => {
  const valuesAt = (nodes, model) => nodes.slice(1).map((node) => [model(...node)]);

  test("the points are of the second kind", async () => {
    const [name, ...points] = await numbers("CHEB.NODES", [[0, 2]]);
    expect(name).toBe("X1");
    expectClose(points, [0, 1 - Math.SQRT1_2, 1, 1 + Math.SQRT1_2, 2], 1e-15);
  });

  test("a polynomial of three inputs is exact, also past the ranges", async () => {
    const model = (x, y, z) => x ** 3 * y - 2 * y * y * z + 5;
    const nodes = await spill("CHEB.NODES", [
      ["Name", "From", "To", "Points"],
      ["x", -1, 2, 4],
      ["y", 0, 1, 3],
      ["z", -3, 0, 2],
    ]);
    expect(nodes).toHaveLength(25);
    const at = [
      [0.3, 0.9, -1],
      [2, 0.5, 0],
      [3, -1, 1],
    ];
    const values = valuesAt(nodes, model);
    const expected = at.map((point) => model(...(point as [0, 0, 0])));
    expectClose(await numbers("CHEB.VALUE", nodes, values, at, "extrapolate"), expected, 1e-12);
    expect(await refusal("CHEB.VALUE", nodes, values, at)).toMatch(/at, row 3: 3 is outside the range of x/);
    expect(await refusal("CHEB.VALUE", nodes, values, [[1, 1]])).toMatch(/at: needs 3 columns/);
    expect(await refusal("CHEB.VALUE", nodes, values.slice(1), at)).toMatch(/values: has 23 figures.*24 nodes/);
    expect(await refusal("CHEB.VALUE", nodes.toSpliced(5, 1), values, at)).toMatch(/nodes: is not a whole grid/);
  });

  test("Runge's function converges, within the error that is reported", async () => {
    const runge = (x) => 1 / (1 + 25 * x * x);
    const at = [Array.from({ length: 41 }, (_, i) => i / 20.5 - 0.97)];
    for (const [points, most] of [
      [21, 0.02],
      [101, 3e-9],
    ]) {
      const nodes = await spill("CHEB.NODES", [[-1, 1, points]]);
      const found = await numbers("CHEB.VALUE", nodes, valuesAt(nodes, runge), at);
      const worst = Math.max(...found.map((value, i) => Math.abs(value - runge(at[0][i]))));
      const reported = await number("CHEB.VALUE", nodes, valuesAt(nodes, runge), 0.1, "error");
      expect(worst).toBeLessThan(most);
      expect(worst / reported).toBeGreaterThan(0.1);
      expect(worst / reported).toBeLessThan(3);
    }
  });

  test("the error is the sum of the last two coefficients", async () => {
    const nodes = await spill("CHEB.NODES", [[-1, 1]]);
    const model = (x) => [4, 3, 2, 0.5, -0.25].reduce((sum, size, k) => sum + size * Math.cos(k * Math.acos(x)), 0);
    expectClose(await number("CHEB.VALUE", nodes, valuesAt(nodes, model), 0.3, "error"), 0.75, 1e-12);
  });

  test("zeros are nodes and values, and empty cells after them are not", async () => {
    for (const range of [
      [-2, 0],
      [0, 2],
      [1, 2],
    ]) {
      const nodes = await spill("CHEB.NODES", [range], "points=3");
      const values = valuesAt(nodes, (x) => x * x);
      const middle = range[0] + 0.25;
      for (const cells of [nodes, nodes.slice(1), ...onEveryPlatform([...nodes, [""], [""]])])
        expectClose(await number("CHEB.VALUE", cells, [...values, [0]], middle), middle ** 2, 1e-13);
    }
  });

  test("refuse even spacing, an empty range and too many nodes", async () => {
    expect(await refusal("CHEB.VALUE", down(1, 2, 3, 4), down(1, 4, 9, 16), 2)).toMatch(/nodes: is not a whole grid/);
    expect(await refusal("CHEB.NODES", [[2, 1]])).toMatch(/To: 1 is not above From/);
    expect(
      await refusal(
        "CHEB.NODES",
        [
          [1, 2],
          [1, 2],
        ],
        "points=1000",
      ),
    ).toMatch(/ranges.*limit/);
  });
});
