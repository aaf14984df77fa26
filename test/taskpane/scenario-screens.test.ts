import { quoteHistory } from "../../src/worksheet/examples/quote-history";
import { EXAMPLE_EQUITY_VOLS } from "../../src/worksheet/fitted-surfaces/vol-fit";
import { XVA_BOOK, XVA_MODEL } from "../../src/worksheet/risk/xva-simulation";
import { currencyHistory } from "../../src/worksheet/esg/examples/currency-history";
import { HYBRID_MARKET } from "../../src/worksheet/risk/readers/hybrid";
import { labelsInOrder } from "../../src/taskpane/calibrate/fit-points";
import { BASES, simulate } from "../../src/taskpane/exposure/run";
import {
  forecastTables,
  placed,
  priceFans,
  project,
  regimeFigures,
  seriesFans,
  stepsBefore,
} from "../../src/taskpane/forecasts/run";
import { readSources, tableOf } from "../../src/taskpane/inputs/call";
import type { Choices } from "../../src/taskpane/inputs/form";
import { formulaOf } from "../../src/taskpane/inputs/formula";
import type { Steps } from "../../src/taskpane/inputs/use-steps";
import { runSurfaceFit, slicesOf } from "../../src/taskpane/surfaces/run";
import { beside, down, expectClose, number, spill, under } from "../support/sheet";
import { MARKET, smallHost } from "./workbook";

const { host, put } = smallHost();
const history = quoteHistory(40);

/** The last result that the work shows. */
async function run<Result>(work: (steps: Steps<Result>) => Promise<void>, inputs: object, choices: Choices = {}) {
  const sources = Object.entries(inputs).map(([name, cells], i) => [
    name,
    put(`A${1 + 100 * i}`, Array.isArray(cells) ? cells : [[cells]]),
  ]);
  let result: Result | undefined;
  await work({
    readings: await readSources(host.workbook, Object.fromEntries(sources)),
    choices,
    ask: async (_, call) => ({ call, table: await tableOf(host.engine, call) }),
    show: (shown) => (result = shown),
  });
  return result!;
}

describe("exposure", () => {
  const agreements = [
    ["Netting set", "Threshold"],
    ["A", 50_000],
  ];
  const inputs = { curve: 0.025, trades: XVA_BOOK, params: XVA_MODEL, agreements };
  const choices = { step: "6M", paths: "200" };

  test("the three bases are those of output=netting, and each option goes only where it counts", async () => {
    const { cases } = await run(
      (steps: Parameters<typeof simulate>[1]) => simulate(BASES, steps),
      { ...inputs, credit: 0.01 },
      { ...choices, quantile: "90%", quantiles: "10%, 90%", alpha: "1.2", recovery: "25%" },
    );
    const book = [0.025, XVA_BOOK, XVA_MODEL];
    const all = await spill("XVA.EXPOSURE", ...book, "step=6M; paths=200; quantile=90%; output=netting", agreements);
    expect(cases).toHaveLength(3);
    for (const { basis, profile, fan } of cases) {
      expectClose(under(profile.table, "EE"), under(all, `${basis} EE`), 1e-12);
      expectClose(under(fan.table, "90%"), under(all, `${basis} PFE`), 1e-12);
    }
    expect(cases[0].cva!.table).toEqual(
      await spill("XVA.CVA", ...book, 0.01, "step=6M; paths=200; recovery=25%", agreements),
    );
  });

  test("two sets of one model's parameters are told apart", async () => {
    const secondParams = [XVA_MODEL[0], ["sigma", 0.018]];
    const { cases } = await run(
      (steps: Parameters<typeof simulate>[1]) => simulate(["Netted"], steps),
      { ...inputs, secondParams },
      choices,
    );
    expect(cases.map(({ model }) => model)).toEqual(["Hull-White 1", "Hull-White 2"]);
    const [calm, wild] = cases.map(({ profile }) => Number(beside(profile.table, "Peak PFE")));
    expect(wild).toBeGreaterThan(1.5 * calm);
  });

  const netted = (given: object, more: Choices = {}) =>
    run((steps: Parameters<typeof simulate>[1]) => simulate(["Netted"], steps), given, { ...choices, ...more });
  const forward = [
    ["Id", "Type", "Notional", "Tenor", "Strike", "Underlying", "Counterparty"],
    ["F", "forward", 1e6, "2Y", 1.1, "EURUSD", "Alder"],
  ];
  const withCds = [...HYBRID_MARKET, ["Alder", "cds", null, "5Y", 0.01]];

  test("a market supplies the model and the credit, and the formula has a place for each", async () => {
    const { cases } = await netted({ curve: withCds, trades: forward }, { fundingSpread: "50bp" });
    const [{ model, cva }] = cases;
    const options = "step=6M; paths=200; fundingSpread=50bp";
    expect(model).toBe("Fitted hybrid");
    expect(cva!.table).toEqual(await spill("XVA.CVA", withCds, forward, "", "", options));
    const target = { ...cva!.call.readings.curve!.area!, column: 20 };
    expect(await formulaOf(host, cva!.call, target)).toContain(`, "", "", "${options}")`);
  });

  test("a table of factors is named, and an empty second model is none", async () => {
    const params = await spill("HYBRID.CALIBRATE", withCds);
    expect((await netted({ curve: withCds, trades: forward, params, secondParams: "" })).models).toEqual(["Hybrid"]);
  });

  test("exposure stands where no credit can be found, and the run says why", async () => {
    const onMarket = await netted({ curve: HYBRID_MARKET, trades: forward });
    expect(onMarket).toMatchObject({ cases: [{ cva: undefined }], creditProblem: expect.stringMatching(/alder/i) });
    expect((await netted(inputs)).creditProblem).toBeUndefined();
    expect((await netted(inputs, { fundingSpread: "50bp" })).creditProblem).toMatch(/empty/);
    await expect(netted({ ...inputs, credit: "wide" })).rejects.toThrow(/^credit/);
  });
});

