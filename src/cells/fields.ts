import { BadInput, located } from "../core/errors";
import { type Cell, isBlankOrZero } from "./cell";
import { type Unit, Vocabulary } from "./labels";
import { type Reader, settleUnit } from "./reader";

/** A named value: an option of a function, or a setting above a table. */
export interface Field<T> {
  readonly help: string;
  readonly reader: Reader<unknown>;
  readonly synonyms?: readonly string[];
  /** The default, as a user would type it. */
  readonly fallback?: Cell;
  /** For a form to show: the value that usually applies, where the function itself settles the default. */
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
    const unit = settleUnit(reader, isList ? cells : cells.slice(0, 1), labelUnit, unitSetting);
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
