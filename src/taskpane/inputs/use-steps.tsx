import { type ReactNode, useMemo, useRef, useState } from "react";
import type { Spill } from "../../cells/cell";
import { useHost } from "../host";
import { Running, useOnSelection, Warning } from "../parts/action";
import { BlamingProblem } from "../parts/cell-link";
import { type RunControls, useRun } from "../parts/use-run";
import { refuseWhileEditing } from "../workbook/calculation";
import { STILL_EDITING } from "../workbook/workbook";
import {
  areasOf,
  type FormCall,
  haveSameInputs,
  optionsText,
  type Readings,
  readSources,
  refuseUnread,
  tableOf,
} from "./call";
import type { Choices, Form } from "./form";

export interface Answer {
  readonly call: FormCall;
  readonly table: Spill;
}

/** What work of several calls is given. */
export interface Steps<Result> {
  readonly readings: Readings;
  readonly choices: Choices;
  /** Makes one of `of` calls, which share the progress bar. */
  readonly ask: (label: string, call: FormCall, of: number) => Promise<Answer>;
  /** Starts a step that makes its own calls, and has the whole of the progress bar. */
  readonly begin: (label: string) => RunControls;
  /** Shows the result so far, which stays if the rest is cancelled or refused. */
  readonly show: (result: Result) => void;
}

export interface Stepping<Result> {
  /** `number` counts the runs, to tell one from the next. */
  readonly last?: { readonly result: Result; readonly inputs: FormCall; readonly number: number };
  /** Whether a cell or a choice differs from those of `last`. */
  readonly isStale: boolean;
  readonly isRunning: boolean;
  /** The progress with its Cancel, or else any refusal whose cause may last, and what the results warn of. */
  readonly status: ReactNode;
  /** @param choices In place of the form's, which may not have caught up. */
  readonly start: (work: (steps: Steps<Result>) => Promise<void>, choices?: Choices) => void;
}

interface InHand {
  readonly label: string;
  /** The form's, once they have been read. */
  readonly inputs?: FormCall;
  /** Those of the call in hand, which a refusal may blame. */
  readonly readings?: Readings;
}

/**
 * Runs calls one after another, on what the form's cells hold at the start. It waits for cells that are being
 * calculated, and stops at any input that cannot be read.
 * @param showError Words a calibration's error so far.
 */
export function useSteps<Result>(
  form: Pick<Form, "call" | "sources" | "choices">,
  showError?: (error: number) => string,
): Stepping<Result> {
  const { engine, workbook } = useHost();
  const { state, start: startRun, reset } = useRun<void>();
  const [inHand, setInHand] = useState<InHand>({ label: "" });
  const [last, setLast] = useState<Stepping<Result>["last"]>();
  const [warnings, setWarnings] = useState<readonly string[]>([]);
  const runs = useRef(0);
  const options = optionsText(Object.entries(form.choices));
  const now = useMemo(() => ({ ...form.call, options }), [form.call, options]);
  const isStale = useMemo(() => !last || !haveSameInputs(last.inputs, now), [last?.inputs, now]);

  const failure = state.stage === "failed" ? state.message : undefined;
  const isMended = useMemo(
    () => failure !== undefined && inHand.inputs !== undefined && !haveSameInputs(inHand.inputs, now),
    [failure, inHand.inputs, now],
  );
  useOnSelection(failure === STILL_EDITING, reset);

  const start: Stepping<Result>["start"] = (work, choices = form.choices) =>
    startRun(async ({ signal, onProgress }) => {
      setInHand({ label: "Waiting for the sheet" });
      await refuseWhileEditing(workbook);
      const readings = await readSources(workbook, form.sources, { signal, readsDrafts: true });
      const inputs = { ...form.call, readings, options: optionsText(Object.entries(choices)) };
      const number = ++runs.current;
      const onStatus = (status: string): void => setWarnings((all) => [...new Set([...all, status])]);
      function begin(label: string, blamed = readings): RunControls {
        signal?.throwIfAborted();
        setInHand({ label, inputs, readings: blamed });
        onProgress?.({ fraction: 0 });
        return { signal, onProgress, onStatus };
      }
      let asked = 0;
      async function ask(label: string, call: FormCall, of: number): Promise<Answer> {
        begin(label, call.readings);
        const before = asked++;
        const report = ({ fraction = 0 }: { fraction?: number }): void =>
          onProgress?.({ fraction: (before + fraction) / of });
        report({});
        return { call, table: await tableOf(engine, call, { signal, onProgress: report, onStatus }) };
      }
      begin("Starting");
      refuseUnread(readings);
      setWarnings([]);
      const show = (result: Result): void => void (signal?.aborted || setLast({ result, inputs, number }));
      await work({ readings, choices, ask, begin, show });
    });

  const status =
    state.stage === "running" ? (
      <Running label={inHand.label} progress={state.progress} showError={showError} onCancel={reset} />
    ) : (
      <>
        {failure !== undefined && !isMended && (
          <BlamingProblem message={failure} areas={areasOf(inHand.readings ?? {})} />
        )}
        {warnings.map((warning) => (
          <Warning key={warning}>{warning}</Warning>
        ))}
      </>
    );
  return { last, isStale, isRunning: state.stage === "running", status, start };
}
