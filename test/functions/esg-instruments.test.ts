import { beside, expectClose, number, refusal, spill } from "../support/sheet";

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

test("an equity forward with a size is not dropped from the total", async () => {
  const table = args(["Type", "Notional", "Expiry", "Strike"], ["equity forward", -1000, "1Y", 100]);
  expect(await refusal("ESG.PRICE", ...table)).toMatch(/Notional: an equity forward is a quote/);
});
