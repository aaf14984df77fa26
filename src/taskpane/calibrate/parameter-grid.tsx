import { Button, Caption1, Input, makeStyles, Switch, tokens, typographyStyles } from "@fluentui/react-components";
import { Fragment, type ReactNode } from "react";
import { figure } from "../../cells/wording";
import { useLayout } from "../parts/layout";
import { Section } from "../parts/section";
import { type Calibrator, fieldsOf } from "./calibrator";
import type { Calibration } from "./run";
import { type ParameterChoice, parametersOf, type Setup } from "./setup";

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
  readonly calibrator: Calibrator;
  readonly setup: Setup;
  readonly latest: Calibration | undefined;
  readonly onChange: (parameters: Setup["parameters"]) => void;
}

/** A start, two bounds and a switch for each parameter. */
export function ParameterGrid({ calibrator, setup, latest, onChange }: ParameterGridProps): ReactNode {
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
