import { CellValueType, type ICellData, isDefaultFormat, isRealNum, numfmt } from "@univerjs/presets";
import type { EnteredValue } from "./reading";

/** With its type given, Univer stores a value just as it is. Text that looks like a number is marked as text. */
export function typedValue(value: EnteredValue["value"]): Pick<ICellData, "v" | "t"> {
  if (typeof value === "number") return { v: value, t: CellValueType.NUMBER };
  if (typeof value === "boolean") return { v: Number(value), t: CellValueType.BOOLEAN };
  return { v: value, t: isRealNum(value) ? CellValueType.FORCE_STRING : CellValueType.STRING };
}

const kindOf = (format: string): string =>
  numfmt.isDateFormat(format) ? "date" : numfmt.isPercentFormat(format) ? "percent" : "number";

/** A cell keeps its number format, unless it has none or the entry is of another kind. */
export function formatAfter({ format }: EnteredValue, current: string | undefined): string | undefined {
  if (!format || !current || isDefaultFormat(current)) return format ?? current;
  return kindOf(format) === kindOf(current) ? current : format;
}
