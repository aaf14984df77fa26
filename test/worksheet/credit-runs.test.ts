import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const DATED = [
  ["Valuation date", "2024-05-14"],
  ["Maturity", "Zero"],
  ["1Y", 0.01],
  ["10Y", 0.04],
];

describe.each([
  ["undated", 0.03],
  ["dated", DATED],
])("a name's run, %s", (_, curve) => {
  test("is repriced in whichever form each row has", async () => {
    const run = [
      ["Maturity", "Coupon (bp)", "Upfront", "PUF", "Price", "Spread"],
      ["1Y", 100, 0.012, "", "", "999bp"],
      ["3Y", 500, "", -5.25, "", ""],
      ["5Y", 500, "", "", 104.5, ""],
      ["7Y", 100, "", "", "", "430bp"],
      ["10Y", "", "", "", "", "450bp"],
    ];
    const quoted = await number("CDS.UPFRONT", curve, "430bp", "7Y", 0.01);
    for (const table of onEveryPlatform(run)) {
      expectClose(await numbers("CDS.UPFRONT", curve, table, down("1Y", "7Y"), 0.01), [0.012, quoted], 1e-10);
      expectClose(await numbers("CDS.UPFRONT", curve, table, down("3Y", "5Y"), 0.05), [-0.0525, -0.045], 1e-10);
      expectClose(await number("CDS.SPREAD", curve, table, "10Y"), 0.045, 1e-10);
    }
  });

  test("may quote a pool's names too", async () => {
    const pool = [
      ["Name", "Coupon", "Points", "Spread"],
      ["Alder", "500bp", 22.5, ""],
      ["Birch", "", "", "90bp"],
    ];
    const spread = await number("CDS.QUOTEDSPREAD", curve, 0.225, 5, 0.05);
    const bySpread = [["Spread"], [spread], [0.009]];
    const risk = async (names) => under(await spill("CDO.DELTA", curve, names, 5, 0, 0.4, 0.3), "Delta");
    for (const table of onEveryPlatform(pool)) expectClose(await risk(table), await risk(bySpread), 1e-7);
  });
});

describe("an index factor", () => {
  const CREDIT = [
    ["Maturity", "Spread"],
    [5, 0.03],
  ];

  test.each([
    ["CDS.UPFRONT", [5, 0.01], ""],
    ["CDS.PV", [5, 0.01], "CS01"],
    ["CDS.OPTION", [1, 5, 0.03, 0.5], "index"],
  ])("scales the notional of %s, as an option or a setting", async (name, terms, options) => {
    const expected = await number(name, 0.03, CREDIT, ...terms, `${options}; notional=96`);
    expectClose(await number(name, 0.03, CREDIT, ...terms, `${options}; notional=100; factor=96%`), expected, 1e-13);
    const curve = await spill("CDS.BOOTSTRAP", 0.03, [["Index factor", 0.96], ...CREDIT]);
    expectClose(await number(name, 0.03, curve, ...terms, `${options}; notional=100`), expected, 1e-8);
  });

  test("is undone by CDS.QUOTEDSPREAD, and scales a simulation", async () => {
    const upfront = await number("CDS.UPFRONT", 0.03, 0.03, 5, 0.01, "factor=0.9");
    expectClose(await number("CDS.QUOTEDSPREAD", 0.03, upfront, 5, 0.01, "factor=0.9"), 0.03, 1e-11);
    const simulated = await spill("CDS.MONTECARLO", 0.03, 0.03, 5, 0.01, "factor=0.9; paths=100");
    expectClose(beside(simulated, "Exact price") as number, upfront, 1e-12);
  });

  test("is refused on a counterparty, and so is a default", async () => {
    const trades = [
      ["Type", "Side", "Notional", "Start", "Tenor", "Strike"],
      ["swap", "payer", 1, 0, 2, 0.03],
    ];
    const cva = (credit) => refusal("XVA.CVA", 0.03, trades, [[0.03, 0.01]], credit, "paths=64");
    expect(await cva([["Factor", 0.9], ...CREDIT])).toMatch(/credit, Factor: .*would be ignored/);
    const names = [
      ["Name", "Spread", "Defaulted"],
      ["Alder", 0.01, ""],
      ["Birch", "", true],
    ];
    expect(await cva(names)).toMatch(/credit, row 3, Defaulted: is not supported/);
  });
});

