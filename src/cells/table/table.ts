import { BadInput, located } from "../../core/errors";
import { once } from "../../core/once";
import { noteLabel } from "../call-record";
import { type Cell, type Grid, isBlankOrZero, quoted } from "../cell";
import { listed, parseLabel, type Unit, Vocabulary } from "../labels";
import { enforce, type Limit, LIMITS } from "../limits";
import {
  choice,
  chooseUnit,
  type Field,
  type Fields,
  FieldSet,
  optionalField,
  type Reader,
  type ValuesOf,
} from "../reader";
import { type Frame, placeOf, someLines, toFrame } from "./frame";
import { ColumnLabels, type ColumnSpec, passUnread } from "./header";
import { findLayout, type Shape } from "./layout";

const TOTAL = /^(grand )?(totals?|sum)\s*:?$/i;

/** A total under a table would count every record twice. A firm may be called Total, so a column must add up too. */
function refuseTotalRow(records: Frame): void {
  const { lines } = records;
  const last = lines[lines.length - 1];
  const label = last.find((cell) => typeof cell === "string" && TOTAL.test(cell));
  if (label === undefined || lines.length < 3) return;
  const isSum = (total: unknown, column: number): boolean => {
    if (typeof total !== "number" || total === 0) return false;
    const sum = lines.reduce((all, line) => all + (typeof line[column] === "number" ? line[column] : 0), -total);
    return Math.abs(sum - total) <= 1e-6 * Math.abs(total);
  };
  if (last.some(isSum))
    throw new BadInput(
      `${quoted(label)} adds up the other ${records.lineWord}s. Leave it out, or rename it if it is one of them.`,
      placeOf(records, lines.length - 1),
    );
}

export interface TableSpec<Name extends string, Settings extends Fields> {
  /** By label. */
  readonly columns: Readonly<Record<Name, ColumnSpec>>;
  /** A Unit setting comes with every table. */
  readonly settings: Settings;
  readonly headless: readonly (readonly NoInfer<Name>[])[];
  /** For tables that are not of rates: without a header, one that fits both ways runs down. */
  readonly prefersDown?: boolean;
  /** Whether an unknown label heads data all the same, as a tenor does in a pool. Such columns take the Unit. */
  readonly isExtra?: (label: string) => boolean;
  readonly limit?: Limit;
  /** Labels of columns or settings that restate what is read, as some in our own spills do. */
  readonly restated?: readonly string[];
}

export const MATURITY: ColumnSpec = {
  synonyms: ["Tenor", "Date", "Time", "Term", "Years", "Pillar", "End", "End date", "Maturity date", "Maturité", "T"],
  required: true,
};

export const unitField: Field<Unit | undefined> = optionalField(
  choice(["%", "bp", "decimal"], { "%": ["percent", "pct"], bp: ["bps", "basis points"], decimal: ["decimals"] }),
  "The unit of the table's bare rates, spreads or volatilities.",
  ["units"],
);

export class Column {
  constructor(
    /** As the user wrote it. */
    readonly label: string,
    private readonly records: Frame,
    private readonly index: number,
    private readonly takesUnit: boolean,
    private readonly unitSetting: Unit | undefined,
  ) {}

  get cells(): Cell[] {
    return this.records.lines.map((line) => line[this.index]);
  }

  read<T>(reader: Reader<T>): T[] {
    return this.map(reader, (value) => value);
  }

  /** Reads each cell and passes it to `use`. A refusal from either names the row and the column. */
  map<T, Result>(reader: Reader<T>, use: (value: T, row: number) => Result): Result[] {
    const unit = this.unit(reader);
    const { lines } = this.records;
    const results: Result[] = [];
    try {
      while (results.length < lines.length)
        results.push(use(reader.read(lines[results.length][this.index], unit), results.length));
    } catch (error) {
      throw located(located(error, this.label), placeOf(this.records, results.length));
    }
    return results;
  }

  /** Reads only the rows that the column applies to. The others give undefined, whatever they hold. */
  readWhere<T>(reader: Reader<T>, applies: (row: number) => boolean): (T | undefined)[] {
    const values = new Column(
      this.label,
      someLines(this.records, (_, row) => applies(row)),
      this.index,
      this.takesUnit,
      this.unitSetting,
    ).read(reader);
    let next = 0;
    return this.records.lines.map((_, row) => (applies(row) ? values[next++] : undefined));
  }

