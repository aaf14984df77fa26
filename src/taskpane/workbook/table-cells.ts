import type { Spill } from "../../cells/cell";
import { DAYS_FROM_1900_TO_1904 } from "../../cells/date-system";
import type { StyledCell } from "../../worksheet/examples/sheet";
import { DATE, type Role } from "../../worksheet/examples/styles";
import { headerRow, namedRows, resultFormats, type ResultOrigin } from "../../worksheet/result-formats";
import type { Workbook } from "./workbook";

export const isBlank = (cell: unknown): boolean => cell === null || cell === undefined || cell === "";

/** Longer text may not fit its column. Set to the left, it loses its end and not its start. */
const SHORT_TEXT = 12;

const ROLES = {
  input: { label: "label", header: "header", value: "input" },
  output: { label: "outputLabel", header: "outputHeader", value: "output" },
} as const satisfies Record<string, Record<string, Role>>;

/** A table's values, each with a role and a format. `label` says what they are, where the table has no labels. */
export function tableCells(
  table: Spill,
  kind: keyof typeof ROLES,
  origin?: ResultOrigin,
  label?: string,
): StyledCell[][] {
  const roles = ROLES[kind];
  const [header, named, formats] = [headerRow(table), namedRows(table), resultFormats(table, origin, label)];
  return table.map((row, r) =>
    row.map((value, c): StyledCell => {
      const isLong = kind === "output" && typeof value === "string" && value.length > SHORT_TEXT;
      const role = r === header ? roles.header : isLong || (r < named && c === 0) ? roles.label : roles.value;
      return { role, value, format: role === roles.value || typeof value === "number" ? formats[r][c] : undefined };
    }),
  );
}

/** The same cells, left empty for `formula` to spill over. */
export function spilledBy(formula: string, cells: readonly (readonly StyledCell[])[]): StyledCell[][] {
  return cells.map((row, r) =>
    row.map(({ role, format, value }, c) => ({ role, format, shows: value, ...(r + c === 0 && { formula }) })),
  );
}

/** A table from the sheet with its dates counted from 1900, as the pane shows and writes them. */
export async function withUsualDates<Cell>(workbook: Workbook, table: Cell[][]): Promise<(Cell | number)[][]> {
  if (!(await workbook.usesDates1904?.())) return table;
  const formats = resultFormats(table);
  return table.map((row, r) =>
    row.map((cell, c) => (formats[r][c] === DATE ? Number(cell) + DAYS_FROM_1900_TO_1904 : cell)),
  );
}
