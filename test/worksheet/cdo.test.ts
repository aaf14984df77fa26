import { flatCurve } from "../../src/core/market/curves/log-linear";
import { bruteForceSpreads } from "../core/models/brute-force";
import { quarterly } from "../core/models/random-cdo";
import { describeMarket, marketCells, marketJson } from "../support/market";
import { down, expectClose, number, numbers, onEveryPlatform, refusal, spill } from "../support/sheet";

const mezzanine = (pool, ...options) => number("CDO.SPREAD", 0.03, pool, 5, 0.1, 0.3, 0.3, ...options);
const refused = (pool, ...options) => refusal("CDO.SPREAD", 0.03, pool, 5, 0.1, 0.3, 0.3, ...options);
/** A table from rows of text, with cells split at bars. */
const sheet = (...rows) => rows.map((row) => row.split("|").map((cell) => (cell && !isNaN(+cell) ? +cell : cell)));
const CURVE = sheet("Maturity|Zero", "1Y|0.01", "3Y|0.025", "10Y|0.035");
const DATED = [["Valuation date", "2024-05-14"], ...CURVE];

describe("prices", () => {
  test("agree with brute force, with counts, notionals, recoveries and loadings", async () => {
    const rows = [
      [7, 1, 0.373, 0.3, 0.02],
      [4, 2.5, 0.411, 0.8, 0.05],
    ];
    const pool = rows.map(([count, notional, recovery, loading, hazard]) => {
      return { count, notional, recovery, loading, survival: flatCurve(hazard) };
    });
    const tranches = [0, 0.1, 0.7].map((attach, i) => ({ attach, detach: [0.1, 0.7, 1][i] }));
    const expected = bruteForceSpreads({ discount: flatCurve(0.03), schedule: quarterly(4.1), pool }, tranches, 0);
    const cells = [["Count", "Notional", "Recovery", "Loading", "Hazard"], ...rows];
    const got = await numbers("CDO.SPREAD", 0.03, cells, 4.1, down(0, 0.1, 0.7), down(0.1, 0.7, 1), 0.5);
    expectClose(got, expected, 1e-4, 1e-6);
  });

  // The two differ only in when the premium accrued at a default is paid, which is worth nothing at zero rates.
  test.each([0.3, 5, 30])("0-100%% of equal names has their own spread at zero rates, to %d years", async (years) => {
    expectClose(await number("CDO.SPREAD", 0, "250bp", years, 0, 1, 0.6, "recovery=25%"), 0.025, 1e-6);
  });

  test("0-100% reprices each tenor of a term structure, in any order", async () => {
    const pool = sheet("Count|7Y (bp)|1Y (bp)|3Y (bp)", "20|300|100|220");
    for (const [tenor, quote] of Object.entries({ "1Y": 0.01, "3Y": 0.022, "7Y": 0.03 }))
      expectClose(await number("CDO.SPREAD", 0, pool, tenor, 0, 1, 0.2), quote, 1e-6);
  });

  test("on a dated curve 0-100% has the names' spread, but for ISDA's half day of accrual", async () => {
    const curve = sheet("Valuation date|2024-05-14", "Maturity|Zero", "10Y|0%");
    const halfDay = (0.03 / 0.6) * (0.5 / 360);
    expectClose(await number("CDO.SPREAD", curve, 0.03, "5Y", 0, 1, 0.3), 0.03 / (1 - halfDay), 1e-6);
  });

  test("on a dated curve a tenor ends on the standard date, and ACT/360 lowers the spread", async () => {
    const pool = sheet("Count|Hazard", "50|0.02");
    const price = (maturity, ...options) => number("CDO.SPREAD", DATED, pool, maturity, 0.03, 0.07, 0.3, ...options);
    const standard = await price("2029-06-20");
    expect([await price("5Y"), await price(5)]).toEqual([standard, standard]);
    expectClose(await price("5Y", "dayCount=ACT/365F"), (standard * 365) / 360, 1e-12);
    expect(await price("5Y", "annual")).toBeGreaterThan(standard * 1.005);
  });

  test("a column against a row spills a grid, whose cells equal single calls", async () => {
    const grid = await spill("CDO.SPREAD", CURVE, "80bp", 5, down(0, 0.03), [[0.06, 0.1, 1]], 0.3);
    expect(grid.map((row) => row.length)).toEqual([3, 3]);
    expectClose(grid[1][1], await number("CDO.SPREAD", CURVE, "80bp", 5, 0.03, 0.1, 0.3), 1e-9);
  });
});

