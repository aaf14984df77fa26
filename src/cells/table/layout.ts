import { BadInput } from "../../core/errors";
import { type Cell, isBlankOrZero, quoted } from "../cell";
import { isMarkedNote, listed, type Vocabulary } from "../labels";
import type { Entry, FieldSet } from "../reader";
import {
  firstFilled,
  type Frame,
  isFigure,
  misspelt,
  placeOf,
  settingEntries,
  someLines,
  splitPreamble,
  startsWithSetting,
  tightened,
  transposed,
} from "./frame";

export interface Shape {
  readonly columns: Vocabulary;
  readonly settings: FieldSet;
  /** The column orders that a table without a header may have, one for each width. */
  readonly headless: readonly (readonly string[])[];
  /** Whether a table without a header that fits both ways runs down, whatever its numbers look like. */
  readonly prefersDown?: boolean;
  /** Whether an unknown label heads a column of data all the same, as a tenor does in a pool. */
  readonly isExtra?: (label: string) => boolean;
  /** Labels that are not read, though they are known to do no harm. */
  readonly others?: Vocabulary;
}

/** A table turned so that each line is a record. */
export interface Layout {
  readonly header: readonly Cell[];
  readonly hasHeader: boolean;
  readonly records: Frame;
  readonly settings: readonly Entry[];
}

/** Titles and settings are few, so a header is looked for only this far in. */
const HEADER_REACH = 200;

export function findLayout(frame: Frame, shape: Shape): Layout {
  const { lines } = frame;
  const down = bestHeader(lines.length, (r) => lines[r], shape);
  const reached = lines.slice(0, HEADER_REACH);
  const across = bestHeader(frame.crossNumbers.length, (c) => reached.map((line) => line[c]), shape);
  if (down.score === 0 && across.score === 0) return withoutHeader(frame, shape);
  // Settings that could be columns line up over a header's first label, and must not pass for a header themselves.
  const isUnderSettings = (): boolean =>
    down.score > 1 &&
    !lines[down.index].some(isFigure) &&
    !lines.slice(down.index + 1).some((line) => isLabel(line[across.index], shape));
  if (down.score >= across.score || isUnderSettings()) return underHeader(frame, down.index, [], shape);

  // A table that runs across may still have its settings in rows.
  const isSetting = (line: readonly Cell[]): boolean => {
    const label = line[across.index];
    const isColumn = shape.columns.find(label) !== undefined;
    if (!isColumn)
      return startsWithSetting(line, shape.settings) && (label === firstFilled(line) || !isLabel(label, shape));
    const hasOneValue = line.length > across.index + 2 && line.slice(across.index + 2).every(isBlankOrZero);
    return hasOneValue && shape.settings.vocabulary.find(label) !== undefined;
  };
  const settings = settingEntries(someLines(frame, isSetting), shape.settings, shape.others);
  return underHeader(transposed(someLines(frame, (line) => !isSetting(line))), across.index, settings, shape);
}

function isLabel(cell: Cell, { columns, isExtra }: Shape): boolean {
  return (
    typeof cell === "string" && (columns.find(cell) !== undefined || (!isMarkedNote(cell) && isExtra?.(cell) === true))
  );
}

/** The line with the most known labels. One label alone makes a header only of a line with no numbers. */
function bestHeader(
  size: number,
  lineAt: (index: number) => readonly Cell[],
  shape: Shape,
): { index: number; score: number } {
  let best = { index: 0, score: 0 };
  for (let index = 0; index < Math.min(size, HEADER_REACH); index++) {
    const line = lineAt(index);
    // A column may repeat a word that is also a label, as a Type of "index" does.
    let labels = 0;
    for (let i = 0; i < line.length; i++) if (isLabel(line[i], shape) && line.indexOf(line[i]) === i) labels++;
    const hasFigure = labels === 1 && line.some((cell) => isFigure(cell) && !isLabel(cell, shape));
    const score = hasFigure ? 0 : labels;
    if (score > best.score) best = { index, score };
  }
  return best;
}

function underHeader(frame: Frame, index: number, settings: readonly Entry[], shape: Shape): Layout {
  const above =
    index === 0
      ? []
      : settingEntries(
          someLines(frame, (_, i) => i < index),
          shape.settings,
          shape.others,
        );
  const records = someLines(frame, (_, i) => i > index);
  return { header: frame.lines[index], hasHeader: true, records, settings: [...settings, ...above] };
}

function withoutHeader(frame: Frame, shape: Shape): Layout {
  const { preamble, body } = splitPreamble(frame, shape.settings);
  if (body.lines.length === 0) throw new BadInput("holds no data. Select the table, with its header.");
  const settings = settingEntries(preamble, shape.settings, shape.others);
  refuseStrangeHeader(preamble, body, shape);

  const down = tightened(body);
  const across = transposed(down);
  const orderOf = ({ crossNumbers }: Frame): readonly string[] | undefined =>
    shape.headless.find((order) => order.length === crossNumbers.length);
  const runsAcross =
    orderOf(across) && (!orderOf(down) || (!shape.prefersDown && shareOfRates(across) > shareOfRates(down)));
  const records = runsAcross ? across : down;
  const header = orderOf(records);
  if (header && (header[0] === "Maturity" || header[0] === "Expiry") && startsWithRates(records))
    throw new BadInput(
      `looks like rates with no times. Select each one's ${header[0]} too, or add the labels ${listed(header, "and")}.`,
    );
  if (header) return { header, hasHeader: false, records, settings };
  const example = shape.headless[0] ? `, such as ${listed(shape.headless[0], "and")}` : "";
  throw new BadInput(`has no known header, so its columns cannot be told apart. Add their labels${example}.`);
}

/** Whether what would be the times are rates: all small, or in a lone record much like the figure after. */
function startsWithRates({ lines }: Frame): boolean {
  const sizeOf = (cell: Cell): number => (typeof cell === "number" ? Math.abs(cell) : NaN);
  const isSmall = (size: number): boolean => size < 0.2 && Math.abs(12 * size - Math.round(12 * size)) > 0.005;
  const [first, second] = lines[0].map(sizeOf);
  const isAlike = lines.length === 1 && first < 1 && second < 3 * first && first < 3 * second;
  return isAlike || lines.every(([cell]) => isSmall(sizeOf(cell)));
}

/** Words that stand just where a header would must not pass for a title: the columns may not be the usual ones. */
function refuseStrangeHeader(preamble: Frame, body: Frame, { columns, settings, headless }: Shape): void {
  const last = preamble.lines.length - 1;
  const line = preamble.lines[last];
  if (!line || startsWithSetting(line, settings)) return;
  const labels = line.filter((cell) => typeof cell === "string");
  const firstData = body.lines[0].findIndex((cell) => !isBlankOrZero(cell));
  if (labels.length < 2 && line.indexOf(labels[0]) <= firstData) return;
  const place = placeOf(preamble, last);
  for (const label of labels) {
    const meant = columns.nearMiss(label);
    if (meant !== undefined) throw misspelt(label, meant, place);
  }
  const example = headless[0] ? `, such as ${listed(headless[0], "and")}` : "";
  throw new BadInput(`${quoted(labels[0])} is not a known label. Use known ones${example}.`, place);
}

/** The share of the cells after each record's first that look like rates: it is highest the right way round. */
function shareOfRates({ lines }: Frame): number {
  const cells = lines.flatMap((line) => line.slice(1));
  const isRate = (cell: Cell): boolean =>
    typeof cell === "number" ? Math.abs(cell) < 0.2 : typeof cell === "string" && /(%|bps?)$/i.test(cell);
  return cells.filter(isRate).length / cells.length;
}
