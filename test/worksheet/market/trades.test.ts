import { calendarOf } from "../../../src/core/time/calendar";
import {
  bookOf,
  DESK,
  ESTR,
  EURUSD,
  fixingOn,
  fixings,
  marketOf,
  quotes,
  serial,
  SOFR,
  tableOf,
  TODAY,
  valueOf,
} from "../../support/desk";
import { beside, expectClose, number, onEveryPlatform, refusal, spill, under } from "../../support/sheet";
import { HW1F } from "../../support/xva";

const SWAP = { Type: "swap", Side: "payer", Start: "2026-02-10", Tenor: "4Y", Strike: 0.033 };
const flowsOf = (trade, market = DESK) => spill("PORTFOLIO.CASHFLOWS", market, bookOf(trade));
const refused = (trades, market: unknown = DESK) => refusal("PORTFOLIO.PV", market, bookOf(trades));

describe("an overnight coupon", () => {
  const calendar = calendarOf(["SOFR"]);

  /** The rate, day by day as its definition reads. */
  async function byDefinition(
    market,
    today,
    start,
    end,
    { Lookback = 0, Lockout = 0, Averaging = false, "Observation shift": isShifted = false },
  ) {
    const back = (day) => (Lookback ? calendar.addBusinessDays(day, -Lookback) : day);
    const next = (day) => calendar.addBusinessDays(day, 1);
    const days = [];
    for (let day = start; day < end; day = next(day)) days.push(day);
    let [growth, sum, total] = [1, 0, 0];
    for (const [i, day] of days.entries()) {
      const read = back(days[Math.min(i, days.length - 1 - Lockout)]);
      const rate =
        read < serial(today) ? fixingOn(read, 0.036) : await number("CURVE.FORWARD", market, read, next(read));
      const weight = isShifted ? next(back(day)) - back(day) : next(day) - day;
      [growth, sum, total] = [growth * (1 + (rate * weight) / 360), sum + rate * weight, total + weight];
    }
    return Averaging ? sum / total : ((growth - 1) * 360) / total;
  }

  test.each([
    {},
    { Lookback: 2 },
    { Lookback: 3, "Observation shift": true },
    { Lockout: 3 },
    { Averaging: true },
    { Lookback: 2, Lockout: 2, Averaging: true },
  ])("across Good Friday 2023 follows its definition: %j", async (terms) => {
    // Before it, within it, and with all its rates known but its payment to come.
    for (const today of ["2023-03-20", "2023-04-12", "2023-04-28"]) {
      const market = marketOf([...SOFR, ...fixings("SOFR", "SOFR", 0.036, "2023-03-01", today)], today);
      const rates = under(
        await flowsOf({ ...SWAP, Start: "2023-03-27", Tenor: "1M", Spread: 0.001, ...terms }, market),
        "Rate",
      );
      expectClose(
        rates[1] - 0.001,
        await byDefinition(market, today, serial("2023-03-27"), serial("2023-04-27"), terms),
        0,
        1e-13,
      );
    }
  });

  test("that lacks a fixing names the index and the day, unless the trade has its own", async () => {
    const market = marketOf([
      ...SOFR,
      ...fixings("SOFR", "SOFR", 0.036, "2026-02-02").filter(({ Start }) => Start !== "2026-03-05"),
    ]);
    expect(await refused({ ...SWAP, Id: "A" }, market)).toMatch(/row 2 \(A\).*SOFR fixing of 2026-03-05/);
    const curve = await spill("MARKET.CURVE", market);
    expectClose(
      await valueOf(market, { ...SWAP, Fixing: 0.04 }),
      await valueOf(curve, { ...SWAP, Fixing: 0.04 }),
      1e-12,
    );
  });
});

