import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { loadFunction } from "../add-in";
import { duration, type LargeWorkload, verdict } from "../large";
import type { Argument } from "../workload";
import { deskMarket } from "./desk";

type Table = (number | string)[][];

const EXPIRY_MONTHS = [1, 2, 3, 6, 9, 12, 18, 24, 36, 48, 60, 84, 120, 180, 240, 360];
const TENORS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 25, 30];
const OFFSETS = [-200, -100, -50, -25, 0, 25, 50, 100, 200];
const FORMULAS = 20_000;
/** Excel sends formulas in batches, and each has its own copy of its cells. */
const BATCH = 50;

/** Illustrative: the expiry, tenor, strike and volatility of 2,016 swaptions. */
const QUOTES: Table = EXPIRY_MONTHS.flatMap((months) =>
  TENORS.flatMap((years) =>
    OFFSETS.map((offset) => [
      `${months}M`,
      `${years}Y`,
      `ATM${offset < 0 ? "" : "+"}${offset}bp`,
      Math.round(9000 - 2 * months - 25 * years + (offset * offset) / 50) / 1e6,
    ]),
  ),
);
const CUBE: Table = [["Expiry", "Tenor", "Strike", "Vol"], ...QUOTES];
const CURVE: Table = [
  ["Valuation date", "2026-03-02"],
  ["Convention", "EUR"],
  ["Maturity", "Zero"],
  ...TENORS.map((years) => [`${years}Y`, 0.031 - 0.011 * Math.exp(-years / 6)]),
];
const MARKET: Table = [
  ["Valuation date", "2026-03-02", "", "", "", ""],
  ["Name", "Type", "Start", "Tenor", "Strike", "Quote"],
  ...deskMarket(0)
    .slice(2)
    .map(([name, type, tenor, quote]) => [name, type, "", tenor, "", quote]),
  ...QUOTES.map((quote) => ["SOFR", "swaption", ...quote]),
];

/** Each table, and the curve and volatility arguments of a swaption on it. */
export const LARGE_TABLES = [
  { what: "a cube", table: CUBE, around: (cube: Table): Argument[] => [CURVE, cube] },
  { what: "a market", table: MARKET, around: (market: Table): Argument[] => [market, ""] },
];

const cpuMilliseconds = (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

function liveMegabytes(): number {
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

function millisecondsToStringify(table: Table): number {
  const times = Array.from({ length: 201 }, () => {
    const before = performance.now();
    JSON.stringify(table);
    return performance.now() - before;
  });
  return times.sort((a, b) => a - b)[100];
}

async function reportOn(what: string, table: Table, count: number, around: (copy: Table) => Argument[]): Promise<void> {
  const call = loadFunction("SWAPTION.BACH");
  const text = JSON.stringify(table);
  const copies = Array.from({ length: BATCH }, () => JSON.parse(text) as Table);
  const times: number[] = [];
  const heaps: number[] = [];
  const began = cpuMilliseconds();
  for (let i = 0; i < count; i++) {
    const [curve, vol] = around(copies[i % BATCH]);
    const before = performance.now();
    await call([curve, `${1 + (i % 120)}M`, `${1 + (i % 29)}Y`, 0.03 + 1e-8 * i, vol]);
    times.push(performance.now() - before);
    if (i === count >> 1 || i === count - 1) heaps.push(liveMegabytes());
  }
  const seconds = (cpuMilliseconds() - began) / 1000;
  const median = times.sort((a, b) => a - b)[count >> 1];
  const ratio = median / millisecondsToStringify(table);
  const most = (5 * count) / FORMULAS;
  console.log(
    `  On ${what} of ${table.length} rows: ${median.toFixed(3)} ms each, ` +
      `${ratio.toFixed(2)} times JSON.stringify${verdict("2", ratio <= 2)}`,
  );
  console.log(
    `    all in ${duration(seconds)} of CPU${verdict(duration(most), seconds <= most)}; ` +
      `heap ${Math.round(heaps[0])} MB halfway, and ${Math.round(heaps[1])} MB at the end`,
  );
}

export const tables: LargeWorkload = {
  name: "tables",
  title: "20,000 swaptions, each a formula of its own, on one cube and on one market",
  async report(scale) {
    const count = Math.round(FORMULAS * scale);
    for (const { what, table, around } of LARGE_TABLES) await reportOn(what, table, count, around);
  },
};
