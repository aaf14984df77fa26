import type { Calibrator, Family } from "./calibrator";
import { credit } from "./models/credit";
import { curves } from "./models/curves";
import { rates } from "./models/rates";
import { scenarios } from "./models/scenarios";
import { volatility } from "./models/volatility";

/** In the order of the list of models. */
export const families: readonly Family[] = [curves, volatility, rates, credit, scenarios];

export const calibrators: readonly Calibrator[] = families.flatMap((family) => family.calibrators);

export function calibratorNamed(functionName: string): Calibrator | undefined {
  return calibrators.find((calibrator) => calibrator.functionName === functionName);
}
