import { fixedLeg, inMarch, modelTime, VALUATION_DATE } from "../eur-dates";
import type { Workload } from "../workload";

/** Illustrative par rates of the swaps from 1Y to 30Y. */
const RATES = Array.from({ length: 30 }, (_, i) => 0.031 - 0.011 * Math.exp(-(i + 1) / 6));

export const bootstrap: Workload = {
  name: "bootstrap",
  title: "a curve from 30 dated EUR swaps",
  goal: 25,
  functionName: "CURVE.BOOTSTRAP",
  arguments: (shift) => [
    [["Type", "Tenor", "Rate"], ...RATES.map((rate, i) => ["swap", `${i + 1}Y`, rate + shift])],
    `valuationDate=${VALUATION_DATE}; convention=EUR`,
  ],
  figures: (result) => result.slice(-RATES.length).map(([, zero]) => Number(zero)),
  figuresAre: "the zero rates",
  reference() {
    // Every coupon falls on a pillar, so each discount factor follows from those before it in closed form.
    const leg = fixedLeg(2026, 4, RATES.length);
    const spot = modelTime(inMarch(2026, 4));
    const atSpot = (1 + RATES[0] * leg[0].accrual) ** (-spot / (leg[0].end - spot));
    let annuity = 0;
    return leg.map(({ end, accrual }, i) => {
      const discount = (atSpot - RATES[i] * annuity) / (1 + RATES[i] * accrual);
      annuity += accrual * discount;
      return -Math.log(discount) / end;
    });
  },
  quantlib: { program: "bootstrap", method: "piecewise log-linear", input: [RATES] },
};
