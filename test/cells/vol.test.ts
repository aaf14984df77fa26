import { toGrid } from "../../src/cells/cell";
import { readCurve } from "../../src/worksheet/curves/readers/curve";
import { readVols } from "../../src/worksheet/vanilla/readers/volatility/vol";
import { quoteKeys } from "../../src/worksheet/vanilla/readers/volatility/rows";
import { priceQuote } from "../../src/core/market/volatility/quotes";
import { expectClose, onEveryPlatform } from "../support/sheet";

const market = readCurve([[0.03]]);
/** A table from lines of cells between bars. */
const cells = (text: string) => {
  const rows = text.split(/\n|;/).map((line) => line.split("|").map((cell) => cell.trim()));
  const width = Math.max(...rows.map((row) => row.length));
  return rows.map((row) =>
    Array.from({ length: width }, (_, i) => (row[i] && !isNaN(+row[i]) ? +row[i] : (row[i] ?? ""))),
  );
};
const turned = (table) => table[0].map((_, c) => table.map((row) => row[c]));
const read = (table, hint?) => readVols(toGrid(typeof table === "string" ? cells(table) : table), market, hint);
const volAt = (table, expiry, tenor, strike = 0.03, forward = 0.03) =>
  read(table).surface.swaptions!(expiry, tenor, 0.03).vol(strike, forward);
const keys = (table) => quoteKeys(read(table).quotes);

describe("a grid", () => {
  const DATA = "1Y|0.006|0.007; 5Y|0.008|0.011";
  test.each([
    `|2Y|10Y; ${DATA}`,
    `Expiry|2|10; ${DATA}`,
    `Normal vol; Close|2024-03-19; ; Expiry \\ Tenor|2Y|10Y|Note; ${DATA}|stale`,
    "Unit|bp; |10Y|2Y; 5|110|80; 1|70|60",
    "Vol (bp)|2Y|10Y; 1Y|60|70; 5Y|80|110",
    "Vols in bp; |2Y|10Y; 1Y|60|70; 5Y|80|110",
    "Title; ||2Y|10Y; |6M; |1Y|60bp|0.7%; |5Y|80bp|1.1%",
    "Tenor \\ Expiry|1Y|5Y; 2Y|0.006|0.008; 10Y|0.007|0.011",
  ])("is bilinear inside and flat outside: %s", (text) => {
    for (const table of onEveryPlatform(cells(text)))
      expectClose(
        [volAt(table, 1, 10), volAt(table, 2, 6), volAt(table, 30, 1), volAt(table, 0, 4)],
        [0.007, 0.75 * 0.0065 + 0.25 * 0.0095, 0.008, 0.00625],
        1e-14,
      );
  });

  test("may have one column, or holes", () => {
    expectClose(volAt("|10Y; 1Y|0.006; 3Y|0.008", 2, 5), 0.007, 1e-14);
    for (const table of onEveryPlatform(cells("|2Y|6Y|10Y; 1Y|0.006||0.007; 5Y|0.008||"))) {
      expect(keys(table)).toEqual({
        Expiry: ["1Y", "1Y", "5Y"],
        Tenor: ["2Y", "10Y", "2Y"],
        Strike: ["ATM", "ATM", "ATM"],
      });
      expectClose(volAt(table, 1, 6), 0.0065, 1e-14);
    }
  });

  test("under strikes holds caps, or caplets", () => {
    const rest = "|-0.01|0|0.01|ATM; 2Y|0.005|0.006|0.007|0.008";
    expect(keys(rest)).toEqual({ Maturity: ["2Y", "2Y", "2Y", "2Y"], Strike: ["ATM", -0.01, 0, 0.01] });
    expect(keys(`Expiry${rest}`).Expiry).toHaveLength(4);
    expect(keys("Maturity \\ Strike (%)|1|2; 2Y|0.005|0.006").Strike).toEqual([0.01, 0.02]);
  });
});

