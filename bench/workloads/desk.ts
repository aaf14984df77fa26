import { loadFunction } from "../add-in";
import { type LargeWorkload, verdict } from "../large";
import type { Argument } from "../workload";

type Row = (number | string)[];

const YEARS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 20, 25, 30, 40, 50];
const MONTHS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const TERMS = "currency=EUR; collateral=USD";
const INDICES = ["SOFR", "ESTR", "EURIBOR3M", "EURIBOR6M"];

/** Illustrative: 150 quotes of six curves, in two currencies. */
export function deskMarket(shift: number): Row[] {
  const rate = (years: number, level: number): number => level + 0.008 * (1 - Math.exp(-years / 6)) + shift;
  const yearly = (name: string, type: string, quote: (years: number) => number): Row[] =>
    YEARS.map((years) => [name, type, `${years}Y`, quote(years)]);
  const overnight = (name: string, level: number): Row[] => [
    ...MONTHS.map((months) => [name, "ois", `${months}M`, rate(months / 12, level)]),
    ...yearly(name, "ois", (years) => rate(years, level)),
  ];
  return [
    ["Valuation date", "2026-03-02"],
    ["Name", "Type", "Tenor", "Quote"],
    ...overnight("SOFR", 0.035),
    ...overnight("ESTR", 0.02),
    ...yearly("FEDFUNDS", "basis", () => shift - 0.0003),
    ...yearly("EURIBOR6M", "swap", (years) => rate(years, 0.023)),
    ...yearly("EURIBOR3M", "swap", (years) => rate(years, 0.022)),
    ["EURUSD", "spot", "", 1.16 + shift],
    ...MONTHS.slice(1).map((months) => ["EURUSD", "fxswap", `${months}M`, 0.0015 * months + shift]),
    ...yearly("EURUSD", "xccy", () => shift - 0.0006),
  ];
}

/** A fixing of its own makes it a market that has not been laid out before. */
function withNewRow(market: Row[], shift: number): Row[] {
  return [...market, ["SOFR", "fixing", "2026-02-27", 0.035 + shift]];
}

/** Swaps that start on any weekday, and unless they are all linear one swaption in ten. */
export function trades(count: number, shift: number, areLinear?: boolean): Row[] {
  return [
    ["Type", "Index", "Side", "Notional", "Start", "Tenor", "Strike", "Vol"],
    ...Array.from({ length: count }, (_, i): Row => {
      const terms = [INDICES[i % 4], i % 3 ? "payer" : "receiver", 1e6 * (1 + (i % 7))];
      const [tenor, strike] = [`${1 + ((7 * i) % 30)}Y`, 0.03 + 1e-5 * (i % 100) + shift];
      return i % 10 === 9 && !areLinear
        ? ["swaption", ...terms, `${1 + (i % 9)}Y`, tenor, strike, 0.008]
        : ["swap", ...terms, `${5 + ((11 * i) % 250)}D`, tenor, strike, ""];
    }),
  ];
}

/** The median over two seconds, after one of warming up. Each call has a shift of its own, so no result is reused. */
async function milliseconds(name: string, argumentsAt: (shift: number) => Argument[]): Promise<number> {
  const call = loadFunction(name);
  const times: number[] = [];
  for (let calls = 1, began = performance.now(); performance.now() - began < 3000 || times.length < 5; calls++) {
    const args = argumentsAt(calls * 1e-10);
    const before = performance.now();
    await call(args);
    if (before - began > 1000) times.push(performance.now() - before);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}

export const desk: LargeWorkload = {
  name: "desk",
  title: "a market of 150 quotes, and the risk of 1,000 trades against them",
  async report(scale) {
    const show = (what: string, time: number, note: string): void =>
      console.log(`  ${what.padEnd(44)}${time.toFixed(2).padStart(9)} ms   ${note}`);
    const [still, size] = [deskMarket(0), Math.round(1000 * scale)];
    const built = await milliseconds("SWAP.PV", (shift) => [deskMarket(shift), 0, "10Y", 0.03, TERMS]);
    show("Build it on new quotes, and price a swap", built, `goal 5 ms: ${built <= 5 ? "met" : "missed"}`);
    const again = await milliseconds("SWAP.PV", (shift) => [still, 0, "10Y", 0.03 + shift, TERMS]);
    show("Another swap on the same market", again, `${(built / again).toFixed(0)}× faster`);
    const cold = await milliseconds("SWAP.PV", (shift) => [
      withNewRow(deskMarket(shift), shift),
      0,
      "10Y",
      0.03,
      TERMS,
    ]);
    show("Build one with other rows, from nothing", cold, "");
    for (const [what, areLinear, goal] of [
      ["the trades", false, 4],
      ["as many swaps", true, 1.6],
    ] as const) {
      const value = await milliseconds("PORTFOLIO.PV", (shift) => [still, trades(size, shift, areLinear)]);
      show(`Value ${what}`, value, "");
      const risk = await milliseconds("PORTFOLIO.RISK", (shift) => [still, trades(size, shift, areLinear)]);
      const ratio = risk / value;
      show(
        "Their risk to every quote, with its hedges",
        risk,
        `${ratio.toFixed(1)} valuations${verdict(`${goal}`, ratio <= goal)}`,
      );
    }
  },
};
