import type { Spill } from "../../cells/cell";
import type { Engine } from "../../runtime/engine";
import { type FormCall, optionsText, type Readings, type Sources, tableOf, withOutput } from "../inputs/call";
import { optionValues } from "../inputs/understand";
import { messageOf } from "../parts/action";
import type { RunControls } from "../parts/use-run";
import { areSources, is, namesOnly, type Saved } from "../saved/saved";
import {
  fieldsOf,
  fitRows,
  functionOf,
  listsQuotes,
  type PaneCalibrator,
  parameterNames,
  weighsQuotes,
} from "./calibrator";

/** As typed. An empty text keeps the default. */
export interface ParameterChoice {
  readonly start?: string;
  readonly min?: string;
  readonly max?: string;
  readonly fixed?: boolean;
}

export interface QuoteChoice {
  /** As typed. An empty text keeps the table's own. */
  readonly weight?: string;
  readonly excluded?: boolean;
}

/** What the user has chosen. It is saved as it is, so a change to its shape needs a new version in saved/setups.ts. */
export interface Setup {
  readonly inputs: Sources;
  /** By option, as typed. An empty one keeps its default. */
  readonly options: Readonly<Record<string, string>>;
  readonly parameters: Readonly<Record<string, ParameterChoice | undefined>>;
  /** By the names that `output=quotes` gives. */
  readonly quotes: Readonly<Record<string, QuoteChoice | undefined>>;
}

export const EMPTY_SETUP: Setup = { inputs: {}, options: {}, parameters: {}, quotes: {} };

const isSetup = is.shape({
  inputs: areSources,
  options: is.recordOf(is.text),
  parameters: is.recordOf(
    is.shape({ start: is.maybe(is.text), min: is.maybe(is.text), max: is.maybe(is.text), fixed: is.maybe(is.flag) }),
  ),
  quotes: is.recordOf(is.shape({ weight: is.maybe(is.text), excluded: is.maybe(is.flag) })),
});

export function savedSetup(calibrator: PaneCalibrator): Saved<Setup> {
  return {
    key: calibrator.functionName,
    initial: EMPTY_SETUP,
    fits: isSetup,
    isKnown: ({ inputs, options, parameters, quotes }) =>
      namesOnly(inputs, functionOf(calibrator).argumentNames) &&
      namesOnly(options, Object.keys(fieldsOf(calibrator))) &&
      namesOnly(parameters, parameterNames(calibrator)) &&
      (listsQuotes(calibrator) || namesOnly(quotes, [])),
  };
}

/** The options alone, without the parameter grid or the quotes. */
export const plainOptions = ({ options }: Setup): string => optionsText(Object.entries(options));

/** The parameters of the model that the options choose. */
export function parametersOf(calibrator: PaneCalibrator, setup: Setup): string[] {
  const options = optionValues(functionOf(calibrator), plainOptions(setup));
  return parameterNames(calibrator).filter((name) => calibrator.hasParameter?.(name, options) ?? true);
}

export const isWeighted = ({ weight, excluded }: QuoteChoice = {}): boolean => !excluded && Boolean(weight?.trim());

/** The whole set-up as the formula's options. A run is given these same ones, so the two cannot differ. */
export function allOptions(calibrator: PaneCalibrator, setup: Setup): Record<string, string> {
  const parameters = parametersOf(calibrator, setup).map((name) => ({ name, ...setup.parameters[name] }));
  const quotes = Object.entries(setup.quotes).map(([name, choice]) => ({ name, ...choice }));
  const names = (items: readonly { name: string }[]): string => items.map(({ name }) => name).join(",");
  const options: (readonly [string, string | undefined])[] = [
    ...Object.entries(setup.options),
    ["fix", names(parameters.filter(({ fixed }) => fixed))],
    ...parameters.flatMap(
      ({ name, start, min, max }) =>
        [
          [name, start],
          [`${name}Min`, min],
          [`${name}Max`, max],
        ] as const,
    ),
    [
      "weights",
      quotes
        .filter(isWeighted)
        .map(({ name, weight }) => `${name}:${weight?.trim()}`)
        .join(","),
    ],
    ["exclude", names(quotes.filter(({ excluded }) => excluded))],
  ];
  return Object.fromEntries(options.flatMap(([name, value]) => (value?.trim() ? [[name, value]] : [])));
}

export interface NamedQuote {
  readonly name: string;
  readonly weight: number;
}

/** The tables that the calibrator's formula gives. */
export interface CalibrationRun {
  readonly call: FormCall;
  readonly params: Spill;
  readonly fit?: Spill;
  /** The table of the calibrator's `plot`. */
  readonly plotted?: Spill;
  /** Why there is no `fit` or `plotted`, though the result stands: it may be too large for a sheet. */
  readonly fitProblem?: string;
  /** The quote in each row of `fit`, where that is known. */
  readonly quotes?: readonly NamedQuote[];
}

export async function listQuotes(engine: Engine, call: FormCall, signal?: AbortSignal): Promise<NamedQuote[]> {
  const table = await tableOf(engine, withOutput(call, "quotes"), { signal });
  return table.slice(1).map(([name, weight]) => ({ name: String(name), weight: Number(weight) }));
}

/** Rejects with the formula's own message, or when `signal` aborts. */
export async function runCalibration(
  engine: Engine,
  calibrator: PaneCalibrator,
  setup: Setup,
  readings: Readings,
  { signal, onProgress }: RunControls = {},
): Promise<CalibrationRun> {
  const options = optionsText(Object.entries(allOptions(calibrator, setup)));
  const call = { description: functionOf(calibrator), readings, options };
  // A least-squares fit keeps every quote in its table, in order. A bootstrap drops those left out, and sorts the rest.
  const nameOf = calibrator.fit?.nameOf;
  const keepsQuotes = weighsQuotes(calibrator) || nameOf !== undefined;
  let fitProblem: string | undefined;
  const [params, fit, quotes, plotted] = await Promise.all([
    tableOf(engine, call, { signal, onProgress }),
    calibrator.fit &&
      tableOf(engine, withOutput(call, "fit"), { signal }).catch(
        (error: unknown) => void (fitProblem = messageOf(error)),
      ),
    keepsQuotes ? listQuotes(engine, call, signal).catch(() => undefined) : undefined,
    calibrator.plot &&
      tableOf(engine, withOutput(call, calibrator.plot.output), { signal }).catch(
        (error: unknown) => void (fitProblem = messageOf(error)),
      ),
  ]);
  const byName = new Map(quotes?.map((quote) => [quote.name, quote]));
  const inRows = fit && nameOf ? fitRows(fit).flatMap((row) => byName.get(nameOf(row)) ?? []) : quotes;
  return {
    call,
    params,
    fit,
    plotted,
    fitProblem,
    quotes: fit && inRows?.length === fit.length - 1 ? inRows : undefined,
  };
}
