import { TRADE_KINDS } from "../../../src/core/products/resolve";
import {
  bookOf,
  DESK,
  ESTR,
  EURIBOR,
  fixings,
  marketOf,
  MIXED,
  PAST,
  QUOTED,
  quotes,
  SOFR,
  tableOf,
  TODAY,
  valueOf,
} from "../../support/desk";
import { beside, expectClose, number, refusal, spill, under } from "../../support/sheet";

const BOOK = bookOf(Object.entries(MIXED).map(([Id, trade]) => ({ Id, ...trade })));
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const valuesOn = async (market, book = BOOK) => under(await spill("PORTFOLIO.PV", market, book), "PV");

/** The move in a row's quote that its risk is for. */
function moveOf({ Type, Quote }) {
  return Type === "future" ? -0.01 : Type === "spot" ? Quote / 100 : Type === "option" ? 0.01 : 1e-4;
}

test("the mixed book has every type that a market values", () => {
  const types = new Set(Object.values(MIXED).map(({ Type }) => Type));
  expect(TRADE_KINDS.filter(({ name }) => !types.has(name) && name !== "note").map(({ name }) => name)).toEqual([]);
});

test("every trade's cash flows, unshocked stress and profit over no time agree with its value", async () => {
  const [values, flows] = [await valuesOn(DESK), await spill("PORTFOLIO.CASHFLOWS", DESK, BOOK)];
  expectClose(
    Object.keys(MIXED).map((id) => sum(flows.filter((row) => row[0] === id).map((row) => row.at(-1) as number))),
    values,
    1e-9,
    1e-10,
  );
  const explained = await spill("PORTFOLIO.EXPLAIN", DESK, DESK, BOOK);
  expectClose([beside(explained, "Before"), beside(explained, "After")] as number[], [sum(values), sum(values)], 1e-10);
  expect(Math.max(...under(explained, "P&L").map(Math.abs))).toBeLessThan(1e-8);
  expectClose(
    under(
      await spill("PORTFOLIO.STRESS", DESK, BOOK, [
        ["Scenario", "Shift"],
        ["None", "0bp"],
      ]),
      "P&L",
    ),
    [0],
    0,
    1e-14,
  );
});

describe.each(["log-linear", "monotone cubic"])("risk on a %s market", (method) => {
  const meeting = { Name: "SOFR", Type: "meeting", Start: "2026-06-18" };
  const marketWith = (rows) => marketOf([...rows, meeting, ...PAST], TODAY, ["Interpolation", method]);

  test("is what bumping each quote and building again gives, trade by trade", async () => {
    const [byTrade, total] = await Promise.all(
      ["trades", "book"].map((output) => spill("PORTFOLIO.RISK", marketWith(QUOTED), BOOK, null, `output=${output}`)),
    );
    expect(total).toHaveLength(QUOTED.length + 1);
    for (const [i, row] of QUOTED.entries()) {
      const share = row.Type === "spot" || row.Type === "option" ? 0.002 : 0.1;
      const [up, down] = await Promise.all(
        [1, -1].map((sign) =>
          valuesOn(marketWith(QUOTED.with(i, { ...row, Quote: row.Quote + sign * share * moveOf(row) }))),
        ),
      );
      const bumped = up.map((value, trade) => (value - down[trade]) / (2 * share));
      const own = byTrade.filter((line) => line.slice(1, 6).join() === total[i + 1].slice(0, 5).join());
      const risks = Object.keys(MIXED).map((id) => (own.find((line) => line[0] === id)?.[6] as number) ?? 0);
      expectClose([...risks, total[i + 1][5] as number], [...bumped, sum(bumped)], 2e-4, 3e-9);
    }
  });
});

