import { Field, Select } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { useLayout } from "../parts/layout";
import { type Saved, savedChoice, valueIn } from "../saved/saved";
import { useSaved, useSavedStates } from "../saved/use-saved";
import { functionOf, type PaneCalibrator } from "./calibrator";
import { CalibratorForm } from "./calibrator-form";
import { calibratorNamed, calibrators, families } from "./calibrators";
import { savedSetup, type Setup } from "./setup";

const MODEL: Saved<string> = {
  ...savedChoice(
    "model",
    calibrators.map(({ functionName }) => functionName),
  ),
  caption: (name) => calibratorNamed(name)?.title,
};

/** Each model keeps its set-up while another is in view. A named set-up is of one model. */
const SETUPS = new Map(
  calibrators.map((calibrator): [PaneCalibrator, Saved<Setup>] => [
    calibrator,
    { ...savedSetup(calibrator), counts: (state) => valueIn(state, MODEL) === calibrator.functionName },
  ]),
);

export const CALIBRATE_SAVES = [MODEL, ...SETUPS.values()];

export function CalibrateScreen(): ReactNode {
  const layout = useLayout();
  const [model, setModel] = useSaved(MODEL);
  const calibrator = calibratorNamed(model)!;
  const [setup, setSetup] = useSaved(SETUPS.get(calibrator)!);
  const { update } = useSavedStates();

  /** A model that has no curve yet takes the one in view. */
  function choose(next: PaneCalibrator): void {
    const { curve } = setup.inputs;
    if (curve && "curve" in functionOf(next).arguments)
      update(SETUPS.get(next)!, (old) => ({ ...old, inputs: { ...old.inputs, curve: old.inputs.curve ?? curve } }));
    setModel(next.functionName);
  }

  return (
    <div className={layout.stack}>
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
      <CalibratorForm key={calibrator.functionName} calibrator={calibrator} setup={setup} onChange={setSetup} />
    </div>
  );
}
