import { isTyped, type Source } from "../workbook/references";
import type { Workbook } from "../workbook/workbook";
import { type PaneCalibrator, fieldsOf, functionOf, listsQuotes, parameterNames } from "./calibrator";
import { calibratorNamed } from "./calibrators";
import type { Setup } from "./setup";

/** The workbook's setting. Each line of it is one set-up in JSON, so that a bad line costs no other. */
export const SETUPS_KEY = "numeraire.setups";
const VERSION = 1;
export const MOST_NAME_CHARACTERS = 80;

export interface NamedSetup {
  readonly name: string;
  readonly calibrator: PaneCalibrator;
  readonly setup: Setup;
}

/** A line as it is stored, with what it holds or why it cannot be opened. */
export type Stored = { readonly line: string; readonly name: string | undefined } & (
  | { readonly opened: NamedSetup; readonly fault?: never }
  | { readonly fault: "damaged" | "newer"; readonly opened?: never }
);

type Check = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const text: Check = (value) => typeof value === "string";
const flag: Check = (value) => typeof value === "boolean";
const from =
  (least: number): Check =>
  (value) =>
    Number.isInteger(value) && Number(value) >= least;
const maybe =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const recordOf =
  (check: Check): Check =>
  (value) =>
    isObject(value) && Object.values(value).every(check);
/** A key that is not known would be a choice that is silently lost. */
const shape =
  (checks: Record<string, Check>): Check =>
  (value) =>
    isObject(value) &&
    Object.keys(value).every((key) => Object.hasOwn(checks, key)) &&
    Object.entries(checks).every(([key, check]) => check(value[key]));

const isBinding = shape({
  sheetId: text,
  sheetName: text,
  row: from(0),
  column: from(0),
  rows: from(1),
  columns: from(1),
  name: maybe(text),
  isSpill: maybe(flag),
});
const isVersionOne = shape({
  version: (value) => value === 1,
  name: text,
  function: text,
  inputs: recordOf((value) => isBinding(value) || shape({ typed: text })(value)),
  options: recordOf(text),
  parameters: recordOf(shape({ start: maybe(text), min: maybe(text), max: maybe(text), fixed: maybe(flag) })),
  quotes: recordOf(shape({ weight: maybe(text), excluded: maybe(flag) })),
});

/** A later release may add functions, arguments and options without changing the format. */
function isKnown(calibrator: PaneCalibrator, { inputs, options, parameters, quotes }: Setup): boolean {
  const fields = Object.keys(fieldsOf(calibrator));
  const within = (record: object, names: readonly string[]): boolean =>
    Object.keys(record).every((name) => names.includes(name));
  return (
    within(inputs, functionOf(calibrator).argumentNames) &&
    within(options, fields) &&
    within(parameters, parameterNames(calibrator)) &&
    (listsQuotes(calibrator) || within(quotes, []))
  );
}

function parseLine(line: string): Stored {
  let data: unknown;
  try {
    data = JSON.parse(line);
  } catch {
    return { line, name: undefined, fault: "damaged" };
  }
  const { name: given, version } = isObject(data) ? data : ({} as Record<string, unknown>);
  const name = typeof given === "string" ? given : undefined;
  if (typeof version === "number" && version > VERSION) return { line, name, fault: "newer" };
  if (name === undefined || !isVersionOne(data)) return { line, name, fault: "damaged" };
  const { inputs, options, parameters, quotes, function: functionName } = data as Setup & { function: string };
  const [calibrator, setup] = [calibratorNamed(functionName), { inputs, options, parameters, quotes }];
  if (!calibrator || !isKnown(calibrator, setup)) return { line, name, fault: "newer" };
  return { line, name, opened: { name, calibrator, setup } };
}

export async function storedSetups(workbook: Workbook): Promise<Stored[]> {
  return ((await workbook.setting(SETUPS_KEY)) ?? "").split("\n").filter(Boolean).map(parseLine);
}

const store = (workbook: Workbook, lines: readonly string[]): Promise<void> =>
  workbook.saveSetting(SETUPS_KEY, lines.join("\n") || undefined);

export const isNamed =
  (name: string) =>
  (stored: Stored): boolean =>
    stored.name?.toLowerCase() === name.toLowerCase();

/** Replaces a set-up of the same name, unless that one cannot be opened. Every other line stays as it is. */
export async function saveSetup(workbook: Workbook, { name, calibrator, setup }: NamedSetup): Promise<void> {
  const stored = await storedSetups(workbook);
  const namesake = stored.find(isNamed(name));
  if (namesake?.fault) throw new Error(`"${name}" is a set-up that cannot be opened here. Choose another name.`);
  const line = JSON.stringify({ version: VERSION, name, function: calibrator.functionName, ...setup });
  await store(workbook, [...stored.map((old) => (old === namesake ? line : old.line)), ...(namesake ? [] : [line])]);
}

export async function deleteSetup(workbook: Workbook, { line }: Stored): Promise<void> {
  const lines = (await storedSetups(workbook)).map((stored) => stored.line);
  await store(
    workbook,
    lines.filter((other) => other !== line),
  );
}

/** The set-up on the workbook's sheets as they are now. A copy of a workbook may give them new ids: then names serve. */
export async function onCurrentSheets(workbook: Workbook, setup: Setup): Promise<Setup> {
  const sheets = await workbook.sheets();
  function moved(source: Source | undefined): Source | undefined {
    if (!source || isTyped(source)) return source;
    const sheet =
      sheets.find(({ sheetId }) => sheetId === source.sheetId) ??
      sheets.find(({ sheetName }) => sheetName === source.sheetName);
    return { ...source, ...sheet };
  }
  const inputs = Object.entries(setup.inputs).map(([name, source]) => [name, moved(source)] as const);
  return { ...setup, inputs: Object.fromEntries(inputs) };
}
