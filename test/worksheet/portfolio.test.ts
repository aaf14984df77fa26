import { hedged } from "../../bench/hard-books";
import { CUBE } from "../../bench/reference-book";
import { bookOf, TRADE_HEADER } from "../support/book";
import { beside, expectClose, number, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const PILLARS = [1, 2, 5, 10, 30];
const undated = (shifts = [0, 0, 0, 0, 0]) => [
  ["Maturity", "Zero"],
  ...PILLARS.map((years, i) => [years, 0.02 + 0.003 * Math.log(years) + shifts[i]]),
];
const dated = (convention, hasProjection) => [
  ["Valuation date", "2025-03-14"],
  ["Convention", convention],
  ["Maturity", "Zero", ...(hasProjection ? ["Projection"] : [])],
  ...PILLARS.map((years, i) => [`${years}Y`, 0.02 + i / 500, ...(hasProjection ? [0.023 + i / 600] : [])]),
];
const LOGNORMAL = [
  ["Vol type", "lognormal"],
  ["Expiry", "Tenor", "Vol"],
  ["1Y", "1Y", 0.3],
  ["5Y", "10Y", 0.22],
];
const valuesOf = async (curve, book, vols, options?) =>
  under(await spill("PORTFOLIO.PV", curve, book, vols, options), "PV");

describe.each([
  ["an undated curve and one volatility", undated(), 0.007],
  ["two dated curves and a SABR cube", dated("EUR", true), CUBE],
  ["a curve with a payment lag and lognormal volatilities", dated("SOFR", false), LOGNORMAL],
])("on %s", (_, curve, vols) => {
  test("each type is worth what its own function gives", async () => {
    const book = bookOf(
      ["swap", "receiver", 2e6, "1Y", "7Y", 0.026],
      ["fra", "payer", 3e6, "1Y", "6M", 0.02],
      ["cap", "", 4e6, 0, "5Y", 0.027],
      ["floor", "", -5e6, 0, "3Y", 0.022],
      ["swaption", "payer", 6e6, "2Y", "5Y", "ATM+25bp"],
      ["bermudan", "receiver", -7e6, "2Y", "5Y", 0.028],
      ["cancellable", "payer", 8e6, "1Y", "5Y", 0.03],
      ["bond", "", 9e6, 0, "6Y", 0.03],
      ["zc", "", 1e6, 0, "4Y"],
    );
    const expected = await Promise.all([
      number("SWAP.PV", curve, "1Y", "7Y", 0.026, "receiver; notional=2e6"),
      number("FRA.PV", curve, "1Y", "6M", 0.02, "notional=3e6"),
      number("CAP.BACH", curve, "5Y", 0.027, vols, "notional=4e6"),
      number("CAP.BACH", curve, "3Y", 0.022, vols, "floor; notional=-5e6"),
      number("SWAPTION.BACH", curve, "2Y", "5Y", "ATM+25bp", vols, "notional=6e6"),
      number("HW1F.BERMUDAN", curve, vols, "2Y", "5Y", 0.028, "receiver; notional=-7e6; a=3%"),
      number("HW1F.CANCELLABLE", curve, vols, "1Y", "5Y", 0.03, "notional=8e6; a=3%"),
      number("BOND.PRICE", curve, "6Y", 0.03, "dirty; notional=9e6"),
      number("CURVE.DF", curve, "4Y").then((discount) => 1e6 * discount),
    ]);
    const table = await spill("PORTFOLIO.PV", curve, book, vols, "a=3%");
    const values = under(table, "PV");
    // The cancellable swap's own function carries the swap through the grid too.
    expectClose(values.splice(6, 1), expected.splice(6, 1), 0, 1);
    // A bond's price is for settlement at spot, and a book's value is for today.
    expectClose(values.splice(6, 1), expected.splice(6, 1), curve[0][0] === "Maturity" ? 1e-12 : 3e-4);
    expectClose(values, expected, 1e-10);
    expectClose(
      beside(table, "Total") as number,
      under(table, "PV").reduce((a, b) => a + b),
      1e-13,
    );
  });

  test("bond options keep put-call parity", async () => {
    const book = bookOf(["zcoption", "call", 1, "2Y", "5Y", 0.87], ["zcoption", "put", 1, "2Y", "5Y", 0.87]);
    const [call, put] = await valuesOf(curve, book, vols);
    const [near, far] = await Promise.all(["2Y", "7Y"].map((time) => number("CURVE.DF", curve, time)));
    expect(put).toBeGreaterThan(0.005);
    expectClose(call - put, far - 0.87 * near, 0, 2e-4 * Number(curve[0][0] !== "Maturity") + 1e-14);
  });
});

test("a bond option is near Hull-White's, on the volatility that the model gives its swaption", async () => {
  const params = [[0.02, 0.008]];
  const swaption = await number("HW1F.SWAPTION", 0.03, params, 2, 5, "ATM");
  const vol = await number("SWAPTION.IMPLIEDVOL", 0.03, 2, 5, "ATM", swaption);
  const [value] = await valuesOf(0.03, bookOf(["zcoption", "call", 1, 2, 5, 0.86]), vol);
  expectClose(value, await number("HW1F.ZCOPTION", 0.03, params, 2, 7, 0.86), 0.005);
});

describe("seasoned trades", () => {
  const discount = (years) => Math.exp(-0.03 * years);

  test("a swap pays its fixing, and then the forwards", async () => {
    const [value] = await valuesOf(0.03, bookOf(["swap", "payer", 1, -0.75, 2, 0.025, 0.04]), null);
    const floating = (1 + 0.04 / 2) * discount(0.25) - discount(1.25);
    expectClose(value, floating - 0.025 * (discount(0.25) + discount(1.25)), 1e-12);
  });

  test("a cap pays its fixed caplet, and holds the rest as options", async () => {
    const [value] = await valuesOf(0.03, bookOf(["cap", "", 1, -0.75, 1.5, 0.025, 0.04]), 0.007);
    const option = await number("OPTION.BACH", 2 * Math.expm1(0.015), 0.025, 0.25, 0.007);
    expectClose(value, 0.5 * 0.015 * discount(0.25) + 0.5 * option * discount(0.75), 1e-12);
  });

  test("a Bermudan keeps the exercises that are left", async () => {
    const [old] = await valuesOf(0.03, bookOf(["bermudan", "payer", 1, -1.5, 6, 0.03]), 0.007);
    expectClose(old, await number("HW1F.BERMUDAN", 0.03, 0.007, 0.5, 4, 0.03), 1e-9);
  });
});

describe("sensitivities", () => {
  const book = bookOf(
    ["swap", "payer", 1e7, 1, 12, 0.026],
    ["swaption", "receiver", -2e7, 2, 5, 0.025],
    ["bermudan", "payer", 1e7, 1, 4, 0.026],
  );

  test("a swap's deltas are those of SWAP.DELTA, on two curves", async () => {
    const curve = dated("EUR", true);
    const ours = await spill("PORTFOLIO.DELTA", curve, book.slice(0, 2), null);
    const theirs = await spill("SWAP.DELTA", curve, 1, 12, 0.026, "notional=1e7");
    expect(under(ours, "Maturity")).toEqual(under(theirs, "Maturity"));
    expectClose(under(ours, "Delta"), under(theirs, "Delta"), 1e-7, 1e-6);
  });

  test("they predict the change in value", async () => {
    const all = await spill("PORTFOLIO.PV", undated(), book, 0.007, "all");
    const [today, delta, gamma, vega] = ["PV", "Delta", "Gamma", "Vega"].map((label) => under(all, label));
    const moved = await valuesOf(undated(PILLARS.map(() => 5e-4)), book, 0.007);
    expectClose(
      moved.map((value, i) => value - today[i] - 5 * delta[i]),
      gamma.map((size) => 12.5 * size),
      0.03,
    );
    const raised = await valuesOf(undated(), book, 0.0071);
    expectClose(
      raised.map((value, i) => value - today[i]),
      vega,
      0.002,
    );

    const buckets = await spill("PORTFOLIO.DELTA", undated(), book, 0.007, "trades");
    expect(buckets[1]).toEqual(["Id", ...PILLARS]);
    const rows = buckets.slice(2).map((row) => row.slice(1) as number[]);
    expectClose(
      rows.map((row) => row.reduce((a, b) => a + b)),
      delta,
      1e-5,
    );
    const twisted = await valuesOf(undated([0, 0, 1e-5, 0, 0]), book, 0.007);
    expectClose(
      twisted.map((value, i) => 10 * (value - today[i])),
      rows.map((row) => row[2]),
      0.002,
    );
  });

  test("a hedged book has none", async () => {
    const table = await spill("PORTFOLIO.DELTA", undated(), await hedged(spill, undated(), book, 0.007), 0.007);
    expectClose(under(table, "Delta"), [0, 0, 0, 0, 0], 0, 1e-3);
  });
});

describe("the table of trades", () => {
  const swap = ["swap", "payer", 1e6, 0, 5, 0.025];

  test("reads alike with blanks of any kind, across, and in other words", async () => {
    const book = [...bookOf(swap, ["cap", "", 1e6, 0, 3, 0.03]), new Array(8).fill("")];
    const expected = await spill("PORTFOLIO.PV", 0.03, book, 0.007);
    expect(under(expected, "Id")).toEqual(["T1", "T2"]);
    const across = book[0].map((_, c) => book.map((row) => row[c]));
    const worded = [
      ["Maturity", "Deal", "Product", "Direction", "Buy/Sell", "Nominal", "Rate (bp)", "Desk"],
      ["5Y", "T1", "IRS", "rec", "sell", 1e6, 250, "A"],
      ["3Y", "T2", "Cap", "", "buy", 1e6, 300, "B"],
    ];
    for (const table of [...onEveryPlatform(book), across, worded])
      expect(await spill("PORTFOLIO.PV", 0.03, table, 0.007)).toEqual(expected);
  });

  test.each([
    [["swop", "payer", 1e6, 0, 5, 0.025], /Type.*Did you mean swap/],
    [["swap", "", 1e6, 0, 5, 0.025], /Side: is empty/],
    [["swap", "payer", "", 0, 5, 0.025], /Notional: is empty/],
    [["swap", "payer", 1e6, 0, 5, 2.5], /Strike.*2.5%/],
    [["swap", "payer", 1e6, -0.25, 5, 0.025], /Fixing column/],
    [["swap", "payer", 1e6, -6, 5, 0.025, 0.02], /./],
    [["swaption", "payer", 1e6, -1, 5, 0.025], /expired/],
    [["bermudan", "payer", 1e6, -4.5, 5, 0.025], /no exercise date left/],
    [["swaption", "payer", 1e6, 1, 5, -0.01], /too low for a lognormal model/],
  ])("%j is refused by its Id", async (trade, pattern) => {
    const message = await refusal("PORTFOLIO.PV", 0.03, bookOf(swap, trade), LOGNORMAL);
    expect(message).toMatch(/^#VALUE! trades, row 3 \(T2\)/);
    expect(message).toMatch(pattern);
  });

  test("refuses a repeated Id, an option without volatilities, and an idle mean reversion", async () => {
    const twice = [TRADE_HEADER, ["A", ...swap], ["A", ...swap]];
    expect(await refusal("PORTFOLIO.PV", 0.03, twice, 0.007)).toMatch(/row 3 \(A\).*same Id/);
    expect(await refusal("PORTFOLIO.PV", 0.03, bookOf(["cap", "", 1, 0, 3, 0.03]), "")).toMatch(/T1.*vols is empty/);
    expect(await refusal("PORTFOLIO.PV", 0.03, bookOf(swap), 0.007, "a=2%")).toMatch(/options, a: is for Bermudans/);
  });
});
