import type { Cell, Grid } from "../../cells/cell";
import type { Fields } from "../../cells/reader";
import { catalogue } from "../../worksheet/catalogue";
import type { WorksheetFunction } from "../../worksheet/define";

/** Where the build puts the pages of docs/reference, from the root of the site. */
export const REFERENCE_FOLDER = "docs/reference/";

export function referenceLink(name: string): string {
  const lower = name.toLowerCase();
  return `${REFERENCE_FOLDER}${lower.split(".")[0]}.html#${lower.replaceAll(".", "")}`;
}

export function functionNamed(name: string): WorksheetFunction | undefined {
  return catalogue.find((description) => description.name === name.toUpperCase());
}

export function shownSignature({ name, arguments: args }: WorksheetFunction): string {
  const names = Object.entries(args).map(([argument, { optional }]) => (optional ? `[${argument}]` : argument));
  return `${name}(${names.join(", ")})`;
}

export function optionsOf({ arguments: args }: WorksheetFunction): Fields {
  return Object.fromEntries(Object.values(args).flatMap(({ options }) => Object.entries(options ?? {})));
}

/** An argument as it is typed in a formula. */
export function literal(argument: Cell | Grid | undefined): string {
  if (argument === null || argument === undefined) return "";
  if (typeof argument === "string") return `"${argument.replaceAll('"', '""')}"`;
  if (typeof argument !== "object") return String(argument).toUpperCase();
  return `{${argument.map((row) => row.map((cell) => literal(cell ?? "")).join(",")).join(";")}}`;
}
