import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { buildSync } from "esbuild";
import type { Argument, Result } from "./workload";

/** A job of seconds or minutes, on all cores. It makes its own comparisons, with the tools below. */
export interface LargeWorkload {
  /** For `npm run bench -- name`. */
  readonly name: string;
  readonly title: string;
  /** @param scale Multiplies the job's size: `npm run bench -- name --scale=10`. */
  report(scale: number): void | Promise<void>;
}

export interface LargeCall {
  readonly functionName: string;
  readonly arguments: readonly Argument[];
  /** The arguments of a small call that goes first, so that the code is compiled, as it is in a workbook in use. */
  readonly warmUp?: readonly Argument[];
}

export interface LargeMeasurement {
  readonly result: Result;
  readonly seconds: number;
  /** Of all threads together. */
  readonly cpuSeconds: number;
  /** Of the whole process, with Node and every worker. */
  readonly peakKilobytes: number;
}

const PROGRAM = resolve(__dirname, "../.cache/bench/large-call.js");
const LIBRARY = resolve(__dirname, "../lib/index.js");

/** Times one call of the built package, in a plain Node process of its own, once its workers have started. */
export function measureLarge(call: LargeCall): LargeMeasurement {
  buildSync({ entryPoints: [resolve(__dirname, "large-call.ts")], outfile: PROGRAM, format: "cjs", platform: "node" });
  const options = { input: JSON.stringify(call), encoding: "utf8", maxBuffer: 2 ** 30 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, LIBRARY], options);
  if (status !== 0) throw new Error(`${call.functionName} failed:\n${stderr}`);
  return JSON.parse(stdout) as LargeMeasurement;
}

/** The number beside a label in a spilled table. */
export function figureOf(result: Result, label: string): number {
  return Number(result.find((row) => row[0] === label)?.[1]);
}

export function duration(seconds: number): string {
  return `${Number(seconds.toPrecision(3))} s`;
}

/** ", goal 100×: met". */
export function verdict(goal: string, isMet: boolean): string {
  return `, goal ${goal}: ${isMet ? "met" : "missed"}`;
}

/** Prints the time and the peak memory of a call, against a goal in megabytes. */
export function printLarge(who: string, { seconds, cpuSeconds, peakKilobytes }: LargeMeasurement, most: number): void {
  const megabytes = Math.round(peakKilobytes / 1024);
  const time = `${duration(seconds).padStart(9)} (${duration(cpuSeconds)} of CPU)`;
  console.log(`  ${who.padEnd(10)}${time}   peak ${megabytes} MB${verdict(`${most} MB`, megabytes <= most)}`);
}
