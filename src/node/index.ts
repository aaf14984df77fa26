import { catalogue } from "../worksheet/catalogue";
import type { Engine } from "../runtime/engine";
import { nodeEngine } from "./engine";

/** Null is an empty cell. A date is an Excel serial, or text such as `2030-06-20`. */
export type Cell = number | string | boolean | null;
/** One cell, a range given row by row, or nothing for an argument that is left out. */
export type Argument = Cell | readonly (readonly Cell[])[] | undefined;

export interface CallOptions {
  readonly signal?: AbortSignal;
  /** Hears the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Hears of each element of a range that has no answer. Its cell holds the error's code. Places count from 0. */
  readonly onCellError?: (error: FormulaError, row: number, column: number) => void;
}

/** What a cell would show: `#VALUE!` for bad input, `#N/A` where there is no solution. */
export class FormulaError extends Error {
  override readonly name = "FormulaError";

  constructor(
    readonly code: "#VALUE!" | "#N/A",
    message: string,
  ) {
    super(message);
  }
}

export const functionNames: readonly string[] = Object.freeze(catalogue.map(({ name }) => name));

let engine: Engine | undefined;

/** What the worksheet function would spill, row by row. Long calls run on all cores. */
export async function call(
  name: string,
  args: readonly Argument[],
  { signal, onProgress, onCellError }: CallOptions = {},
): Promise<(number | string | boolean)[][]> {
  signal?.throwIfAborted();
  const running = (engine ??= nodeEngine()).call(name, args, ({ fraction }) => onProgress?.(fraction));
  const cancel = (): void => running.cancel();
  signal?.addEventListener("abort", cancel);
  const { spill, cellErrors = [], error } = await running.outcome;
  signal?.removeEventListener("abort", cancel);
  signal?.throwIfAborted();
  if (error) throw new FormulaError(error.code, error.message);
  for (const { code, message, row, column } of cellErrors) onCellError?.(new FormulaError(code, message), row, column);
  return spill;
}
