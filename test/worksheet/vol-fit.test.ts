import { toGrid } from "../../src/cells/cell";
import { readHistory } from "../../src/worksheet/shared/history";
import reference from "../reference/surfaces.json";
import { describeMarket, marketCells, marketJson } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const { curve } = reference;
const CASES = {
  equity: ["", 0.01, 100],
  legacy: ["moneyness=legacy", 0.01, 100],
  cap: ["bound=200bp"],
  swaption: ["bound=200bp"],
  inflation: ["inflation; bound=5%", 0.005],
};
const fitOf = (name, more = "", vols = reference[name].quotes) => {
  const [options, ...market] = CASES[name];
  return spill("VOL.FIT", curve, vols, `${options}; ${more}`, ...market);
};
const coefficientsOf = (fit) => {
  const labels = fit.map(([label]) => label);
  return fit.slice(labels.indexOf("Intercept"), labels.indexOf("Weights")).map(([, value]) => value);
};
const columnOf = (name, j) => down(...reference[name].quotes.slice(1).map((row) => row[j]));

describe.each(Object.keys(CASES))("%s, against numpy and scipy", (name) => {
  const expected = reference[name];

  test("the coefficients and their tests", async () => {
    expectClose(coefficientsOf(await fitOf(name)), expected.coefficients, 1e-7);
    const table = await fitOf(name, "coefficients");
    expectClose(under(table, "Std error"), expected.errors, 1e-7);
    expectClose(under(table, "p"), expected.p, 1e-6);
  });

  test("the model and the diagnostics", async () => {
    expectClose(under(await fitOf(name, "fit"), "Model"), expected.model, 1e-8);
    const table = await fitOf(name, "diagnostics");
    for (const [label, value] of Object.entries(expected.diagnostics)) expectClose(beside(table, label), value, 1e-6);
  });

  test("VOL.AT reads the spill back on every platform", async () => {
    const [, ...market] = CASES[name];
    const strikes =
      name === "swaption" ? columnOf(name, 2).map(([x]) => [`ATM${x < 0 ? "" : "+"}${x}`]) : columnOf(name, 1);
    const tenors = name === "swaption" ? columnOf(name, 1) : null;
    for (const fit of onEveryPlatform(await fitOf(name)))
      expectClose(
        await numbers("VOL.AT", curve, fit, columnOf(name, 0), strikes, tenors, "", ...market),
        expected.model,
        1e-8,
      );
  });
});

