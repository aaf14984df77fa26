import { optionsText, type Sources } from "../inputs/call";
import { optionValues } from "../inputs/understand";
import { type Calibrator, functionOf, parameterNames } from "./calibrator";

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

/** What the user has chosen. It is saved as it is, so a change to its shape needs a new version in saved-setups.ts. */
export interface Setup {
  readonly inputs: Sources;
  /** By option, as typed. An empty one keeps its default. */
  readonly options: Readonly<Record<string, string>>;
  readonly parameters: Readonly<Record<string, ParameterChoice | undefined>>;
  /** By the names that `output=quotes` gives. */
  readonly quotes: Readonly<Record<string, QuoteChoice | undefined>>;
}

export const EMPTY_SETUP: Setup = { inputs: {}, options: {}, parameters: {}, quotes: {} };

/** The options alone, without the parameter grid or the quotes. */
export const plainOptions = ({ options }: Setup): string => optionsText(Object.entries(options));

/** The parameters of the model that the options choose. */
export function parametersOf(calibrator: Calibrator, setup: Setup): string[] {
  const options = optionValues(functionOf(calibrator), plainOptions(setup));
  return parameterNames(calibrator).filter((name) => calibrator.hasParameter?.(name, options) ?? true);
}

export const isWeighted = ({ weight, excluded }: QuoteChoice = {}): boolean => !excluded && Boolean(weight?.trim());

/** The whole set-up as the formula's options. A run is given this same text, so the two cannot differ. */
export function allOptions(calibrator: Calibrator, setup: Setup): string {
  const parameters = parametersOf(calibrator, setup).map((name) => ({ name, ...setup.parameters[name] }));
  const quotes = Object.entries(setup.quotes).map(([name, choice]) => ({ name, ...choice }));
  const names = (items: readonly { name: string }[]): string => items.map(({ name }) => name).join(",");
  return optionsText([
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
  ]);
}
