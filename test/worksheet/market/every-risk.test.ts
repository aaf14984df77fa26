// Every type of trade through VaR, exposure and CVA, on a market of two currencies.
import { TRADE_KINDS } from "../../../src/core/products/resolve";
import { bookOf, MIXED, serial, TODAY, valueOf } from "../../support/desk";
import { CORRELATED, FACTOR_ROWS, FACTORS } from "../../support/hybrid";
import { beside, expectClose, spill, under } from "../../support/sheet";
import { columns, hazard } from "../../support/xva";

const TRADES = {
  ...MIXED,
  "a callable note": { Type: "note", Tenor: "3Y", Coupon: "MIN(CMS2Y, 5%)", "First call": "1Y" },
  "a barrier": { Type: "put", Underlying: "EURUSD", Expiry: "2Y", Strike: 1.2, Barrier: 1.1, Knock: "down-in" },
};
const LINEAR = /swap|FRA|zero$|leg|forward|linker/;
const isLinear = (name: string) => LINEAR.test(name) && !/option|swaption|collared/.test(name);
const HISTORY = [
  ["SOFR 5Y", "FEDFUNDS 5Y", "ESTR 5Y", "EURIBOR3M 2Y", "EURIBOR6M 2Y", "EURUSD", "SX5E", "ACME 5Y", "HICP 2Y"],
  [0.036, -0.0003, 0.024, 0.0225, 0.0009, 1.16, 5200, 0.016, 0.019],
  [0.037, -0.0002, 0.023, 0.022, 0.001, 1.15, 5300, 0.017, 0.02],
  [0.035, -0.0004, 0.025, 0.023, 0.0008, 1.17, 5100, 0.015, 0.018],
];
const RUN = "step=6M; paths=4096";
const HAZARD = 0.04;

test("no type is left out", () =>
  expect(new Set(Object.values(TRADES).map(({ Type }) => Type))).toEqual(new Set(TRADE_KINDS.map(({ name }) => name))));

describe.each(Object.entries(TRADES))("%s", (name, trade: any) => {
  const profileOf = (notional: number, params = FACTORS) =>
    columns(
      "XVA.EXPOSURE",
      CORRELATED,
      bookOf({ ...trade, Notional: notional * (trade.Notional ?? 1) }),
      params,
      `${RUN}; output=all`,
    );

  test("has its value, and a spread of profits, in VaR", async () => {
    const args = [CORRELATED, bookOf(trade), null, HISTORY];
    const options = "horizon=1; confidence=50%; missing=hold";
    expectClose(
      beside(await spill("RISK.HISTORICAL", ...args, options), "Value") as number,
      await valueOf(CORRELATED, trade),
      1e-12,
    );
    const profits = (await spill("RISK.HISTORICAL", ...args, "horizon=1; missing=hold; output=pnl")).flat();
    expect(new Set(profits.filter((cell) => typeof cell === "number" && cell !== 0)).size).toBeGreaterThan(1);
  });

  // A future is margined, and so has no exposure.
  if (trade.Type === "future") return;

  test("has the CVA of its exposure, which starts from its value", async () => {
    const [held, sold] = [await profileOf(1), await profileOf(-1)];
    const [times, today] = [held("Time"), held("Expected value")[0]];
    const [notional, profile] = today > 0 ? [1, held] : [-1, sold];
    const book = bookOf({ ...trade, Notional: notional * (trade.Notional ?? 1) });
    const cva = beside(await spill("XVA.CVA", CORRELATED, book, FACTORS, hazard(HAZARD), RUN), "Total") as number;
    const defaults = times.map((time, k) =>
      k === 0 ? 0 : Math.exp(-HAZARD * times[k - 1]) - Math.exp(-HAZARD * time),
    );
    expectClose(cva, 0.6 * defaults.reduce((sum, chance, k) => sum + chance * profile("Discounted EE")[k], 0), 1e-10);
    expect(cva).toBeGreaterThan(0);

    if (isLinear(name) || /CDS|issuer|inflation cap/.test(name))
      expectClose(today, await valueOf(CORRELATED, trade), 0, 1e-9);
    else if (!trade.Underlying) {
      // On rates alone, it is worth what its own currency's model says.
      const index = trade.Index ?? "SOFR";
      const { a, sigma } = FACTOR_ROWS[index === "SOFR" ? 0 : 1];
      const alone = await columns(
        "XVA.EXPOSURE",
        CORRELATED,
        bookOf(trade),
        [[a, sigma]],
        `${RUN}; output=all; index=${index}`,
      );
      expectClose(today, alone("Expected value")[0] * (index === "SOFR" ? 1 : 1.16), 1e-9);
    }

    if (!isLinear(name) && !trade.Underlying) return;
    const flows = await spill("PORTFOLIO.CASHFLOWS", CORRELATED, bookOf(trade));
    times.slice(1, -1).forEach((time, i) => {
      const isLater = (row: number) => under(flows, "Payment")[row] > serial(TODAY) + 365 * time + 0.5;
      const left = isLinear(name)
        ? under(flows, "PV").reduce((sum, value, row) => sum + (isLater(row) ? value : 0), 0)
        : today;
      const error = held("Discounted EE error")[i + 1] + sold("Discounted EE error")[i + 1];
      expectClose(held("Discounted EE")[i + 1] - sold("Discounted EE")[i + 1], left, 0, 3.5 * error + 1e-7);
    });
  });
});
