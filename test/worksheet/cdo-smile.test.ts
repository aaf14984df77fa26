import fc from "fast-check";
import reference from "../reference/smile.json";
import { describeMarket, marketRecords } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const INDEX = [0.04, 0.0037, 5];
const DETACH = [0.03, 0.06, 0.09, 0.12, 0.22];
const ATTACH = [0, ...DETACH.slice(0, -1)];
const CORRELATIONS = [0.17, 0.26, 0.34, 0.41, 0.57];
const smileOf = (correlations) => [["Detach", "Correlation"], ...correlations.map((rho, i) => [DETACH[i], rho])];
const SMILE = smileOf(CORRELATIONS);
const quotesOf = (upfront, ...spreads) => [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.03, "500bp", upfront],
  ...spreads.map((spread, i) => [DETACH[i], DETACH[i + 1] ?? 1, `${spread}bp`, ""]),
];
const QUOTES = quotesOf(0.245, 125, 32, 13, 9);
const DATED = [
  ["Valuation date", "2024-05-15"],
  ["Maturity", "Zero"],
  ["1Y", 0.04],
  ["10Y", 0.03],
];

function expectNoArbitrage(table) {
  const [spreads, law] = [under(table, "Spread"), under(table, "Loss probability")];
  expect(beside(table, "Violations")).toBe(0);
  expect(spreads.filter((spread, i) => !(spread > 0) || spread > spreads[i - 1])).toEqual([]);
  expect(law.filter((chance, i) => chance < 0 || chance > 1 || chance < law[i - 1] - 1e-14)).toEqual([]);
}

describe("CDO.BASECORR", () => {
  test.each([
    ["an undated curve", 0.04, ""],
    ["a dated curve", DATED, ""],
    ["the large pool", 0.04, "method=lhp"],
  ])("finds the correlations that made the quotes, on %s", async (_, curve, options) => {
    // Each tranche's upfront is the difference of two base tranches' upfronts, at their own correlations.
    const base = async (i) =>
      i < 0
        ? 0
        : DETACH[i] * (await number("CDO.UPFRONT", curve, 0.0037, 5, 0, DETACH[i], CORRELATIONS[i], 0.01, options));
    const quotes = [["Attach", "Detach", "Running", "Upfront"]] as unknown[][];
    for (const i of [3, 0, 4, 1, 2])
      quotes.push([ATTACH[i], DETACH[i], 0.01, ((await base(i)) - (await base(i - 1))) / (DETACH[i] - ATTACH[i])]);
    const table = await spill("CDO.BASECORR", curve, 0.0037, 5, quotes, options);
    expectClose(under(table, "Correlation"), CORRELATIONS, 0, 1e-9);
  });

  test("reads blanks as every platform sends them, and reports its fit", async () => {
    for (const quotes of onEveryPlatform(QUOTES)) {
      const fit = await spill("CDO.BASECORR", ...INDEX, quotes, "fit");
      expect(under(fit, "Quote")).toEqual(["upfront", "spread", "spread", "spread", "spread"]);
      expectClose(under(fit, "Model"), [0.245, 0.0125, 0.0032, 0.0013, 0.0009], 1e-8);
    }
  });

  test("takes a lone equity quote, whose Attach is 0", async () => {
    const spread = await number("CDO.SPREAD", ...INDEX, 0, 0.03, 0.2);
    const table = await spill("CDO.BASECORR", ...INDEX, [
      ["Attach", "Detach", "Spread"],
      [0, 0.03, spread],
    ]);
    expectClose(under(table, "Correlation"), [0.2], 1e-9);
  });

  test("names an unreachable quote with a range that is exact, and keeps those below it", async () => {
    const statusAt = async (spread) =>
      under(await spill("CDO.BASECORR", ...INDEX, quotesOf(0.245, 125, spread)), "Status")[2];
    const table = await spill("CDO.BASECORR", ...INDEX, quotesOf(0.245, 125, 900, 13));
    const solved = under(await spill("CDO.BASECORR", ...INDEX, QUOTES), "Correlation");
    expect(under(table, "Correlation")).toEqual([solved[0], solved[1], "", ""]);
    const [, , third, fourth] = under(table, "Status").map(String);
    const most = Number(/^no solution: the 6-9% quote of 900bp .* 0bp to ([\d.]+)bp$/.exec(third)![1]);
    expect(await statusAt(most * 0.9999)).toBe("converged");
    expect(await statusAt(most * 1.0001)).toMatch(/^no solution/);
    expect(fourth).toBe("not solved: it rests on 6-9%");
    for (const partial of onEveryPlatform(table)) {
      expect(beside(await spill("CDO.TRANCHELETS", ...INDEX, partial, "from=3%; to=6%"), "Violations")).toBe(0);
      expect(await refusal("CDO.TRANCHELETS", ...INDEX, partial)).toMatch(
        /^#N\/A correlation: has none at 6.5%.*900bp/,
      );
    }
  });

  test("says that no correlation moves the top tranche", async () => {
    const table = await spill("CDO.BASECORR", ...INDEX, quotesOf(0.245, 125, 32, 13, 9, 20));
    expect(under(table, "Status")[5]).toMatch(/^not matched: the 22-100% quote of 20bp/);
  });

  test("refuses quotes that cannot be bootstrapped", async () => {
    expect(await refusal("CDO.BASECORR", ...INDEX, QUOTES.toSpliced(2, 1))).toMatch(/row 3: 6-9% needs .* at 6%/);
    expect(await refusal("CDO.BASECORR", ...INDEX, QUOTES.with(2, [0.03, 0.06, 0, 0]))).toMatch(/row 3, Spread: is 0/);
    expect(await refusal("CDO.BASECORR", ...INDEX, QUOTES.with(2, [0.03, 0.06, 125, 0]))).toMatch(/125bp/);
    expect(
      await refusal(
        "CDO.BASECORR",
        0.04,
        [
          ["Spread", "Loading"],
          [0.01, 0.5],
        ],
        5,
        QUOTES,
      ),
    ).toMatch(/Loading/);
  });
});

