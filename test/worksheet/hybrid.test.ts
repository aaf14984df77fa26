import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { callCommand } from "../../src/cli/call";
import { partWriter } from "../../src/cli/formats";
import { outputTo } from "../../src/cli/output";
import { bookOf, marketOf, quotes, SOFR, tableOf, valueOf } from "../support/desk";
import { CORRELATED, FACTORS, THREE_FACTORS, threeCurrencies } from "../support/hybrid";
import { beside, down, expectClose, number, refusal, spill, under } from "../support/sheet";
import { columns } from "../support/xva";

const swaptions = (Name: string, byExpiry: object, Tenor = "10Y") =>
  Object.entries(byExpiry).map(([Start, Quote]) => ({ Name, Type: "swaption", Start, Tenor, Quote }));
const options = (Name: string, byExpiry: object) =>
  Object.entries(byExpiry).map(([Start, Quote]) => ({ Name, Type: "option", Start, Quote }));

const VOLS = [
  ...swaptions("SOFR", { "1Y": 0.009, "5Y": 0.0085 }),
  ...swaptions("SOFR", { "1Y": 0.011, "5Y": 0.01 }, "2Y"),
  ...quotes("ESTR", "cap", { "2Y": 0.006, "7Y": 0.007 }),
  ...swaptions("TONA", { "2Y": 0.005 }),
  ...options("EURUSD", { "1Y": 0.07, "10Y": 0.11 }),
  ...options("USDJPY", { "6M": 0.1, "5Y": 0.105 }),
  ...options("NKY", { "1Y": 0.2, "4Y": 0.21 }),
];
const MARKET = threeCurrencies(VOLS);

describe("HYBRID.CALIBRATE", () => {
  const inModel = async (trade, params) =>
    (await columns("XVA.EXPOSURE", MARKET, bookOf(trade), params, "paths=2; step=1D; horizon=1D"))("EE")[0];

  test("the fitted model prices the market's options as the book does", async () => {
    const params = await spill("HYBRID.CALIBRATE", MARKET, "a=5%");
    expect(beside(params, "Status")).toBe("converged");
    for (const trade of [
      { Type: "swaption", Side: "payer", Start: "5Y", Tenor: "10Y", Strike: "ATM" },
      { Type: "swaption", Side: "payer", Start: "2Y", Tenor: "10Y", Strike: "ATM", Index: "TONA" },
      { Type: "cap", Start: 0, Tenor: "7Y", Strike: "ATM", Index: "ESTR" },
      { Type: "call", Underlying: "EURUSD", Expiry: "10Y", Strike: 1.3 },
      { Type: "put", Underlying: "USDJPY", Expiry: "5Y", Strike: 140 },
      { Type: "put", Underlying: "NKY", Expiry: "4Y", Strike: 48000 },
    ])
      expectClose(await inModel(trade, params), await valueOf(MARKET, trade), 1e-7);
  });

  test("tenor picks the swaptions, and an excluded quote is priced but not fitted", async () => {
    const short = await columns("HYBRID.CALIBRATE", MARKET, "tenor=3Y; output=fit; exclude=NKY.1Y");
    expectClose(short("Model").slice(0, 2), [0.011, 0.01], 1e-9);
    const missed = short("Error").flatMap((error, i) =>
      Math.abs(error) > 1e-9 ? `${short("Name")[i]} ${short("Option")[i]}` : [],
    );
    expect(missed).toEqual(["NKY 1Y"]);
  });

  test("Status names what cannot be reached, and what is left out", async () => {
    const low = VOLS.map((row) => (row.Name === "NKY" && row.Start === "4Y" ? { ...row, Quote: 0.05 } : row));
    const table = await spill("HYBRID.CALIBRATE", threeCurrencies(low));
    expect([beside(table, "Status"), under(table, "sigma").at(-1)]).toEqual([
      expect.stringMatching(/cannot reach NKY.4Y/),
      0,
    ]);
    const partial = threeCurrencies(VOLS.filter(({ Name }) => Name !== "TONA"));
    expect(beside(await spill("HYBRID.CALIBRATE", partial), "Status")).toMatch(/left out .*TONA, USDJPY, NKY/);
    expect(beside(await spill("HYBRID.CALIBRATE", partial, "rateVol=40bp"), "Status")).toBe("converged");
  });

  test("what it cannot use is refused", async () => {
    expect(await refusal("HYBRID.CALIBRATE", marketOf(SOFR))).toMatch(
      /market: has no swaptions or caps in its own currency, USD/,
    );
    expect(await refusal("HYBRID.CALIBRATE", MARKET, "rateVol=40bp")).toMatch(/rateVol: means nothing/);
    const capsOnly = marketOf([...SOFR, ...quotes("SOFR", "cap", { "5Y": 0.008 })]);
    expect(await refusal("HYBRID.CALIBRATE", capsOnly, "tenor=5Y")).toMatch(/tenor: means nothing/);
    expect(await refusal("HYBRID.CALIBRATE", 0.03)).toMatch(/is no market/);
  });
});

