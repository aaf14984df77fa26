// Goal Seek and Data Tables do not work with JavaScript functions, so the pane tries values in the cells itself.

import type { Spill } from "../../cells/cell";
import { countedFrom1904 } from "../../cells/date-system";
import { parseAmount } from "../../cells/number-text";
import { count } from "../../cells/wording";
import type { Value } from "../../worksheet/examples/sheet";
import { seekGoal } from "../../worksheet/goal-seek";
import { AXES_MARK } from "../../worksheet/result-formats";
import type { Reading, Readings } from "../inputs/call";
import { messageOf } from "../parts/action";
import type { RunControls } from "../parts/use-run";
import { errorCode, readIfCalculated, untilFound } from "../workbook/calculation";
import { type Binding, referenceTo, refresh } from "../workbook/references";
import { isBlank, withUsualDates } from "../workbook/table-cells";
import type { Workbook } from "../workbook/workbook";

const MOST_TRIALS = 2500;
const MOST_RESULTS = 12;

/** A cell that is changed, and what it held. */
interface Variable {
  readonly cell: Binding;
  readonly original: Value;
}

function cellsOf(name: string, reading: Reading | undefined, most = 1): Binding {
  const area = reading?.area;
  if (!area) throw new Error(`${name}: is a value. Select a cell.`);
  if (area.rows * area.columns > most)
    throw new Error(
      `${name}: has ${count(area.rows * area.columns)} cells. Select ${most > 1 ? `${most} at most` : "one"}.`,
    );
  return area;
}

async function variableIn(workbook: Workbook, name: string, readings: Readings): Promise<Variable> {
  const cell = cellsOf(name, readings[name]);
  const [[original]] = await workbook.read(cell);
  if ((await workbook.formulaAt(cell)) ?? errorCode(original))
    throw new Error(`${name}: holds a formula or an error, which would be lost. Select a cell with a plain value.`);
  return { cell, original: (original ?? "") as Value };
}

/** One run at a time, or a second would take a trial of the first for the user's own value. */
let restoring: Promise<void> = Promise.resolve();

/** Resolves once the cells of the last run are as they were, and rejects if one could not be put back. */
export const untilRestored = (): Promise<void> => restoring;

type Trial = (values: readonly Value[]) => Promise<unknown[]>;

/** Lets `work` try values in the cells and see the results. However it ends, the cells are then put back. */
function withTrials<T>(
  workbook: Workbook,
  variables: readonly Variable[],
  results: Binding,
  signal: AbortSignal | undefined,
  work: (trial: Trial) => Promise<T>,
): Promise<T> {
  const held = variables.map(({ original }) => original);
  async function put(value: Value, i: number): Promise<void> {
    if (value === held[i]) return;
    await workbook.enter(await refresh(workbook, variables[i].cell), value, true);
    held[i] = value;
  }
  async function trial(values: readonly Value[]): Promise<unknown[]> {
    signal?.throwIfAborted();
    for (const [i, value] of values.entries()) await put(value, i);
    return (await untilFound(async () => readIfCalculated(workbook, await refresh(workbook, results)), signal)).flat();
  }
  async function restore(): Promise<void> {
    const failures: string[] = [];
    for (const [i, { cell, original }] of variables.entries())
      await put(original, i).catch((error: unknown) =>
        failures.push(
          `${referenceTo(cell)} could not be put back to ${original === "" ? "empty" : original}. ${messageOf(error)}`,
        ),
      );
    if (failures.length > 0) throw new Error(failures.join(" "));
  }
  const done = work(trial);
  restoring = done.then(restore, restore);
  return restoring.then(() => done);
}

function numberIn(cell: unknown): number | undefined {
  return typeof cell === "number" ? cell : typeof cell === "string" ? parseAmount(cell)?.value : undefined;
}

export interface Solution {
  readonly cell: Binding;
  readonly before: Value;
  readonly input: number;
  readonly reached: number;
  readonly trials: number;
}

/** Leaves in `changing` the value at which `target` is `goal`. */
export async function solveOnSheet(
  workbook: Workbook,
  readings: Readings,
  { signal }: RunControls = {},
): Promise<Solution> {
  const target = cellsOf("target", readings.target);
  if (!(await workbook.formulaAt(target))) throw new Error("target: has no formula. Select the cell of a result.");
  const [given, ...more] = readings.goal!.cells.flat();
  const goal = more.length === 0 ? numberIn(given) : undefined;
  if (goal === undefined) throw new Error("goal: is not one number. Enter one, such as 0, 2.5% or 150bp.");
  const variable = await variableIn(workbook, "changing", readings);
  const start = variable.original === "" ? 0 : numberIn(variable.original);
  if (start === undefined) throw new Error("changing: holds no number to start from. Type one there.");

  let [reached, trials] = [NaN, 0];
  const input = await withTrials(workbook, [variable], target, signal, (trial) =>
    seekGoal(
      async (value) => {
        const [result] = await trial([value]);
        trials++;
        return (reached = typeof result === "number" ? result : NaN);
      },
      goal,
      start,
    ),
  );
  signal?.throwIfAborted();
  const cell = await refresh(workbook, variable.cell);
  await workbook.enter(cell, input, false);
  return { cell, before: variable.original, input, reached, trials };
}

