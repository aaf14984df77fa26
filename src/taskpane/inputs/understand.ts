import type { Place } from "../../cells/address";
import { type Cell, type Grid, toGrid } from "../../cells/cell";
import { firstFilled, isFigure, toFrame } from "../../cells/table/frame";
import { located, Refusal } from "../../cells/wording";
import type { WorksheetFunction } from "../../worksheet/define";
import { messageOf } from "../parts/action";
import type { FormCall } from "./call";
import { describeCells, type InputKind, type OptionTexts } from "./kinds";

const filled = (line: readonly Cell[]): number => line.filter((cell) => cell !== null).length;

/**
 * The holes in a table: empty cells among its records, in a column of figures. Titles, settings, a grid's corner,
 * notes, and rows and columns that are wholly empty are not holes. Nor has a table with a Type any, since each type of
 * quote or trade leaves other columns empty.
 */
export function emptyCells(grid: Grid): Place[] {
  const { lines, lineNumbers, crossNumbers } = toFrame(grid);
  if (lines.some((line) => line.some((cell) => /^type$/i.test(String(cell))))) return [];
  const widest = lines.reduce((most, line) => Math.max(most, filled(line)), 0);
  const isFull = (line: readonly Cell[]): boolean => filled(line) + (line[0] === null ? 1 : 0) >= widest;
  const top = lines.findIndex((line) => isFull(line) || isFigure(firstFilled(line)));
  const first = top >= 0 && isFull(lines[top]) ? top + 1 : top;
  const records = lines.slice(first);
  const columns = crossNumbers.flatMap((_, c) => (records.some((line) => isFigure(line[c])) ? [c] : []));
  return records.flatMap((line, r) =>
    columns.filter((c) => line[c] === null).map((c) => ({ row: lineNumbers[first + r], column: crossNumbers[c] })),
  );
}

/** By argument. One that is left out is shown by its name and its size. */
export type InputKinds = Readonly<Record<string, InputKind | undefined>>;

export interface Understanding {
  readonly summary?: string;
  /** As the function would word it. */
  readonly problem?: string;
  /** Counted in the range. */
  readonly holes: readonly Place[];
}

/** The defaults stand in while `text` is refused, as it may be half typed. */
export function optionValues({ arguments: args }: WorksheetFunction, text: string): OptionTexts {
  const argument = Object.values(args).find(({ kind }) => kind === "options");
  try {
    return (argument?.read(toGrid(text), "options") ?? {}) as OptionTexts;
  } catch {
    return argument?.read([[null]], "options") as OptionTexts;
  }
}

/** What the function's own readers make of each argument that has cells. Nothing is calculated. */
export function understand(call: FormCall, kinds: InputKinds): Record<string, Understanding | undefined> {
  const { description, readings } = call;
  const options = optionValues(description, call.options);
  const others: Record<string, unknown> = {};

  function standIn(name: string): Understanding | undefined {
    try {
      const summary = kinds[name]?.describeEmpty?.({ options, others });
      return summary === undefined ? undefined : { summary, holes: [] };
    } catch (error) {
      // The input is yet to be given, and its help says what it takes.
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  function understandOne(name: string): Understanding | undefined {
    const reading = readings[name];
    if (!reading) return standIn(name);
    if (reading.problem) return { problem: reading.problem, holes: [] };
    try {
      const grid = toGrid(reading.cells);
      const argument = description.arguments[name];
      const value = (others[name] = argument.readUnder?.(grid, options) ?? argument.read(grid, name));
      if (value === undefined) return { summary: "Empty, so not used", holes: [] };
      const describe = kinds[name]?.describe ?? describeCells;
      return { summary: describe(grid, { value, options, others }), holes: emptyCells(grid) };
    } catch (error) {
      const isPlaced = error instanceof Refusal && ["options", name].includes(error.places[0]);
      return { problem: messageOf(isPlaced ? error : located(error, name)), holes: [] };
    }
  }
  return Object.fromEntries(description.argumentNames.map((name) => [name, understandOne(name)]));
}
