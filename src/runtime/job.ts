import type { Grid, Results, Spill } from "../cells/cell";
import { NoSolution, Refusal } from "../core/errors";
import type { Crew, Progress, Task } from "../core/task";

export type { Progress };

/** What the runtime needs to know of a function. */
export interface Runnable {
  readonly name: string;
  readonly argumentNames: readonly string[];
  readonly heavy?: boolean;
  /** By argument: whether it takes a range, in which an error cell spoils only its own result. */
  readonly ranges?: readonly boolean[];
  run(grids: readonly Grid[]): Task<Results>;
}

/** The two errors whose message Excel shows. */
export interface CellError {
  readonly code: "#VALUE!" | "#N/A";
  readonly message: string;
  /** Set if the call was cancelled or broke down, so that another try may succeed. */
  readonly interrupted?: "cancelled" | "crashed";
}

/** How a call ended. It is plain data, so that it can come back from a worker. */
export type Outcome =
  | { readonly spill: Spill; readonly cellErrors?: readonly PlacedError[]; readonly error?: never }
  | { readonly error: CellError; readonly spill?: never; readonly cellErrors?: never };

/** The error of one cell of a spill, which holds its code as text. Rows and columns count from 0. */
export interface PlacedError extends CellError {
  readonly row: number;
  readonly column: number;
}

export function succeeded(results: Results): Outcome & { readonly spill: Spill } {
  const cellErrors: PlacedError[] = [];
  for (let row = 0; row < results.length; row++)
    for (let column = 0; column < results[row].length; column++) {
      const cell = results[row][column];
      if (typeof cell !== "object") continue;
      const error = errorOf(cell);
      cellErrors.push({ ...error, row, column });
      results[row][column] = error.code;
    }
  const spill = results as Spill;
  return cellErrors.length > 0 ? { spill, cellErrors } : { spill };
}

function errorOf(refusal: Refusal): CellError {
  return { code: refusal instanceof NoSolution ? "#N/A" : "#VALUE!", message: refusal.message };
}

export const CANCELLED: Outcome = {
  error: { code: "#N/A", message: "The calculation was cancelled.", interrupted: "cancelled" },
};

export function crashed(reason: string): Outcome {
  const message = `The calculation broke down (${reason}). Recalculate; if it happens again, report the formula.`;
  return { error: { code: "#N/A", message, interrupted: "crashed" } };
}

export function failed(error: unknown): Outcome {
  if (error instanceof Refusal) return { error: errorOf(error) };
  return crashed(error instanceof Error ? error.message : String(error));
}

/** A piece of work in the hands of a scheduler or a pool, which calls `settle` once, unless it is cancelled first. */
export interface Job {
  readonly runnable: Runnable;
  readonly grids: readonly Grid[];
  readonly cancelled: boolean;
  progress(progress: Progress): void;
  settle(outcome: Outcome): void;
  /** Who will share the next `shards` pieces of work, if anyone can. */
  crewFor?(shards: number): Crew | undefined;
}
