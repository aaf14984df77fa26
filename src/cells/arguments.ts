import { BoundedCache } from "../core/cache";
import { BadInput, Refusal } from "../core/errors";
import { once } from "../core/once";
import { withAuditFields } from "./audit";
import { type Cell, errorIn, type Grid, isBlankOrZero, position, quoted } from "./cell";
import { didYouMean, listed, parseLabel, Vocabulary } from "./labels";
import { enforce, LIMITS } from "./limits";
import { type Entry, type Fields, FieldSet, flag, type Reader, type ValuesOf } from "./reader";

/** A semicolon or a new line; or a comma, where what follows is surely another option. */
const SEPARATOR = /[;\n]|,(?=\s*[a-z][\w ]{0,40}=)/i;

/** Reads `"type=receiver; notional=1e6"`, or a range of names and values. */
function readOptions<F extends Fields>(grid: Grid, options: FieldSet<F>): ValuesOf<F> {
  return options.values(optionEntries(grid, options));
}

function optionEntries(grid: Grid, options: FieldSet): Entry[] {
  const entries: Entry[] = [];
  const firstColumn = firstUsedColumn(grid);
  for (const row of grid) {
    const [key, ...cells] = row.slice(firstColumn);
    const hasValue = cells.some((cell) => !isBlankOrZero(cell));
    const last = entries.at(-1);
    if (typeof key === "string") {
      const isName = !key.includes("=") && options.vocabulary.find(key) !== undefined;
      if (isName && cells.length > 0) entries.push(rowEntry(key, cells, options));
      else if (hasValue && !key.includes("=") && owners(key, options).length === 0) throw unknownOption(key, options);
      else for (const cell of [key, ...cells]) entries.push(...textEntries(cell, options));
    } else if (!isBlankOrZero(key)) throw nameless(key);
    else if (hasValue && last && options.fields[last.name].isList) entries.push({ ...last, cells });
    else if (hasValue) for (const cell of cells) entries.push(...textEntries(cell, options));
  }
  return entries;
}

/** Refuses the first of these options that was given, since it would be ignored. */
export function refuseOptions<Given>(given: Given, names: readonly (keyof Given & string)[], problem: string): void {
  const name = names.find((option) => given[option] !== undefined);
  if (name) throw new BadInput(problem, "options", name);
}

/** The same, in the usual words. A `reason` is "without instruments", say. */
export function refuseIdle<Given>(given: Given, names: readonly (keyof Given & string)[], reason: string): void {
  refuseOptions(given, names, `means nothing ${reason}. Leave it out.`);
}

function firstUsedColumn(grid: Grid): number {
  let first = grid[0].length - 1;
  for (const row of grid) for (let c = 0; c < first; c++) if (!isBlankOrZero(row[c])) first = c;
  return first;
}

function entry(label: string, cells: readonly Cell[], options: FieldSet): Entry {
  const name = options.vocabulary.find(label);
  if (name === undefined) throw unknownOption(label, options);
  return { name, label: name, unit: parseLabel(label).unit, cells };
}

/** Cells after the value may be notes, but an option among them must not be lost. */
function rowEntry(label: string, cells: readonly Cell[], options: FieldSet): Entry {
  const stray = cells.slice(1).find((cell) => typeof cell === "string" && options.vocabulary.find(cell.split("=")[0]));
  if (stray) throw new BadInput(`${quoted(stray)} stands beside another option. Give each a row of its own.`);
  return entry(label, cells, options);
}

function textEntries(cell: Cell, options: FieldSet): Entry[] {
  if (isBlankOrZero(cell)) return [];
  if (typeof cell !== "string") throw nameless(cell);
  const entries: Entry[] = [];
  for (const part of cell.split(SEPARATOR)) {
    const equals = part.indexOf("=");
    if (equals >= 0)
      entries.push(entry(part.slice(0, equals).trim(), [part.slice(equals + 1).trim() || null], options));
    else if (part.trim() !== "") entries.push(bareWord(part.trim(), options));
  }
  return entries;
}

