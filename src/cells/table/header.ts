import { BadInput } from "../../core/errors";
import { noteLabel, OR_A_NOTE } from "../call-record";
import { type Cell, isBlankOrZero, quoted } from "../cell";
import { isMarkedNote, labelKey, parseLabel, Vocabulary } from "../labels";
import type { Entry } from "../reader";
import { isEconomic, isRowCounter, passColumn, sharedSynonyms } from "./dictionary";
import { type Frame, misspelt, placeOf } from "./frame";
import type { Shape } from "./layout";

export interface ColumnSpec {
  readonly synonyms?: readonly string[];
  readonly required?: boolean;
  /** Whether a Unit setting scales its bare numbers: true of the rates, spreads or volatilities that a table is about. */
  readonly takesUnit?: boolean;
  /** Whether it holds the figure that the table is about, which a screen calls Mid. */
  readonly isQuote?: boolean;
  /** Whether any other name for it that stands beside it must say the same, though that name is no term by itself. */
  readonly isSole?: boolean;
  /** If set, the column must be empty, for this reason. */
  readonly refusal?: string;
}

/** A labelled column that no reader takes. */
export interface UnreadColumn {
  readonly label: string;
  readonly index: number;
  /** The column that is read, if this label is another name for it. */
  readonly beside?: { readonly label: string; readonly index: number; readonly isSole: boolean };
}

/** Finds a table's columns by their own labels and synonyms, and by those of the dictionary. */
export class ColumnLabels<Name extends string = string> {
  readonly all: Vocabulary<Name>;
  private readonly own: Vocabulary<Name>;

  constructor(
    private readonly columns: Readonly<Record<Name, ColumnSpec>>,
    settings?: Vocabulary,
  ) {
    const specs = Object.entries<ColumnSpec>(columns) as [Name, ColumnSpec][];
    const own = specs.map(([name, { synonyms }]) => [name, synonyms] as const);
    const shared = specs.map(([name, { synonyms = [], isQuote = false }]) => {
      const spellings = sharedSynonyms([name, ...synonyms], isQuote);
      return [name, spellings.filter((spelling) => settings?.find(spelling) === undefined)] as const;
    });
    this.own = new Vocabulary(own);
    this.all = new Vocabulary([...shared, ...own]);
  }

  /** Of two labels for one column, the nearer to its name is read: Zero wins over Rate, and Rate over Mid. */
  match(
    header: readonly Cell[],
    { isExtra }: Shape,
  ): { indexes: Map<Name, number>; extras: number[]; unread: UnreadColumn[] } {
    const names = header.map((label) => this.all.find(label));
    const ranks = header.map((label, i) => (labelKey(label) === labelKey(names[i]) ? 0 : this.own.find(label) ? 1 : 2));
    const indexes = new Map<Name, number>();
    names.forEach((name, index) => {
      if (name === undefined || names.some((other, i) => other === name && ranks[i] < ranks[index])) return;
      const rival = indexes.get(name);
      if (rival !== undefined)
        throw new BadInput(
          `${quoted(header[rival])} and ${quoted(header[index])} both mean ${name}. Rename or remove one.`,
        );
      indexes.set(name, index);
    });
    const extras: number[] = [];
    const unread: UnreadColumn[] = [];
    header.forEach((label, index) => {
      const name = names[index];
      const read = name === undefined ? undefined : indexes.get(name)!;
      if (typeof label !== "string" || read === index) return;
      if (read !== undefined) {
        const beside = { label: String(header[read]), index: read, isSole: this.columns[name!].isSole === true };
        return void unread.push({ label, index, beside });
      }
      if (!isMarkedNote(label) && isExtra?.(label)) return void extras.push(index);
      const meant = this.own.nearMiss(label);
      if (meant !== undefined && !indexes.has(meant) && (!isEconomic(label) || /[([]/.test(label)))
        throw misspelt(label, meant);
      unread.push({ label, index });
    });
    return { indexes, extras, unread };
  }
}

/** A setting that stands as a column, with one value throughout, is that setting. Any other column goes to the dictionary. */
export function passUnread(
  { label, index, beside }: UnreadColumn,
  records: Frame,
  { settings, others }: Shape,
): Entry[] {
  const cellsAt = (place: number): Cell[] => records.lines.map((line) => line[place]);
  const cells = cellsAt(index);
  const name = settings.vocabulary.find(label);
  const filled = cells.filter((cell) => !isBlankOrZero(cell));
  if (name !== undefined && filled.length > 0 && !(labelKey(label) === "index" && isRowCounter(cells))) {
    if (cells.some((cell) => cell !== filled[0]) && !settings.fields[name].isList)
      throw new BadInput(
        `${quoted(label)} is a setting, not a column. Put it above the header, with its value beside it.`,
      );
    noteLabel(label, "read", filled[0]);
    return [{ name, label, unit: parseLabel(label).unit, cells: filled }];
  }
  if (beside?.isSole) {
    const row = records.lines.findIndex((line) => !isBlankOrZero(line[index]) && line[index] !== line[beside.index]);
    if (row >= 0)
      throw new BadInput(
        `${quoted(label)} and ${quoted(beside.label)} mean the same, but differ. Keep one, ${OR_A_NOTE}`,
        placeOf(records, row),
      );
  }
  if (others?.find(label) !== undefined) noteLabel(label, "diagnostic");
  else passColumn(label, cells, (row) => placeOf(records, row), beside && cellsAt(beside.index));
  return [];
}
