import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

// Of a notional of 40, 4 have defaulted and lost 3. So 7.5% is paid, 2.5% is recovered and 90% is live.
const HEADER = ["Count", "Notional", "Recovery", "Hazard", "Defaulted"];
const LIVE = [HEADER, [20, 1, 0.4, 0.02, ""], [8, 2, 0.25, 0.04, ""]];
const POOL = [HEADER, [2, 2, 0.25, "", true], ...LIVE.slice(1)];
const restated = (strike: number) => Math.min(Math.max((strike - 0.075) / 0.9, 0), 1);
const STRIKES = [0.05, 0.1, 0.2, 0.5, 1];
const tranches = (strikes: number[]) => [[strikes.slice(0, -1)], [strikes.slice(1)]];
const LEFT = [0.5, 1, 1, 0.95];
const SMILE = [
  ["Detach", "Correlation"],
  [0.1, 0.25],
  [0.2, 0.35],
  [0.4, 0.5],
];

test("a default is a name that is lost at once, less its payout", async () => {
  const doomed = [HEADER, [2, 2, 0.25, 10_000, ""], ...LIVE.slice(1)];
  const upfronts = (pool) => numbers("CDO.UPFRONT", 0.03, pool, 5, ...tranches(STRIKES), 0.3, 0.05);
  const expected = (await upfronts(doomed)).map((value, i) => value - (i === 0 ? 0.5 : 0));
  for (const pool of onEveryPlatform(POOL)) expectClose(await upfronts(pool), expected, 0, 2e-5);
});

test.each(["", "beta", "lhp", "mc; paths=500", "recoveryFloor=0.1", "recoveryFloor=0; mc; paths=500"])(
  "with %j, a seasoned tranche is what is left of a fresh one",
  async (options) => {
    const fresh = await numbers("CDO.UPFRONT", 0.03, LIVE, 5, ...tranches(STRIKES.map(restated)), 0.3, 0.05, options);
    const seasoned = await numbers("CDO.UPFRONT", 0.03, POOL, 5, ...tranches(STRIKES), 0.3, 0.05, options);
    expectClose(
      seasoned,
      fresh.map((value, i) => value * LEFT[i]),
      1e-9,
    );
  },
);

test("a tranche that is used up is worth 0, and says so", async () => {
  const all = await spill("CDO.UPFRONT", 0.03, POOL, 5, down(0, 0.05, 0.98), down(0.05, 0.1, 1), SMILE, 0.05, "all");
  expect(under(all, "Status")).toEqual(["wiped out", "live", "paid off by recoveries"]);
  expectClose(under(all, "Outstanding"), [0, 0.5, 0], 1e-12);
  expect(under(all, "Price")).toEqual([0, expect.any(Number), 0]);
  const one = await spill("CDO.SPREAD", 0.03, POOL, 5, 0, 0.075, 0.3, "mc; paths=10; all");
  expect(one.map(([, cell]) => cell)).toEqual([0, 0, 0, 0, 0, "wiped out"]);
});

test("the law of losses starts at what is paid", async () => {
  const [seasoned, fresh] = [
    await spill("CDO.LOSSES", 0.03, POOL, 5, 0.3),
    await spill("CDO.LOSSES", 0.03, LIVE, 5, 0.3),
  ];
  expectClose(under(seasoned, "Loss").map(restated), under(fresh, "Loss"), 0, 1e-12);
  expectClose(under(seasoned, "Cumulative"), under(fresh, "Cumulative"), 1e-12);
  expectClose(restated(beside(seasoned, "Expected loss") as number), beside(fresh, "Expected loss") as number, 1e-12);
  for (const [correlation, options] of [
    [0.3, ""],
    [SMILE, ""],
    [SMILE, "arbitrage-free"],
  ]) {
    const chances = under(
      await spill("CDO.LOSSES", 0.03, POOL, 5, correlation, `step=2.5%; to=10%; ${options}`),
      "Cumulative",
    );
    expect(chances.map(Math.sign)).toEqual([0, 0, 0, 1, 1]);
  }
});

describe("quotes after defaults", () => {
  let quotes: unknown[][];
  beforeAll(async () => {
    const strikes = [0.05, 0.1, 0.2, 0.4];
    const upfronts = await numbers("CDO.UPFRONT", 0.03, POOL, 5, ...tranches(strikes), SMILE, 0.05);
    quotes = [
      ["Attach", "Detach", "Coupon", "Upfront"],
      ...upfronts.map((up, i) => [...strikes.slice(i, i + 2), 0.05, up]),
    ];
  });

  test("calibrate with or without the row that was wiped out", async () => {
    expectClose(under(await spill("CDO.BASECORR", 0.03, POOL, 5, quotes), "Correlation"), [0.25, 0.35, 0.5], 1e-9);
    const whole = [...quotes, [0, 0.05, 0.05, 0]];
    expect(under(await spill("CDO.BASECORR", 0.03, POOL, 5, whole), "Status")[0]).toMatch(/^not needed: defaults/);
    for (const method of ["steffen", "arbitrage-free"])
      expectClose(
        await number("CDO.UPFRONT", 0.03, POOL, 5, 0.05, 0.1, whole, 0.05, method),
        quotes[1][3] as number,
        1e-8,
      );
    const stale = [...quotes, [0, 0.05, 0.05, 0.6]];
    expect(await refusal("CDO.BASECORR", 0.03, POOL, 5, stale)).toMatch(/quotes, row 5: has an upfront, but/);
  });

  test("give tranchelets from the first that is left", async () => {
    const table = await spill("CDO.TRANCHELETS", 0.03, POOL, 5, quotes, "arbitrage-free; width=2%; to=20%");
    expect([beside(table, "Violations"), under(table, "Attach")[0]]).toEqual([0, 0.06]);
  });

  test("are bounded by what they say", async () => {
    const spread = await number("CDO.SPREAD", 0.03, POOL, 5, 0.06, 0.15, quotes, "arbitrage-free");
    const bounds = await spill("CDO.BOUNDS", 0.03, POOL, 5, down(0.06, 0), down(0.15, 0.05), quotes);
    expect([bounds[1][2] < spread, spread < bounds[1][3], ...bounds[2].slice(2)]).toEqual([true, true, 0, 0]);
  });
});

