import { noteLabel } from "../../cells/call-record";
import { type Cell, type Grid, isBlankOrZero, quoted } from "../../cells/cell";
import { isMarkedNote, labelKey, Vocabulary } from "../../cells/labels";
import { enforce, LIMITS } from "../../cells/limits";
import { anyNumber, likelyBlank, rate } from "../../cells/quantities";
import { FieldSet, optionalField, type Reader, type ValuesOf } from "../../cells/reader";
import { firstFilled, isFigure, placeOf, settingEntries, someLines } from "../../cells/table/frame";
import { Column, sortedRows, unitField } from "../../cells/table/table";
import { date } from "../../cells/times";
import { BadInput } from "../../core/errors";
import { logDiscountOf } from "../../core/market/curves/curve";
import type { Day } from "../../core/time/day";
import { readOnce } from "./by-content";
import { compounding } from "./conventions";
import { findHistory, type HistoryLayout, labelYears } from "./history-layout";
import { BLANK_GAP } from "./likely-blank";

/** Series that were seen together, oldest first. */
export interface History {
  /** Each series' label, as the user wrote it. */
  readonly names: readonly string[];
  /** A row for each observation, and in it a value for each series: NaN where it is missing. */
  readonly rows: readonly (readonly number[])[];
  readonly dates: readonly Day[] | undefined;
  /** "row 3", counted in the user's range. */
  place(row: number): string;
}

/** Continuously compounded rates, with the shortest tenor first. */
export interface RateHistory extends History {
  /** In years. */
  readonly tenors: readonly number[];
  readonly hasUnitSetting: boolean;
}

const settingFields = new FieldSet({
  unit: unitField,
  compounding: optionalField(compounding, "How the rates compound. By default, continuously."),
});

const KEY_LABELS = new Vocabulary([
  ["date", ["dates", "as of", "as of date", "observation date", "valuation date"]],
  ["period", ["day", "week", "month", "quarter", "year", "time", "time period", "step", "tenor", "maturity"]],
]);
/** Under a label such as Year, a smaller number is no date's serial. */
const LEAST_SERIAL = 10_000;
/** What data vendors write for a missing value. */
export const MISSING = /^(-|\.|n\/?a|nd|nan)$/i;

export function looksLikeDate(cell: Cell): boolean {
  return typeof cell === "number"
    ? cell >= LEAST_SERIAL
    : typeof cell === "string" && /^\d{1,4}([-/.])\d+\1\d/.test(cell);
}

/** Which positions hold the dates and the series. Other labels of a period, and columns of words, are notes. */
function rolesOf({ header, records: { lines } }: HistoryLayout): { dates?: number; series: number[] } {
  let dates: number | undefined;
  const series: number[] = [];
  header.forEach((label, index) => {
    const first = lines.find((line) => !isBlankOrZero(line[index]))?.[index] ?? null;
    if (typeof label === "string" && isMarkedNote(label)) return;
    const kind = isBlankOrZero(label) ? "period" : KEY_LABELS.find(String(label));
    const isDated = kind === "date" || (looksLikeDate(first) && (kind === "period" || typeof first === "string"));
    if (isDated && first !== null) dates ??= index;
    else if (kind === undefined && lines.some((line) => isFigure(line[index]))) series.push(index);
    else if (isBlankOrZero(label) && series.length > 0 && isFigure(first))
      throw new BadInput(`has figures without a label, such as ${quoted(first)}. Label every series.`);
  });
  return { dates, series };
}

export function orMissing(reader: Reader<number>): Reader<number> {
  const isMissing = (cell: Cell): boolean => cell === null || (typeof cell === "string" && MISSING.test(cell));
  return { ...reader, read: (cell, unit) => (isMissing(cell) ? NaN : reader.read(cell, unit)) };
}

/** The rows of the bare zeros that are likely empty cells: the values before and after are far off, on one side. */
function suspectZeros(values: readonly number[], isBareZero: (row: number) => boolean, far: number): number[] {
  const suspects: number[][] = [];
  let run: number[] = [];
  let before: number | undefined;
  const close = (after: number | undefined): void => {
    const [left, right] = [before ?? after ?? 0, after ?? before ?? 0];
    if (left * right > 0 && Math.min(Math.abs(left), Math.abs(right)) > far) suspects.push(run);
    [run, before] = [[], after];
  };
  values.forEach((value, row) => {
    if (isBareZero(row)) run.push(row);
    else if (run.length > 0 && !Number.isNaN(value)) close(value);
    else if (!Number.isNaN(value)) before = value;
  });
  close(undefined);
  return suspects.flat();
}

/** Fewer values tell too little of a series' usual move. */
const LEAST_FOR_MOVES = 20;

/** For a series in any unit: four of its usual moves. A return, or a yield in percent, comes that near to 0 by itself. */
function farFromZero(values: readonly number[]): number {
  const known = values.filter(Boolean);
  if (known.length < LEAST_FOR_MOVES) return BLANK_GAP;
  const squares = known.reduce((sum, value, t) => sum + (value - (known[t - 1] ?? value)) ** 2, 0);
  return Math.max(BLANK_GAP, 4 * Math.sqrt(squares / known.length));
}

