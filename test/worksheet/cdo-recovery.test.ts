import reference from "../reference/credit_desk.json";
import { beside, down, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const HEADER = ["Count", "Notional", "Recovery", "Hazard"];
const tranches = (strikes: number[]) => [[strikes.slice(0, -1)], [strikes.slice(1)]];
const STRUCTURE = tranches(reference.strikes);
const MIXED = [HEADER, ...reference.floors[4].rows];

test.each(reference.floors)("stochastic recovery matches a list of every outcome: %#", async (known) => {
  const { rows, correlation, floor, spreads } = known;
  // Names that differ in the last digits are added one by one, and not as groups.
  const singly = rows.flatMap(([count, notional, recovery, hazard]) =>
    Array.from({ length: count }, (_, i) => [1, notional, recovery, hazard * (1 + 1e-12 * i)]),
  );
  for (const names of [rows, singly]) {
    const found = await numbers(
      "CDO.SPREAD",
      0.03,
      [HEADER, ...names],
      5,
      ...STRUCTURE,
      correlation,
      `recoveryFloor=${floor}`,
    );
    expectClose(found, spreads, 1e-4, 1e-6);
  }
});

test("so does the simulation, within four standard errors", async () => {
  const table = await spill("CDO.SPREAD", 0.03, MIXED, 5, ...STRUCTURE, 0.7, "recoveryFloor=10%; mc; paths=20000; all");
  const errors = under(table, "Std error");
  under(table, "Price").forEach((price, i) => expectClose(price, reference.floors[4].spreads[i], 0, 4 * errors[i]));
  const law = (options) => spill("CDO.LOSSES", 0.03, MIXED, 5, 0.7, `recoveryFloor=10%; step=10%; to=80%; ${options}`);
  const [exact, simulated] = [under(await law(""), "Cumulative"), await law("mc; paths=40000")];
  under(simulated, "Cumulative").forEach((chance, i) =>
    expectClose(chance, exact[i], 0, 4 * under(simulated, "Std error")[i]),
  );
});

test.each([0, 0.5, 0.999, 1])("every method keeps the index at a correlation of %d", async (correlation) => {
  const index = await number("CDO.SPREAD", 0.03, MIXED, 5, 0, 1, 0);
  for (const method of ["recursion", "beta", "lhp"])
    expectClose(
      await number("CDO.SPREAD", 0.03, MIXED, 5, 0, 1, correlation, `recoveryFloor=0; ${method}`),
      index,
      1e-5,
    );
});

test("at a correlation of 1, equal names all lose 1 − R₀ at once", async () => {
  const pool = [HEADER, [50, 1, 0.4, 0.02]];
  const protection = await numbers(
    "CDO.SPREAD",
    0,
    pool,
    5,
    down(0, 0.7, 0.9),
    down(0.1, 0.9, 1),
    1,
    "recoveryFloor=0.1; protection",
  );
  const chance = (-Math.expm1(-0.1) * 0.6) / 0.9;
  expectClose(protection, [chance, chance, 0], 1e-8, 1e-12);
});

test("many names tend to the large pool", async () => {
  const spreads = (options) =>
    numbers("CDO.SPREAD", 0.03, "150bp", 5, ...STRUCTURE, 0.9, `recoveryFloor=0; ${options}`);
  expectClose(await spreads("names=5000"), await spreads("lhp"), 2e-3);
});

test("senior quotes that no fixed recovery meets are met", async () => {
  // Illustrative, in the manner of late 2008.
  const index = [
    0.02,
    [
      ["Count", "Spread (bp)"],
      [110, 130],
      [15, 1200],
    ],
    5,
  ];
  const quotes = [
    ["Attach", "Detach", "Coupon", "Points", "Spread (bp)"],
    [0, 0.03, 0.05, 70, ""],
    [0.03, 0.07, 0.05, 33, ""],
    [0.07, 0.1, "", "", 550],
    [0.1, 0.15, "", "", 280],
    [0.15, 0.3, "", "", 115],
  ];
  const statuses = async (options) => under(await spill("CDO.BASECORR", ...index, quotes, options), "Status");
  expect((await statuses("")).at(-1)).toMatch(/^no solution/);
  expect(await statuses("recoveryFloor=0")).toEqual(new Array(5).fill("converged"));

  const superSenior = [...index, 0.6, 1, [...quotes, [0.6, 1, "", "", 75]]];
  expect(await refusal("CDO.BOUNDS", ...superSenior)).toMatch(/no law of losses gives .*the 60-100% quote of 75bp/);
  expectClose(await number("CDO.BOUNDS", ...superSenior, "recoveryFloor=0; lower"), 0.0075, 1e-7);
  expectClose(await number("CDO.SPREAD", ...superSenior, "recoveryFloor=0; arbitrage-free"), 0.0075, 1e-7);
});

test("the table of correlations agrees with direct pricing", async () => {
  const smile = [
    ["Detach", "Correlation"],
    [0.03, 0.25],
    [0.3, 0.55],
  ];
  const table = await spill("CDO.TRANCHELETS", 0.03, "90bp", 5, smile, "recoveryFloor=0; width=3%");
  const direct = await numbers(
    "CDO.SPREAD",
    0.03,
    "90bp",
    5,
    [under(table, "Attach")],
    [under(table, "Detach")],
    smile,
    "recoveryFloor=0",
  );
  expectClose(under(table, "Spread"), direct, 2e-4, 2e-6);
});

test("a floor above a recovery is refused, and one at it changes nothing", async () => {
  expect(await refusal("CDO.SPREAD", 0.03, MIXED, 5, 0, 0.1, 0.3, "recoveryFloor=30%")).toMatch(
    /^#VALUE! options, recoveryFloor: 30% is above the recovery of name 2, 25%/,
  );
  const terms = [0.03, "60bp", 5, 0.03, 0.06, 0.3];
  expect(await number("CDO.SPREAD", ...terms, "recoveryFloor=40%")).toBe(await number("CDO.SPREAD", ...terms));
});

describe("CDO.DELTA", () => {
  const SMILE = [
    ["Detach", "Correlation"],
    [0.1, 0.3],
    [0.3, 0.45],
  ];
  const pool = (shift: number, isLost = false) => [
    ["Count", "Notional", "Recovery", "Spread", "Defaulted"],
    [1, 2, 0.3, 0.03 + shift, isLost],
    [17, 1, 0.4, 0.012, ""],
    [1, 1, 0.2, "", true],
  ];

  test.each([
    [0.1, 0.3, 0.01 / 0.2],
    [0.7, 1, 0],
  ])("under a floor, a name's figures on %d to %d are those of repricing", async (attach, detach, payout) => {
    const value = (names) => number("CDO.UPFRONT", 0.03, names, 5, attach, detach, SMILE, 0.02, "recoveryFloor=10%");
    const risk = await spill("CDO.DELTA", 0.03, pool(0), 5, attach, detach, SMILE, "recoveryFloor=10%; running=2%");
    expectClose(under(risk, "Delta")[0], ((await value(pool(11e-4))) - (await value(pool(-10e-4)))) / 21, 5e-3);
    expectClose(
      under(risk, "Jump to default")[0],
      (await value(pool(0, true))) + payout - (await value(pool(0))),
      1e-3,
    );
  });

  test.each(["", "recoveryFloor=0"])("under arbitrage-free and %j, the names add up to the index", async (options) => {
    const risk = await spill("CDO.DELTA", 0.03, pool(0), 5, 0.12, 0.25, SMILE, `arbitrage-free; ${options}`);
    const [first, second] = under(risk, "Delta");
    expectClose(first + 17 * second, beside(risk, "Index delta") as number, 5e-3);
    expect(beside(risk, "Correlation delta")).toBe("");
    const whole = await spill("CDO.DELTA", 0.03, pool(0), 5, 0, 1, SMILE, `arbitrage-free; running=0; ${options}`);
    // The whole structure is paid the name's loss, less what its protection was worth.
    expect(under(whole, "Jump to default")[0] / 0.07).toBeGreaterThan(0.75);
    expect(under(whole, "Jump to default")[0] / 0.07).toBeLessThan(0.9);
  });

  test("gives a row for each of several tranches, or for each of their names", async () => {
    const terms = [0.03, pool(0), 5, down(0, 0.05, 0.1), down(0.03, 0.1, 0.3), SMILE];
    const one = await spill("CDO.DELTA", 0.03, pool(0), 5, 0.1, 0.3, SMILE);
    const table = await spill("CDO.DELTA", ...terms);
    expect(table[1]).toEqual([0, 0.03, 0, 0, 0, 0, 0]);
    expectClose(
      table[3].slice(2) as number[],
      one.slice(0, 5).map((row) => row[1] as number),
      1e-12,
    );
    const names = await spill("CDO.DELTA", ...terms, "names");
    expectClose(under(names, "Hedge").slice(4), under(one, "Hedge"), 1e-12);
  });
});