describe("compound and local correlation", () => {
  test("gives both solutions of a mezzanine, and the range where there is none", async () => {
    const spreadAt = (rho) => number("CDO.SPREAD", ...INDEX, 0.03, 0.06, rho);
    const spread = await spreadAt(0.1);
    const quotes = [
      ["Attach", "Detach", "Spread"],
      [0.03, 0.06, spread],
      [0.06, 0.09, 0.05],
    ];
    const table = await spill("CDO.COMPOUNDCORR", ...INDEX, quotes);
    const [low, high] = table[1].slice(2, 4) as number[];
    expectClose(low, 0.1, 1e-6);
    expect(high).toBeGreaterThan(0.5);
    expectClose(await spreadAt(high), spread, 1e-6);
    expect(under(table, "Status")).toEqual([
      "two solutions",
      expect.stringMatching(/^no solution: the 6-9%.*bp to .*bp/),
    ]);
    expect(await refusal("CDO.TRANCHELETS", ...INDEX, table)).toMatch(/base correlations/);
  });

  test("finds a correlation of 0, and none for the whole pool", async () => {
    const [equity, whole] = await numbers("CDO.SPREAD", ...INDEX, 0, down(0.03, 1), 0);
    const table = await spill("CDO.COMPOUNDCORR", ...INDEX, [
      ["Attach", "Detach", "Spread"],
      [0, 0.03, equity],
      ["0%", 1, whole],
    ]);
    expect(under(table, "Compound correlation")).toEqual([0, ""]);
    expect(under(table, "Status")[1]).toMatch(/^not determined/);
  });

  test("a flat smile is its own local correlation", async () => {
    const table = await spill("CDO.LOCALCORR", ...INDEX, 0.6, "width=2%");
    expectClose(under(table, "Local correlation"), new Array(15).fill(0.6), 1e-8);
  });

  test("local correlation reprices the tranchelet", async () => {
    const grid = "from=7%; to=7.5%";
    const [local] = under(await spill("CDO.LOCALCORR", ...INDEX, SMILE, grid), "Local correlation");
    const spreads = under(await spill("CDO.TRANCHELETS", ...INDEX, SMILE, grid), "Spread");
    expectClose(await numbers("CDO.SPREAD", ...INDEX, 0.07, 0.075, local), spreads, 1e-6);
  });
});

