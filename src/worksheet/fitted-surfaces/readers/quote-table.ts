import { loneCell } from "../../../cells/arguments";
import { type Cell, type Grid, isBlankOrZero } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import type { Reader } from "../../../cells/reader";
import { VOL_SYNONYMS } from "../../../cells/table/dictionary";
import { firstFilled, type Frame, isFigure, placeOf, someLines, toFrame, transposed } from "../../../cells/table/frame";
import { Column, sortedRows } from "../../../cells/table/table";
import { date, time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { isRateKind, type SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import { strikeQuoteReader } from "../../assets/readers/quote-grid";
import { isCube } from "../../vanilla/readers/volatility/cube";
import { findMatrix, isHeading, type Matrix, matrixSettings, readVolGrid } from "../../vanilla/readers/volatility/grid";
import { isQuoteHeader, labelsOf, PLACES, readQuoteList } from "./quote-list";
import {
  atTheMoney,
  chooseKind,
  isDelta,
  notCaplets,
  type QuotedDay,
  type QuoteHint,
  quoteReader,
  type QuoteTable,
  type QuoteTerms,
  quotingOf,
  SET_KIND,
  STRIKE_LABELS,
  strikeReader,
  timeLabel,
} from "./quote-terms";
import { isFittedSurface } from "./table";

const LABELS = labelsOf(PLACES);
/** Titles and settings are few, so the header is looked for only this far in. */
const REACH = 60;
/** A smaller number is a time or a strike, and no date's serial. */
const LEAST_SERIAL = 20_000;

const labelOf = (cell: Cell): string | undefined => LABELS.find(cell);
const isDate = (cell: Cell): boolean =>
  typeof cell === "number" ? cell >= LEAST_SERIAL : isFigure(cell) && /\d{4}/.test(String(cell));

/** A history with a row for each date, under a header row for each of Expiry, Strike and the like. */
export interface Panel {
  readonly preamble: Frame;
  readonly headers: Frame;
  readonly records: Frame;
}

/** It takes two header rows, or a Date row under one: a single row could head a grid whose expiries are dates. */
function findPanel(frame: Frame): Panel | undefined {
  const { lines } = frame;
  const first = lines.slice(0, REACH).findIndex(([label]) => labelOf(label));
  if (first < 0) return undefined;
  let end = first;
  while (end < lines.length && labelOf(lines[end][0])) end++;
  const hasDateRow = /^dates?$/i.test(String(lines[end]?.[0]));
  const start = hasDateRow ? end + 1 : end;
  if (start - first < 2 || start >= lines.length || !isDate(firstFilled(lines[start]))) return undefined;
  return {
    preamble: someLines(frame, (_, i) => i < first),
    headers: someLines(frame, (_, i) => i >= first && i < end),
    records: someLines(frame, (_, i) => i >= start),
  };
}

function readQuotePanel({ preamble, headers, records }: Panel, hint: QuoteHint): QuoteTable {
  const settings = matrixSettings({ preamble, body: records });
  const names = headers.lines.map(([label]) => labelOf(label)!);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) throw new BadInput(`has two rows of ${repeated}. Keep one.`);
  const has = (label: string): boolean => names.includes(label);
  const hasDeltas = headers.lines.some((line) => line.some(isDelta));
  const kind = chooseKind(hint, (label) => has(label) || (label === "Delta" && hasDeltas));
  const quoting = quotingOf(kind, settings, hint);

  const used = (_: readonly Cell[], index: number): boolean =>
    index > 0 && records.lines.some((line) => isFigure(line[index]));
  const series = someLines(transposed(headers), used);
  enforce(GUARDS.surfaceQuotes, series.lines.length * records.lines.length);
  const heading = <T>(label: string, reader: Reader<T>, isMerged: boolean): T[] => {
    const row = names.indexOf(label);
    // A heading merged over several columns is in the first of them only.
    let last: Cell = null;
    const filled = series.lines.map((line) => [(last = isMerged && isBlankOrZero(line[row]) ? last : line[row])]);
    return new Column(String(headers.lines[row][0]), { ...series, lines: filled }, 0, false, undefined).read(reader);
  };
  const labels = STRIKE_LABELS.filter(has);
  if (labels.length > 1) throw new BadInput(`has both a ${labels[0]} and a ${labels[1]} row. Keep one.`);
  const expiries = heading(timeLabel(kind, has), time, true);
  const tenors = kind === "swaption" ? heading("Tenor", time, true) : undefined;
  const strikes = labels.map((label) => heading(label, strikeReader(kind, label), false)).at(0);
  const terms = expiries.map((expiry, j): QuoteTerms => ({
    expiry,
    tenor: tenors?.[j],
    strike: strikes?.[j] ?? atTheMoney(kind),
  }));

  const reader = quoteReader(kind, quoting);
  const columns = series.lineNumbers.map((number, j) =>
    new Column(placeOf(series, j), records, records.crossNumbers.indexOf(number), true, settings.unit).read(reader),
  );
  const dates = at("Date", () => new Column("column 1", records, 0, false, undefined).read(date));
  const place = (row: number): string => placeOf(records, row);
  let blanks = 0;
  const distinct = sortedRows({ place }, "date", dates, ...columns).sort((a, b) => a - b);
  const days = distinct.map((row): QuotedDay => {
    const quoted = [...terms.keys()].filter((j) => columns[j][row] !== undefined);
    if (quoted.length > 0) blanks += terms.length - quoted.length;
    return {
      date: dates[row],
      terms: quoted.length === terms.length ? terms : quoted.map((j) => terms[j]),
      vols: quoted.map((j) => columns[j][row]!),
      source: (quote) => `${place(row)}, ${placeOf(series, quoted[quote])}`,
    };
  });
  return { kind, quoting, capMonths: settings.frequency, days, blanks };
}

/** The quotes of one date or of a history: a list, a panel or a grid. */
export function readQuoteTable(grid: Grid, hint: QuoteHint): QuoteTable {
  if (loneCell(grid) !== undefined || isFittedSurface(grid) || isCube(grid.slice(0, REACH)))
    throw new BadInput(
      "is one number or a fitted model, but quotes are needed. Select a table of them, with its header.",
    );
  const frame = toFrame(grid);
  const top = frame.lines.slice(0, REACH);
  if (top.some(isQuoteHeader) || isQuoteHeader(top.map(firstFilled))) return readQuoteList(grid, hint);
  const panel = findPanel(frame);
  if (panel) return readQuotePanel(panel, hint);
  const hasDeltas = top.some((line) => line.some(isDelta));
  const isOfRates = hint.kind ? isRateKind(hint.kind) : !(hint.hasSpot || hint.hasCarry || hasDeltas);
  const matrix = findMatrix(frame, (cell) => isHeading(cell) || isDelta(cell));
  if (!matrix)
    throw new BadInput(
      "is no grid, list or history of quotes. Give expiries down and strikes across, or labels such as Expiry, Strike and Vol.",
    );
  if (/^(dates?|as of)$/i.test(String(matrix.body.lines[0][0])))
    throw new BadInput(
      "looks like a history, but its header does not say what is quoted. Put rows labelled Expiry and Strike above the dates.",
    );
  if (isOfRates) return readRateGrid(matrix, hint);
  return readMarketGrid(
    grid,
    chooseKind(hint, (label) => label === "Delta" && hasDeltas),
    hint,
  );
}

function readRateGrid(matrix: Matrix, hint: QuoteHint): QuoteTable {
  try {
    const { rows, capMonths, quoting: found } = readVolGrid(matrix, hint);
    const kind = rows[0]?.kind ?? hint.kind ?? "cap";
    if (kind === "caplet")
      throw new BadInput(
        "has expiries against strikes, as caplets do. For flat cap volatilities, write Maturity in its corner.",
      );
    if (hint.kind && hint.kind !== kind)
      throw new BadInput(`quotes ${kind}s, but kind is ${hint.kind}. Make them agree.`);
    const quoting = quotingOf(kind, { volType: found.type, shift: found.shift, frequency: capMonths }, hint);
    const terms = rows.map(({ expiry, tenor, strike }) => ({
      expiry: expiry ?? tenor!,
      tenor: expiry && tenor,
      strike,
    }));
    const day = { date: undefined, terms, vols: rows.map(({ vol }) => vol), source: (i: number) => rows[i].source };
    return { kind, quoting, capMonths, days: [day], blanks: 0 };
  } catch (error) {
    if (hint.kind || !(error instanceof BadInput)) throw error;
    throw new BadInput(`${error.problem} (Read as caps or swaptions. ${SET_KIND})`, ...error.places);
  }
}

const readQuotes = strikeQuoteReader("Vol", VOL_SYNONYMS);

/** As the equity, FX and inflation pricers read a grid. */
function readMarketGrid(grid: Grid, kind: SurfaceKind, hint: QuoteHint): QuoteTable {
  // That reader leaves out the cells that give undefined.
  const vols = quoteReader(kind, { type: "lognormal", shift: 0 }) as Reader<number>;
  const { quotes, byExpiry, settings } = readQuotes(grid, (axis) => strikeReader(kind, axis), vols);
  if (kind === "inflation" && !byExpiry) throw notCaplets();
  const day = {
    date: undefined,
    terms: quotes.map(({ when, strike }) => ({ expiry: when, strike: strike ?? atTheMoney(kind) })),
    vols: quotes.map(({ value }) => value),
    source: (i: number) => quotes[i].source,
  };
  return { kind, quoting: quotingOf(kind, settings, hint), capMonths: undefined, days: [day], blanks: 0 };
}
