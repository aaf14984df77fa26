import { spawnSync } from "node:child_process";
import { mkdirSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { Workload } from "./workload";

/** Debian's own Python, which is the one that sees Debian's QuantLib. */
const PYTHON = "/usr/bin/python3";
const CACHE = resolve(__dirname, "../.cache/bench");

export interface Measurement {
  readonly seconds: number;
  readonly figures: readonly number[];
  readonly peakKilobytes: number;
}

/** QuantLib's measurement or, if QuantLib is not installed, how to get it. */
export function measureQuantLib({ program, input }: NonNullable<Workload["quantlib"]>): Measurement | string {
  const source = resolve(__dirname, "quantlib", program);
  if (program.endsWith(".py")) {
    if (!succeeds(PYTHON, ["-c", "import QuantLib"])) return "sudo apt install quantlib-python";
    return JSON.parse(run(PYTHON, [source], input)) as Measurement;
  }
  if (!succeeds("g++", ["-E", "-x", "c++", "-"], "#include <ql/version.hpp>"))
    return "sudo apt install g++ libquantlib0-dev";
  return JSON.parse(run(compiled(source), [], input)) as Measurement;
}

function compiled(source: string): string {
  const executable = resolve(CACHE, basename(source, ".cpp"));
  const builtAt = statSync(executable, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (builtAt < statSync(source).mtimeMs) {
    console.log(`  Compiling ${basename(source)}, once.`);
    mkdirSync(CACHE, { recursive: true });
    run("g++", ["-O2", "-std=c++17", source, "-o", executable, "-lQuantLib"]);
  }
  return executable;
}

function succeeds(command: string, args: string[], input = ""): boolean {
  return spawnSync(command, args, { input, stdio: ["pipe", "ignore", "ignore"] }).status === 0;
}

function run(command: string, args: string[], input = ""): string {
  const { status, stdout, stderr } = spawnSync(command, args, { input, encoding: "utf8" });
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed:\n${stderr}`);
  return stdout;
}
