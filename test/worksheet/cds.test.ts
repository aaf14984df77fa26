import { isoDate } from "../../src/core/time/day";
import { describeMarket, marketJson, marketRecords } from "../support/market";
import { beside, down, expectClose, number, numbers, onEveryPlatform, refusal, spill, under } from "../support/sheet";

const zeros = (shift = 0) => [
  ["Maturity", "Zero"],
  ["1Y", 0.02 + shift],
  ["4Y", 0.03 + shift],
  ["10Y", 0.035 + shift],
];
const dated = (shift = 0) => [["Valuation date", "2026-03-02"], ...zeros(shift)];
const TENORS = ["1Y", "3Y", "5Y", "10Y"];
const SPREADS = [0.012, 0.02, 0.026, 0.03];
const column = (label, values) => [["Maturity", label], ...values.map((value, i) => [TENORS[i], value])];
const QUOTES = column("Spread", SPREADS);

describe.each([
  ["an undated curve", zeros],
  ["a dated curve", dated],
])("on %s", (_, curveAt) => {
  const curve = curveAt();
  const pv = (credit, options = "", on = curve) => number("CDS.PV", on, credit, "4Y", 0.01, options);

  test("every form of credit reprices the quotes", async () => {
    const table = await spill("CDS.BOOTSTRAP", curve, QUOTES, "recovery=25%");
    const only = (index) => [table[0], ...table.slice(1).map((row) => [row[0], row[index]])];
    const upfronts = await numbers("CDS.UPFRONT", curve, table, down(...TENORS), 0.05);
    const quoted = await numbers("CDS.QUOTEDSPREAD", curve, down(...upfronts), down(...TENORS), 0.05, "recovery=25%");
    const settings = [table[0], ["Coupon", "500bp"]];
    const withRunning = (label) => column("Upfront", upfronts).map((row, i) => [...row, i === 0 ? label : 0.05]);
    const forms = [
      ...onEveryPlatform(table),
      only(1),
      only(2),
      [table[0], ...QUOTES.slice(1).reverse()],
      [...settings, ...column("Upfront", upfronts)],
      [...settings, ...column("Quoted spread", quoted)],
      [table[0], ...withRunning("Coupon")],
      [table[0], ...withRunning("Spread")],
    ];
    for (const form of forms) expectClose(await numbers("CDS.SPREAD", curve, form, down(...TENORS)), SPREADS, 1e-11);
  });

  test("a lone spread is par at the trade's maturity, or at 5Y", async () => {
    expectClose(await numbers("CDS.UPFRONT", curve, "250bp", down(1, 7.3), 0.025), [0, 0], 0, 1e-15);
    const fiveYears = await number("CDS.SURVIVAL", curve, [["5Y", 0.025]], 2);
    expect(await number("CDS.SURVIVAL", curve, 0.025, 2)).toBe(fiveYears);
  });

  test("the fit table holds market against model", async () => {
    const fit = await spill("CDS.BOOTSTRAP", curve, QUOTES, "fit");
    expect(under(fit, "Market")).toEqual(SPREADS);
    expectClose(under(fit, "Model"), SPREADS, 1e-12);
  });

  test("the figures of a position agree with each other", async () => {
    const all = Object.fromEntries(await spill("CDS.PV", curve, QUOTES, "4Y", 0.01, "all"));
    expectClose(all.Price, all.Protection - all.Premium, 1e-14);
    expectClose(all.Clean, ((await number("CDS.SPREAD", curve, QUOTES, "4Y")) - 0.01) * all.Annuity, 1e-13);
    expectClose(all.Clean - all.Price, all.Accrued, 3e-4);
    expectClose(await pv(QUOTES, "seller; notional=1e6"), -1e6 * all.Price, 1e-14);
    // A name that defaults within hours is worth the jump more.
    const doomed = await pv(column("Hazard", [10_000]));
    expectClose(all["Jump to default"], doomed - all.Price, 0, 3e-5);
  });

  test("CS01 and IR01 are what a small bump and a refit give", async () => {
    const bumped = (which, size) =>
      column(
        "Spread",
        SPREADS.map((spread, i) => spread + (which.includes(i) ? size : 0)),
      );
    const slope = async (value) => ((await value(1e-6)) - (await value(-1e-6))) * 50;
    const byQuote = await Promise.all([0, 1, 2, 3].map((i) => slope((size) => pv(bumped([i], size)))));
    for (const credit of [QUOTES, await spill("CDS.BOOTSTRAP", curve, QUOTES)]) {
      expectClose(under(await spill("CDS.PV", curve, credit, "4Y", 0.01, "buckets"), "CS01"), byQuote, 1e-7, 1e-13);
      expectClose(await pv(credit, "cs01"), await slope((size) => pv(bumped([0, 1, 2, 3], size))), 1e-7);
      expectClose(await pv(credit, "ir01"), await slope((size) => pv(QUOTES, "", curveAt(size))), 1e-6);
    }
    expectClose(await pv(0.03, "cs01"), await slope((size) => pv(0.03 + size)), 1e-7);
  });

  test("CS01 exists where a bumped quote would be out of reach", async () => {
    const credit = column("Hazard", [0.05, "0%", 0.05]);
    const par = await number("CDS.SPREAD", curve, credit, "4Y");
    const all = Object.fromEntries(await spill("CDS.PV", curve, credit, "4Y", par, "all"));
    expectClose(all.CS01, 1e-4 * all.Annuity, 0.03);
  });

  test.each([
    ["deterministic", QUOTES],
    ["CIR", Object.entries({ alpha: 0.02, beta: 0.3, sigma: 0.5, lambda0: 0.1 })],
  ])("a simulation with a %s intensity agrees with the exact value", async (_, credit) => {
    const run = Object.fromEntries(await spill("CDS.MONTECARLO", curve, credit, "2Y", 0.01, "paths=30000"));
    expect(Math.abs(run.Price - run["Exact price"])).toBeLessThan(3.5 * run["Std error"]);
    expect(Math.abs(run.Spread - run["Exact spread"])).toBeLessThan(3.5 * run["Spread std error"]);
    expect(run["Spread std error"]).toBeLessThan(0.03 * run.Spread);
  });
});