describe("a term is the same as a column and as an option", () => {
  const optionsOf = (terms) =>
    Object.entries(terms)
      .map(([name, value]) => `${name}=${value}`)
      .join("; ");

  test.each([
    { Notionals: "1, 0.7, 0.4, 0.2", Spreads: "10bp, 0bp, 20bp, 30bp" },
    { Amortisation: "annuity", Lookback: 2, "Observation shift": true },
    { Strikes: "3.3%, 3%, 4%, 5%", Averaging: true, "Payment lag": 5 },
    { Index: "EURIBOR6M", Gearing: -1, Spread: 0.05, Floor: "0%", Cap: 0.03 },
    { Floor: 0.035, Vol: 0.012, Lockout: 2, "Credit spread": 0.01 },
    { Currency: "EUR", Collateral: "USD", "Roll day": 10 },
  ])("of a swap: %j", async (terms) => {
    const inBook = await spill(
      "PORTFOLIO.PV",
      DESK,
      bookOf({ ...SWAP, ...terms }),
      null,
      `all; currency=${terms.Index || terms.Currency ? "EUR" : "USD"}`,
    );
    const alone = (name, more = "") => spill(name, DESK, SWAP.Start, "4Y", 0.033, `${optionsOf(terms)}; ${more}`);
    const [value, delta] = [under(inBook, "PV")[0], under(inBook, "Delta")[0]];
    const figures = await alone("SWAP.PV", "all");
    expectClose(
      [beside(figures, "Price"), beside(await alone("SWAP.CASHFLOWS"), "Total")] as number[],
      [value, value],
      1e-11,
    );
    expectClose(
      [beside(figures, "Delta"), beside(await alone("SWAP.DELTA"), "Total")] as number[],
      [delta, delta],
      1e-6,
    );
    expectClose(beside(figures, "Gamma") as number, under(inBook, "Gamma")[0], 1e-3);
  });

  test.each([
    [
      "CAP.BACH",
      ["1Y", 0, null],
      { Type: "cap", Start: 0, Tenor: "1Y" },
      { Strikes: "3%, 3.2%, 3.4%, 3.4%", Amortisation: "linear", Lookback: 2 },
    ],
    [
      "SWAPTION.BACH",
      ["2Y", "4Y", 0.04, null],
      { Type: "swaption", Side: "payer", Expiry: "2Y", Tenor: "4Y", Strike: 0.04 },
      { Amortisation: "annuity", Spread: 0.002, Notice: "1M" },
    ],
    [
      "SWAPTION.BACH",
      ["1Y", "2Y", 0.04, 0.009],
      { Type: "swaption", Side: "payer", Expiry: "1Y", Tenor: "2Y", Strike: 0.04, Vol: 0.009 },
      { Start: "Z28", Settlement: "cash" },
    ],
    [
      "HW1F.BERMUDAN",
      [null, "1Y", "4Y", 0],
      { Type: "bermudan", Side: "payer", Start: "1Y", Tenor: "4Y" },
      { Strikes: "3%, 3.5%, 4%, 4.5%", Exercises: "2Y, 3Y", Notice: "10D" },
    ],
    [
      "HW1F.CANCELLABLE",
      [null, "1Y", "4Y", 0.036],
      { ...SWAP, Type: "cancellable", Start: "1Y", Strike: 0.036 },
      { Amortisation: "linear", "First call": "2Y", Spread: 0.001 },
    ],
  ])("of %s: %#", async (name, args, trade, terms) => {
    expectClose(
      await number(name, DESK, ...args, optionsOf(terms)),
      await valueOf(DESK, { ...trade, ...terms }),
      0,
      /HW1F/.test(name) ? 3e-7 : 1e-13,
    );
  });

  test("of a bond", async () => {
    const terms = { Strikes: "5%, 4%, 3%, 2%", Notionals: "1, 1, 0.6, 0.3", Issuer: "ACME", "Credit spread": 0.002 };
    const alone = await number(
      "BOND.PRICE",
      DESK,
      "2029-06-15",
      0,
      `${optionsOf(terms)}; issue=2025-06-15; settlement=0D; output=dirty`,
    );
    expectClose(
      alone,
      await valueOf(DESK, { Type: "bond", Start: "2025-06-15", Maturity: "2029-06-15", ...terms }),
      1e-13,
    );
  });
});

