import { beside, expectClose, number, numbers, onEveryPlatform, refusal, spill } from "../support/sheet";

const dated = (convention, ...settings) => [
  ["Valuation date", "2026-03-02"],
  ["Convention", convention],
  ...settings,
  ["Maturity", "Zero"],
  ["10Y", 0.03],
];
const SWAP = { Type: "swap", Side: "payer", Notional: 1e7, Start: 0, Tenor: "5Y", Strike: 0.035 };
const tableOf = (...rows) => [Object.keys(rows[0]), ...rows.map(Object.values)];
const total = async (curve, ...rows) =>
  beside(await spill("PORTFOLIO.PV", curve, tableOf(...rows), "90bp"), "Total") as number;
const refused = (curve, ...rows) => refusal("PORTFOLIO.PV", curve, tableOf(...rows), "90bp");
const ZEROS = [
  ["Maturity", "Zero"],
  [1, 0.02],
  [10, 0.03],
];
const CDS = [
  ["Maturity", "Spread"],
  ["3Y", 0.01],
  ["5Y", 0.012],
];
const VOLS = [
  ["Expiry", "Tenor", "Vol"],
  ["2Y", "5Y", 0.007],
  ["5Y", "5Y", 0.008],
];
const POOL = [
  ["Name", "Spread"],
  ["A", 0.01],
  ["B", 0.02],
];
const QUOTES = [
  ["Attach", "Detach", "Spread", "Upfront"],
  [0, 0.03, "100bp", 0.295],
  [0.03, 0.07, "100bp", 0.032],
];
const withColumn = (table, label, ...cells) =>
  table.map((row, r) => [...row, r === 0 ? label : (cells[r - 1] ?? cells[0])]);
const relabelled = (table, from, to) => table.map((row) => row.map((cell) => (cell === from ? to : cell)));

