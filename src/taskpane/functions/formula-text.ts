import { tokenize } from "@borgar/fx";
import { catalogue } from "../../worksheet/catalogue";

/** The formula with other names for the functions that it calls. Text and references stay as they are. */
export function renamed(formula: string, rename: (name: string) => string): string {
  return tokenize(formula, { mergeRefs: false })
    .map(({ type, value }) => (type === "func" ? rename(value) : value))
    .join("");
}

/** What Excel puts before an add-in's function in a file. After _xldudf_ the dots are underscores. */
const STORED_PREFIX = /^(_xll\.|_xludf\.|_xldudf_)+/i;
const flat = (name: string): string => name.toUpperCase().replaceAll(".", "_");
const BY_FLAT_NAME = new Map(catalogue.map(({ name }) => [flat(name), name]));

function ourName(stored: string): string | undefined {
  const name = flat(stored.replace(STORED_PREFIX, ""));
  if (!STORED_PREFIX.test(stored)) return stored.includes(".") ? BY_FLAT_NAME.get(name) : undefined;
  // A namespace may stand between the prefix and the name.
  return BY_FLAT_NAME.get(name) ?? BY_FLAT_NAME.get(name.slice(name.indexOf("_") + 1));
}

/** The formula as it would be typed, if it calls a function of ours under any of the names that a file may give it. */
export function asTyped(formula: string): string | undefined {
  const tokens = tokenize(formula, { mergeRefs: false });
  const ours = tokens.map(({ type, value }) => (type === "func" ? ourName(value) : undefined));
  if (!ours.some(Boolean)) return undefined;
  // Excel puts @ before a function that it does not know, which would keep its result from spilling.
  return tokens.map(({ value }, i) => ours[i] ?? (value === "@" && ours[i + 1] ? "" : value)).join("");
}

/** Text in quotes, or a whole argument such as 5Y, 65bp or ATM+25bp. */
const BARE_TERM =
  /"(?:[^"]|"")*"|'[^']*'|(?<=[(,;{]\s*)(ATM(?:[+-][\d.]+(?:bps?|%))?|-?(?:[\d.]+(?:[DWMY]|bps?))+)(?=\s*[),;}])/gi;

/** The formula with quotes around its tenors and basis points, and the first of them. Undefined if none lacks them. */
export function withQuotes(formula: string): { readonly term: string; readonly formula: string } | undefined {
  const term = [...formula.matchAll(BARE_TERM)].find(([, bare]) => bare)?.[1];
  if (term === undefined) return undefined;
  return { term, formula: formula.replace(BARE_TERM, (whole, bare?: string) => (bare ? `"${bare}"` : whole)) };
}
