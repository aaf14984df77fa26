import { nameFinder } from "../../worksheet/delimited/names";
import type { DateOrder, DecimalMark } from "../../worksheet/delimited/spelling";
import { amountReading } from "./amounts";
import { dateReading } from "./dates";
import type { EnteredValue, TextReading } from "./reading";
import type { Region } from "./region";

/** No number or date is longer. */
const LONGEST = 64;
const CONVENTIONS: Record<DecimalMark | DateOrder, string> = {
  ".": "a decimal point",
  ",": "a decimal comma",
  dmy: "the day first",
  mdy: "the month first",
};

interface Field {
  readonly row: number;
  readonly column: number;
  readonly text: string;
}

export interface Entries {
  readonly entries: EnteredValue[][];
  /** What the user should know of how they were read. */
  readonly notes: string[];
}

/** Reads the fields of one kind. Each follows its own proof, then its column's, then the table's, then the setting. */
function readKind<Convention extends DecimalMark | DateOrder>(
  fields: readonly Field[],
  readingOf: (text: string) => TextReading<Convention> | undefined,
  setting: Convention | undefined,
  { entries, notes }: Entries,
): void {
  const readings = fields.map(({ text }) => readingOf(text));
  const inTable = new Set<Convention>();
  const inColumn: Set<Convention>[] = [];
  readings.forEach((reading, i) => {
    if (!reading?.proves) return;
    inTable.add(reading.proves);
    (inColumn[fields[i].column] ??= new Set()).add(reading.proves);
  });
  const fallback = inTable.size === 1 ? [...inTable] : setting ? [setting] : [];

  let [overruled, doubtful]: (string | undefined)[] = [];
  readings.forEach((reading, i) => {
    if (!reading) return;
    const { row, column, text } = fields[i];
    const proofs = reading.proves ? [reading.proves] : [...(inColumn[column] ?? fallback)];
    if (reading.isAmbiguous && proofs.length !== 1) {
      doubtful ??= `${text} can be read in two ways, and nothing says which, so it and its like stay text.`;
      return;
    }
    entries[row][column] = reading.read(proofs[0]) ?? entries[row][column];
    if ((reading.proves ?? reading.isAmbiguous) && proofs[0] !== setting)
      overruled ??= `${text} was read with ${CONVENTIONS[proofs[0]]}. What was entered proves that, and so outranks the region.`;
  });
  notes.push(...[doubtful, overruled].filter((note) => note !== undefined));
}

/** Turns what was typed, pasted or read from a file into values. A name, such as the Id 1.10, stays as it is written. */
export function readEntries(rows: readonly (readonly string[])[], region: Region): Entries {
  const namesIn = nameFinder();
  const fields: Field[] = [];
  const entries = rows.map((texts, row) => {
    const isName = namesIn(texts);
    return texts.map((value, column): EnteredValue => {
      const text = value.trim();
      if (isName(column) && !/^\d+$/.test(text)) return { value };
      if (/^(true|false)$/i.test(text)) return { value: text.toLowerCase() === "true" };
      if (text.length <= LONGEST && /\d/.test(text)) fields.push({ row, column, text });
      return { value };
    });
  });
  const result = { entries, notes: [] };
  readKind(fields, amountReading, region.decimal, result);
  readKind(fields, (text) => dateReading(text, region), region.dates, result);
  return result;
}
