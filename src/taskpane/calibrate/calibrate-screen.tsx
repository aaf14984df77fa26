import { Button, Field, Select } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { useHost } from "../host";
import { BlamingProblem } from "../parts/cell-link";
import { useLayout } from "../parts/layout";
import { OptionsEditor } from "../parts/options-editor";
import { RangeInput } from "../parts/range-input";
import { Running } from "../parts/running";
import { useRun } from "../parts/use-run";
import { type Calibrator, calibrators, functionOf, inputsOf, settableOptions } from "./calibrators";
import { inQuoteUnit } from "./figures";
import { Results } from "./results";
import { type Calibration, runCalibration, type Setup } from "./run";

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
  const host = useHost();
  const { state, start, reset } = useRun<Calibration>();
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
          binding={setup.ranges[name]}
          onChange={(binding) => change((old) => ({ ...old, ranges: { ...old.ranges, [name]: binding } }))}
        />
      ))}
      <OptionsEditor
        fields={settableOptions(calibrator)}
        values={setup.options}
        onChange={(options) => change((old) => ({ ...old, options }))}
      />
      <Button
        appearance="primary"
        disabledFocusable={!isComplete || state.stage === "running"}
        onClick={() => start((controls) => runCalibration(host, calibrator, setup, controls))}
      >
        Calibrate
      </Button>
      {state.stage === "running" && (
        <Running
          label="Calibrating"
          showError={(error) => inQuoteUnit(error, calibrator)}
          progress={state.progress}
          onCancel={reset}
        />
      )}
      {state.stage === "failed" && <BlamingProblem message={state.message} areas={setup.ranges} />}
      {state.stage === "done" && <Results calibrator={calibrator} calibration={state.result} />}
    </>
  );
}