describe("the pricers take the fit", () => {
  test.each([
    ["equity", 7, (vol) => ["EQUITY.OPTION", curve, 0.01, 100, 0.5, 100, vol]],
    ["legacy", 14, (vol) => ["EQUITY.OPTION", curve, 0.01, 100, 1, 125, vol]],
    ["cap", 11, (vol) => ["CAP.BACH", curve, 5, 0.05, vol]],
    ["swaption", 14, (vol) => ["SWAPTION.BACH", curve, 1, 5, "ATM+50bp", vol]],
    ["inflation", 2, (vol) => ["INFLATION.CAP", curve, 0.005, 1, 0.03, vol]],
  ])("%s", async (name, quote, call) => {
    expectClose(await number(...call(await fitOf(name))), await number(...call(reference[name].model[quote])), 1e-7);
  });

  const dated = [["Valuation date", "2026-03-13"], ["Convention", "EUR"], ...curve];
  test.each([
    ["cap", (vol) => ["CAP.BACH", dated, "5Y", 0.05, vol], 11],
    ["swaption", (vol) => ["SWAPTION.BACH", dated, "1Y", "5Y", "ATM+50bp", vol], 14],
    ["inflation", (vol) => ["INFLATION.CAP", dated, 0.005, "1Y", 0.03, vol], 2],
    ["equity", (vol) => ["EQUITY.OPTION", dated, 0.01, 100, 0.5, 100, vol], 7],
  ])("%s on a dated curve, at the volatility that the fit shows", async (name, call, quote) => {
    const [options, ...market] = CASES[name];
    const fit = (output) => spill("VOL.FIT", dated, reference[name].quotes, `${options}; ${output}`, ...market);
    const model = under(await fit("fit"), "Model")[quote];
    expectClose(await number(...call(await fit(""))), await number(...call(model)), 1e-12);
  });

  test("FX deltas, with the pair's conventions and a spot lag", async () => {
    // Six quotes settle six terms, so the surface passes through them.
    const vols = [
      ["", "25P", "ATM", "25C"],
      ["6M", 0.105, 0.095, 0.093],
      ["2Y", 0.112, 0.1, 0.099],
    ];
    const fit = await spill("VOL.FIT", dated, vols, "pair=EURJPY; terms=1,M,T,MT,M2,M2T", 0.01, 160);
    const [expiries, deltas] = [down("6M", "2Y"), [vols[0].slice(1)]];
    const quoted = vols.slice(1).flatMap((row) => row.slice(1));
    expectClose(
      await numbers("FX.OPTION", dated, 0.01, 160, expiries, deltas, fit, "pair=EURJPY; output=vol"),
      quoted,
      1e-8,
    );
    expectClose(await numbers("VOL.AT", dated, fit, expiries, deltas, null, "pair=EURJPY", 0.01, 160), quoted, 1e-8);
  });

  test("shifted lognormal caps keep their shift and their frequency", async () => {
    const vols = [
      ["Vol type", "lognormal"],
      ["Shift", 0.02],
      ["Frequency", "quarterly"],
      ["Maturity", "1%", "3%"],
      [2, 0.25, 0.2],
      [5, 0.23, 0.19],
    ];
    const fit = await spill("VOL.FIT", curve, vols);
    expect(beside(fit, "Notes")).toBe("Dropped T2, T3, which the quotes cannot settle.");
    expectClose(
      await number("CAP.BLACK", curve, 5, 0.03, fit, "quarterly"),
      await number("CAP.BLACK", curve, 5, 0.03, vols, "quarterly"),
      1e-10,
    );
    expect(await refusal("CAP.BLACK", curve, 5, 0.03, fit)).toMatch(/Frequency of 3M/);
  });

  test("but not one of another kind", async () => {
    expect(await refusal("CAP.BACH", curve, 5, 0.03, await fitOf("equity"))).toMatch(/vol: is a surface of equity/);
    expect(await refusal("SWAPTION.BACH", curve, 1, 5, 0.03, await fitOf("cap"))).toMatch(/caps only/);
  });

  test("nor one that is cut short", async () => {
    const fit = await fitOf("cap");
    const upTo = fit.findIndex(([label]) => label === "T3");
    expect(await refusal("CAP.BACH", curve, 5, 0.03, fit.slice(0, upTo))).toMatch(/Terms: do not match/);
    expect(await refusal("CAP.BACH", curve, 5, 0.03, fit.slice(1))).toMatch(/without its Kind/);
  });
});

