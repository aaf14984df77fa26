import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { CHROMIUM, HOW_TO_GET_CHROMIUM } from "./chromium";
import type { LargeWorkload } from "./large";
import { reportFormula } from "./one-formula";
import { findQuantLib, HOW_TO_GET_QUANTLIB, type QuantLib } from "./quantlib";
import type { Workload } from "./workload";
import { workloads } from "./workloads";

const { values, positionals: asked } = parseArgs({
  options: {
    scale: { type: "string", default: "1" },
    against: { type: "string" },
    // Set on the process that this one starts for a large workload.
    alone: { type: "boolean" },
  },
  allowPositionals: true,
});
const scale = Number(values.scale);
const earlier = values.against === undefined ? undefined : resolve(process.env.INIT_CWD ?? "", values.against);

function chosenWorkloads(): readonly (Workload | LargeWorkload)[] {
  if (asked.length === 0) return workloads.filter((workload) => scale === 1 || "report" in workload);
  return asked.map((name) => {
    const workload = workloads.find((candidate) => candidate.name === name);
    if (!workload)
      throw new Error(`There is no workload "${name}". Choose from: ${workloads.map(({ name }) => name).join(", ")}.`);
    if (scale !== 1 && !("report" in workload)) throw new Error(`"${name}" has one size. Leave out --scale.`);
    return workload;
  });
}

function printMachine(quantLib: QuantLib | undefined): void {
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, with Node ${process.versions.node}.`);
  console.log(CHROMIUM ? spawnSync(CHROMIUM, ["--version"], { encoding: "utf8" }).stdout.trim() : HOW_TO_GET_CHROMIUM);
  console.log(quantLib ? `${quantLib.name}.` : `QuantLib is not installed. ${HOW_TO_GET_QUANTLIB}`);
  if (earlier) console.log(`The earlier build is ${earlier}.`);
}

async function report(workload: Workload | LargeWorkload, quantLib: QuantLib | undefined): Promise<void> {
  const heading = `\n${workload.name}: ${workload.title}`;
  if (!("report" in workload)) {
    console.log(`${heading}. The error is the worst in ${workload.figuresAre}.`);
    return reportFormula(workload, quantLib, earlier);
  }
  console.log(`${heading}${scale === 1 ? "" : `, at ${scale} times that size`}.`);
  // Some of these time the add-in in their own process, which must then be a fresh one.
  const words = [workload.name, "--alone", `--scale=${scale}`, ...(earlier ? [`--against=${earlier}`] : [])];
  const { status } = spawnSync(process.execPath, [...process.execArgv, __filename, ...words], { stdio: "inherit" });
  if (status !== 0) throw new Error(`${workload.name} failed.`);
}

function fail(error: Error): void {
  console.error(error.message);
  process.exitCode = 1;
}

async function main(): Promise<void> {
  if (!(scale > 0)) throw new Error("--scale multiplies the size of the large workloads. Give a number above 0.");
  if (earlier && !["dist/functions.js", "lib/index.js"].every((file) => existsSync(resolve(earlier, file))))
    throw new Error(`--against: ${earlier} has no dist/functions.js and lib/index.js. Run npm run build there.`);
  const chosen = chosenWorkloads();
  if (values.alone) return (chosen[0] as LargeWorkload).report(scale, earlier);
  const quantLib = findQuantLib();
  printMachine(quantLib);
  for (const workload of chosen) await report(workload, quantLib).catch(fail);
  console.log(`\nThe run took ${Math.round(process.uptime())} s.`);
}

main().catch(fail);