describe("CDO.TRANCHELETS", () => {
  test("agrees with scipy on a spline", async () => {
    const pool = [
      ["Count", "Hazard"],
      [125, 0.007],
    ];
    const table = await spill("CDO.TRANCHELETS", 0.04, pool, 5, SMILE, "spline; from=4%; to=13%; width=3%");
    expectClose(under(table, "Spread"), reference.spreads, 0, 1e-7);
    expectClose(under(table, "Correlation"), reference.correlations, 1e-12);
    expectClose(under(table, "Loss probability"), reference.probabilities, 0, 1e-7);
  });

  test.each([0, 0.02, 0.3, 0.99, 1])(
    "at a flat %d, its table matches direct pricing and shows no arbitrage",
    async (rho) => {
      const table = await spill("CDO.TRANCHELETS", ...INDEX, rho);
      const direct = await numbers("CDO.SPREAD", ...INDEX, [under(table, "Attach")], [under(table, "Detach")], rho);
      expectClose(under(table, "Spread"), direct, 1e-5, 1e-7);
      expect(beside(table, "Violations")).toBe(0);
    },
  );

  test("marks the jumps at a linear smile's kinks, and scores them as defined", async () => {
    const table = await spill("CDO.TRANCHELETS", ...INDEX, SMILE, "linear; from=3%; to=22%; all; window=2; gamma=7");
    const marked = table.slice(7).filter((row) => row[5] !== "");
    expect(marked.map((row) => row[0])).toEqual([0.09, 0.12]);
    expect(beside(table, "Violations")).toBe(2);
    const s = under(table, "Spread");
    expectClose(s.slice(17, 19), [7e-4, 21e-4], 0, 0.5e-4);
    const sum = (terms) => terms.reduce((total, term) => total + (term > 0 ? term : 0), 0);
    const rising = sum(s.flatMap((own, i) => [s[i + 1] - own, s[i + 2] - own]));
    const concave = sum(s.map((own, i) => Math.max(2 * own - s[i - 1] - s[i + 1], 0) ** 2));
    expectClose(beside(table, "Defect") as number, rising + 7 * concave, 1e-12);
  });

  test("finds the negative spreads of a steep smile", async () => {
    const table = await spill("CDO.TRANCHELETS", ...INDEX, smileOf([0.1, 0.6]), "linear; from=3%; to=6%; all; norm=2");
    expect(under(table, "Arbitrage").join()).toMatch(/negative spread.*probability outside/);
    const squares = under(table, "Spread").reduce((sum, spread) => sum + Math.min(spread, 0) ** 2, 0);
    expectClose(beside(table, "Negative") as number, squares, 1e-12);
  });

  test("gives the same digits whatever was remembered before", async () => {
    const price = async (rate, smile, note) =>
      spill("CDO.TRANCHELETS", rate, 0.005, 5, [[note, ""], ...smile], "width=3%");
    const cold = await price(0.02, SMILE, "first");
    for (const rate of [0.021, 0.022, 0.023]) expect(await price(rate, SMILE, "other")).not.toEqual(cold);
    await price(0.02, smileOf([0.8, 0.6, 0.4]), "other");
    expect(await price(0.02, SMILE, "again")).toEqual(cold);
  });

  test("refuses options that would do nothing, and tables that could disagree", async () => {
    const refused = (correlation, options = "") => refusal("CDO.TRANCHELETS", ...INDEX, correlation, options);
    expect(await refused(0.3, "steffen")).toMatch(/options, interpolation: .*one number/);
    expect(await refused(SMILE, "arbitrage-free; extrapolation=flat")).toMatch(/options, extrapolation/);
    expect(await refused(SMILE, "arbitrage-free; lhp")).toMatch(/options, method/);
    expect(await refused(SMILE, "window=3")).toMatch(/options, window: .*output=all/);
    expect(await refused(SMILE, "width=1bp")).toMatch(/limit of 1,000/);
    expect(await refused(SMILE, "from=30%")).toMatch(/options, to/);
    expect(await refused(smileOf([0.17, 26]))).toMatch(/row 3, Correlation: .*26%/);
    expect(await refused(smileOf([0.17, 0]))).toMatch(/row 3, Correlation: .*empty/);
    expect(
      await refused([
        ["Attach", "Detach", "Spread", "Correlation"],
        [0.03, 0.06, 0.01, 0.2],
      ]),
    ).toMatch(/both/);
  });
});

