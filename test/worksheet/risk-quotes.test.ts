import { MIXED_MARKET, mixedBook, mixedHistory, ONE_OF_EACH_TYPE } from "../../bench/workloads/mixed-book";
import { beside, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const HEADER = ["Name", "Type", "Start", "Tenor", "Strike", "Quote", "Currency", "Liquidity horizon"];
const QUOTES = {
  future: ["SOFR", "future", "M26", "3M", "", 96.5],
  sofr2: ["SOFR", "ois", "", "2Y", "", 0.034],
  sofr4: ["SOFR", "ois", "", "4Y", "", 0.035],
  sofr10: ["SOFR", "ois", "", "10Y", "", 0.038],
  estr: ["ESTR", "ois", "", "5Y", "", 0.023],
  fx: ["EURUSD", "spot", "", "", "", 1.16],
  points1: ["EURUSD", "fxswap", "", "6M", "", 0.007],
  points2: ["EURUSD", "fxswap", "", "2Y", "", 0.026],
  fxVol: ["EURUSD", "option", "1Y", "", "", 0.08],
  reversal: ["EURUSD", "option", "1Y", "", "25RR", -0.005],
  butterfly: ["EURUSD", "option", "1Y", "", "25BF", 0.002],
  share: ["Big Co", "spot", "", "", "", 50, "EUR"],
  dividend: ["Big Co", "dividend", "", "1Y", "", 0.03],
  shareVol1: ["Big Co", "option", "1Y", "", "", 0.2],
  shareVol2: ["Big Co", "option", "2Y", "", "", 0.21],
  shareVol3: ["Big Co", "option", "3Y", "", "", 0.22],
  cds3: ["ACME", "cds", "", "3Y", "", 0.008],
  cds5: ["ACME", "cds", "", "5Y", "", 0.01],
  atm: ["SOFR", "swaption", "2Y", "5Y", "", 0.009],
  correlation: ["CMS10Y/CMS2Y", "correlation", "", "", "", 0.8],
  wing: ["SOFR", "swaption", "2Y", "5Y", "ATM+50bp", 0.0095],
};
const padded = (row) => HEADER.map((_, c) => row[c] ?? "");
const marketOf = (quotes = {}, horizons = {}) => [
  padded(["Valuation date", "2026-03-02"]),
  HEADER,
  ...Object.entries(QUOTES).map(([key, row]) =>
    padded(row)
      .with(5, quotes[key] ?? row[5])
      .with(7, horizons[key] ?? ""),
  ),
];
const MARKET = marketOf();
const TRADES = {
  swap: ["swap", "payer", 1e7, "", "7Y", 0.036, "", ""],
  swaption: ["swaption", "payer", 2e7, "2Y", "5Y", 0.042, "", ""],
  fxOption: ["call", "", 5e6, "9M", "", 1.22, "EURUSD", ""],
  shareOption: ["put", "", -1e5, "2Y", "", 48, "Big Co", ""],
  cds: ["cds", "seller", 1e7, "", "4Y", 0.01, "", "ACME"],
};
const bookOf = (...ids) => [
  ["Id", "Type", "Side", "Notional", "Expiry", "Tenor", "Strike", "Underlying", "Issuer"],
  ...ids.map((id) => [id, ...TRADES[id]]),
];
const BOOK = bookOf(...Object.keys(TRADES));
const total = async (market, book, options = "") =>
  beside(await spill("PORTFOLIO.PV", market, book, "", options), "Total") as number;
const profitAt = async (quotes, book = BOOK) => (await total(marketOf(quotes), book)) - (await total(MARKET, book));
/** One move from each column's first level to its second, and then none. */
const historyOf = (columns: Record<string, unknown[]>) => [
  Object.keys(columns),
  ...[0, 1, 1].map((day) => Object.values(columns).map((levels) => levels[day])),
];
const firstProfit = async (history, book = BOOK) =>
  (await numbers("RISK.HISTORICAL", MARKET, book, "", history, "horizon=1; output=pnl; missing=hold"))[0];

const SWINGS = {
  "SOFR 2Y": [0.034, 0.002],
  "SOFR 10Y": [0.038, 0.002],
  ESTR: [0.023, 0.001],
  EURUSD: [1.16, 0.02],
  "EURUSD 2Y": [0.026, 0.001],
  "Big Co": [50, 2],
  "ACME 5Y": [0.01, 0.001],
  "Big Co dividend": [0.03, 0.001],
  "Big Co option 1Y": [0.2, 0.01],
  "EURUSD option 1Y": [0.08, 0.005],
  "SOFR swaption 2Y 5Y": [0.009, 0.0004],
};
const wandering = (keeps: (label: string) => boolean = () => true, days = 31) => {
  const kept = Object.entries(SWINGS).flatMap(([label, sizes], j) => (keeps(label) ? [{ label, sizes, j }] : []));
  return [
    kept.map(({ label }) => label),
    ...Array.from({ length: days }, (_, i) =>
      kept.map(({ sizes, j }) => sizes[0] + sizes[1] * Math.sin(i * i * (1 + j / 7))),
    ),
  ];
};
const risk = (name, history, options = "", market = MARKET, book = BOOK) =>
  spill(name, market, book, "", history, `horizon=1; ${options}`);

describe("a scenario is the book on the market of the moved quotes", () => {
  test.each([
    [
      "a curve between and beyond its columns",
      { "SOFR 2Y": [0.05, 0.051], "sofr ois 120M": [0.04, 0.043] },
      { future: 96.4, sofr2: 0.035, sofr4: 0.0365, sofr10: 0.041 },
    ],
    ["a future by its price", { "SOFR M26": [95, 94.8], "SOFR 2Y": [0.03, 0.03] }, { future: 96.3 }],
    ["spots by their ratios", { "EUR/USD": [1.25, 1.2], "Big Co": [10, 11] }, { fx: 1.16 * 0.96, share: 55 }],
    [
      "forward points, in proportion to a shorter maturity",
      { "EURUSD 2Y": [0.02, 0.024] },
      { points1: 0.008, points2: 0.03 },
    ],
    [
      "credit and dividends",
      { "ACME 5Y (bp)": [200, 230], "Big Co dividend yield 1Y": [0.02, 0.025] },
      { cds3: 0.011, cds5: 0.013, dividend: 0.035 },
    ],
    [
      "lognormal volatilities, linear in their ratios",
      { "Big Co option 1Y": [0.3, 0.36], "Big Co option 3Y": [0.3, 0.3] },
      { shareVol1: 0.24, shareVol2: 0.231 },
    ],
    [
      "a smile with the money",
      { "EURUSD option 1Y": [0.1, 0.11], "SOFR swaption 2Yx5Y": [0.007, 0.008] },
      { fxVol: 0.088, reversal: -0.0055, butterfly: 0.0022, atm: 0.01, wing: 0.0105 },
    ],
    [
      "strikes with columns of their own",
      {
        "EURUSD option 1Y 25RR": [0.001, -0.002],
        "SOFR swaption 2Y 5Y": [0.007, 0.008],
        "SOFR swaption 2Y 5Y ATM+50bp": [0.007, 0.0075],
      },
      { reversal: -0.008, atm: 0.01, wing: 0.01 },
    ],
    [
      "a missing level, from its neighbours",
      { "SOFR 2Y": [0.05, 0.051], "SOFR 4Y": ["n/a", 0.05], "SOFR 10Y": [0.04, 0.043] },
      { future: 96.4, sofr2: 0.035, sofr4: 0.0365, sofr10: 0.041 },
    ],
    [
      "tenors alone, as the market's index",
      { "2Y": [0.05, 0.051], "10Y": [0.04, 0.041] },
      { future: 96.4, sofr2: 0.035, sofr4: 0.036, sofr10: 0.039 },
    ],
    [
      "a spread or a volatility that would pass 0",
      { "ACME 5Y": [0.05, 0.02], "SOFR swaption 2Y 5Y": [0.02, 0.005] },
      { cds3: "1e-12%", cds5: "1e-12%", atm: 1e-14, wing: 1e-14 },
    ],
  ])("%s", async (_, columns, quotes) => {
    const expected = await profitAt(quotes);
    expect(Math.abs(expected)).toBeGreaterThan(10);
    expectClose(await firstProfit(historyOf(columns)), expected, 1e-7);
  });

  test("a Unit setting scales rates, and leaves prices and points", async () => {
    const history = [
      ["Unit", "%", "", ""],
      ...historyOf({ "SOFR 2Y": [5, 5.1], "SOFR M26": [95, 94.9], "Big Co": [10, 11], "EURUSD 2Y": [0.02, 0.024] }),
    ];
    const quotes = {
      future: 96.4,
      sofr2: 0.035,
      sofr4: 0.036,
      sofr10: 0.039,
      share: 55,
      points1: 0.008,
      points2: 0.03,
    };
    expectClose(await firstProfit(history), await profitAt(quotes), 1e-7);
  });

  test("every type of trade, with every quote moved", async () => {
    const [labels, ...rows] = mixedHistory(3) as number[][];
    const moved = MIXED_MARKET.map((row, r) => {
      const j = r - 2;
      if (j < 0 || j >= labels.length) return row;
      const isRatio = row[1] === "spot" || row[1] === "option";
      return row.with(
        5,
        isRatio ? (Number(row[5]) * rows[1][j]) / rows[0][j] : Number(row[5]) + rows[1][j] - rows[0][j],
      );
    });
    const values = async (market) => under(await spill("PORTFOLIO.PV", market, ONE_OF_EACH_TYPE, ""), "PV") as number[];
    const [before, after] = [await values(MIXED_MARKET), await values(moved)];
    for (const [i, trade] of ONE_OF_EACH_TYPE.slice(1).entries()) {
      const [profit] = await numbers(
        "RISK.HISTORICAL",
        MIXED_MARKET,
        [ONE_OF_EACH_TYPE[0], trade],
        "",
        [labels, ...rows],
        "horizon=1; pnl",
      );
      expect(profit).not.toBe(0);
      expectClose(profit, after[i] - before[i], 1e-6, 1e-4);
    }
  });

  test.each([
    ["max(4 * (CMS10Y - CMS2Y), 0)", ""],
    ["4%", "1Y"],
  ])("a note that pays %s, with the first call %j", async (coupon, firstCall) => {
    const book = [
      ["Type", "Notional", "Start", "Tenor", "Coupon", "First call"],
      ["note", 1e7, "1M", "3Y", coupon, firstCall],
    ];
    const history = historyOf({
      "SOFR 2Y": [0.05, 0.051],
      "SOFR swaption 2Y 5Y": [0.007, 0.008],
      "CMS2Y/CMS10Y correlation": [0.9, 0.8],
    });
    const quotes = {
      future: 96.4,
      sofr2: 0.035,
      sofr4: 0.036,
      sofr10: 0.039,
      atm: 0.01,
      wing: 0.0105,
      correlation: 0.7,
    };
    expectClose(await firstProfit(history, book), await profitAt(quotes, book), 1e-7);
  });

  test("profits are converted at the scenario's spot, and a book in its own currency needs none", async () => {
    const book = [
      ["Type", "Notional", "Tenor", "Index"],
      ["zc", 1e6, "3Y", "ESTR"],
    ];
    const value = await total(MARKET, book);
    expectClose(await firstProfit(historyOf({ EURUSD: [1, 1.1] }), book), 0.1 * value, 1e-10);
    const history = wandering((label) => label === "ESTR");
    expect(await refusal("RISK.HISTORICAL", MARKET, book, "", history)).toMatch(
      /no column for EURUSD spot, .*such as EURUSD, or set missing=hold/,
    );
    expect(beside(await risk("RISK.HISTORICAL", history, "currency=EUR", MARKET, book), "VaR")).toBeGreaterThan(0);
  });
});

describe("what has no column", () => {
  test("a curve is refused by name only if the book depends on it", async () => {
    const history = wandering((label) => !label.startsWith("ACME"));
    for (const name of ["RISK.HISTORICAL", "RISK.PARAMETRIC"]) {
      expect(await refusal(name, MARKET, BOOK, "", history)).toMatch(/^#VALUE! history: has no column for ACME cds/);
      await risk(name, history, "", MARKET, bookOf("swap", "fxOption"));
    }
  });

  test("the audit names all that is held", async () => {
    const history = wandering((label) => !/ACME|dividend|swaption/.test(label));
    const audit = await risk("RISK.HISTORICAL", history, "missing=hold; output=audit");
    const held = audit.filter((row) => String(row[3]).startsWith("held")).map((row) => row[1]);
    expect(held).toEqual(["BIGCO dividend", "ACME cds", "SOFR swaption"]);
  });

  test.each(["RISK.HISTORICAL", "RISK.PARAMETRIC"])("%s finds no risk if nothing moves", async (name) => {
    const table = await risk(
      name,
      wandering((label) => label === "ESTR", 60),
      "missing=hold",
      MARKET,
      bookOf("swap"),
    );
    expect(Math.abs(beside(table, "VaR") as number)).toBe(0);
  });

  test("a trade's own volatility and spread are named as held", async () => {
    const book = [
      ["Type", "Side", "Notional", "Start", "Tenor", "Strike", "Vol", "Credit spread"],
      ["swaption", "payer", 1e6, "1Y", "2Y", 0.03, "80bp", ""],
      ["bond", "", 1e6, "", "3Y", 0.03, "", "50bp"],
    ];
    const audit = await risk("RISK.HISTORICAL", wandering(), "output=audit", MARKET, book);
    expect(audit.filter((row) => String(row[3]).startsWith("held")).map((row) => row[1])).toEqual([
      "trades' own Vol",
      "trades' own Credit spread",
    ]);
  });

  test("a simulation refuses a spot or a credit, and names what it holds", async () => {
    const call = (book, options) =>
      ["RISK.MONTECARLO", MARKET, book, "", [[0.05, 0.008]], `paths=20; ${options}`] as const;
    expect(await refusal(...call(bookOf("cds"), ""))).toMatch(/draws rates only, but the book depends on ACME cds too/);
    expect(beside(await spill(...call(bookOf("swap"), "")), "Held")).toBe("nothing");
    expect(beside(await spill(...call(bookOf("swaption"), "")), "Held")).toBe("SOFR swaption");
    expect(beside(await spill(...call(bookOf("swaption", "shareOption"), "missing=hold; volOfVol=30%")), "Held")).toBe(
      "spreads between SOFR and ESTR; EURUSD spot; BIGCO spot; BIGCO dividend; BIGCO option",
    );
  });
});

test.each([
  [{ "SOFT 2Y": [0.03, 0.031] }, /"SOFT 2Y" starts with no Name of the market. Did you mean SOFR/],
  [
    { "SOFR 7Y": [0.03, 0.031] },
    /"SOFR 7Y" is no quote of the market. Name one, such as SOFR future M26 3M, SOFR ois 2Y/,
  ],
  [{ SOFR: [0.03, 0.031] }, /"SOFR" could be several quotes/],
  [{ "SOFR 2Y": [0.03, 0.031], "SOFR ois 24M": [0.03, 0.031] }, /are the same quote/],
  [{ "SOFR 2Y": [3.1, 3.2] }, /row 2, SOFR 2Y: is 310%, far from today's 3.4%/],
  [{ "ACME 5Y": [0.85, 0.9] }, /row 2, ACME 5Y: is 85%, far from today's 1%/],
  [{ "EURUSD 2Y": [260, 250] }, /not pips/],
  [{ "Big Co": [0.01, -0.02] }, /row 3, Big Co: is -0.02, but this quote is above 0/],
  [{ "SOFR 2Y": [0.03, 0.031], "Big Co": ["n/a", 50] }, /row 2, Big Co: is empty, and no other column/],
  [{ "ACME 3Y": [0.01, 0.15], "ACME 5Y": [0.01, 0.01] }, /in the scenario from row 2 to row 3 of history/],
])("the history %j is refused", async (columns, message) => {
  expect(await refusal("RISK.HISTORICAL", MARKET, BOOK, "", historyOf(columns), "horizon=1; missing=hold")).toMatch(
    message,
  );
});

test("options and arguments that would do nothing are refused", async () => {
  const history = wandering();
  expect(await refusal("RISK.HISTORICAL", MARKET, BOOK, "70bp", history)).toMatch(/vols: stands in for the market's/);
  expect(await refusal("RISK.HISTORICAL", MARKET, BOOK, "", history, "", history)).toMatch(
    /volHistory: is not read beside a market/,
  );
  expect(await refusal("RISK.HISTORICAL", MARKET, BOOK, "", history, "volChanges=relative")).toMatch(
    /volChanges: means nothing/,
  );
  expect(
    await refusal("RISK.HISTORICAL", 0.03, bookOf("swap"), "", historyOf({ "2Y": [0.03, 0.031] }), "missing=hold"),
  ).toMatch(/missing: means nothing/);
});

describe.each(["RISK.HISTORICAL", "RISK.PARAMETRIC"])("the parts of %s", (name) => {
  const alone = async (labels: RegExp, figure = "ES") =>
    beside(
      await risk(
        name,
        wandering((label) => labels.test(label)),
        "missing=hold",
      ),
      figure,
    ) as number;

  test("a kind of factor is its columns alone", async () => {
    const table = await risk(name, wandering(), "output=kinds");
    const rows = table.slice(table.findIndex(([label]) => label === "Kind") + 1);
    const kinds = {
      Rates: /^(SOFR \d|ESTR|EURUSD 2Y)/,
      Credit: /ACME/,
      FX: /^EURUSD$/,
      Equity: /^Big Co( dividend)?$/,
      Volatility: /option|swaption/,
    };
    expect(rows.map(([kind]) => kind)).toEqual(Object.keys(kinds));
    for (const [i, labels] of Object.values(kinds).entries())
      expectClose(rows[i].slice(1) as number[], [await alone(labels, "VaR"), await alone(labels)], 1e-7);
  });

  test("output=frtb moves what is as illiquid as each horizon, and RISK.FRTB reads it", async () => {
    const table = await risk(name, wandering(), "output=frtb");
    const expected = [
      await alone(/./),
      await alone(/option|swaption|ACME|dividend/),
      await alone(/EURUSD option|swaption|ACME/),
      await alone(/swaption/),
      0,
    ];
    expect(under(table, "Horizon")).toEqual([10, 20, 40, 60, 120]);
    expectClose(under(table, "ES") as number[], expected, 1e-7);
    expectClose(
      await number("RISK.FRTB", table),
      Math.hypot(...[1, 1, 2, 2, 6].map((weight, j) => Math.sqrt(weight) * expected[j])),
      1e-7,
    );
    const own = await risk(name, wandering(), "output=frtb", marketOf({}, { cds3: 120, cds5: 120 }));
    expectClose(under(own, "ES")[4] as number, await alone(/ACME/), 1e-7);
    expect(await refusal(name, marketOf({}, { cds3: 30 }), BOOK, "", wandering(), "frtb")).toMatch(
      /row 19, Liquidity horizon: 30 is none of Basel's/,
    );
  });

  test("the trades' contributions add up to the shortfall", async () => {
    const parts = under(await risk(name, wandering(), "output=contributions"), "ES contribution") as number[];
    expectClose(
      parts.reduce((a, b) => a + b),
      await alone(/./),
      1e-7,
    );
  });
});

test("the parametric deviation is that of the profits, where the moves are small", async () => {
  const [labels, ...rows] = wandering() as number[][];
  const history = [labels, ...rows.map((row) => row.map((level, j) => rows[0][j] + (level - rows[0][j]) / 1000))];
  const pnl = (await risk("RISK.HISTORICAL", history, "output=pnl")).flat() as number[];
  const mean = pnl.reduce((a, b) => a + b) / pnl.length;
  const deviation = Math.sqrt(pnl.reduce((sum, profit) => sum + (profit - mean) ** 2, 0) / (pnl.length - 1));
  expectClose(beside(await risk("RISK.PARAMETRIC", history), "Std deviation") as number, deviation, 1e-4);
});

test("the proxy of a mixed book is within its bracket", async () => {
  const book = mixedBook(0.02).filter(([, type]) => type !== "bermudan" && type !== "cancellable");
  const [proxy, full] = [
    await risk("RISK.HISTORICAL", mixedHistory(151), "", MIXED_MARKET, book),
    await risk("RISK.HISTORICAL", mixedHistory(151), "full", MIXED_MARKET, book),
  ];
  const error = beside(proxy, "Proxy error") as number;
  expect(error).toBeLessThanOrEqual(1e-3);
  for (const label of ["VaR", "ES"])
    expectClose(beside(proxy, label) as number, beside(full, label) as number, error + 1e-12);
});

describe("a fixed grid", () => {
  const MODEL = [[0.05, 0.008]];
  const call = (options) =>
    ["RISK.MONTECARLO", 0.03, bookOf("swaption"), "70bp", MODEL, `paths=400; horizon=60; ${options}`] as const;
  const pnlOf = (options) => numbers(...call(`output=pnl; ${options}`));

  test("converges on full revaluation as it gains points, and states its miss", async () => {
    const full = await pnlOf("full");
    const size = Math.max(...full.map(Math.abs));
    const misses: number[] = [];
    for (const points of [3, 6, 12])
      misses.push(Math.max(...(await pnlOf(`points=${points}`)).map((profit, i) => Math.abs(profit - full[i]))) / size);
    expect(misses[0]).toBeGreaterThan(1e-3);
    expect(misses[1]).toBeLessThan(misses[0] / 10);
    expect(misses[2]).toBeLessThan(1e-6);
    const table = await spill(...call("points=3; output=repriced"));
    const [proxies, exact] = ["Proxy", "Full"].map((label) => under(table, label) as number[]);
    expect(beside(table, "Pricings")).toBe(3 + exact.length);
    expectClose(
      beside(table, "Proxy error") as number,
      Math.max(...exact.map((profit, i) => Math.abs(proxies[i] / profit - 1))),
      1e-9,
    );
  });

  test("spans factors of different units on a market", async () => {
    const history = wandering((label) => /^(SOFR 2Y|Big Co)$/.test(label));
    const pnl = async (options) =>
      (
        await risk(
          "RISK.HISTORICAL",
          history,
          `missing=hold; output=pnl; ${options}`,
          MARKET,
          bookOf("swap", "shareOption"),
        )
      ).flat() as number[];
    expectClose(await pnl("components=2; points=8"), await pnl("full"), 1e-5, 1);
  });

  test.each([
    ["points=5,3", /asks for 2 components, but the scenarios have 1/],
    ["components=2", /components: needs the points/],
    ["components=3; points=5,3", /is 3, but points lists 2/],
    ["points=5; method=full", /points: is for method=chebyshev/],
    ["points=5; tolerance=1%", /tolerance: is not kept/],
    ["components=8; points=9", /20,000/],
  ])("%s is refused", async (options, message) => expect(await refusal(...call(options))).toMatch(message));
});

test("a pair's history that is upside down is refused, where its level shows it", async () => {
  const history = historyOf({ EURUSD: [1 / 15, 1 / 16] });
  const call = (market) => [market, bookOf("fxOption"), "", history, "horizon=1; missing=hold"];
  expect(await refusal("RISK.HISTORICAL", ...call(marketOf({ fx: 15 })))).toMatch(
    /EURUSD: is quoted the other way round/,
  );
  expect(beside(await spill("RISK.HISTORICAL", ...call(MARKET)), "VaR")).toBeGreaterThan(0);
});
