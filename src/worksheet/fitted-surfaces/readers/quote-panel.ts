import { at, BadInput } from "../../../core/errors";
import { type Cell, isBlankOrZero } from "../../../cells/cell";
import { enforce, LIMITS } from "../../../cells/limits";
import type { Reader } from "../../../cells/reader";
import { type Frame, placeOf, someLines, transposed } from "../../../cells/table/frame";
import { sortedRows } from "../../../cells/table/order";
import { firstFilled, isFigure } from "../../../cells/table/preamble";
import { Column } from "../../../cells/table/table";
import { date, time } from "../../../cells/times";
import { matrixSettings } from "../../vanilla/readers/volatility/grid";
import { type QuoteHint, quotingOf, settleKind, timeLabel } from "./quote-kind";
import { labelsOf, PLACES } from "./quote-list";
import {
  atTheMoney,
  isDelta,
  type QuotedDay,
  quoteReader,
  type QuoteTable,
  type QuoteTerms,
  STRIKE_LABELS,
  strikeReader,
} from "./quote-terms";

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
export function findPanel(frame: Frame): Panel | undefined {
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

export function readQuotePanel({ preamble, headers, records }: Panel, hint: QuoteHint): QuoteTable {
  const settings = matrixSettings({ preamble, body: records });
  const names = headers.lines.map(([label]) => labelOf(label)!);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) throw new BadInput(`has two rows of ${repeated}. Keep one.`);
  const has = (label: string): boolean => names.includes(label);
  const hasDeltas = headers.lines.some((line) => line.some(isDelta));
  const kind = settleKind(hint, (label) => has(label) || (label === "Delta" && hasDeltas));
  const quoting = quotingOf(kind, settings, hint);

  const used = (_: readonly Cell[], index: number): boolean =>
    index > 0 && records.lines.some((line) => isFigure(line[index]));
  const series = someLines(transposed(headers), used);
  enforce(LIMITS.surfaceQuotes, series.lines.length * records.lines.length);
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