describe("CDO.SMILE and CDO.OPTIMISE", () => {
  test("extrapolates flat, or along the tangent within 0 to 1, and reads back", async () => {
    const steep = smileOf([0.1, 0.55]);
    const flat = await spill("CDO.SMILE", ...INDEX, steep, "width=2%; to=10%");
    expect(under(flat, "Detach")).toEqual([0.02, 0.03, 0.04, 0.06, 0.08, 0.1]);
    expectClose(under(flat, "Correlation"), [0.1, 0.1, 0.25, 0.55, 0.55, 0.55], 1e-12);
    const linear = await spill("CDO.SMILE", ...INDEX, steep, "width=2%; to=10%; extrapolation=linear");
    expectClose(
      under(linear, "Correlation").map((cell) => parseFloat(`${cell}`)),
      [0, 0.1, 0.25, 0.55, 0.85, 1],
      1e-12,
    );
    expect(under(await spill("CDO.SMILE", ...INDEX, linear, "width=2%; to=10%"), "Correlation")).toEqual(
      under(linear, "Correlation"),
    );
  });

  test.each(["descent", "annealing"])("%s removes the arbitrage, keeps the quotes, and reads back", async (search) => {
    const table = await spill("CDO.OPTIMISE", ...INDEX, SMILE, `linear; width=1%; ${search}`);
    expect(table.filter(([strike]) => DETACH.includes(strike as number))).toEqual(SMILE.slice(1));
    expect(beside(table, "Defect before")).toBe(
      await number("CDO.TRANCHELETS", ...INDEX, SMILE, "linear; width=1%; defect"),
    );
    const again = await spill("CDO.TRANCHELETS", ...INDEX, table, "width=1%; all");
    expect(beside(again, "Defect")).toBe(beside(table, "Defect"));
    expect(beside(table, "Defect")).toBeLessThan(1e-6 * (beside(table, "Defect before") as number));
    expectNoArbitrage(again);
  });
});

describe("pricing on a smile", () => {
  const baseLeg = async (strike, rho, options) =>
    strike * (await number("CDO.SPREAD", ...INDEX, 0, strike, rho, options));

  test.each(["recursion", "beta", "lhp"])("is a difference of base tranches, leg by leg, by %s", async (method) => {
    const leg = async (name) =>
      (await baseLeg(0.075, 0.3, `${method}; ${name}`)) - (await baseLeg(0.04, 0.2, `${method}; ${name}`));
    const spread = await number("CDO.SPREAD", ...INDEX, 0.04, 0.075, SMILE, `linear; ${method}`);
    expectClose(spread, (await leg("protection")) / (await leg("annuity")), 1e-9);
  });

  test("reads tables without a header either way round, or refuses them", async () => {
    const price = (correlation) => number("CDO.SPREAD", ...INDEX, 0.03, 0.06, correlation);
    const turned = (table) => table[0].map((_, c) => table.map((row) => row[c]));
    for (const size of [2, 3, 4]) {
      const smile = smileOf([0.25, 0.35, 0.4, 0.45].slice(0, size));
      expect(await price(smile.slice(1))).toBe(await price(smile));
      if (size > 2) expect(await price(turned(smile.slice(1)))).toBe(await price(smile));
      expectClose(await price(QUOTES.slice(1, size + 1)), 0.0125, 1e-9);
    }
    for (const lone of [[[0, 0.03, 0.12]], down(0.17, 0.26), down(0.17, 0.26, 0.34)])
      expect(await refusal("CDO.SPREAD", ...INDEX, 0, 0.03, lone)).toMatch(/correlation: has no .*header/);
    expect(await refusal("CDO.BASECORR", ...INDEX, QUOTES.with(2, [0, 0.06, 0.0125, 0]))).toMatch(
      /row 3, Attach: is 0/,
    );
  });

  test("a simulation on quotes agrees with them", async () => {
    const table = await spill("CDO.SPREAD", ...INDEX, 0.03, 0.06, QUOTES, "montecarlo; paths=20000; all");
    const [[, price], , , [, error]] = table as number[][];
    expectClose(price, 0.0125, 0, 4 * error);
    expect(error).toBeLessThan(0.002);
  });

  test("quotes that fail part way still price the tranches below", async () => {
    const quotes = quotesOf(0.245, 125, 900);
    expectClose(await number("CDO.SPREAD", ...INDEX, 0.03, 0.06, quotes), 0.0125, 1e-9);
    expect(await refusal("CDO.SPREAD", ...INDEX, 0.06, 0.09, quotes)).toMatch(
      /^#N\/A correlation: .*900bp.* to [\d.]+bp/,
    );
    expect(await refusal("CDO.SPREAD", ...INDEX, 0.22, 1, quotesOf(0.245, 125, 32, 13, 9, 20))).toMatch(/not matched/);
  });

  test("a level smile has the law and the deltas of its one correlation", async () => {
    const level = smileOf([0.3, 0.3]);
    const law = async (rho) => under(await spill("CDO.LOSSES", ...INDEX, rho, "to=10%"), "Cumulative");
    expectClose(await law(level), await law(0.3), 0, 1e-7);
    expect(await spill("CDO.DELTA", ...INDEX, 0.04, 0.05, level)).toEqual(
      await spill("CDO.DELTA", ...INDEX, 0.04, 0.05, 0.3),
    );
  });

  test("the index delta holds the smile still", async () => {
    const risk = await spill("CDO.DELTA", ...INDEX, 0.04, 0.08, SMILE);
    const bumped = await number("CDO.UPFRONT", 0.04, 0.0038, 5, 0.04, 0.08, SMILE, beside(risk, "Running"));
    expectClose(beside(risk, "Index delta") as number, bumped, 1e-8);
  });

  test("the fitted law of losses sums to 1, and has its expected loss as its mean", async () => {
    const table = await spill("CDO.LOSSES", ...INDEX, QUOTES, "arbitrage-free");
    const [losses, chances] = [under(table, "Loss"), under(table, "Probability")];
    expectClose(under(table, "Cumulative").at(-1)!, 1, 1e-12);
    expect(Math.min(...chances)).toBeGreaterThan(0);
    const mean = losses.reduce((sum, loss, i) => sum + loss * chances[i], 0);
    expectClose(beside(table, "Expected loss") as number, mean, 1e-9);
  });
});

