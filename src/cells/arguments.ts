import { BadInput, Refusal } from "../core/errors";
import { withAuditFields } from "./audit";
import { type Cell, errorIn, type Grid, isBlankOrZero, position } from "./cell";
import { type Fields, FieldSet, type ValuesOf } from "./fields";
import { enforce, LIMITS } from "./limits";
import { optionEntries, readOptions } from "./options";
import type { Reader } from "./reader";

/** One argument of a worksheet function: its description, and how its cells become a value. */
export interface Argument<T> {
  readonly help: string;
  /** One value; a range of them, for which the result spills; a table; or the options. */
  readonly kind: "value" | "each" | "table" | "options";
  readonly optional?: boolean;
  readonly choices?: readonly string[];
  readonly options?: Fields;
  /** The names of the options that these cells give. */
  optionsIn?(grid: Grid): string[];
  /** An omitted argument arrives as one empty cell. A refusal gets the argument's name from the caller. */
  read(grid: Grid, name: string): T;
}

/** An argument that takes a range. */
export class Range<T> {
  /** @param elements Row by row: each cell's value, null if it is blank, or why it cannot be read. */
  constructor(
    readonly name: string,
    readonly rows: number,
    readonly columns: number,
    readonly elements: readonly (T | Refusal | null)[],
  ) {}

  /** For a function that takes the range as one list: blanks are left out, and any other fault is the whole call's. */
  get values(): T[] {
    const fault = this.elements.find((element) => element instanceof Refusal);
    if (fault) throw fault;
    return this.elements.filter((element) => element !== null) as T[];
  }
}

/** The one cell of a range that is not empty, if it has no other. */
export function loneCell(grid: Grid): Cell | undefined {
  if (grid.length === 1 && grid[0].length === 1) return grid[0][0];
  let found: Cell | undefined;
  for (const row of grid)
    for (const cell of row)
      if (!isBlankOrZero(cell)) {
        if (found !== undefined) return undefined;
        found = cell;
      }
  return found ?? null;
}

export function value<T>(reader: Reader<T>, help: string): Argument<T> {
  return {
    help,
    kind: "value",
    choices: reader.choices,
    read(grid) {
      const size = grid.length * grid[0].length;
      if (size > 1) throw new BadInput(`takes one value, not a range of ${size} cells. Enter ${reader.accepts}.`);
      return reader.read(grid[0][0]);
    },
  };
}

export function each<T>(reader: Reader<T>, help: string): Argument<Range<T>> {
  return {
    help,
    kind: "each",
    choices: reader.choices,
    read(grid, name) {
      const [rows, columns] = [grid.length, grid[0].length];
      enforce(LIMITS.cellsOut, rows * columns);
      const hasValue = grid.some((row) => row.some((cell) => cell !== null));
      const elements: (T | Refusal | null)[] = [];
      for (const row of grid)
        for (const cell of row)
          try {
            const error = errorIn(cell);
            if (error) throw error;
            elements.push(cell === null && hasValue ? null : reader.read(cell));
          } catch (error) {
            if (!(error instanceof Refusal) || rows * columns === 1) throw error;
            const places = position(Math.floor(elements.length / columns), elements.length % columns, rows, columns);
            elements.push([name, ...places].reduceRight((refusal, place) => refusal.within(place), error));
          }
      return new Range(name, rows, columns, elements);
    },
  };
}

export function table<T>(read: (grid: Grid) => T, help: string): Argument<T> {
  return { help, kind: "table", read };
}

/** Left out or empty, the argument is read as if it held `fallback`. */
export function withDefault<T>(argument: Argument<T>, fallback: Exclude<Cell, null>): Argument<T> {
  const isEmpty = (grid: Grid): boolean => grid.length === 1 && grid[0].length === 1 && grid[0][0] === null;
  return {
    ...argument,
    optional: true,
    read: (grid, name) => argument.read(isEmpty(grid) ? [[fallback]] : grid, name),
  };
}

/** Left out or empty, the argument is undefined. So is a 0, which an empty cell may be. */
export function optional<T>(argument: Argument<T>): Argument<T | undefined> {
  const read = (grid: Grid, name: string): T | undefined =>
    grid.every((row) => row.every(isBlankOrZero)) ? undefined : argument.read(grid, name);
  return { ...argument, optional: true, read };
}

export function options<F extends Fields>(own: F): Argument<ValuesOf<F>> {
  const fields = withAuditFields(own);
  const set = new FieldSet(fields);
  // Excel takes 512 characters of help, so the parameters' bounds are named by one example.
  const bounds = Object.keys(fields).filter((name) => /(Min|Max)$/.test(name) && name.slice(0, -3) in fields);
  const others = Object.keys(fields).filter((name) => !bounds.includes(name));
  const names = others.join(", ") + (bounds.length > 0 ? `, and bounds such as ${bounds[0]}` : "");
  return {
    help: `Text such as "name=value; name=value", or a range of names and values. The options are ${names}.`,
    kind: "options",
    optional: true,
    options: fields,
    read: (grid) => readOptions(grid, set) as ValuesOf<F>,
    optionsIn: (grid) => optionEntries(grid, set).map(({ name }) => name),
  };
}
