import { THIS_BUILD } from "./add-in";
import { measureUnderNode } from "./node";
import type { Argument, Result } from "./workload";

/** A job of seconds or minutes, on all cores. It makes its own comparisons, with the tools below. */
export interface LargeWorkload {
  /** For `npm run bench -- name`. */
  readonly name: string;
  readonly title: string;
  /**
   * @param scale Multiplies the job's size: `npm run bench -- name --scale=10`.
   * @param earlier Another build to compare with: `npm run bench -- name --against=folder`.
   */
  report(scale: number, earlier?: string): void | Promise<void>;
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
  /** Of the whole process, with every worker. */
  readonly peakKilobytes: number;
}

/** Times one call of the built package, once its workers have started. */
export function measureLarge(call: LargeCall, build = THIS_BUILD): LargeMeasurement {
  return measureUnderNode(call, build);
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

/** Prints the time and the peak memory of a call, against any goal in megabytes. */
export function printLarge(who: string, { seconds, cpuSeconds, peakKilobytes }: LargeMeasurement, most?: number): void {
  const megabytes = Math.round(peakKilobytes / 1024);
  const time = `${duration(seconds).padStart(9)} (${duration(cpuSeconds)} of CPU)`;
  const goal = most === undefined ? "" : verdict(`${most} MB`, megabytes <= most);
  console.log(`  ${who.padEnd(10)}${time}   peak ${megabytes} MB${goal}`);
}

/** Prints how the same call went on an earlier build, against any goal for the gain. */
export function printEarlier(before: LargeMeasurement, now: LargeMeasurement, goal?: number): void {
  printLarge("Earlier", before);
  const [gain, cpuGain] = [before.seconds / now.seconds, before.cpuSeconds / now.cpuSeconds];
  const met = goal === undefined ? "" : verdict(`${goal}×`, gain >= goal);
  console.log(`    This build is ${gain.toFixed(2)}× as fast (${cpuGain.toFixed(2)}× in CPU time)${met}`);
}
