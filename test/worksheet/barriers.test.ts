import { barrierAt, barrierValue, KNOCKS } from "../../src/core/market/assets/barrier";
import { RandomStream } from "../../src/core/math/random";
import reference from "../reference/barriers.json";
import { bookOf, marketOf, quotes, TODAY, valueOf } from "../support/desk";
import { beside, expectClose, number, numbers, refusal, spill, under } from "../support/sheet";

const figures = async (name, ...args) => Object.fromEntries(await spill(name, ...args));
const equity = (spot, strike, options, expiry = 1, vol: unknown = 0.2) =>
  figures("EQUITY.OPTION", 0.04, 0.015, spot, expiry, strike, vol, `all; ${options}`);
const GREEKS = ["Price", "Delta", "Gamma", "Vega", "Theta", "Rho", "Dividend rho"];

describe("the option functions", () => {
  test("agree with QuantLib on each side of the barrier", async () => {
    for (const { inputs, Price, ...greeks } of reference) {
      const [rate, income, spot, days, strike, vol, side, barrier, knock] = inputs;
      const terms = [rate, income, spot, +days / 365, strike, vol, `${side}; barrier=${barrier}; knock=${knock}; all`];
      const found = await figures("EQUITY.OPTION", ...terms);
      expectClose(found.Price, Price, 1e-11, 1e-13);
      for (const [name, expected] of Object.entries(greeks)) expectClose(found[name], expected, 2e-6, 2e-8);
      const fx = await figures("FX.OPTION", ...terms);
      expectClose([fx.Price, fx.Delta, fx["Foreign rho"]], [Price, greeks.Delta, greeks["Dividend rho"]], 2e-6, 2e-8);
    }
  });

  test.each(["spot", "forward", "spot-pa", "forward-pa"])(
    "in and out make the plain %s option, on a smile",
    async (type) => {
      const curve = [
        ["Valuation date", TODAY],
        ["Convention", "SOFR"],
        ["Maturity", "Zero"],
        ["1Y", 0.04],
        ["3Y", 0.03],
      ];
      const smile = [
        ["", "25P", "ATM", "25C"],
        ["1Y", 0.1, 0.08, 0.09],
      ];
      const [plain, knockIn, knockOut] = await Promise.all(
        ["", "barrier=1.05; knock=down-in", "barrier=1.05; knock=down and out"].map((more) =>
          figures(
            "FX.OPTION",
            curve,
            0.02,
            1.16,
            "18M",
            "25P",
            smile,
            `put; all; premium=pips; deltaType=${type}; ${more}`,
          ),
        ),
      );
      for (const name of ["Price", "Delta", "Gamma", "Vega", "Theta", "Rho", "Foreign rho"])
        expectClose(knockIn[name] + knockOut[name], plain[name], 1e-6);
      expect(knockOut.Vol).toBe(plain.Vol);
    },
  );

  test.each([120, 130])("a spot of %d has knocked at 120", async (spot) => {
    expect(await equity(spot, 100, "barrier=120; knock=up-in")).toEqual(await equity(spot, 100, ""));
    const out = await equity(spot, 100, "barrier=120; knock=up-out");
    expect(GREEKS.map((name) => Math.abs(out[name]))).toEqual(GREEKS.map(() => 0));
  });

  test("a hair from the barrier the delta is that of the live side", async () => {
    const { Price, Delta } = await equity(120 - 1e-6, 100, "barrier=120; knock=up-out");
    expectClose(Delta, -Price / 1e-6, 1e-5);
  });

  test("at the expiry it pays what it is in the money, unless it has yet to knock in", async () => {
    const [out, knockIn] = await Promise.all(
      ["out", "in"].map((k) => equity(110, 100, `barrier=120; knock=up-${k}`, 0)),
    );
    expectClose([out.Price, out.Delta, out.Gamma, out.Vega, knockIn.Price], [10, 1, 0, 0, 0], 1e-8);
  });

  test("a barrier may be a share of the spot", async () => {
    expect(await equity(50, 50, "barrier=120%; knock=UO")).toEqual(await equity(50, 50, "barrier=60; knock=up-out"));
  });

  test.each([
    ["barrier=4000", /barrier: needs a knock/],
    ["barrier=4000; barrier=3000; knock=up-out", /barrier: is given twice/],
    ["knock=up-in", /knock: needs a barrier/],
    ["barrier=4000; knock=out", /knock.*up-in, up-out, down-in or down-out/],
    ["barrier=-1; knock=down-in", /barrier.*not above 0/],
    ["barrier=0%; knock=down-in", /barrier.*not above 0/],
    ["barrier=ATM; knock=down-in", /barrier.*a price, or a share of spot/],
    ["barrier=1.2; knock=up-out", /barrier: 1.2 looks like a share of the spot/],
  ])("%s is refused", async (options, message) => {
    expect(await refusal("EQUITY.OPTION", 0.04, 0, 3500, 1, 3500, 0.2, options)).toMatch(message);
  });

  test.each(["EQUITY.IMPLIEDVOL", "FX.IMPLIEDVOL"])("%s refuses a barrier", async (name) => {
    expect(await refusal(name, 0.04, 0, 100, 1, 100, 2, "barrier=120; knock=up-out")).toMatch(/options.*barrier/);
  });
});

