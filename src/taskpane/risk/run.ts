import type { Spill } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import { bodyOf, type FormCall, spillSetting, tableOf, withOutput } from "../inputs/call";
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

/** The other methods would refuse these. */
const OF_THE_PROXY = /^(tolerance|points|components)=/;

function withMethod(call: FormCall, method: MeasureChoice): FormCall {
  const kept = call.options.split("; ").filter((one) => one && (method === "chebyshev" || !OF_THE_PROXY.test(one)));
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

/** From what `output=kinds` gives: each kind, what holding them together saves, and the whole. */
export function kindRows(table: Spill): [label: string, valueAtRisk: number, shortfall: number][] {
  const kinds = bodyOf(table, "Kind").slice(1);
  const whole = ["VaR", "ES"].map((label) => Number(spillSetting(table, label)));
  const saved = whole.map((size, c) => kinds.reduce((left, row) => left - Number(row[c + 1]), size));
  const rows = kinds.length > 1 ? [...kinds, ["Diversification", ...saved], ["Whole book", ...whole]] : kinds;
  return rows.map(([label, valueAtRisk, shortfall]) => [String(label), Number(valueAtRisk), Number(shortfall)]);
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

export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

const MOST_BINS = 48;
const LEAST_BINS = 8;

/** Bins of equal width, each with its upper edge. One edge is at `edge`, so that no bin straddles it. */
export function histogram(values: readonly number[], edge: number): Bin[] {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const wanted = Math.min(Math.max(Math.ceil(2 * Math.sqrt(values.length)), LEAST_BINS), MOST_BINS);
  const width = (high - low) / wanted || 1;
  const place = (value: number): number => Math.ceil((value - edge) / width) - 1;
  const first = place(low);
  const sizes = new Array<number>(place(high) - first + 1).fill(0);
  for (const value of values) sizes[place(value) - first]++;
  return sizes.map((size, i) => ({ from: edge + (first + i) * width, to: edge + (first + i + 1) * width, size }));
}

/** From each end, every one of the first ranks is kept, and then ever fewer. */
const THINNING = 1.06;

/** Two samples of one size, rank against rank. */
export function quantilePairs(first: readonly number[], second: readonly number[]): [number, number][] {
  const [xs, ys] = [first, second].map((sample) => Float64Array.from(sample).sort());
  const ranks = new Set<number>();
  for (let rank = 0; 2 * rank < xs.length; rank = Math.max(rank + 1, Math.floor(rank * THINNING)))
    ranks.add(rank).add(xs.length - 1 - rank);
  return [...ranks].sort((a, b) => a - b).map((rank) => [xs[rank], ys[rank]]);
}

/** Over every rank, drawn or not. */
export function largestGap(first: readonly number[], second: readonly number[]): number {
  const [xs, ys] = [first, second].map((sample) => Float64Array.from(sample).sort());
  return xs.reduce((most, x, rank) => Math.max(most, Math.abs(x - ys[rank])), 0);
}