test("the hedges, booked as trades, cancel the risk", async () => {
  const rows = QUOTED.filter(({ Type, Strike }) => !/turn|dividend/.test(Type) && !/RR|BF/.test(Strike));
  const market = marketOf([...rows, ...PAST]);
  const held = Object.values(MIXED);
  const risk = await spill("PORTFOLIO.RISK", market, bookOf(held));
  const [strikes, spot] = [
    under(
      await spill(
        "PORTFOLIO.PV",
        market,
        bookOf({ Type: "forward", Underlying: "EURUSD", Maturity: "1Y", Strike: 1 }),
        null,
        "details",
      ),
      "Par rate",
    ),
    "2026-04-20",
  ];
  const curves = await Promise.all(["SOFR", "ESTR"].map((index) => spill("MARKET.CURVE", market, index)));
  const atm =
    (await number("FX.STRIKE", ...curves, 1.16, "1Y", "ATM", 0.075, "pair=EURUSD")) /
    (await number("FX.OPTION", ...curves, 1.16, "1Y", 1, 0.075, "output=forward"));
  const hedges = rows.flatMap(({ Name, Type, Start, Tenor, Strike, Quote }, i): object[] => {
    const Notional = under(risk, "Hedge")[i];
    const [onIndex, onSpot] = [
      { Index: Name, Side: "payer", Start: 0, Tenor, Notional },
      { Underlying: Name, Notional },
    ];
    const trades = {
      ois: [{ ...onIndex, Type: "swap", Strike: Quote }],
      swap: [{ ...onIndex, Type, Strike: Quote }],
      basis: [{ ...onIndex, Type, Spread: Quote }],
      xccy: [{ ...onIndex, Type, Index: "ESTR", Spread: Quote }],
      inflation: [{ ...onIndex, Type: "inflation swap", Strike: Quote }],
      future: [{ Type, Start, Tenor, Notional, Strike: Quote }],
      swaption: [{ ...onIndex, Type, Start, Strike: Strike || "ATM" }],
      cap: [{ ...onIndex, Type, Side: "", Strike: Strike || "ATM" }],
      cds: [{ Type, Side: "buyer", Issuer: Name, Tenor, Notional, Strike: Quote }],
      option: [
        { ...onSpot, Type: "call", Expiry: Start, Strike: Name === "EURUSD" ? `ATM+${100 * (atm - 1)}%` : "ATM" },
      ],
      spot: [{ ...onSpot, Type: "forward", Maturity: Name === "EURUSD" ? spot : "1D", Strike: Quote }],
      fxswap: [
        { ...onSpot, Type: "forward", Maturity: Tenor, Strike: strikes[0] },
        { ...onSpot, Type: "forward", Maturity: spot, Strike: 1.16, Notional: -Notional },
      ],
    }[Type];
    return Notional === 0 ? [] : trades;
  });
  const left = under(await spill("PORTFOLIO.RISK", market, bookOf([...held, ...hedges])), "Sensitivity");
  // A hedge of a spot is bought for settlement a day or two away, and so has that little risk to rates.
  expectClose(
    left,
    left.map(() => 0),
    0,
    4e-6,
  );
  expect(Math.max(...under(risk, "Sensitivity").map(Math.abs))).toBeGreaterThan(1e-2);
});

test("gamma is the change in a sensitivity", async () => {
  const [trade, at] = [bookOf({ ...MIXED["a swaption"], Notional: 1e8 }), 3];
  const risk = (move, options = "") =>
    spill(
      "PORTFOLIO.RISK",
      marketOf(QUOTED.with(at, { ...QUOTED[at], Quote: QUOTED[at].Quote + move }).concat(PAST)),
      trade,
      null,
      options,
    );
  const [up, down] = [await risk(1e-4), await risk(-1e-4)].map((table) => under(table, "Sensitivity")[at]);
  expectClose(under(await risk(0, "gamma"), "Gamma")[at], (up - down) / 2, 1e-3);
});

describe("a stress", () => {
  const stressed = async (...shifts) =>
    under(
      await spill("PORTFOLIO.STRESS", DESK, BOOK, tableOf(...shifts.map((shift) => ({ Scenario: "A", ...shift })))),
      "P&L",
    )[0];

  test.each([
    [
      [{ Shift: "50bp" }],
      ({ Type, Quote }) => (Type === "future" ? Quote - 0.5 : /ois|^swap$/.test(Type) ? Quote + 0.005 : Quote),
    ],
    [
      [
        { Name: "Euribor 6M", Shift: "5bp" },
        { Name: "ACME", Tenor: "60M", Shift: "30bp" },
      ],
      ({ Name, Type, Tenor, Quote }) =>
        Quote + (Name === "EURIBOR6M" && Type === "basis" ? 0.0005 : Name === "ACME" && Tenor === "5Y" ? 0.003 : 0),
    ],
    [
      [
        { Name: "EURUSD", Shift: -0.1 },
        { Type: "spot", Shift: "5%" },
      ],
      ({ Name, Type, Quote }) => (Type === "spot" ? Quote * 1.05 * (Name === "EURUSD" ? 0.9 : 1) : Quote),
    ],
  ])("is the book on the moved quotes: %#", async (shifts, moved) => {
    const market = marketOf([...QUOTED.map((row) => ({ ...row, Quote: moved(row) })), ...PAST]);
    expectClose(await stressed(...shifts), sum(await valuesOn(market)) - sum(await valuesOn(DESK)), 1e-8);
  });

  test.each([
    [{ Name: "SOFR", Tenor: "7Y", Shift: 0.01 }, /scenarios, row 2: matches no quote/],
    [{ Type: "fixing", Shift: 0.01 }, /fixings never move/],
    [{ Type: "cap", Shift: -0.01 }, /takes the cap quote in row \d+ of the market to -/],
    [{ Name: "SOFR", Shift: 0.25 }, /too large for a shift of a rate/],
  ])("that would do nothing, or nonsense, is refused: %j", async (shift, message) => {
    expect(await refusal("PORTFOLIO.STRESS", DESK, BOOK, tableOf({ Scenario: "A", ...shift }))).toMatch(message);
  });
});