  /** Reads a row's cell on demand, for a table too long to copy. A refusal names the column, but not the row. */
  byRow<T>(reader: Reader<T>): (row: number) => T {
    const unit = this.unit(reader);
    return (row) => {
      try {
        return reader.read(this.records.lines[row][this.index], unit);
      } catch (error) {
        throw located(error, this.label);
      }
    };
  }

  private unit(reader: Reader<unknown>): Unit | undefined {
    const { unit } = parseLabel(this.label);
    const setting = this.unitSetting;
    if (unit === undefined) return this.takesUnit ? setting : undefined;
    try {
      if (this.takesUnit && setting !== undefined && setting !== "decimal" && setting !== unit)
        throw new BadInput(`the label says ${unit}, but the Unit setting says ${setting}. Make them agree.`);
      return chooseUnit(reader, this.cells, unit, setting);
    } catch (error) {
      throw located(error, this.label);
    }
  }
}

export interface Table<Name extends string, Settings extends Fields> {
  readonly size: number;
  readonly hasHeader: boolean;
  readonly settings: ValuesOf<Settings>;
  /** The columns that `isExtra` accepted, in the user's order. */
  readonly extras: readonly Column[];
  find(name: Name): Column | undefined;
  /** A column that must be there. */
  column(name: Name): Column;
  /** "row 3", counted in the user's range. */
  place(row: number): string;
  /** The table with some of its rows, which keep their places. */
  only(keep: (row: number) => boolean): Table<Name, Settings>;
}

/** The one reader of tables: titles, settings, a header or none, down or across, and blanks anywhere. */
export function tableReader<Name extends string, Settings extends Fields>(
  spec: TableSpec<Name, Settings>,
): (grid: Grid) => Table<Name, Settings> {
  const prepared = once(() => {
    const specs = Object.entries<ColumnSpec>(spec.columns) as [Name, ColumnSpec][];
    const settingFields = new FieldSet({ ...spec.settings, unit: unitField });
    const labels = new ColumnLabels(spec.columns, settingFields.vocabulary);
    const others = spec.restated && new Vocabulary(spec.restated.map((label) => [label, []]));
    const shape: Shape = { ...spec, columns: labels.all, settings: settingFields, others };
    return { specs, settingFields, labels, shape };
  });

  return (grid) => {
    const { specs, settingFields, labels, shape } = prepared();
    const layout = findLayout(toFrame(grid), shape);
    const { indexes, extras, unread } = labels.match(layout.header, shape);
    const missing = (name: Name): BadInput => {
      const found = layout.header.filter((cell) => !isBlankOrZero(cell)).slice(0, 6);
      return new BadInput(`has no ${name} column, only ${listed(found.map(quoted), "and")}. Add one with that label.`);
    };
    const isFilled = (index?: number): boolean =>
      index !== undefined && layout.records.lines.some((line) => !isBlankOrZero(line[index]));
    for (const [name, { refusal }] of specs) if (refusal && isFilled(indexes.get(name))) throw new BadInput(refusal);
    for (const [name, { required }] of specs) if (required && !indexes.has(name)) throw missing(name);

    const used = [...indexes.values(), ...extras];
    const records = someLines(layout.records, (line) => used.some((index) => !isBlankOrZero(line[index])));
    if (records.lines.length === 0) throw new BadInput("has a header but no data. Select the rows under it too.");
    enforce(spec.limit ?? LIMITS.rows, records.lines.length);
    refuseTotalRow(records);

    for (const index of used) noteLabel(String(layout.header[index]), "read", layout.hasHeader ? null : "by its place");
    const entries = [...layout.settings, ...unread.flatMap((column) => passUnread(column, records, shape))];
    const unit = settingFields.values(entries.filter(({ name }) => name === "unit")).unit;
    const settings = settingFields.values(entries, unit);
    const tableOf = (rows: Frame): Table<Name, Settings> => {
      const columnAt = (index: number, takesUnit = false): Column =>
        new Column(String(layout.header[index]), rows, index, takesUnit, unit);
      const find = (name: Name): Column | undefined => {
        const index = indexes.get(name);
        return index === undefined ? undefined : columnAt(index, spec.columns[name].takesUnit);
      };
      return {
        size: rows.lines.length,
        hasHeader: layout.hasHeader,
        settings,
        extras: extras.map((index) => columnAt(index, true)),
        find,
        column(name) {
          const column = find(name);
          if (!column) throw missing(name);
          return column;
        },
        place: (row) => placeOf(rows, row),
        only: (keep) => tableOf(someLines(rows, (_, row) => keep(row))),
      };
    };
    return tableOf(records);
  };
}

export { SAME_KEY, sortedRows } from "../../core/lists";
