import { type ReactNode, useMemo, useRef, useState } from "react";
import type { Spill } from "../../cells/cell";
import { useHost } from "../host";
import { BlamingProblem } from "../parts/cell-link";
import { Running } from "../parts/running";
import { useRun } from "../parts/use-run";
import { areasOf, type Call, haveSameInputs, optionsText, type Readings, readSources, tableOf } from "./call";
import type { Choices, Form } from "./form";

export interface Answer {
  readonly call: Call;
  readonly table: Spill;
}

/** What work of several calls is given. */
export interface Steps<Result> {
  readonly readings: Readings;
  readonly choices: Choices;
  /** Makes one of `of` calls, which share the progress bar. */
  readonly ask: (label: string, call: Call, of: number) => Promise<Answer>;
  /** Shows the result so far, which stays if the rest is cancelled or refused. */
  readonly show: (result: Result) => void;
}

export interface Stepping<Result> {
  /** `number` counts the runs, to tell one from the next. */
  readonly last?: { readonly result: Result; readonly inputs: Call; readonly number: number };
  /** Whether a cell or a choice differs from those of `last`. */
  readonly isStale: boolean;
  readonly isRunning: boolean;
  /** The progress with its Cancel, or the refusal. */
  readonly status: ReactNode;
  /** @param choices In place of the form's, which may not have caught up. */
  readonly start: (work: (steps: Steps<Result>) => Promise<void>, choices?: Choices) => void;
}

/** Runs calls one after another, on what the form's cells hold at the start. */
export function useSteps<Result>(form: Pick<Form, "call" | "sources" | "choices">): Stepping<Result> {
  const { engine, workbook } = useHost();
  const run = useRun<void>();
  const [inHand, setInHand] = useState<{ label: string; readings: Readings }>({ label: "Starting", readings: {} });
  const [last, setLast] = useState<Stepping<Result>["last"]>();
  const runs = useRef(0);
  const options = optionsText(Object.entries(form.choices));
  const isStale = useMemo(
    () => !last || !haveSameInputs(last.inputs, { ...form.call, options }),
    [last?.inputs, form.call, options],
  );

  const start: Stepping<Result>["start"] = (work, choices = form.choices) =>
    run.start(async ({ signal, onProgress }) => {
      const readings = await readSources(workbook, form.sources);
      const inputs = { ...form.call, readings, options: optionsText(Object.entries(choices)) };
      const number = ++runs.current;
      let asked = 0;
      async function ask(label: string, call: Call, of: number): Promise<Answer> {
        signal?.throwIfAborted();
        setInHand({ label, readings: call.readings });
        const before = asked++;
        const report = ({ fraction = 0 }: { fraction?: number }): void =>
          onProgress?.({ fraction: (before + fraction) / of });
        report({});
        return { call, table: await tableOf(engine, call, { signal, onProgress: report }) };
      }
      await work({ readings, choices, ask, show: (result) => signal?.aborted || setLast({ result, inputs, number }) });
    });

  const { state } = run;
  const status =
    state.stage === "running" ? (
      <Running label={inHand.label} progress={state.progress} onCancel={run.reset} />
    ) : (
      state.stage === "failed" && <BlamingProblem message={state.message} areas={areasOf(inHand.readings)} />
    );
  return { last, isStale, isRunning: state.stage === "running", status, start };
}