describe("interpolation=arbitrage-free", () => {
  test("has no arbitrage at any strike, on thin tranchelets too", async () => {
    expectNoArbitrage(await spill("CDO.TRANCHELETS", ...INDEX, SMILE, "arbitrage-free; width=0.2%; to=59%"));
  });

  test("reprices a smile's own tranches", async () => {
    const price = (method) => numbers("CDO.SPREAD", ...INDEX, [ATTACH], [DETACH], SMILE, method);
    expectClose(await price("arbitrage-free"), await price("linear"), 0, 1e-8);
  });

  test("reprices random feasible quotes, with no violation", () => {
    const share = fc.integer({ min: 0, max: 100 }).map((n) => n / 100);
    const market = fc.record({
      rate: fc.integer({ min: -1, max: 7 }).map((n) => n / 100),
      spread: fc.integer({ min: 15, max: 300 }).map((n) => n / 1e4),
      years: fc.constantFrom(3, 5, 7, 10),
      names: fc.constantFrom(50, 125),
      parts: fc.array(fc.tuple(share, share), { minLength: 2, maxLength: 3 }),
    });
    const property = fc.asyncProperty(market, async ({ rate, spread, years, names, parts }) => {
      // A mixture of flat correlations is a consistent model that the fit knows nothing of.
      const trade = [rate, spread, years];
      const total = parts.reduce((sum, [, weight]) => sum + weight + 0.1, 0);
      const legs = { protection: DETACH.map(() => 0), annuity: DETACH.map(() => 0) };
      for (const [rho, weight] of parts)
        for (const [leg, sums] of Object.entries(legs)) {
          const values = await numbers(
            "CDO.SPREAD",
            ...trade,
            [ATTACH],
            [DETACH],
            0.1 + 0.8 * rho,
            `names=${names}; ${leg}`,
          );
          values.forEach((value, i) => (sums[i] += (value * (weight + 0.1)) / total));
        }
      const upfronts = DETACH.map((_, i) => legs.protection[i] - 0.01 * legs.annuity[i]);
      const quotes = [
        ["Attach", "Detach", "Spread", "Upfront"],
        ...upfronts.map((upfront, i) => [ATTACH[i], DETACH[i], 0.01, upfront]),
      ];
      const options = `names=${names}; arbitrage-free`;
      expectNoArbitrage(await spill("CDO.TRANCHELETS", ...trade, quotes, `${options}; width=1%`));
      expectClose(await numbers("CDO.UPFRONT", ...trade, [ATTACH], [DETACH], quotes, 0.01, options), upfronts, 0, 1e-9);
    });
    return fc.assert(property, { seed: 3, numRuns: 10 });
  }, 60_000);

  test("its equivalent base correlation gives the tranche below each strike the same spread", async () => {
    const table = await spill("CDO.SMILE", ...INDEX, QUOTES, "arbitrage-free; from=1%; width=15%; to=61%");
    const at = (strike) => table.find((row) => row[0] === strike)!;
    for (const tranche of [
      [0, 0.01],
      [0.12, 0.16],
    ]) {
      const fitted = await number("CDO.SPREAD", ...INDEX, ...tranche, QUOTES, "arbitrage-free");
      expectClose(await number("CDO.SPREAD", ...INDEX, ...tranche, table), fitted, 1e-5);
    }
    expect(at(0.61).slice(1)).toEqual(["", expect.stringMatching(/^not needed/)]);
    const wholePool = (correlation, options) =>
      number("CDO.SPREAD", ...INDEX, 0, 1, correlation, `protection; ${options}`);
    const basis = (await wholePool(QUOTES, "arbitrage-free")) / (await wholePool(0.3, "")) - 1;
    expectClose(beside(table, "Index basis") as number, basis, 0, 1e-9);
  });

  test("needs no base correlation, nor adjoining tranches", async () => {
    const quotes = [
      ["Attach", "Detach", "Spread"],
      [0.03, 0.06, 0.0125],
      [0.12, 0.22, 0.0009],
      [0.22, 1, 0.0001],
    ];
    const spreads = await numbers(
      "CDO.SPREAD",
      ...INDEX,
      [[0.03, 0.12, 0.22]],
      [[0.06, 0.22, 1]],
      quotes,
      "arbitrage-free",
    );
    expectClose(spreads, [0.0125, 0.0009, 0.0001], 1e-8);
  });

  test("names the quotes that hold an arbitrage, and how far one must move", async () => {
    const message = await refusal("CDO.TRANCHELETS", ...INDEX, quotesOf(0.245, 125, 32, 40, 9), "arbitrage-free");
    const named =
      /^#N\/A correlation: holds an arbitrage.*: given the 6-9% quote of 32bp, the 9-12% quote of 40bp .* at most ([\d.]+)bp/;
    // A senior tranche is never worth more than the one below it.
    expectClose(Number(named.exec(message)![1]), 32, 1e-3);
    expect(await refusal("CDO.TRANCHELETS", ...INDEX, smileOf([0.1, 0.9]), "arbitrage-free")).toMatch(
      /3-6% quote of -/,
    );
  });
});

