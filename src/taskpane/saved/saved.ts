// What a screen keeps in the workbook. Workbooks hold these keys and shapes for years: add to them, and never change one.

export type Check = (value: unknown) => boolean;

/** One piece of a screen's state. Its value is plain data. */
export interface Saved<T> {
  readonly key: string;
  readonly initial: T;
  /** Whether a stored value has the right shape. If not, the set-up is damaged. */
  readonly fits: Check;
  /** Whether this release knows all that the value names. If not, the set-up is from a newer one. */
  isKnown?(value: T): boolean;
  /** Whether it belongs in a named set-up of this state. By default it does. */
  counts?(state: ScreenState): boolean;
  /** Shown under the name of a set-up. */
  caption?(value: T): string | undefined;
}

/** By key. A piece that is missing has its initial value. */
export type ScreenState = Readonly<Record<string, unknown>>;

/** A screen, as far as its set-ups go. They are stored under its title. */
export interface SavingScreen {
  readonly title: string;
  readonly saves?: readonly Saved<unknown>[];
}

export function valueIn<T>(state: ScreenState, { key, initial }: Saved<T>): T {
  return Object.hasOwn(state, key) ? (state[key] as T) : initial;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The checks of which a `fits` is made. */
export const is = {
  text: (value: unknown): boolean => typeof value === "string",
  flag: (value: unknown): boolean => typeof value === "boolean",
  number: (value: unknown): boolean => typeof value === "number",
  wholeFrom:
    (least: number): Check =>
    (value) =>
      Number.isInteger(value) && Number(value) >= least,
  maybe:
    (check: Check): Check =>
    (value) =>
      value === undefined || check(value),
  listOf:
    (check: Check): Check =>
    (value) =>
      Array.isArray(value) && value.every(check),
  recordOf:
    (check: Check): Check =>
    (value) =>
      isRecord(value) && Object.values(value).every(check),
  /** A key that is not known would be a choice that is silently lost. */
  shape:
    (checks: Record<string, Check>): Check =>
    (value) =>
      isRecord(value) &&
      Object.keys(value).every((key) => Object.hasOwn(checks, key)) &&
      Object.entries(checks).every(([key, check]) => check(value[key])),
};

const SOURCES = [
  is.shape({ typed: is.text }),
  is.shape({ draft: is.text }),
  is.shape({
    sheetId: is.text,
    sheetName: is.text,
    row: is.wholeFrom(0),
    column: is.wholeFrom(0),
    rows: is.wholeFrom(1),
    columns: is.wholeFrom(1),
    name: is.maybe(is.text),
    isSpill: is.maybe(is.flag),
    isTable: is.maybe(is.flag),
    anchor: is.maybe(is.text),
  }),
];

/** Where a screen's inputs come from, by name. */
export const areSources = is.recordOf((value) => SOURCES.some((check) => check(value)));

export const namesOnly = (record: object, names: readonly string[]): boolean =>
  Object.keys(record).every((name) => names.includes(name));

export const savedFlag = (key: string): Saved<boolean> => ({ key, initial: false, fits: is.flag });

/** One of `names`, at first the first. */
export function savedChoice<Name extends string>(key: string, names: readonly Name[]): Saved<Name> {
  return { key, initial: names[0], fits: is.text, isKnown: (name) => names.includes(name) };
}

/** Any of `names`. */
export function savedTicks<Name extends string>(
  key: string,
  names: readonly Name[],
  initial: readonly NoInfer<Name>[] = names,
): Saved<readonly Name[]> {
  return { key, initial, fits: is.listOf(is.text), isKnown: (ticked) => ticked.every((name) => names.includes(name)) };
}

/** Options as they were typed, by name. */
export function savedOptions(key: string, fields: object): Saved<Readonly<Record<string, string>>> {
  return {
    key,
    initial: {},
    fits: is.recordOf(is.text),
    isKnown: (options) => namesOnly(options, Object.keys(fields)),
  };
}