describe("a profit", () => {
  const LATER = "2026-05-12";
  const since = [
    ...fixings("SOFR", "SOFR", 0.036, TODAY, LATER),
    ...fixings("FEDFUNDS", "US", 0.036, TODAY, LATER),
    ...["ESTR", "EURIBOR3M", "EURIBOR6M"].flatMap((name) => fixings(name, "TARGET", 0.02, TODAY, LATER)),
  ];
  const live = QUOTED.filter(({ Start }) => Start !== "J26");
  const [before, later] = [marketOf([...live, ...PAST]), (rows) => marketOf([...rows, ...PAST, ...since], LATER)];
  const causes = (table) => Object.fromEntries(table.slice(5));

  test("on unchanged quotes is carry and fixings alone", async () => {
    const { Carry, Fixings, ...others } = causes(await spill("PORTFOLIO.EXPLAIN", before, later(live), BOOK));
    expect(Math.min(Math.abs(Carry), Math.abs(Fixings))).toBeGreaterThan(1e-6);
    expect(Math.max(...Object.values(others).map(Math.abs))).toBeLessThan(1e-9);
    const details = await spill("PORTFOLIO.PV", before, BOOK, null, `details; horizon=${LATER}`);
    expectClose(sum([...under(details, "Carry"), ...under(details, "Roll-down")]), Carry, 1e-9);
  });

  test("on moved quotes goes to the names that moved, and leaves only the third order", async () => {
    const moved = (size) =>
      live.map((row) =>
        /ESTR|SX5E|ACME/.test(row.Name)
          ? {
              ...row,
              Quote: row.Quote + size * (row.Type === "spot" ? 2 : row.Type === "option" ? 1 : 8) * moveOf(row),
            }
          : row,
      );
    const table = await spill("PORTFOLIO.EXPLAIN", before, later(moved(1)), BOOK);
    const found = causes(table);
    expect(Object.keys(found).filter((cause) => Math.abs(found[cause]) > 1e-12)).toEqual([
      "Carry",
      "Fixings",
      "ESTR rates",
      "SX5E spot",
      "SX5E dividends",
      "SX5E volatilities",
      "ACME spreads",
      "Second order",
      "Unexplained",
    ]);
    expectClose(sum(Object.values(found)), beside(table, "Total") as number, 1e-12);
    const half = causes(await spill("PORTFOLIO.EXPLAIN", before, later(moved(0.5)), BOOK));
    expectClose([found["Second order"] / half["Second order"], found.Unexplained / half.Unexplained], [4, 8], 0.1);
  });

  test("has the cash of what was paid or ended, and ages what was booked from spot", async () => {
    const rows = [...ESTR, ...EURIBOR];
    const fixing = (Start, Quote) => ({ Name: "EURIBOR3M", Type: "fixing", Start, Quote });
    const [first, second] = [
      marketOf([...rows, fixing("2026-01-27", 0.02)]),
      marketOf([...rows, fixing(TODAY, 0.025)], LATER),
    ];
    const ending = { Type: "frn", Index: "EURIBOR3M", Start: "2025-04-29", Tenor: "1Y" };
    const fresh = { Type: "swap", Side: "payer", Index: "EURIBOR3M", Start: 0, Tenor: "2Y", Strike: "ATM" };
    const table = await spill("PORTFOLIO.EXPLAIN", first, second, bookOf([ending, fresh]));
    expectClose(
      [beside(table, "Cash"), beside(table, "After")] as number[],
      [1 + (0.02 * 90) / 360, await valueOf(second, { ...fresh, Start: "2026-04-20", Strike: 0.0225 })],
      1e-10,
    );
  });

  test("takes a swaption that expired in the money for its swap, and counts a CDS's premium", async () => {
    const credit = quotes("ACME", "cds", { "5Y": 0.016 });
    const [first, second] = [
      marketOf([...SOFR, ...credit], "2026-06-15"),
      marketOf([...SOFR, ...credit, ...fixings("SOFR", "SOFR", 0.036, "2026-06-15", "2026-06-25")], "2026-06-25"),
    ];
    const terms = { Tenor: "2Y", Strike: 0.02 };
    const cds = { Type: "cds", Side: "buyer", Issuer: "ACME", Maturity: "2031-06-20", Strike: 0.01 };
    const options = ["payer", "receiver"].map((Side) => ({
      Type: "swaption",
      Side,
      Start: "2026-06-16",
      Vol: 0.01,
      ...terms,
    }));
    const table = await spill("PORTFOLIO.EXPLAIN", first, second, bookOf([...options, cds]));
    expectClose(
      [beside(table, "After"), beside(table, "Cash")] as number[],
      [
        await valueOf(second, [{ Type: "swap", Side: "payer", Start: "2026-06-18", ...terms }, cds]),
        (-0.01 * 94) / 360,
      ],
      1e-10,
    );
    expect(await refusal("PORTFOLIO.EXPLAIN", second, first, bookOf(cds))).toMatch(
      /after: .*Give the earlier market first/,
    );
  });
});

