import { beside, expectClose, number, refusal, spill, under } from "../support/sheet";

const MODEL = [
  ["Lags", 0],
  ["Steps a year", 12],
  ["Term", "Index"],
  ["Transform", "logdifference"],
  ["Last", 100],
  ["Constant", 0.005],
  ["Covariance: Index", 0.0016],
];
const args = (...table) => [MODEL, table, 1, "rate=3%; dividends=2%; paths=10"];

test("a swap whose start is under Expiry is not valued as starting today", async () => {
  const header = (label) => ["Type", "Side", "Notional", label, "Tenor", "Strike"];
  const swap = ["swap", "payer", 1, "2Y", "5Y", 0.02];
  expect(await refusal("ESG.PRICE", ...args(header("Expiry"), swap))).toMatch(/row 2.*needs a Start, not an Expiry/);
  expect(await refusal("PORTFOLIO.PV", 0.03, [header("Expiry"), swap], 0.008)).toMatch(/needs a Start/);
  const today = beside(await spill("ESG.PRICE", ...args(header("Start"), swap)), "Total today") as number;
  expectClose(today, await number("SWAP.PV", 0.03, "2Y", "5Y", 0.02), 1e-12);
});

test("instruments are a table of trades, so a Convention column is refused and not passed over", async () => {
  const table = args(["Type", "Notional", "Tenor", "Convention"], ["zc", 1, 5, "SOFR"]);
  expect(await refusal("ESG.PRICE", ...table)).toMatch(/instruments: has a Convention column/);
});

test("an equity forward with a size is not dropped from the total", async () => {
  const table = args(["Type", "Notional", "Expiry", "Strike"], ["equity forward", -1000, "1Y", 100]);
  expect(await refusal("ESG.PRICE", ...table)).toMatch(/Notional: an equity forward is a quote/);
});

test.each([
  [
    { Type: "swap", Side: "payer", Tenor: 5, Strike: 0.02, Underlying: "Index" },
    /Underlying: is "Index", but rates are priced on/,
  ],
  [{ Type: "zero rate", Tenor: 5, Underlying: "USD curve" }, /Underlying: is "USD curve"/],
  [{ Type: "swap rate", Tenor: 5, Frequency: "3M" }, /Frequency: a swap rate takes none/],
  [{ Type: "call", Expiry: 1, Strike: 100, Vol: 0.2, Style: "American" }, /Style: "American" is not supported/],
])("%j is refused, as a term would be ignored", async (terms, message) => {
  const row = { Notional: 1, ...terms };
  expect(await refusal("ESG.PRICE", ...args(Object.keys(row), Object.values(row)))).toMatch(message);
});

test("an overnight cap less its floor is its swap, today and as its periods run", async () => {
  const header = ["Type", "Side", "Notional", "Start", "Tenor", "Strike", "Fixing", "Frequency", "Index", "Vol"];
  const rows = [
    ["cap", "", 1],
    ["floor", "", -1],
    ["swap", "receiver", 1],
  ].map((row) => [...row, -0.4, 3, 0.028, 0.02, "annual", "SOFR", 0.009]);
  for (const steps of [1, 9]) {
    const table = await spill("ESG.PRICE", ...args(header, ...rows).with(2, steps));
    expect(Math.abs(beside(table, "Total today") as number)).toBeLessThan(1e-14);
    expect(
      Math.abs(
        under(table, "Mean")
          .slice(0, 3)
          .reduce((sum, mean) => sum + mean),
      ),
    ).toBeLessThan(1e-14);
  }
});

test("an Expiry on a swap is refused, unless it repeats the Start or the Maturity", async () => {
  const swap = (expiry) => [
    ["Type", "Side", "Notional", "Start", "Maturity", "Strike", "Expiry"],
    ["swap", "payer", 1, "2Y", "7Y", 0.02, expiry],
  ];
  expect(await refusal("PORTFOLIO.PV", 0.03, swap("1Y"), 0.008)).toMatch(/row 2, Expiry: this Type has none/);
  for (const expiry of ["2Y", "7Y"])
    expectClose(
      beside(await spill("PORTFOLIO.PV", 0.03, swap(expiry), 0.008), "Total") as number,
      await number("SWAP.PV", 0.03, "2Y", "5Y", 0.02),
      1e-12,
    );
});
