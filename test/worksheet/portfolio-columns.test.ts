import { beside, expectClose, number, numbers, refusal, spill } from "../support/sheet";

const EUR = [
  ["Valuation date", "2026-03-31", ""],
  ["Convention", "EUR", ""],
  ["Maturity", "Zero", "Projection"],
  ["1Y", 0.02, 0.023],
  ["10Y", 0.03, 0.032],
];
const tableOf = (terms) => {
  const row = { Id: "A", Notional: 1, Strike: 0.03, ...terms };
  return [Object.keys(row), Object.values(row)];
};
const valueOf = async (terms, curve: unknown = EUR, options = "") =>
  beside(await spill("PORTFOLIO.PV", curve, tableOf(terms), 0.007, options), "Total") as number;
const SWAPTION = { Type: "swaption", Side: "payer", Expiry: "1Y", Tenor: "5Y" };
const FRA = { Type: "fra", Start: "3M", Tenor: "6M" };

describe("the columns of a trade", () => {
  test("a forward cap with its first period is the difference of two caps", async () => {
    const [short, long] = await numbers("CAP.BACH", EUR, [["2Y", "5Y"]], 0.03, 0.007);
    const cap = { Type: "cap", Start: "2028-04-02", Tenor: "3Y", "First period": true };
    expectClose(await valueOf(cap), long - short, 1e-12);
  });

  test("a first period that has fixed pays on its fixing", async () => {
    const cap = { Type: "cap", Start: -0.25, Tenor: 2 };
    const first = (await valueOf({ ...cap, "First period": true, Fixing: 0.05 }, 0.03)) - (await valueOf(cap, 0.03));
    expectClose(first, 0.5 * 0.02 * Math.exp(-0.03 * 0.25), 1e-12);
  });

  test.each([[EUR], [0.03]])("a cancellable swap is not cancelled before its Expiry", async (curve) => {
    const swap = await number("SWAP.PV", curve, 0, "6Y", 0.03);
    const terms = { Type: "cancellable", Side: "payer", Tenor: "6Y", Expiry: "4Y" };
    const option = await number("HW1F.BERMUDAN", curve, 0.007, "4Y", "2Y", 0.03, "receiver");
    expectClose((await valueOf(terms, curve)) - swap, option, curve === EUR ? 2e-3 : 1e-7);
  });

  test("a Start that follows from the Expiry changes nothing", async () => {
    const expected = await number("SWAPTION.BACH", EUR, "1Y", "5Y", 0.03, 0.007);
    for (const Start of ["2027-04-02", "1Y", "", 0])
      expectClose(await valueOf({ ...SWAPTION, Start, Settlement: "physical" }), expected, 1e-12);
  });

  test("a FRA is sold once, however many columns say so", async () => {
    const expected = await number("FRA.PV", EUR, "3M", "6M", 0.03, "receiver");
    expectClose(await valueOf({ ...FRA, Side: "sell", Position: "sell" }), expected, 1e-12);
  });

  test("an OIS is valued on an overnight market", async () => {
    const curve = EUR.map((row) => row.slice(0, 2));
    const expected = await number("SWAP.PV", curve, 0, "5Y", 0.03, "convention=ESTR");
    expectClose(await valueOf({ Type: "OIS", Side: "payer", Tenor: "5Y" }, curve, "convention=ESTR"), expected, 1e-12);
  });

  test.each([
    [{ Type: "cap", Side: "floor", Tenor: 5 }, /Side: "floor" contradicts the Type, cap/],
    [{ Type: "floor", Side: "call", Tenor: 5 }, /contradicts the Type, floor/],
    [{ Type: "cap", Side: "sell", Position: "buy", Tenor: 5 }, /Side and its Position contradict/],
    [{ ...FRA, Side: "sell", Notional: -1 }, /Say it once/],
    [{ Type: "bond", Tenor: 5, Spread: 0.02 }, /Spread: a bond takes none. For a Z-spread, label it Credit spread/],
    [{ ...SWAPTION, Start: "3M" }, /start at 2027-04-02, but its Start is 3M/],
    [{ ...SWAPTION, Type: "bermudan", Start: "2024-04-02" }, /but its Start is 2024-04-02/],
    [{ ...SWAPTION, Type: "bermudan", Settlement: "Cash" }, /Settlement: .* It settles physically/],
    [
      { Type: "cancellable", Side: "payer", Tenor: "6Y", Expiry: "2Y", "First call": "3Y" },
      /expiry: and First call both/,
    ],
    [{ Type: "cancellable", Side: "payer", Tenor: "6Y", Expiry: "6Y" }, /expiry: leaves no period to cancel/],
    [{ Type: "OIS", Side: "payer", Tenor: 5 }, /is an OIS, but/],
  ])("%j would be valued as another trade, and is refused", async (terms, message) => {
    expect(await refusal("PORTFOLIO.PV", EUR, tableOf(terms), 0.007)).toMatch(message);
  });
});

test("method=switch holds a Bermudan's excess over its dearest co-terminal", async () => {
  const dearest = async (rate) =>
    Math.max(...(await numbers("SWAPTION.BACH", rate, [[2, 3, 4, 5]], [[4, 3, 2, 1]], 0.035, 0.007)));
  const rates = [0.03, 0.034, 0.027];
  const history = [["1Y", "10Y"], ...rates.map((rate) => [rate, rate])];
  const book = tableOf({ Type: "bermudan", Side: "payer", Start: 2, Tenor: 4, Strike: 0.035 });
  const profits = await numbers("RISK.HISTORICAL", 0.03, book, 0.007, history, "switch; horizon=1; output=pnl");
  const today = await dearest(0.03);
  expectClose(profits, [(await dearest(0.034)) - today, (await dearest(0.023)) - today], 1e-9);
});
