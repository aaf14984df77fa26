import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { duration, figureOf, type LargeWorkload, measureLarge, printLarge, verdict } from "../large";
import type { Argument } from "../workload";
import { MIXED_MARKET, mixedBook } from "./mixed-book";

const FACTORS: (string | number)[][] = [
  ["Name", "a", "sigma"],
  ["SOFR", 0.03, 0.009],
  ["ESTR", 0.03, 0.007],
  ["SONIA", 0.03, 0.009],
  ["EURUSD", "", 0.08],
  ["GBPUSD", "", 0.09],
  ["SX5E", "", 0.18],
  ["SPX", "", 0.19],
  ["HICP", "", 0.015],
];

const mixedCva: LargeWorkload = {
  name: "mixed-cva",
  title: "CVA of 200 trades of every type in 3 currencies, 10,000 paths × 120 dates",
  report(scale) {
    const callOf = (paths: number): Argument[] => [
      MIXED_MARKET,
      mixedBook(0.2),
      FACTORS,
      0.01,
      `netting=full; horizon=10Y; paths=${paths}`,
    ];
    const ours = measureLarge({
      functionName: "XVA.CVA",
      arguments: callOf(Math.round(10_000 * scale)),
      warmUp: callOf(200),
    });
    printLarge("Numeraire", ours, 300);
    const [cva, error] = ["Total", "Total std error"].map((label) => Math.round(figureOf(ours.result, label)));
    console.log(`  ${cva} ± ${error}${verdict("5 s", ours.seconds <= 5 * scale)}`);
  },
};

const MONTHS = 720;
const SERIES = 21;

/** Seconds to turn so many random numbers into text, in the quickest way that Node has. */
function formatting(count: number): number {
  const sample = Array.from({ length: 2e6 / SERIES }, () => Array.from({ length: SERIES }, Math.random));
  const start = performance.now();
  for (let row = 0; row < sample.length; row += MONTHS) JSON.stringify(sample.slice(row, row + MONTHS));
  return ((performance.now() - start) / 1000) * (count / 2e6);
}

const scenarioFile: LargeWorkload = {
  name: "scenario-file",
  title: `10,000 risk-neutral scenarios × ${MONTHS} months × ${SERIES} series, to a file`,
  report(scale) {
    const paths = Math.round(10_000 * scale);
    const folder = mkdtempSync(join(tmpdir(), "scenarios-"));
    try {
      const [market, factors, out, peak] = ["market.csv", "factors.csv", "out.csv", "peak.js"].map((name) =>
        join(folder, name),
      );
      writeFileSync(market, MIXED_MARKET.join("\n"));
      writeFileSync(factors, FACTORS.join("\n"));
      writeFileSync(peak, 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));');
      const call = [
        "HYBRID.SIMULATE",
        `@${market}`,
        `@${factors}`,
        `${MONTHS}M`,
        `step=1M; tenors=1Y,2Y,5Y,10Y,30Y; paths=${paths}`,
      ];
      const words = [
        "-r",
        peak,
        resolve(__dirname, "../../lib/cli.js"),
        "call",
        ...call,
        "--quiet",
        "--format",
        "csv",
        "--out",
        out,
      ];
      const start = performance.now();
      const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
      const seconds = (performance.now() - start) / 1000;
      if (status !== 0) throw new Error(`HYBRID.SIMULATE failed:\n${stderr}`);
      const ratio = seconds / formatting(paths * MONTHS * SERIES);
      console.log(
        `  ${duration(seconds)} for ${Math.round(statSync(out).size / 2 ** 20)} MB, peak ${Math.round(Number(stdout) / 1024)} MB`,
      );
      console.log(`  ${ratio.toFixed(1)}× the time of formatting the numbers${verdict("2×", ratio <= 2)}`);
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};

export const hybridWorkloads: readonly LargeWorkload[] = [mixedCva, scenarioFile];
