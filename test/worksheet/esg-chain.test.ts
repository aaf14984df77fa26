import { quoteHistory } from "../../src/worksheet/examples/quote-history";
import { beside, expectClose, number, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const quotes = quoteHistory(90);
const HEADER = ["Id", "Type", "Side", "Notional", "Expiry", "Tenor", "Strike", "Underlying", "Vol"];
/** Each row is `type, side, notional, expiry, tenor, strike, underlying, vol`. Its Id is its key. */
const book = (rows: Record<string, unknown[]>) => [
  HEADER,
  ...Object.entries(rows).map(([id, row]) => HEADER.map((_, c) => [id, ...row][c] ?? "")),
];
const withSetting = (table, label, value) => table.map((row) => (row[0] === label ? row.with(1, value) : row));

let fits, panels, factors, joined, dated, model;
beforeAll(async () => {
  const rates = await spill("CURVE.FIT", quotes.zeroRates);
  const dividends = await spill("EQUITY.DIVIDENDS", rates, quotes.forwards);
  const spots = quotes.indices.map((row) => row.slice(0, 2));
  fits = {
    dividends,
    rates,
    equityVol: await spill("VOL.FIT", rates, quotes.equityVols, "", dividends, spots),
    capVol: await spill("VOL.FIT", rates, quotes.capVols),
    swaptionVol: await spill("VOL.FIT", rates, quotes.swaptionVols),
  };
  const credit = (options) =>
    Promise.all(
      [quotes.sovereignSpreads, quotes.ratingSpreads].map((cds) =>
        spill("LMN.CALIBRATE", rates, cds, `sigma=5%; fix=sigma; ${options}`),
      ),
    );
  [panels, factors] = [await credit(""), await credit("output=factor")];
  joined = await spill(
    "ESG.JOIN",
    ...Object.values(fits),
    panels[0],
    factors[0],
    panels[1],
    factors[1],
    quotes.indices,
  );
  dated = await spill("ESG.FIT", joined, "lags=1");
  // Without dates, times are plain years, as they are for the pricers on these fits.
  model = withSetting(dated, "Last date", "unknown");
}, 120_000);

/** The blocks' own tables as they stand on one path at one step, from ESG.SIMULATE. */
async function marketOn(path: number, step: number) {
  const [names, values] = await spill(
    "ESG.SIMULATE",
    model,
    step,
    `output=paths; paths=1; firstPath=${path}; every=${step}`,
  );
  const of = (block) => values.filter((_, c) => String(names[c]).startsWith(`${block}.`)) as number[];
  const moved = (block) => fits[block].with(-1, [fits[block].at(-1)[0], ...of(block)]);
  const rolled = (panel, [product]) => {
    const [bound, header] = [beside(panel, "Bound") as number, panel.findIndex((row) => row.includes("lambda0"))];
    const column = panel[header].indexOf("lambda0");
    const roll = (lambda0) => (typeof lambda0 === "string" ? lambda0 : bound / (1 + (bound / lambda0 - 1) ** product));
    return panel.map((row, r) => (r > header ? row.with(column, roll(row[column])) : row));
  };
  return {
    ...(Object.fromEntries(Object.keys(fits).map((block) => [block, moved(block)])) as Record<string, unknown>),
    sovereigns: rolled(panels[0], of("credit")),
    ratings: rolled(panels[1], of("credit2")),
    spot: values[names.indexOf("Equity")] as number,
    property: values[names.indexOf("Property")] as number,
  } as Record<string, never>;
}

/** Each instrument's value on one path. */
async function pricesOn(path: number, rows, steps, options = "") {
  const table = await spill("ESG.PRICE", model, book(rows), steps, `output=paths; paths=${path}; ${options}`);
  return Object.fromEntries(table[0].map((id, c) => [id, table[path][c]])) as Record<string, number>;
}

describe("ESG.JOIN", () => {
  test("gives the 34 factors, and each credit level grows by its factor b up to 1", () => {
    const names = joined.find(([label]) => label === "Date").slice(1);
    const sizes = { dividends: 4, rates: 4, equityVol: 6, capVol: 6, swaptionVol: 9, credit: 1, credit2: 1 };
    const blocks = Object.entries(sizes).flatMap(([block, size]) => new Array(size).fill(block));
    expect(names.map((name) => name.split(".")[0])).toEqual([...blocks, "Equity", "Total return", "Property"]);
    expect(dated.find(([label]) => label === "Transform").slice(1)).toEqual(
      names.map((_, j) => (j < 29 ? "difference" : "logdifference")),
    );
    const levels = under(joined, "credit2.level");
    expectClose(
      levels.slice(1).map((level, t) => level / levels[t]),
      under(factors[1], "b").slice(1),
      1e-14,
    );
    expect(levels.at(-1)).toBe(1);
    // √(87/52) = 1.29
    expect(beside(dated, "Notes")).toMatch(/35 coefficients an equation: covariance=unbiased widens the bands by 29%/);
    expect(beside(joined, "Notes")).toMatch(/rows left out.*1 of rates.*options are on Equity/);
  });

  test("keeps the dates that all have, in order, and reads back on every platform", async () => {
    const [header, ...rows] = quotes.indices;
    const ragged = [
      header,
      ...rows
        .filter((_, t) => t !== 5)
        .map((row, t) => (t === 20 ? row.with(2, "") : row))
        .reverse(),
    ];
    const table = await spill("ESG.JOIN", ragged, "", fits.rates);
    expect(under(table, "Date")).toEqual(rows.filter((_, t) => t !== 5 && t !== 21).map(([date]) => date));
    expect(beside(table, "Notes")).toMatch(/1 of history1, 2 of rates/);
    for (const sent of onEveryPlatform(joined)) expect(await spill("ESG.FIT", sent, "lags=1")).toEqual(dated);
  });

  test("refuses what does not fit together", async () => {
    const join = (...tables) => refusal("ESG.JOIN", ...tables);
    expect(await join(fits.rates, panels[0])).toMatch(/history2: is a credit panel without its factor/);
    expect(await join(panels[0], withSetting(factors[0], "Bound", 3))).toMatch(/history2: has another Bound/);
    expect(await join(quotes.indices, quotes.indices)).toMatch(/history2: has a second series named Equity/);
    expect(
      await join(
        fits.rates,
        quotes.indices.map((row) => row.slice(1)),
      ),
    ).toMatch(/history2: has no dates/);
    const earlier = quotes.indices.map((row, t) => (t > 0 ? row.with(0, +row[0] - 1) : row));
    expect(await join(fits.rates, earlier)).toMatch(/history2: .*share fewer than two dates/);
    expect(
      await join(
        await spill(
          "CURVE.FIT",
          [["Maturity", "Zero"], ...[1, 2, 5, 9, 20].map((t) => [t, 0.02 + 0.002 * Math.log(t)])],
          "ns",
        ),
      ),
    ).toMatch(/fit of one date/);
  });

  test("its blocks are those of correlation=block, and a fixed coefficient is held", async () => {
    const correlations = await spill("ESG.FIT", joined, "lags=0; block; correlations");
    const at = (name, other) => under(correlations, name)[correlations[0].indexOf(other) - 1];
    expect([at("Equity", "equityVol.Intercept"), at("Equity", "Property") > 0.3]).toEqual([0, true]);
    const fixed = await spill("ESG.FIT", await spill("CURVE.FIT", quotes.zeroRates, "beta3=0.008; fix=beta3"));
    expect(beside(fixed, "Notes")).toMatch(/rates.beta3 never changes/);
    expect(under(await spill("ESG.FORECAST", fixed, 2, "upper"), "rates.beta3")).toEqual([0.008, 0.008]);
  });
});

describe("ESG.PRICE", () => {
  const TRADES = {
    call: ["call", "", 10, "1Y", "", 4300],
    put: ["put", "short", 10, "2Y", "", "90%"],
    cap: ["cap", "", 100, "", "10Y", 0.03],
    swaption: ["swaption", "receiver", 100, "2Y", "10Y", 0.028],
    zc: ["zc", "", 100, "", "8Y"],
    cds: ["cds", "buyer", 100, "", "5Y", "100bp", "Southland"],
    bond: ["bond", "", 100, "", "7Y", "4%", "BBB"],
    property: ["index", "", 2, "", "", "", "property"],
  };

  test.each([
    ["cash=false", 0.25],
    ["ageing=false", 0],
  ])("with %s, a path's prices are the pricers' on that path's curves and surfaces", async (options, age) => {
    const [got, on] = [await pricesOn(3, TRADES, "3M", options), await marketOn(3, 13)];
    const equity = (expiry, strike, type) =>
      number("EQUITY.OPTION", on.rates, on.dividends, on.spot, expiry - age, strike, on.equityVol, type);
    const cds = await spill("LMN.CDS", on.rates, on.sovereigns, 5 - age, "name=Southland; output=all");
    const expected = {
      call: 10 * (await equity(1, 4300, "call")),
      put: -10 * (await equity(2, 0.9 * (quotes.indices.at(-1)![1] as number), "put")),
      cap: await number("CAP.BACH", on.rates, 10 - age, 0.03, on.capVol, "notional=100"),
      swaption: await number("SWAPTION.BACH", on.rates, 2 - age, 10, 0.028, on.swaptionVol, "receiver; notional=100"),
      zc: 100 * (await number("CURVE.DF", on.rates, 8 - age)),
      cds: 100 * (+beside(cds, "Spread")! - 0.01) * +beside(cds, "Annuity")!,
      bond: await number("LMN.BOND", on.rates, on.ratings, 7 - age, 0.04, "name=BBB; notional=100"),
      property: 2 * on.property,
    };
    expectClose(
      Object.keys(expected).map((id) => got[id]),
      Object.values(expected),
      1e-8,
    );
    expectClose(
      got.Total,
      Object.values(expected).reduce((sum, value) => sum + value),
      1e-9,
    );
  });

  test("quotes keep their maturities, and are no part of the total", async () => {
    const rows = {
      zero: ["zero rate", "", "", "", "10Y"],
      swap: ["swap rate", "", "", "2Y", "10Y"],
      yield: ["dividend yield", "", "", "", "5Y"],
      forward: ["equity forward", "", "", "5Y"],
      equity: ["equity vol", "", "", "1Y", "", "95%"],
      cap: ["cap vol", "", "", "", "10Y", "ATM+50bp"],
      swaption: ["swaption vol", "", "", "2Y", "10Y"],
      spread: ["cds spread", "", "", "", "4Y", "", "A"],
      pd: ["default probability", "", "", "", "4Y", "", "A"],
      lambda0: ["lambda0", "", "", "", "3Y", "", "Northland"],
    };
    const [got, on] = [await pricesOn(2, rows, 5), await marketOn(2, 5)];
    const close = async (id, name, ...args) => expectClose(got[id], await number(name, ...args), 1e-8);
    await close("zero", "CURVE.ZERO", on.rates, 10);
    await close("swap", "SWAP.RATE", on.rates, 2, 10);
    await close("spread", "LMN.CDS", on.rates, on.ratings, 4, "name=A");
    expectClose(got.pd, 1 - (await number("LMN.SURVIVAL", on.ratings, 4, "name=A")), 1e-10);
    expectClose(got.lambda0, under(on.sovereigns, "lambda0")[1], 1e-12);
    const prepaid = await number("EQUITY.OPTION", on.rates, on.dividends, on.spot, 5, 0, 0.2);
    expectClose(
      [got.yield, got.forward],
      [Math.log(on.spot / prepaid) / 5, prepaid / (await number("CURVE.DF", on.rates, 5))],
      1e-10,
    );
    for (const [id, surface, name, ...terms] of [
      ["equity", on.equityVol, "EQUITY.OPTION", on.dividends, on.spot, 1, "95%"],
      ["cap", on.capVol, "CAP.BACH", 10, "ATM+50bp"],
      ["swaption", on.swaptionVol, "SWAPTION.BACH", 2, 10, "ATM"],
    ] as [string, unknown, string][])
      expectClose(
        await number(name, on.rates, ...terms, got[id]),
        await number(name, on.rates, ...terms, surface),
        1e-10,
      );
    expect(got.Total).toBe(0);
  });

  test("rates fix and options expire on the path's own earlier market, and what they pay is kept", async () => {
    const rows = {
      swap: ["swap", "payer", 1, "", "3Y", 0.02],
      later: ["swap", "payer", 1, "", "6M", 0.02],
      cap: ["cap", "", 1, "", "3Y", 0.025, "", "70bp"],
      floor: ["floor", "", 1, "", "3Y", 0.025, "", "70bp"],
      call: ["call", "", 1, "6M", "", 1000],
      swaption: ["swaption", "payer", 1, "6M", "5Y", 0],
      cds: ["cds", "seller", 1, "", "6M", "100bp", "A"],
      bond: ["bond", "", 1, "", "6M", "4%", "A"],
    };
    const [got, fixing, now] = [await pricesOn(2, rows, "9M"), await marketOn(2, 26), await marketOn(2, 39)];
    const df = (market, years) => number("CURVE.DF", market.rates, years);
    const [first, second] = [1 / (await df(fits, 0.5)) - 1, 1 / (await df(fixing, 0.5)) - 1];
    const discounts = await Promise.all([0.25, 0.75, 1.25, 1.75, 2.25].map((years) => df(now, years)));
    const floating = (1 + second) * discounts[0] - discounts[4];
    expectClose(got.swap, first + floating - 0.02 * (discounts[0] + discounts[2] + discounts[4]), 1e-10);
    expectClose(got.later, first - 0.01, 1e-10);
    expectClose(got.cap - got.floor, floating - 0.0125 * discounts.reduce((sum, value) => sum + value), 1e-10);
    expectClose([got.call, got.swaption], [fixing.spot - 1000, 1 - (await df(fixing, 5))], 1e-12);
    expectClose([got.cds, got.bond], [0.005, 1.02], 1e-14);
    const bare = await pricesOn(2, rows, "9M", "cash=false");
    expectClose(
      [bare.swap, bare.later, bare.call, bare.swaption, bare.cds, bare.bond],
      [got.swap - first, 0, 0, 0, 0, 0],
      1e-10,
    );
  });

  test("means and quantiles are those of the priced paths", async () => {
    const args = [model, book(TRADES), [["1M", "3M"]]];
    const paths = await spill("ESG.PRICE", ...args, "output=paths; paths=601");
    const table = await spill("ESG.PRICE", ...args, "paths=601");
    const sorted = (id) =>
      under(paths, id)
        .filter((_, row) => row % 2 === 1)
        .sort((a, b) => a - b);
    const [put, total] = [sorted("put"), sorted("Total")];
    const line = table.find(([id, step]) => id === "put" && step === 13) as number[];
    expectClose(
      [line[3], ...line.slice(5)],
      [put.reduce((sum, value) => sum + value) / 601, put[30], put[300], put[570]],
      1e-12,
    );
    expectClose(beside(table, "Total 5%") as number, total[30], 1e-12);
    expectClose(under(await spill("ESG.PRICE", ...args, "paths=601; total"), "95%")[1], total[570], 1e-12);
  }, 120_000);

  test("today's values are the pricers' on the last fits, and on a dated model they follow the calendar", async () => {
    const rows = {
      vol: ["swaption vol", "", "", "5Y", "20Y", "ATM+100bp"],
      spread: ["cds spread", "", "", "", 5, "", "BBB"],
      swaption: ["swaption", "payer", 1, "2027-06-15", "10Y", "ATM"],
    };
    for (const table of onEveryPlatform(book(rows))) {
      const today = under(await spill("ESG.PRICE", dated, table, 1, "paths=2; convention=EUR"), "Today");
      const curve = [["Valuation date", "2025-12-26"], ...fits.rates];
      const expected = [
        await number("SWAPTION.BACH", curve, "5Y", "20Y", "ATM+100bp", fits.swaptionVol, "EUR; output=vol"),
        await number("LMN.CDS", fits.rates, panels[1], 5, "name=BBB"),
        await number("SWAPTION.BACH", curve, "2027-06-15", "10Y", "ATM", fits.swaptionVol, "EUR"),
      ];
      expectClose(today, expected, 1e-8);
    }
  });

  test("an index alone, which drifts at the forward's rate and moves as its options say, keeps their value", async () => {
    const [rate, vol] = [0.03, 0.2];
    const index = [
      ["Lags", 0],
      ["Steps a year", 4],
      ["Term", "Index"],
      ["Transform", "logdifference"],
      ["Last", 100],
      ["Constant", (rate - vol ** 2 / 2) / 4],
      ["Covariance: Index", vol ** 2 / 4],
    ];
    const table = await spill(
      "ESG.PRICE",
      index,
      book({ call: ["call", "", 1, "1Y", "", 100, "", vol] }),
      2,
      `rate=${rate}; dividends=0`,
    );
    // Black and Scholes's value for these terms.
    expectClose(under(table, "Today"), [9.413403], 1e-7);
    expectClose(under(table, "Mean"), [9.413403 * Math.exp(rate / 2)], 0, 3 * under(table, "Std error")[0]);
  });

  test("a cap must pay as often as the caps that its surface was fitted to", async () => {
    const quarterly = await spill(
      "ESG.FIT",
      await spill("ESG.JOIN", fits.rates, [["Frequency", "3M"], ...fits.capVol]),
    );
    const args = [quarterly, book({ x: TRADES.cap }), 1];
    expect(await refusal("ESG.PRICE", ...args)).toMatch(/pays every 6M, but the surface is of caps that pay every 3M/);
    const curve = [["Valuation date", "2025-12-26"], ...fits.rates];
    expectClose(
      under(await spill("ESG.PRICE", ...args, "floatFrequency=3M; paths=2"), "Today"),
      [await number("CAP.BACH", curve, "10Y", 0.03, fits.capVol, "frequency=3M; notional=100")],
      1e-10,
    );
  });

  test("rates alone price what needs only rates, and name what the rest needs", async () => {
    const rates = withSetting(await spill("ESG.FIT", fits.rates), "Last date", "unknown");
    const price = (row) => [rates, book({ x: row }), "3M", "paths=2"];
    const held = await spill("ESG.PRICE", ...price([...TRADES.swaption, "", "80bp"]));
    expectClose(
      under(held, "Today"),
      [await number("SWAPTION.BACH", fits.rates, 2, 10, 0.028, 0.008, "receiver; notional=100")],
      1e-12,
    );
    expect(await refusal("ESG.PRICE", ...price(TRADES.swaption))).toMatch(
      /instruments, row 2 \(x\): needs a surface of swaption.*Vol column/,
    );
    expect(await refusal("ESG.PRICE", ...price(TRADES.call))).toMatch(/needs an index/);
    expect(await refusal("ESG.PRICE", ...price(TRADES.cds))).toMatch(/needs a credit panel/);
  });

  test.each([
    [["call", "", 1, "1Y", "", 0.9], "", /Strike: 0.9 looks like a share of the spot/],
    [["call", "", 1, "1Y", "", 1500, "Property"], "", /options are on the model's first index, "Equity"/],
    [["cds", "", 1, "", "5Y", 0.01, "A"], "", /needs its Side. Enter buyer or seller/],
    [["cds", "buyer", 1, "", "5Y", 0.01, "AA"], "", /Underlying: "AA" is not in the table/],
    [["bermudan", "payer", 1, "1Y", "5Y", 0.03], "", /has no closed form/],
    [["cds", "buyer", 1, "1Y", "5Y", 0.01, "A"], "", /runs from today, and takes no Start or Expiry/],
    [TRADES.zc, "rate=2%", /options, rate: would do nothing/],
    [TRADES.zc, "ageing=false; cash=true", /options, cash: means nothing/],
  ])("refuses %j with %s", async (row, options, message) =>
    expect(await refusal("ESG.PRICE", model, book({ x: row }), 1, options)).toMatch(message),
  );
});

test("on all 34 factors, a back-test's band is what ESG.PRICE gives at that origin, and its coverage counts those", async () => {
  const rows = {
    put: ["put", "", 1, "1Y", "", "95%"],
    cds: ["cds", "buyer", 1e4, "", "5Y", "ATM", "A"],
    cap: ["cap", "", 1e4, "", "5Y", "ATM"],
  };
  const backtest = (output) =>
    spill("ESG.BACKTEST", joined, 1, `first=50; paths=100; drift=zero; ${output}`, book(rows));
  const [table, origins] = [await backtest(""), await backtest("origins")];
  expect([beside(table, "Origins"), under(table, "Name")]).toEqual([39, ["put", "cds", "cap", "Total"]]);
  const lines = ["put", "cds", "cap", "Total"].map((name) => origins.filter(([first]) => first === name) as number[][]);
  const covered = lines.map((all) =>
    all.filter(([, , , actual, , lower, upper]) => actual >= lower && actual <= upper),
  );
  expectClose(
    under(table, "Coverage"),
    covered.map(({ length }) => length / 39),
    1e-12,
  );
  const errors = (all, column) => Math.hypot(...all.map((line) => line[column] - line[3]));
  expectClose(
    under(table, "Ratio"),
    lines.map((all) => errors(all, 4) / errors(all, 7)),
    1e-10,
  );

  const header = joined.findIndex(([label]) => label === "Date");
  const known = joined.filter(([date], row) => row <= header || date <= lines[0][20][2]);
  const then = withSetting(await spill("ESG.FIT", known, "drift=zero"), "Last date", "unknown");
  // Each origin has a seed of its own, made from the place of its row.
  const seed = (1 + Math.imul(known.length - header - 2, 0x9e3779b9)) >>> 0;
  const priced = await spill("ESG.PRICE", then, book(rows), 1, `paths=100; seed=${seed}`);
  ["Mean", "5%", "95%"].forEach((label, i) =>
    expectClose(
      lines.slice(0, 3).map((all) => all[20][4 + i]),
      under(priced, label),
      1e-6,
    ),
  );
}, 120_000);
