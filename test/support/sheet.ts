import { catalogue } from "../../src/worksheet/catalogue";
import { Engine } from "../../src/runtime/engine";

const engine = new Engine(catalogue);

/** What the formula spills. Fails the test if it gives an error. */
export async function spill(name: string, ...args: unknown[]) {
  const outcome = await engine.call(name, args).outcome;
  if (outcome.error) throw new Error(`${name} gave ${outcome.error.code} ${outcome.error.message}`);
  if (outcome.cellErrors) throw new Error(`${name} gave ${outcome.cellErrors[0].message} in one of its cells`);
  return outcome.spill;
}

/** The spill of a formula in which some cells may be errors, with the message of each. */
export async function partly(name: string, ...args: unknown[]) {
  const { spill, cellErrors = [], error } = await engine.call(name, args).outcome;
  expect(error).toBeUndefined();
  return { spill: spill!, messages: cellErrors.map(({ message }) => message) };
}

/** The numbers that the formula spills, row by row. */
export async function numbers(name: string, ...args: unknown[]) {
  return (await spill(name, ...args)).flat() as number[];
}

/** The one number that the formula gives. */
export async function number(name: string, ...args: unknown[]) {
  const cells = await numbers(name, ...args);
  expect(cells).toEqual([expect.any(Number)]);
  return cells[0];
}

/** The formula's error, as `#VALUE! message`. Fails the test if it gives none, or breaks down. */
export async function refusal(name: string, ...args: unknown[]) {
  const outcome = await engine.call(name, args).outcome;
  if (!outcome.error) throw new Error(`${name} gave ${JSON.stringify(outcome.spill).slice(0, 200)}, not an error`);
  if (outcome.error.interrupted) throw new Error(outcome.error.message);
  return `${outcome.error.code} ${outcome.error.message}`;
}

/** A column of cells. */
export const down = (...cells: unknown[]) => cells.map((cell) => [cell]);

/** The value beside a label in a spilled table. */
export const beside = (table: unknown[][], label: string) => table.find((row) => row[0] === label)?.[1];

/** The cells under a header in a spilled table. */
export function under(table: unknown[][], label: string) {
  const top = table.findIndex((row) => row.includes(label));
  expect(top).toBeGreaterThanOrEqual(0);
  return table.slice(top + 1).map((row) => row[table[top].indexOf(label)]) as number[];
}

/** The table as each platform would send it, with "" for its empty cells. */
export const onEveryPlatform = (table: unknown[][]) =>
  ["", null, 0].map((blank) => table.map((row) => row.map((cell) => (cell === "" ? blank : cell))));

/** Within `relative` of the expected size, or within `absolute`. */
export function expectClose(actual: number | number[], expected: number | number[], relative: number, absolute = 0) {
  const [got, want] = [[actual].flat(), [expected].flat()];
  const isClose = (x: number, i: number) => Math.abs(x - want[i]) <= Math.max(absolute, relative * Math.abs(want[i]));
  expect(got.map((x, i) => (isClose(x, i) ? want[i] : x))).toEqual(want);
}
