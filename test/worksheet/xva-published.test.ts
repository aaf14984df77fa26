import { describeMarket, marketJson, marketRecords } from "../support/market";
import { expectClose, spill } from "../support/sheet";
import { columns, expectWithinNoise } from "../support/xva";

const cva = (...args) => columns("XVA.CVA", ...args);
const sum = (values) => values.reduce((all, value) => all + value, 0);

describeMarket("the Open Source Risk Engine's 20-year swap", () => {
  const summary = marketJson<any>("ore_swap20y_summary.json");
  const curves = marketRecords<any>("ore_swap20y_curves.csv");
  const published = marketRecords<any>("ore_swap20y_exposure.csv");
  const flows = marketRecords<any>("ore_swap20y_cashflows.csv");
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

  const surviving = (label, time) => {
    const next = curves.findIndex(({ date }, i) => yearsTo(date) >= time || i === curves.length - 1);
    const [from, to] = [curves[next - 1] ?? { date: summary.asOf, [label]: 1 }, curves[next]];
    return (
      from[label] * (to[label] / from[label]) ** ((time - yearsTo(from.date)) / (yearsTo(to.date) - yearsTo(from.date)))
    );
  };
  const loss = (exposures, label) => {
    const left = published.map(({ date }) => surviving(label, yearsTo(date)));
    return sum(exposures.slice(1).map((exposure, i) => 0.6 * exposure * (left[i] - left[i + 1])));
  };

  /** Today's value of what is paid after a time. A deflated value is a martingale, so this is discounted EE less ENE. */
  const valueAfter = (time) => sum(flows.filter(({ pay_date }) => yearsTo(pay_date) > time).map(({ pv }) => pv));

  // What follows is a calculation that shares no code with ours. It has the run's cash flows, swaption prices and mean
  // reversion, in the linear Gauss-Markov form: a deflated bond is P(T)·exp(−Hx − H²ζ/2), where x is normal with variance ζ.
  const periods = flows.map((row) => ({ ...row, start: yearsTo(row.accrual_start), end: yearsTo(row.pay_date) }));
  const [fixed, floating] = [0, 1].map((leg) => periods.filter((period) => period.leg === leg));
  const bondMove = (time, x, zeta) => {
    const h = -Math.expm1(-summary.meanReversion * time) / summary.meanReversion;
    return Math.exp(-h * x - (h * h * zeta) / 2);
  };

  /** The mean of `of` the deflated value of what is paid after `time`. A rate that has fixed takes its likeliest x. */
  function meanOf(of, time, zeta, zetaAt: (time: number) => number = () => zeta) {
    const { start, end, df, amount } = floating.find((period) => period.end > time);
    const [last, atFixing, step] = [floating.at(-1), start < time ? zetaAt(start) : zeta, 0.05];
    let mean = 0;
    for (let z = -8; z < 8; z += step) {
      const x = z * Math.sqrt(zeta);
      const then = (x * atFixing) / zeta;
      const repaid = ((summary.notional - amount) * bondMove(start, then, atFixing)) / bondMove(end, then, atFixing);
      const value =
        sum(fixed.map((coupon) => (coupon.end > time ? coupon.pv * bondMove(coupon.end, x, zeta) : 0))) +
        summary.notional * last.df * bondMove(last.end, x, zeta) -
        repaid * df * bondMove(end, x, zeta);
      mean += (of(value) * step * Math.exp(-(z * z) / 2)) / Math.sqrt(2 * Math.PI);
    }
    return mean;
  }
  const positivePart = (value) => Math.max(value, 0);

  /** The variances that give back the swaptions' prices, with straight lines between their expiries. */
  function impliedVariance() {
    const { expiry, npv } = summary.coterminalSwaptions;
    const zetas = npv.map((price, k) => {
      let [low, high] = [0, 0.01];
      while (high - low > 1e-9)
        if (meanOf(positivePart, fixed[k].end, (low + high) / 2) < price) low = (low + high) / 2;
        else high = (low + high) / 2;
      return low;
    });
    const [times, levels] = [
      [0, ...expiry.map(yearsTo)],
      [0, ...zetas],
    ];
    return (time) => {
      const k = Math.min(
        times.findLastIndex((earlier) => earlier <= time),
        times.length - 2,
      );
      return levels[k] + ((levels[k + 1] - levels[k]) * (time - times[k])) / (times[k + 1] - times[k]);
    };
  }
  let zetaAt: (time: number) => number;
  const implied = (of, time) => {
    zetaAt ??= impliedVariance();
    return time > 0 && time < floating.at(-1).end ? meanOf(of, time, zetaAt(time), zetaAt) : 0;
  };

  test("has the CVA that its own swaptions imply, which its published one is far below", async () => {
    const exposures = published.map(({ date }) => implied(positivePart, yearsTo(date)));
    const expected = loss(exposures, "survival_counterparty");
    const column = await cva(curve, trades, await model(), survival("survival_counterparty"), "step=3M; paths=40000");
    expectWithinNoise(column("CVA")[0], expected, column("Std error")[0], 0.01);
    expect(summary.cva).toBeLessThan(0.87 * expected);
  });

  test("fails the tests of a martingale, which our profile passes on as many paths", async () => {
    const lastExpiry = yearsTo(summary.coterminalSwaptions.expiry.at(-1));
    /** In standard errors: how far the means of `of` the deflated value lie from today's price of that claim. */
    const misses = (of, priceAt, times, means) =>
      times.flatMap((time, i) => {
        if (time === 0 || time > lastExpiry) return [];
        const price = priceAt(time);
        return (means[i] - price) / Math.sqrt(implied((value) => (of(value) - price) ** 2, time) / summary.paths);
      });
    const worstMisses = (times, positive, negative) =>
      [
        misses(
          (value) => value,
          valueAfter,
          times,
          positive.map((mean, i) => mean - negative[i]),
        ),
        misses(positivePart, (time) => implied(positivePart, time), times, positive),
      ].map((all) => Math.max(...all.map(Math.abs)));

    const [ofSwap, ofOption] = worstMisses(
      published.map(({ date }) => yearsTo(date)),
      published.map(({ epe }) => epe),
      published.map(({ ene }) => ene),
    );
    expect(ofSwap).toBeGreaterThan(3);
    expect(ofOption).toBeGreaterThan(6);
    const ours = await columns("XVA.EXPOSURE", curve, trades, await model(), `step=3M; paths=${summary.paths}; all`);
    expect(Math.max(...worstMisses(ours("Time"), ours("Discounted EE"), ours("Discounted ENE")))).toBeLessThan(3);
  });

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

  // The two are held to one formula, each on its own exposures.
  test("has its formula for CVA and DVA", async () => {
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
