import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type * as Library from "../src/node/index";
import type { LargeCall, LargeMeasurement } from "./large";

/** The process that `measureLarge` starts. It reads a call from standard input, and prints the measurement. */
async function measure({ functionName, arguments: args, warmUp }: LargeCall): Promise<LargeMeasurement> {
  const { call } = createRequire(__filename)(process.argv[2]) as typeof Library;
  // A call that is refused starts a worker as well as any.
  const starts = Array.from({ length: availableParallelism() }, (_, i) => call(functionName, [`start ${i}`]));
  await Promise.allSettled(starts);
  if (warmUp) await call(functionName, warmUp);

  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const result = await call(functionName, args);
  const { user, system } = process.cpuUsage(cpuAtStart);
  const seconds = (performance.now() - start) / 1000;
  return { result, seconds, cpuSeconds: (user + system) / 1e6, peakKilobytes: peakKilobytes() };
}

/** On Linux, `maxRSS` starts from the parent's. */
function peakKilobytes(): number {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))![1]);
}

void measure(JSON.parse(readFileSync(0, "utf8")) as LargeCall).then((measurement) =>
  process.stdout.write(JSON.stringify(measurement)),
);
