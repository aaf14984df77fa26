import type { Spill } from "../../cells/cell";
import { type AxisValue, axisValues } from "../parts/axis";
import type { Calibrator } from "./calibrators";

const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));

export function inQuoteUnit(value: number, { quote }: Calibrator): string {
  return `${rounded(value * quote.scale, 3)} ${quote.unit}`;
}

/** The rows of a calibrator's table that are in the unit of its quotes. */
const ERROR_LABELS = ["RMSE", "Max error"];

/** A calibrator's table as the pane shows it. */
export function summarise(params: Spill, calibrator: Calibrator): { status: string; figures: [string, string][] } {
  const rows = params.map(([name, value]): [string, string] => {
    const label = String(name);
    if (typeof value !== "number") return [label, String(value)];
    return [label, ERROR_LABELS.includes(label) ? inQuoteUnit(value, calibrator) : rounded(value, 6)];
  });
  return {
    status: rows.find(([label]) => label === "Status")?.[1] ?? "",
    figures: rows.filter(([label]) => label !== "Status"),
  };
}

export interface FitPoint {
  readonly at: AxisValue;
  /** In the unit that the calibrator shows its quotes in. */
  readonly market: number;
  readonly model: number;
}

export function fitPoints([header, ...rows]: Spill, { along, quote }: Calibrator): FitPoint[] {
  const [keys, market, model] = [along, "Market", "Model"].map((label) =>
    rows.map((row) => row[header.indexOf(label)]),
  );
  return axisValues(along, keys).map((at, i) => ({
    at,
    market: Number(market[i]) * quote.scale,
    model: Number(model[i]) * quote.scale,
  }));
}