describe("surfaces", () => {
  async function slices(inputs: object, choices?: Choices, date?: (dates: readonly string[]) => string) {
    const surface = await run(runSurfaceFit, inputs, choices);
    const found = await slicesOf(host.engine, surface, date?.(surface.dates));
    const { points } = found;
    // Every quote has a place of its own in the heat map.
    expect(new Set(points.map(({ line, label }) => `${line} ${label}`)).size).toBe(found.table.length - 1);
    return { ...found, surface, columns: labelsInOrder(points) };
  }

  test("between the quotes, a smile is VOL.AT's", async () => {
    const { curve, surface } = await slices({ curve: 0.03, vols: EXAMPLE_EQUITY_VOLS, carry: 0.02, spot: 100 });
    const { position, model } = curve!.filter(({ line }) => line === "1Y")[3];
    expect(position).toBeGreaterThan(80);
    expect(position).toBeLessThan(90);
    expectClose(model, await number("VOL.AT", 0.03, surface.table, "1Y", position, null, null, 0.02, 100), 1e-12);
  });

  test("deltas run from the far put to the far call, and straight lines join them", async () => {
    const vols = [
      ["", "ATM", "25C", "25P", "10C", "10P"],
      ["3M", 0.08, 0.081, 0.084, 0.086, 0.091],
      ["1Y", 0.085, 0.086, 0.09, 0.092, 0.098],
    ];
    const { columns, curve } = await slices({ curve: 0.03, vols, carry: 0.02, spot: 1.1 });
    expect(columns).toEqual(["10P", "25P", "ATM", "25C", "10C"]);
    expect(curve).toBeUndefined();
  });

  test("at-the-money swaptions are sliced along the tenors", async () => {
    const vols = [
      ["", "2Y", "10Y"],
      ["1Y", 0.009, 0.008],
      ["5Y", 0.0085, 0.0075],
    ];
    expect(await slices({ curve: 0.03, vols })).toMatchObject({ columns: ["2Y", "10Y"], curve: undefined });
  });

  test("forwards among the quotes, which VOL.AT cannot see, leave the smile to straight lines", async () => {
    const [strikes, ...rows] = EXAMPLE_EQUITY_VOLS;
    const list = rows.flatMap(([expiry, ...vols]) => vols.map((vol, i) => [expiry, strikes[i + 1], vol, 104]));
    const vols = [["Expiry", "Strike", "Vol", "Forward"], ...list];
    const { points, curve } = await slices({ curve: 0.03, vols, spot: 100 });
    expect([points.length, curve]).toEqual([25, undefined]);
  });

  test.each(["capVols", "swaptionVols"] as const)("a history of %s is shown a date at a time", async (name) => {
    const inputs = { curve: history.zeroRates, vols: history[name] };
    const { surface, table, curve, points } = await slices(inputs, {}, (dates) => dates[7]);
    expect(surface.dates).toHaveLength(40);
    expect(new Set(under(table, "Date"))).toEqual(new Set([under(surface.table, "Date")[7]]));
    expect(curve!.length).toBeGreaterThan(points.length);
  });
});

