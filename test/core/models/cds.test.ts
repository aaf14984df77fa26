import { NoSolution } from "../../../src/core/errors";
import { cdsLegs, parSpread } from "../../../src/core/market/credit/cds";
import { isdaSchedule, standardCdsMaturity } from "../../../src/core/market/credit/contract";
import { HazardBootstrap } from "../../../src/core/market/credit/hazard-bootstrap";
import { flatCurve, LogLinearCurve } from "../../../src/core/market/curves/log-linear";
import { calendarOf } from "../../../src/core/time/calendar";
import { dayOf, isoDate } from "../../../src/core/time/day";
import { describeMarket, marketRecords } from "../../support/market";
import { quarterly, stepCurve } from "./random-cdo";
import quantlib from "../../reference/cds.json";

const STANDARD = { calendar: calendarOf(["weekends"]), roll: "following", dayCount: "ACT/360", months: 3 };
const day = (iso) => dayOf(...iso.split("-").map(Number));
const bootstrap = (discount, maturities) =>
  new HazardBootstrap(
    discount,
    maturities.map((years) => ({ label: `${years}Y`, schedule: quarterly(years) })),
  );

/** The legs by the midpoint rule on the definitions. */
function summedLegs(discount, { starts, ends, accruals }, survival) {
  const legs = { protection: 0, annuity: 0 };
  ends.forEach((end, i) => {
    const step = (end - starts[i]) / 5000;
    for (let k = 0.5; k < 5000; k++) {
      const time = starts[i] + k * step;
      const value = discount.discount(time) * (survival.discount(time - step / 2) - survival.discount(time + step / 2));
      legs.protection += value;
      legs.annuity += value * k * step;
    }
    legs.annuity += accruals[i] * discount.discount(end) * survival.discount(end);
  });
  return legs;
}

describe("CDS legs", () => {
  const logDiscount = (time) => -0.02 * time - 0.05 * (1 - Math.exp(-time));
  const smooth = { logDiscount, discount: (time) => Math.exp(logDiscount(time)), knots: [], hasFlatForwards: false };

  test.each([
    ["flat forwards", stepCurve([0.7, 2, 9], [0.01, 0.05, -0.01]), [0.02, 0.3, 3]],
    ["forwards that cancel the hazard", flatCurve(-0.02), [0.02, 0.02, 0.02]],
    ["a smooth curve", smooth, [0.02, 0.3, 3]],
  ])("equal their integrals on %s", (_, discount, hazards) => {
    const survival = stepCurve([1, 2.5, 3], hazards);
    const legs = cdsLegs(discount, quarterly(4.1), survival, 0.25);
    const summed = summedLegs(discount, quarterly(4.1), survival);
    expect(legs.protection).toBeCloseTo(0.75 * summed.protection, 8);
    expect(legs.annuity).toBeCloseTo(summed.annuity, 8);
  });

  test.each(quantlib.cases)("match QuantLib's ISDA engine from $trade", ({ trade, maturity, protection, annuity }) => {
    const times = quantlib.days.map((days) => days / 365);
    const discount = new LogLinearCurve(
      times,
      times.map((time, i) => -time * quantlib.zeros[i]),
    );
    const survival = stepCurve(
      quantlib.hazardDays.map((days) => days / 365),
      quantlib.hazards,
    );
    const legs = cdsLegs(discount, isdaSchedule(day(trade), day(maturity), STANDARD), survival, quantlib.recovery);
    expect(legs.protection).toBeCloseTo(protection, 11);
    expect(legs.annuity).toBeCloseTo(annuity, 11);
  });
});

describe("the hazard bootstrap", () => {
  const discount = stepCurve([1, 4, 10], [0.02, 0.03, 0.045]);

  test.each([[[0.001, 0.004, 0.006, 0.007]], [[0, 0, 0.01, 0.01]], [[0.05, 0.03, 0.03, 0.03]]])(
    "reprices %j",
    (spreads) => {
      const maturities = [0.3, 1, 4.1, 10];
      const survival = bootstrap(discount, maturities).fit(spreads, 0.6);
      maturities.forEach((years, i) =>
        expect(parSpread(cdsLegs(discount, quarterly(years), survival, 0.6))).toBeCloseTo(spreads[i], 12),
      );
    },
  );

  test("recovers hazards far above 100%", () => {
    const [maturities, hazards] = [
      [0.25, 1, 2],
      [9, 2.5, 4],
    ];
    const quotes = maturities.map((years) =>
      parSpread(cdsLegs(discount, quarterly(years), stepCurve(maturities, hazards), 0.6)),
    );
    const survival = bootstrap(discount, maturities).fit(quotes, 0.6);
    [0, 0.25, 1].forEach((time, i) => expect(survival.forward(time)).toBeCloseTo(hazards[i], 9));
  });

  test("is the credit triangle when rates are 0", () => {
    expect(bootstrap(flatCurve(0), [5]).fit([0.012], 0.4).forward(0)).toBeCloseTo(0.02, 14);
  });

  test("names an unreachable quote, and a range whose inside is reachable", () => {
    const fit = (second) => () => bootstrap(discount, [1, 3]).fit([0.08, second], 0.4);
    expect(fit(0.01)).toThrow(NoSolution);
    expect(fit(0.01)).toThrow(/3Y spread of 100bp would need a negative hazard.*from 28\d\.\d+bp to 6\d\d\d/);
    expect(fit(0.9)).toThrow(/3Y spread of 9000bp is too high/);
    expect(fit(0.029)).not.toThrow();
    expect(fit(0.6)).not.toThrow();
  });
});

describeMarket("ISDA's worked examples", () => {
  test("maturities roll twice a year", () => {
    for (const { trade_date, tenor, maturity } of marketRecords("cds_isda_2015_roll_dates.csv")) {
      const months = parseInt(tenor) * (tenor.endsWith("Y") ? 12 : 1);
      expect(isoDate(standardCdsMaturity(day(trade_date), months))).toBe(maturity);
    }
  });

  test("the premium accrues up to the step-in date", () => {
    for (const { trade_date, maturity, notional, coupon, accrued } of marketRecords("cds_isda_accrued.csv"))
      expect(notional * coupon * isdaSchedule(day(trade_date), day(maturity), STANDARD).rebate).toBeCloseTo(accrued, 2);
  });
});