describe("notionals", () => {
  test("as amounts are shares of the first", async () => {
    const shares = await valueOf(DESK, { ...SWAP, Notional: 8e6, Notionals: "1, 0.75, 0.5, 0.25" });
    const amounts = [
      { Notionals: "8mm, 6mm, 4mm, 2mm" },
      { Notional: 8e6, Notionals: "8,000,000, 6,000,000, 4,000,000, 2,000,000" },
      { Notional: 8e6, Amortisation: "linear" },
    ];
    for (const terms of amounts)
      expectClose(under(await spill("PORTFOLIO.PV", DESK, tableOf({ ...SWAP, ...terms })), "PV"), [shares], 1e-13);
  });

  test("of an annuity make its payments level", async () => {
    const table = await flowsOf({ Type: "bond", Tenor: "4Y", Strike: 0.05, Amortisation: "annuity" });
    const amounts = under(table, "Amount");
    expectClose(
      [0, 2, 4, 6].map((i) => amounts[i] + amounts[i + 1]),
      new Array(4).fill(0.05 / (1 - 1.05 ** -4)),
      1e-13,
    );
  });

  test("that fall make a swap a sum of shorter ones, and its option one on that", async () => {
    const layers = ["1Y", "2Y", "3Y"].map((Tenor) => ({ ...SWAP, Index: "EURIBOR3M", Tenor, Notional: 1 / 3 }));
    expectClose(
      await valueOf(DESK, { ...layers[2], Notional: 1, Amortisation: "linear" }),
      await valueOf(DESK, layers),
      1e-12,
    );
    const forward = { Start: "2Y", Tenor: "3Y", Strikes: "3%, 4%, 5%", Spread: 0.002, Amortisation: "linear" };
    const options = [
      { Type: "swaption", Side: "payer", ...forward },
      { Type: "swaption", Side: "receiver", ...forward, Notional: -1 },
    ];
    expectClose(
      await valueOf(DESK, options),
      await number("SWAP.PV", DESK, "2028-04-19", "3Y", 0, "strikes=3%,4%,5%; spread=20bp; amortisation=linear"),
      1e-11,
    );
  });
});

describe("a floor", () => {
  const note = { Type: "frn", Index: "EURIBOR6M", Start: "2026-02-10", Tenor: "3Y", Spread: -0.02, Vol: 0.008 };

  test("of 0 is real where blanks arrive as such, and is otherwise refused unless it is text", async () => {
    const [plain, floored] = [
      await valueOf(DESK, { ...note, Floor: "none" }),
      await valueOf(DESK, { ...note, Floor: "0%" }),
    ];
    expect(floored - plain).toBeGreaterThan(1e-3);
    const [empty, missing, zero] = onEveryPlatform(
      bookOf(
        [
          { ...note, Floor: 0 },
          { ...note, Cap: 0 },
        ].map((trade) => ({ ...trade, Trader: "" })),
      ),
    );
    for (const trades of [empty, missing])
      expectClose(under(await spill("PORTFOLIO.PV", DESK, trades), "PV"), [floored, plain], 1e-14);
    expect(await refusal("PORTFOLIO.PV", DESK, zero)).toMatch(/row 2, Floor: is 0, which may be an empty cell/);
  });

  test("is the floorlets on its index, and at the cap's level makes the coupon fixed", async () => {
    const floor = {
      Type: "floor",
      Index: "EURIBOR6M",
      Start: "2026-02-10",
      Tenor: "3Y",
      Strike: 0.015,
      "First period": true,
      Notional: 2,
      Vol: 0.008,
    };
    expectClose(
      await valueOf(DESK, { ...note, Gearing: 2, Floor: 0.01 }),
      await valueOf(DESK, [{ ...note, Gearing: 2 }, floor]),
      1e-13,
    );
    expectClose(
      under(await flowsOf({ ...note, Floor: 0.01, Cap: 0.01 }), "Rate").slice(0, -1),
      new Array(6).fill(0.01),
      1e-12,
    );
  });
});