describe("forecasts", () => {
  test("the horizons are spread evenly, and none is repeated", () => {
    expect([1, 3, 13, 80].map(stepsBefore)).toEqual([
      [],
      [1, 2],
      [2, 3, 5, 7, 8, 10, 11],
      [10, 20, 30, 40, 50, 60, 70],
    ]);
  });

  test("the history ends where the fan starts, at its last whole row", async () => {
    const ragged = history.indices.map((row, t) => (t === 40 ? [row[0], row[1], "n/a"] : row.slice(0, 3)));
    const forecast = await run(project, { history: ragged, steps: 4 }, { lags: "0" });
    const [[name, whole]] = seriesFans(forecast);
    const { fan, history: before } = placed(forecast, whole, name);
    expect(before!.at(-1)).toEqual([fan.points[0].x, ragged[39][1]]);
    expect(fan.points[0].mean).toBe(ragged[39][1]);
    expect(new Date(fan.points[0].x).toISOString().slice(0, 10)).toBe(beside(forecast.model.table, "Last date"));
    expect(Math.round((fan.points[4].x - fan.points[0].x) / 86_400_000)).toBe(28);
  });

  test("a history without dates is on steps, and the formula nests the fit", async () => {
    const undated = history.indices.map((row) => [row[1]]);
    const forecast = await run(project, { history: undated, steps: 4 }, { lags: "0" });
    const [[name, whole]] = seriesFans(forecast);
    expect(placed(forecast, whole, name).history!.slice(-2)).toEqual([
      [-1, undated[39][0]],
      [0, undated[40][0]],
    ]);
    expect(await formulaOf(host, forecast.series.call, { ...MARKET, row: 0, column: 9, rows: 6, columns: 8 })).toMatch(
      /^=ESG.FORECAST\(ESG.FIT\(\$?A\$?1:\$?A\$?41, "lags=0"\), \$?A\$?101, "output=fan"\)$/,
    );
  });

  test("with regimes, the fan and the prices share their paths, and the regimes are described", async () => {
    const rates = currencyHistory(80).levels.map((row) => row.slice(0, 2));
    const instruments = [
      ["Type", "Notional"],
      ["index", 1],
    ];
    const forecast = await run(
      project,
      { history: rates, steps: 2, instruments },
      { lags: "0", regimes: "2", paths: "300" },
    );
    const [series, prices] = [seriesFans, priceFans].map((fans) => [...fans(forecast).values()][0].points[2].mean);
    expectClose(series, prices, 1e-12);
    // The history is wild for a quarter of its rows, in its middle.
    expect(regimeFigures(forecast).slice(0, 2)).toEqual([
      ["Regime 1, chance today", expect.stringMatching(/^9\d%$/)],
      ["Regime 1, share of history", expect.stringMatching(/^7\d%$/)],
    ]);
    expect(forecastTables(forecast).map(({ title }) => title)).toContain("Regimes");
  });

  test("the fan of a trade ends at what ESG.PRICE gives for the horizon alone", async () => {
    const curves = await spill("CURVE.FIT", history.zeroRates);
    const instruments = [
      ["Id", "Type", "Side", "Notional", "Tenor", "Strike"],
      ["Total", "swap", "payer", 1e6, "5Y", 0.03],
      ["Long", "swap", "receiver", 1e6, "10Y", 0.03],
    ];
    const forecast = await run(project, { history: curves, steps: "3M", instruments }, { lags: "0", paths: "200" });
    const alone = await spill("ESG.PRICE", forecast.model.table, instruments, down("3M"), "paths=200");
    const fans = [...priceFans(forecast)];
    expect(fans.map(([name]) => name)).toEqual(["Total", "Long", "Total of all"]);
    const [first, , total] = fans.map(([, { points }]) => points);
    expectClose([first[0].mean, first.at(-1)!.mean], [under(alone, "Today")[0], under(alone, "Mean")[0]], 1e-12);
    expectClose(total.at(-1)!.quantiles[4], Number(beside(alone, "Total 95%")), 1e-12);

    // Its formula reads the horizon's own cell. The steps on the way are written only as values.
    const tables = forecastTables(forecast);
    const { call } = tables.find(({ title }) => title === "Instruments")!;
    expect(await formulaOf(host, call!, { ...MARKET, row: 0, column: 30, rows: 9, columns: 9 })).toMatch(
      /, A201:F203, A101, "/,
    );
    expect(under(await tableOf(host.engine, call!), "Mean")).toEqual(under(alone, "Mean"));
    expect(tables.filter(({ valuesOnly }) => valuesOnly)).toHaveLength(2);
  });
});
