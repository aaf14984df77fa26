import reference from "../reference/tranches.json";
import { beside, expectClose, number, refusal, spill, under } from "../support/sheet";

describe("CDO.LOSSES", () => {
  const POOL = [["Count", "Notional", "Recovery", "Hazard"], ...reference.pool];
  const losses = (pool, correlation, options) => spill("CDO.LOSSES", 0, pool, reference.years, correlation, options);

  test.each(reference.laws)("$method agrees with scipy", async ({ method, cumulative }) => {
    expectClose(under(await losses(POOL, 0.3, `${method}; step=4%; to=40%`), "Cumulative"), cumulative, 0, 1e-6);
  });

  test("independent equal names are binomial, a row for each count of defaults", async () => {
    const table = await losses(
      [
        ["Count", "Hazard"],
        [3, 0.1],
      ],
      0,
    );
    const q = Math.exp(-0.1 * reference.years);
    const p = 1 - q;
    expectClose(beside(table, "Expected loss"), 0.6 * p, 1e-12);
    expectClose(under(table, "Loss"), [0, 0.2, 0.4, 0.6], 1e-12);
    expectClose(under(table, "Probability"), [q ** 3, 3 * p * q * q, 3 * p * p * q, p ** 3], 0, 1e-9);
  });

  test("montecarlo is within its error of the recursion", async () => {
    const table = await losses(POOL, 0.3, "mc; paths=20000; step=4%; to=40%");
    const [{ cumulative }, errors] = [reference.laws[0], under(table, "Std error")];
    under(table, "Cumulative").forEach((got, i) => expect(Math.abs(got - cumulative[i])).toBeLessThan(4 * errors[i]));
  });

  test.each([8, 60])("%d names that share no loss unit agree with a simulation", async (size) => {
    const rows = Array.from({ length: size }, (_, i) => [2 + Math.cos(3 * i), 0.4 + 0.2 * Math.sin(i), 0.02]);
    const pool = [["Notional", "Recovery", "Hazard"], ...rows];
    const [exact, simulated] = [await losses(pool, 0.3), await losses(pool, 0.3, "mc; paths=50000")];
    expect(under(exact, "Loss")[1]).toBe(0.005);
    expectClose(under(exact, "Cumulative"), under(simulated, "Cumulative"), 0, 0.008);
    expect(under(exact, "Cumulative").at(-1)).toBeCloseTo(1, 12);
  });

  test("refuses too many rows", async () => {
    expect(await refusal("CDO.LOSSES", 0, 0.01, 5, 0.3, "step=1e-7")).toMatch(/options, step: .*limit of 20,001/);
  });
});

describe("CDO.DELTA", () => {
  const HEADER = ["Name", "Count", "Notional", "Recovery", "3Y", "7Y"];
  const poolOf = (recoveryOf, size) =>
    Array.from({ length: size }, (_, i) => {
      const level = i === 1 ? 0.4 : 0.002 * (1 + i);
      return [`N${i}`, i === 2 ? 9 : 1, 1 + (i % 2), recoveryOf(i), level, i === 1 ? level : 1.2 * level];
    });
  const even = poolOf((i) => (i % 3 ? 0.4 : 0.2), 12);
  const awkward = poolOf((i) => 0.4 + 0.2 * Math.sin(i), 6);
  const widen = (row) => [...row.slice(0, 4), row[4] + 1e-4, row[5] + 1e-4];
  const valueOf = (rows, attach, detach, correlation) =>
    number("CDO.UPFRONT", 0.03, [HEADER, ...rows], 5, attach, detach, correlation, "300bp");

  test.each([
    [even, 0, 0.05, 0.3],
    [even, 0.1, 0.2, 0],
    [even, 0.05, 0.15, 0.95],
    [even, 0.05, 0.15, 1],
    [even, 0.3, 0.85, 0.5],
    [even, 0.7, 1, 0.5],
    [awkward, 0.05, 0.15, 0.3],
    [awkward, 0.001, 0.1, 0.3],
  ])("agrees with repricing, case %#", async (rows, ...trade) => {
    const table = await spill("CDO.DELTA", 0.03, [HEADER, ...rows], 5, ...trade, "running=300bp");
    const value = await valueOf(rows, ...trade);
    expectClose(beside(table, "Value"), value, 1e-12);
    expectClose(beside(table, "Index delta"), (await valueOf(rows.map(widen), ...trade)) - value, 1e-9);
    const move = trade[2] === 1 ? -0.01 : 0.01;
    const moved = await valueOf(rows, trade[0], trade[1], trade[2] + move);
    expectClose(beside(table, "Correlation delta"), Math.sign(move) * (moved - value), 1e-9);
    for (const row of [0, 1, 2, 5]) {
      const [name, count, ...terms] = rows[row];
      const rest = count > 1 ? rows.with(row, [name, count - 1, ...terms]) : rows.toSpliced(row, 1);
      const bumped = await valueOf([...rest, widen(["One", 1, ...terms])], ...trade);
      expectClose(under(table, "Delta")[row], bumped - value, 1e-3, 2e-9);
    }
  });

  test("a jump to default is the payout and the tranche that is left", async () => {
    const table = await spill("CDO.DELTA", 0.03, [HEADER, ...even], 5, 0.02, 0.1, 0.4, "running=300bp");
    const total = even.reduce((sum, [, count, notional]) => sum + count * notional, 0);
    for (const row of [0, 1, 11]) {
      const [, , notional, recovery] = even[row];
      const [lost, left] = [(notional * (1 - recovery)) / total, 1 - notional / total];
      const after = await valueOf(even.toSpliced(row, 1), 0, (0.1 - lost) / left, 0.4);
      const expected = (lost - 0.02 + (0.1 - lost) * after) / 0.08 - beside(table, "Value");
      expectClose(under(table, "Jump to default")[row], expected, 1e-5);
    }
  });

  test("0-100% is the index: its hedges are the names' weights, for spreads and for hazards", async () => {
    for (const label of ["Spread", "Hazard"]) {
      const table = await spill(
        "CDO.DELTA",
        0,
        [
          ["Notional", label],
          [1, 0.02],
          [3, 0.02],
        ],
        5,
        0,
        1,
        0.3,
        "notional=-100",
      );
      expect(under(table, "Name")).toEqual(["Name 1", "Name 2"]);
      expectClose([beside(table, "Index hedge"), ...under(table, "Hedge")], [-100, -25, -75], 1e-5);
      const hazard = label === "Spread" ? 0.02 / 0.6 : 0.02;
      const wider = hazard + 1e-4 / 0.6;
      expectClose(beside(table, "Index delta"), (1e-2 * Math.expm1(-5 * wider)) / wider, 1e-5);
    }
  });

  test("with loadings, each one's square rises by a point", async () => {
    const delta = async (pool, correlation) =>
      beside(await spill("CDO.DELTA", 0.03, pool, 5, 0, 0.1, correlation), "Correlation delta");
    const loaded = await delta(
      [
        ["Count", "Loading", "Spread"],
        [20, 0.5, 0.01],
      ],
      0.9,
    );
    expectClose(
      loaded,
      await delta(
        [
          ["Count", "Spread"],
          [20, 0.01],
        ],
        0.25,
      ),
      1e-9,
    );
    expect(loaded).toBeLessThan(0);
  });
});
