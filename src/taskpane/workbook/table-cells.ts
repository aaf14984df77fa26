import type { Spill } from "../../cells/cell";
import type { StyledCell } from "../../worksheet/examples/sheet";
import { AMOUNT, DATE, decimals, GENERAL, percent, type Role } from "../../worksheet/examples/styles";

type Table = readonly (readonly unknown[])[];

const DATE_LABEL = /date|maturit|expir|start|end|pay|fixing|from|\bto\b|pillar|holiday|time/i;
const RATE_LABEL = /rate|zero|forward|spread|vol|recovery|[at]tach|detach|correlation|coupon|strike|quote/i;
/** The serials of 1970 and 2200. */
const DATE_SERIALS = [25_569, 109_575];

export const isBlank = (cell: unknown): boolean => cell === null || cell === undefined || cell === "";

/** Whether numbers under this label are best shown as dates. Cells do not say, so this is a guess. */
export function areDates(label: string, numbers: readonly number[]): boolean {
  const isSerial = (value: number): boolean =>
    Number.isInteger(value) && value >= DATE_SERIALS[0] && value < DATE_SERIALS[1];
  return DATE_LABEL.test(label) && numbers.length > 0 && numbers.every(isSerial);
}

/** A number format for cells with this label. It changes how they look, never what they hold. */
export function formatFor(label: string, cells: readonly unknown[]): string {
  const numbers = cells.filter((cell) => typeof cell === "number");
  if (areDates(label, numbers)) return DATE;
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (numbers.every(Number.isInteger)) return largest >= 10_000 ? AMOUNT : GENERAL;
  if (largest >= 1000) return `${AMOUNT}.00`;
  if (largest < 1e-4) return "0.00E+00";
  const places = [2, 4].find((digits) => numbers.every((value) => Number(value.toFixed(digits)) === value)) ?? 6;
  const isRate = RATE_LABEL.test(label) && !/[(%]/.test(label) && largest <= 1;
  return isRate ? percent(Math.max(2, places - 2)) : decimals(places);
}

const isAllText = (row: Table[number]): boolean => row.every((cell) => typeof cell === "string" && cell !== "");

/** The row of column labels: the first that is all text across the full width, with a column of numbers under it. */
export function headerRow(table: Table): number | undefined {
  const found = table.findIndex(
    (row, r) =>
      isAllText(row) &&
      r + 1 < table.length &&
      (row.length > 2 || isTime(table[r + 1][0]) || (r === 0 && row[0] !== "Model")) &&
      table[r + 1].some((cell) => typeof cell === "number"),
  );
  if (found < 0) return undefined;
  // The first row of data may be all text too.
  return found > 0 && table[found].length > 2 && isAllText(table[found - 1]) ? found - 1 : found;
}

export const isTenor = (cell: unknown): boolean => typeof cell === "string" && /^(\d+[DWMY])+$/i.test(cell);

const isTime = (cell: unknown): boolean =>
  typeof cell === "number" || isTenor(cell) || (typeof cell === "string" && /^\d{4}-\d\d-\d\d$/.test(cell));

/** Longer text may not fit its column. Set to the left, it loses its end and not its start. */
const SHORT_TEXT = 12;

const ROLES = {
  input: { label: "label", header: "header", value: "input" },
  output: { label: "outputLabel", header: "outputHeader", value: "output" },
} as const satisfies Record<string, Record<string, Role>>;

/** A table's values, each with a role and a format. `name` says what they are, where no label does. */
export function tableCells(table: Spill, kind: keyof typeof ROLES, name = ""): StyledCell[][] {
  const roles = ROLES[kind];
  const header = headerRow(table);
  const body = table.slice(header === undefined ? 0 : header + 1);
  const formats = table[0].map((_, c) =>
    formatFor(
      header === undefined ? name : String(table[header][c]),
      body.map((row) => row[c]),
    ),
  );
  const isPairs = table[0].length === 2 && table.every(([label]) => typeof label === "string" && !isTenor(label));
  return table.map((row, r) =>
    row.map((value, c): StyledCell => {
      if (r === header) return { role: roles.header, value };
      if (kind === "output" && typeof value === "string" && value.length > SHORT_TEXT)
        return { role: roles.label, value };
      if (header === undefined ? !isPairs : r > header) return { role: roles.value, value, format: formats[c] };
      if (c === 0) return { role: roles.label, value };
      return { role: roles.value, value, format: formatFor(String(row[0]), [value]) };
    }),
  );
}

/** The same cells, left empty for `formula` to spill over. */
export function spilledBy(formula: string, cells: readonly (readonly StyledCell[])[]): StyledCell[][] {
  return cells.map((row, r) => row.map(({ role, format }, c) => ({ role, format, ...(r + c === 0 && { formula }) })));
}