test("risk is that of repricing, and the index hedge is in original notional", async () => {
  const names = (shift: number, isLost = false) => [
    ["Count", "Recovery", "Spread", "Defaulted"],
    [1, 0.1, "", true],
    [1, 0.3, 0.02 + shift, isLost],
    [18, 0.4, 0.01 + shift, ""],
  ];
  const value = (pool) => number("CDO.UPFRONT", 0.03, pool, 5, 0.02, 0.15, SMILE, 0.05);
  const risk = await spill("CDO.DELTA", 0.03, names(0), 5, 0.02, 0.15, SMILE, "running=5%");
  const [today, delta] = [await value(names(0)), (await value(names(1e-4))) - (await value(names(0)))];
  expectClose([beside(risk, "Value"), beside(risk, "Index delta")] as number[], [today, delta], 1e-9);
  const coupon = await number("CDS.INDEX", 0.03, names(0), 5);
  const gain = await number("CDS.INDEX", 0.03, names(1e-4), 5, `upfront; coupon=${coupon}`);
  expectClose(beside(risk, "Index hedge") as number, delta / gain, 1e-8);
  expect(under(risk, "Name")).toEqual(["Name 2", "Name 3"]);
  expectClose(under(risk, "Jump to default")[0], (await value(names(0, true))) + 0.035 / 0.13 - today, 1e-5);
});

describe("strikeBase=loss", () => {
  const largest = (20 * 0.6 + 16 * 0.75 + 3) / 40;
  const shares = [0.05, 0.2, 0.6, 1];

  test.each(["", "mc; paths=200", "recoveryFloor=0"])("scales every strike, with %j", async (options) => {
    const terms = [0.03, POOL, 5];
    const expected = await numbers(
      "CDO.UPFRONT",
      ...terms,
      ...tranches(shares.map((k) => k * largest)),
      0.3,
      0.01,
      options,
    );
    expectClose(
      await numbers("CDO.UPFRONT", ...terms, ...tranches(shares), 0.3, 0.01, `strikeBase=loss; ${options}`),
      expected,
      1e-9,
    );
  });

  test("scales a smile's too, and leaves the hedges as they are", async () => {
    const byNotional = SMILE.map(([strike, rho], i) => (i === 0 ? [strike, rho] : [Number(strike) * largest, rho]));
    const expected = await spill("CDO.DELTA", 0.03, POOL, 5, 0.15 * largest, 0.3 * largest, byNotional);
    const found = await spill("CDO.DELTA", 0.03, POOL, 5, 0.15, 0.3, SMILE, "strikeBase=loss");
    const figures = (table) => table.flat().filter((cell) => typeof cell === "number");
    expectClose(figures(found), figures(expected), 1e-8);
  });
});

test("only a pool with loadings needs no correlation", async () => {
  const pool = [
    ["Count", "Loading", "Spread", "Defaulted"],
    [9, 0.6, 0.01, ""],
    [1, "", "", "yes"],
  ];
  const plain = pool.map((row) => row.toSpliced(1, 1));
  expectClose(
    await number("CDO.SPREAD", 0.03, pool, 5, 0.1, 0.2, null),
    await number("CDO.SPREAD", 0.03, plain, 5, 0.1, 0.2, 0.36),
    1e-12,
  );
  for (const name of ["CDO.LOSSES", "CDO.TRANCHELETS"])
    expect(await refusal(name, 0.03, plain, 5, null)).toMatch(/^#VALUE! correlation: is empty.*Loading/);
});

test.each([
  [[HEADER, [5, 1, 0.4, "", true]], /pool, Defaulted: is TRUE for every name/],
  [[...LIVE, [1, 1, 0.4, "", "soon"]], /pool, row 4, Defaulted: "soon"/],
  [[...POOL, [1, 1, 0.4, "", false]], /pool, row 5, Hazard: is empty/],
])("a pool with bad defaults is refused: %#", async (pool, message) => {
  expect(await refusal("CDO.SPREAD", 0.03, pool, 5, 0, 0.1, 0.3)).toMatch(message);
});

test("the optimiser passes over tranchelets that defaults have used up", async () => {
  const smile = [...SMILE.slice(0, 2), [0.2, 0.3], [0.3, 0.6]];
  const optimised = (from: string) =>
    spill("CDO.OPTIMISE", 0.03, POOL, 5, smile, `linear; width=2%; from=${from}; to=36%`);
  const [whole, live] = [await optimised("0%"), await optimised("6%")];
  expect(beside(whole, "Defect")).toBeLessThan(0.5 * Number(beside(whole, "Defect before")));
  expectClose(Number(beside(whole, "Defect")), Number(beside(live, "Defect")), 1e-6, 1e-9);
});

test("a fitted smile needs no correlation where defaults have left nothing, and reads back", async () => {
  const table = await spill("CDO.SMILE", 0.03, POOL, 5, SMILE, "arbitrage-free; width=5%; to=20%");
  expect(table[2]).toEqual([0.05, "", expect.stringMatching(/^not needed: defaults/)]);
  const spread = (correlation, options = "") => number("CDO.SPREAD", 0.03, POOL, 5, 0.05, 0.1, correlation, options);
  expectClose(await spread(table), await spread(SMILE, "arbitrage-free"), 1e-6);
});
