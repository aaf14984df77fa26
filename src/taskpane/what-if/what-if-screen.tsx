import { Button, Caption1, MessageBar, MessageBarBody } from "@fluentui/react-components";
import { type ReactNode, useCallback, useEffect, useMemo } from "react";
import type { Spill } from "../../cells/cell";
import { figure, plural } from "../../cells/wording";
import { plotColumns } from "../functions/plot-columns";
import { SpillPlot } from "../functions/spill-plot";
import { useHost } from "../host";
import { type Readings, readSources, refuseUnread, type Sources } from "../inputs/call";
import { WriteResult } from "../inputs/write-result";
import { Problem, Running, useAction, useOnSelection } from "../parts/action";
import { CellLink } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { RangeInput } from "../parts/range-input";
import { ResultSection } from "../parts/section";
import { TableView } from "../parts/table-view";
import { useLive } from "../parts/use-live";
import { type RunControls, useRun } from "../parts/use-run";
import { areSources, namesOnly, type Saved } from "../saved/saved";
import { useSaved } from "../saved/use-saved";
import { refuseWhileEditing } from "../workbook/calculation";
import { referenceTo, refresh } from "../workbook/references";
import type { Workbook } from "../workbook/workbook";
import { gridOnSheet, type Solution, solveOnSheet, untilRestored } from "./trials";

interface CellInput {
  readonly label: string;
  readonly help: string;
  readonly optional?: boolean;
  readonly placeholder?: string;
}

interface TrialForm {
  readonly inputs: Readonly<Record<string, CellInput>>;
  readonly saved: Saved<Sources>;
}

function trialForm(inputs: TrialForm["inputs"]): TrialForm {
  const isKnown = (sources: Sources): boolean => namesOnly(sources, Object.keys(inputs));
  return { inputs, saved: { key: "inputs", initial: {}, fits: areSources, isKnown } };
}

const ONE_CELL = "One cell";
const VALUES = {
  help: "Cells, a list such as 1%, 2%, 4%, or a series such as 1% to 5% step 0.5%.",
  placeholder: "Cells or values",
};

const SOLVE = trialForm({
  target: { label: "Set cell", help: "A result, such as a price.", placeholder: ONE_CELL },
  goal: { label: "To value", help: "A number, or a cell that holds one." },
  changing: { label: "By changing cell", help: "An input. The search starts from its value.", placeholder: ONE_CELL },
});
const WHAT_IF = trialForm({
  results: { label: "Results", help: "Up to 12 cells, or one if there is a second input.", placeholder: "Cells" },
  first: { label: "Input cell", help: "Its values run down the table.", placeholder: ONE_CELL },
  firstValues: { label: "Values", ...VALUES },
  second: { label: "Second input cell", help: "Its values run across.", optional: true, placeholder: ONE_CELL },
  secondValues: { label: "Second values", optional: true, ...VALUES },
});

export const SOLVE_SAVES = [SOLVE.saved];
export const WHAT_IF_SAVES = [WHAT_IF.saved];

interface TrialsProps<Result> {
  readonly form: TrialForm;
  readonly verb: string;
  readonly purpose: string;
  readonly work: (workbook: Workbook, readings: Readings, controls: RunControls) => Promise<Result>;
  readonly children: (result: Result) => ReactNode;
}

/** The inputs, the button and the progress of work that changes cells. */
function Trials<Result>({ form: { inputs, saved }, verb, purpose, work, children }: TrialsProps<Result>): ReactNode {
  const [{ workbook }, layout] = [useHost(), useLayout()];
  const [sources, setSources] = useSaved(saved);
  const { state, start, reset } = useRun<Result>();
  const isRunning = state.stage === "running";
  const look = useCallback(
    // The cells of a run change all the time, and reading them would only slow it.
    async (signal: AbortSignal) => (isRunning ? undefined : readSources(workbook, sources, { signal })),
    [workbook, sources, isRunning],
  );
  const { value: readings } = useLive(look, "cells");
  const cancelling = useAction();
  useOnSelection(state.stage === "failed", reset);
  useEffect(() => void (state.stage === "failed" && reset()), [sources]);

  async function run(controls: RunControls): Promise<Result> {
    await untilRestored().catch(() => undefined);
    await refuseWhileEditing(workbook);
    const now = await readSources(workbook, sources, { signal: controls.signal, readsDrafts: true });
    refuseUnread(now);
    return work(workbook, now, controls);
  }

  const isReady = Object.entries(inputs).every(([name, { optional }]) => optional ?? sources[name]);
  const labelled = (message: string): string => message.replace(/^\w+(?=: )/, (name) => inputs[name]?.label ?? name);
  return (
    <div className={layout.stack}>
      <Caption1 className={layout.quiet}>{purpose}</Caption1>
      {Object.entries(inputs).map(([name, input]) => {
        const reading = readings?.[name]?.source === sources[name] ? readings?.[name] : undefined;
        return (
          <RangeInput
            key={name}
            {...input}
            source={sources[name]}
            area={reading?.area}
            note={input.help}
            fault={reading?.problem}
            onChange={(source) => setSources((old) => ({ ...old, [name]: source }))}
          />
        );
      })}
      <Button appearance="primary" disabledFocusable={!isReady || isRunning} onClick={() => start(run)}>
        {verb}
      </Button>
      {isRunning && (
        <Running
          label="Trying values in the sheet"
          progress={state.progress}
          onCancel={() => {
            reset();
            cancelling.run(untilRestored);
          }}
        />
      )}
      <Problem message={state.stage === "failed" ? labelled(state.message) : cancelling.problem} />
      {state.stage === "done" && <ResultSection isStale={false}>{children(state.result)}</ResultSection>}
    </div>
  );
}

function Solved({ solution: { cell, before, input, reached, trials } }: { solution: Solution }): ReactNode {
  const { workbook } = useHost();
  const { problem, run } = useAction();
  return (
    <>
      <MessageBar intent="success" layout="multiline" role="status">
        <MessageBarBody>
          <CellLink area={cell}>{referenceTo(cell, cell)}</CellLink> was set to {figure(input)}, which gives{" "}
          {figure(reached)}. That took {plural(trials, "recalculation")}.
        </MessageBarBody>
      </MessageBar>
      <Button onClick={() => run(async () => workbook.enter(await refresh(workbook, cell), before, false))}>
        {before === "" ? "Empty it again" : `Put back ${String(before)}`}
      </Button>
      <Problem message={problem} />
    </>
  );
}

export function SolveScreen(): ReactNode {
  const purpose = "Excel’s Goal Seek does not work with these functions. This does the same.";
  return (
    <Trials form={SOLVE} verb="Solve" purpose={purpose} work={solveOnSheet}>
      {(solution) => <Solved solution={solution} />}
    </Trials>
  );
}

function Tabulated({ table }: { table: Spill }): ReactNode {
  const columns = useMemo(() => plotColumns(table), [table]);
  return (
    <>
      <TableView label="What if" table={table} rows={table.length} />
      {columns && <SpillPlot columns={columns} />}
      <WriteResult results={[{ title: "What if", table }]} isStale={false} />
    </>
  );
}

export function WhatIfScreen(): ReactNode {
  const purpose = "Results over one or two inputs, in place of a Data Table. The inputs are put back afterwards.";
  return (
    <Trials form={WHAT_IF} verb="Tabulate" purpose={purpose} work={gridOnSheet}>
      {(table) => <Tabulated table={table} />}
    </Trials>
  );
}