describe("HYBRID.SIMULATE", () => {
  const params = tableOf(...THREE_FACTORS);

  test.each([
    ["dollars", MARKET, params],
    ["yen", threeCurrencies(VOLS, ["Currency", "JPY"]), params],
    ["dollars, with a basis and a price index", CORRELATED, FACTORS],
  ])(
    "in %s, deflated bonds and spots are martingales, and options have the model's prices",
    async (_, market, factors) => {
      const table = await columns(
        "HYBRID.SIMULATE",
        market,
        factors,
        down("1Y", "4Y", "10Y"),
        "output=test; paths=20000",
      );
      expect(new Set(table("Test"))).toEqual(new Set(["Bond", "Spot", "Option"]));
      table("Simulated").forEach((mean, i) => {
        expect(Math.abs(mean - table("Model")[i])).toBeLessThan(3.5 * table("Std error")[i]);
        expect(table("Std error")[i]).toBeLessThan(0.025 * mean);
      });
    },
  );

  test("a step past the last time is refused", async () =>
    expect(await refusal("HYBRID.SIMULATE", MARKET, params, "1Y", "step=2Y")).toMatch(/step: is longer/));

  test("with no params the options come back at the market's prices", async () => {
    const table = await columns("HYBRID.SIMULATE", MARKET, null, "1Y", "output=test; paths=2");
    expectClose(table("Model"), table("Market"), 1e-9);
    const row = table("Name").indexOf("SOFR swaption 5Yx10Y" as never);
    expectClose(table("Market")[row], await number("SWAPTION.BACH", MARKET, "5Y", "10Y", "ATM", 0.0085), 1e-12);
  });

  test("scenarios start from the market, and are those that the test averages", async () => {
    const run = (more: string) =>
      columns("HYBRID.SIMULATE", MARKET, params, down(0, "2Y"), `step=1Y; tenors=5Y; ${more}`);
    const [paths, tested, fewer] = [await run("paths=300"), await run("paths=300; output=test"), await run("paths=7")];
    expect(paths("Path").slice(0, 4)).toEqual([1, 1, 1, 2]);
    expectClose(
      ["Deflator", "EURUSD", "USDJPY", "NKY"].map((label) => paths(label)[0]),
      [1, 1.16, 150, 50000],
      1e-13,
    );
    expectClose(paths("SOFR 5Y")[0], -Math.log(await number("CURVE.DF", MARKET, 5)) / 5, 1e-12);
    const bonds = paths("Time").flatMap((time, i) =>
      time > 1.5 ? paths("Deflator")[i] * Math.exp(-5 * paths("SOFR 5Y")[i]) : [],
    );
    const row = tested("Name").lastIndexOf("SOFR 5Y" as never);
    expectClose(bonds.reduce((sum, bond) => sum + bond) / 300, tested("Simulated")[row], 1e-12);
    expect(fewer("NKY")).toEqual(paths("NKY").slice(0, 21));
  });

  test.each(["csv", "json"] as const)(
    "past a sheet's limit the command line streams %s, with the same scenarios",
    async (format) => {
      const market = '{"Valuation date",2026-04-16,"","";Name,Type,Tenor,Quote;SOFR,ois,5Y,0.03}';
      const words = (paths: number) => [market, "{Name,a,sigma;SOFR,0.03,0.01}", "10Y", `step=1M; paths=${paths}`];
      const folder = mkdtempSync(join(tmpdir(), "scenarios-"));
      const file = join(folder, "out");
      const write = partWriter(format, outputTo(file));
      const sizes: number[] = [];
      const { spill: last } = await callCommand("HYBRID.SIMULATE", words(400), { quiet: true }, (rows) => {
        sizes.push(rows.length);
        write(rows, false);
      });
      write(last!, true);
      const text = readFileSync(file, "utf8");
      rmSync(folder, { recursive: true });
      const rows =
        format === "json"
          ? JSON.parse(text)
          : text
              .trimEnd()
              .split("\n")
              .map((line, i) => line.split(",").map((cell) => (i ? Number(cell) : cell)));
      const few = await callCommand("HYBRID.SIMULATE", words(2), { quiet: true, workers: 0 });
      expect([rows.length, Math.max(...sizes), rows.slice(0, 241)]).toEqual([1 + 400 * 120, 121, few.spill]);
      const onSheet = await callCommand("HYBRID.SIMULATE", words(400), { quiet: true, workers: 0 });
      expect(onSheet.error?.message).toMatch(/paths: .*the command line/);
    },
  );
});
