import { noteLabel } from "../../../../cells/call-record";
import { type Cell, isBlankOrZero } from "../../../../cells/cell";
import { isMarkedNote, parseLabel, type Unit } from "../../../../cells/labels";
import { enforce, LIMITS } from "../../../../cells/limits";
import { plainText } from "../../../../cells/number-text";
import { chooseUnit, FieldSet, orBlank, type Reader, type ValuesOf } from "../../../../cells/reader";
import { passColumn } from "../../../../cells/table/dictionary";
import {
  firstFilled,
  type Frame,
  isFigure,
  placeOf,
  settingEntries,
  someLines,
  startsWithSetting,
  tightened,
  transposed,
} from "../../../../cells/table/frame";
import { Column, unitField } from "../../../../cells/table/table";
import { time } from "../../../../cells/times";
import { at, BadInput } from "../../../../core/errors";
import { type VolRow, AT_THE_MONEY } from "../../../../core/market/volatility/quote-rows";
import type { When } from "../../../../core/time/timeline";
import { offset, strike } from "../../../shared/strike";
import { isListHeader, looksLikeStrikes, type VolRows } from "./list";
import { chooseQuoting, MARKET_VOLS, type QuotingHint, statedBy } from "./quoting";
import { volSettings } from "./rows";

const SETTINGS = new FieldSet({ ...volSettings, unit: unitField });

/** A table with times down its first column, and tenors or strikes along its first row. */
export interface Matrix {
  /** The titles and settings above it. */
  readonly preamble: Frame;
  /** The header, then the data. */
  readonly body: Frame;
}

export const isHeading = (cell: Cell): boolean =>
  isFigure(cell) || (typeof cell === "string" && /^atm/.test(plainText(cell)));

function isDataLine(line: readonly Cell[]): boolean {
  return isFigure(firstFilled(line)) && line.filter(isFigure).length > 1;
}

/** The matrix in a range, if the line above its first row of figures has a corner and then tenors or strikes. */
export function findMatrix(frame: Frame, heads = isHeading): Matrix | undefined {
  const { lines } = frame;
  let first = lines.findIndex(isDataLine);
  if (first < 0) first = lines.findIndex((line) => isFigure(firstFilled(line)));
  // With an empty corner the header is itself a row of figures, which starts to the right of the next.
  const start = (line: readonly Cell[]): number => line.findIndex((cell) => !isBlankOrZero(cell));
  if (first >= 0 && first + 1 < lines.length && start(lines[first]) > start(lines[first + 1])) first++;
  // Rows of the matrix that have no quote at all may come first.
  const isBare = (line: readonly Cell[]): boolean => isFigure(firstFilled(line)) && start(line) === start(lines[first]);
  while (first > 1 && isBare(lines[first - 1])) first--;
  if (first < 1 || startsWithSetting(lines[first - 1], SETTINGS)) return undefined;
  if (lines.slice(0, first - 1).some(isListHeader)) return undefined;

  const body = tightened(someLines(frame, (_, i) => i >= first - 1));
  const [corner, ...labels] = body.lines[0];
  if (isFigure(corner) || labels.filter(heads).length < Math.min(2, Math.max(labels.length, 1))) return undefined;
  return { preamble: someLines(frame, (_, i) => i < first - 1), body };
}

export function matrixSettings({ preamble }: Matrix): ValuesOf<typeof SETTINGS.fields> {
  return SETTINGS.values(settingEntries(preamble, SETTINGS));
}

/** A filled cell of a matrix, with the headings of its row and its column. */
export interface MatrixCell<Across> {
  readonly down: When;
  readonly across: Across;
  readonly value: number;
  readonly source: string;
}

/** @param values Gives undefined for a cell to leave out. */
export function matrixCells<Across>(
  body: Frame,
  headings: Reader<Across>,
  values: Reader<number | undefined>,
  units: { readonly headings?: Unit; readonly values?: Unit },
): MatrixCell<Across>[] {
  const [header] = body.lines;
  const records = someLines(body, (_, i) => i > 0);
  const placeAcross = (index: number): string => placeOf(transposed({ ...body, lines: [header] }), index);
  enforce(LIMITS.volQuotes, records.lines.length * (header.length - 1));
  const times = new Column(placeAcross(0), records, 0, false, undefined).read(time);
  return header.flatMap((heading, index) => {
    // Words head a column of notes, but words above figures are a heading gone wrong.
    if (index === 0) return [];
    const isWords = !isHeading(heading) && !records.lines.some((line) => isFigure(line[index]));
    if (isWords || isMarkedNote(String(heading))) {
      if (typeof heading === "string")
        passColumn(
          heading,
          records.lines.map((line) => line[index]),
          (row) => placeOf(records, row),
        );
      return [];
    }
    noteLabel(String(heading), "read");
    const label = placeAcross(index);
    const across = at(placeOf(body, 0), () => at(label, () => headings.read(heading, units.headings)));
    return new Column(label, records, index, true, units.values)
      .read(values)
      .flatMap((value, row) =>
        value === undefined ? [] : [{ down: times[row], across, value, source: `${placeOf(records, row)}, ${label}` }],
      );
  });
}