test.each([
  [
    "a digital call and put pay every accrual",
    [{ Side: "call" }, { Side: "put" }].map((side) => ({
      Type: "digital",
      Index: "EURIBOR6M",
      Start: "2026-02-10",
      Tenor: "2Y",
      Strike: 0.025,
      "First period": true,
      ...side,
    })),
    [
      {
        Type: "leg",
        Side: "receive",
        Index: "EURIBOR6M",
        Start: "2026-02-10",
        Tenor: "2Y",
        Coupon: 1,
        Frequency: "6M",
        "Day count": "ACT/360",
      },
    ],
  ],
  [
    "two legs are a swap",
    [
      { Side: "pay", Coupon: 0.033 },
      { Side: "receive", Coupon: "RATE", Notional: 2 },
    ].map((leg) => ({ Id: "A", Type: "leg", Start: SWAP.Start, Tenor: "4Y", ...leg })),
    [{ ...SWAP, Gearing: 2 }],
  ],
  [
    "a call less a put is a forward",
    [{ Type: "call" }, { Type: "put", Notional: -1 }].map((one) => ({
      Underlying: "SX5E",
      Expiry: "2027-09-17",
      Strike: 5000,
      ...one,
    })),
    [{ Type: "forward", Underlying: "SX5E", Maturity: "2027-09-17", Strike: 5000 }],
  ],
  [
    "a forward on the inverse pair is the opposite one",
    [{ Type: "forward", Underlying: "EURUSD", Maturity: "2Y", Strike: 1.25 }],
    [{ Type: "forward", Underlying: "USDEUR", Maturity: "2Y", Strike: 0.8, Notional: -1.25 }],
  ],
  [
    "a zero-coupon inflation cap less its floor is the swap",
    [{ Side: "cap" }, { Side: "floor", Notional: -1 }].map((one) => ({
      Type: "inflation cap",
      Style: "zero-coupon",
      Index: "HICP",
      Start: "2026-02-10",
      Tenor: "5Y",
      Strike: 0.025,
      Vol: 0.01,
      ...one,
    })),
    [{ Type: "inflation swap", Side: "payer", Index: "HICP", Start: "2026-02-10", Tenor: "5Y", Strike: 0.025 }],
  ],
  [
    "an option on a bond with no coupon is one on a zero",
    [{ Type: "bondoption", Side: "call", Start: "1Y", Maturity: "2031-04-16", Strike: 0.86, Coupon: "0%" }],
    [{ Type: "zcoption", Side: "call", Start: "1Y", Maturity: "2031-04-16", Strike: 0.86 }],
  ],
])("%s", async (title, first, second) => {
  // The two forwards convert at the spot quote, and so differ by two days' carry.
  expectClose(await valueOf(DESK, first), await valueOf(DESK, second), /inverse/.test(title) ? 2e-4 : 1e-9);
});

test.each([
  { Type: "basis", Side: "payer", Index: "EURIBOR6M", Tenor: "10Y", Spread: 0.0004 },
  { Type: "basis", Side: "payer", Index: "FEDFUNDS", Tenor: "5Y", Spread: -0.0003 },
  { Type: "xccy", Side: "payer", Index: "ESTR", Tenor: "5Y", Spread: -0.0006 },
  { Type: "xccy", Side: "receiver", Index: "SOFR", Against: "ESTR", Tenor: "5Y", Spread: -0.0006 },
  { Type: "forward", Underlying: "EURUSD", Maturity: "1Y", Strike: 1.178 },
  { Type: "future", Start: "J26", Tenor: "1M", Strike: 96.38 },
  { Type: "inflation swap", Side: "payer", Index: "HICP", Tenor: "10Y", Strike: 0.021 },
])("the market's own $Type is worth nothing at its quote, which is its par rate", async (trade) => {
  const table = await spill("PORTFOLIO.PV", DESK, bookOf(trade), null, "details; horizon=1W");
  expectClose([under(table, "PV")[0], under(table, "Par rate")[0]], [0, trade.Strike ?? trade.Spread], 1e-10, 1e-13);
});

test("a CDS is CDS.PV's price, and an issuer's zero is its survival and its recovery", async () => {
  const credit = [
    ["Maturity", "Spread"],
    ["3Y", 0.012],
    ["5Y", 0.016],
  ];
  const alone = await spill("CDS.PV", DESK, credit, "2030-06-20", 0.01, "all");
  expectClose(
    await valueOf(DESK, { Type: "cds", Side: "seller", Issuer: "ACME", Maturity: "2030-06-20", Strike: 0.01 }),
    -beside(alone, "Price"),
    1e-12,
  );
  const survived =
    (await number("CDS.SURVIVAL", DESK, credit, "2030-06-20")) * (await number("CURVE.DF", DESK, "2030-06-20"));
  expectClose(
    await valueOf(DESK, { Type: "zc", Issuer: "ACME", Maturity: "2030-06-20" }),
    survived + ((beside(alone, "Protection") as number) * 0.4) / 0.6,
    1e-11,
  );
});

