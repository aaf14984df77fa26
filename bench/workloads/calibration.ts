import { inMarch, serialOf, VALUATION_DATE } from "../eur-dates";
import type { Workload } from "../workload";

// Illustrative. The volatilities are humped, and no two-factor model fits them exactly.
const YEARS = [1, 2, 3, 5, 7, 10, 15, 20, 30, 45];
const ZEROS = YEARS.map((years) => 0.031 - 0.011 * Math.exp(-years / 6));
const TERMS = [1, 2, 3, 5, 7, 10, 15, 20];
const QUOTES = TERMS.flatMap((expiry) =>
  TERMS.map((tenor) => {
    const level = 0.0086 * Math.exp(-0.009 * expiry - 0.011 * tenor) - 0.0042 * Math.exp(-expiry / 3 - tenor / 6);
    return [expiry, tenor, level + 0.00015 * Math.sin(expiry + 2 * tenor)];
  }),
);

const PILLARS = YEARS.map((years) => serialOf(inMarch(2026 + years, 2)));

export const calibration: Workload = {
  name: "calibration",
  title: "HW2F calibration to 8 × 8 swaptions on a dated EUR curve",
  goal: 25,
  functionName: "HW2F.CALIBRATE",
  arguments: (shift) => [
    [
      ["Valuation date", VALUATION_DATE],
      ["Convention", "EUR"],
      ["Maturity", "Zero"],
      ...PILLARS.map((pillar, i) => [pillar, ZEROS[i] + shift]),
    ],
    [["Expiry", "Tenor", "Vol"], ...QUOTES.map(([expiry, tenor, vol]) => [`${expiry}Y`, `${tenor}Y`, vol + shift])],
  ],
  figures: (result) => [Number(result.find(([label]) => label === "RMSE")?.[1])],
  figuresAre: "normal volatility, as the RMSE of the fit",
  reference: () => [0],
  quantlib: {
    program: "calibration",
    method: "Levenberg-Marquardt from one start",
    input: [PILLARS, ZEROS, ...[0, 1, 2].map((column) => QUOTES.map((quote) => quote[column]))],
  },
};
