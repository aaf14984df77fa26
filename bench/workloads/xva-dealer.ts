import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { LIMITS } from "../../src/cells/limits";
import { type LargeMeasurement, type LargeWorkload, printLarge, verdict } from "../large";
import type { Result } from "../workload";
import { EUR_CURVES, HULL_WHITE, SWAP_HEADER, swapsWith } from "./xva-book";

const COUNTERPARTIES = 8000;
const SWAPS_EACH = 200;
const MEGABYTES = 2048;
const COMMAND = resolve(__dirname, "../../lib/cli.js");
/** Loaded before the command, to tell what it used. On Linux, `maxRSS` starts from the parent's. */
const METER = `if (require("worker_threads").isMainThread) process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const status = process.platform === "linux" && require("fs").readFileSync("/proc/self/status", "utf8");
  const peakKilobytes = status ? Number(/VmHWM:\\s*(\\d+)/.exec(status)[1]) : maxRSS;
  console.error(JSON.stringify({ cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakKilobytes }));
});`;

const csv = (rows: readonly (readonly unknown[])[]): string => rows.map((row) => `${row.join()}\n`).join("");

function writeBook(folder: string, counterparties: number): void {
  const names = Array.from({ length: counterparties }, (_, i) => [`Name ${i}`, `${40 + (i % 300)}bp`]);
  const files = {
    "curve.csv": EUR_CURVES,
    "model.csv": HULL_WHITE,
    "credit.csv": [["Name", "Spread"], ...names],
    "trades.csv": [SWAP_HEADER],
  };
  for (const [name, rows] of Object.entries(files)) writeFileSync(join(folder, name), csv(rows));
  for (let i = 0; i < counterparties; i++) appendFileSync(join(folder, "trades.csv"), csv(swapsWith(i, SWAPS_EACH)));
  writeFileSync(join(folder, "meter.js"), METER);
}

/** Holds a process to one core, where that can be done. Otherwise one worker's garbage is collected on the others. */
const ON_ONE_CORE = spawnSync("taskset", ["-c", "0", "true"]).status === 0 ? ["taskset", "-c", "0"] : [];

/** From the start of the process to its end, files and all. */
function run(folder: string, workers: number): LargeMeasurement {
  const args = ["@curve.csv", "@trades.csv", "@model.csv", "@credit.csv", "paths=1000; step=3M; horizon=10Y"];
  const flags = ["--workers", String(workers), "--format", "json", "--quiet"];
  const [program, ...before] = [...(workers === 1 ? ON_ONE_CORE : []), process.execPath];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    program,
    [...before, "--require", "./meter.js", COMMAND, "call", "XVA.CVA", ...args, ...flags],
    { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 30 },
  );
  if (status !== 0) throw new Error(`XVA.CVA failed:\n${stderr}`);
  const used = JSON.parse(stderr) as Pick<LargeMeasurement, "cpuSeconds" | "peakKilobytes">;
  return { ...used, result: JSON.parse(stdout) as Result, seconds: (performance.now() - start) / 1000 };
}

export const dealerBook: LargeWorkload = {
  name: "dealer",
  title: "CVA of 8,000 counterparties × 200 swaps, 1,000 paths × 40 dates, from the command line",
  report(scale) {
    const [size, cores] = [Math.ceil(COUNTERPARTIES * scale), availableParallelism()];
    if (size * SWAPS_EACH > LIMITS.trades.most)
      return console.log(`  That is past the limit of ${LIMITS.trades.most} ${LIMITS.trades.of}, so it is not run.`);
    const folder = mkdtempSync(join(tmpdir(), "numeraire-"));
    try {
      writeBook(folder, size);
      const whole = run(folder, cores);
      printLarge(`${cores} cores`, whole, MEGABYTES);

      writeBook(folder, Math.ceil(size / 4));
      const quarter = run(folder, cores);
      printLarge("A quarter", quarter);
      const growth = whole.seconds / quarter.seconds;
      console.log(
        `  Four times the counterparties take ${growth.toFixed(2)}× as long${verdict("linear", growth <= 4.4)}`,
      );

      const alone = run(folder, 1);
      printLarge(ON_ONE_CORE.length > 0 ? "One core" : "One worker", alone);
      if (JSON.stringify(alone.result) !== JSON.stringify(quarter.result)) throw new Error("The two results differ.");
      const gain = alone.seconds / quarter.seconds;
      console.log(
        `  The quarter is ${gain.toFixed(2)}× as fast on ${cores} cores, with the same result${verdict("1.8× on two", gain >= 1.8)}`,
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};
