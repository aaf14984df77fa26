import type { Spill } from "../../cells/cell";
import type { Fields } from "../../cells/reader";
import type { WorksheetFunction } from "../../worksheet/define";
import { weighingFields } from "../../worksheet/shared/calibration";
import { functionNamed, optionsOf } from "../functions/help";
import type { Readings } from "../inputs/call";
import type { OptionTexts } from "../inputs/kinds";
import type { InputKinds } from "../inputs/understand";

/** A row of the table that `output=fit` gives, by column. */
export type FitRow = Readonly<Record<string, unknown>>;

export const fitRows = ([header, ...rows]: Spill): FitRow[] =>
  rows.map((row) => Object.fromEntries(header.map((label, c) => [String(label), row[c]])));

/** What the quotes of a chart are. */
export interface QuoteKind {
  readonly quoted: string;
  readonly unit?: "%" | "bp";
}

/** How to draw the table that `output=fit` gives. */
export interface FitView {
  /** What is quoted: "Spread". */
  readonly quoted: string | ((options: OptionTexts) => string);
  /** Of the quotes. By default % if they are large, and otherwise bp. Errors are always in bp. */
  readonly unit?: QuoteKind["unit"];
  /** The column that runs along the chart: for each quote, the first of these that it has. */
  readonly along: readonly string[];
  /** The columns that tell one line from another. */
  readonly by?: readonly string[];
  /** For a line whose quotes are of another kind than `quoted`. */
  readonly quotingOf?: (line: string, readings: Readings) => QuoteKind | undefined;
  /** A quote's label along the chart, where the column that places it would read badly. */
  readonly labelOf?: (row: FitRow) => string;
  /** A quote's name, for a bootstrap whose table keeps the quotes that are left out. */
  readonly nameOf?: (row: FitRow) => string;
}

/**
 * What the pane must know of a calibrator beyond its declaration. The rest follows from its options: a parameter grid
 * from `fix` and the bounds, and a list of quotes from `exclude` and `weights`.
 */
export interface PaneCalibrator {
  readonly functionName: string;
  readonly title: string;
  readonly inputs: InputKinds;
  /** Unset if the function has no `output=fit`. */
  readonly fit?: FitView;
  /** For a function with no `output=fit`: another `output` that shows how well it fits, a line for each column. */
  readonly plot?: { readonly output: string; readonly title: string };
  /** The column of the result that is plotted first, and set beside the previous run's. */
  readonly mainColumn?: string;
  /** The options that choose the model, which are always in view. Each has a list of choices. */
  readonly mainOptions?: readonly string[];
  /** Whether the chosen model has a parameter. By default it has all. */
  readonly hasParameter?: (name: string, options: OptionTexts) => boolean;
  /** Shown under the parameter grid. */
  readonly parameterNote?: string;
}

export interface Family {
  readonly title: string;
  readonly calibrators: readonly PaneCalibrator[];
}

export function functionOf({ functionName }: PaneCalibrator): WorksheetFunction {
  const found = functionNamed(functionName);
  if (!found) throw new Error(`${functionName} is not in the catalogue.`);
  return found;
}

export const fieldsOf = (calibrator: PaneCalibrator): Fields => optionsOf(functionOf(calibrator));

export const listsQuotes = (calibrator: PaneCalibrator): boolean => "exclude" in fieldsOf(calibrator);

/** Another function's `weights` may choose a scheme. */
export const weighsQuotes = (calibrator: PaneCalibrator): boolean =>
  fieldsOf(calibrator).weights === weighingFields.weights;

/** Those of every model that the function can fit. */
export function parameterNames(calibrator: PaneCalibrator): readonly string[] {
  const fields = fieldsOf(calibrator);
  const names = "fix" in fields ? (fields.fix.reader.choices ?? []) : [];
  return names.filter((name) => [name, `${name}Min`, `${name}Max`].every((option) => option in fields));
}

/** The options that have no control of their own. */
export function otherOptions(calibrator: PaneCalibrator): Fields {
  const grid = parameterNames(calibrator).flatMap((name) => [name, `${name}Min`, `${name}Max`, "fix"]);
  const taken = new Set([...grid, ...(calibrator.mainOptions ?? []), "output", "exclude"]);
  if (weighsQuotes(calibrator)) taken.add("weights");
  return Object.fromEntries(Object.entries(fieldsOf(calibrator)).filter(([name]) => !taken.has(name)));
}

/** Of a main option. The list of calibrators is already labelled Model. */
export const mainLabel = (option: string): string =>
  option === "model" ? "Variant" : option[0].toUpperCase() + option.slice(1);
