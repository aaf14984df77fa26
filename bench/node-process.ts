// The process that bench/node.ts starts on a build. It reads a job from standard input, and prints the measurement.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import type * as Library from "../src/node/index";
import { loadFunction } from "./add-in";
import { type Formula, timeFormula } from "./formula";
import type { LargeCall, LargeMeasurement } from "./large";
import { peakKilobytesOf } from "./peak";

const build = process.argv[2];

async function timeLarge(job: LargeCall): Promise<Omit<LargeMeasurement, "peakKilobytes">> {
  const { call } = createRequire(__filename)(resolve(build, "lib/index.js")) as typeof Library;
  // A call that is refused starts a worker as well as any.
  const starts = Array.from({ length: availableParallelism() }, (_, i) => call(job.functionName, [`start ${i}`]));
  await Promise.allSettled(starts);
  if (job.warmUp) await call(job.functionName, job.warmUp);

  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const result = await call(job.functionName, job.arguments);
  const { user, system } = process.cpuUsage(cpuAtStart);
  return { result, seconds: (performance.now() - start) / 1000, cpuSeconds: (user + system) / 1e6 };
}

async function main(): Promise<void> {
  const job = JSON.parse(readFileSync(0, "utf8")) as Formula | LargeCall;
  const timing = await ("still" in job ? timeFormula(loadFunction(job.functionName, build), job) : timeLarge(job));
  process.stdout.write(JSON.stringify({ ...timing, peakKilobytes: peakKilobytesOf(process.pid) }));
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