describe("a run of tranches", () => {
  const INDEX = [DATED, "70bp"];
  const STRIKES = [0, 0.03, 0.07, 0.15];
  const SMILES = { "5Y": [0.3, 0.42, 0.56], "7Y": [0.36, 0.46, 0.64] };
  const smileOf = (values: number[]) => [["Detach", "Correlation"], ...values.map((rho, i) => [STRIKES[i + 1], rho])];
  let run: unknown[][];

  beforeAll(async () => {
    run = [["Maturity", "Attach", "Detach", "Coupon", "PUF", "Price", "Spread"]];
    for (const [maturity, values] of Object.entries(SMILES)) {
      const terms = [...INDEX, maturity, [STRIKES.slice(0, -1)], [STRIKES.slice(1)], smileOf(values)];
      const [upfronts, spreads] = [await numbers("CDO.UPFRONT", ...terms, 0.01), await numbers("CDO.SPREAD", ...terms)];
      run.push(
        [maturity, 0, 0.03, 0.01, 100 * upfronts[0], "", 1657],
        [maturity, 0.03, 0.07, 0.01, "", 100 - 100 * upfronts[1], ""],
        [maturity, 0.07, 0.15, 0.01, "", "", spreads[2]],
      );
    }
  });

  test("gives back each maturity's smile, in a table that prices the run", async () => {
    for (const table of onEveryPlatform(run)) {
      const surface = await spill("CDO.BASECORR", ...INDEX, [["5Y", "7Y"]], table);
      expectClose(under(surface, "Correlation"), Object.values(SMILES).flat(), 1e-9);
      expectClose(await number("CDO.SPREAD", ...INDEX, 7, 0.07, 0.15, surface), run[6][6] as number, 1e-9);
    }
  });

  test("is linear in maturity between them", async () => {
    const [early, late, day] = await numbers("DATES.CDSMATURITY", "2024-05-14", down("5Y", "7Y", "5Y6M"));
    const expected = SMILES["5Y"].map((rho, i) => rho + ((day - early) / (late - early)) * (SMILES["7Y"][i] - rho));
    expectClose(under(await spill("CDO.BASECORR", ...INDEX, "5Y6M", run), "Correlation"), expected, 1e-9);
    for (const method of ["linear", "arbitrage-free"]) {
      const price = (correlation) => number("CDO.SPREAD", ...INDEX, "5Y6M", 0.04, 0.1, correlation, method);
      expectClose(await price(run), await price(smileOf(expected)), 1e-7);
    }
  });

  test("names its quotes by maturity, and fits those that it uses", async () => {
    const fit = await spill("CDO.BASECORR", ...INDEX, 6, run, "fit; exclude=7Y/7%-15%");
    expect(under(fit, "Maturity")).toEqual(["5Y", "5Y", "5Y", "7Y", "7Y"]);
    expectClose(under(fit, "Error"), [0, 0, 0, 0, 0], 0, 1e-11);
    expect(under(await spill("CDO.COMPOUNDCORR", ...INDEX, 7, run, "names=10"), "Detach")).toEqual(STRIKES.slice(1));
  });

  test("may state its one maturity and coupon above the header", async () => {
    const rows = run.slice(0, 3).map((row) => [row[1], row[2], row[4], row[5]]);
    const table = [["Maturity", "5Y"], ["Coupon", "100bp"], ...rows];
    expectClose(under(await spill("CDO.BASECORR", ...INDEX, 5, table), "Correlation"), [0.3, 0.42], 1e-9);
    expect(await refusal("CDO.BASECORR", ...INDEX, 7, table)).toMatch(/Maturity: "5Y" is not the formula's/);
  });

  test("is refused with its row where it contradicts itself, and is not extrapolated", async () => {
    const changed = (row: number, column: number, cell) => run.with(row, run[row].with(column, cell));
    const basecorr = (table, maturity: unknown = 5) => refusal("CDO.BASECORR", ...INDEX, maturity, table);
    expect(await basecorr(changed(4, 5, 70))).toMatch(/^#VALUE! quotes, row 5, Price: is not 100 less the PUF/);
    expect(await basecorr(changed(4, 0, "5Y"))).toMatch(/row 5: contradicts row 2/);
    expect(await basecorr(changed(5, 0, ""))).toMatch(/row 6, Maturity: is empty/);
    expect(await basecorr(run, 10)).toMatch(/Maturity: "5Y" and "7Y" do not span the formula's maturity, 10/);
    expect(await refusal("CDO.COMPOUNDCORR", ...INDEX, 6, run)).toMatch(/do not include the formula's maturity/);
    const undated = run.slice(0, 4).map((row) => row.slice(1));
    expect(await basecorr(undated, [[5, 7]])).toMatch(/^#VALUE! maturity: takes one value/);
  });
});

test.each([
  [["Maturity", "Coupon", "Upfront", "Points"], [5, 0.05, 0.2, 25], /row 2, Points: is not the Upfront in points/],
  [["Maturity", "Coupon", "Price", "Spread"], [5, 0.05, "", ""], /row 2: has a Coupon but no quote/],
  [["Maturity", "Points"], [5, 12], /does not say which coupon/],
  [["Maturity", "Coupon", "UF"], [5, 0.05, 35.25], /35.25 is too large for an upfront/],
])("the credit %j is refused", async (header, row, message) => {
  expect(await refusal("CDS.SPREAD", 0.03, [header, row], 5)).toMatch(message);
});
