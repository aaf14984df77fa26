import { closest } from "fastest-levenshtein";
import { type Cell, isBlankOrZero, quoted, type Spill } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { quantity, readable } from "../../cells/quantities";
import {
  choice,
  type Field,
  field,
  listField,
  optionalField,
  type Reader,
  text,
  unreadable,
  type ValuesOf,
} from "../../cells/reader";
import type { Column } from "../../cells/table/table";
import { parseWhen } from "../../cells/times";
import { at, BadInput } from "../../core/errors";
import { type Calibration, judgedStatus } from "../../core/math/calibration/calibrate";
import { boundsOf, type Control, type Controls, type Parameter } from "../../core/math/calibration/parameters";
import { describeWhen } from "../../core/time/timeline";

type ControlName<Name extends string> = Name | `${Name}Min` | `${Name}Max`;
type CalibrationFields<Name extends string> = Record<ControlName<Name>, Field<number | undefined>> & {
  fix: Field<readonly Name[] | undefined>;
  output: Field<"params" | "fit">;
};
type CalibrationOptions<Name extends string> = Readonly<Record<ControlName<Name>, number | undefined>> & {
  readonly fix: readonly Name[] | undefined;
  readonly output: string;
};

/** What a model adds to the two tables of a calibration. */
export interface CalibrationLayout {
  /** Rows of name and value that a pricer needs, besides the parameters, to reprice the quotes. */
  readonly settings?: Spill;
  /** The columns that identify a quote, by label. */
  readonly keys: Readonly<Record<string, readonly (number | string)[]>>;
}

/** The options and results that every calibrator shares. */
export interface Calibrator<Name extends string> {
  readonly fields: CalibrationFields<Name>;
  controls(options: CalibrationOptions<Name>): Controls<Name>;
  spill(result: Calibration<Name>, options: { readonly output: string }, layout: CalibrationLayout): Spill;
}

/** @param readers How the model's `params` argument reads each parameter, so that what is spilled reads back. */
export function calibrator<Name extends string>(
  parameters: readonly Parameter<Name>[],
  readers: Readonly<Record<NoInfer<Name>, { readonly reader: Reader<number>; readonly synonyms?: string[] }>>,
): Calibrator<Name> {
  const names = parameters.map(({ name }) => name);
  const controlFields = parameters.flatMap(({ name, bounds: [min, max] }) => {
    const { reader, synonyms } = readers[name];
    return [
      [name, optionalField(reader, `A start value for ${name}, or its value if it is fixed.`, synonyms)],
      [`${name}Min`, { ...optionalField(reader, `The lower bound of ${name}. ${min} by default.`), usual: min }],
      [`${name}Max`, { ...optionalField(reader, `The upper bound of ${name}. ${max} by default.`), usual: max }],
    ] as const;
  });
  // A parameter's name alone is a start value left out, not a request to fix it.
  const parameterName: Reader<Name> = { ...choice(names), recognises: undefined };
  return {
    fields: {
      output: field(choice(["params", "fit"]), "params", "The parameters, or market against model for each quote."),
      fix: listField(parameterName, "Parameters to hold at the values given, separated by commas.", ["fixed"]),
      ...(Object.fromEntries(controlFields) as Record<ControlName<Name>, Field<number | undefined>>),
    },
    controls(options) {
      const controls: Partial<Record<Name, Control>> = {};
      const given: Readonly<Record<ControlName<Name>, number | undefined>> = options;
      for (const parameter of parameters) {
        const { name } = parameter;
        const fixed = options.fix?.includes(name);
        controls[name] = { start: given[name], min: given[`${name}Min`], max: given[`${name}Max`], fixed };
        at("options", () => boundsOf(parameter, controls[name]));
      }
      return controls;
    },
    spill(result, { output }, { settings = [], keys }) {
      if (output === "fit") return fitTable(result, keys);
      return [
        ...names.map((name) => [name, readable(result.parameters[name], readers[name].reader)]),
        ...settings,
        ...diagnosticRows(result),
      ];
    },
  };
}

export function diagnosticRows(fit: Calibration): Spill {
  return [
    ["RMSE", fit.rmse],
    ["Max error", fit.maxError],
    ["Status", judgedStatus(fit)],
  ];
}

export function fitTable(
  { market, model, errors }: Pick<Calibration, "market" | "model" | "errors">,
  keys: CalibrationLayout["keys"],
): Spill {
  const columns = Object.values(keys);
  return [
    [...Object.keys(keys), "Market", "Model", "Error"],
    ...market.map((quote, i) => [
      ...columns.map((column) => column[i]),
      quote,
      model[i],
      errors?.[i] ?? model[i] - quote,
    ]),
  ];
}

