// How results are shown: in the pane, in what it writes, and in cells where Excel takes formatted numbers.

import { type Grid, toGrid } from "../cells/cell";
import { BoundedCache } from "../core/cache";
import { LAST_DAY } from "../core/time/day";
import type { ResultKind, ResultKinds, WorksheetFunction } from "./define";
import { AMOUNT, DATE, decimals, GENERAL, percent, SCIENTIFIC } from "./examples/styles";

type Table = readonly (readonly unknown[])[];

/** The first that matches a label speaks for it. Any other label is a `number`. */
const BY_LABEL: readonly (readonly [label: RegExp, kind: ResultKind])[] = [
  [/^(id|name|steps?|paths?|dates|rows|count|size|quotes|scenario|seed|observations|pricings)$|[(]/i, "number"],
  [/delta|gamma|vega|rho|cs01|01$|p&l|cva|dva|\b(ee|ene|e?epe|pfe|ead|pv|var|es)\b|total|amount|notional/i, "amount"],
  [/\bdates?\b|maturity|expiry|\b(start|end)$|^(pay(ment)?|fixing|from|to|until|origin|pillar|holiday|time)$/i, "time"],
  [/^(mean|median|[\d.]+%|path \d+)$/i, "level"],
  [/(rate|zero|forward|spread|vol|yield|hazard|recovery|attach|detach|correlation|coupon|strike|running)$/i, "rate"],
  [/^(market|model|error|rmse|max error|proxy error|upfront|index basis|shift)$/i, "rate"],
];

/** Where a family means something else by a label. A function's own `formats` come before these. */
const BY_FUNCTION: readonly (readonly [name: RegExp, kinds: ResultKinds])[] = [
  [/^DATES\.(ADD|SCHEDULE|CDSMATURITY)$/, { Result: "date" }],
  [/^(EQUITY|FX|VOL)\./, { Forward: "number", forward: "number", Strike: "number", strike: "number" }],
  [/^FX\.STRIKE$|\.ZCOPTION$/, { Result: "number" }],
  [/^(VOL\.AT|LMN\.CDS)$/, { Result: "rate" }],
  [/^CDO\.(SPREAD|UPFRONT)$/, { Price: "rate" }],
  [/^(HW1F|HW2F|SHORTRATE|LMM)\.SIMULATE$/, { "*": "rate" }],
  [/^(XVA|PORTFOLIO)\./, { "*": "amount" }],
  [/^(ESG|SERIES|CHEB)\./, { "*": "level" }],
];

/** What gave a table. */
export interface ResultOrigin {
  readonly description: Pick<WorksheetFunction, "name" | "formats">;
  /** The option `output`, unless it is the default. It names a result that has no labels. */
  readonly output?: string;
}

/** The origin of what `description` gives with these options, as text or as cells. */
export function resultOrigin(description: WorksheetFunction, options: unknown): ResultOrigin {
  const argument = Object.values(description.arguments).find(({ kind }) => kind === "options");
  const outputIn = (grid: Grid): unknown => (argument?.read(grid, "options") as { output?: unknown })?.output;
  try {
    const output = outputIn(toGrid(options));
    return { description, output: typeof output === "string" && output !== outputIn([[null]]) ? output : undefined };
  } catch {
    // The call itself refuses these options, and so has no result to show.
    return { description };
  }
}

const familyKinds = new BoundedCache<string, readonly ResultKinds[]>(1024);
const usualKinds = new BoundedCache<string, ResultKind | null>(1024);

function kindOf(label: string, origin?: ResultOrigin): ResultKind {
  const { name = "", formats } = origin?.description ?? {};
  const ofFamily = familyKinds.remember(name, () =>
    BY_FUNCTION.flatMap(([names, kinds]) => (names.test(name) ? [kinds] : [])),
  );
  const overrides = formats ? [formats, ...ofFamily] : ofFamily;
  const own = (key: string): ResultKind | undefined => overrides.find((kinds) => Object.hasOwn(kinds, key))?.[key];
  const word = label === "Result" ? (name.split(".").at(-1) ?? "") : label;
  const usual = usualKinds.remember(word, () => BY_LABEL.find(([labels]) => labels.test(word))?.[1] ?? null);
  return own(label) ?? (usual === "time" || usual === "number" ? usual : (own("*") ?? usual ?? "number"));
}

/** The serials of 1902 and 1927. A count may stand under a label such as Origin, and is seldom as large as the second. */
const FIRST_SERIAL = { date: 1000, time: 10_000 };
/** Above this a figure under a rate's label is a price. */
const LARGEST_RATE = 5;
/** Smaller figures are mostly zeros unless they have an exponent. */
const TINY = 1e-5;

function isSerial(kind: ResultKind, value: unknown): boolean {
  if (kind !== "date" && kind !== "time") return false;
  return typeof value === "number" && Number.isInteger(value) && value >= FIRST_SERIAL[kind] && value <= LAST_DAY;
}

/** One format for all of `numbers`, with about six digits of the largest. */
function formatOfSizes(kind: ResultKind, numbers: readonly number[]): string {
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const fewest = (...places: number[]): number =>
    places.find((digits) => numbers.every((value) => Math.round(value * 10 ** digits) / 10 ** digits === value)) ??
    places.at(-1)!;
  if (numbers.length === 0) return GENERAL;
  if (largest > 0 && largest < TINY) return SCIENTIFIC;
  if (kind === "rate" && largest <= LARGEST_RATE) return percent(fewest(4, 6) - 2);
  if (numbers.every(Number.isInteger)) return largest >= (kind === "amount" ? 1000 : 10_000) ? AMOUNT : GENERAL;
  if (largest >= 100_000) return AMOUNT;
  return decimals(largest >= 100 ? 2 : largest >= 10 ? fewest(2, 4) : fewest(2, 4, largest >= 0.001 ? 6 : 8));
}

/** A format for each of the cells under one label. It changes how they look, never what they hold. */
export function formatsUnder(label: string, cells: readonly unknown[], origin?: ResultOrigin): string[] {
  const kind = kindOf(label, origin);
  const sized = cells.filter((cell): cell is number => typeof cell === "number" && !isSerial(kind, cell));
  const shared = formatOfSizes(kind, sized);
  return cells.map((cell) => {
    if (isSerial(kind, cell)) return DATE;
    return kind === "level" && typeof cell === "number" ? formatOfSizes(kind, [cell]) : shared;
  });
}

export const isTenor = (cell: unknown): boolean => typeof cell === "string" && /^(\d+[DWMY])+$/i.test(cell);

const isTime = (cell: unknown): boolean =>
  typeof cell === "number" || isTenor(cell) || (typeof cell === "string" && /^\d{4}-\d\d-\d\d$/.test(cell));
const isAllText = (row: Table[number]): boolean => row.every((cell) => typeof cell === "string" && cell !== "");

/** The row of column labels: the first that is all text across the full width, with numbers under it. */
export function headerRow(table: Table): number | undefined {
  const found = table.findIndex(
    (row, r) =>
      r + 1 < table.length &&
      // After Id the labels may be maturities.
      (row[0] === "Id" ||
        String(row[0]).includes(AXES_MARK) ||
        (isAllText(row) && (row.length > 2 || isTime(table[r + 1][0]) || (r === 0 && row[0] !== "Model")))) &&
      table[r + 1].some((cell) => typeof cell === "number"),
  );
  if (found < 0) return undefined;
  // The first rows of data may be all text too.
  let first = found;
  while (first > 0 && table[first].length > 2 && isAllText(table[first - 1])) first--;
  return first;
}

/** A grid's corner names its two axes, as in "Strike \ Vol", and the second runs along that row. */
export const AXES_MARK = " \\ ";

/** How many rows at the top are a name and its value. */
export function namedRows(table: Table): number {
  const areNamed = table[0].length > 1 && table.every(([first]) => typeof first === "string" && !isTime(first));
  return headerRow(table) ?? (areNamed ? table.length : 0);
}

/**
 * A number format for each cell of a table.
 * @param label Says what the cells are, where the table has no labels.
 */
export function resultFormats(table: Table, origin?: ResultOrigin, label = origin?.output ?? "Result"): string[][] {
  const header = headerRow(table);
  const top = header === undefined ? namedRows(table) : header + 1;
  const body = table.slice(top);
  const [down, across] = header === undefined ? [] : String(table[header][0]).split(AXES_MARK);
  const under = (text: string, c: number): string[] =>
    formatsUnder(
      text,
      body.map((row) => row[c]),
      origin,
    );
  const labelOf = (c: number): string =>
    header === undefined || (across && c > 0) ? label : c === 0 ? down : String(table[header][c]);
  const columns = table[0].map((_, c) => under(labelOf(c), c));
  return table.map((row, r) => {
    if (r >= top) return columns.map((formats) => formats[r - top]);
    if (r === header) return formatsUnder(across ?? "Maturity", row, origin);
    return row.map((cell) => formatsUnder(String(row[0]), [cell], origin)[0]);
  });
}
