import { expectClose, number, refusal } from "../support/sheet";

const [JAN_5, JAN_6, MAR_2] = ["2026-01-05", "2026-01-06", "2026-03-02"];
const dated = (day) => [
  ["Valuation date", day],
  ["Maturity", "Zero"],
  [10, 0.03],
];
/** Flat curves, as CURVE.FIT spills a history of them. */
const curves = (...rows) => [
  ["Model", "ns"],
  ["lambda", 2],
  ["Date", "beta0", "beta1", "beta2"],
  ...rows.map(([day, rate]) => [day, rate, 0, 0]),
];
const surfaces = (kind, ...vols) => [
  ["Kind", kind],
  ["Transform", "none"],
  ["Date", "Intercept"],
  ...[JAN_5, MAR_2].map((day, i) => [day, vols[i]]),
];
const on = (day, table) => [["Valuation date", day], ...table];

describe.each([
  ["equity", 0.2, (curve, vol) => ["EQUITY.OPTION", curve, 0.01, 100, 1, 100, vol]],
  ["fx", 0.1, (curve, vol) => ["FX.OPTION", curve, 0.01, 1.1, 1, 1.1, vol]],
  ["inflation", 0.02, (curve, vol) => ["INFLATION.CAP", curve, 0.01, 5, 0.02, vol]],
  ["cap", 0.008, (curve, vol) => ["CAP.BACH", curve, 5, 0.03, vol, "frequency=6M"]],
  ["swaption", 0.008, (curve, vol) => ["SWAPTION.BACH", curve, 1, 5, 0.03, vol]],
])("a history of %s surfaces", (kind, vol, call: (curve, vol) => any) => {
  const history = surfaces(kind, vol, 2 * vol);
  const price = (curve, vols) => number(...(call(curve, vols) as [string]));

  test("gives the row of the curve's date, or of the week before", async () => {
    for (const curve of [dated("2026-01-12"), curves([JAN_5, 0.02], [JAN_6, 0.03])])
      expectClose(await price(curve, history), await price(curve, vol), 1e-12);
    expectClose(await price(0.03, history), await price(0.03, 2 * vol), 1e-12);
  });

  test("gives an older row only when it is chosen", async () => {
    for (const curve of [dated("2026-01-13"), curves([JAN_5, 0.02], ["2026-01-13", 0.03])]) {
      expect(await refusal(...(call(curve, history) as [string]))).toMatch(
        /vol: has no row for 2026-01-13 or the week before: the last before is of 2026-01-05/,
      );
      expectClose(await price(curve, on(JAN_5, history)), await price(curve, vol), 1e-12);
    }
  });
});

test("VOL.AT takes the pricers' row where the curves end before the surfaces", async () => {
  const curve = curves([JAN_5, 0.02], [JAN_6, 0.03]);
  expectClose(await number("VOL.AT", curve, surfaces("cap", 0.008, 0.009), 5, 0.03), 0.008, 1e-12);
});

test("stale dividends are refused, unless their row is chosen", async () => {
  const yields = [
    ["Date", "1Y", "5Y"],
    [JAN_5, 0.01, 0.01],
    [JAN_6, 0.02, 0.02],
  ];
  const fitted = [
    ["Model", "logit-nss"],
    ["lambda1", 1],
    ["lambda2", 4],
    ["Date", "beta0", "beta1", "beta2", "beta3"],
    [JAN_5, -Math.log(99), 0, 0, 0],
    [JAN_6, -Math.log(49), 0, 0, 0],
  ];
  const terms = [100, "2027-03-02", 100, 0.2, "output=forward"];
  for (const dividends of [yields, fitted]) {
    for (const curve of [dated(MAR_2), curves([JAN_5, 0.02], [MAR_2, 0.03])])
      expect(await refusal("EQUITY.OPTION", curve, dividends, ...terms)).toMatch(
        /dividends: has no row for 2026-03-02/,
      );
    const forward = await number("EQUITY.OPTION", dated(MAR_2), on(JAN_6, dividends), ...terms);
    expectClose(forward, 100 * Math.exp(0.01), 1e-12);
  }
});

test("a history of foreign or real curves does not price on another day", async () => {
  const history = curves([JAN_5, 0.01], [MAR_2, 0.02]);
  const terms = [1, "2027-01-05", 1, 0.1, "output=forward"];
  expect(await refusal("FX.OPTION", dated(JAN_5), history, ...terms)).toMatch(
    /foreignCurve: is a history that ends on 2026-03-02, but the other curve is of 2026-01-05/,
  );
  expectClose(await number("FX.OPTION", dated(JAN_5), on(JAN_5, history), ...terms), Math.exp(0.02), 1e-12);
  expect(await refusal("INFLATION.SWAP", dated("2026-06-01"), history, 5, 0.02)).toMatch(/realCurve: is a history/);
  expect(await refusal("INFLATION.SWAP", curves([JAN_5, 0.02], [JAN_6, 0.03]), history, 5, 0.02)).toMatch(
    /curve: is a history that ends on 2026-01-06/,
  );
  expectClose(await number("INFLATION.SWAP", history, history, 5, "ATM", "output=rate"), 0, 0, 1e-12);
});
