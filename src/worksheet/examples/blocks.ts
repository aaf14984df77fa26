import { placeOfAddress } from "../../cells/address";
import { date } from "../../cells/times";
import type { Block, StyledCell, Value } from "./sheet";
import { GENERAL, repeated } from "./styles";

function block(address: string, cells: Block["cells"]): Block {
  return { ...placeOfAddress(address), cells };
}

/** The serial of an ISO date. */
export const day = (iso: string): number => date.read(iso);

export const title = (address: string, text: string): Block => block(address, [[{ role: "title", value: text }]]);

/** Lines of small print, which run on over the empty cells to their right. */
export function notes(address: string, ...lines: string[]): Block {
  return block(
    address,
    lines.map((value) => [{ role: "note", value }]),
  );
}

/** A band across `width` columns, above a part of the sheet. */
export function heading(address: string, text: string, width: number): Block {
  const rest = new Array<StyledCell>(width - 1).fill({ role: "heading" });
  return block(address, [[{ role: "heading", value: text }, ...rest]]);
}

/** A row of column labels, for results that spill none. */
export function headers(address: string, ...labels: string[]): Block {
  return block(address, [labels.map((value) => ({ role: "header", value }))]);
}

/** Labels, each with an input to its right. */
export function inputs(address: string, rows: readonly [label: string, value: Value, format?: string][]): Block {
  return block(
    address,
    rows.map(([label, value, format]) => [
      { role: "label", value: label },
      { role: "input", value, format },
    ]),
  );
}

/** A header, then rows of inputs. `formats` has one entry for each column. An empty text leaves its cell empty. */
export function inputTable(
  address: string,
  formats: readonly string[],
  [header, ...rows]: readonly (readonly Value[])[],
): Block {
  const input = (value: Value, column: number): StyledCell => ({
    role: "input",
    value: value === "" ? undefined : value,
    format: formats[column],
  });
  return block(address, [header.map((value) => ({ role: "header", value })), ...rows.map((row) => row.map(input))]);
}

/** The same, with each column's format beside its label. */
export function labelledTable(address: string, columns: Record<string, string>, rows: readonly Value[][]): Block {
  return inputTable(address, Object.values(columns), [Object.keys(columns), ...rows]);
}

/** The same, for figures of one format with labels down the side. */
export function inputGrid(address: string, format: string, rows: readonly (readonly Value[])[]): Block {
  return inputTable(address, [GENERAL, ...repeated(rows[0].length - 1, format)], rows);
}

/** A label, and to its right a formula that gives one value. */
export function result(address: string, label: string, formula: string, format: string): Block {
  return block(address, [
    [
      { role: "outputLabel", value: label },
      { role: "output", formula, format },
    ],
  ]);
}

/** What a formula spills, from the top. */
interface SpillShape {
  /** The format of the value in each row of a name and a value. */
  readonly figures?: readonly string[];
  /** Whether a row of column labels comes next. */
  readonly header?: boolean;
  /** How many rows of data follow. */
  readonly rows?: number;
  /** The format of each column of the data. */
  readonly formats?: readonly string[];
}

/** A formula with the cells that it spills over. */
export function spill(
  address: string,
  formula: string,
  { figures = [], header, rows = 0, formats = [] }: SpillShape,
): Block {
  const width = Math.max(formats.length, figures.length > 0 ? 2 : 1);
  const row = (cell: (column: number) => StyledCell): StyledCell[] => Array.from({ length: width }, (_, i) => cell(i));
  const cells = [
    ...figures.map((format) => row((column) => (column === 0 ? { role: "outputLabel" } : { role: "output", format }))),
    ...(header ? [row(() => ({ role: "outputHeader" }))] : []),
    ...Array.from({ length: rows }, () => row((column) => ({ role: "output", format: formats[column] }))),
  ];
  cells[0][0] = { ...cells[0][0], formula };
  return { ...block(address, cells), spills: true };
}

/** The title and the key with which every sheet starts, in rows 1 and 2. */
export function masthead(name: string): Block[] {
  return [
    title("B1", name),
    notes(
      "B2",
      "Change a yellow cell, and the green cells follow. Select a green cell to see its formula. All data is illustrative.",
    ),
  ];
}
