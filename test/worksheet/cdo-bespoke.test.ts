import reference from "../reference/credit_desk.json";
import { describeMarket, marketRecords } from "../support/market";
import { beside, down, expectClose, number, numbers, partly, refusal, spill, under } from "../support/sheet";

const DATED = [
  ["Valuation date", "2024-05-14"],
  ["Maturity", "Zero"],
  ["1Y", 0.01],
  ["10Y", 0.04],
];
const QUOTE_HEADER = ["Attach", "Detach", "Spread", "Upfront"];
const tranches = (strikes: number[]) => [[strikes.slice(0, -1)], [strikes.slice(1)]];

describe("CDO.NTD", () => {
  const basket = [["Recovery", "Hazard"], ...reference.basket.rows];

  test.each(Object.entries(reference.basket.spreads))("matches a list of every outcome at %s", async (rho, spreads) => {
    expectClose(await numbers("CDO.NTD", 0.03, basket, 5, [[1, 2, 3, 4]], Number(rho)), spreads, 2e-5, 1e-8);
  });

  test("at a correlation of 1, names default in the order of their hazards", async () => {
    const order = reference.basket.rows.toSorted((a, b) => b[1] - a[1]);
    const expected = order.map(([recovery, hazard]) => (1 - recovery) * -Math.expm1(-5 * hazard));
    expectClose(await numbers("CDO.NTD", 0, basket, 5, [[1, 2, 3, 4]], 1, "protection"), expected, 1e-6);
  });

  test("all the ranks together pay every name's loss, on a dated curve and with loadings", async () => {
    const pool = [
      ["Count", "Recovery", "Loading", "3Y", "5Y"],
      [5, 0.2, 0.8, 0.02, 0.03],
      [1, 0.6, 0.3, 0.01, 0.008],
    ];
    const legs = await numbers("CDO.NTD", DATED, pool, 5, [[1, 2, 3, 4, 5, 6]], null, "protection");
    expectClose(legs.reduce((a, b) => a + b) / 6, await number("CDS.INDEX", DATED, pool, 5, "protection"), 1e-6);
  });

  test("counts the defaults so far", async () => {
    const seasoned = [["Recovery", "Hazard", "Defaulted"], [0.3, "", true], ...reference.basket.rows];
    const fresh = await numbers("CDO.NTD", 0.03, basket, 5, [[1, 2]], 0.4);
    const { spill: found, messages } = await partly("CDO.NTD", 0.03, seasoned, 5, [[1, 2, 3, 6]], 0.4);
    expectClose(found[0].slice(0, 3) as number[], [0, ...fresh], 1e-12);
    expect(messages).toEqual([expect.stringMatching(/^n: 6 is more than the pool's 5 names/)]);
  });
});

describe("CDO.MAP", () => {
  const SMILE = [
    ["Detach", "Correlation"],
    [0.03, 0.2],
    [0.07, 0.33],
    [0.15, 0.5],
  ];
  const BESPOKE = [
    ["Count", "Notional", "Recovery", "Spread", "Defaulted"],
    [30, 1, 0.4, 0.009, ""],
    [9, 2, 0.25, 0.02, ""],
    [1, 2, 0.5, "", true],
  ];
  /** With no discounting, the protection leg is the expected loss. */
  const lost = async (pool, strike, rho, options = "") =>
    strike * (await number("CDO.SPREAD", 0, pool, 5, 0, strike, rho, `protection; ${options}`));

  test.each(["", "recoveryFloor=0"])(
    "keeps each base tranche's share of the expected loss, with %j",
    async (options) => {
      const mapped = await spill("CDO.MAP", 0, BESPOKE, 5, "60bp", SMILE, options);
      expect(under(mapped, "Correlation")).toEqual([0.2, 0.33, 0.5]);
      for (const [i, [strike, rho]] of SMILE.slice(1).entries()) {
        const share = (await lost("60bp", strike, rho, options)) / (await lost("60bp", 1, 0));
        expectClose((await lost(BESPOKE, mapped[i + 1][0], rho, options)) / (await lost(BESPOKE, 1, 0)), share, 1e-7);
      }
    },
  );

  test("at the money scales what lies above the loss so far", async () => {
    const ratio = (await lost(BESPOKE, 1, 0)) / (await lost("60bp", 1, 0));
    const expected = [0.03, 0.07, 0.15].map((strike) => 0.02 + strike * ratio);
    expectClose(under(await spill("CDO.MAP", 0, BESPOKE, 5, "60bp", SMILE, "atm"), "Detach"), expected, 1e-8);
  });

  test("calibrates quotes on the index, and gives names to the pool that needs them", async () => {
    const spreads = await numbers("CDO.SPREAD", 0.03, "60bp", 5, ...tranches([0, 0.03, 0.07, 0.15]), SMILE, "names=50");
    const quotes = [
      QUOTE_HEADER.slice(0, 3),
      ...spreads.map((spread, i) => [[0, 0.03, 0.07][i], SMILE[i + 1][0], spread]),
    ];
    const mapped = (correlation, options) => spill("CDO.MAP", 0.03, BESPOKE, 5, "60bp", correlation, options);
    expectClose(
      under(await mapped(quotes, "names=50"), "Detach"),
      under(await mapped(SMILE, "indexNames=50"), "Detach"),
      1e-8,
    );
    expect(await refusal("CDO.MAP", 0.03, BESPOKE, 5, BESPOKE, SMILE, "names=50")).toMatch(/options, names/);
    expect(await refusal("CDO.MAP", 0.03, BESPOKE, 5, 0.01, SMILE, "names=50; indexNames=9")).toMatch(/options, names/);
  });

  test("refuses what has no mapping", async () => {
    expect(await refusal("CDO.MAP", 0.03, "90bp", 5, "60bp", 0.3)).toMatch(/correlation: is one number/);
    expect(await refusal("CDO.MAP", 0.03, "900bp", 5, "60bp", SMILE, "atm")).toMatch(
      /^#N\/A correlation: 15% maps to 1\d\d/,
    );
    expect(await refusal("CDO.MAP", 0.03, "90bp", 5, "0%", SMILE)).toMatch(/indexPool: has no expected loss/);
  });
});

describe("CDO.BOUNDS", () => {
  const { hazard, quotes, targets } = reference.bounds;
  const INDEX = [
    0.03,
    [
      ["Count", "Hazard"],
      [125, hazard],
    ],
    5,
  ];
  const QUOTES = [QUOTE_HEADER, ...quotes];

  test.each(targets)("on %d to %d match the primal programme", async (attach, detach, lower, upper) => {
    const bounds = await spill("CDO.BOUNDS", ...INDEX, attach, detach, QUOTES);
    expectClose([beside(bounds, "Lower"), beside(bounds, "Upper")] as number[], [lower, upper], 1e-6, 1e-9);
  });

  test("meet at a running quote, but not at an upfront", async () => {
    const [, running, upfront] = await spill("CDO.BOUNDS", ...INDEX, down(0.03, 0.06), down(0.06, 0.09), QUOTES);
    expectClose(running.slice(2) as number[], [0.047, 0.047], 0, 1e-10);
    expect(Number(upfront[3]) - Number(upfront[2])).toBeGreaterThan(1e-4);
  });

  test("say so where a tranche could be lost at once", async () => {
    expect(beside(await spill("CDO.BOUNDS", ...INDEX, 0, 0.005, QUOTES), "Upper")).toBe("unbounded");
    expect(await refusal("CDO.BOUNDS", ...INDEX, 0, 0.005, QUOTES, "upper")).toMatch(/^#N\/A .*no upper bound/);
  });

  test("name just the quotes in conflict", async () => {
    const conflict = (row, cells) => refusal("CDO.BOUNDS", ...INDEX, 0.04, 0.08, QUOTES.with(row, cells));
    expect(await conflict(3, [0.06, 0.09, 0.05, 0])).toMatch(
      /^#N\/A quotes: .*arbitrage: the 3-6% quote of 470bp \(row 3\); the 6-9% quote of 500bp \(row 4\)\. /,
    );
    expect(await conflict(4, [0.09, 1, 0.012, 0])).toMatch(/the pool's 5Y index spread of 60\.\d+bp; .*9-100%/);
    expect(await conflict(1, [0, 0.03, 0.05, "110%"])).toMatch(/no law of losses gives the 0-3% quote of 110% upfront/);
  });

  // A complete structure at one coupon leaves a law of losses no slack, so any mismatch in the legs would show.
  test.each([
    [DATED, 0.06, ""],
    [-0.01, 0.5, ""],
    [0.05, 0.7, "recoveryFloor=0"],
  ])("hold a copula's prices, and tighten with each maturity: %#", async (curve, rho, options) => {
    const pool = [
      ["Count", "Recovery", "3Y", "7Y", "Defaulted"],
      [60, 0.4, 0.002, 0.004, ""],
      [20, 0.2, 0.005, 0.007, ""],
      [1, 0.3, "", "", true],
    ];
    const strikes = [0, 0.03, 0.07, 0.15, 1];
    const run: unknown[][] = [["Maturity", ...QUOTE_HEADER]];
    for (const maturity of [5, 7]) {
      const upfronts = await numbers("CDO.UPFRONT", curve, pool, maturity, ...tranches(strikes), rho, 0.01, options);
      run.push(...upfronts.map((upfront, i) => [maturity, strikes[i], strikes[i + 1], 0.01, upfront]));
    }
    const terms = [curve, pool, 6, ...tranches([0.02, 0.05, 0.4, 1])];
    const prices = await numbers("CDO.SPREAD", ...terms, rho, options);
    const [tight, loose] = [
      await spill("CDO.BOUNDS", ...terms, run, options),
      await spill("CDO.BOUNDS", ...terms, run.slice(0, 5), options),
    ];
    prices.forEach((price, i) => {
      const order = [loose[i + 1][2], tight[i + 1][2], price, tight[i + 1][3], loose[i + 1][3]] as number[];
      expectClose(
        order,
        order.toSorted((a, b) => a - b),
        0,
        1e-8,
      );
    });
    expect(tight[1][3]).toBeLessThan(loose[1][3] as number);
  });

  test("take a smile for its own tranches' spreads", async () => {
    const smile = await spill("CDO.BASECORR", ...INDEX, QUOTES);
    expectClose(await number("CDO.BOUNDS", ...INDEX, 0.09, 0.12, smile, "upper"), 0.012, 0, 1e-7);
    expect(await refusal("CDO.BOUNDS", ...INDEX, 0.09, 0.12, 0.3)).toMatch(/^#VALUE! quotes: is one number/);
  });
});

describeMarket("iTraxx, January 2007 to 2009", () => {
  const strikes = [0, 0.03, 0.06, 0.09, 0.12, 0.22];
  test.each(marketRecords<Record<string, number>>("itraxx_5y_tranches_2007_2009.csv"))("$date", async (day) => {
    const spreads = [day.bp_3_6, day.bp_6_9, day.bp_9_12, day.bp_12_22];
    const run = [
      ["Attach", "Detach", "Coupon (bp)", "Points", "Spread (bp)"],
      [0, 0.03, day.running_bp_0_3, day.upfront_pct_0_3, ""],
      ...spreads.map((spread, i) => [strikes[i + 1], strikes[i + 2], "", "", spread]),
    ];
    const index = [0.03, day.index_bp / 1e4, 5];
    for (const options of ["", "recoveryFloor=0"]) {
      expect(under(await spill("CDO.BASECORR", ...index, run, options), "Status")).toEqual(
        new Array(5).fill("converged"),
      );
      const spread = await number("CDO.SPREAD", ...index, 0.04, 0.08, run, `arbitrage-free; ${options}`);
      const bounds = await spill("CDO.BOUNDS", ...index, 0.04, 0.08, run, options);
      expect([bounds[0][1] < spread, spread < bounds[1][1]]).toEqual([true, true]);
    }
  });
});
