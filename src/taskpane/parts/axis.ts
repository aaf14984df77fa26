import { areDates } from "../workbook/table-cells";

export type AxisValue = number | Date | string;

/** A column as a chart's axis takes it: all numbers, all dates or all labels. */
export function axisValues(label: string, cells: readonly unknown[]): AxisValue[] {
  if (!cells.every((cell) => typeof cell === "number")) return cells.map(String);
  return areDates(label, cells) ? cells.map((serial) => new Date(Date.UTC(1899, 11, 30 + serial))) : [...cells];
}
