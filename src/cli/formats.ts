import Papa from "papaparse";
import type { Spill } from "../cells/cell";

const SHOWN_DIGITS = 10;

/** Control characters in a file's text must not reach a terminal, which would obey them. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Aligned columns, to ten significant digits. */
function tableText(spill: Spill): string {
  const shown = (cell: Spill[number][number]): string =>
    typeof cell === "number" && !Number.isInteger(cell)
      ? String(Number(cell.toPrecision(SHOWN_DIGITS)))
      : printable(String(cell));
  const rows = spill.map((row) => row.map(shown));
  const widths = rows[0].map((_, c) => rows.reduce((most, row) => Math.max(most, row[c].length), 0));
  const line = (row: string[]): string => row.map((cell, c) => cell.padEnd(widths[c])).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}

/** Text that a spreadsheet would take for a formula gets an apostrophe, which our own reader takes off again. */
function csvText(spill: Spill): string {
  return Papa.unparse(spill, { newline: "\n", escapeFormulae: /^'*[=+\-@\t\r]/ });
}

function jsonText(spill: Spill): string {
  return `[${spill.map((row) => JSON.stringify(row)).join(",\n ")}]`;
}

export const FORMATS = { table: tableText, csv: csvText, json: jsonText };
