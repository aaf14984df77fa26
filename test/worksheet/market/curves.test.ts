import { calendarOf } from "../../../src/core/time/calendar";
import { isoDate, isWeekend } from "../../../src/core/time/day";
import { QuotedMarket } from "../../../src/core/quoted-market/quoted-market";
import reference from "../../reference/market.json";
import {
  bookOf,
  DESK,
  ESTR,
  EURIBOR,
  EURUSD,
  fixingOn,
  fixings,
  marketOf,
  PAST,
  QUOTED,
  quotes,
  serial,
  SOFR,
  TODAY,
} from "../../support/desk";
import { describeMarket, marketCells } from "../../support/market";
import { down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../../support/sheet";

const HEADER = ["Name", "Type", "Start", "Tenor", "Quote"];
const overnight = (market, day) => number("CURVE.FORWARD", market, day, isoDate(serial(day) + 1));
const checked = (market) => spill("MARKET.CHECK", market);
const worstError = async (market) => Math.max(...under(await checked(market), "Error").map(Math.abs));

describe("against QuantLib", () => {
  const market = [
    ["Valuation date", reference.today],
    HEADER,
    ...reference.rows,
    ["EURUSD", "spot", "", "", 1],
    ["GBPUSD", "spot", "", "", 1],
  ];

  test.each(Object.entries(reference.discounts))("%s has the same discount factors", async (index, factors) => {
    const zeros = await numbers("CURVE.ZERO", market, down(...reference.days), `index=${index}; projection`);
    const years = reference.days.map((day) => (serial(day) - serial(reference.today)) / 365);
    expectClose(
      zeros.map((zero, i) => Math.exp(-zero * years[i])),
      factors,
      0,
      1e-11,
    );
  });

  test("trades have the same values", async () => {
    const values = under(
      await spill("PORTFOLIO.PV", market, bookOf(reference.trades.map(([trade]) => trade as object))),
      "PV",
    );
    expectClose(
      values,
      reference.trades.map(([, value]) => value as number),
      0,
      1e-10,
    );
  });

  test.each(Object.entries(reference.holidays))("the calendar %s has the same holidays", (name, holidays) => {
    const days = Array.from(
      { length: serial("2041-01-01") - serial("2023-01-01") },
      (_, i) => serial("2023-01-01") + i,
    );
    expect(
      days.filter((day) => !isWeekend(day) && !calendarOf([name as "CA"]).isBusinessDay(day)).map(isoDate),
    ).toEqual(holidays);
  });
});

describe.each(["log-linear", "linear zero", "monotone cubic"])("a %s market", (method) => {
  const market = marketOf([...QUOTED, ...PAST], TODAY, ["Interpolation", method]);

  test("reprices every kind of row, in any order, with blanks of any kind", async () => {
    const reversed = marketOf([...QUOTED, ...PAST].reverse(), TODAY, ["Interpolation", method]);
    for (const table of [...onEveryPlatform(market), reversed]) expect(await worstError(table)).toBeLessThan(1e-10);
    const rate = (table) => number("SWAP.RATE", table, "18M", "6Y", "index=Euribor 6M");
    expectClose(await rate(reversed), await rate(market), 1e-12);
  });

  test.each(["SOFR", "EURIBOR6M"])("gives a table of %s that prices as it does", async (index) => {
    const table = await spill("MARKET.CURVE", market, index);
    const isWrittenOut = index === "SOFR" && method !== "log-linear";
    expectClose(
      await number("SWAP.RATE", table, "7M", "6Y"),
      await number("SWAP.RATE", market, "7M", "6Y", `index=${index}`),
      0,
      isWrittenOut ? 1e-8 : 1e-14,
    );
  });
});

test("curves that depend on each other are solved together", async () => {
  const market = marketOf([
    ...quotes("FEDFUNDS", "ois", { "1Y": 0.035, "5Y": 0.037 }),
    ...quotes("SOFR", "basis", { "1Y": 0.0003, "5Y": 0.0004 }, { Against: "FEDFUNDS" }),
  ]);
  expectClose(await numbers("SWAP.RATE", market, 0, down("1Y", "5Y"), "index=SOFR"), [0.0353, 0.0374], 0, 1e-13);
});

describe("a future", () => {
  const past = fixings("SOFR", "SOFR", 0.036, "2026-02-27");
  /** Each calendar day's rate, and the day on which it was set. */
  async function dailyRates(market, from: string, to: string) {
    const calendar = calendarOf(["SOFR"]);
    const rates = [];
    for (let day = serial(from); day < serial(to); day++) {
      const set = calendar.adjust(day, "preceding");
      rates.push([
        set,
        set < serial(TODAY)
          ? fixingOn(set, 0.036)
          : await number("CURVE.FORWARD", market, set, calendar.addBusinessDays(set, 1)),
      ]);
    }
    return rates;
  }

  test("of three months compounds its fixings, over Good Friday too", async () => {
    const market = marketOf([{ Name: "SOFR", Type: "future", Start: "SR3H6", Quote: 96.35 }, ...SOFR, ...past]);
    const rates = await dailyRates(market, "2026-03-18", "2026-06-17");
    const growth = [...new Map(rates)].reduce(
      (all, [set, rate]) => all * (1 + (rate * rates.filter(([day]) => day === set).length) / 360),
      1,
    );
    expectClose(((growth - 1) * 360) / 91, 0.0365, 0, 1e-12);
  });

  test.each([
    ["J26", "2026-04-01", "2026-05-01"],
    ["2026-08", "2026-08-01", "2026-09-01"],
  ])("of the month %s averages its calendar days", async (Start, from, to) => {
    const market = marketOf([{ Name: "SOFR", Type: "future", Start, Tenor: "1M", Quote: 96.35 }, ...SOFR, ...past]);
    const rates = await dailyRates(market, from, to);
    expectClose(rates.reduce((sum, [, rate]) => sum + rate, 0) / rates.length, 0.0365, 0, 1e-12);
  });

  test("less its convexity is the forward rate", async () => {
    const market = marketOf([{ Name: "SOFR", Type: "future", Start: "Z27", Quote: 96.5, Convexity: "1.5bp" }, ...SOFR]);
    expectClose(await number("CURVE.FORWARD", market, "2027-12-15", "2028-03-15"), 0.03485, 0, 1e-13);
    const bought = bookOf({ Type: "future", Start: "Z27", Strike: 96.4, Notional: 1e6 });
    expectClose(under(await spill("PORTFOLIO.PV", market, bought), "PV"), [250], 0, 1e-7);
  });
});

describe("meetings", () => {
  const meetings = ["2026-04-30", "2026-06-18", "2026-07-30"].map((Start) => ({
    Name: "SOFR",
    Type: "meeting",
    Start,
  }));

  test("swaps between them step on the day, and not two days later when they pay", async () => {
    const swaps = [
      [TODAY, "2026-04-30", 0.036],
      ["2026-04-30", "2026-06-18", 0.0335],
    ].map(([Start, Tenor, Quote]) => ({ Name: "SOFR", Type: "ois", Start, Tenor, Quote }));
    const [before, on, later] = await Promise.all(
      ["2026-04-29", "2026-04-30", "2026-05-05"].map((day) => overnight(marketOf([...swaps, ...SOFR]), day)),
    );
    expectClose([before, on], [0.036, 0.0335], 0, 1e-4);
    expectClose(on, later, 1e-10);
  });

  test.each(["log-linear", "monotone cubic"])(
    "that no quote tells apart take the smallest steps, under %s",
    async (method) => {
      const market = marketOf(
        [
          ...meetings,
          ...quotes("SOFR", "ois", { "1W": 0.04 }),
          { Name: "SOFR", Type: "ois", Tenor: "2026-07-30", Quote: 0.037 },
        ],
        TODAY,
        ["Interpolation", method],
      );
      expect(await worstError(market)).toBeLessThan(1e-10);
      const rates = await Promise.all(
        ["2026-04-16", "2026-04-29", "2026-04-30", "2026-06-17", "2026-06-18", "2026-07-29"].map((day) =>
          overnight(market, day),
        ),
      );
      expectClose([rates[1], rates[3], rates[5]], [rates[0], rates[2], rates[4]], 1e-9);
      // The least sum of squared steps makes each in proportion to the days of the swap that follow it: 91 and 42.
      expectClose((rates[2] - rates[0]) / (rates[4] - rates[2]), 91 / 42, 1e-3);
    },
  );

  test("with more quotes than steps give the best fit, and say so", async () => {
    const short = (second) => marketOf([meetings[1], ...quotes("SOFR", "ois", { "1W": 0.036, "2W": second }), ...SOFR]);
    const table = await checked(short(0.0362));
    const [, first, second] = under(table, "Error");
    expectClose(first, -second, 2e-3);
    expect(under(table, "Status").slice(1, 4)).toEqual([
      "best fit between meetings",
      "best fit between meetings",
      "ok",
    ]);
    expect(await refusal("MARKET.CHECK", short(0.046))).toMatch(/row \d.*flat between the meetings miss it by/);
  });
});

test("a turn adds to one day's rate", async () => {
  const market = marketOf([...SOFR, { Name: "SOFR", Type: "turn", Start: "2026-09-30", Quote: "30bp" }]);
  const [before, on, after] = await Promise.all(
    ["2026-09-29", "2026-09-30", "2026-10-01"].map((day) => overnight(market, day)),
  );
  expectClose([on - before, after - before], [0.003, 0], 0, 1e-6);
});

test("today's fixing is used by the market's own swaps, which still reprice", async () => {
  const rows = [...ESTR, ...EURIBOR];
  const market = marketOf([...rows, { Name: "EURIBOR3M", Type: "fixing", Start: TODAY, Quote: 0.03 }]);
  expect(under(await spill("SWAP.CASHFLOWS", market, 0, "2Y", 0.02, "index=EURIBOR3M"), "Rate")[2]).toBeCloseTo(
    0.03,
    14,
  );
  expectClose(await number("SWAP.RATE", market, 0, "2Y", "index=EURIBOR3M"), 0.0225, 1e-12);
  expect(await number("CURVE.DF", market, 3)).toBe(await number("CURVE.DF", marketOf(rows), 3));
});

test("bonds are quoted at par or by their price, in 32nds too", async () => {
  const market = marketOf([
    ...quotes("UST", "bond", { "2Y": 0.035 }),
    ...quotes("UST", "bond", { "2036-02-15": "98-16+" }, { Coupon: 0.04 }),
  ]);
  expectClose(
    [await number("BOND.PRICE", market, "2Y", 0.035), await number("BOND.PRICE", market, "2036-02-15", 0.04)],
    [1, 0.98515625],
    1e-12,
  );
});

test.each([
  ["SARON", 2],
  ["TONA", 2],
  ["CORRA", 1],
  ["AONIA", 1],
  ["BBSW3M", 1],
])("%s starts %d days on, and reprices", async (name, lag) => {
  const market = marketOf(quotes(name, "swap", { "1Y": 0.02, "5Y": 0.025 }), "2026-03-03");
  expect(under(await checked(market), "Start")[0]).toBe(serial("2026-03-03") + lag);
  expectClose(await number("SWAP.RATE", await spill("MARKET.CURVE", market), 0, "5Y"), 0.025, 1e-12);
});

test("an index that is defined on the sheet is as a known one with its conventions", async () => {
  const definition = {
    Type: "index",
    Tenor: "3M",
    Currency: "EUR",
    Calendar: "TARGET",
    "Day count": "ACT/360",
    "Fixed day count": "30/360",
  };
  const swaps = (name) => quotes(name, "swap", { "2Y": 0.0225, "10Y": 0.0285 });
  const own = marketOf([...ESTR, { Name: "House 3M", ...definition }, ...swaps("House 3M")]);
  expectClose(
    await number("SWAP.RATE", own, "1Y", "6Y", "index=House 3M"),
    await number("SWAP.RATE", marketOf([...ESTR, ...swaps("EURIBOR3M")]), "1Y", "6Y", "index=EURIBOR3M"),
    1e-13,
  );
});

test("a risk reversal and a butterfly give the volatilities of the call and the put", async () => {
  const market = marketOf([
    ...SOFR,
    ...ESTR,
    EURUSD[0],
    ...QUOTED.filter(({ Name, Type }) => Name === "EURUSD" && Type === "option"),
  ]);
  const curves = await Promise.all(["SOFR", "ESTR"].map((index) => spill("MARKET.CURVE", market, index)));
  for (const [Type, delta, vol] of [
    ["call", 0.25, 0.08],
    ["put", -0.25, 0.074],
  ] as const) {
    const terms = "pair=EURUSD; calendar=US+TARGET";
    const Strike = await number("FX.STRIKE", ...curves, 1.16, "1Y", delta, vol, terms);
    const price = await number("FX.OPTION", ...curves, 1.16, "1Y", Strike, vol, `${Type}; ${terms}`);
    expectClose(
      under(await spill("PORTFOLIO.PV", market, bookOf({ Type, Underlying: "EURUSD", Expiry: "1Y", Strike })), "PV"),
      [price],
      1e-10,
    );
  }
});

test("functions take the market's index, curves and volatilities", async () => {
  const table = await spill("MARKET.CURVE", DESK, "EURIBOR6M");
  const both = (name, ...args) =>
    Promise.all([number(name, DESK, ...args, "index=EURIBOR6M"), number(name, table, ...args, "")]);
  for (const [name, ...args] of [
    ["CDS.SPREAD", 0.01, "3Y"],
    ["HW1F.CAP", [[0.03, 0.01]], "5Y", 0.03],
    ["FRA.PV", "3M", "6M", 0.02],
  ] as const) {
    const [onMarket, onTable] = await both(name, ...args);
    expectClose(onMarket, onTable, 1e-11);
  }
  expectClose(
    await number("SWAPTION.BACH", DESK, "1Y", "5Y", "ATM"),
    await number("SWAPTION.BACH", DESK, "1Y", "5Y", "ATM", 0.0084),
    1e-14,
  );
  expectClose(
    await number("CAP.BACH", DESK, "5Y", 0.04, null, "index=EURIBOR6M"),
    await number("CAP.BACH", table, "5Y", 0.04, 0.0071),
    1e-11,
  );
  expect(under(await spill("HW1F.CALIBRATE", DESK, null, "output=fit"), "Market")).toHaveLength(3);
});

test("a market is built once for all the formulas on it", async () => {
  const built = jest.spyOn(QuotedMarket, "of");
  const market = () => marketOf(quotes("SONIA", "ois", { "3Y": 0.04123 }));
  for (const tenor of ["1Y", "2Y"]) await number("SWAP.RATE", market(), 0, tenor);
  await checked(market());
  expect(built).toHaveBeenCalledTimes(1);
  built.mockRestore();
});

test.each([
  [[{ Name: "SOFFR", Type: "ois", Tenor: "1Y", Quote: 0.03 }], /row 8, Name: SOFFR is not a known index/],
  [[{ Name: "SOFR", Type: "ois", Tenor: "12M", Quote: 0.036 }], /row 8: contradicts row 4/],
  [[{ Name: "SOFR", Type: "deposit", Tenor: "6M", Quote: 0.04 }], /row 8: contradicts row 3/],
  [[{ Name: "SOFR", Type: "ois", Tenor: "11Y", Quote: 0.9 }], /#N\/A .*no curve reprices it/],
  [[{ Name: "SOFR", Type: "ois", Tenor: "3Y", Quote: 3.5 }], /row 8, Quote: 3.5 is too large for a rate/],
  [[{ Name: "SOFR", Type: "ois", Tenor: "3Y" }], /row 8, Quote: is empty/],
  [
    [{ Name: "SOFR", Type: "ois", Tenor: "3Y", Quote: 0.03, Frequency: "6M" }],
    /row 8, Frequency: is read only in a row of Type index/,
  ],
  [[{ Name: "SOFR", Type: "future", Start: "H26", Quote: 96 }], /row 8.*SOFR fixing of 2026-03-18/],
  [[{ Name: "SOFR", Type: "future", Start: "H25", Quote: 96 }], /row 8.*has expired/],
  [[{ Name: "SOFR", Type: "future", Start: "SR1Z6", Tenor: "3M", Quote: 96 }], /is a 1M contract/],
  [[{ Name: "SOFR", Type: "fixing", Start: "2026-04-17", Quote: 0.03 }], /row 8, Start: is after the valuation date/],
  [[...ESTR, ...EURUSD.slice(1)], /row 11: the market has no spot between EUR and USD/],
  [[...ESTR, EURUSD[0], ...quotes("EURUSD", "fxswap", { "1Y": 180 })], /row 12, Quote: .*Did you mean 180pips/],
  [
    [...ESTR, EURUSD[0], { Name: "EURUSD", Type: "option", Start: "1Y", Strike: "25RR", Quote: 0.01 }],
    /row 12: needs the ATM quote/,
  ],
  [quotes("ACME", "cds", { "1Y": 0.05, "2Y": 0.001 }), /row 9: .*negative hazard/],
])("a bad row is refused by its place: %#", async (rows, message) => {
  expect(await refusal("CURVE.DF", marketOf([...SOFR, ...rows]), 1)).toMatch(message);
});

test.each([
  ["CURVE.DF", [marketOf(SOFR).slice(1), 1], /needs its Valuation date/],
  ["SWAP.RATE", [DESK, 0, "5Y", "index=SONIA"], /index: the market has no quotes of the index "SONIA"\. Enter SOFR/],
  ["SWAP.RATE", [DESK, 0, "5Y", "index=EURIBOR6M; floatFrequency=3M"], /EURIBOR6M is a 6M term rate/],
  ["SWAP.RATE", [DESK, 0, "5Y", "convention=EUR"], /SOFR is an overnight rate in USD/],
  [
    "SWAP.RATE",
    [
      [
        ["Convention", "EUR"],
        ["Maturity", "Zero"],
        [1, 0.02],
      ],
      0,
      "5Y",
      "index=SOFR",
    ],
    /not that of the index "SOFR"/,
  ],
  [
    "SWAPTION.BACH",
    [DESK, "1Y", "5Y", "ATM", null, "index=ESTR"],
    /vol: is empty, and the market has no volatilities of ESTR/,
  ],
  ["FX.OPTION", [DESK, DESK, 1.1, 1, 1.1, 0.08], /domesticCurve: .*Pass MARKET.CURVE/],
  ["MARKET.CHECK", [0.03], /market: is no market/],
])("%s refuses what it would have to guess: %#", async (name, args, message) => {
  expect(await refusal(name, ...args)).toMatch(message);
});

describe("MARKET.JOIN", () => {
  const list = [
    ["Name", "SOFR"],
    ["Type", "ois"],
    ["Tenor", "Quote (bp)"],
    ["1Y", 350],
    ["5Y", 360],
  ];
  const grid = [
    ["Expiry", "2Y", "5Y"],
    ["1Y", 0.008, ""],
    ["5Y", 0.009, 0.0088],
  ];
  const history = [
    ["Date", "SOFR %"],
    ["2026-04-14", 3.61],
    ["2026-04-15", 3.64],
  ];
  const fx = [
    ["Name", "EURUSD"],
    ["Expiry", "ATM", "25RR", "25BF"],
    ["1Y", 0.075, -0.006, 0.002],
  ];

  test("stacks settings, lists, grids and histories, whatever a blank is", async () => {
    for (const holed of onEveryPlatform(grid)) {
      const joined = await spill(
        "MARKET.JOIN",
        [["Valuation date", TODAY]],
        list,
        holed,
        history,
        marketOf([...ESTR, EURUSD[0]]),
        fx,
      );
      const table = await checked(joined);
      expect(under(table, "Type").join()).toBe(
        "ois,ois,swaption,swaption,swaption,fixing,fixing,ois,ois,ois,spot,option,option,option",
      );
      expectClose(
        under(table, "Model").toSorted(),
        [0.035, 0.036, 0.008, 0.009, 0.0088, 0.0361, 0.0364, 0.02, 0.024, 0.027, 1.16, 0.075, -0.006, 0.002].toSorted(),
        1e-9,
      );
      expect(await spill("MARKET.JOIN", joined)).toEqual(joined);
    }
  });

  test.each([
    [[list], /no table has a Valuation date/],
    [[marketOf(SOFR), marketOf(ESTR, "2026-04-17")], /table2, Valuation date: differs/],
    [[marketOf([...SOFR, ...ESTR]), grid], /table2: does not say whose volatilities/],
  ])("refuses what does not fit together: %#", async (tables, message) => {
    expect(await refusal("MARKET.JOIN", ...tables)).toMatch(message);
  });
});

describeMarket("real quotes reprice", () => {
  const rowsOf = (file) => marketCells(file).slice(1);

  test("EUR, 10 February 2025", async () => {
    const [labels, ...basis] = marketCells("eur_2025-02-10_basis_6m_3m.csv");
    const spreads = basis.map((row) => ["EURIBOR6M", "basis", "", row[labels.indexOf("tenor")], row.at(-1)]);
    expect(
      await worstError([["Valuation date", "2025-02-10"], HEADER, ...rowsOf("eur_2025-02-10_curves.csv"), ...spreads]),
    ).toBeLessThan(1e-10);
  });

  test("USD, 19 March 2024", async () => {
    // The file names a future by the month in which its period ends.
    const futures = rowsOf("usd_2024-03-19_sofr_futures.csv").flatMap(([month, tenor, price]) => {
      const [year, end] = String(month).split("-").map(Number);
      const start = new Date(Date.UTC(year, end - 4)).toISOString().slice(0, 7);
      return end % 3 === 0 && start < "2025-12" ? [["SOFR", "future", start, tenor, price]] : [];
    });
    expect(futures.length).toBeGreaterThan(4);
    expect(
      await worstError([["Valuation date", "2024-03-19"], HEADER, ...rowsOf("usd_2024-03-19_curves.csv"), ...futures]),
    ).toBeLessThan(1e-10);
  });
});
