import type { Spill } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import type { Host } from "../host";
import { type Call, readSources, tableOf, withOutput } from "../inputs/call";
import { messageOf } from "../parts/action";
import type { RunControls } from "../parts/use-run";
import { type Calibrator, functionOf, weighsQuotes } from "./calibrator";
import { allOptions, type Setup } from "./setup";

export interface NamedQuote {
  readonly name: string;
  readonly weight: number;
}

/** The tables that the calibrator's formula gives. */
export interface Calibration {
  readonly call: Call;
  readonly params: Spill;
  readonly fit?: Spill;
  /** Why there is no `fit`, though the result stands: it may be too large for a sheet. */
  readonly fitProblem?: string;
  /** The quote in each row of `fit`, where that is known. */
  readonly quotes?: readonly NamedQuote[];
}

export async function listQuotes(engine: Engine, call: Call, signal?: AbortSignal): Promise<NamedQuote[]> {
  const table = await tableOf(engine, withOutput(call, "quotes"), { signal });
  return table.slice(1).map(([name, weight]) => ({ name: String(name), weight: Number(weight) }));
}

/** Calibrates to what the ranges hold now. Rejects with the formula's own message, or when `signal` aborts. */
export async function runCalibration(
  { engine, workbook }: Host,
  calibrator: Calibrator,
  setup: Setup,
  { signal, onProgress }: RunControls = {},
): Promise<Calibration> {
  const readings = await readSources(workbook, setup.inputs);
  const call = { description: functionOf(calibrator), readings, options: allOptions(calibrator, setup) };
  // A least-squares fit keeps every quote in its table, in order. A bootstrap drops those left out, and sorts the rest.
  const keepsQuotes = weighsQuotes(calibrator);
  let fitProblem: string | undefined;
  const [params, fit, quotes] = await Promise.all([
    tableOf(engine, call, { signal, onProgress }),
    calibrator.fit &&
      tableOf(engine, withOutput(call, "fit"), { signal }).catch(
        (error: unknown) => void (fitProblem = messageOf(error)),
      ),
    keepsQuotes ? listQuotes(engine, call, signal).catch(() => undefined) : undefined,
  ]);
  return { call, params, fit, fitProblem, quotes: fit && quotes?.length === fit.length - 1 ? quotes : undefined };
}
