import { Button, Field, Select } from "@fluentui/react-components";
import { type ReactNode, useCallback, useMemo, useState } from "react";
import { useHost } from "../host";
import { areasOf, haveSameInputs } from "../inputs/call";
import { FunctionInputs } from "../inputs/function-inputs";
import { isComplete, useCall } from "../inputs/use-call";
import { BlamingProblem } from "../parts/cell-link";
import { OptionsEditor } from "../parts/options-editor";
import { Running } from "../parts/running";
import { Section } from "../parts/section";
import { useLive } from "../parts/use-live";
import { type RunControls, useRun } from "../parts/use-run";
import {
  type Calibrator,
  fieldsOf,
  functionOf,
  listsQuotes,
  mainLabel,
  otherOptions,
  weighsQuotes,
} from "./calibrator";
import { inBasisPoints } from "./figures";
import { ParameterGrid } from "./parameter-grid";
import { QuoteList } from "./quote-list";
import { Results, type Runs } from "./results";
import { listQuotes, runCalibration } from "./run";
import { allOptions, plainOptions, type Setup } from "./setup";

interface CalibratorFormProps {
  readonly calibrator: Calibrator;
  readonly setup: Setup;
  readonly onChange: (update: (old: Setup) => Setup) => void;
}

export function CalibratorForm({ calibrator, setup, onChange }: CalibratorFormProps): ReactNode {
  const host = useHost();
  const [description, fields, others] = [functionOf(calibrator), fieldsOf(calibrator), otherOptions(calibrator)];
  const change = (part: Partial<Setup>): void => onChange((old) => ({ ...old, ...part }));

  const call = useCall(description, setup.inputs, plainOptions(setup));
  const listed = useLive(
    useCallback(
      async (signal: AbortSignal) =>
        listsQuotes(calibrator) && isComplete(description, call.readings)
          ? listQuotes(host.engine, call, signal)
          : undefined,
      [host, calibrator, description, call],
    ),
  );

  const { state, start, reset } = useRun<void>();
  const [runs, setRuns] = useState<Runs>();
  async function calibrate(controls: RunControls): Promise<void> {
    const latest = await runCalibration(host, calibrator, setup, controls);
    controls.signal?.throwIfAborted();
    setRuns((old) => ({ number: (old?.number ?? 0) + 1, latest, previous: old?.latest }));
  }
  const options = allOptions(calibrator, setup);
  const isStale = useMemo(
    () => !runs || !haveSameInputs(runs.latest.call, { ...call, options }),
    [runs, call, options],
  );

  const entries = Object.entries(setup.options);
  const added = entries.filter(([name]) => name in others);
  const main = Object.fromEntries(entries.filter(([name]) => !(name in others)));
  return (
    <>
      {calibrator.mainOptions?.map((name) => (
        <Field key={name} label={{ children: mainLabel(name), weight: "semibold" }}>
          <Select
            title={fields[name].help}
            value={setup.options[name] ?? String(fields[name].fallback ?? "")}
            onChange={(_, { value }) => change({ options: { ...setup.options, [name]: value } })}
          >
            {fields[name].fallback === undefined && <option value="">Default</option>}
            {fields[name].reader.choices?.map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </Select>
        </Field>
      ))}
      <FunctionInputs
        call={call}
        kinds={calibrator.inputs}
        sources={setup.inputs}
        refusal={listed.problem}
        onChange={(name, source) => onChange((old) => ({ ...old, inputs: { ...old.inputs, [name]: source } }))}
      />
      <div>
        <ParameterGrid
          calibrator={calibrator}
          setup={setup}
          latest={runs?.latest}
          onChange={(parameters) => change({ parameters })}
        />
        {listsQuotes(calibrator) && (
          <QuoteList
            listed={listed}
            takesWeights={weighsQuotes(calibrator)}
            choices={setup.quotes}
            latest={runs?.latest}
            onChange={(quotes) => change({ quotes })}
          />
        )}
        <Section title="Options" note={added.length > 0 ? `${added.length} set` : "defaults"}>
          <OptionsEditor
            fields={others}
            values={Object.fromEntries(added)}
            onChange={(values) => change({ options: { ...main, ...values } })}
          />
        </Section>
      </div>
      <Button
        appearance="primary"
        disabledFocusable={!isComplete(description, setup.inputs) || state.stage === "running"}
        onClick={() => start(calibrate)}
      >
        Calibrate
      </Button>
      {state.stage === "running" && (
        <Running
          label="Calibrating"
          showError={calibrator.fit && inBasisPoints}
          progress={state.progress}
          onCancel={reset}
        />
      )}
      {state.stage === "failed" && <BlamingProblem message={state.message} areas={areasOf(call.readings)} />}
      {runs && <Results calibrator={calibrator} runs={runs} isStale={isStale} />}
    </>
  );
}