/** @param likelyBlanks What becomes of a 0 that is likely an empty cell. */
function readSeries(layout: LayoutWithSettings, reader: Reader<number>, likelyBlanks: "missing" | "refused"): History {
  const { header } = layout;
  const roles = rolesOf(layout);
  if (roles.series.length === 0) throw new BadInput("has no series. Select the figures too, under their labels.");
  enforce(LIMITS.series, roles.series.length);
  header.forEach((label, index) => {
    if (!isBlankOrZero(label))
      noteLabel(String(label), index === roles.dates || roles.series.includes(index) ? "read" : "ignored");
  });
  // A dated row of nothing but zeros is a holiday, unless one series is all there is.
  const isEmpty = roles.series.length > 1 ? isBlankOrZero : (cell: Cell): boolean => cell === null;
  const records = someLines(layout.records, (line) => roles.series.some((index) => !isEmpty(line[index])));
  enforce(LIMITS.rows, records.lines.length);

  const { unit } = layout.settings;
  const columnAt = (index: number, takesUnit: boolean): Column =>
    new Column(String(header[index] || "Date"), records, index, takesUnit, unit);
  const columns = roles.series.map((index) => columnAt(index, true));
  const values = columns.map((column) => column.read(orMissing(reader)));
  const dates = roles.dates === undefined ? undefined : columnAt(roles.dates, false).read(date);
  const source = { place: (row: number): string => placeOf(records, row) };
  const comparable = values.map((series) => series.map((value) => (Number.isNaN(value) ? null : value)));
  const order = dates ? sortedRows(source, "date", dates, ...comparable) : records.lines.map((_, row) => row);

  const series = values.map((unsorted, j) => {
    const sorted = order.map((row) => unsorted[row]);
    const far = likelyBlanks === "refused" ? farFromZero(sorted) : BLANK_GAP;
    for (const i of suspectZeros(sorted, (k) => records.lines[order[k]][roles.series[j]] === 0, far)) {
      if (likelyBlanks === "refused") throw likelyBlank(source.place(order[i]), columns[j].label);
      sorted[i] = NaN;
    }
    return sorted;
  });
  const kept = order.map((_, i) => i).filter((i) => series.some((column) => !Number.isNaN(column[i])));
  return {
    names: columns.map(({ label }) => label),
    rows: kept.map((i) => series.map((column) => column[i])),
    dates: dates && kept.map((i) => dates[order[i]]),
    place: (row) => source.place(order[kept[row]]),
  };
}

type LayoutWithSettings = HistoryLayout & { readonly settings: ValuesOf<typeof settingFields.fields> };

function layoutOf(grid: Grid): LayoutWithSettings {
  const layout = findHistory(grid, settingFields);
  if (layout) {
    const labels = layout.preamble.lines.map((line) => String(firstFilled(line)));
    // Above a fit's history of coefficients, the settings say how they were fitted, and change no series.
    const isFit = labels.some((label) => /^(rmse|blocks|bound|transform)$/.test(labelKey(label)));
    const others = isFit ? new Vocabulary(labels.map((label) => [label, []])) : undefined;
    return { ...layout, settings: settingFields.values(settingEntries(layout.preamble, settingFields, others)) };
  }
  throw new BadInput("has no header. Put a tenor or a name above each series, and select the figures under them too.");
}

/** A history of any named series. */
export function readHistory(grid: Grid, reader: Reader<number> = anyNumber): History {
  const layout = layoutOf(grid);
  if (layout.settings.compounding !== undefined)
    throw new BadInput("would do nothing here, as the series are used as they stand. Remove it.", "Compounding");
  const history = readSeries(layout, reader, "refused");
  const keys = history.names.map((name) => name.toLowerCase());
  const repeated = history.names.find((_, j) => keys.indexOf(keys[j]) < j);
  if (repeated !== undefined) throw new BadInput(`has two series named ${quoted(repeated)}. Rename one.`);
  return history;
}

/** A history of rates, with tenors for labels. */
export const readRateHistory: (grid: Grid) => RateHistory = readOnce(rateHistory);

function rateHistory(grid: Grid): RateHistory {
  const layout = layoutOf(grid);
  const history = readSeries(layout, rate, "missing");
  const { names } = history;
  const years = names.map((name) => {
    const tenor = labelYears(name);
    if (tenor === undefined) throw new BadInput(`${quoted(name)} is no tenor. Label each column as in 6M or 10Y.`);
    return tenor;
  });
  const order = sortedRows({ place: (j) => quoted(names[j]) }, "tenor", years, [...names.keys()]);
  const { compounding: terms = "continuous", unit } = layout.settings;
  const continuous = (zero: number, j: number, row: number): number => {
    const converted = terms === "continuous" ? zero : -logDiscountOf(zero, years[j], terms) / years[j];
    if (Number.isNaN(zero) || Number.isFinite(converted)) return converted;
    throw new BadInput("is too far below zero to compound. Check its unit.", history.place(row), names[j]);
  };
  return {
    ...history,
    names: order.map((j) => names[j]),
    tenors: order.map((j) => years[j]),
    hasUnitSetting: unit !== undefined,
    rows: history.rows.map((values, row) => order.map((j) => continuous(values[j], j, row))),
  };
}

/** Whether a table is rates under three tenors or more, on dates or in several rows, and not one curve. */
export function isRateHistory(grid: Grid): boolean {
  const layout = findHistory(grid, settingFields);
  if (!layout || layout.header.filter((label) => labelYears(label) !== undefined).length < 3) return false;
  const { lines, lineWord } = layout.records;
  // Two columns of rates beside their tenors are a discount and a projection curve.
  return lines.length > (lineWord === "row" ? 1 : 2) || lines[0].some(looksLikeDate);
}
