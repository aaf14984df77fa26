import {
  Button,
  Caption1,
  Field,
  Input,
  makeStyles,
  Select,
  Switch,
  tokens,
  typographyStyles,
} from "@fluentui/react-components";
import { Fragment, type ReactNode, useCallback } from "react";
import { figure } from "../../cells/wording";
import { useHost } from "../host";
import { isComplete, useCall } from "../inputs/form";
import { FunctionInputs } from "../inputs/function-inputs";
import { type Steps, useSteps } from "../inputs/use-steps";
import { useLayout } from "../parts/layout";
import { OptionsEditor } from "../parts/options-editor";
import { Section } from "../parts/section";
import { useLive } from "../parts/use-live";
import {
  fieldsOf,
  functionOf,
  listsQuotes,
  mainLabel,
  otherOptions,
  type PaneCalibrator,
  weighsQuotes,
} from "./calibrator";
import { inBasisPoints } from "./figures";
import { QuoteList } from "./quote-list";
import { CalibrationResults, type Runs } from "./results";
import {
  allOptions,
  type CalibrationRun,
  listQuotes,
  type ParameterChoice,
  parametersOf,
  plainOptions,
  runCalibration,
  type Setup,
} from "./setup";

const useStyles = makeStyles({
  grid: {
    ...typographyStyles.caption1,
    display: "grid",
    gridTemplateColumns: "auto repeat(3, minmax(0, 1fr)) auto",
    gap: tokens.spacingHorizontalXS,
    alignItems: "center",
  },
});

const CELLS = [
  ["start", "Start", ""],
  ["min", "Min", "Min"],
  ["max", "Max", "Max"],
] as const;

interface ParameterGridProps {
  readonly calibrator: PaneCalibrator;
  readonly setup: Setup;
  readonly latest: CalibrationRun | undefined;
  readonly onChange: (parameters: Setup["parameters"]) => void;
}

/** A start, two bounds and a switch for each parameter. */
function ParameterGrid({ calibrator, setup, latest, onChange }: ParameterGridProps): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const [names, fields] = [parametersOf(calibrator, setup), fieldsOf(calibrator)];
  if (names.length === 0) return null;
  const choiceOf = (name: string): ParameterChoice => setup.parameters[name] ?? {};
  const change = (name: string, choice: ParameterChoice): void =>
    onChange({ ...setup.parameters, [name]: { ...choiceOf(name), ...choice } });

  function fitted(name: string): string | undefined {
    const value = latest?.params.find(([label]) => label === name)?.[1];
    return typeof value === "number" ? figure(value) : value?.toString();
  }
  const restartable = names.filter((name) => fitted(name) && !choiceOf(name).fixed);
  const restarts = restartable.map((name) => [name, { ...choiceOf(name), start: fitted(name) }] as const);

  const fixed = names.filter((name) => choiceOf(name).fixed).length;
  const set = names.filter(
    (name) => !choiceOf(name).fixed && CELLS.some(([key]) => choiceOf(name)[key]?.trim()),
  ).length;
  const note = [fixed > 0 && `${fixed} fixed`, set > 0 && `${set} set`].filter(Boolean).join(", ");
  return (
    <Section title="Parameters" note={note || "automatic"}>
      <div className={styles.grid}>
        {["", ...CELLS.map(([, heading]) => heading), "Fix"].map((heading) => (
          <span key={heading} aria-hidden className={layout.quiet} style={{ paddingLeft: 8 }}>
            {heading}
          </span>
        ))}
        {names.map((name) => (
          <Fragment key={name}>
            <span style={{ paddingRight: 4 }}>{name}</span>
            {CELLS.map(([key, heading, suffix]) => (
              <Input
                key={key}
                size="small"
                aria-label={`${heading} of ${name}`}
                input={{ title: fields[name + suffix].help }}
                placeholder={String(fields[name + suffix].usual ?? "auto")}
                value={choiceOf(name)[key] ?? ""}
                onChange={(_, { value }) => change(name, { [key]: value })}
              />
            ))}
            <Switch
              size="small"
              aria-label={`Fix ${name}`}
              indicator={{ style: { marginBlock: 4, marginRight: 0 } }}
              checked={choiceOf(name).fixed ?? false}
              onChange={(_, { checked }) =>
                change(name, { fixed: checked, start: choiceOf(name).start || (checked ? fitted(name) : undefined) })
              }
            />
          </Fragment>
        ))}
      </div>
      <Caption1 className={layout.quiet}>A fixed parameter is held at its start. {calibrator.parameterNote}</Caption1>
      {restarts.length > 0 && (
        <Button size="small" onClick={() => onChange({ ...setup.parameters, ...Object.fromEntries(restarts) })}>
          Start from the last result
        </Button>
      )}
    </Section>
  );
}

interface CalibratorFormProps {
  readonly calibrator: PaneCalibrator;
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

  const { last, isStale, isRunning, status, start } = useSteps<Runs>(
    { call, sources: setup.inputs, choices: allOptions(calibrator, setup) },
    calibrator.fit && inBasisPoints,
  );
  const runs = last?.result;
  async function calibrate({ readings, begin, show }: Steps<Runs>): Promise<void> {
    const latest = await runCalibration(host.engine, calibrator, setup, readings, begin("Calibrating"));
    show({ latest, previous: runs?.latest });
  }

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
        disabledFocusable={!isComplete(description, setup.inputs) || isRunning}
        onClick={() => start(calibrate)}
      >
        Calibrate
      </Button>
      {status}
      {runs && <CalibrationResults calibrator={calibrator} runs={runs} isStale={isStale} />}
    </>
  );
}
