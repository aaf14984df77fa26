import { describeMarket, marketJson, marketRecords } from "../support/market";
import { expectClose, spill } from "../support/sheet";
import { columns, expectWithinNoise } from "../support/xva";

const cva = (...args) => columns("XVA.CVA", ...args);
const sum = (values) => values.reduce((all, value) => all + value, 0);

describeMarket("the Open Source Risk Engine's 20-year swap", () => {
  const summary = marketJson<any>("ore_swap20y_summary.json");
  const curves = marketRecords<any>("ore_swap20y_curves.csv");
  const published = marketRecords<any>("ore_swap20y_exposure.csv");
  const curve = [
    ["Valuation date", summary.asOf],
    ["Convention", "EUR"],
    // Its cash flows are discounted on the Euribor curve.
    ["Maturity", "Discount"],
    ...curves.map((row) => [row.date, row.df_euribor6m]),
  ];
  const trades = [
    ["Type", "Side", "Notional", "Start", "Maturity", "Strike"],
    ["swap", "receiver", summary.notional, summary.start, summary.end, summary.fixedRateReceived],
  ];
  const survival = (label) => [["Maturity", "Survival"], ...curves.map((row) => [row.date, row[label]])];
  const model = () =>
    spill(
      "HW1F.CALIBRATE",
      curve,
      summary.swaptionNormalVol,
      `bootstrap; a=${summary.meanReversion}; expiry=13M; tenor=19Y`,
    );
  const PATHS = 10_000;
  // Theirs has 1,000 paths.
  const noise = (error) => error * Math.sqrt(1 + PATHS / summary.paths);

  test("has its value, and its swaptions for exposures", async () => {
    const { expiry, npv } = summary.coterminalSwaptions;
    for (const k of [0, 5, 10, 15]) {
      const years = (Date.parse(expiry[k]) - Date.parse(summary.asOf)) / 86_400_000 / 365;
      const options = `step=${years}; horizon=${years}; paths=40000; output=all`;
      const column = await columns("XVA.EXPOSURE", curve, trades, await model(), options);
      expectClose(column("EE")[0], summary.npv, 0, 10);
      expectWithinNoise(column("Discounted EE")[1], npv[k], column("Discounted EE error")[1], 0.01);
    }
  });

  test("has its profile, as nearly as that agrees with its own swaptions", async () => {
    const column = await columns("XVA.EXPOSURE", curve, trades, await model(), `step=3M; paths=${PATHS}; output=all`);
    expect(column("Time")).toHaveLength(published.length);
    // In February a receiver is about to be paid, so its exposure is above the swaption that expires in March.
    const ownMiss = 1 - published.find(({ date }) => date === "2022-02-07").epe / summary.coterminalSwaptions.npv[5];
    expect(ownMiss).toBeGreaterThan(0.29);
    expectClose(sum(published.map(({ epe }) => epe)), sum(column("Discounted EE")), ownMiss / 2);
    expectClose(sum(published.map(({ ene }) => ene)), sum(column("Discounted ENE")), 0.03);
  });

  test("has its CVA and DVA", async () => {
    const options = `step=3M; paths=${PATHS}`;
    const column = await cva(
      curve,
      trades,
      await model(),
      survival("survival_counterparty"),
      options,
      null,
      survival("survival_own"),
    );
    expectWithinNoise(summary.cva, column("CVA")[0], noise(column("Std error")[0]), 0.05);
    expectWithinNoise(summary.dva, column("DVA")[0], noise(column("DVA error")[0]), 0.05);
  });
});
