import { serialOf } from "../eur-dates";
import { type PlainBermudan, plainBermudan } from "../plain-bermudan";
import type { Workload } from "../workload";

// Illustrative.
const YEARS = [1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30];
const ZEROS = YEARS.map((years) => 0.031 - 0.011 * Math.exp(-years / 6));
const PILLARS = YEARS.map((years) => serialOf(new Date(Date.UTC(2026 + years, 2, 2))));
const TRADE = { expiry: 5, tenor: 10, strike: 0.033 };

function discount(time: number): number {
  const i = YEARS.findIndex((pillar) => pillar > time);
  const share = (time - YEARS[i - 1]) / (YEARS[i] - YEARS[i - 1]);
  return Math.exp(-(1 - share) * ZEROS[i - 1] * YEARS[i - 1] - share * ZEROS[i] * YEARS[i]);
}

function bermudan(
  prefix: string,
  params: Partial<PlainBermudan["params"]> & { a: number; sigma: number },
  { goal, method, spacing }: { goal: number; method: string; spacing: number },
): Workload {
  return {
    name: `${prefix.toLowerCase()}-bermudan`,
    title: `an annual 5Y into 10Y Bermudan swaption in ${prefix}, on a curve of 12 pillars`,
    goal,
    functionName: `${prefix}.BERMUDAN`,
    arguments: (shift) => [
      [["Maturity", "Zero"], ...YEARS.map((years, i) => [years, ZEROS[i] + shift])],
      Object.entries({ ...params, sigma: params.sigma + shift }),
      TRADE.expiry,
      TRADE.tenor,
      TRADE.strike + shift,
    ],
    figures: (result) => [Number(result[0][0])],
    figuresAre: "the price",
    reference: () => [plainBermudan({ discount, params: { b: 1, eta: 0, rho: 0, ...params }, ...TRADE }, spacing)],
    quantlib: {
      program: "bermudan",
      method,
      input: [PILLARS, ZEROS, TRADE.expiry, TRADE.tenor, TRADE.strike, Object.values(params)],
    },
  };
}

export const oneFactorBermudan = bermudan(
  "HW1F",
  { a: 0.03, sigma: 0.008 },
  { goal: 700, method: "finite differences, 200 × 200", spacing: 0.005 },
);

export const twoFactorBermudan = bermudan(
  "HW2F",
  { a: 0.5, sigma: 0.01, b: 0.05, eta: 0.008, rho: -0.7 },
  { goal: 250, method: "finite differences, default grid", spacing: 0.1 },
);