test("a trade's details are its accrued interest, its DV01 and what its coupons earn", async () => {
  const bond = { Type: "bond", Start: "2025-06-16", Maturity: "2030-06-16", Strike: 0.05, Notional: 365 };
  const flat = [
    ["Valuation date", TODAY],
    ["Maturity", "Zero"],
    ["10Y", "0%"],
  ];
  const [, , [, value, par, accrued, , carry, rollDown]] = await spill(
    "PORTFOLIO.PV",
    flat,
    bookOf(bond),
    null,
    "details; horizon=2026-05-16",
  );
  expectClose(
    [value, par, accrued, carry, rollDown] as number[],
    [365 * 1.25, 0, 0.05 * 304, 0.05 * 30, -0.05 * 30],
    1e-12,
    1e-12,
  );
  const swap = bookOf({ Type: "swap", Side: "payer", Start: "2026-02-10", Tenor: "4Y", Strike: "0%" });
  const [details, risk] = [
    await spill("PORTFOLIO.PV", DESK, swap, null, "details"),
    await spill("PORTFOLIO.RISK", DESK, swap),
  ];
  const past = PAST.filter(({ Name, Start }) => Name === "SOFR" && Start >= "2026-02-10");
  const days = (from, to) => (Date.parse(to) - Date.parse(from)) / 864e5;
  const earned =
    past.reduce(
      (growth, { Start, Quote }, i) => growth * (1 + (Quote * days(Start, past[i + 1]?.Start ?? TODAY)) / 360),
      1,
    ) - 1;
  expectClose(
    [under(details, "Accrued")[0], under(details, "DV01")[0]],
    [earned, sum(under(risk, "Sensitivity").slice(0, 7))],
    1e-7,
  );
});

test("risk names a short deposit as the market does, and that name finds it again", async () => {
  const market = marketOf([...quotes("ESTR", "deposit", { ON: 0.019, TN: 0.0191, SN: 0.0192 }), ...ESTR]);
  const held = bookOf({ Type: "zc", Maturity: "2026-04-20" });
  const risk = await spill("PORTFOLIO.RISK", market, held);
  expect(risk.slice(1, 4).map((row) => row.slice(2, 4))).toEqual([
    ["", "ON"],
    ["", "TN"],
    ["", "SN"],
  ]);
  const stressed = await spill("PORTFOLIO.STRESS", market, held, tableOf({ Scenario: "A", Tenor: "TN", Shift: "1bp" }));
  expectClose(under(stressed, "P&L"), [under(risk, "Sensitivity")[1]], 1e-4);
  const history = [
    ["ESTR deposit ON", "ESTR deposit TN", "ESTR deposit SN"],
    [0.02, 0.02, 0.02],
    [0.02, 0.0201, 0.02],
    [0.02, 0.0201, 0.02],
  ];
  const [[profit]] = await spill("RISK.HISTORICAL", market, held, "", history, "horizon=1; pnl");
  expectClose(profit as number, under(stressed, "P&L")[0], 1e-6);
});
