import { RandomStream } from "../../../core/math/random";
import { day } from "../../examples/blocks";
import type { Value } from "../../examples/sheet";

type Table = "euroRates" | "dollarRates" | "realRates" | "levels" | "fxVols" | "inflationVols";
type Quote = (week: number) => number;

const LAST_DATE = "2025-12-26";
const MATURITIES = [1, 3, 10, 30];
/** In the middle of the history, all moves are this many times as large. */
const TURMOIL = 3;

/** Made-up weekly quotes of two currencies and of inflation. Each table has its header. */
export function currencyHistory(weeks: number): Record<Table, Value[][]> {
  const random = new RandomStream(21);
  const walk = (step: number): Quote => {
    let level = 0;
    const path = Array.from({ length: weeks }, (_, t) => {
      const size = t > 0.4 * weeks && t < 0.65 * weeks ? TURMOIL * step : step;
      return (level += size * Math.sqrt(3) * (2 * random.uniform() - 1));
    });
    return (week) => path[week];
  };
  const table = (headers: Value[][], quotes: readonly Quote[], places = 6): Value[][] => [
    ...headers,
    ...Array.from({ length: weeks }, (_, t) => [
      day(LAST_DATE) - 7 * (weeks - 1 - t),
      ...quotes.map((quote) => Number(quote(t).toFixed(places))),
    ]),
  ];
  const curve = (long: number, short: number): Value[][] => {
    const [level, slope, hump] = [walk(0.0003), walk(0.0003), walk(0.0003)];
    const quotes = MATURITIES.map((years): Quote => {
      const fade = -Math.expm1(-years / 2) / (years / 2);
      return (t) => long + level(t) + (short - long + slope(t)) * fade + hump(t) * (fade - Math.exp(-years / 2));
    });
    return table([["Date", ...MATURITIES.map((years) => `${years}Y`)]], quotes);
  };
  const surface = (
    usual: number,
    label: string,
    strikes: readonly string[],
    expiries: readonly number[],
  ): Value[][] => {
    const [size, skew, term] = [walk(0.012), walk(0.003), walk(0.002)];
    const options = expiries.flatMap((years) => strikes.map((strike, k) => ({ years, strike, side: 2 * k - 1 })));
    const headers = [
      ["Expiry", ...options.map(({ years }) => `${years}Y`)],
      [label, ...options.map(({ strike }) => strike)],
    ];
    const quotes = options.map(
      ({ years, side }): Quote =>
        (t) =>
          usual * Math.exp(size(t) + (side * (skew(t) - 0.04)) / Math.sqrt(years) + (0.01 + term(t)) * years),
    );
    return table(headers, quotes);
  };
  const [exchange, prices] = [walk(0.007), walk(0.0004)];
  return {
    euroRates: curve(0.03, 0.02),
    dollarRates: curve(0.042, 0.038),
    realRates: curve(0.012, 0.006),
    levels: table(
      [["Date", "EURUSD", "HICP"]],
      [(t) => 1.25 * Math.exp(exchange(t)), (t) => 124 * Math.exp(0.0004 * t + prices(t))],
      4,
    ),
    fxVols: surface(0.08, "Moneyness", ["95%", "110%"], [1, 3]),
    inflationVols: surface(0.012, "Strike", ["1%", "3%"], [2, 10]),
  };
}