const UNDERLYING_WORDS = /tenor|strike|offset|underlying|maturit|swap(?!tion|\s*(option|expir))/;
/** What a corner may call the option's own time, the surest first, each with what the other axis is then called. */
const AXIS_WORDS = [
  [/expir|exercise|option\s*(tenor|term|maturit)/, UNDERLYING_WORDS],
  [/option\s*([\\/|]|$)/, UNDERLYING_WORDS],
  [/maturit/, /tenor|strike|offset/],
];

/** A corner that names the expiries second, such as Tenor \ Expiry, turns the matrix round. */
export function expiriesDown(body: Frame): Frame {
  const corner = plainText(String(body.lines[0][0]));
  const [expiry, other] = AXIS_WORDS.find(([words]) => words.test(corner))?.map((one) => corner.search(one)) ?? [0, 0];
  return other >= 0 && other < expiry ? transposed(body) : body;
}

/** Swaptions by expiry and tenor; or, under strikes, caps by maturity or caplets by expiry. A hole is a missing quote. */
export function readVolGrid(matrix: Matrix, hint: QuotingHint): VolRows {
  const settings = matrixSettings(matrix);
  const body = expiriesDown(matrix.body);
  const [cornerCell, ...headings] = body.lines[0];
  const corner = typeof cornerCell === "string" ? cornerCell : "";
  const { key, unit } = parseLabel(corner);
  // A title that speaks of the volatilities, such as Black vols (%), stands for the label that a grid lacks.
  const titles = matrix.preamble.lines.filter((line) => !startsWithSetting(line, SETTINGS)).map(firstFilled);
  const title = String(titles.find((cell) => /vol/i.test(String(cell))) ?? "");
  const quoting = chooseQuoting(statedBy(statedBy(settings, corner), title), hint);
  const vols = orBlank(MARKET_VOLS[quoting.type]);
  const common = { quoting, capMonths: settings.frequency };

  const namesStrikes = /strike|offset/.test(key);
  if (unit && settings.unit && unit !== settings.unit && !namesStrikes)
    throw new BadInput(`the corner says ${unit}, but the Unit setting says ${settings.unit}. Make them agree.`);
  const values = settings.unit ?? cornerUnit(body, (namesStrikes ? undefined : unit) ?? titleUnit(title), vols);
  if (!namesStrikes && !looksLikeStrikes(headings.filter(isHeading))) {
    if (/^(cap|maturity$)/.test(key) && headings.every((cell) => typeof cell !== "string"))
      throw new BadInput("could have strikes or tenors along its top. Write strikes as 2% or 0.02, and tenors as 2Y.");
    const rows = matrixCells(body, time, vols, { values }).map(({ down, across, value, source }): VolRow => ({
      kind: "swaption",
      expiry: down,
      tenor: across,
      strike: AT_THE_MONEY,
      vol: value,
      weight: 1,
      source,
    }));
    return { ...common, rows };
  }
  const cells = matrixCells(body, key.includes("offset") ? offset : strike, vols, {
    headings: namesStrikes ? unit : undefined,
    values,
  });
  const rows = cells.map(({ down, across, value, source }): VolRow => {
    const terms = /expir|fixing|caplet/.test(key)
      ? { kind: "caplet" as const, expiry: down }
      : { kind: "cap" as const, tenor: down };
    return { ...terms, strike: across, vol: value, weight: 1, source };
  });
  return { ...common, rows };
}

/** The unit in a corner or a title, which is refused where the cells may be formatted as percentages. */
export function cornerUnit({ lines }: Frame, unit: Unit | undefined, values: Reader<unknown>): Unit | undefined {
  return (
    unit &&
    chooseUnit(
      values,
      lines.slice(1).flatMap((line) => line.slice(1)),
      unit,
    )
  );
}

/** Only a unit that ends the title: in "Vols at ATM + 25 bp" or "Vols, 2% shift" it belongs to something else. */
function titleUnit(title: string): Unit | undefined {
  return /vol\w*[\s,([]+(in )?(%|bps?|pct|percent)[)\]]?$/i.test(title) ? parseLabel(title).unit : undefined;
}
