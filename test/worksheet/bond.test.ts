import { dayOf } from "../../src/core/time/day";
import reference from "../reference/swaps.json";
import { beside, expectClose, number, refusal, spill, under } from "../support/sheet";
import { referenceCurve } from "./swap-market";

const TODAY = dayOf(2026, 3, 2);
const EUR = referenceCurve(TODAY);

test.each(reference.bonds)("bond %# is QuantLib's", async (bond) => {
  const terms = [referenceCurve(bond.today), bond.maturity, bond.coupon];
  const { options } = bond;
  const onCurve = await spill("BOND.PRICE", ...terms, `${options}; all`);
  expectClose(
    ["Price", "Accrued", "Dirty"].map((label) => beside(onCurve, label) as number),
    [bond.clean, bond.accrued, bond.clean + bond.accrued],
    0,
    1e-13,
  );
  expectClose(await number("BOND.PRICE", ...terms, `${options}; spread=75bp`), bond.spreadClean, 1e-13);
  expectClose(await number("BOND.YIELD", ...terms, bond.spreadClean, `${options}; spread`), 0.0075, 0, 1e-13);
  expectClose(await number("BOND.PRICE", ...terms, `${options}; yield=${bond.yield}`), bond.yieldClean, 1e-13);
  for (const output of ["yield", "duration", "modifiedDuration", "convexity"])
    expectClose(
      await number("BOND.YIELD", ...terms, bond.yieldClean, `${options}; ${output}`),
      bond[output],
      1e-12,
      1e-13,
    );
});

test("an undated bond has a full coupon and accrued interest, unless it is issued with a stub", async () => {
  const P = (t) => Math.exp(-0.03 * t);
  expectClose(await number("BOND.PRICE", 0.03, 1.25, 0.04), 0.04 * P(0.25) + 1.04 * P(1.25) - 0.03, 1e-14);
  expectClose(await number("BOND.PRICE", 0.03, 1.25, 0.04, "issue=0"), 0.01 * P(0.25) + 1.04 * P(1.25), 1e-14);
  expectClose(await number("BOND.PRICE", 0.03, 2, 0, "settlement=1; notional=100"), 100 * P(2), 1e-14);
});

test("a long first coupon at month ends accrues by the 90 days from 30 November to 28 February", async () => {
  const options = "quarterly; issue=2026-12-22; long first; settlement=2027-01-27; accrued";
  expectClose(await number("BOND.PRICE", EUR, "2030-08-31", 0.09, options), ((0.09 / 4) * 36) / 90, 1e-14);
});

test("a bond at par on a coupon date yields its coupon", async () => {
  for (const curve of [0.01, EUR, referenceCurve(dayOf(2028, 2, 25)), referenceCurve(dayOf(2025, 8, 27))])
    for (const frequency of [2, 4, 12])
      expectClose(await number("BOND.YIELD", curve, "30M", 0.05, 1, `frequency=${frequency}`), 0.05, 1e-13);
});

test("yields compound as asked, and modified duration and convexity are their derivatives", async () => {
  const yields = { continuous: -Math.log(0.8) / 5, simple: 0.25 / 5, quarterly: 4 * (0.8 ** (-1 / 20) - 1) };
  for (const [compounding, expected] of Object.entries(yields)) {
    expectClose(await number("BOND.YIELD", 0.03, 5, 0, 0.8, `compounding=${compounding}`), expected, 1e-13);
    const at = (rate, output = "dirty") =>
      number("BOND.PRICE", EUR, "2035-07-04", 0.04, `yield=${rate}; compounding=${compounding}; ${output}`);
    const [down, level, up] = [await at(0.0499), await at(0.05), await at(0.0501)];
    expectClose(await at(0.05, "modifiedDuration"), (down - up) / 2e-4 / level, 1e-6);
    expectClose(await at(0.05, "convexity"), (up - 2 * level + down) / 1e-8 / level, 1e-6);
  }
});

test("distressed and very dear bonds have yields", async () => {
  expectClose(await number("BOND.YIELD", 0.03, 1, 0, "1%"), 99, 1e-13);
  expectClose(await number("BOND.YIELD", 0.03, 1, 0, 4), -0.75, 1e-13);
});

test("delta, gamma and theta are differences of the dirty price", async () => {
  const at = (shift, output) =>
    number("BOND.PRICE", referenceCurve(TODAY, "EUR", shift), "2035-07-04", 0.04, `spread=1%; notional=100; ${output}`);
  const [down, level, up] = [await at(-1e-4, "dirty"), await at(0, "dirty"), await at(1e-4, "dirty")];
  expectClose([await at(0, "delta"), await at(0, "gamma")], [(up - down) / 2, up - 2 * level + down], 1e-6);
  expectClose(await at(0, "theta"), (await at(0, "dirty; settlement=2026-03-05")) - level, 1e-4);
});

test("a 30/360 bond pays equal coupons on month ends, on the next business day", async () => {
  const table = await spill("BOND.CASHFLOWS", EUR, "2028-02-29", 0.05, "semiannual; 30/360 US; notional=100");
  expectClose(under(table, "Amount"), [2.5, 2.5, 2.5, 102.5], 1e-14);
  expect(under(table, "Payment")).toEqual([
    dayOf(2026, 8, 31),
    dayOf(2027, 3, 1),
    dayOf(2027, 8, 31),
    dayOf(2028, 2, 29),
  ]);
  expectClose(beside(table, "Accrued") as number, (5 * 4) / 360, 1e-14);
  expectClose(
    under(table, "PV").reduce((a, b) => a + b),
    beside(table, "Total") as number,
    1e-14,
  );
});

test.each([
  [["BOND.YIELD", 0.03, 5, 0.04, 98.5], /price: .*Did you mean 98.5%/],
  [["BOND.PRICE", 0.03, 5, 4], /coupon: .*Did you mean 4%/],
  [["BOND.PRICE", EUR, "2026-03-03", 0.04], /maturity: .*not after settlement, 2026-03-04/],
  [["BOND.PRICE", EUR, "1Y", 0.04, "issue=2020-01-01"], /maturity: .*not after settlement/],
  [["BOND.PRICE", EUR, "5Y", 0.04, "settlement=2026-01-01"], /settlement: .*before the valuation date/],
  [["BOND.PRICE", EUR, "5Y", 0.04, "long first"], /stub: needs the issue date/],
  [["BOND.PRICE", 0.03, 5, 0.04, "yield=3%; spread=1%"], /Keep one/],
  [["BOND.PRICE", 0.03, 5, 0.04, "compounding=annual"], /compounding: is that of the yield/],
  [["BOND.PRICE", 0.03, 5, 0.04, "yield=-150%"], /yield: .*too far below zero/],
  [["BOND.YIELD", 0.03, "1D", 0.04, "1%"], /#N\/A price: no yield/],
])("refusal %#", async ([name, ...args], message) => {
  expect(await refusal(name as string, ...args)).toMatch(message);
});
