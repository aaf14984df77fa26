import { BadInput } from "../core/errors";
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
export function settleUnit(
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