test("a linker grows with the index from its base", async () => {
  const flat = marketOf([
    ...ESTR,
    ...quotes("HICP", "inflation", { "10Y": 0.02 }),
    { Name: "HICP", Type: "fixing", Start: "2026-01-01", Quote: 120 },
  ]);
  const amounts = under(
    await flowsOf({ Type: "linker", Maturity: "2028-04-01", Strike: 0.01, "Base index": 100 }, flat),
    "Amount",
  );
  expectClose(amounts, [0.012 * 1.02, 0.012 * 1.02 ** 2, 1.2 * 1.02 ** 2], 1e-12);
});

test("a start that is an IMM code rolls on third Wednesdays", async () => {
  const ends = under(await flowsOf({ Type: "frn", Index: "EURIBOR3M", Start: "Z26", Tenor: "1Y" }), "End").slice(0, -1);
  expect(ends).toEqual(["2027-03-17", "2027-06-16", "2027-09-15", "2027-12-15"].map(serial));
});

test("an amortising cancellable in steps has one value on paths and on the grid", async () => {
  const terms = { Start: "1Y", Tenor: "3Y", Strikes: "3%, 3.5%, 4%", Notionals: "1, 0.6, 0.3", Spread: 0.001 };
  const table = await spill(
    "XVA.EXPOSURE",
    DESK,
    bookOf({ Type: "cancellable", Side: "payer", ...terms }),
    HW1F,
    "paths=20000; step=1Y; horizon=1Y; output=all",
  );
  const price = await number(
    "HW1F.CANCELLABLE",
    DESK,
    HW1F,
    "1Y",
    "3Y",
    0,
    "strikes=3%,3.5%,4%; notionals=1,0.6,0.3; spread=10bp",
  );
  expectClose(under(table, "Expected value")[0], price, 0, 3e-7);
  expectClose(under(table, "Discounted EE")[1], price, 0.03);
});

describe("a bond's market", () => {
  const on = (today) => [
    ["Valuation date", today],
    ["Maturity", "Zero"],
    ["10Y", 0.04],
  ];

  test("of Treasuries takes simple interest in the last period, as Excel's PRICE is documented to", async () => {
    // Settlement on 16 September leaves 152 of the period's 184 days.
    const expected = 1.01125 / (1 + (152 / 184) * 0.0205) - (0.01125 * 32) / 184;
    expectClose(await number("BOND.PRICE", on("2026-09-15"), "2027-02-15", 0.0225, "UST; yield=4.1%"), expected, 1e-14);
    expectClose(await number("BOND.YIELD", on("2026-09-15"), "2027-02-15", 0.0225, expected, "UST"), 0.041, 1e-11);
  });

  test("of gilts goes ex-dividend after the seventh business day before the coupon", async () => {
    const accrued = (today) => number("BOND.PRICE", on(today), "2034-12-07", 0.04, "GILT; output=accrued");
    // They settle on 26 and 27 November, in a period of 183 days.
    expectClose(
      [await accrued("2026-11-25"), await accrued("2026-11-26")],
      [(0.02 * 172) / 183, (-0.02 * 10) / 183],
      1e-13,
    );
    expect(
      under(await spill("BOND.CASHFLOWS", on("2026-11-26"), "2034-12-07", 0.04, "GILT"), "Amount").slice(0, 2),
    ).toEqual([0, 0.02]);
  });

  test("must be in the curve's currency", async () => {
    expect(await refusal("BOND.PRICE", DESK, "5Y", 0.04, "GILT")).toMatch(
      /is for bonds in GBP, but the curve is in USD/,
    );
  });

  test("has a Z-spread in any compounding, and an asset-swap spread", async () => {
    const price = 0.05 / (Math.exp(0.03) + 0.01) + 1.05 / (Math.exp(0.03) + 0.01) ** 2;
    expectClose(await number("BOND.YIELD", 0.03, 2, 0.05, price, "output=spread; compounding=annual"), 0.01, 1e-11);
    expectClose(await number("BOND.PRICE", 0.03, 2, 0.05, "spread=1%; spreadCompounding=annual"), price, 1e-14);
    const annuity = [0.5, 1, 1.5, 2].reduce((sum, time) => sum + Math.exp(-0.03 * time) / 2, 0);
    expectClose(
      await number("BOND.YIELD", 0.03, 2, 0.05, price, "output=assetSwap"),
      ((await number("BOND.PRICE", 0.03, 2, 0.05)) - price) / annuity,
      1e-11,
    );
  });
});

