import { useEffect, useRef, useState } from "react";
import type { Spill } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import type { Progress } from "../../runtime/job";
import { messageOf } from "./action";

export interface RunControls {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Takes the cell in which a result warns of a poor fit, which is then left off the table. */
  readonly onStatus?: (status: string) => void;
  /** Calculates even if the result is remembered, so that it can be timed. */
  readonly afresh?: boolean;
}

/** What the formula gives. Rejects with the formula's own message, or as soon as `signal` aborts. */
export async function callFunction(
  engine: Engine,
  name: string,
  args: readonly unknown[],
  { signal, onProgress, afresh }: RunControls = {},
): Promise<Spill> {
  signal?.throwIfAborted();
  const call = engine.call(name, args, onProgress, { afresh });
  signal?.addEventListener("abort", () => call.cancel());
  const { spill, cellErrors, error } = await call.outcome;
  if (error) throw new Error(error.message);
  if (cellErrors) throw new Error(cellErrors[0].message);
  return spill;
}

export type RunState<Result> =
  | { readonly stage: "idle" }
  | { readonly stage: "running"; readonly progress?: Progress }
  | { readonly stage: "failed"; readonly message: string }
  | { readonly stage: "done"; readonly result: Result };

export interface Run<Result> {
  readonly state: RunState<Result>;
  /** Cancels the run before it. */
  readonly start: (work: (controls: RunControls) => Promise<Result>) => void;
  /** Cancels the run, or forgets its result. */
  readonly reset: () => void;
}

/** Long work that a user starts, watches and may cancel. */
export function useRun<Result>(): Run<Result> {
  const [state, setState] = useState<RunState<Result>>({ stage: "idle" });
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);

  function start(work: (controls: RunControls) => Promise<Result>): void {
    current.current?.abort();
    const { signal } = (current.current = new AbortController());
    const report = (next: RunState<Result>): void => {
      if (!signal.aborted) setState(next);
    };
    report({ stage: "running" });
    const onProgress = (progress: Progress): void =>
      // It travels apart from the result, and may come after it.
      setState((now) => (now.stage === "running" && !signal.aborted ? { stage: "running", progress } : now));
    work({ signal, onProgress }).then(
      (result) => report({ stage: "done", result }),
      (error: unknown) => report({ stage: "failed", message: messageOf(error) }),
    );
  }

  function reset(): void {
    current.current?.abort();
    setState({ stage: "idle" });
  }
  return { state, start, reset };
}
