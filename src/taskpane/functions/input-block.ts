import { addressOf, type Place } from "../../cells/address";
import type { Argument } from "../../cells/arguments";
import type { Cell, Grid, Spill } from "../../cells/cell";
import { type Fields, FieldSet } from "../../cells/reader";
import type { WorksheetFunction } from "../../worksheet/define";
import { areaOf, type Block, type ExampleSheet, type StyledCell, type Value } from "../../worksheet/examples/sheet";
import { formatsUnder, resultOrigin } from "../../worksheet/result-formats";
import { spilledBy, tableCells } from "../workbook/table-cells";

type Cells = StyledCell[][];

const isGrid = (argument: Cell | Grid): argument is Grid => typeof argument === "object" && argument !== null;

function inputCell(label: string, value: Value, choices?: readonly string[]): StyledCell {
  return { role: "input", value, format: formatsUnder(label, [value])[0], choices };
}

/** The options that an example sets, by name. */
function givenOptions(example: Cell | Grid, fields: Fields): Map<string, Value> {
  const { vocabulary } = new FieldSet(fields);
  const rows = isGrid(example) ? example : [[example]];
  const pairs = rows.flatMap(([key, ...values]): Cell[][] => {
    if (values.length > 0) return [[key, values.length > 1 ? values.filter((cell) => cell).join(",") : values[0]]];
    return String(key ?? "")
      .split(";")
      .filter((part) => part.trim() !== "")
      .map((part) => part.split("=").map((text) => text.trim()));
  });
  return new Map(
    pairs.map(([key, value]): [string, Value] => {
      const word = String(key);
      // A word on its own is one of some option's choices, or a switch.
      const owner = value === undefined && Object.keys(fields).find((name) => fields[name].reader.recognises?.(word));
      if (owner) return [owner, word];
      const isNumber = typeof value === "string" && Number.isFinite(Number(value));
      return [vocabulary.find(word) ?? word, isNumber ? Number(value) : (value ?? true)];
    }),
  );
}

/** The example's options, and those that have a default. No other may be listed, since an empty value is refused. */
function optionCells(example: Cell | Grid, fields: Fields): Cells {
  const given = givenOptions(example, fields);
  return Object.entries(fields).flatMap(([name, { fallback, reader, isList }]): Cells => {
    const value = given.get(name) ?? fallback ?? null;
    if (value === null) return [];
    return [[{ role: "label", value: name }, inputCell(name, value, isList ? undefined : reader.choices)]];
  });
}

function argumentCells(name: string, { options, choices }: Argument<unknown>, example: Cell | Grid): Cells {
  if (options) return optionCells(example, options);
  if (!isGrid(example)) return example === null ? [] : [[inputCell(name, example, choices)]];
  const table = example.map((row) => row.map((cell) => cell ?? ""));
  return tableCells(table, "input", undefined, name).map((row) =>
    row.map((cell) => (cell.role === "input" ? { ...cell, choices } : cell)),
  );
}

/**
 * A function's example laid out from `at`: a heading, each argument with its name to the left, and the formula last,
 * where it has room to grow. `result` is what the example gives.
 */
export function inputBlock(description: WorksheetFunction, result: Spill, at: Place): Block[] {
  const blocks: Block[] = [];
  let row = at.row + 1;
  function add(label: string, cells: Cells, spills?: boolean): string {
    const block = { row, column: at.column + 1, cells, spills };
    blocks.push({ row, column: at.column, cells: [[{ role: "name", value: label }]] }, block);
    row += cells.length;
    return addressOf(areaOf(block));
  }

  let followsTable = false;
  const references = Object.entries(description.arguments).map(([name, argument], i) => {
    const cells = argumentCells(name, argument, description.example[i] ?? null);
    if (cells.length === 0) return "";
    const isTable = cells.flat().length > 1;
    if (blocks.length > 0 && (isTable || followsTable)) row++;
    followsTable = isTable;
    return add(name, cells);
  });
  row++;
  const formula = `=${description.name}(${references.join(", ").replace(/(, )+$/, "")})`;
  const origin = resultOrigin(description, description.example[description.argumentNames.indexOf("options")]);
  add("Result", spilledBy(formula, tableCells(result, "output", origin)), result.flat().length > 1);

  const width = 1 + Math.max(...blocks.map(({ cells }) => cells[0].length));
  const band = Array.from({ length: width }, (_, c): StyledCell => ({
    role: "heading",
    value: c === 0 ? description.name : undefined,
  }));
  return [{ row: at.row, column: at.column, cells: [band] }, ...blocks];
}

export function inputSheet(description: WorksheetFunction, result: Spill): ExampleSheet {
  const blocks = inputBlock(description, result, { row: 1, column: 1 });
  const columnWidths = [20, ...blocks[0].cells[0].map(() => 120)];
  return { name: description.name, summary: description.summary, columnWidths, blocks };
}
