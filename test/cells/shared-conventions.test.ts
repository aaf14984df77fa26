import { expectClose, number, refusal } from "../support/sheet";

const twoCurves = [
  ["Valuation date", "2026-03-02", ""],
  ["Convention", "EUR", ""],
  ["Maturity", "Zero", "Projection"],
  ["10Y", 0.02, 0.025],
];

test("an ESTR swap is not priced on Euribor's forwards", async () => {
  expect(await refusal("SWAP.RATE", twoCurves, 0, "5Y", "convention=ESTR")).toMatch(
    /options, convention: is for an overnight rate, but the curve's Projection is of a term rate/,
  );
  const overnight = twoCurves.map((row) => row.slice(0, 2));
  const annualRate = (Math.expm1(0.02) * 360) / 365;
  expectClose(await number("SWAP.RATE", overnight, 0, "5Y", "convention=ESTR"), annualRate, 0, 1e-6);
});

test("a trade's own convention is not taken for a note", async () => {
  const trades = [
    ["Type", "Side", "Notional", "Tenor", "Strike", "Convention"],
    ["swap", "payer", 1e6, "5Y", 0.02, "SOFR"],
  ];
  const refused = (convention) =>
    refusal("PORTFOLIO.PV", twoCurves, trades.with(1, trades[1].with(5, convention)), "65bp");
  expect(await refused("SOFR")).toMatch(/trades, row 2, Convention: "SOFR" is not supported/);
  expect(await refused("UST")).toMatch(/Convention: a swap takes none/);
});