describe("a list", () => {
  const SMILES = `Expiry|Tenor|Offset (bp)|Vol|Weight
    1Y|5Y|100|0.009|2; 1Y|5Y|0|0.006|1; 1Y|5Y|-100|0.007|0; 3Y|5Y|0|0.012|1; 3Y|5Y|50||`;

  test("is read down or across, on every platform, without its missing quotes", () => {
    for (const table of [cells(SMILES), turned(cells(SMILES))].flatMap(onEveryPlatform)) {
      expect(keys(table).Strike).toEqual(["ATM-100bp", "ATM", "ATM+100bp", "ATM"]);
      expect(read(table).quotes.map(({ weight }) => weight)).toEqual([0, 1, 2, 1]);
    }
  });

  test("offsets move with the forward, and strikes stay", () => {
    expectClose(
      [volAt(SMILES, 1, 5, 0.035), volAt(SMILES, 1, 5, 0.035, 0.035), volAt(SMILES, 1, 5, 0.5)],
      [0.0075, 0.006, 0.009],
      1e-13,
    );
    expectClose(volAt("1Y|5Y|0.02|0.006; 1Y|5Y|0.04|0.008", 1, 5, 0.035, 0.09), 0.0075, 1e-14);
  });

  test("a node with one quote scales its neighbours' smile", () => {
    expectClose([volAt(SMILES, 3, 5), volAt(SMILES, 3, 5, 0.04)], [0.012, 0.018], 1e-13);
  });

  test("ATM among strikes stands at today's forward", () => {
    const table = "Expiry|Tenor|Strike|Vol; 1|5|0.02|0.009; 1|5|ATM|0.006; 1|5|0.05|0.008";
    expectClose(volAt(table, 1, 5, Math.expm1(0.03)), 0.006, 1e-12);
  });

  test("co-terminal quotes are interpolated along the expiry", () => {
    expectClose(volAt("1|9|0.006; 3|7|0.008; 5|5|0.007", 2, 8), 0.007, 1e-14);
  });

  test("an empty Strike column means at the money for swaptions, but zeros are a cap's strike", () => {
    for (const table of onEveryPlatform(cells("Expiry|Tenor|Strike|Vol; 1|5||0.006")))
      expect(keys(table).Strike).toEqual(["ATM"]);
    expect(keys("Maturity|Strike|Vol; 5Y|0|0.006").Strike).toEqual([0]);
  });

  test("tells swaptions, caps and caplets apart", () => {
    const kinds = (text) => read(text).quotes.map(({ instrument }) => instrument.kind);
    expect(kinds("2Y|0.01|0.006; 5Y|0.01|0.007")).toEqual(["cap", "cap"]);
    expect(kinds("Expiry|Strike|Vol; 2Y|1%|0.006")).toEqual(["caplet"]);
    expect(kinds("Expiry|Tenor|Maturity|Vol; ||5Y|0.007; 2Y|5Y||0.006")).toEqual(["swaption", "cap"]);
    expect(kinds("Type|Expiry|Tenor|Vol; caplet|1Y|6M|0.005; floor||5Y|0.007; swaption|2Y|5Y|0.006")).toEqual([
      "swaption",
      "cap",
      "caplet",
    ]);
  });

  test("a quote in money is on the side that is out of the money", () => {
    const { surface, quotes } = read("Frequency|3M; Maturity|Strike|Vol; 1Y|1%|0.006; 1Y|ATM|0.006");
    const [atm, low] = quotes.map((quote) => priceQuote(market.curves, surface.quoting, quote));
    expect([low.side, low.intrinsic, low.options.length]).toEqual([-1, 0, 3]);
    const values = [0.25, 0.5, 0.75].map(
      (t) => 0.25 * Math.exp(-0.03 * (t + 0.25)) * 0.006 * Math.sqrt(t / 2 / Math.PI),
    );
    expectClose(atm.timeValue, values[0] + values[1] + values[2], 1e-12);
  });
});

test("the type comes from a setting, a label, the options or the function", () => {
  const quoting = (text, hint?) => read(text, hint).surface.quoting;
  expect(quoting("Vol type|Black; Shift|2%; 1|5|0.3")).toEqual({ type: "lognormal", shift: 0.02 });
  expect(quoting("Expiry|Tenor|black_vol; 1|5|0.3", { shift: 0.01 })).toEqual({ type: "lognormal", shift: 0.01 });
  expect(quoting("Lognormal vols; |5Y; 1Y|0.05").type).toBe("lognormal");
  expect(quoting("1|5|0.3", { usual: "lognormal" })).toEqual({ type: "lognormal", shift: 0 });
  expect(quoting("Expiry|Tenor|Normal vol; 1|5|0.006", { usual: "lognormal", shift: 0.01 })).toEqual({
    type: "normal",
    shift: 0,
  });
  expect(() => quoting("|5Y; 1Y|0.0065", { usual: "lognormal" })).toThrow(/looks like normal/);
  expect(quoting("Vol type|Black; |5Y; 1Y|0.0065", { usual: "lognormal" }).type).toBe("lognormal");
  expect(() => quoting("Vol type|normal; 1|5|0.006", { model: "lognormal" })).toThrow(/options say model=lognormal/);
  expect(() => quoting("Shift|2%; 1|5|0.3", { usual: "lognormal", shift: 0.01 })).toThrow(/Shift of 2%.*shift=1%/);
});