describe("one date", () => {
  test("is flat outside its range unless told otherwise", async () => {
    const at = async (options, output = "") =>
      numbers("VOL.AT", curve, await fitOf("equity", options), [[5, 20]], "ATM", null, output, 0.01, 100);
    const [[edge, far], [, cubic]] = [await at(""), await at("polynomial")];
    const [b0, , b2, , b4, b5] = reference.equity.coefficients;
    expect(far).toBe(edge);
    expectClose(cubic, 1 / (1 + Math.exp(-(b0 + 20 * b2 + 400 * b4 + 8000 * b5))), 1e-6);
    expect(await at("", "inside")).toEqual([1, 0]);
  });

  test.each([
    ["preset=gg", Math.log(0.2)],
    ["preset=dfw1", 0.2],
    ["bound=0.5", Math.log(0.2 / 0.3)],
    ["headroom=50%", Math.log(2)],
  ])("%s transforms a flat 20%", async (options, intercept) => {
    const flat = reference.equity.quotes.map((row, i) => (i === 0 ? row : row.with(2, 0.2)));
    const fit = await fitOf("equity", options, flat);
    expectClose(beside(fit, "Intercept"), intercept, 1e-10);
    expect(beside(fit, "Adjusted R2")).toBe("");
  });

  test("squared vegas give the least price errors", async () => {
    const [none, vega, squared] = await Promise.all(
      ["none", "vega", "vega2"].map(async (weights) =>
        beside(await fitOf("equity", `weights=${weights}`), "Price RMSE"),
      ),
    );
    expect(squared).toBeLessThan(vega);
    expect(vega).toBeLessThan(none);
    const summary = await fitOf("equity", "summary");
    expectClose([beside(summary, "Price RMSE"), beside(summary, "Unweighted fit's price RMSE")], [vega, none], 1e-12);
  });

  test("a grid either way round, shares of spot, and quoted forwards all give one fit", async () => {
    const [, ...rows] = reference.equity.quotes;
    const byExpiry = [0, 1, 2, 3, 4, 5].map((i) => rows.slice(5 * i, 5 * i + 5));
    const grid = (corner, strike) => [
      [corner, ...byExpiry[0].map(([, k]) => strike(k))],
      ...byExpiry.map((smile) => [smile[0][0], ...smile.map((row) => row[2])]),
    ];
    const upright = grid("Strike \\ Expiry", (k) => k);
    for (const vols of [
      grid("", (k) => k),
      grid("", (k) => `${k}%`),
      grid("Moneyness", (k) => k / 100),
      upright[0].map((_, c) => upright.map((row) => row[c])),
    ])
      expectClose(coefficientsOf(await fitOf("equity", "", vols)), reference.equity.coefficients, 1e-7);
    const discounts = await numbers("CURVE.DF", curve, columnOf("equity", 0));
    const withForwards = [
      ["Expiry", "Strike", "Vol", "Forward"],
      ...rows.map((row, i) => [...row, (100 * Math.exp(-0.01 * row[0])) / discounts[i]]),
    ];
    expectClose(
      coefficientsOf(await spill("VOL.FIT", curve, withForwards, "equity")),
      reference.equity.coefficients,
      1e-7,
    );
  });

  test("of a call and a put, the one out of the money counts", async () => {
    const chain = [
      ["Expiry", "Strike", "Call vol", "Put vol"],
      [1, 90, 0.9, 0.25],
      [1, 110, 0.18, 0.9],
      [1, 120, "", 0.17],
    ];
    expect(under(await spill("VOL.FIT", 0, chain, "fit", 0, 100), "Market")).toEqual([0.25, 0.18, 0.17]);
  });

  test("a weight of 0 takes a quote out", async () => {
    const [header, ...rows] = reference.equity.quotes;
    const fit = await fitOf("equity", "", [
      [...header, "Weight"],
      ...rows.map((row) => [...row, 2]),
      [10, 100, 0.6, 0],
    ]);
    expectClose(coefficientsOf(fit), reference.equity.coefficients, 1e-7);
    expect([beside(fit, "T max"), beside(fit, "Quotes"), beside(fit, "Status")]).toEqual([5, 30, "converged"]);
  });

  test("at-the-money quotes settle no skew", async () => {
    const vols = [["Maturity", "Vol"], ...[2, 3, 4, 5, 7, 10, 15, 20].map((t) => [t, 0.008 + 0.002 / t])];
    expect(beside(await spill("VOL.FIT", curve, vols), "Terms")).toBe("1, T, T2, T3");
    expect(await refusal("VOL.FIT", curve, vols, "terms=1,M")).toMatch(/^#N\/A vols: .* to settle M\./);
  });

  const { quotes } = reference.equity;
  test.each([
    [[quotes], /several things\. Set kind/],
    [[quotes, "equity"], /needs the spot price/],
    [[quotes, "fx", null, 100], /carry: is needed/],
    [[quotes, "bound=0.25", 0, 100], /row 2: .* is not below the bound/],
    [[quotes, "terms=1,M,L", 0, 100], /only swaptions/],
    [[quotes, "terms=1,T2M,MT²", 0, 100], /MT2 twice/],
    [[quotes, "terms=M4", 0, 100], /degree 3/],
    [[quotes, "log; bound=1", 0, 100], /bound: means nothing/],
    [[quotes, "deltaType=forward", 0, 100], /deltaType: means nothing/],
    [[quotes, "model=normal", 0, 100], /are lognormal/],
    [[[...quotes, [1, 100, 0.5]], "", 0, 100], /row 32: contradicts row 14/],
    [[[...quotes, [1, 0.9, 0.2]], "", 0, 100], /looks like a share/],
    [[reference.cap.quotes, "legacy"], /no legacy form/],
    [[reference.cap.quotes, "bound=180"], /Give it a unit/],
    [[reference.cap.quotes, "cap", 0.01], /carry: means nothing/],
    [[reference.cap.quotes, "inflation", 0.01], /INFLATION.STRIP/],
    [[reference.inflation.quotes, "cap"], /as caplets do/],
    [
      [
        [
          ["Date", "1M", "1Y"],
          [46000, 0.2, 0.21],
          [46001, 0.2, 0.22],
        ],
        "",
        0,
        100,
      ],
      /looks like a history/,
    ],
    [[quotes, "", 0, 1], /no strike within a factor of 3/],
    [[0.2], /quotes are needed/],
  ])("refusal %#", async (args, message) => expect(await refusal("VOL.FIT", curve, ...args)).toMatch(message));
});

describe("a history", () => {
  const { expiries, strikes } = reference.search;
  const days = reference.search.days.slice(0, 6);
  const dates = [46027, 46028, 46029, 46030, 46031, 46034];
  const [rates, spots] = [dates.map((_, i) => 0.02 + 0.001 * i), dates.map((_, i) => 100 + 2 * i)];
  const curves = [
    ["Date", "1Y", "2Y", "10Y"],
    ...dates.map((date, i) => [date, rates[i], rates[i] + 0.002, rates[i] + 0.005]),
  ];
  const spotHistory = [["Date", "Spot"], ...dates.map((date, i) => [date, spots[i]])];
  const headers = [
    ["Expiry", ...expiries],
    ["Strike", ...strikes],
  ];
  const panel = [...headers, ...days.map((vols, i) => [dates[i], ...vols])];
  const list = [
    ["Date", "Expiry", "Strike", "Vol"],
    ...days.flatMap((vols, i) => vols.map((vol, j) => [dates[i], expiries[j], strikes[j], vol])),
  ];
  const rowsOf = (fit) => fit.slice(fit.findIndex(([label]) => label === "Date") + 1);
  const curveOn = (i) => [["Maturity", "Zero"], ...[1, 2, 10].map((t, j) => [t, curves[i + 1][j + 1]])];
  const alone = (i, market = curveOn(i), dividends = 0.01) =>
    spill(
      "VOL.FIT",
      market,
      [["Expiry", "Strike", "Vol"], ...days[i].map((vol, j) => [expiries[j], strikes[j], vol])],
      "",
      dividends,
      spots[i],
    );

  test("fits each date on its own curve and spot, as a panel or a list, in either order", async () => {
    const expected = await Promise.all(dates.map(async (date, i) => [date, ...coefficientsOf(await alone(i))]));
    const backwards = [list[0], ...list.slice(1).reverse()];
    for (const vols of [panel, list, backwards]) {
      const fit = await spill("VOL.FIT", curves, vols, "", 0.01, spotHistory);
      expectClose(rowsOf(fit).flat(), expected.flat(), 1e-10);
      expect(beside(fit, "Notes").includes("Sorted the dates")).toBe(vols === backwards);
    }
  });

  test("takes fitted histories of curves and of dividends", async () => {
    const fitted = await spill("CURVE.FIT", curves, "model=ns; lambda=2; fix=lambda");
    const settings = [
      ["Model", "logit-nss"],
      ["lambda1", 1],
      ["lambda2", 5],
    ];
    const dividends = [
      ...settings,
      ["Date", "beta0", "beta1", "beta2", "beta3"],
      ...dates.map((date, i) => [date, -4 + 0.1 * i, 0, 0, 0]),
    ];
    const fit = await spill("VOL.FIT", fitted, panel, "", dividends, spotHistory);
    const second = await spill("CURVE.FIT", curveOn(1), "model=ns; lambda=2; fix=lambda");
    expectClose(rowsOf(fit)[1].slice(1), coefficientsOf(await alone(1, second, 1 / (1 + Math.exp(3.9)))), 1e-7);
  });

  test("says what it did about holidays, gaps and ragged grids", async () => {
    const ragged = [
      ...headers,
      [46020, ...days[0]],
      panel[2],
      [dates[1], ...days[1].map(() => "")],
      [dates[2], ...days[2].with(3, "n/a").with(4, "")],
      [dates[3], ...days[3].map((vol, j) => (j < 5 ? vol : ""))],
      panel[6],
    ];
    for (const vols of onEveryPlatform(ragged)) {
      const fit = await spill("VOL.FIT", curves.toSpliced(5, 1), vols, "", 0.01, spotHistory);
      expect(under(fit, "Date")).toEqual([dates[0], dates[2], dates[4]]);
      expect(beside(fit, "Notes")).toBe(
        "Left out 1 date without quotes (2026-01-06). Left out 1 date that curve does not cover (2025-12-29). " +
          "Skipped 27 missing quotes. Dates have from 5 to 30 quotes. Used an earlier date's curve on 1 date. " +
          "Used the same carry on every date. Left out 1 date with too few quotes to settle the terms (2026-01-08).",
      );
    }
  });

  test("counts dated expiries from each date, and skips those that have passed", async () => {
    const vols = [
      ["Date", "Expiry", "Vol"],
      ["2026-01-05", "2026-01-06", 0.3],
      ["2026-01-06", "2026-01-06", 0.3],
      ["2026-01-06", "2027-01-06", 0.2],
    ];
    expectClose(under(await spill("VOL.FIT", 0.02, vols, "equity; fit", 0), "Time"), [1 / 365, 1], 1e-12);
    expect(beside(await spill("VOL.FIT", 0.02, vols, "equity", 0), "Notes")).toMatch(/^Skipped 1 expired option/);
  });

  test.each(["1", "1,M,T,MT,T2,T3"])("with terms %s is a history of series as it stands", async (terms) => {
    const fit = await spill("VOL.FIT", curves, panel, `terms=${terms}`, 0.01, spotHistory);
    const history = readHistory(toGrid(fit));
    expect(history.names).toEqual(["Intercept", ...terms.split(",").slice(1)]);
    expect(history.rows.map((row, i) => [history.dates[i], ...row])).toEqual(rowsOf(fit));
  });

  test("prices on the curve's date, on a chosen one, or on the latest", async () => {
    const fit = await spill("VOL.FIT", curves, panel, "terms=1", 0.01, spotHistory);
    const vols = under(fit, "Intercept").map((y) => 1 / (1 + Math.exp(-y)));
    const on = (market, surface = fit) => number("EQUITY.OPTION", market, 0.01, 100, 1, 100, surface, "output=vol");
    const dated = (date) => [["Valuation date", date], ...curveOn(0)];
    expectClose(
      [
        await on(0.02),
        await on(dated(dates[1])),
        await on(dated(dates[4] + 1)),
        await on(0.02, [["Valuation date", dates[2]], ...fit]),
      ],
      [5, 1, 4, 2].map((i) => vols[i]),
      1e-14,
    );
    expectClose(
      await number("VOL.AT", curves, fit, 1, 100, null, "date=2026-01-08", 0.01, spotHistory),
      vols[3],
      1e-14,
    );
    expect(await refusal("EQUITY.OPTION", dated(46000), 0.01, 100, 1, 100, fit)).toMatch(/starts on 2026-01-05/);
  });

  test("shows one date's quotes, and each date's diagnostics", async () => {
    const fit = await spill("VOL.FIT", curves, panel, "fit; date=2026-01-07", 0.01, spotHistory);
    expect(under(fit, "Market")).toEqual(days[2]);
    const table = await spill("VOL.FIT", curves, panel, "diagnostics", 0.01, spotHistory);
    expectClose(under(table, "RMSE")[2], beside(await alone(2), "RMSE"), 1e-9);
  });

  test("refuses one spot for fixed strikes, and a curve of other years", async () => {
    expect(await refusal("VOL.FIT", curves, panel, "", 0.01, 100)).toMatch(/spot: is one price/);
    const old = curves.map((row, i) => (i === 0 ? row : row.with(0, row[0] - 400)));
    expect(await refusal("VOL.FIT", old, panel, "", 0.01, spotHistory)).toMatch(/curve: has no value on any date/);
  });
});

interface Dax {
  spot: number;
  days: number[];
  zeroRates: number[];
  strikes: number[];
  vols: number[][];
  hestonSseVolPointsSquared: number;
}

describeMarket("market quotes", () => {
  const [, ...fits] = marketCells("../models/data/ref_fx_surface_fit.csv");
  test.each(["none", "vega", "vega2"].map((weights, i) => [weights, fits[i]]))(
    "EUR/USD with weights=%s",
    async (weights, row) => {
      const vols = [["Unit", "%"], ...marketCells("../models/data/fx_eurusd_vol_by_delta.csv")];
      const fit = await spill("VOL.FIT", 0, vols, `deltaType=forward; bound=0.25; weights=${weights}`, 0);
      expectClose(
        [...coefficientsOf(fit), 100 * beside(fit, "RMSE"), 1e4 * beside(fit, "Price RMSE")],
        row.slice(2),
        1e-9,
      );
    },
  );

  test("the DAX surface fits, with every term better than Heston's published fit, and without arbitrage", async () => {
    const dax = marketJson<Dax>("dax_2002-07-05_vol_surface.json");
    const times = dax.days.map((days) => days / 365);
    const rates = [["Maturity", "Zero"], ...times.map((t, i) => [t, dax.zeroRates[i]])];
    const vols = [["Strike \\ Expiry", ...times], ...dax.strikes.map((strike, i) => [strike, ...dax.vols[i]])];
    const usual = await spill("VOL.FIT", rates, vols, "", 0, dax.spot);
    expect(beside(usual, "Status")).toBe("converged");
    expect(beside(usual, "Adjusted R2")).toBeGreaterThan(0.95);
    expect(beside(await spill("VOL.ARBITRAGE", rates, usual, "", 0, dax.spot), "Violations")).toBe(0);
    const full = await spill("VOL.FIT", rates, vols, "terms=1,M,T,MT,M2,T2,M3,T3,M2T,MT2", 0, dax.spot);
    expect(104 * (100 * beside(full, "RMSE")) ** 2).toBeLessThan(dax.hestonSseVolPointsSquared);
  });

  test("the noisy Euro Stoxx chain is flagged", async () => {
    const rates = [
      ["Valuation date", "2025-02-10"],
      ["Maturity", "Zero"],
      [1, 0.023],
    ];
    const args = [rates, marketCells("sx5e_2025-02-10_option_chain.csv"), "", 0.025, 5358];
    expect(beside(await spill("VOL.FIT", ...args), "Status")).toMatch(/^poor fit: row \d+ is missed by/);
    expect(beside(await spill("VOL.ARBITRAGE", ...args), "Butterflies")).toBeGreaterThan(100);
  });
});