describe("the simulation", () => {
  test("has the binomial error when only the loss is at stake", async () => {
    const run = await spill("CDS.MONTECARLO", "0%", 0.06, 5, 0, "paths=20000; notional=100; seller");
    const share = beside(run, "Defaults") / 20_000;
    expectClose(beside(run, "Price"), -60 * share, 1e-11);
    expectClose(beside(run, "Std error"), 60 * Math.sqrt((share * (1 - share)) / 19_999), 1e-9);
    expectClose(beside(run, "Exact price"), -60 * (1 - Math.exp(-0.5)), 1e-12);
  });

  test("has a spread error that matches the scatter over seeds", async () => {
    const runs = await Promise.all(
      Array.from({ length: 200 }, (_, seed) => spill("CDS.MONTECARLO", 0.03, 0.2, 5, 0.05, `paths=300; seed=${seed}`)),
    );
    const squares = runs.map((run) => ((beside(run, "Spread") - 0.2) / beside(run, "Spread std error")) ** 2);
    expectClose(Math.sqrt(squares.reduce((sum, x) => sum + x) / 200), 1, 0.15);
  });

  test("takes more steps when the intensity reverts fast", async () => {
    const params = Object.entries({ alpha: 20, beta: 200, sigma: 0.1, lambda0: 5 });
    const run = Object.fromEntries(await spill("CDS.MONTECARLO", 0.03, params, "1W", 0.01, "paths=5000"));
    expect(Math.abs(run.Price - run["Exact price"])).toBeLessThan(3.5 * run["Std error"]);
  });

  test("takes its exact CIR spread as LMN.CDS does", async () => {
    const params = Object.entries({ alpha: 0.004, beta: 0.35, sigma: 0.2, lambda0: 0.03 });
    const run = await spill("CDS.MONTECARLO", zeros(), params, 10, 0.01, "paths=2");
    expectClose(beside(run, "Exact spread"), await number("LMN.CDS", zeros(), params, 10, "quarterly"), 1e-7);
  });
});

test("with no interest the hazard rate is the spread over the loss", async () => {
  expectClose(await number("CDS.SURVIVAL", "0%", "27100bp", 2, "recovery=0.5"), Math.exp(-10.84), 1e-12);
});

