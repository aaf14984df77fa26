import { BadInput, located } from "../core/errors";
import { type Cell, isBlankOrZero, quoted } from "./cell";
import { didYouMean, listed, type Unit, Vocabulary } from "./labels";

/** Turns one cell into one value: the same reader serves an argument, an option, a setting and a column. */
export interface Reader<T> {
  /** What it takes, for help and messages: "a rate, such as 0.025 or 2.5%". */
  readonly accepts: string;
  /** The values to offer in a drop-down. */
  readonly choices?: readonly string[];
  /** Under a % label, numbers that are all below this may be cells formatted as percentages. Unset if it takes no unit. */
  readonly ambiguousBelow?: number;
  /** @param unit The unit of bare numbers, from a label or a Unit setting. */
  read(cell: Cell, unit?: Unit): T;
  /** Whether `word`, alone in the options, can be a value of this reader. */
  recognises?(word: string): boolean;
}

export function unreadable(cell: Cell, accepts: string): BadInput {
  return new BadInput(cell === null ? `is empty. Enter ${accepts}.` : `cannot read ${quoted(cell)}. Enter ${accepts}.`);
}

export function choice<const Name extends string>(
  choices: readonly Name[],
  synonyms: Partial<Record<NoInfer<Name>, readonly string[]>> = {},
): Reader<Name> {
  const vocabulary = new Vocabulary(choices.map((name) => [name, synonyms[name]] as const));
  const accepts = listed(choices);
  return {
    accepts,
    choices,
    recognises: (word) => vocabulary.find(word) !== undefined,
    read(cell) {
      if (isBlankOrZero(cell)) throw unreadable(null, accepts);
      const name = vocabulary.find(String(cell));
      if (name !== undefined) return name;
      const hint = didYouMean(vocabulary.nearest(String(cell)));
      if (!hint) throw new BadInput(`${quoted(cell)} is not supported. Enter ${accepts}.`);
      const others = choices.length > 1 ? ` The choices are ${listed(choices, "and")}.` : "";
      throw new BadInput(`${quoted(cell)} is not known.${hint}${others}`);
    },
  };
}

const truth = choice(["true", "false"], { true: ["yes", "y", "on", "1"], false: ["no", "n", "off", "0"] });

export const flag: Reader<boolean> = {
  accepts: truth.accepts,
  choices: truth.choices,
  read: (cell) => truth.read(cell === null ? null : String(cell)) === "true",
};

/** A name or an identifier, kept as typed. */
export const text: Reader<string> = {
  accepts: "text",
  read(cell) {
    if (isBlankOrZero(cell)) throw unreadable(null, "a name");
    return String(cell);
  },
};

/** Lets a cell be empty, in a place where a zero means nothing. */
export function orBlank<T>(reader: Reader<T>): Reader<T | undefined> {
  return { ...reader, read: (cell, unit) => (isBlankOrZero(cell) ? undefined : reader.read(cell, unit)) };
}

/** The unit of bare numbers under a label that has `unit`, given the table's Unit setting. */
export function chooseUnit(
  reader: Reader<unknown>,
  cells: readonly Cell[],
  unit: Unit | undefined,
  setting?: Unit,
): Unit | undefined {
  if (unit === undefined) return undefined;
  const { ambiguousBelow } = reader;
  if (ambiguousBelow === undefined) throw new BadInput(`cannot be in ${unit}. Take the unit out of the label.`);
  if (unit !== "%" || setting === "%") return unit;
  if (setting === "decimal") return setting;
  const numbers = cells.filter((cell): cell is number => typeof cell === "number" && cell !== 0);
  if (numbers.length === 0 || numbers.some((number) => Math.abs(number) >= ambiguousBelow)) return unit;
  const sample = quoted(numbers[0]);
  throw new BadInput(
    `the label says %, but ${sample} may be a cell formatted as a percentage. Take the % out of the label, ` +
      `type ${sample}% as text, or add a Unit setting (% or decimal) to the table.`,
  );
}

/** A named value: an option of a function, or a setting above a table. */
export interface Field<T> {
  readonly help: string;
  readonly reader: Reader<unknown>;
  readonly synonyms?: readonly string[];
  /** The default, as a user would type it. */
  readonly fallback?: Cell;
  /** For a form to show: the value that usually applies, where the function itself chooses the default. */
  readonly usual?: number;
  /** Whether it gathers many values into a list. */
  readonly isList?: boolean;
  readonly absent: T;
}

export type Fields = Readonly<Record<string, Field<unknown>>>;
export type ValuesOf<F extends Fields> = { readonly [Name in keyof F]: F[Name]["absent"] };

/** A field with a default, given as a user would type it. */
export function field<T>(
  reader: Reader<T>,
  fallback: Exclude<Cell, null>,
  help: string,
  synonyms?: string[],
): Field<T> {
  return { reader, help, synonyms, fallback, absent: reader.read(fallback) };
}

export function optionalField<T>(reader: Reader<T>, help: string, synonyms?: string[]): Field<T | undefined> {
  return { reader, help, synonyms, absent: undefined };
}

/** Its values are separated by commas, or lie in cells of their own. */
export function listField<T>(reader: Reader<T>, help: string, synonyms?: string[]): Field<readonly T[] | undefined> {
  return { reader, help, synonyms, isList: true, absent: undefined };
}

/** Fields with the means to find them by label. Build it once. */
export class FieldSet<F extends Fields = Fields> {
  readonly vocabulary: Vocabulary;
  private readonly defaults: Record<string, unknown>;

  constructor(readonly fields: F) {
    const entries = Object.entries(fields);
    this.vocabulary = new Vocabulary(entries.map(([name, { synonyms }]) => [name, synonyms]));
    this.defaults = Object.fromEntries(entries.map(([name, { absent }]) => [name, absent]));
  }

  /** The values that `entries` give, and the defaults of the rest. */
  values(entries: readonly Entry[], unitSetting?: Unit): ValuesOf<F> {
    if (entries.length === 0) return this.defaults as ValuesOf<F>;
    const values = { ...this.defaults };
    const given = new Set<string>();
    for (const entry of entries) {
      const { name } = entry;
      try {
        const value = this.read(entry, unitSetting);
        if (!given.has(name)) values[name] = value;
        else if (this.fields[name].isList) values[name] = [values[name], value].flat();
        else if (JSON.stringify(value) !== JSON.stringify(values[name]))
          throw new BadInput("is given twice, with different values. Keep one.");
        given.add(name);
      } catch (error) {
        throw located(error, entry.label);
      }
    }
    return values as ValuesOf<F>;
  }

  private read({ name, cells, unit: labelUnit }: Entry, unitSetting?: Unit): unknown {
    const { reader, isList } = this.fields[name];
    const unit = chooseUnit(reader, isList ? cells : cells.slice(0, 1), labelUnit, unitSetting);
    if (!isList) return reader.read(cells[0] ?? null, unit);
    return cells
      .filter((cell) => !isBlankOrZero(cell))
      .flatMap((cell): Cell[] => (typeof cell === "string" ? cell.split(/[\s,;]+/).filter(Boolean) : [cell]))
      .map((cell) => reader.read(cell, unit));
  }
}

/** A field's label as it was found, with the cells that follow it. */
export interface Entry {
  readonly name: string;
  readonly label: string;
  readonly unit: Unit | undefined;
  readonly cells: readonly Cell[];
}