describe("a column of trades", () => {
  test.each(
    Object.entries({
      amort_type: "annuity",
      "Final notional": 2e6,
      CAPSTRIKE: 0.05,
      Multiplier: 2,
      OAS: 0.01,
      Callable: true,
      "In arrears": "yes",
      "Step-up": 0.001,
      "Upfront fee": 5000,
      "Pay leg": "fixed",
      Rebate: 0.05,
      "Lower barrier": 0.05,
      "KO level": 0.05,
      "Pool factor": 0.8,
      Status: "Cancelled",
      "Clean px": 0.98,
    }),
  )("%s is refused by name", async (label, cell) => {
    expect(await refused(0.04, { ...SWAP, [label]: cell })).toMatch(
      new RegExp(`trades, row 2: "${label}" would change the result.*# before`),
    );
  });

  test.each(
    Object.entries({
      Trader: "AB",
      Book: "Flow",
      "Trade date": "2026-01-05",
      MTM: 12345,
      Dealer: "X",
      Desk: "Rates",
      Team: "A",
      Ticket: 7,
      Rating: "AA",
      "Price source": "BBG",
      "Spread DV01": 4400,
      "# Floor": 0.04,
      "#Notional": 5,
      Gearing: 1,
      "Float spread": "0bp",
      "Credit spread": 0,
      Amortisation: "bullet",
      Floor: "none",
      Callable: false,
      Currency: "USD",
      Style: "European",
      Status: "Live",
      Index: "SOFR",
      Cap: "",
    }),
  )("%s passes", async (label, cell) => {
    for (const table of onEveryPlatform(tableOf({ ...SWAP, [label]: cell })))
      expectClose(
        beside(await spill("PORTFOLIO.PV", 0.04, table, "90bp"), "Total") as number,
        await number("SWAP.PV", 0.04, 0, 5, 0.035, "notional=1e7"),
        1e-12,
      );
  });

  test.each([
    [{ "Float spread": "50bp" }, "spread=50bp"],
    [{ "Payment lag": 5 }, "paymentLag=5"],
    [{ "Pay delay": "2BD", Calendar: "UK", Roll: "preceding" }, "paymentLag=2; calendar=UK; roll=preceding"],
    [{ Index: "EURIBOR3M", Spread: 0.01 }, "floatFrequency=3M; spread=1%"],
  ])("%j is honoured", async (terms, options) => {
    const expected = await number("SWAP.PV", dated("EUR"), 0, 5, 0.035, `notional=1e7; ${options}`);
    expectClose(await total(dated("EUR"), { ...SWAP, ...terms }), expected, 1e-12);
    expect(expected).not.toBeCloseTo(await total(dated("EUR"), SWAP), 0);
  });

  test("a Bermudan Style makes a Bermudan", async () => {
    const option = { ...SWAP, Type: "swaption", Start: "2Y" };
    expect(await total(0.04, { ...option, Style: "Bermudan" })).toBe(
      await total(0.04, { ...option, Type: "bermudan" }),
    );
  });

  test.each([
    [0.04, [{ Index: "EURIBOR6M" }, { Index: "SOFR" }], /row 3, Index: .*projects one index/],
    [0.04, [{ Index: "SOFR" }, { Index: "Fed funds" }], /projects one index/],
    [0.04, [{ Index: "CMS10Y" }], /Index: "CMS10Y" is not supported/],
    [dated("EUR"), [{ Index: "SOFR" }], /is a rate in USD, but the curve is in EUR/],
    [dated("EUR"), [{ Currency: "USD" }], /Currency: "USD" is not the curve's currency, EUR/],
    [[["Currency", "GBP"], ...ZEROS], [{ Ccy: "USD" }], /not the curve's currency, GBP/],
    [dated("SOFR"), [{ "Payment lag": 0 }], /Payment lag: is 0, which may be an empty cell/],
    [0.04, [{ "Payment lag": 2 }], /Payment lag: means nothing without dates/],
    [0.04, [{ Style: "American" }], /Style: "American" is not supported/],
    [0.04, [{ Rate: 0.04 }], /"Rate" and "Strike" mean the same, but differ/],
    [0.04, [{ Floor: 0 }], /Floor: is 0, which may be an empty cell/],
    [0.04, [{ Type: "zcoption", Side: "call", Start: 1, Strike: 0.9, Spread: 0.01 }], /Spread: a zcoption takes none/],
    [0.04, [{ Type: "zc", Coupon: 0.05 }], /Coupon: a zc pays none/],
    [0.04, [{ Frequncy: 2 }], /Did you mean Frequency/],
  ])("is refused where it contradicts the rest: %#", async (curve, rows, message) => {
    expect(await refused(curve, ...rows.map((row) => ({ ...SWAP, ...row })))).toMatch(message);
  });
});

describe("a setting", () => {
  test.each([
    ["Shift", "25bp"],
    ["VA", 0.0025],
    ["Parallel bump", 0.001],
    ["Credit spread", "1%"],
    ["Rate type", "par"],
    ["Lookback", 5],
  ])("%s above a curve is refused", async (label, cell) => {
    expect(await refusal("CURVE.DF", [[label, cell], ...ZEROS], 5)).toMatch(
      `curve, row 1: "${label}" would change the result`,
    );
    expect(await refusal("CURVE.DF", [[`${label}: ${cell}`], ...ZEROS], 5)).toMatch("would change the result");
  });

  test.each([
    ["Shift", "0bp"],
    ["# Shift", "25bp"],
    ["Source", "Broker"],
    ["Swaption vols", 46083],
    ["CDS spreads", "ACME"],
    ["Discount curve", "EUR"],
    ["Currency", "EUR"],
  ])("%s beside %s passes", async (label, cell) => {
    expect(await number("CURVE.DF", [[label, cell], ...ZEROS], 5)).toBe(await number("CURVE.DF", ZEROS, 5));
  });

  test("may stand as a column with one value", async () => {
    expect(await number("CURVE.DF", withColumn(ZEROS, "Compounding", "annual"), 10)).toBeCloseTo(1.03 ** -10, 14);
  });

  test("Index above a curve names its floating rate", async () => {
    const cap = (curve, options?) => number("CAP.BACH", curve, 3, 0.025, "80bp", options);
    expect(await cap([["Index", "EURIBOR3M"], ...ZEROS])).toBe(await cap(ZEROS, "frequency=3M"));
    expect(await cap([["Index", "SOFR"], ...ZEROS])).toBe(await cap(ZEROS, "convention=SOFR"));
    expect(await refusal("CURVE.DF", dated("EUR", ["Index", "SOFR"]), 5)).toMatch(
      /Index: "SOFR" is not the rate of its other settings/,
    );
  });

  const EUR = dated("EUR");
  test.each([
    ["SWAPTION.BACH", VOLS, (table) => [EUR, 5, 5, "ATM", table]],
    [
      "SWAPTION.BACH",
      [
        ["", "2Y", "5Y"],
        ["2Y", 0.007, 0.008],
      ],
      (table) => [EUR, 5, 5, "ATM", table],
    ],
    [
      "HW1F.ZC",
      [
        ["a", 0.03],
        ["sigma", 0.01],
      ],
      (table) => [EUR, table, 5],
    ],
    ["CDO.SPREAD", POOL, (table) => [EUR, table, 5, 0, 0.1, 0.3]],
    ["CDO.BASECORR", QUOTES, (table) => [EUR, "52bp", 5, table]],
    ["LMN.CALIBRATE", CDS, (table) => [EUR, table]],
    ["PORTFOLIO.PV", tableOf({ Id: "A", ...SWAP }), (table) => [EUR, table, ""]],
    [
      "EQUITY.OPTION",
      [
        ["Expiry", "Vol"],
        ["1Y", 0.2],
      ],
      (table) => [EUR, 0, 100, 1, 100, table],
    ],
  ])("a Valuation date in %s's table must be the curve's", async (name, table, args) => {
    expect(await refusal(name, ...args([["Valuation date", "2025-03-03"], ...table]))).toMatch(
      /is not the curve's valuation date, 2026-03-02/,
    );
    expect(await spill(name, ...args([["As of", "2026-03-02"], ...table]))).toEqual(await spill(name, ...args(table)));
  });
});

describe("credit tables", () => {
  const correlations = async (quotes, maturity: unknown = 5) =>
    (await spill("CDO.BASECORR", 0.04, "52bp", maturity, quotes)).slice(1).map((row) => row[1] as number);

  test("a dealer's run gives the correlations of its upfronts", async () => {
    const expected = await correlations(QUOTES);
    const run = [
      ["Attach", "Detach", "Coupon", "Price"],
      [0, 0.03, "100bp", 70.5],
      [0.03, 0.07, "100bp", 96.8],
    ];
    expectClose(await correlations(run), expected, 1e-9);
    expectClose(
      await correlations(withColumn(relabelled(QUOTES, "Spread", "Coupon"), "Spread", "950bp", "178bp")),
      expected,
      1e-12,
    );
    expectClose(await correlations(withColumn(QUOTES, "Maturity", "5Y")), expected, 1e-12);
  });

  test.each([
    [
      "CDO.BASECORR",
      [0.04, "52bp", 5, withColumn(QUOTES, "Maturity", "10Y")],
      /quotes, Maturity: "10Y" is not the formula's maturity, 5/,
    ],
    ["CDO.BASECORR", [0.04, "52bp", 5, withColumn(QUOTES, "Price", 62.5)], /Price: needs the running spread/],
    [
      "CDO.BASECORR",
      [0.04, "52bp", 5, [["Recovery", 0.3], ...QUOTES]],
      /Recovery: 0.3 is not the recovery of the pool's names/,
    ],
    ["CDO.SPREAD", [0.04, withColumn(POOL, "Status", "Live", "Defaulted"), 5, 0, 0.1, 0.3], /pool, row 3: "Status"/],
    ["CDS.PV", [0.04, withColumn(CDS, "Price", 106.5), 5, 0.05], /credit, row 2, Price: needs the running spread/],
    ["CDS.PV", [0.04, [["Day count", "30/360"], ...CDS], 5, 0.05], /not the premium's day count, ACT\/360/],
    ["CURVE.DF", [withColumn(ZEROS, "Start", 0.5, 1), 5], /curve, row 2: "Start"/],
    ["SWAP.RATE", [withColumn(ZEROS, "Frequency", 2, 4), 0, 5], /setting, not a column/],
  ])("%s refuses what it would ignore: %#", async (name, args, message) => {
    expect(await refusal(name, ...args)).toMatch(message);
  });

  test("a smile may have a point at 0%", async () => {
    const smile = (...points) => [["Detach", "Correlation"], ...points, [0.03, 0.2], [0.06, 0.3]];
    const thin = (points) => number("CDO.SPREAD", 0.03, "60bp", 5, 0, 0.015, points, "interpolation=linear");
    for (const zero of [0, "0%"])
      expectClose(await thin(smile([zero, 0.1])), await number("CDO.SPREAD", 0.03, "60bp", 5, 0, 0.015, 0.15), 1e-9);
    const free = (points) => number("CDO.SPREAD", 0.03, "60bp", 5, 0.03, 0.06, points, "interpolation=arbitrage-free");
    expect(await free(smile([0, 0.1]))).toBe(await free(smile()));
  });
});

test.each([
  ["CURVE.DF", ZEROS, "Zero", "Mid", (table) => [table, 5]],
  ["SWAPTION.BACH", VOLS, "Vol", "IV", (table) => [0.03, 3, 5, "ATM", table]],
  ["SWAPTION.BACH", VOLS, "Vol", "Mid", (table) => [0.03, 3, 5, "ATM", table]],
  [
    "EQUITY.OPTION",
    [
      ["Expiry", "Vol"],
      ["1Y", 0.2],
    ],
    "Vol",
    "IV",
    (table) => [0.03, 0, 100, 1, 100, table],
  ],
  ["CDO.SPREAD", POOL, "Spread", "Mid", (table) => [0.03, table, 5, 0, 0.1, 0.3]],
  ["CDS.SPREAD", CDS, "Maturity", "Mat", (table) => [0.03, table, 4]],
  ["LMN.CALIBRATE", withColumn(CDS, "Name", "A"), "Name", "Obligor", (table) => [0.03, table, "strict=true"]],
  [
    "CURVE.BOOTSTRAP",
    [
      ["Type", "Start", "Tenor", "Rate", "Convexity"],
      ["future", 0.25, "3M", 96.5, "2bp"],
    ],
    "Convexity",
    "Convexity adj",
    (table) => [table],
  ],
])("%s takes a shared synonym: %#", async (name, table, from, to, args) => {
  expect(await spill(name, ...args(relabelled(table, from, to)))).toEqual(await spill(name, ...args(table)));
});

test.each([
  ["CURVE.DF", [[[0.03], [0.04], [0.05]], 5]],
  ["CURVE.DF", [[[0.03, 0.04]], 5]],
  ["CURVE.DF", [[[0.97], [0.94], [0.9]], 5]],
  [
    "CURVE.DF",
    [
      [
        [0.03, 0.031],
        [0.04, 0.041],
        [0.05, 0.051],
      ],
      5,
    ],
  ],
  ["CDS.SPREAD", [0.03, [[0.01], [0.012]], 5]],
])("%s does not take rates for times: %#", async (name, args) => {
  expect(await refusal(name, ...args)).toMatch(/looks like rates with no times/);
});

test("amounts, tenors and deltas are read as desks write them", async () => {
  const swap = (notional) => number("SWAP.PV", 0.04, 0, 5, 0.035, `notional=${notional}`);
  for (const [text, size] of Object.entries({
    "750k": 75e4,
    "10mm": 1e7,
    "10 MM": 1e7,
    "2.5bn": 2.5e9,
    "-1,5 mio": -1.5e6,
  }))
    expect(await swap(text)).toBe(await swap(size));
  expect(await refusal("SWAP.PV", 0.04, 0, 5, 0.035, "notional=10m")).toMatch(/thousands or millions/);
  expect(await numbers("CURVE.DF", 0.04, [["5A", "5 ans", "60 mois"]])).toEqual(Array(3).fill(Math.exp(-0.2)));
  expect(await refusal("CURVE.DF", 0.04, "45k")).toMatch(/cannot read/);
  expect(await number("CURVE.DF", 0.04, "10BD")).toBe(await number("CURVE.DF", 0.04, "2W"));
  const [plain, ...others] = await numbers(
    "FX.OPTION",
    0.03,
    0.01,
    1.1,
    1,
    [["25P", "25D.P", "25D-P", "25 D_Put"]],
    0.08,
  );
  expect(others).toEqual([plain, plain, plain]);
});

test("only what is close is suggested", async () => {
  const message = (options) => refusal("SWAP.PV", 0.04, 0, 5, 0.035, options);
  expect(await message("arrears=true")).toMatch(/"arrears" is not supported here\. Leave/);
  expect(await message("convention=TONA")).toMatch(/"TONA" is not supported\. Enter EUR/);
  expect(await message("convention=SOFFR")).toMatch(/Did you mean SOFR/);
  expect(await message("notinal=5")).toMatch(/Did you mean notional/);
});

describe("prices in place of volatilities", () => {
  const pricesOf = async (type) => {
    const rows = [];
    for (const [expiry, tenor, vol] of VOLS.slice(1)) {
      const of = (side) => number("SWAPTION.BACH", 0.03, expiry, tenor, 0.035, vol, side);
      rows.push([
        type,
        expiry,
        tenor,
        0.035,
        type === "straddle" ? (await of("payer")) + (await of("receiver")) : await of(type),
      ]);
    }
    return [["Type", "Expiry", "Tenor", "Strike", "Price"], ...rows];
  };
  const market = async (table) =>
    (await spill("HW1F.CALIBRATE", 0.03, table, "output=fit")).slice(1).map((row) => row.at(-3) as number);

  test.each(["payer", "receiver", "straddle"])("calibrate as their volatilities do: %s", async (type) => {
    expectClose(await market(await pricesOf(type)), [0.007, 0.008], 1e-10);
  });

  test("must agree with a Vol beside them", async () => {
    const prices = await pricesOf("payer");
    expect(await market(withColumn(prices, "Vol", 0.007, 0.008))).toEqual([0.007, 0.008]);
    expect(await refusal("HW1F.CALIBRATE", 0.03, withColumn(prices, "Vol", 0.007))).toMatch(
      /row 3, Price: implies a volatility of 0.008/,
    );
  });
});
