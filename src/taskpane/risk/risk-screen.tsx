import { Button, Field, Select } from "@fluentui/react-components";
import { type ReactNode, useMemo, useState } from "react";
import type { History } from "../../worksheet/shared/history";
import type { TradeTable } from "../../worksheet/risk/readers/trades";
import { functionNamed, optionsOf } from "../functions/help";
import { useHost } from "../host";
import { areasOf, type Call, haveSameInputs, readSources } from "../inputs/call";
import { FormSections, only, useForm } from "../inputs/form";
import { curveInput, describeHistory, plural, volsInput } from "../inputs/kinds";
import { TryExample } from "../inputs/try-example";
import type { InputKinds } from "../inputs/understand";
import { isComplete } from "../inputs/use-call";
import { BlamingProblem } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { Running } from "../parts/running";
import { Ticks } from "../parts/ticks";
import { type RunControls, useRun } from "../parts/use-run";
import { Results } from "./results";
import { type Method, METHODS, type Revaluation, revalue } from "./run";

const SCENARIOS = [
  { title: "Monte Carlo", description: functionNamed("RISK.MONTECARLO")! },
  { title: "Historical", description: functionNamed("RISK.HISTORICAL")! },
];

const KINDS: InputKinds = {
  curve: curveInput(),
  trades: { label: "Trades", describe: (_, { value }) => plural((value as TradeTable).size, "trade") },
  vols: volsInput("Volatilities"),
  params: { label: "Model" },
  history: { label: "History of rates", describe: (_, { value }) => describeHistory(value as History) },
  volHistory: { label: "History of volatilities" },
};

/** Where the example sheet's differ from the defaults. */
const EXAMPLE_OPTIONS = { volOfVol: "40%" };
const ALL_METHODS = Object.keys(METHODS) as Method[];

interface Runs {
  /** Counts the runs, to tell one from the next. */
  readonly number: number;
  readonly call: Call;
  readonly done: readonly Revaluation[];
}

export function RiskScreen(): ReactNode {
  const [{ engine, workbook }, layout] = [useHost(), useLayout()];
  const [{ title, description }, setScenarios] = useState(SCENARIOS[0]);
  // Both kinds of scenarios share the form, and each takes the part that it has.
  const form = useForm(description, () =>
    only(optionsOf(description), (name) => name !== "method" && name !== "output"),
  );
  const { call, sources } = form;
  const [methods, setMethods] = useState<readonly Method[]>(["chebyshev", "full"]);

  const { state, start, reset } = useRun<void>();
  const [inHand, setInHand] = useState(methods[0]);
  const [runs, setRuns] = useState<Runs>();
  const isStale = useMemo(
    () => runs?.call.description !== description || !haveSameInputs(runs.call, call),
    [runs?.call, description, call],
  );

  /** Each method is shown as it finishes, so a slow one can be cancelled at no loss. */
  async function run(controls: RunControls): Promise<void> {
    const now = { ...call, readings: await readSources(workbook, sources) };
    const number = (runs?.number ?? 0) + 1;
    let done: Revaluation[] = [];
    for (const method of methods) {
      setInHand(method);
      controls.onProgress?.({ fraction: 0 });
      done = [...done, await revalue(engine, now, method, controls)];
      controls.signal?.throwIfAborted();
      setRuns({ number, call: now, done });
    }
  }

  // A book with no options needs no volatilities.
  const isReady = isComplete(description, { ...sources, vols: { typed: "" } }) && methods.length > 0;
  return (
    <div className={layout.stack}>
      <TryExample
        functionNames={SCENARIOS.map((kind) => kind.description.name)}
        onBound={(bound) => form.fill(bound, EXAMPLE_OPTIONS)}
      >
        A book's value at risk and expected shortfall.
      </TryExample>
      <Field label={{ children: "Scenarios", weight: "semibold" }}>
        <Select value={title} onChange={({ target }) => setScenarios(SCENARIOS[target.selectedIndex])}>
          {SCENARIOS.map((kind) => (
            <option key={kind.title}>{kind.title}</option>
          ))}
        </Select>
      </Field>
      <FormSections form={form} kinds={KINDS} />
      <Ticks
        label="Revalue by"
        names={ALL_METHODS}
        titleOf={(method) => METHODS[method]}
        chosen={methods}
        onChange={setMethods}
      />
      <Button appearance="primary" disabledFocusable={!isReady || state.stage === "running"} onClick={() => start(run)}>
        Run
      </Button>
      {state.stage === "running" && (
        <Running label={`${METHODS[inHand]} revaluation`} progress={state.progress} onCancel={reset} />
      )}
      {state.stage === "failed" && <BlamingProblem message={state.message} areas={areasOf(call.readings)} />}
      {runs && <Results key={runs.number} runs={runs.done} isStale={isStale} />}
    </div>
  );
}
