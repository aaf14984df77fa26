import { VALUATION_DATE } from "../eur-dates";
import type { Workload } from "../workload";

// Illustrative.
const YEARLY = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 20, 25, 30, 40, 50].map((years) => 12 * years);
const MONTHLY = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const [SPOT, SOFR_LEVEL, FED_FUNDS_BASIS] = [1.16, 0.035, -0.0003];

type Quote = readonly [name: string, type: string, months: number, quote: number];

const parRate = (level: number, months: number): number => level + 0.008 * (1 - Math.exp(-months / 72));
const swaps = (name: string, type: string, level: number, tenors: readonly number[]): Quote[] =>
  tenors.map((months) => [name, type, months, parRate(level, months)]);

/** In the order of bench/quantlib/market.cpp. */
const CURVES: readonly Quote[][] = [
  swaps("SOFR", "ois", SOFR_LEVEL, [...MONTHLY, ...YEARLY]),
  swaps("ESTR", "ois", 0.02, [...MONTHLY, ...YEARLY]),
  YEARLY.map((months) => ["FEDFUNDS", "basis", months, FED_FUNDS_BASIS]),
  swaps("EURIBOR6M", "swap", 0.023, YEARLY),
  swaps("EURIBOR3M", "swap", 0.022, YEARLY),
  [
    ...MONTHLY.slice(1).map((months): Quote => ["EURUSD", "fxswap", months, 0.0015 * months]),
    ...YEARLY.map((months): Quote => ["EURUSD", "xccy", months, -0.0006]),
  ],
];
const QUOTES = CURVES.flat();

/** QuantLib has no basis swap of two overnight rates. On one schedule, it is an OIS at SOFR's rate plus the basis. */
const outright = ([, type, months]: Quote, quote: number): number =>
  quote + (type === "basis" ? parRate(SOFR_LEVEL, months) : 0);
const outrights = (quotes: readonly Quote[]): number[] => quotes.map((quote) => outright(quote, quote[3]));

export const marketBuild: Workload = {
  name: "market",
  title: "six curves in two currencies from 150 quotes, each of which is then repriced",
  goal: 20,
  goalMilliseconds: 5,
  functionName: "MARKET.CHECK",
  arguments: (shift) => [
    [
      ["Valuation date", VALUATION_DATE, "", ""],
      ["Name", "Type", "Tenor", "Quote"],
      ...QUOTES.map(([name, type, months, quote]) => [name, type, `${months}M`, quote + shift]),
      ["EURUSD", "spot", "", SPOT],
    ],
  ],
  figures: ([header, ...rows]) => QUOTES.map((quote, i) => outright(quote, Number(rows[i][header.indexOf("Model")]))),
  figuresAre: "the repriced quotes",
  reference: () => outrights(QUOTES),
  quantlib: {
    program: "market",
    method: "piecewise log-linear, one curve after another, with no Jacobian",
    input: [SPOT, ...CURVES.flatMap((quotes) => [quotes.map(([, , months]) => months), outrights(quotes)])],
  },
};
