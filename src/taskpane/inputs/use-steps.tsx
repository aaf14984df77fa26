import { Field, Select } from "@fluentui/react-components";
import { type ReactNode, useMemo, useRef, useState } from "react";
import type { Spill } from "../../cells/cell";
import type { Block } from "../../worksheet/examples/sheet";
import { useHost } from "../host";
import { Running } from "../parts/action";
import { BlamingProblem } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { useRun } from "../parts/use-run";
import { WriteToSheet } from "../parts/write-to-sheet";
import { spilledBy, tableCells } from "../workbook/table-cells";
import type { SheetArea } from "../workbook/workbook";
import { areasOf, type FormCall, haveSameInputs, optionsText, type Readings, readSources, tableOf } from "./call";
import type { Choices, Form } from "./form";
import { formulaOf } from "./formula";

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
  /** Shows the result so far, which stays if the rest is cancelled or refused. */
  readonly show: (result: Result) => void;
}

export interface Stepping<Result> {
  /** `number` counts the runs, to tell one from the next. */
  readonly last?: { readonly result: Result; readonly inputs: FormCall; readonly number: number };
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
      async function ask(label: string, call: FormCall, of: number): Promise<Answer> {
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

/** A table, and the call that gave it. With no table, the call is made on writing. With no call, there is no formula. */
export type CallResult = { readonly title: string } & (
  { readonly call: FormCall; readonly table?: Spill } | { readonly call?: undefined; readonly table: Spill }
);

const SHRINKS = { width: 0, textOverflow: "ellipsis" };
const FORMS = ["Values", "Live formula"];

/** Writes one of a run's tables, as values or as the formula that gives them. Key it by the run. */
export function WriteResult({ results, isStale }: { results: readonly CallResult[]; isStale: boolean }): ReactNode {
  const [host, layout] = [useHost(), useLayout()];
  const [which, setWhich] = useState(0);
  const [wantsLive, setLive] = useState(false);
  const { call, table: known } = results[which];
  const isLive = wantsLive && call !== undefined;

  async function blocksAt(selection: SheetArea): Promise<Block[]> {
    const { row, column } = selection;
    const table = call ? (known ?? (await tableOf(host.engine, call))) : known;
    const cells = tableCells(table, "output");
    if (!isLive) return [{ row, column, cells }];
    const formula = await formulaOf(host, call, { ...selection, rows: table.length, columns: table[0].length });
    return [{ row, column, cells: spilledBy(formula, cells), spills: true }];
  }

  const hints = isStale
    ? [
        "The inputs have changed since this run. These values are from before.",
        "The inputs have changed since this run. The formula has this run's ranges and options, and reads the cells as they are now.",
      ]
    : ["The values go at the selected cell.", "The formula goes at the selected cell, and follows its inputs."];
  return (
    <div className={layout.stack}>
      <div className={layout.columns}>
        {results.length > 1 && (
          <Field label="Table" size="small">
            <Select select={{ style: SHRINKS }} onChange={({ target }) => setWhich(target.selectedIndex)}>
              {results.map(({ title }) => (
                <option key={title}>{title}</option>
              ))}
            </Select>
          </Field>
        )}
        <Field label="Write as" size="small">
          <Select
            disabled={!call}
            value={FORMS[Number(isLive)]}
            onChange={({ target }) => setLive(target.selectedIndex === 1)}
          >
            {FORMS.map((form) => (
              <option key={form}>{form}</option>
            ))}
          </Select>
        </Field>
      </div>
      <WriteToSheet key={`${which} ${isLive}`} hint={hints[Number(isLive)]} blocksAt={blocksAt} />
    </div>
  );
}
