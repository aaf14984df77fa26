import type { Grid, Spill } from "../cells/cell";
import { NoSolution, Refusal } from "../core/errors";
import type { Crew, Progress, Task } from "../core/task";

export type { Progress };

/** What the runtime needs to know of a function. */
export interface Runnable {
  readonly name: string;
  readonly argumentNames: readonly string[];
  readonly heavy?: boolean;
  run(grids: readonly Grid[]): Task<Spill>;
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
  { readonly spill: Spill; readonly error?: never } | { readonly error: CellError; readonly spill?: never };

export const CANCELLED: Outcome = {
  error: { code: "#N/A", message: "The calculation was cancelled.", interrupted: "cancelled" },
};

export function crashed(reason: string): Outcome {
  const message = `The calculation broke down (${reason}). Recalculate; if it happens again, report the formula.`;
  return { error: { code: "#N/A", message, interrupted: "crashed" } };
}

export function failed(error: unknown): Outcome {
  if (error instanceof Refusal)
    return { error: { code: error instanceof NoSolution ? "#N/A" : "#VALUE!", message: error.message } };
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