test.each(KNOCKS)("as the variance vanishes, %s follows the forward's own path", (knock) => {
  const barrier = barrierAt(knock.startsWith("up") ? 120 : 85, knock);
  for (const forward of [70, 90, 110, 130])
    for (const variance of [0, 1e-300, 1e-12, 1e-6]) {
      const isAlive = (knock.startsWith("up") ? forward > 120 : forward < 85) === knock.endsWith("in");
      expectClose(barrierValue(100, forward, 50, variance, 1, barrier), isAlive ? forward - 50 : 0, 1e-12, 1e-12);
    }
});

describe("in a book", () => {
  const rowsAt = (spot) => [
    ...quotes("ESTR", "ois", { "1Y": 0.02, "5Y": 0.02 }),
    { Name: "SX5E", Type: "spot", Quote: spot, Currency: "EUR" },
    ...quotes("SX5E", "dividend", { "2Y": 0.028 }),
    { Name: "SX5E", Type: "option", Start: "1Y", Quote: 0.18 },
  ];
  const at = (spot, more: object[] = [], day = TODAY) => marketOf([...rowsAt(spot), ...more], day);
  const fixing = (Start, Quote) => ({ Name: "SX5E", Type: "fixing", Start, Quote });
  const PLAIN = { Type: "call", Underlying: "SX5E", Expiry: "2027-04-16", Strike: 5000 };
  const [OUT, IN] = ["up-out", "up-in"].map((Knock) => ({ ...PLAIN, Barrier: 6000, Knock }));

  test("it has the function's value, cash flow and risk to the spot", async () => {
    const discount = await number("CURVE.DF", at(5200), 1);
    const terms = [-Math.log(discount), 0.028, 5200, 1, 5000, 0.18, "all; barrier=6000; knock=up-out"];
    const { Price, Delta, Vega } = await figures("EQUITY.OPTION", ...terms);
    expectClose(await valueOf(at(5200), OUT), Price, 1e-10);
    expectClose(under(await spill("PORTFOLIO.CASHFLOWS", at(5200), bookOf(OUT)), "PV"), [Price], 1e-10);
    const risk = await spill("PORTFOLIO.RISK", at(5200), bookOf(OUT));
    const riskTo = (type) =>
      risk.find((row) => row.includes(type))![
        risk.find((row) => row.includes("Sensitivity"))!.indexOf("Sensitivity")
      ] as number;
    expectClose([riskTo("spot"), riskTo("option")], [52 * Delta, Vega], 1e-5);
    expectClose(await valueOf(at(5200), [OUT, IN]), await valueOf(at(5200), PLAIN), 1e-12);
  });

  test.each([6000, 6100])("at a spot of %d it has knocked, and a fall does not undo that", async (spot) => {
    const history = [["SX5E"], [100], [80], [80]];
    const profit = async (trade) =>
      (await numbers("RISK.HISTORICAL", at(spot), bookOf(trade), "", history, "horizon=1; pnl; missing=hold"))[0];
    expect([await valueOf(at(spot), OUT), await profit(OUT)]).toEqual([0, 0]);
    expect(await profit(IN)).toBe(await profit(PLAIN));
    expect(await spill("PORTFOLIO.CASHFLOWS", at(spot), bookOf(OUT))).toHaveLength(1);
    expect((await spill("PORTFOLIO.PV", at(spot), bookOf(OUT), "", "details"))[0][1]).toBe(0);
    const explained = await spill("PORTFOLIO.EXPLAIN", at(spot), at(5500, [], "2026-04-20"), bookOf(OUT));
    expect(beside(explained, "After")).toBe(0);
  });

  test("a unit in its label makes the barrier a share of the spot", async () => {
    const share = { ...PLAIN, "Barrier (%)": 120, Knock: "up-out" };
    expectClose(await valueOf(at(5000), share), await valueOf(at(5000), OUT), 1e-12);
    expect(await refusal("PORTFOLIO.PV", at(5000), bookOf({ ...share, "Barrier (%)": 1.2 }))).toMatch(/Barrier/);
  });

  test("a shock past the barrier knocks it", async () => {
    const history = [["SX5E"], [100], [120], [120]];
    const [profit] = await numbers(
      "RISK.HISTORICAL",
      at(5200),
      bookOf(OUT),
      "",
      history,
      "horizon=1; pnl; missing=hold",
    );
    expectClose(profit, -(await valueOf(at(5200), OUT)), 1e-12);
  });

  test("a fixing since its Start knocks it, and an earlier one does not", async () => {
    const market = at(5200, [fixing("2026-03-10", 6010)]);
    expect(await valueOf(market, { ...OUT, Start: "2026-03-02" })).toBe(0);
    expect(await valueOf(market, { ...OUT, Start: "2026-03-11" })).toBe(await valueOf(at(5200), OUT));
  });

  test("a profit keeps the first day's level, and sees a fixing between the two days", async () => {
    const after = async (later, trade) =>
      beside(await spill("PORTFOLIO.EXPLAIN", at(5000), later, bookOf(trade)), "After");
    const later = at(5500, [], "2026-04-20");
    expectClose((await after(later, { ...OUT, Barrier: "120%" })) as number, await valueOf(later, OUT), 1e-10);
    expect(await after(at(5500, [fixing("2026-04-17", 6001)], "2026-04-20"), OUT)).toBe(0);
  });

  test("the proxy's VaR and ES are within its tolerance where few scenarios knock", async () => {
    for (let seed = 1; seed <= 12; seed++) {
      const random = new RandomStream(seed);
      let [spot, vol, rate] = [100, 0.2, 0.02];
      const days = Array.from({ length: 400 }, () => [
        (spot *= Math.exp(0.012 * random.normal())),
        (vol *= Math.exp(0.03 * random.normal())),
        (rate += 4e-4 * random.normal()),
      ]);
      const book = bookOf(
        KNOCKS.flatMap((Knock) =>
          ["call", "put"].map((Type) => ({
            ...PLAIN,
            Type,
            Knock,
            Expiry: ["1W", "1M", "1Y"][seed % 3],
            Strike: 5200 + 300 * random.normal(),
            Barrier: 5200 * (1 + (Knock.startsWith("up") ? 0.04 : -0.04) * random.uniform()),
            Notional: random.normal(),
          })),
        ),
      );
      const history = [["SX5E", "SX5E option 1Y", "ESTR 1Y"], ...days];
      const [proxy, full] = await Promise.all(
        ["chebyshev", "full"].map((method) =>
          figures("RISK.HISTORICAL", at(5200), book, "", history, `horizon=1; ${method}`),
        ),
      );
      expectClose([proxy.VaR, proxy.ES], [full.VaR, full.ES], 1e-3);
    }
  });

  test.each([
    [{ ...PLAIN, Barrier: 6000 }, /has a Barrier but no Knock/],
    [{ ...PLAIN, Knock: "up-in" }, /has a Knock but no Barrier/],
    [{ ...OUT, Barrier: 1.2 }, /Barrier: 1.2 looks like a share/],
    [{ ...OUT, Start: "6M" }, /Start: a barrier is watched from today/],
    [{ ...OUT, Rebate: 10 }, /Rebate/],
    [{ ...OUT, Type: "forward" }, /Barrier: a forward takes none/],
  ])("%j is refused", async (trade, message) => {
    expect(await refusal("PORTFOLIO.PV", at(5200), bookOf(trade))).toMatch(message);
  });
});

test("ESG.PRICE refuses a barrier, which it cannot watch between its steps", async () => {
  const model = [
    ["Lags", 0],
    ["Steps a year", 12],
    ["Term", "Index"],
    ["Transform", "logdifference"],
    ["Last", 100],
    ["Constant", 0],
    ["Covariance: Index", 1],
  ];
  const trades = bookOf({ Type: "call", Expiry: 1, Strike: 100, Vol: 0.2, Barrier: 120, Knock: "up-out" });
  expect(await refusal("ESG.PRICE", model, trades, 1, "rate=3%; dividends=2%; paths=10")).toMatch(
    /instruments.*Barrier/,
  );
});
