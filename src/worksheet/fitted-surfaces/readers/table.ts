import { type Cell, type Grid, isBlankOrZero, type Spill } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { enforce, LIMITS } from "../../../cells/limits";
import { anyNumber } from "../../../cells/quantities";
import { choice, type Field, field, FieldSet, listField, optionalField, type ValuesOf } from "../../../cells/reader";
import { type Frame, placeOf, settingEntries, someLines, toFrame } from "../../../cells/table/frame";
import { Column, sortedRows } from "../../../cells/table/table";
import { date } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { isRateKind, MONEYNESS_RULES, type SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import {
  EXTRAPOLATIONS,
  type FittedSpan,
  type FittedSurface,
  type SurfaceForm,
  volFloor,
} from "../../../core/market/fitted-surfaces/surface";
import { parseTerm, type Term, termName, TRANSFORMS } from "../../../core/market/fitted-surfaces/terms";
import { type Day, isoDate } from "../../../core/time/day";
import { rowOn } from "../../curves/readers/curve-history";
import { readOnce } from "../../shared/by-content";
import { valuationDateField } from "../../shared/conventions";
import { quotingRows } from "../../vanilla/readers/volatility/quoting";
import { volSettings } from "../../vanilla/readers/volatility/rows";
import { bound, checkTerms, surfaceKind, term, termLabel, termsText, timeLetter } from "./fields";

/** What VOL.FIT spills: a frozen form, and its coefficients on one date or on many, oldest first. */
export interface SurfaceTable {
  readonly form: SurfaceForm;
  readonly rows: readonly (readonly number[])[];
  readonly dates: readonly Day[] | undefined;
  /** The date that a Valuation date setting picks. */
  readonly chosen?: Day;
  /** The months in a period of the fitted caps, if their table said. */
  readonly capMonths?: number;
}

const edge = (...synonyms: string[]): Field<number | undefined> => optionalField(anyNumber, "", synonyms);
const SETTINGS = new FieldSet({
  ...volSettings,
  kind: optionalField(surfaceKind, ""),
  terms: listField(term, ""),
  transform: optionalField(choice(TRANSFORMS), ""),
  bound: optionalField(bound, ""),
  moneyness: field(choice(MONEYNESS_RULES), "forward", ""),
  extrapolation: optionalField(choice(EXTRAPOLATIONS), ""),
  mMin: edge(),
  mMax: edge(),
  tMin: edge("E min"),
  tMax: edge("E max"),
  lMin: edge(),
  lMax: edge(),
  valuationDate: valuationDateField,
});
type Settings = ValuesOf<typeof SETTINGS.fields>;

/** Settings are few, so they are looked for only this far in. */
const REACH = 60;
const termIn = (cell: Cell): Term | undefined => (typeof cell === "string" ? parseTerm(cell) : undefined);

export function isFittedSurface(grid: Grid): boolean {
  let looked = 0;
  for (const row of grid) {
    const first = row.find(Boolean);
    if (first === undefined) continue;
    if (/^(transform|terms|intercept)$/.test(labelKey(first)) || row.includes("Intercept")) return true;
    if (++looked === REACH) break;
  }
  return false;
}

export const readSurfaceTable: (grid: Grid) => SurfaceTable = readOnce(surfaceTable);

function surfaceTable(grid: Grid): SurfaceTable {
  const frame = toFrame(grid);
  const isHeader = (line: readonly Cell[]): boolean => /^(date|step)$/.test(labelKey(line[0])) && line.some(termIn);
  const header = frame.lines.findIndex(isHeader);
  const above = someLines(frame, (_, i) => header < 0 || i < header);
  const pairs = someLines(above, ([label]) => termIn(label) !== undefined);
  // The text of Status and Notes is no setting, whatever it says.
  const rest = someLines(above, ([label]) => !termIn(label) && !/^(status|notes)$/.test(labelKey(label)));
  const settings = SETTINGS.values(settingEntries(rest, SETTINGS));
  if (header >= 0 && pairs.lines.length > 0)
    throw new BadInput("has coefficients both above its header and under it. Keep one of the two.");
  const { terms, rows, dates } = header < 0 ? readPairs(pairs) : readRows(frame, header);
  const form = formOf(settings, terms);
  return { form, rows, dates, chosen: settings.valuationDate, capMonths: settings.frequency };
}

type Coefficients = Pick<SurfaceTable, "rows" | "dates"> & { readonly terms: readonly Term[] };

function readPairs(pairs: Frame): Coefficients {
  const values = pairs.lines.map(([label, cell = null]) => at(String(label), () => anyNumber.read(cell)));
  return { terms: pairs.lines.map(([label]) => termIn(label)!), rows: [values], dates: undefined };
}

function readRows(frame: Frame, header: number): Coefficients {
  const labels = frame.lines[header];
  const indexes = labels.flatMap((label, index) => (termIn(label) ? [index] : []));
  const records = someLines(frame, (line, i) => i > header && !line.every(isBlankOrZero));
  if (records.lines.length === 0) throw new BadInput("has a header but no data. Select the rows under it too.");
  enforce(LIMITS.rows, records.lines.length);
  const columnAt = (index: number): Column => new Column(String(labels[index]), records, index, false, undefined);
  const columns = indexes.map((index) => columnAt(index).read(anyNumber));
  const dates = labelKey(labels[0]) === "date" ? columnAt(0).read(date) : undefined;
  const source = { place: (row: number): string => placeOf(records, row) };
  const order = dates ? sortedRows(source, "date", dates, ...columns) : [...records.lines.keys()];
  return {
    terms: indexes.map((index) => termIn(labels[index])!),
    rows: order.map((row) => columns.map((column) => column[row])),
    dates: dates && order.map((row) => dates[row]),
  };
}

function formOf(settings: Settings, terms: readonly Term[]): SurfaceForm {
  const lacking = (what: string): BadInput =>
    new BadInput(`is a fitted surface without ${what}. Select all that VOL.FIT spills.`);
  const { kind, transform, moneyness } = settings;
  if (kind === undefined) throw lacking("its Kind");
  if (transform === undefined) throw lacking("its Transform");
  if (transform === "logit" && settings.bound === undefined) throw lacking("its Bound");
  if (transform !== "logit" && settings.bound !== undefined)
    throw new BadInput("means nothing unless the Transform is logit. Remove it.", "Bound");
  if (terms.length === 0) throw lacking("coefficients");
  checkTerms(terms, kind);
  const names = (list: readonly Term[]): string =>
    list
      .map((one) => termName(one))
      .sort()
      .join();
  if (settings.terms && names(settings.terms) !== names(terms))
    throw new BadInput(
      `do not match the coefficients, which are of ${termsText(terms, kind)}. Select them all.`,
      "Terms",
    );
  if (isRateKind(kind) && moneyness === "legacy")
    throw new BadInput("has no legacy form for caps and swaptions. Set it to forward.", "Moneyness");
  const quoting = { type: settings.volType ?? (isRateKind(kind) ? "normal" : "lognormal"), shift: settings.shift ?? 0 };
  if (quoting.shift > 0 && (quoting.type === "normal" || !isRateKind(kind)))
    throw new BadInput("is only for the lognormal volatilities of caps and swaptions. Remove it.", "Shift");
  if (quoting.type === "normal" && !isRateKind(kind))
    throw new BadInput(`must be lognormal for ${kind} volatilities. Change it.`, "Vol type");

  const interval = (letter: string, min = -Infinity, max = Infinity): FittedSpan => {
    if (min > max) throw new BadInput(`is above ${letter} max. Swap the two.`, `${letter} min`);
    return { min, max };
  };
  const range = {
    m: interval("M", settings.mMin, settings.mMax),
    t: interval(timeLetter(kind), settings.tMin, settings.tMax),
    l: interval("L", settings.lMin, settings.lMax),
  };
  const { extrapolation = "flat" } = settings;
  const link = { transform, bound: settings.bound ?? Infinity, floor: volFloor(quoting) };
  return { ...link, kind, quoting, terms, moneyness, range, extrapolation };
}

/** Of a history, the row of its Valuation date setting; or else that of `today` or the week before; or else the latest. */
export function surfaceOn({ form, rows, dates, chosen }: SurfaceTable, today: Day | undefined): FittedSurface {
  if (dates && chosen !== undefined && !dates.includes(chosen))
    throw new BadInput(`has no row for its Valuation date, ${isoDate(chosen)}. Use a date that it has.`);
  return { form, coefficients: rows[dates ? rowOn(dates, chosen ?? today) : rows.length - 1] };
}

/** The surface that a pricer of one of these kinds takes from what VOL.FIT spills. */
export function readFittedSurface(grid: Grid, kinds: readonly SurfaceKind[], today: Day | undefined): FittedSurface {
  const table = readSurfaceTable(grid);
  requireKind(table.form, kinds);
  return surfaceOn(table, today);
}

export function requireKind({ kind }: SurfaceForm, kinds: readonly SurfaceKind[]): void {
  if (!kinds.includes(kind))
    throw new BadInput(`is a surface of ${kind} volatilities. Give one fitted with kind=${kinds.join(" or kind=")}.`);
}

/** The settings rows that read back as the form. */
export function formRows(form: SurfaceForm, capMonths?: number): Spill {
  const { kind, range } = form;
  const edges = (letter: string, { min, max }: FittedSpan): Spill =>
    [
      [`${letter} min`, min],
      [`${letter} max`, max],
    ].filter(([, value]) => Number.isFinite(value));
  return [
    ["Kind", kind],
    ...quotingRows(form.quoting, isRateKind(kind) && form.quoting.type === "lognormal"),
    ...(capMonths === undefined ? [] : [["Frequency", `${capMonths}M`]]),
    ["Terms", termsText(form.terms, kind)],
    ["Transform", form.transform],
    ...(form.transform === "logit" ? [["Bound", form.bound]] : []),
    ["Moneyness", form.moneyness],
    ["Extrapolation", form.extrapolation],
    ...edges("M", range.m),
    ...edges(timeLetter(kind), range.t),
    ...(kind === "swaption" ? edges("L", range.l) : []),
  ];
}

/** With dates, the coefficients follow the diagnostics as a history. Without, they are rows of name and value. */
export function surfaceSpill({ form, rows, dates, capMonths }: SurfaceTable, diagnostics: Spill): Spill {
  const labels = form.terms.map((one) => termLabel(one, form.kind));
  const settings = formRows(form, capMonths);
  if (!dates) return [...settings, ...labels.map((label, j) => [label, rows[0][j]]), ...diagnostics];
  return [...settings, ...diagnostics, ["Date", ...labels], ...rows.map((row, i) => [dates[i], ...row])];
}