test.each([
  [{ ...SWAP, Index: "SONIA" }, /row 2, Index: the market has no quotes of the index "SONIA"/],
  [{ ...SWAP, Index: "ESTR", Currency: "USD" }, /Currency: is USD, but/],
  [{ ...SWAP, Index: "EURIBOR6M", Lookback: 2 }, /lookback: is for an overnight rate/],
  [{ ...SWAP, Index: "EURIBOR6M", "Float frequency": "3M" }, /EURIBOR6M is a 6M term rate/],
  [{ ...SWAP, "Observation shift": true }, /needs a Lookback/],
  [{ ...SWAP, Notionals: "1, 0.5" }, /has 2 values, but there are 4 fixed periods/],
  [
    { ...SWAP, Notional: 5e6, Notionals: "4mm, 3mm, 2mm, 1mm" },
    /Notionals: start at 4000000, but the Notional is 5000000/,
  ],
  [{ ...SWAP, Floor: 0.03, Cap: 0.02 }, /is below the floor/],
  [{ ...SWAP, Floor: 0.03, Vol: 0.2 }, /Vol: 0.2 is too large for a normal volatility/],
  [{ ...SWAP, Index: "ESTR", Floor: 0.01 }, /no volatilities of ESTR/],
  [{ ...SWAP, Type: "cancellable", Floor: 0.01 }, /Floor: a cancellable takes none/],
  [{ ...SWAP, Collateral: "JPY" }, /Collateral: the market has no curve in JPY/],
  [{ ...SWAP, Type: "swaption", Start: "3Y", Expiry: "1Y" }, /is a midcurve/],
  [{ ...SWAP, Type: "frn", Side: "" }, /a frn has no fixed rate/],
  [
    { Type: "xccy", Side: "payer", Index: "ESTR", Start: "2026-02-10", Tenor: "3Y" },
    /needs the exchange rate.*EURUSD fixing of 2026-02-06/,
  ],
  [{ Type: "cds", Side: "long", Issuer: "ACME", Tenor: "5Y", Strike: 0.01 }, /Enter buyer or seller/],
  [{ Type: "bond", Issuer: "Acne", Tenor: "5Y", Strike: 0.01 }, /Issuer: the market has no cds quotes of "Acne"/],
  [
    { Type: "inflation swap", Side: "payer", Index: "HICP", Start: "2025-06-10", Tenor: "5Y", Strike: 0.02 },
    /HICP fixing of 2025-03-01/,
  ],
])("a trade that cannot be valued stops the call: %#", async (trade, message) => {
  expect(await refused(trade)).toMatch(message);
});

test("a currency with no spot, or a trade that needs a market, is refused with its row", async () => {
  const euros = { Id: "E", ...SWAP, Start: "1Y", Index: "ESTR" };
  expect(await refused(euros, marketOf([...SOFR, ...ESTR], TODAY))).toMatch(
    /row 2 \(E\): the market has no spot between EUR and USD/,
  );
  expectClose(
    await valueOf(marketOf([...SOFR, ...ESTR, EURUSD[0]]), euros),
    1.16 * (await valueOf(marketOf(ESTR), euros)),
    1e-13,
  );
  expect(await refused({ Type: "forward", Underlying: "EURUSD", Maturity: 1, Strike: 1 }, 0.03)).toMatch(
    /row 2: a forward needs more than one curve has/,
  );
});

test("a strike on an asset may be a share of its spot, or an offset from its forward", async () => {
  const put = (Strike) => ({ Type: "put", Underlying: "SX5E", Expiry: "1Y", Strike });
  const [forward] = under(await spill("PORTFOLIO.PV", DESK, bookOf(put("ATM")), null, "details"), "Par rate");
  for (const [text, level] of [
    ["90%", 0.9 * 5200],
    ["ATM-100", forward - 100],
    ["ATM+5%", 1.05 * forward],
  ])
    expectClose(await valueOf(DESK, put(text)), await valueOf(DESK, put(level)), 1e-12);
  expect(await refusal("PORTFOLIO.PV", DESK, bookOf(put(0.9)))).toMatch(
    /row 2, Strike: 0.9 looks like a share of the spot/,
  );
  const swap = { Type: "xccy", Side: "payer", Index: "ESTR", Tenor: "3Y", Strike: "ATM+5%" };
  expect(await refusal("PORTFOLIO.PV", DESK, bookOf(swap))).toMatch(/row 2, Strike: .*exchange rate/);
});
