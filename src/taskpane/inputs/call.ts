import type { Spill } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import type { WorksheetFunction } from "../../worksheet/define";
import { messageOf } from "../parts/action";
import { callFunction, type RunControls } from "../parts/use-run";
import { type Binding, isTyped, refresh, type Source } from "../workbook/references";
import type { Workbook } from "../workbook/workbook";

/** By argument. It is plain data, so it can be saved. */
export type Sources = Readonly<Record<string, Source | undefined>>;

/** What a source held when it was read. */
export interface Reading {
  readonly source: Source;
  /** Where the cells were. Unset for a typed value. */
  readonly area?: Binding;
  readonly cells: readonly (readonly unknown[])[];
  /** Why there are no cells. */
  readonly problem?: string;
  /** The call that gave the cells, where they are on no sheet. A formula nests it. */
  readonly from?: FormCall;
}

export type Readings = Readonly<Record<string, Reading | undefined>>;

/** A call of a function on the workbook's cells, as they were at one moment. */
export interface FormCall {
  readonly description: WorksheetFunction;
  readonly readings: Readings;
  /** As a formula has them: "name=value; name=value". */
  readonly options: string;
}

async function read(workbook: Workbook, source: Source): Promise<Reading> {
  if (isTyped(source))
    return { source, cells: [[Number.isFinite(Number(source.typed)) ? Number(source.typed) : source.typed]] };
  try {
    const area = await refresh(workbook, source);
    return { source, area, cells: await workbook.read(area) };
  } catch (error) {
    return { source, cells: [], problem: messageOf(error) };
  }
}

export async function readSources(workbook: Workbook, sources: Sources): Promise<Readings> {
  const given = Object.entries(sources).flatMap(([name, source]) => (source ? [{ name, source }] : []));
  return Object.fromEntries(
    await Promise.all(given.map(async ({ name, source }) => [name, await read(workbook, source)] as const)),
  );
}

/** Leaves out the options whose value is empty. */
export function optionsText(options: readonly (readonly [name: string, value: string | undefined])[]): string {
  return options.flatMap(([name, value]) => (value?.trim() ? [`${name}=${value.trim()}`] : [])).join("; ");
}

export function withOutput(call: FormCall, output: string): FormCall {
  return { ...call, options: [call.options, `output=${output}`].filter(Boolean).join("; ") };
}

/** The result of one call, or cells of the pane's own, as an argument of another. */
export function readingOf(cells: Reading["cells"], from?: FormCall): Reading {
  return { source: { typed: "" }, cells, from };
}

/** For `callFunction`. Throws if some cells could not be read. */
export function argumentsOf({ description, readings, options }: FormCall): unknown[] {
  return Object.entries(description.arguments).map(([name, { kind }]) => {
    const { cells, problem } = readings[name] ?? {};
    if (problem) throw new Error(`${name}: ${problem}`);
    return kind === "options" ? options : cells;
  });
}

/** What the call's formula gives. */
export async function tableOf(engine: Engine, call: FormCall, controls?: RunControls): Promise<Spill> {
  return callFunction(engine, call.description.name, argumentsOf(call), controls);
}

/** For `BlamingProblem`. */
export function areasOf(readings: Readings): Record<string, Binding | undefined> {
  return Object.fromEntries(Object.entries(readings).map(([name, reading]) => [name, reading?.area]));
}

/** Whether two calls are on the same values, and so give the same result. */
export function haveSameInputs(first: FormCall, second: FormCall): boolean {
  const cellsOf = ({ readings }: FormCall, name: string): string | undefined => JSON.stringify(readings[name]?.cells);
  return (
    first.options === second.options &&
    first.description.argumentNames.every((name) => cellsOf(first, name) === cellsOf(second, name))
  );
}

/** The sheets that the sources are on, as a note on folded inputs. */
export function sheetsOf(sources: Sources): string {
  const names = Object.values(sources).flatMap((source) => (source && !isTyped(source) ? source.sheetName : []));
  return [...new Set(names)].join(", ");
}

/** The value beside a label, in the rows of names and values above a table. */
export const spillSetting = (table: Spill, label: string): Spill[number][number] | undefined =>
  table.find(([name]) => name === label)?.[1];

/** The table from the header that starts with `first` on. Empty if there is no such header. */
export function bodyOf(table: Spill, first: string): Spill {
  const header = table.findIndex(([label]) => label === first);
  return header < 0 ? [] : table.slice(header);
}
