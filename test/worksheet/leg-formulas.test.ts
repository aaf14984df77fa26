import { beside, expectClose, number, refusal, spill } from "../support/sheet";

const book = (row: Record<string, unknown>) => {
  const all = { Id: "A", Type: "leg", Side: "receive", Notional: 1, Tenor: "5Y", ...row };
  return [Object.keys(all), Object.values(all)];
};
const value = async (row: Record<string, unknown>) =>
  beside(await spill("PORTFOLIO.PV", 0.03, book(row), 0.009), "Total") as number;

test("a collared leg is its index, a floor and a cap", async () => {
  const [floor, cap] = [
    await number("CAP.BACH", 0.03, "5Y", 0.017, 0.009, "floor"),
    await number("CAP.BACH", 0.03, "5Y", 0.042, 0.009),
  ];
  const annuity = Array.from({ length: 10 }, (_, i) => Math.exp(-0.015 * (i + 1)) / 2).reduce((a, b) => a + b);
  const expected = 1 - Math.exp(-0.15) + 0.003 * annuity + floor - cap;
  expectClose(await value({ Coupon: "MIN(MAX(RATE+30bp, 2%), 4.5%)" }), expected, 1e-12);
  expectClose(await value({ Coupon: "RATE+30bp", Floor: 0.02, Cap: 0.045 }), expected, 1e-12);
});

test("a formula in N alone is a fixed leg", async () => {
  const expected = [1, 2, 3, 4, 5].reduce((sum, n) => sum + (0.02 + 0.001 * n) * Math.exp(-0.03 * n), 0);
  expectClose(await value({ Coupon: "2%+10bp*N" }), expected, 1e-13);
});

test.each([
  [{ Coupon: 0.03, Spread: 0.001 }, /Spread.*floating leg/],
  [{ Coupon: "3%", Floor: 0.01 }, /Floor.*floating leg/],
  [{ Coupon: "RATE+X" }, /Coupon.*X at position 6/],
  [{ Coupon: "RATE", Strikes: "1%, 2%" }, /Strikes/],
])("%j is refused", async (row, message) =>
  expect(JSON.stringify(await refusal("PORTFOLIO.PV", 0.03, book(row), 0.009))).toMatch(message),
);