const SERIES = /^(.+?) to (.+?) (?:step|by) (.+)$/i;

/** The values in a range, in a list such as `1%, 2%, 5Y`, or in a series such as `1% to 5% step 0.5%`. */
export function valuesToTry(name: string, { cells, area }: Reading): Value[] {
  const given = cells.flat().map((cell) => countedFrom1904(cell, false));
  if (area) {
    const values = given.filter((cell) => !isBlank(cell));
    if (values.length === 0 || values.some(errorCode))
      throw new Error(`${name}: is empty, or holds an error. Select values.`);
    return values as Value[];
  }
  const text = String(given[0]);
  const series = SERIES.exec(text)?.slice(1).map(numberIn);
  if (!series) {
    if (/\bto\b|\d,\d/i.test(text))
      throw new Error(`${name}: cannot read "${text}". Write 1.5%, 2%, 3% or 1% to 3% step 0.5%.`);
    return text.split(/[,;]/).flatMap((item) => (item.trim() === "" ? [] : [numberIn(item) ?? item.trim()]));
  }
  const [from = NaN, to = NaN, step = NaN] = series;
  const size = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(size >= 1 && size <= MOST_TRIALS))
    throw new Error(
      `${name}: "${text}" is no series of 1 to ${count(MOST_TRIALS)} numbers. Check its ends and its step.`,
    );
  const digits = (value: number): number =>
    Math.abs(value) < 1e-9 * Math.abs(step) ? 0 : Number(value.toPrecision(14));
  return Array.from({ length: size }, (_, i) => digits(from + i * step));
}

/** The text to the left of a cell, or else its address. */
async function labelOf(workbook: Workbook, cell: Binding): Promise<string> {
  const one = { ...cell, rows: 1, columns: 1, name: undefined, isSpill: false };
  const [[left]] = cell.column > 0 ? await workbook.read({ ...one, column: cell.column - 1 }) : [[null]];
  return typeof left === "string" && left !== "" ? left : referenceTo(one, cell);
}

/**
 * The results at each value of `first`, a row for each. With a `second`, the one result at each pair, a column for each
 * of its values. An error stands as its code.
 */
export async function gridOnSheet(
  workbook: Workbook,
  readings: Readings,
  { signal, onProgress }: RunControls = {},
): Promise<Spill> {
  if (!readings.second !== !readings.secondValues)
    throw new Error(
      `${readings.second ? "secondValues" : "second"}: is empty. Give a second cell with its values, or neither.`,
    );
  const names = readings.second ? ["first", "second"] : ["first"];
  const results = cellsOf("results", readings.results, readings.second ? 1 : MOST_RESULTS);
  const variables = await Promise.all(names.map((name) => variableIn(workbook, name, readings)));
  const places = new Set(variables.map(({ cell }) => `${cell.sheetId} ${cell.row} ${cell.column}`));
  if (places.size < names.length) throw new Error("second: is the first cell again. Select another.");
  const [down, across] = names.map((name) => valuesToTry(`${name}Values`, readings[`${name}Values`]!)) as [
    Value[],
    Value[]?,
  ];
  const size = down.length * (across?.length ?? 1);
  if (size > MOST_TRIALS)
    throw new Error(`${count(size)} recalculations are past the limit of ${count(MOST_TRIALS)}. Use fewer values.`);

  const corner = (await Promise.all(variables.map(({ cell }) => labelOf(workbook, cell)))).join(AXES_MARK);
  const width = results.rows * results.columns;
  const resultAt = (i: number): Binding => ({
    ...results,
    row: results.row + Math.floor(i / results.columns),
    column: results.column + (i % results.columns),
  });
  const header = across ?? (await Promise.all(Array.from({ length: width }, (_, i) => labelOf(workbook, resultAt(i)))));
  let tried = 0;
  return withTrials(workbook, variables, results, signal, async (trial) => {
    const table: Spill = [[corner, ...header]];
    for (const value of down) {
      const row = [value];
      for (const values of across?.map((other) => [value, other]) ?? [[value]]) {
        const cells = await trial(values);
        row.push(...Array.from({ length: width }, (_, i) => errorCode(cells[i]) ?? ((cells[i] ?? "") as Value)));
        onProgress?.({ fraction: ++tried / size });
      }
      table.push(row);
    }
    return withUsualDates(workbook, table);
  });
}
