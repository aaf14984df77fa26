import type { Cell, Grid, Spill } from "../src/cells/cell";
import { GUARDS, LIMITS } from "../src/cells/limits";
import type { Field, Fields } from "../src/cells/reader";
import { count } from "../src/core/format";
import { signatureOf, type WorksheetFunction } from "../src/worksheet/define";
import { conventionFields } from "../src/worksheet/shared/conventions";
import { byPrefix, runExample } from "./examples";

const NOTICE = "<!-- Written by `npm run generate` from src/worksheet. -->";
const MOST_ROWS_SHOWN = 14;

function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n");
}

function literal(argument: Cell | Grid): string {
  if (typeof argument === "string") return `"${argument.replaceAll('"', '""')}"`;
  if (typeof argument !== "object") return String(argument).toUpperCase();
  return argument === null
    ? ""
    : `{${argument.map((row) => row.map((cell) => literal(cell ?? "")).join(",")).join(";")}}`;
}

/** Six digits, and no rounding noise, so that the pages come out the same on every machine. */
function shown(cell: Spill[number][number]): string {
  if (typeof cell !== "number" || Number.isInteger(cell)) return String(cell);
  return String(Number(Number(cell.toFixed(10)).toPrecision(6)));
}

function resultBlock(spill: Spill): string {
  const rows = spill.slice(0, MOST_ROWS_SHOWN).map((row) => row.map(shown));
  const widths = rows[0].map((_, c) => Math.max(...rows.map((row) => row[c].length)));
  const lines = rows.map((row) =>
    row
      .map((cell, c) => cell.padEnd(widths[c]))
      .join("  ")
      .trimEnd(),
  );
  return [...lines, ...(spill.length > rows.length ? [`… ${spill.length - rows.length} more rows`] : [])].join("\n");
}

function optionTable(fields: readonly (readonly [string, Field<unknown>])[]): string {
  const rows = fields.map(([name, { reader, fallback, help }]) => [
    `\`${name}\``,
    reader.accepts,
    String(fallback ?? ""),
    help,
  ]);
  return markdownTable(["Option", "Takes", "Default", "Meaning"], rows);
}

function optionsSection(options: Fields): string[] {
  const isShared = ([name, field]: [string, Field<unknown>]): boolean => (conventionFields as Fields)[name] === field;
  const own = Object.entries(options).filter((entry) => !isShared(entry));
  const shared = Object.entries(options)
    .filter(isShared)
    .map(([name]) => `\`${name}\``);
  return [
    ...(own.length > 0 ? [optionTable(own)] : []),
    ...(shared.length > 0 ? [`[Convention options](README.md#convention-options): ${shared.join(", ")}.`] : []),
  ];
}

function entry(description: WorksheetFunction): string {
  const { name, summary, details, example } = description;
  const args = Object.entries(description.arguments);
  const plain = args.filter(([, { kind }]) => kind !== "options");
  return [
    `## ${name}`,
    `    ${signatureOf(description)}`,
    summary,
    ...(details ? [details] : []),
    markdownTable(
      ["Argument", "Meaning"],
      plain.map(([argument, { help }]) => [`\`${argument}\``, help]),
    ),
    ...args.flatMap(([, { options }]) => (options ? optionsSection(options) : [])),
    "```\n" + `=${name}(${example.map(literal).join(", ")})\n\n${resultBlock(runExample(description))}\n` + "```",
  ].join("\n\n");
}

function index(): string {
  const links = [...byPrefix()].map(([prefix, functions]) => {
    const link = ({ name }: WorksheetFunction): string =>
      `[${name}](${prefix.toLowerCase()}.md#${name.toLowerCase().replaceAll(".", "")})`;
    return `- ${functions.map(link).join(", ")}`;
  });
  return [
    NOTICE,
    "# Function reference",
    "Brackets mark optional arguments. Those marked * take a range and spill. [Inputs](../inputs.md) tells how cells " +
      "are read. The examples' data is illustrative.",
    links.join("\n"),
    "## Convention options",
    "Each is also a setting that a curve may carry. [Dates](../dates.md) gives the defaults.",
    optionTable(Object.entries(conventionFields)),
    "## Limits",
    markdownTable(
      ["At most", "Of"],
      Object.values(LIMITS).map(({ most, of }) => [count(most), of]),
    ),
    "A result, or a calculation, that would take hours or all the memory is refused too, with what to reduce. See [the guards](guards.md).",
  ].join("\n\n");
}

/** The text of each page of docs/reference, by file name. */
export function referencePages(): Map<string, string> {
  const guards = [
    NOTICE,
    "# Guards",
    "Each bounds the work of one method. A refusal names the one that was met, so there is no need to know them.",
    markdownTable(
      ["At most", "Of"],
      Object.values(GUARDS).map(({ most, of }) => [count(most), of]),
    ),
  ];
  const pages = new Map([
    ["README.md", `${index()}\n`],
    ["guards.md", `${guards.join("\n\n")}\n`],
  ]);
  for (const [prefix, functions] of byPrefix())
    pages.set(
      `${prefix.toLowerCase()}.md`,
      `${[NOTICE, `# ${prefix} functions`, ...functions.map(entry)].join("\n\n")}\n`,
    );
  return pages;
}