describe("the pool", () => {
  test.each([
    [sheet("Count|Spread", "3|0.02")],
    [sheet("Name|Spread (bp)|Sector", "A|200|Banks", "3M|200|Industry", "C|200|Retail")],
    [sheet("Name|A|B|C", "Spread|2%|200bp|0.02")],
    [sheet("My pool|", "Unit|bp", "Recovery|0.4", "Count|5Y", "3|200")],
    [sheet("A|0.02", "B|0.02", "C|0.02")],
    [down(0.02, 0.02, 0.02)],
    [[["A", 3, 1e7, 0.4, Math.sqrt(0.3), 0.02]]],
    ...onEveryPlatform(sheet("|||", "|Spread|Notional|Count", "|0.02||1", "|||", "|0.02||2")).map((pool) => [pool]),
  ])("%j is three equal names", async (pool) => {
    expectClose(await mezzanine(pool), await mezzanine("200bp", "names=3"), 1e-12);
  });

  test("takes its recovery from a column, else the option, else the setting", async () => {
    const expected = await mezzanine(0.02, "names=9; recovery=20%");
    expect(await mezzanine(sheet("Count|Spread|Recovery", "9|0.02|0.2"))).toBe(expected);
    expect(await mezzanine(sheet("Recovery|0.2", "Count|Spread", "9|0.02"))).toBe(expected);
    expect(await mezzanine(sheet("Recovery|0.7", "Count|Spread", "9|0.02"), "recovery=0.2")).toBe(expected);
    expect(await mezzanine(0.02, "names=9")).not.toBeCloseTo(expected, 4);
  });

  test.each(["Count", "Notional", "Recovery", "Loading", "Spread"])("refuses a blank %s", async (label) => {
    const header = ["Name", "Count", "Notional", "Recovery", "Loading", "Spread"];
    const row = ["A", 1, 1, 0.4, 0.5, 0.01];
    const holed = ["B", ...row.slice(1)].with(header.indexOf(label), "");
    for (const pool of onEveryPlatform([header, row, holed]))
      expect(await refused(pool)).toContain(`#VALUE! pool, row 3, ${label}: `);
  });

  test.each([
    [60, /pool: 60 is too large.*60bp/],
    [0, /pool: is 0, which is likely an empty cell/],
    [sheet("Name|Recovry|Spread", "A|0.4|0.01"), /Did you mean Recovery/],
    [sheet("Name|Notional", "A|1"), /has no spreads/],
    [sheet("Spread|Hazard", "0.01|0.02"), /Keep one kind/],
    [sheet("Name|Spread", "A|0.01", "A|0.02"), /row 3: "A" is in row 2 too/],
    [sheet("Name|5Y|60M", "A|0.01|0.02"), /same maturity/],
    [sheet("Maturity|Spread", "3|0.01", "5|0.02"), /each row of a pool is a name/],
    [sheet("10|0.01", "20|0.02", "30|0.02"), /has no header/],
    [sheet("Notional|Spread", "-1|0.01"), /Notional: -1 is out of range/],
    [sheet("Loading|Spread", "1.2|0.01"), /Loading: 1.2 is too large/],
    [sheet("Count|Spread", "6000|0.01", "6000|0.02"), /limit of 10,000 names/],
    [sheet("Name|1Y|3Y", "A|0.01|0.01", "B|0.08|0.01"), /^#N\/A pool, row 3: the 3Y spread.*negative hazard.*from 2/],
  ])("refuses %j", async (pool, message) => {
    expect(await refused(pool)).toMatch(message);
  });

  test("refuses options that it would have to ignore", async () => {
    const pool = sheet("Recovery|Spread", "0.3|0.01");
    expect(await refused(pool, "names=10")).toMatch(/options, names: .*Count column/);
    expect(await refused(pool, "recovery=0.4")).toMatch(/options, recovery: .*Keep one/);
  });
});

test.each([
  [[0.03, 0.006, 5, 0.06, 0.03, 0.3], /detach: 3% is not above attach, 6%/],
  [[0.03, 0.006, 5, down(0.04, 0.03), down(0.03, 0.03), 0.3], /detach: .*row 1/],
  [[0.03, 0.006, 5, 0.03, 0.03 + 1e-9, 0.3], /detach: .*limit of 0.0001%/],
  [[0.03, 0.006, 5, 3, 6, 0.3], /attach: 3 is too large.*3%/],
  [[0.03, 0.006, 5, 0, 0.03, 30], /correlation: 30 is too large/],
  [[0.03, 0.006, 5, 0, 0.03, -0.1], /correlation: -0.1 is out of range/],
  [[0.03, 0.006, 0, 0, 0.03, 0.3], /maturity: 0 is today/],
  [[0.03, 0.006, 500, 0, 0.03, 0.3], /maturity: .*limit of 100 years/],
  [[0.03, 0.006, "2030-06-20", 0, 0.03, 0.3], /maturity: .*Valuation date/],
  [[DATED, 0.006, "2020-06-20", 0, 0.03, 0.3], /maturity: .*before the valuation date/],
  [[DATED, 0.006, 5, 0, 0.03, 0.3, "frequency=5M"], /frequency: must divide the year/],
  [[0.03, 0.006, 5, down(...Array(101).fill(0)), [Array(100).fill(1)], 0.3], /limit of 10,000 tranches/],
])("refuses bad input %#", async (args, message) => {
  expect(await refusal("CDO.SPREAD", ...args)).toMatch(message);
});

describeMarket("market data", () => {
  test("Hull and White (2004), table 7", async () => {
    const { names, hazardRate, flatRate, attachment, detachment, cases } = marketJson(
      "cdo_hull_white_2004_table7.json",
    );
    const pool = sheet("Count|Hazard", `${names}|${hazardRate}`);
    for (const { correlation, spreadsBp } of cases.filter((row) => !row.factorDof && !row.idiosyncraticDof)) {
      const got = await numbers("CDO.SPREAD", flatRate, pool, 5, [attachment], [detachment], correlation);
      expectClose(
        got.map((spread) => 1e4 * spread),
        spreadsBp,
        0.03,
        1,
      );
    }
  });

  test("CDX series 7, as its file has it: 0-100% is the names' mean spread, weighted by their annuities", async () => {
    const pool = marketCells("cdx_ig_s7_constituents.csv");
    const quotes = pool.slice(1).map((row) => row[2] / 1e4);
    // A flat hazard's annuity is near enough to each name's own for a weight.
    const annuities = quotes.map((quote) => -Math.expm1((-5 * quote) / 0.6) / quote);
    const mean = quotes.reduce((sum, quote, i) => sum + quote * annuities[i], 0) / annuities.reduce((a, b) => a + b);
    expectClose(await number("CDO.SPREAD", 0, pool, 5, 0, 1, 0.3), mean, 0.01);
    // From a separate, slow pricer.
    expectClose(await number("CDO.SPREAD", 0.03, pool, 5, 0.03, 0.07, 0.3), 0.01989633, 1e-4);
  });
});
