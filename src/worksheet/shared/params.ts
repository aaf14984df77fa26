import { noteLabel } from "../../cells/call-record";
import { type Cell, type Grid, isBlankOrZero } from "../../cells/cell";
import { listed, parseLabel, Vocabulary } from "../../cells/labels";
import { GUARDS } from "../../cells/limits";
import { choice, type Field, FieldSet, optionalField, orBlank, type Reader } from "../../cells/reader";
import { type Frame, isFigure, settingEntries, toFrame, transposed } from "../../cells/table/frame";
import { sortedRows, tableReader, unitField } from "../../cells/table/table";
import { time } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { inYears, type When } from "../../core/time/timeline";

export interface ParamSpec {
  readonly reader: Reader<number>;
  readonly synonyms?: string[];
  readonly optional?: boolean;
  /** Only by name: it has no place in a bare list. */
  readonly named?: boolean;
}

type Parameters = Readonly<Record<string, ParamSpec>>;
export type ParameterValues<P extends Parameters> = {
  readonly [Name in keyof P]: P[Name] extends { optional: true } ? number | undefined : number;
};

export interface ParamsSpec<P extends Parameters> {
  /** What a Model setting may say: the model's name, then its synonyms. */
  readonly model: readonly [string, ...string[]];
  /** In the order of a bare list. */
  readonly parameters: P;
  /** Labels of figures that follow from the parameters, and that our own spills show beside them. */
  readonly restated?: readonly string[];
}

type Values = Record<string, number | undefined>;

function parameterFields({
  model: [name, ...synonyms],
  parameters,
}: ParamsSpec<Parameters>): Record<string, Field<unknown>> {
  const fields = Object.entries(parameters).map(([key, p]) => [key, optionalField(p.reader, "", p.synonyms)] as const);
  return { ...Object.fromEntries(fields), model: optionalField(choice([name], { [name]: synonyms }), "") };
}

function requireAll(values: Values, parameters: Parameters): void {
  const needed = Object.keys(parameters).filter((name) => !parameters[name].optional);
  const missing = needed.filter((name) => values[name] === undefined);
  if (missing.length > 0) throw new BadInput(`lacks ${listed(missing, "and")}. Give ${listed(needed, "and")}.`);
}

/** Reads constant parameters: names and values, down or across, or bare numbers in order. Other rows are ignored. */
export function paramsReader<const P extends Parameters>(spec: ParamsSpec<P>): (grid: Grid) => ParameterValues<P> {
  const fields = new FieldSet({ ...parameterFields(spec), unit: unitField });
  const restated = spec.restated && new Vocabulary(spec.restated.map((label) => [label, []]));
  const isName = (cell: Cell): boolean => fields.vocabulary.find(cell) !== undefined;
  const mostNames = ({ lines }: Frame): number =>
    lines.reduce((most, line) => Math.max(most, line.filter(isName).length), 0);

  return (grid) => {
    if (!grid.some((row) => row.some(isName))) return bareList(grid, spec.parameters) as ParameterValues<P>;
    const frame = toFrame(grid);
    const turned = transposed(frame);
    const pairs = mostNames(frame) > mostNames(turned) && frame.lines.length > 1 ? turned : frame;
    const entries = settingEntries(pairs, fields, restated);
    for (const { label, cells } of entries)
      if (isFigure(cells[0]) && isFigure(cells[1]) && pairs === turned)
        throw new BadInput("has several values. Give one, or add an Until column if it changes with time.", label);
    const unit = fields.values(entries.filter(({ name }) => name === "unit")).unit;
    const values = fields.values(entries, unit) as Values;
    requireAll(values, spec.parameters);
    return values as ParameterValues<P>;
  };
}

function bareList(grid: Grid, parameters: Parameters): Values {
  const names = Object.keys(parameters).filter((name) => !parameters[name].named);
  const least = names.filter((name) => !parameters[name].optional).length;
  const { lineNumbers: rows, crossNumbers: columns } = toFrame(grid);
  const isRow = grid.length === 1 || (rows.length === 1 && grid[0].length > 1);
  const line = isRow ? grid[rows[0] ?? 0] : grid.map((row) => row[columns[0] ?? 0]);
  const cells = line.slice(
    Math.max(
      line.findIndex((cell) => cell !== null),
      0,
    ),
  );
  while (cells.length > 0 && (cells.at(-1) === null || (cells.at(-1) === 0 && cells.length > names.length)))
    cells.pop();
  const isList = (isRow || columns.length <= 1) && cells.every((cell) => isBlankOrZero(cell) || isFigure(cell));
  if (!isList || cells.length < least || cells.length > names.length)
    throw new BadInput(
      `${isList ? `holds ${cells.length} numbers` : "holds no known name"}. Give ${listed(names, "and")}: ` +
        `as names with their values, or as numbers in that order.`,
    );
  cells.forEach((cell, i) => noteLabel(names[i], "read", cell));
  return Object.fromEntries(
    cells.map((cell, i) => [names[i], at(names[i], () => parameters[names[i]].reader.read(cell))]),
  );
}

/** Parameters that hold up to a model time. The last piece has `until` Infinity. */
export type Piece<P extends Parameters> = ParameterValues<P> & { readonly until: number };
/** The pieces in order, once a timeline has turned each Until into model time. */
export type Piecewise<P extends Parameters> = (timeOf: (when: When) => number) => Piece<P>[];

const UNTIL_KEYS = ["until", "upto"];

/** Reads constant parameters, or a table with an Until column. Those that do not change may stand above its header. */
export function piecewiseReader<const P extends Parameters>(spec: ParamsSpec<P>): (grid: Grid) => Piecewise<P> {
  const readConstant = paramsReader(spec);
  const names = Object.keys(spec.parameters);
  const columns = Object.fromEntries(names.map((name) => [name, { synonyms: spec.parameters[name].synonyms }]));
  const readTable = tableReader<string, Record<string, Field<unknown>>>({
    columns: { Until: { required: true, synonyms: UNTIL_KEYS }, ...columns },
    settings: parameterFields(spec),
    headless: [],
    limit: GUARDS.pieces,
  });
  const isUntil = (cell: Cell): boolean => typeof cell === "string" && UNTIL_KEYS.includes(parseLabel(cell).key);

  return (grid) => {
    if (!grid.some((row) => row.some(isUntil))) {
      const piece = { ...readConstant(grid), until: Infinity };
      return () => [piece];
    }
    const table = readTable(grid);
    const values = names.map((name): readonly (number | undefined)[] => {
      const constant = table.settings[name] as number | undefined;
      const column = table.find(name)?.read(spec.parameters[name].reader);
      if (column && constant !== undefined) throw new BadInput("is both a setting and a column. Keep one.", name);
      return column ?? new Array<number | undefined>(table.size).fill(constant);
    });
    const valuesAt = (row: number): Values => Object.fromEntries(names.map((name, i) => [name, values[i][row]]));
    requireAll(valuesAt(0), spec.parameters);

    return (timeOf) => {
      const untils = table.column("Until").map(orBlank(time), (when, row) => {
        if (when === undefined && row === table.size - 1) return Infinity;
        const until = timeOf(when ?? inYears(0));
        if (until <= 0) throw new BadInput("is empty or today. Enter the time up to which the row holds.");
        return until;
      });
      const rows = sortedRows(table, "Until", untils, ...values);
      return rows.map(
        (row, i) => ({ ...valuesAt(row), until: i + 1 < rows.length ? untils[row] : Infinity }) as Piece<P>,
      );
    };
  };
}
