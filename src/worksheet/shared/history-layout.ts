import { type Cell, type Grid, isBlankOrZero } from "../../cells/cell";
import { parseLabel } from "../../cells/labels";
import type { FieldSet } from "../../cells/reader";
import { firstFilled, type Frame, isFigure, someLines, toFrame, transposed } from "../../cells/table/frame";
import { parseWhen } from "../../cells/times";
import { tenorYears } from "../../core/time/timeline";

/** A history's labels are the user's own, so its header is known by its place and not by its words. */
export interface HistoryLayout {
  readonly header: readonly Cell[];
  readonly records: Frame;
  /** The titles and settings. */
  readonly preamble: Frame;
}

const HEADER_REACH = 200;

/** The years that a label such as 6M, 10Y (%) or 0.25 stands for. */
export function labelYears(label: Cell): number | undefined {
  const text = typeof label === "string" && parseLabel(label).unit ? parseLabel(label).key : label;
  if (typeof label === "string" && /^[\d\s.,+-]*(%|bps?)$/i.test(label)) return undefined;
  try {
    const when = parseWhen(text);
    if (!when || when.kind === "date") return undefined;
    const years = when.kind === "years" ? when.years : tenorYears(when);
    return years > 0 ? years : undefined;
  } catch {
    return undefined;
  }
}

function isWord(cell: Cell): boolean {
  return typeof cell === "string" && (!isFigure(cell) || (/[a-z]$/i.test(cell) && labelYears(cell) !== undefined));
}

/** Three or more rising maturities in whole months, up to a year at least: rates are not like that. */
function isYears(labels: readonly Cell[]): boolean {
  const years = (isWord(labels[0]) ? labels.slice(1) : labels).map((label) => labelYears(label) ?? NaN);
  const isNext = (size: number, i: number): boolean =>
    Math.abs(12 * size - Math.round(12 * size)) < 0.05 && size > (years[i - 1] ?? 0);
  return years.length >= 3 && years.every(isNext) && years.at(-1)! >= 1;
}

/** The widest line of labels that has figures under it, and a label for each of them but perhaps a date. */
function headerOf({ lines }: Frame, isSetting: (line: readonly Cell[]) => boolean): number | undefined {
  let best: { index: number; width: number } | undefined;
  for (let index = 0; index < Math.min(lines.length - 1, HEADER_REACH); index++) {
    const [line, next] = [lines[index], lines[index + 1]];
    const labels = line.filter((cell) => !isBlankOrZero(cell));
    // One series beside its dates is no wider than the settings of a fit above it.
    const width = labels.length + (labels[0] === "Date" ? 0.5 : 0);
    if (width <= (best?.width ?? 0) || isSetting(line) || isSetting(next)) continue;
    if (!(labels.every(isWord) || ((best?.width ?? 0) < 3 && isYears(labels)))) continue;
    const first = next.findIndex((cell) => !isBlankOrZero(cell));
    const isCovered = next.every((cell, i) => i === first || !isFigure(cell) || !isBlankOrZero(line[i]));
    if (isCovered && next.some((cell) => isFigure(cell) || cell === 0)) best = { index, width };
  }
  return best?.index;
}

/** Undefined if there is no line of labels, down or across. */
export function findHistory(grid: Grid, settings: FieldSet): HistoryLayout | undefined {
  const frame = toFrame(grid);
  const isSetting = (line: readonly Cell[]): boolean => {
    const first = firstFilled(line);
    return settings.vocabulary.find(first) !== undefined;
  };
  const under = (lines: Frame, index: number, above: Frame): HistoryLayout => ({
    header: lines.lines[index],
    records: someLines(lines, (_, i) => i > index),
    preamble: above,
  });
  const down = headerOf(frame, isSetting);
  if (down !== undefined)
    return under(
      frame,
      down,
      someLines(frame, (_, i) => i < down),
    );

  const isData = (line: readonly Cell[]): boolean => !isSetting(line) && line.some(isFigure);
  const turned = transposed(someLines(frame, isData));
  const across = headerOf(turned, () => false);
  return across === undefined
    ? undefined
    : under(
        turned,
        across,
        someLines(frame, (line) => !isData(line)),
      );
}
