import { functionOf } from "../../src/taskpane/calibrate/calibrator";
import { calibratorNamed } from "../../src/taskpane/calibrate/calibrators";
import { readingOf, tableOf } from "../../src/taskpane/inputs/call";
import { understand } from "../../src/taskpane/inputs/understand";
import { checkedRows, laddersOf } from "../../src/taskpane/market/rows";
import { inspectMarket, type MarketRun } from "../../src/taskpane/market/run";
import { smallHost } from "./workbook";

const { engine } = smallHost().host;
const marketWith = (fiveYears = "3%") => [
  ["Valuation date", "2026-03-02", null, null, null],
  ["Name", "Type", "Start", "Tenor", "Quote"],
  ...["1Y", "4Y", "5Y", "6Y", "10Y"].map((tenor) => ["SOFR", "ois", null, tenor, tenor === "5Y" ? fiveYears : "3%"]),
  ["SOFR", "meeting", "2026-01-29", null, null],
  ["ESTR", "ois", null, "5Y", "2%"],
  ["EURUSD", "spot", null, null, 1.25],
  ["ESTR", "swaption", "1Y", "4Y", "60bp"],
];
const TRADES = [
  ["Id", "Type", "Side", "Notional", "Tenor", "Strike"],
  ["S", "swap", "payer", 1e7, "5Y", "3%"],
];
const readingsOf = (inputs) =>
  Object.fromEntries(Object.entries(inputs).map(([name, cells]) => [name, readingOf(cells as never)]));

async function run(inputs, choices = {}) {
  let result: MarketRun | undefined;
  await inspectMarket({
    readings: readingsOf(inputs),
    choices,
    ask: async (_, call) => ({ call, table: await tableOf(engine, call) }),
    begin: () => ({}),
    show: (shown) => (result = shown),
  });
  return result!;
}

test("a quote that is 20bp out is a spike of about five times that, and a dip after it", async () => {
  const extremes = async (quote?: string) => {
    const rates = (await run({ market: marketWith(quote) })).forwards[0].points.map(([, rate]) => rate);
    return [Math.min(...rates), Math.max(...rates)];
  };
  // 3% paid annually on ACT/360 is this rate compounded daily.
  const level = (360 / 365) * Math.log(1 + (0.03 * 365) / 360);
  for (const rate of await extremes()) expect(rate).toBeCloseTo(level, 4);
  const [low, high] = await extremes("3.2%");
  expect(high - level).toBeCloseTo(0.01, 2.7);
  expect(level - low).toBeCloseTo(0.01, 2.7);
});

test("a par swap is hedged by receiving its own quote, and other ladders are left out", async () => {
  const { market, check, risk, forwards } = await run({ market: marketWith(), trades: TRADES }, { currency: "EUR" });
  expect(forwards.map(({ index }) => index)).toEqual(["SOFR", "ESTR"]);
  expect(risk!.currency).toBe("EUR");
  const ladder = laddersOf(market, risk!.table).find(({ family }) => family === "SOFR rates")!;
  expect(ladder.unit).toBe("bp");
  expect(ladder.rungs[2]).toEqual({
    label: "ois 5Y",
    sensitivity: expect.closeTo(ladder.total, 3),
    hedge: expect.closeTo(-1e7, 0),
  });
  expect(laddersOf(market, risk!.table).map(({ family }) => family)).not.toContain("ESTR swaption vols");
  expect(checkedRows(market, check.table).filter(({ remark }) => remark)).toMatchObject([
    { label: "meeting 2026-01-29", place: "row 8", remark: "not used: it has passed" },
  ]);
});

test("volatilities with no trades are refused", () =>
  expect(run({ market: marketWith(), vols: [["60bp"]] })).rejects.toThrow(/^vols: these value the trades/));

test("a calibrator says what a market holds, and which volatilities stand in", () => {
  const calibrator = calibratorNamed("HW1F.CALIBRATE")!;
  const on = (options: string) =>
    understand(
      { description: functionOf(calibrator), readings: readingsOf({ curve: marketWith() }), options },
      calibrator.inputs,
    );
  expect(on("index=ESTR")).toMatchObject({
    curve: {
      summary:
        "A market of 9 rows as of 2026-03-02: curves of SOFR, ESTR; volatilities of ESTR; spot of EURUSD. Read on ESTR",
    },
    vols: { summary: "The market's own: 1 expiry × 1 tenor, normal vols" },
  });
  expect(on("").vols).toBeUndefined();
  expect(on("index=SONIA").curve!.problem).toMatch(/SONIA/);
});