describeMarket("iTraxx, January 2007 to 2009", () => {
  // As given with the data, to two digits.
  const published = [
    [0.18, 0.29, 0.37, 0.44, 0.61],
    [0.42, 0.53, 0.59, 0.63, 0.76],
    [0.32, 0.38, 0.44, 0.5, 0.73],
  ];
  const days = marketRecords<Record<string, number>>("itraxx_5y_tranches_2007_2009.csv");
  test.each(days.map((day, i) => [day.date, day, published[i]]))("%s", async (_, day, correlations) => {
    const spreads = [day.bp_3_6, day.bp_6_9, day.bp_9_12, day.bp_12_22];
    const [trade, quotes] = [[0.03, day.index_bp / 1e4, 5], quotesOf(day.upfront_pct_0_3 / 100, ...spreads)];
    expectClose(under(await spill("CDO.BASECORR", ...trade, quotes), "Correlation"), correlations, 0, 0.01);
    for (const method of ["steffen", "arbitrage-free"]) {
      const repriced = await numbers("CDO.SPREAD", ...trade, [ATTACH.slice(1)], [DETACH.slice(1)], quotes, method);
      expectClose(
        repriced,
        spreads.map((spread) => spread / 1e4),
        0,
        1e-9,
      );
      expectClose(
        await number("CDO.UPFRONT", ...trade, 0, 0.03, quotes, 0.05, method),
        day.upfront_pct_0_3 / 100,
        1e-8,
      );
    }
    const fitted = await spill("CDO.TRANCHELETS", ...trade, quotes, "arbitrage-free; all");
    expectNoArbitrage(fitted);
    expect(Math.abs(beside(fitted, "Index basis") as number)).toBeLessThan(0.1);
  });
});
