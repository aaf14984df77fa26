import { closest } from "fastest-levenshtein";
import { BadInput } from "../../core/errors";
import { describeWhen } from "../../core/time/when";
import { weight } from "./calibration";
import { type Cell, isBlankOrZero, quoted, type Spill } from "../../cells/cell";
import { field, listField, type ValuesOf } from "../../cells/fields";
import { choice, type Reader, text, unreadable } from "../../cells/reader";
import { parseWhen } from "../../cells/times";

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
