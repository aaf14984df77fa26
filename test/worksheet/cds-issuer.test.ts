import { expectClose, number, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const RATES = [
  ["Valuation date", "2026-03-02", null, null, null, null],
  ["Name", "Type", "Tenor", "Quote", "Currency", "Recovery"],
  ["SOFR", "ois", "10Y", "4%", null, null],
  ["ESTR", "ois", "10Y", "2%", null, null],
  ["EURUSD", "spot", null, 1.25, null, null],
];
const MARKET = [
  ...RATES,
  ["Acme", "cds", "5Y", "180bp", "EUR", "25%"],
  ["Acme", "cds", "1Y", "90bp", "EUR", "25%"],
  ["3M", "cds", "5Y", "40bp", null, null],
];
const ACME = [
  ["Recovery", "25%"],
  ["Maturity", "Spread"],
  ["1Y", "90bp"],
  ["5Y", "180bp"],
];

test("CDS.PV of a name is a book's cds row, in the name's currency", async () => {
  const trades = [
    ["Id", "Type", "Side", "Notional", "Tenor", "Strike", "Issuer"],
    ["A", "cds", "seller", 1e7, "4Y", "100bp", "ACME"],
  ];
  const booked = under(await spill("PORTFOLIO.PV", MARKET, trades, null, "currency=EUR"), "PV")[0];
  const terms = "seller; notional=1e7";
  expectClose(await number("CDS.PV", MARKET, "acme", "4Y", "100bp", terms), booked, 1e-12);
  for (const market of onEveryPlatform(MARKET))
    for (const empty of [null, 0, ""])
      expectClose(await number("CDS.PV", market, empty, "4Y", "100bp", `${terms}; issuer=ACME`), booked, 1e-12);
});

test.each([
  ["CDS.SPREAD", ["3Y"], ""],
  ["CDS.SURVIVAL", ["7Y"], ""],
  ["CDS.UPFRONT", ["3Y", "100bp"], "factor=0.9"],
  ["CDS.PV", ["3Y", "100bp"], "output=all"],
  ["CDS.PV", ["3Y", "100bp"], "output=buckets"],
  ["CDS.MONTECARLO", ["3Y", "100bp"], "paths=200"],
  ["CDS.OPTION", ["6M", "5Y", "ATM", 0.5], "output=all"],
  ["CDS.IMPLIEDVOL", ["6M", "5Y", "ATM", 0.01], ""],
  ["CDS.BOOTSTRAP", [], ""],
  ["CDS.BOOTSTRAP", [], "output=quotes"],
])("%s of a name is that of its quotes on its currency's curve: %#", async (name, terms, options) => {
  const expected = await spill(name, MARKET, ACME, ...terms, `index=ESTR; ${options}`);
  const close = expected.map((row) => row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 10) : cell)));
  expect(await spill(name, MARKET, "ACME", ...terms, options)).toEqual(close);
  expect(await spill(name, MARKET, null, ...terms, `issuer=ACME; ${options}`)).toEqual(close);
});

test("a quoted spread takes the name's recovery and curve, and a name may look like a number", async () => {
  const upfront = await number("CDS.UPFRONT", MARKET, "300bp", "5Y", "100bp", "index=ESTR; recovery=25%");
  expectClose(await number("CDS.QUOTEDSPREAD", MARKET, upfront, "5Y", "100bp", "issuer=ACME"), 0.03, 1e-10);
  expectClose(await number("CDS.SPREAD", MARKET, "3M", "5Y"), 0.004, 1e-10);
});

test.each([
  [MARKET, "ACNE", "", /! credit: .*ACNE.*ACME/],
  [MARKET, null, "issuer=ACNE", /! options, issuer: .*ACNE/],
  [MARKET, "90bp", "issuer=ACME", /! options, issuer: and credit each give/],
  [MARKET, ACME, "issuer=ACME", /! options, issuer: and credit each give/],
  [MARKET, "ACME", "recovery=40%", /! options, recovery: is not the market's for ACME, 25%/],
  [MARKET, "ACME", "index=SOFR", /! options, index: is not in the currency of ACME, EUR/],
  [MARKET, null, "", /! credit: is empty/],
  [0.03, null, "issuer=ACME", /! options, issuer: "ACME" needs a market/],
])("what would be ignored, or is not there, is refused: %#", async (curve, credit, options, message) => {
  expect(await refusal("CDS.SPREAD", curve, credit, "5Y", options)).toMatch(message);
});
