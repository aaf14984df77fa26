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
  const yearsTo = (date) => (Date.parse(date) - Date.parse(summary.asOf)) / 86_400_000 / 365;

  test("has its value, and its swaptions for exposures", async () => {
    const { expiry, npv } = summary.coterminalSwaptions;
    for (const k of [0, 5, 10, 15]) {
      const years = yearsTo(expiry[k]);
      const options = `step=${years}; horizon=${years}; paths=40000; output=all`;
      const column = await columns("XVA.EXPOSURE", curve, trades, await model(), options);
      expectClose(column("EE")[0], summary.npv, 0, 10);
      expectWithinNoise(column("Discounted EE")[1], npv[k], column("Discounted EE error")[1], 0.01);
    }
  });

  test("has all 19 of its swaptions in one profile, and its negative exposure", async () => {
    const column = await columns("XVA.EXPOSURE", curve, trades, await model(), "step=1M; paths=40000; output=all");
    // Months 13, 25 and so on fall four days after each expiry.
    const { npv } = summary.coterminalSwaptions;
    expectClose(
      npv.map((_, k) => column("Discounted EE")[13 + 12 * k]),
      npv,
      0.025,
    );
    const quarterly = column("Discounted ENE").filter((_, month) => month % 3 === 0);
    expectClose(sum(quarterly), sum(published.map(({ ene }) => ene)), 0.03);
  }, 60_000);

  // Its own profile is too rough to judge ours by, so the two are held to one formula, each on its own exposures.
  test("has its formula for CVA and DVA", async () => {
    const surviving = (label, time) => {
      const next = curves.findIndex(({ date }, i) => yearsTo(date) >= time || i === curves.length - 1);
      const [from, to] = [curves[next - 1] ?? { date: summary.asOf, [label]: 1 }, curves[next]];
      return (
        from[label] *
        (to[label] / from[label]) ** ((time - yearsTo(from.date)) / (yearsTo(to.date) - yearsTo(from.date)))
      );
    };
    const loss = (exposures, label) => {
      const left = published.map(({ date }) => surviving(label, yearsTo(date)));
      return sum(exposures.slice(1).map((exposure, i) => 0.6 * exposure * (left[i] - left[i + 1])));
    };
    expectClose(
      [
        loss(
          published.map(({ epe }) => epe),
          "survival_counterparty",
        ),
        loss(
          published.map(({ ene }) => ene),
          "survival_own",
        ),
      ],
      [summary.cva, summary.dva],
      1e-4,
    );

    const options = `step=3M; paths=${PATHS}`;
    const profile = await columns("XVA.EXPOSURE", curve, trades, await model(), `${options}; output=all`);
    const column = await cva(
      curve,
      trades,
      await model(),
      survival("survival_counterparty"),
      options,
      null,
      survival("survival_own"),
    );
    expectClose(
      [column("CVA")[0], column("DVA")[0]],
      [loss(profile("Discounted EE"), "survival_counterparty"), loss(profile("Discounted ENE"), "survival_own")],
      0.002,
    );
  });
});
