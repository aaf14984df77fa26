export const COMPOUNDINGS = ["continuous", "annual", "semiannual", "quarterly", "monthly", "simple"] as const;
export type Compounding = (typeof COMPOUNDINGS)[number];

const PERIODS_A_YEAR = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12 };

/** ln P for a zero rate over `years`. NaN if the rate is so far below zero that it loses everything. */
export function logDiscountOf(rate: number, years: number, compounding: Compounding): number {
  if (compounding === "continuous") return -rate * years;
  if (compounding === "simple") return -Math.log1p(rate * years);
  const periods = PERIODS_A_YEAR[compounding];
  return -periods * years * Math.log1p(rate / periods);
}

/** The rate that grows as the continuous rate `rate` does over `years`, which may be 0. */
export function compounded(rate: number, years: number, compounding: Compounding): number {
  if (compounding === "continuous") return rate;
  const period = compounding === "simple" ? years : 1 / PERIODS_A_YEAR[compounding];
  return period === 0 ? rate : Math.expm1(rate * period) / period;
}
