import { BadInput } from "../core/errors";
import { type Cell, type Grid, isBlankOrZero, quoted } from "./cell";
import type { Entry, Fields, FieldSet, ValuesOf } from "./fields";
import { didYouMean, listed, parseLabel, Vocabulary } from "./labels";
import { flag } from "./reader";

/** A semicolon or a new line; or a comma, where what follows is surely another option. */
const SEPARATOR = /[;\n]|,(?=\s*[a-z][\w ]{0,40}=)/i;

/** Reads `"type=receiver; notional=1e6"`, or a range of names and values. */
export function readOptions<F extends Fields>(grid: Grid, options: FieldSet<F>): ValuesOf<F> {
  return options.values(optionEntries(grid, options));
}

export function optionEntries(grid: Grid, options: FieldSet): Entry[] {
  const entries: Entry[] = [];
  const firstColumn = firstUsedColumn(grid);
  for (const row of grid) {
    const [key, ...cells] = row.slice(firstColumn);
    const hasValue = cells.some((cell) => !isBlankOrZero(cell));
    const last = entries.at(-1);
    if (typeof key === "string") {
      const isName = !key.includes("=") && options.vocabulary.find(key) !== undefined;
      if (isName && cells.length > 0) entries.push(rowEntry(key, cells, options));
      else if (hasValue && !key.includes("=") && owners(key, options).length === 0) throw unknownOption(key, options);
      else for (const cell of [key, ...cells]) entries.push(...textEntries(cell, options));
    } else if (!isBlankOrZero(key)) throw nameless(key);
    else if (hasValue && last && options.fields[last.name].isList) entries.push({ ...last, cells });
    else if (hasValue) for (const cell of cells) entries.push(...textEntries(cell, options));
  }
  return entries;
}

/** Refuses the first of these options that was given, since it would be ignored. */
export function refuseOptions<Given>(given: Given, names: readonly (keyof Given & string)[], problem: string): void {
  const name = names.find((option) => given[option] !== undefined);
  if (name) throw new BadInput(problem, "options", name);
}

/** The same, in the usual words. A `reason` is "without instruments", say. */
export function refuseIdle<Given>(given: Given, names: readonly (keyof Given & string)[], reason: string): void {
  refuseOptions(given, names, `means nothing ${reason}. Leave it out.`);
}

function firstUsedColumn(grid: Grid): number {
  let first = grid[0].length - 1;
  for (const row of grid) for (let c = 0; c < first; c++) if (!isBlankOrZero(row[c])) first = c;
  return first;
}

function entry(label: string, cells: readonly Cell[], options: FieldSet): Entry {
  const name = options.vocabulary.find(label);
  if (name === undefined) throw unknownOption(label, options);
  return { name, label: name, unit: parseLabel(label).unit, cells };
}

/** Cells after the value may be notes, but an option among them must not be lost. */
function rowEntry(label: string, cells: readonly Cell[], options: FieldSet): Entry {
  const stray = cells.slice(1).find((cell) => typeof cell === "string" && options.vocabulary.find(cell.split("=")[0]));
  if (stray) throw new BadInput(`${quoted(stray)} stands beside another option. Give each a row of its own.`);
  return entry(label, cells, options);
}

function textEntries(cell: Cell, options: FieldSet): Entry[] {
  if (isBlankOrZero(cell)) return [];
  if (typeof cell !== "string") throw nameless(cell);
  const entries: Entry[] = [];
  for (const part of cell.split(SEPARATOR)) {
    const equals = part.indexOf("=");
    if (equals >= 0)
      entries.push(entry(part.slice(0, equals).trim(), [part.slice(equals + 1).trim() || null], options));
    else if (part.trim() !== "") entries.push(bareWord(part.trim(), options));
  }
  return entries;
}

function owners(word: string, options: FieldSet): string[] {
  return Object.keys(options.fields).filter((name) => options.fields[name].reader.recognises?.(word));
}

function bareWord(word: string, options: FieldSet): Entry {
  const names = owners(word, options);
  if (names.length === 1) return entry(names[0], [word], options);
  if (names.length > 1)
    throw new BadInput(`${quoted(word)} could mean several things. Write ${listed(names.map((n) => `${n}=${word}`))}.`);
  const name = options.vocabulary.find(word);
  if (name !== undefined) return entry(name, [options.fields[name].reader === flag ? true : null], options);

  const words = Object.entries(options.fields).flatMap(([key, { reader }]) => [
    key,
    ...(reader.recognises ? (reader.choices ?? []) : []),
  ]);
  const hint = didYouMean(new Vocabulary(words.map((known) => [known, []])).nearest(word));
  throw new BadInput(
    `${quoted(word)} is ${hint ? "not known." : "not supported here."}${hint} Write options as name=value; name=value.`,
  );
}

function unknownOption(label: string, options: FieldSet): BadInput {
  const hint = didYouMean(options.vocabulary.nearest(label));
  if (hint) return new BadInput(`${quoted(label)} is not an option here.${hint}`);
  return new BadInput(`${quoted(label)} is not supported here. Leave it out: the function's help lists its options.`);
}

function nameless(cell: Cell): BadInput {
  return new BadInput(`${quoted(cell)} has no name. Write options as name=value, or as a range of names and values.`);
}
