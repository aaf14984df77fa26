import { Button, Caption1, Field, ProgressBar, Select } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import type { Progress } from "../../runtime/job";
import { Problem } from "../action";
import { useLayout } from "../layout";
import { OptionsEditor } from "../options-editor";
import { RangeInput } from "../range-input";
import { type Calibrator, calibrators, functionOf, inputsOf, optionsOf } from "./calibrators";
import { inQuoteUnit } from "./figures";
import { Results } from "./results";
import type { Setup } from "./run";
import { useCalibration } from "./use-calibration";

export function CalibrateScreen(): ReactNode {
  const layout = useLayout();
  const [calibrator, setCalibrator] = useState(calibrators[0]);
  return (
    <div className={layout.stack}>
      <Field label={{ children: "Model", weight: "semibold" }} hint={functionOf(calibrator).summary}>
        <Select onChange={({ target }) => setCalibrator(calibrators[target.selectedIndex])}>
          {calibrators.map(({ title }) => (
            <option key={title}>{title}</option>
          ))}
        </Select>
      </Field>
      <CalibratorForm key={calibrator.title} calibrator={calibrator} />
    </div>
  );
}

function CalibratorForm({ calibrator }: { calibrator: Calibrator }): ReactNode {
  const [setup, setSetup] = useState<Setup>({ ranges: {}, options: {} });
  const { state, start, reset } = useCalibration(calibrator);
  const inputs = inputsOf(calibrator);
  const isComplete = inputs.every(([name, { optional }]) => optional || setup.ranges[name]);

  function change(update: (old: Setup) => Setup): void {
    reset();
    setSetup(update);
  }

  return (
    <>
      {inputs.map(([name, { help, optional }]) => (
        <RangeInput
          key={name}
          label={calibrator.labels[name] ?? name}
          help={help}
          optional={optional}
          area={setup.ranges[name]}
          onChange={(area) => change((old) => ({ ...old, ranges: { ...old.ranges, [name]: area } }))}
        />
      ))}
      <OptionsEditor
        fields={optionsOf(calibrator)}
        values={setup.options}
        onChange={(options) => change((old) => ({ ...old, options }))}
      />
      <Button
        appearance="primary"
        disabledFocusable={!isComplete || state.stage === "running"}
        onClick={() => start(setup)}
      >
        Calibrate
      </Button>
      {state.stage === "running" && <Running calibrator={calibrator} progress={state.progress} onCancel={reset} />}
      {state.stage === "failed" && <Problem message={state.message} />}
      {state.stage === "done" && <Results calibrator={calibrator} calibration={state.calibration} />}
    </>
  );
}

interface RunningProps {
  readonly calibrator: Calibrator;
  readonly progress: Progress | undefined;
  readonly onCancel: () => void;
}

function Running({ calibrator, progress, onCancel }: RunningProps): ReactNode {
  const layout = useLayout();
  const error = progress?.error ?? NaN;
  return (
    <div className={layout.row}>
      <div className={layout.tightStack}>
        <ProgressBar aria-label="Calibrating" thickness="large" value={progress?.fraction} />
        <Caption1 className={layout.quiet}>
          {Number.isFinite(error) ? `Best RMSE so far: ${inQuoteUnit(error, calibrator)}` : "Calibrating…"}
        </Caption1>
      </div>
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  );
}