test("a flat distressed curve has a flat hazard rate, even where default is all but certain", async () => {
  const quotes = [1, 2, 3, 5, 7, 10].map((years) => [years, "30000bp"]);
  const hazards = under(await spill("CDS.BOOTSTRAP", 0.03, quotes), "Hazard");
  expectClose(hazards, new Array(6).fill(hazards[0]), 1e-7);
});

test("a recovery of 0 and a survival that underflows read back", async () => {
  const table = await spill("CDS.BOOTSTRAP", 0.02, [["10Y", "9000%"]], "recovery=0%");
  expectClose(await number("CDS.SPREAD", 0.02, table, 10), 90, 1e-11);
});

test.each([
  [column("Spread", [0.08, 0.01]), /#N\/A credit: the 3Y spread of 100bp .*negative hazard.*from 2\d\d\.\d+bp to/],
  [[["Coupon", 0.01], ...column("Upfront", [0.7])], /#N\/A credit: the 1Y upfront of 70% .*from -0\.9\d+% to 59\.9/],
  [column("Upfront", [0.02]), /credit: does not say which coupon/],
  [[["Coupon", 0.01], ...column("Hazard", [0.02])], /credit: has a Coupon/],
  [column("Spread", [0.01, 0, 0.02]), /credit, row 3, Spread: is 0/],
  [column("Hazard", [0.01, 0, 0.02]), /credit, row 3, Hazard: is 0/],
  [column("Survival", [0.9, 0.95]), /credit, row 3, Survival: rises/],
  [column("Survival", [0.9, 0]), /credit, row 3, Survival: is empty or 0/],
  [column("Survival", [0.99, 0.95]).slice(1), /looks like probabilities/],
  [QUOTES.map((row, i) => [...row, i === 0 ? "Hazard" : 0.02]), /"Spread" and "Hazard", which could disagree/],
  [column("Hazard", [0.01, 0.02]).map((row, i) => [...row, ["Survival", 0.99, 0.9][i]]), /row 3: .*disagree/],
  [[...QUOTES, [5, 0.04]], /contradicts row 4/],
  [[["Frequency", "annual"], ...QUOTES], /credit, Frequency: .*frequency=12M/],
  [60, /credit: .*Did you mean 60bp/],
  [0, /credit: is 0/],
])("refuses the credit %j", async (credit, message) => {
  expect(await refusal("CDS.SPREAD", 0.02, credit, 5)).toMatch(message);
});

test.each([
  [["CDS.UPFRONT", 0.02, 0.01, 5, 1], /coupon: .*Did you mean 1%/],
  [["CDS.QUOTEDSPREAD", 0.02, -0.2, 5, 0.01], /#N\/A upfront: .*negative hazard.*Upfronts from -4\.7/],
  [["CDS.QUOTEDSPREAD", 0.02, "3%", 5, 0.01, "notional=1e7"], /upfront: .*looks like a share/],
  [["CDS.BOOTSTRAP", 0.02, column("Hazard", [0.01])], /quotes: holds a default law/],
  [["CDS.BOOTSTRAP", 0.02, column("Spread", [0.08, 0.01])], /quotes: the 3Y/],
  [["CDS.PV", 0.02, 0.01, down(1, 2), 0.01, "buckets"], /maturity: takes one value/],
  [["CDS.MONTECARLO", 0.02, 0.01, 5, 0.01, "steps=12"], /options, steps: is for a CIR/],
  [["CDS.SPREAD", dated(), [["As of", "2026-02-27"], ...QUOTES], 5], /credit, Valuation date: .*2026-03-02/],
  [["CDS.SPREAD", 0.02, 0.01, 5, "dayCount=ACT/360"], /options, dayCount: means nothing without dates/],
  [["CDS.SPREAD", dated(), 0.01, 5, "frequency=5M"], /options, frequency/],
  [["DATES.CDSMATURITY", "2026-03-02", "4M"], /tenor: 4M is no whole number of quarters/],
  [["DATES.CDSMATURITY", "2026-03-02", "0M"], /tenor: .*has matured/],
  [["DATES.CDSMATURITY", "2026-03-02", 0], /tenor: .*empty cell/],
])("refuses %j", async (call, message) => {
  expect(await refusal(...call)).toMatch(message);
});

describeMarket("the ISDA standard model", () => {
  const isdaCurve = ({ tradeDate, curve }, convention) =>
    spill(
      "CURVE.BOOTSTRAP",
      [
        ...curve.depositMonths.map((months, i) => ["deposit", `${months}M`, curve.depositRates[i]]),
        ...curve.swapYears.map((years, i) => ["swap", `${years}Y`, curve.swapRates[i]]),
      ],
      `valuationDate=${tradeDate}; convention=${convention}`,
    );

  test("gives Markit's 20 USD upfronts, and their quoted spreads back", async () => {
    const data = marketJson("cds_isda_usd_2009-05-21.json");
    const curve = await isdaCurve(data, "ISDA-USD");
    expect(data.cases).toHaveLength(20);
    for (const { maturity, quotedSpread, recovery, upfront } of data.cases) {
      const terms = [maturity, data.coupon, `recovery=${recovery}; notional=${data.notional}`];
      expectClose(await number("CDS.UPFRONT", curve, quotedSpread, ...terms), upfront, 0, 0.001);
      expectClose(await number("CDS.QUOTEDSPREAD", curve, upfront, ...terms), quotedSpread, 0, 1e-10);
    }
  });

  test("gives Markit's EUR value on negative rates", async () => {
    const data = marketJson("cds_isda_eur_2021-07-26.json");
    const curve = await isdaCurve(data, "ISDA-EUR");
    const all = await spill("CDS.PV", curve, data.quotedSpread, data.maturity, data.coupon, "notional=1e6; all");
    expectClose(beside(all, "Clean"), data.npv, 0, 0.05);
    expectClose(beside(all, "Accrued"), data.accrued, 1e-12);
  });

  test("gives the worked examples of accrued premium", async () => {
    for (const { trade_date, maturity, notional, coupon, accrued } of marketRecords("cds_isda_accrued.csv")) {
      const curve = [["Valuation date", trade_date], ...zeros()];
      const options = `notional=${notional}; accrued`;
      expectClose(await number("CDS.PV", curve, 0.01, maturity, coupon, options), accrued, 0, 0.005);
    }
  });

  test("gives the worked examples of maturities", async () => {
    for (const { trade_date, tenor, maturity } of marketRecords("cds_isda_2015_roll_dates.csv"))
      expect(isoDate(await number("DATES.CDSMATURITY", trade_date, tenor))).toBe(maturity);
  });

  test("fits the start of a distressed curve, and names the quote that cannot be reached", async () => {
    const data = marketJson("cds_distressed_2020-04-01.json");
    const curve = [
      ["Valuation date", data.asOf],
      ["Date", "Discount"],
      ...data.discountDates.map((day, i) => [day, data.discountFactors[i]]),
    ];
    const quotes = data.tenors.map((tenor, i) => [tenor, `${100 * data.parSpreads[i]}%`]);
    const recovery = `recovery=${data.recovery}`;
    const table = await spill("CDS.BOOTSTRAP", curve, quotes.slice(0, 2), recovery);
    expectClose(await numbers("CDS.SPREAD", curve, table, down("6M", "1Y")), data.parSpreads.slice(0, 2), 1e-11);

    const message = await refusal("CDS.BOOTSTRAP", curve, quotes, recovery);
    const [, lowest] = /^#N\/A quotes: the 2Y spread .*negative hazard.*from ([\d.]+)bp/.exec(message);
    // Rates are near 0, so with no default in the second year the spread is the expected loss over the expected life.
    const [[first, second], [early, late]] = [under(table, "Hazard"), under(table, "Survival")];
    const life = (1 - early) / first + (early - late) / second + late + (0.5 / 365) * (1 - late);
    expectClose(lowest / 1e4, ((1 - data.recovery) * (1 - late) * 360) / (365 * life), 1e-3);
    expect(
      await spill("CDS.BOOTSTRAP", curve, [...quotes.slice(0, 2), ["2Y", `${+lowest + 1}bp`]], recovery),
    ).toHaveLength(5);
  });
});
