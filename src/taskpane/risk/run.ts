import type { Spill } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import { type Call, tableOf, withOutput } from "../inputs/call";
import { messageOf } from "../parts/action";
import type { RunControls } from "../parts/use-run";

/** In the order in which they run: the quickest first. */
export const METHODS = { chebyshev: "Proxy", switch: "Switch", full: "Full" } as const;
export type Method = keyof typeof METHODS;

/** What one method's formula gives. */
export interface Revaluation {
  readonly method: Method;
  /** With no `output`, so that it gives `figures`. */
  readonly call: Call;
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

export function figureOf({ figures }: Revaluation, label: string): number | undefined {
  const value = figures.find(([name]) => name === label)?.[1];
  return typeof value === "number" ? value : undefined;
}

/** `tolerance` is the proxy's alone, and the others would refuse it. */
export function withMethod(call: Call, method: Method): Call {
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
  given: Call,
  method: Method,
  controls: RunControls = {},
): Promise<Revaluation> {
  const call = withMethod(given, method);
  const ask = (output: string): Promise<Revaluation["listing"]> =>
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
export function measuredError(run: Revaluation, full: Revaluation): number {
  const miss = (label: string): number => {
    const [found, exact] = [run, full].map((one) => figureOf(one, label) ?? NaN);
    return found === exact ? 0 : Math.abs(found / exact - 1);
  };
  return Math.max(miss("VaR"), miss("ES"));
}
