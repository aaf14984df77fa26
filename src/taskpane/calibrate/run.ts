import type { Spill } from "../../cells/cell";
import type { Host } from "../host";
import { callFunction, type RunControls } from "../parts/use-run";
import { type Binding, readBinding } from "../workbook/references";
import { type Calibrator, functionOf } from "./calibrators";

/** What the user has chosen. It is plain data. */
export interface Setup {
  /** By argument. */
  readonly ranges: Readonly<Record<string, Binding | undefined>>;
  /** By option, as typed. An empty one keeps its default. */
  readonly options: Readonly<Record<string, string>>;
}

/** The two tables that the calibrator's formula gives. */
export interface Calibration {
  readonly params: Spill;
  readonly fit: Spill;
}

/** Calibrates to what the ranges hold now. Rejects with the formula's own message, or when `signal` aborts. */
export async function runCalibration(
  { engine, workbook }: Host,
  calibrator: Calibrator,
  { ranges, options }: Setup,
  { signal, onProgress }: RunControls,
): Promise<Calibration> {
  const described = Object.entries(functionOf(calibrator).arguments);
  const cells = await Promise.all(described.map(async ([name]) => ranges[name] && readBinding(workbook, ranges[name])));
  const given = Object.entries(options).filter(([, value]) => value.trim() !== "");

  function table(output: string, onNews?: RunControls["onProgress"]): Promise<Spill> {
    const args = described.map(([, { kind }], i) => (kind === "options" ? [...given, ["output", output]] : cells[i]));
    return callFunction(engine, calibrator.functionName, args, { signal, onProgress: onNews });
  }
  const [params, fit] = await Promise.all([table("params", onProgress), table("fit")]);
  return { params, fit };
}
