import { normalCdf, normalDensity } from "../../src/core/math/normal";
import { fixedLeg, inMarch, modelTime, serialOf, VALUATION_DATE } from "../eur-dates";
import type { Workload } from "../workload";

// Illustrative.
const YEARS = [1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30];
const ZEROS = YEARS.map((years) => 0.031 - 0.011 * Math.exp(-years / 6));
const STRIKE = 0.033;
const VOL = 0.0075;

const PILLARS = YEARS.map((years) => inMarch(2026 + years, 2));

function discount(time: number): number {
  const times = PILLARS.map(modelTime);
  const i = times.findIndex((pillar) => pillar > time);
  const share = (time - times[i - 1]) / (times[i] - times[i - 1]);
  return Math.exp(-(1 - share) * ZEROS[i - 1] * times[i - 1] - share * ZEROS[i] * times[i]);
}

export const swaption: Workload = {
  name: "swaption",
  title: "one 5Y × 10Y Bachelier swaption on a dated EUR curve of 12 pillars",
  goal: 1.5,
  functionName: "SWAPTION.BACH",
  arguments: (shift) => [
    [
      ["Valuation date", serialOf(new Date(VALUATION_DATE))],
      ["Convention", "EUR"],
      ["Maturity", "Zero"],
      ...PILLARS.map((pillar, i) => [serialOf(pillar), ZEROS[i] + shift]),
    ],
    "5Y",
    "10Y",
    STRIKE + shift,
    VOL + shift,
  ],
  figures: (result) => [Number(result[0][0])],
  figuresAre: "the price",
  reference() {
    // It expires on Monday 3 March 2031, and the swap starts two days later.
    const leg = fixedLeg(2031, 5, 10);
    const annuity = leg.reduce((sum, { end, accrual }) => sum + accrual * discount(end), 0);
    const moneyness = (discount(modelTime(inMarch(2031, 5))) - discount(leg[9].end)) / annuity - STRIKE;
    const deviation = VOL * Math.sqrt(modelTime(inMarch(2031, 2)));
    const d = moneyness / deviation;
    return [annuity * (moneyness * normalCdf(d) + deviation * normalDensity(d))];
  },
  quantlib: { program: "swaption", method: "reprice", input: [PILLARS.map(serialOf), ZEROS, STRIKE, VOL] },
};
