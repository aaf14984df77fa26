import { judgedStatus, type Calibration } from "../../core/math/calibration/calibrate";
import { boundsOf, type Control, type Controls, type Parameter } from "../../core/math/calibration/parameters";
import { at } from "../../core/errors";
import { isBlankOrZero, type Spill } from "../../cells/cell";
import { type Field, field, listField, optionalField } from "../../cells/fields";
import { enforce, LIMITS } from "../../cells/limits";
import { quantity, readable } from "../../cells/quantities";
import { choice, type Reader } from "../../cells/reader";
import type { Column } from "../../cells/table/table";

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
