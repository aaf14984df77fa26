import { useEffect, useRef, useState } from "react";
import type { Progress } from "../../runtime/job";
import { messageOf } from "../action";
import { useHost } from "../host";
import type { Calibrator } from "./calibrators";
import { type Calibration, runCalibration, type Setup } from "./run";

export type RunState =
  | { readonly stage: "idle" }
  | { readonly stage: "running"; readonly progress?: Progress }
  | { readonly stage: "failed"; readonly message: string }
  | { readonly stage: "done"; readonly calibration: Calibration };

interface CalibrationRun {
  readonly state: RunState;
  readonly start: (setup: Setup) => void;
  /** Cancels the run, or forgets its result. */
  readonly reset: () => void;
}

export function useCalibration(calibrator: Calibrator): CalibrationRun {
  const host = useHost();
  const [state, setState] = useState<RunState>({ stage: "idle" });
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);

  function start(setup: Setup): void {
    current.current?.abort();
    const { signal } = (current.current = new AbortController());
    const report = (next: RunState): void => {
      if (!signal.aborted) setState(next);
    };
    report({ stage: "running" });
    const onProgress = (progress: Progress): void =>
      // It travels apart from the result, and may come after it.
      setState((now) => (now.stage === "running" && !signal.aborted ? { stage: "running", progress } : now));
    runCalibration(host, calibrator, setup, { signal, onProgress }).then(
      (calibration) => report({ stage: "done", calibration }),
      (error: unknown) => report({ stage: "failed", message: messageOf(error) }),
    );
  }

  function reset(): void {
    current.current?.abort();
    setState({ stage: "idle" });
  }
  return { state, start, reset };
}