function owners(word: string, options: FieldSet): string[] {
  return Object.keys(options.fields).filter((name) => options.fields[name].reader.recognises?.(word));
}

function bareWord(word: string, options: FieldSet): Entry {
  const names = owners(word, options);
  if (names.length === 1) return entry(names[0], [word], options);
  if (names.length > 1)
    throw new BadInput(`${quoted(word)} could mean several things. Write ${listed(names.map((n) => `${n}=${word}`))}.`);
  const name = options.vocabulary.find(word);
  if (name !== undefined) return entry(name, [options.fields[name].reader === flag ? true : null], options);

  const words = Object.entries(options.fields).flatMap(([key, { reader }]) => [
    key,
    ...(reader.recognises ? (reader.choices ?? []) : []),
  ]);
  const hint = didYouMean(new Vocabulary(words.map((known) => [known, []])).nearest(word));
  throw new BadInput(
    `${quoted(word)} is ${hint ? "not known." : "not supported here."}${hint} Write options as name=value; name=value.`,
  );
}

function unknownOption(label: string, options: FieldSet): BadInput {
  const hint = didYouMean(options.vocabulary.nearest(label));
  if (hint) return new BadInput(`${quoted(label)} is not an option here.${hint}`);
  return new BadInput(`${quoted(label)} is not supported here. Leave it out: the function's help lists its options.`);
}

function nameless(cell: Cell): BadInput {
  return new BadInput(`${quoted(cell)} has no name. Write options as name=value, or as a range of names and values.`);
}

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
  /** Options that this argument reads itself. A function that has options gains those that it has not. */
  readonly ownOptions?: Fields;
  /** For the options: the same with more of them. */
  extended?(fields: Fields): Argument<T>;
  /** An omitted argument arrives as one empty cell. A refusal gets the argument's name from the caller. */
  read(grid: Grid, name: string): T;
  /** The same under the call's options, for an argument that has some of its own. */
  readUnder?(grid: Grid, options: Readonly<Record<string, unknown>>): T;
}

/** A function's arguments, with the options that they read among its own. */
export function withOwnOptions<A extends Readonly<Record<string, Argument<unknown>>>>(all: A): A {
  const fields = Object.assign({}, ...Object.values(all).map(({ ownOptions }) => ownOptions)) as Fields;
  if (Object.keys(fields).length === 0) return all;
  return Object.fromEntries(
    Object.entries(all).map(([name, argument]) => [name, argument.extended?.(fields) ?? argument]),
  ) as A;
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

/** Excel takes 512 characters of help, so the parameters' bounds are named by one example. */
function optionsHelp(fields: Fields): string {
  const bounds = Object.keys(fields).filter((name) => /(Min|Max)$/.test(name) && name.slice(0, -3) in fields);
  const others = Object.keys(fields).filter((name) => !bounds.includes(name));
  const names = others.join(", ") + (bounds.length > 0 ? `, and bounds such as ${bounds[0]}` : "");
  return `Text such as "name=value; name=value", or a range of names and values. The options are ${names}.`;
}

/** For each function. A column of formulas mostly has one text of options, or none. */
const TEXTS_KEPT = 32;

export function options<F extends Fields>(own: F): Argument<ValuesOf<F>> {
  const fields = once(() => withAuditFields(own));
  const set = once(() => new FieldSet(fields()));
  const recent = once(() => new BoundedCache<Cell, ValuesOf<F>>(TEXTS_KEPT));
  const valuesIn = (grid: Grid): ValuesOf<F> => readOptions(grid, set()) as ValuesOf<F>;
  return {
    get help() {
      return optionsHelp(fields());
    },
    kind: "options",
    optional: true,
    get options() {
      return fields();
    },
    extended: (more) => options({ ...own, ...more, ...own }),
    read: (grid) =>
      grid.length === 1 && grid[0].length === 1 ? recent().remember(grid[0][0], () => valuesIn(grid)) : valuesIn(grid),
    optionsIn: (grid) => optionEntries(grid, set()).map(({ name }) => name),
  };
}
