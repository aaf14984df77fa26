import type { Spill } from "../../cells/cell";
import { markedAs1904 } from "../../cells/date-system";
import type { Engine } from "../../runtime/engine";
import type { WorksheetFunction } from "../../worksheet/define";
import { type ResultOrigin, resultOrigin } from "../../worksheet/result-formats";
import { statusApart } from "../../worksheet/risk/book-status";
import { messageOf } from "../parts/action";
import { callFunction, type RunControls } from "../parts/use-run";
import { readIfCalculated, untilFound } from "../workbook/calculation";
import { type Binding, isDraft, isTyped, refresh, type Source, sourceIn } from "../workbook/references";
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
  /** Set if the workbook counts dates from 1904. The cells are then marked, and so must the options be. */
  readonly is1904?: boolean;
}

export type Readings = Readonly<Record<string, Reading | undefined>>;

/** A call of a function on the workbook's cells, as they were at one moment. */
export interface FormCall {
  readonly description: WorksheetFunction;
  readonly readings: Readings;
  /** As a formula has them: "name=value; name=value". */
  readonly options: string;
}

interface ReadingOptions {
  readonly signal?: AbortSignal;
  /** Whether text that is still in its box is taken as if it had been entered. */
  readonly readsDrafts?: boolean;
}

async function contentOf(
  workbook: Workbook,
  source: Source,
  how: ReadingOptions,
): Promise<Pick<Reading, "area" | "cells">> {
  if (isDraft(source)) {
    if (how.readsDrafts) return contentOf(workbook, await sourceIn(workbook, source.draft), how);
    throw new Error(`"${source.draft}" has not been read. Correct it and press Enter, or empty the box.`);
  }
  if (isTyped(source))
    return { cells: [[Number.isFinite(Number(source.typed)) ? Number(source.typed) : source.typed]] };
  return untilFound(async () => {
    const before = await refresh(workbook, source);
    const cells = await readIfCalculated(workbook, before);
    // A spill may have changed its size meanwhile.
    const area = source.isSpill ? await refresh(workbook, source) : before;
    return cells && area.rows === before.rows && area.columns === before.columns ? { area, cells } : undefined;
  }, how.signal);
}

/** What the sources hold, once it has been calculated. One that cannot be read has a `problem`. */
export async function readSources(workbook: Workbook, sources: Sources, how: ReadingOptions = {}): Promise<Readings> {
  async function read(source: Source): Promise<Reading> {
    try {
      const [{ area, cells }, is1904] = await Promise.all([
        contentOf(workbook, source, how),
        workbook.usesDates1904?.(),
      ]);
      return is1904 ? { source, area, cells: markedAs1904(cells), is1904 } : { source, area, cells };
    } catch (error) {
      how.signal?.throwIfAborted();
      return { source, cells: [], problem: messageOf(error) };
    }
  }
  const given = Object.entries(sources).flatMap(([name, source]) => (source ? [{ name, source }] : []));
  return Object.fromEntries(
    await Promise.all(given.map(async ({ name, source }) => [name, await read(source)] as const)),
  );
}

/** An input that was given must never be left out, even if it is optional. */
export function refuseUnread(readings: Readings): void {
  for (const [name, reading] of Object.entries(readings))
    if (reading?.problem) throw new Error(`${name}: ${reading.problem}`);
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
  refuseUnread(readings);
  const text = Object.values(readings).some((reading) => reading?.is1904) ? markedAs1904(options) : options;
  return Object.entries(description.arguments).map(([name, { kind }]) =>
    kind === "options" ? text : readings[name]?.cells,
  );
}

/** For the formats of the call's result. */
export const originOf = ({ description, options }: FormCall): ResultOrigin => resultOrigin(description, options);

/** What the call's formula gives. */
export async function tableOf(engine: Engine, call: FormCall, controls?: RunControls): Promise<Spill> {
  const whole = await callFunction(engine, call.description.name, argumentsOf(call), controls);
  const { table, status } = statusApart(whole);
  if (status === undefined || !controls?.onStatus) return whole;
  controls.onStatus(status);
  return table;
}

/** For `BlamingProblem`. */
export function areasOf(readings: Readings): Record<string, Binding | undefined> {
  return Object.fromEntries(Object.entries(readings).map(([name, reading]) => [name, reading?.area]));
}

/** Whether two calls are on the same values, and so give the same result. */
export function haveSameInputs(first: FormCall, second: FormCall): boolean {
  const cellsOf = ({ readings }: FormCall, name: string): string | undefined => JSON.stringify(readings[name]?.cells);
  return (
    first.description === second.description &&
    first.options === second.options &&
    first.description.argumentNames.every((name) => cellsOf(first, name) === cellsOf(second, name))
  );
}

/** The sheets that the inputs are on, as a note on them when they are folded. */
export function sheetsOf(readings: Readings): string {
  return [...new Set(Object.values(readings).flatMap((reading) => reading?.area?.sheetName ?? []))].join(", ");
}

/** The value beside a label, in the rows of names and values above a table. */
export const spillSetting = (table: Spill, label: string): Spill[number][number] | undefined =>
  table.find(([name]) => name === label)?.[1];

/** The table from the header that starts with `first` on. Empty if there is no such header. */
export function bodyOf(table: Spill, first: string): Spill {
  const header = table.findIndex(([label]) => label === first);
  return header < 0 ? [] : table.slice(header);
}
