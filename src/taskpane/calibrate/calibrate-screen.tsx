import { Field, Select } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { useLayout } from "../parts/layout";
import { type Calibrator, functionOf } from "./calibrator";
import { CalibratorForm } from "./calibrator-form";
import { calibrators, families } from "./calibrators";
import { EMPTY_SETUP, type Setup } from "./setup";
import { SetupList } from "./setup-list";

export function CalibrateScreen(): ReactNode {
  const layout = useLayout();
  const [calibrator, setCalibrator] = useState(calibrators[0]);
  // Each model keeps its set-up while another is in view.
  const [setups, setSetups] = useState<ReadonlyMap<Calibrator, Setup>>(new Map());
  const setup = setups.get(calibrator) ?? EMPTY_SETUP;
  const change = (which: Calibrator, update: (old: Setup) => Setup): void =>
    setSetups((old) => new Map(old).set(which, update(old.get(which) ?? EMPTY_SETUP)));

  /** A model that has no curve yet takes the one in view. */
  function choose(next: Calibrator): void {
    const { curve } = setup.inputs;
    if (curve && "curve" in functionOf(next).arguments && !setups.get(next)?.inputs.curve)
      change(next, (old) => ({ ...old, inputs: { ...old.inputs, curve } }));
    setCalibrator(next);
  }

  return (
    <div className={layout.stack}>
      <SetupList
        current={{ calibrator, setup }}
        onOpen={(opened) => {
          change(opened.calibrator, () => opened.setup);
          setCalibrator(opened.calibrator);
        }}
      />
      <Field label={{ children: "Model", weight: "semibold" }} hint={functionOf(calibrator).summary}>
        <Select value={calibrator.functionName} onChange={({ target }) => choose(calibrators[target.selectedIndex])}>
          {families.map((family) => (
            <optgroup key={family.title} label={family.title}>
              {family.calibrators.map(({ functionName, title }) => (
                <option key={functionName} value={functionName}>
                  {title}
                </option>
              ))}
            </optgroup>
          ))}
        </Select>
      </Field>
      <CalibratorForm
        key={calibrator.functionName}
        calibrator={calibrator}
        setup={setup}
        onChange={(update) => change(calibrator, update)}
      />
    </div>
  );
}
