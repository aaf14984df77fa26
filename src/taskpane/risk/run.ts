import type { Spill } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import { type FormCall, tableOf, withOutput } from "../inputs/call";
import { messageOf } from "../parts/action";
import type { RunControls } from "../parts/use-run";

/** In the order in which they run: the quickest first. */
export const METHOD_LABELS = { chebyshev: "Proxy", switch: "Switch", full: "Full" } as const;
export type MeasureChoice = keyof typeof METHOD_LABELS;

/** What one method's formula gives. */
export interface RevaluationChoice {
  readonly method: MeasureChoice;
  /** With no `output`, so that it gives `figures`. */
  readonly call: FormCall;
  readonly figures: Spill;
  /** The figures and then the scenarios, and the `output` that gave them. */
  readonly listing?: { readonly output: string; readonly table: Spill };
  readonly seconds: number;
  /** In each scenario. Unset if there are more than a formula can return. */
  readonly pnl?: readonly number[];
  /** The method's own estimate, before any repricing, in each scenario. */
  readonly estimates?: readonly number[];
  /** The estimate and the full P&L, in the scenarios that were repriced. */
  readonly checks: readonly (readonly [estimate: number, full: number])[];
}

export function figureOf({ figures }: RevaluationChoice, label: string): number | undefined {
  const value = figures.find(([name]) => name === label)?.[1];
  return typeof value === "number" ? value : undefined;
}

/** `tolerance` is the proxy's alone, and the others would refuse it. */
function withMethod(call: FormCall, method: MeasureChoice): FormCall {
  const kept = call.options
    .split("; ")
    .filter((one) => one && (method === "chebyshev" || !one.startsWith("tolerance=")));
  return { ...call, options: [...kept, `method=${method}`].join("; ") };
}

/** A result that is too large is refused before any work is done. */
function unlessTooLarge(error: unknown): undefined {
  if (messageOf(error).startsWith("options, output:")) return undefined;
  throw error;
}

export async function revalue(
  engine: Engine,
  given: FormCall,
  method: MeasureChoice,
  controls: RunControls = {},
): Promise<RevaluationChoice> {
  const call = withMethod(given, method);
  const ask = (output: string): Promise<RevaluationChoice["listing"]> =>
    tableOf(engine, withOutput(call, output), { ...controls, afresh: true }).then(
      (table) => ({ output, table }),
      unlessTooLarge,
    );
  // A call with no cells is refused as soon as a worker is free for it, so the wait for one is not timed.
  await tableOf(engine, { ...call, readings: {} }, { signal: controls.signal, afresh: true }).catch(() => undefined);
  const start = performance.now();
  const listing = (await ask("scenarios")) ?? (await ask("repriced"));
  const table = listing?.table ?? (await tableOf(engine, call, { ...controls, afresh: true }));
  const seconds = (performance.now() - start) / 1000;

  const header = listing ? table.findIndex(([label]) => label === "Scenario") : table.length;
  const rows = table.slice(header + 1);
  const isWhole = listing?.output === "scenarios";
  const profits = isWhole ? rows.map((row) => row[1]) : (await ask("pnl"))?.table.flat();
  const estimated = rows.filter((row) => row[2] !== "");
  return {
    method,
    call,
    figures: table.slice(0, header).map((row) => row.slice(0, 2)),
    listing,
    seconds,
    pnl: profits?.map(Number),
    estimates: isWhole && estimated.length > 0 ? rows.map((row) => Number(row[2])) : undefined,
    checks: estimated.filter((row) => row[3] !== "").map((row) => [Number(row[2]), Number(row[3])]),
  };
}

/** The larger miss of VaR and ES, as a share of full revaluation's. */
export function measuredError(run: RevaluationChoice, full: RevaluationChoice): number {
  const miss = (label: string): number => {
    const [found, exact] = [run, full].map((one) => figureOf(one, label) ?? NaN);
    return found === exact ? 0 : Math.abs(found / exact - 1);
  };
  return Math.max(miss("VaR"), miss("ES"));
}

/** Whole units once there are thousands of them. */
export function cash(value: number): string {
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return (value || 0).toLocaleString("en-US", digits);
}

/** For an axis: 1.5M. */
export const shortCash = (value: number): string =>
  (value || 0).toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 }).replace("-", "−");

export function share(value: number): string {
  if (value > 0 && value < 1e-6) return "<0.0001%";
  return `${Number((100 * value).toPrecision(2))}%`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.ceil(1000 * seconds)} ms` : `${seconds.toFixed(seconds < 100 ? 1 : 0)} s`;
}