/** Refuses, before the work, a fit whose table would be too large to show. */
export function enforceFitTable(quotes: number, keyColumns: number): void {
  enforce(LIMITS.cellsOut, (quotes + 1) * (keyColumns + 3), "options", "output");
}

export const weight = quantity({ noun: "a weight", example: "1", min: 0 });

/** A table's Weight column. Without one, or with an empty one, its `size` quotes count equally. */
export function readWeights(
  column: Column | undefined,
  size: number,
  applies: (row: number) => boolean = () => true,
): number[] {
  if (!column || column.cells.every(isBlankOrZero)) return new Array<number>(size).fill(1);
  return column.readWhere(weight, applies).map((value) => value ?? 0);
}

const namedWeight: Reader<{ name: string; weight: number }> = {
  accepts: "a quote's name, a colon and its weight, such as 5Y:2",
  read(cell) {
    const [, name, value] = /^([^:]+):([^:]+)$/.exec(String(cell)) ?? [];
    if (!name) throw unreadable(cell, this.accepts);
    return { name, weight: weight.read(value) };
  },
};

/** For a calibrator that reprices every quote, where a weight would mean nothing. */
export const excludingFields = {
  output: field(
    choice(["params", "fit", "quotes"]),
    "params",
    "The parameters, market against model for each quote, or the quotes' names and weights.",
  ),
  exclude: listField(text, "Quotes to leave out, separated by commas. `output=quotes` lists their names."),
};

/** For a least-squares fit. They go after the calibrator's own fields, whose `output` they replace. */
export const weighingFields = {
  ...excludingFields,
  weights: listField(
    namedWeight,
    "Weights that replace the table's, as name:weight, separated by commas. `output=quotes` lists the names.",
  ),
};

type Choices = Partial<Pick<ValuesOf<typeof weighingFields>, "exclude" | "weights">>;

/**
 * The weight of each named quote once the options have had their say: 0 if it is left out. A name has no space, comma,
 * colon or semicolon, and must never change, since formulas and saved set-ups hold it.
 * @param own The weights in the user's table.
 */
export function chosenWeights(
  names: readonly string[],
  { exclude = [], weights = [] }: Choices,
  own: readonly number[] = names.map(() => 1),
): number[] {
  if (exclude.length + weights.length === 0) return [...own];
  const known = new Set(names.map((name) => name.toLowerCase()));
  const keyOf = (name: string, option: string): string => {
    if (known.has(name.toLowerCase())) return name.toLowerCase();
    const advice = `Did you mean ${closest(name, names)}? output=quotes lists them.`;
    throw new BadInput(`no quote is named ${quoted(name)}. ${advice}`, "options", option);
  };
  const given = new Map<string, number>();
  for (const { name, weight: value } of weights) {
    const key = keyOf(name, "weights");
    if ((given.get(key) ?? value) !== value)
      throw new BadInput(`${quoted(name)} has two weights. Keep one.`, "options", "weights");
    given.set(key, value);
  }
  for (const name of exclude) given.set(keyOf(name, "exclude"), 0);
  const chosen = names.map((name, i) => given.get(name.toLowerCase()) ?? own[i]);
  if (chosen.every((value) => value === 0))
    throw new BadInput("leaves no quote to fit. Keep at least one.", "options", exclude[0] ? "exclude" : "weights");
  return chosen;
}

/** Quotes with their names, and with the weights that the options ask for. */
export function weighed<Quote extends { readonly weight: number }>(
  quotes: readonly Quote[],
  nameOf: (quote: Quote) => string,
  choices: Choices,
): (Quote & { readonly name: string })[] {
  const names = quotes.map(nameOf);
  const own = quotes.map((quote) => quote.weight);
  return chosenWeights(names, choices, own).map((value, i) => ({ ...quotes[i], name: names[i], weight: value }));
}

/** What `output=quotes` gives. */
export function quotesTable(names: readonly string[], weights: readonly number[]): Spill {
  return [["Quote", "Weight"], ...names.map((name, i) => [name, weights[i]])];
}

export function weighedTable(quotes: readonly { readonly name: string; readonly weight: number }[]): Spill {
  return quotesTable(
    quotes.map(({ name }) => name),
    quotes.map((quote) => quote.weight),
  );
}

/** A cell as a part of a quote's name. It need not be readable, so that a bad row can be left out. */
export function cellName(cell: Cell): string {
  if (isBlankOrZero(cell)) return "";
  try {
    const when = parseWhen(cell);
    if (when) return describeWhen(when);
  } catch {
    // Its column's reader will say what is wrong.
  }
  return String(cell).replace(/[\s,;:=]/g, "");
}
