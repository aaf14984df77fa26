import type { Spill } from "../../cells/cell";
import type { Progress } from "../../runtime/job";
import type { Host } from "../host";
import type { SheetArea } from "../workbook";
import { type Calibrator, functionOf } from "./calibrators";

/** What the user has chosen. It is plain data. */
export interface Setup {
  /** By argument. */
  readonly ranges: Readonly<Record<string, SheetArea | undefined>>;
  /** By option, as typed. An empty one keeps its default. */
  readonly options: Readonly<Record<string, string>>;
}

/** The two tables that the calibrator's formula gives. */
export interface Calibration {
  readonly params: Spill;
  readonly fit: Spill;
}

export interface RunControls {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

/** Calibrates to what the ranges hold now. Rejects with the formula's own message, or when `signal` aborts. */
export async function runCalibration(
  { engine, workbook }: Host,
  calibrator: Calibrator,
  { ranges, options }: Setup,
  { signal, onProgress }: RunControls,
): Promise<Calibration> {
  const described = Object.entries(functionOf(calibrator).arguments);
  const cells = await Promise.all(described.map(async ([name]) => ranges[name] && workbook.read(ranges[name])));
  signal.throwIfAborted();
  const given = Object.entries(options).filter(([, value]) => value.trim() !== "");

  async function table(output: string, onNews?: RunControls["onProgress"]): Promise<Spill> {
    const args = described.map(([, { kind }], i) => (kind === "options" ? [...given, ["output", output]] : cells[i]));
    const call = engine.call(calibrator.functionName, args, onNews);
    signal.addEventListener("abort", () => call.cancel());
    const { spill, error } = await call.outcome;
    if (error) throw new Error(error.message);
    return spill;
  }
  const [params, fit] = await Promise.all([table("params", onProgress), table("fit")]);
  return { params, fit };
}
