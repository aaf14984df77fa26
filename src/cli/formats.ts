import Papa from "papaparse";
import type { Spill } from "../cells/cell";
import type { Output } from "./output";

const SHOWN_DIGITS = 10;
const INNER_FORMULA = /(?<=[;\t|\r\n] *)(?=['"]*[=+\-@])/g;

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

/**
 * Text that a spreadsheet would take for a formula gets an apostrophe, which our own reader takes off again. Some
 * spreadsheets split on semicolons or tabs, so text with those is quoted. Such a reader honours quotes only at the start
 * of a line, so in later columns what follows those marks gets the apostrophe too.
 */
function csvText(spill: Spill): string {
  // Numbers need no guard. A file of scenarios has millions, which JSON spells three times as fast as a join does.
  if (spill.every((row) => row.every((cell) => typeof cell === "number")))
    return JSON.stringify(spill).slice(2, -2).replaceAll("],[", "\n");
  const guarded = spill.map((row) =>
    row.map((cell, c) => (c > 0 && typeof cell === "string" ? cell.replace(INNER_FORMULA, "'") : cell)),
  );
  const quotes = (cell: unknown): boolean => typeof cell === "string" && /[;\t|]/.test(cell);
  return Papa.unparse(guarded, { newline: "\n", escapeFormulae: /^'*[=+\-@\t\r]/, quotes });
}

function jsonText(spill: Spill): string {
  return `[${spill.map((row) => JSON.stringify(row)).join(",\n ")}]`;
}

export const FORMATS = { table: tableText, csv: csvText, json: jsonText };

/** What writes a result in one format, as its rows come. A table's columns are aligned within each part. */
export function partWriter(format: keyof typeof FORMATS, output: Output): (rows: Spill, isLast: boolean) => void {
  let isFirst = true;
  return (rows, isLast) => {
    const whole = FORMATS[format](rows);
    const text = format === "json" ? `${isFirst ? "[" : " "}${whole.slice(1, -1)}${isLast ? "]" : ","}` : whole;
    output(`${text}\n`, isLast);
    isFirst = false;
  };
}