describe("a SABR cube", () => {
  const LIST = "Expiry|Tenor|ATM vol|Beta|Rho|Nu; 1Y|5Y|0.006|0.5|0.2|0.6; 3Y|5Y|0.008|0.5|0|0.4; 9Y|5Y||||";
  const GRIDS = `Vol type|normal; ATM vol (bp); |5Y; 1Y|60; 3Y|80; ; Beta|5Y; 1Y|0.5; 3Y|0.5
    Rho|5; 1|0.2; 3|0; Nu; Expiry|5Y; 3Y|0.4; 1Y|0.6`;

  test.each([LIST, GRIDS])("interpolates its parameters and solves alpha: %s", (text) => {
    for (const table of onEveryPlatform(cells(text))) {
      const smile = read(table).surface.swaptions!(2, 5, 0.03) as never as { parameters: Record<string, number> };
      expectClose([volAt(table, 2, 5), smile.parameters.rho, smile.parameters.nu], [0.007, 0.1, 0.5], 1e-14);
    }
  });

  test("moves along its backbone with the forward", () => {
    expectClose(volAt(LIST, 1, 5, 0.12, 0.12) / volAt(LIST, 1, 5), 4 ** 0.5, 0.005);
  });

  test("takes alpha where it has no ATM vol", () => {
    expectClose(
      volAt("Expiry|Tenor|Alpha|Beta|Rho|Nu; 2|5|0.006|0|0|0.6", 2, 5),
      0.006 * (1 + (2 * 0.36 * 2) / 24),
      1e-14,
    );
  });
});

test.each([
  ["", /is empty/],
  ["|2Y|10Y; 1Y|60|70", /row 2, column 2: 60 is too large.*60bp/],
  ["|2Y|1OY|20Y; 1Y|0.006|0.007|0.007", /row 1, column 3: cannot read "1OY"/],
  ["1Y|0.007|0.008|0.009; 2Y|0.007|0.008|0.009", /a grid without its tenors/],
  ["Maturity|1|2; 5Y|0.006|0.007", /strikes or tenors/],
  ["1Y|5Y|0.006; 12M|5|0.007", /row 2: contradicts row 1/],
  ["Expiry|Tenor|Vol; 1Y|5Y|", /holds no volatility/],
  ["Expiry|Tenor|Vol; 0|5Y|0.006", /row 2: has an expiry that is empty/],
  ["Expiry|Tenor|Vol; 1Y||0.006", /row 2, Tenor: is empty/],
  ["Expiry|Maturity|Vol; 1Y|5Y|0.006", /could be a swaption or a cap/],
  ["Type|Expiry|Tenor|Vol; cap|1Y|5Y|0.006", /cap with an Expiry/],
  ["Expiry|Tenor|Offset|Vol; 1Y|5Y|25|0.006", /Did you mean 25bp/],
  ["Expiry|Tenor|Strike|Offset|Vol; 1Y|5Y|2%|25bp|0.006", /both a Strike and an Offset/],
  ["Expiry|Tenor|Strke|Vol; 1Y|5Y|2%|0.006", /Did you mean Strike/],
  ["Shift|1%; 1Y|5Y|0.006", /Shift, which means nothing/],
  ["Frequency|3M; 1Y|5Y|0.006", /Frequency, which is for caps/],
  ["Expiry|Tenor|ATM vol|Beta|Rho|Nu; 1|5|0.006|0|0.2|0.6; 1|5|0.006|0|0.3|0.6", /contradicts/],
  ["Expiry|Tenor|ATM vol|Rho|Nu; 1|5|0.006|0.2|0.6", /no Beta column/],
  ["ATM vol|5Y; 1Y|0.006; Beta|5Y; 1Y|0; Rho|5Y; 2Y|0.1; Nu|5Y; 1Y|0.4", /no Rho for 1Y into 5Y/],
])("refuses %s", (text, message) => expect(() => read(text)).toThrow(message));
