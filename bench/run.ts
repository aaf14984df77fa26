import { spawnSync } from "node:child_process";
import { parseArgs } from "node:util";
import { Bench } from "tinybench";
import { loadFunction } from "./add-in";
import type { LargeWorkload } from "./large";
import { type Measurement, measureQuantLib } from "./quantlib";
import type { Argument, Workload } from "./workload";
import { workloads } from "./workloads";

/** From one call to the next. A million calls move a rate by a basis point. */
const SHIFT_PER_CALL = 1e-10;

async function measureOurs(workload: Workload): Promise<Measurement> {
  const call = loadFunction(workload.functionName);
  const figures = workload.figures(await call(workload.arguments(0)));
  let calls = 0;
  let args: Argument[] = [];
  const bench = new Bench({ time: 2000, warmupTime: 1000, iterations: 5, warmupIterations: 2, throws: true });
  bench.add(workload.name, async () => void (await call(args)), {
    beforeEach: () => void (args = workload.arguments(++calls * SHIFT_PER_CALL)),
  });
  const [{ result }] = await bench.run();
  return { seconds: result!.latency.p50! / 1000, figures, peakKilobytes: process.resourceUsage().maxRSS };
}

function row(who: string, { seconds, figures, peakKilobytes }: Measurement, reference: readonly number[]): string {
  if (figures.length !== reference.length)
    throw new Error(`${who} gave ${figures.length} of ${reference.length} figures.`);
  const error = Math.max(...reference.map((value, i) => Math.abs(figures[i] - value)));
  const time = `${Number((1000 * seconds).toPrecision(3))} ms`;
  const memory = `${Math.round(peakKilobytes / 1024)} MB`;
  return `  ${who.padEnd(10)}${time.padStart(11)}   error ${(1e4 * error).toExponential(1).padStart(7)} bp   peak ${memory}`;
}

async function report(workload: Workload | LargeWorkload, scale: number): Promise<void> {
  if ("report" in workload) {
    console.log(`\n${workload.name}: ${workload.title}${scale === 1 ? "" : `, at ${scale} times that size`}.`);
    return workload.report(scale);
  }
  console.log(`\n${workload.name}: ${workload.title}. The error is the worst in ${workload.figuresAre}.`);
  const ours = await measureOurs(workload);
  const { quantlib, baseline, goal } = workload;
  const theirs = quantlib ? measureQuantLib(quantlib) : await measureOurs(baseline!);
  const reference = workload.reference();
  console.log(row("Numeraire", ours, reference));
  if (typeof theirs === "string") return console.log(`  QuantLib is not installed. On Debian or Ubuntu: ${theirs}`);
  const ratio = theirs.seconds / ours.seconds;
  if (quantlib) console.log(`${row("QuantLib", theirs, reference)}   (${quantlib.method})`);
  else console.log(`${row("Baseline", theirs, baseline!.reference())}   (${baseline!.title})`);
  const verdict = goal === undefined ? "" : `, goal ${goal}×: ${ratio >= goal ? "met" : "missed"}`;
  console.log(`  Ratio ${ratio.toFixed(1)}×${verdict}`);
}

async function main(): Promise<void> {
  const { values, positionals: asked } = parseArgs({
    options: { scale: { type: "string", default: "1" } },
    allowPositionals: true,
  });
  const scale = Number(values.scale);
  if (!(scale > 0)) throw new Error("--scale multiplies the size of the large workloads. Give a number above 0.");
  const known = workloads.map(({ name }) => name);
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no workload "${unknown}". Choose from: ${known.join(", ")}.`);
  if (asked.length === 1) return report(workloads[known.indexOf(asked[0])], scale);
  // A process each, so that neither peak memory nor compiled code carries over.
  for (const name of asked.length > 0 ? asked : known)
    if (
      spawnSync(process.execPath, [...process.execArgv, __filename, name, `--scale=${scale}`], { stdio: "inherit" })
        .status !== 0
    )
      process.exitCode = 1;
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
