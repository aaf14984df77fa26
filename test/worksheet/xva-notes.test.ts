// Notes on paths, where a regression values them, against the engines that price them and against the grid's exposure.
import { bookOf, DESK } from "../support/desk";
import { beside, expectClose, number, spill } from "../support/sheet";
import { agreement, CIRPP, columns, expectWithinNoise, HW1F, HW2F } from "../support/xva";

const profileOf = (trades, params, options: string, ...more) =>
  columns("XVA.EXPOSURE", DESK, bookOf(trades), params, `output=all; ${options}`, ...more);

test.each([
  ["a callable bond", { Coupon: 0.04, "First call": "2Y" }, HW1F, 1],
  [
    "a puttable amortising bond of an issuer",
    { Coupon: 0.05, "First call": "1Y", "Called by": "holder", Amortisation: "linear", Issuer: "ACME" },
    HW1F,
    1,
  ],
  ["a call at a premium, with notice", { Coupon: 0.05, "First call": "2Y", "Call price": 1.02, Notice: "3M" }, HW1F, 1],
  ["a callable steepener", { Coupon: "MAX(8*(CMS10Y-CMS2Y),0)", "First call": "2Y" }, HW2F, 3],
  ["a callable snowball swap", { Coupon: "MAX(PREV+4%-RATE,0)", Funding: "RATE", "First call": "2Y" }, HW1F, 5],
  ["a target", { Coupon: "MAX(9%-2*CMS2Y,0)", Target: 0.08 }, HW1F, 3],
  [
    "a callable target in arrears",
    { Coupon: "MAX(11%-2*CMS2Y,0)", Target: 0.12, Observed: "arrears", "First call": "1Y", Notice: "3M" },
    HW1F,
    5,
  ],
  ["a seasoned capped floater", { Start: "2026-02-10", Coupon: "MIN(RATE+1%,5%)" }, CIRPP, 2],
])("%s has its price today, and keeps it until it pays", async (_, terms, model, basisPoints) => {
  const sheet = { Tenor: "5Y", ...terms };
  const price = await number("NOTE.PRICE", DESK, Object.entries(sheet), model);
  const sign = Math.sign(price);
  const profile = await profileOf({ Type: "note", Notional: sign, ...sheet }, model, "step=5M; horizon=5M; paths=4000");
  expectClose(profile("Expected value")[0], sign * price, 0, 1e-4 * basisPoints);
  // An issuer's note is valued given that it has survived.
  const survival = "Issuer" in terms ? await number("CDS.SURVIVAL", DESK, "ACME", "5M") : 1;
  const kept = survival * (profile("Discounted EE")[1] - profile("Discounted ENE")[1]);
  expectWithinNoise(kept, sign * price, profile("Discounted EE error")[1] + 1e-4 * basisPoints);
});

describe("a swap that its holder may cancel, as a note and on the grid", () => {
  const terms = {
    Start: 0,
    Tenor: "6Y",
    "First call": "2Y",
    Notionals: "1, 1, 0.8, 0.8, 0.5, 0.5",
    "Netting set": "A",
  };
  const note = { Type: "note", Coupon: 0.037, Funding: "RATE", "Called by": "holder", ...terms };
  const swap = { Type: "cancellable", Side: "receiver", Strike: 0.037, ...terms };

  test.each([
    ["alone", undefined],
    ["under collateral", agreement("A", 0.002, 0.002, 0, 14)],
  ])("has one profile %s", async (_, terms) => {
    const [fitted, exact] = await Promise.all(
      [note, swap].map((trade) => profileOf(trade, HW1F, "step=7M; paths=4000", terms)),
    );
    for (const label of ["EE", "ENE"]) expectClose(fitted(label), exact(label), 0.01, 1e-4);
    expect(Math.max(...exact("EE"))).toBeGreaterThan(0.002);
  });

  test("has one CVA by Xiao's method, and the result says which trade was fitted", async () => {
    const [fitted, exact] = await Promise.all(
      [note, swap].map((trade) =>
        spill("XVA.CVA", DESK, bookOf({ Id: "N1", ...trade }), HW1F, 0.02, "method=xiao; step=6M; paths=2000"),
      ),
    );
    expectClose(beside(fitted, "Total") as number, beside(exact, "Total") as number, 0.02);
    expect([fitted, exact].map((table) => beside(table, "Valued by regression"))).toEqual(["N1", undefined]);
  });
});

test("a range accrual's value follows the days that it has counted", async () => {
  const range = { Type: "note", Tenor: "3M", Frequency: "3M", Coupon: "40%*RANGE(CMS2Y,0,3.45%)" };
  const fan = await columns(
    "XVA.EXPOSURE",
    DESK,
    bookOf(range),
    HW1F,
    "output=values; quantiles=2%,98%; step=13W; horizon=13W; paths=1000",
  );
  // On the eve of its payment, it is worth the principal and anything from none to all of a coupon of 10%.
  expectClose([fan("2%")[1], fan("98%")[1]], [1, 1.1], 0, 0.01);
});
