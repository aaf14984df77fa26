import { BadInput } from "../../core/errors";
import { noteLabel } from "../call-record";
import { type Cell, type Grid, isBlankOrZero, quoted } from "../cell";
import { isMarkedNote, parseLabel, type Vocabulary } from "../labels";
import { parseAmount } from "../number-text";
import type { Entry, FieldSet } from "../reader";
import { parseWhen } from "../times";
import { passSetting } from "./dictionary";

/** A range without its blank rows and columns, which remembers where each of the others was. */
export interface Frame {
  readonly lines: Grid;
  /** The place of each line, and of each position along a line, in the user's range. From 0. */
  readonly lineNumbers: readonly number[];
  readonly crossNumbers: readonly number[];
  /** What a line is on the sheet. */
  readonly lineWord: "row" | "column";
}

export function toFrame(grid: Grid): Frame {
  const used: boolean[] = [];
  const lineNumbers = new Array<number>(grid.length);
  const width = grid[0].length;
  let size = 0;
  for (let c = 0; c < width; c++) used.push(false);
  for (let r = 0; r < grid.length; r++) {
    const row = grid[r];
    let isUsed = false;
    for (let c = 0; c < width; c++) if (!isBlankOrZero(row[c])) used[c] = isUsed = true;
    if (isUsed) lineNumbers[size++] = r;
  }
  lineNumbers.length = size;
  const crossNumbers: number[] = [];
  for (let c = 0; c < width; c++) if (used[c]) crossNumbers.push(c);
  const keep = (r: number): readonly Cell[] =>
    crossNumbers.length === width ? grid[r] : crossNumbers.map((c) => grid[r][c]);
  return { lines: lineNumbers.map(keep), lineNumbers, crossNumbers, lineWord: "row" };
}

export function transposed({ lines, lineNumbers, crossNumbers, lineWord }: Frame): Frame {
  return {
    lines: crossNumbers.map((_, c) => lines.map((line) => line[c])),
    lineNumbers: crossNumbers,
    crossNumbers: lineNumbers,
    lineWord: lineWord === "row" ? "column" : "row",
  };
}

/** The lines that `keep` accepts. */
export function someLines(frame: Frame, keep: (line: readonly Cell[], index: number) => boolean): Frame {
  // Sized at once, as growing them would cost a long table more than all the rest.
  const lines = new Array<readonly Cell[]>(frame.lines.length);
  const lineNumbers = new Array<number>(frame.lines.length);
  let size = 0;
  for (let i = 0; i < frame.lines.length; i++)
    if (keep(frame.lines[i], i)) {
      lines[size] = frame.lines[i];
      lineNumbers[size++] = frame.lineNumbers[i];
    }
  lines.length = lineNumbers.length = size;
  return { lines, lineNumbers, crossNumbers: frame.crossNumbers, lineWord: frame.lineWord };
}

/** The frame without the positions that are blank in every one of its lines. */
export function tightened(frame: Frame): Frame {
  return transposed(someLines(transposed(frame), (line) => !line.every(isBlankOrZero)));
}

/** "row 3", counted in the user's range. */
export function placeOf(frame: Frame, line: number): string {
  return `${frame.lineWord} ${frame.lineNumbers[line] + 1}`;
}

/** Whether a cell holds a number or a time, well formed or not, rather than words. */
export function isFigure(cell: Cell): boolean {
  if (typeof cell !== "string") return typeof cell === "number" && cell !== 0;
  if (!/\d/.test(cell)) return false;
  try {
    return (parseWhen(cell) ?? parseAmount(cell)) !== undefined;
  } catch {
    return true;
  }
}

export function firstFilled(line: readonly Cell[]): Cell {
  return line.find((cell) => !isBlankOrZero(cell)) ?? null;
}

export function misspelt(label: string, meant: string, ...places: string[]): BadInput {
  return new BadInput(`${quoted(label)} is not a known label. Did you mean ${meant}?`, ...places);
}

/**
 * The settings in lines that hold no data. Anything else there is a title or a note, unless the dictionary says otherwise.
 * @param others Labels that this reading has no use for, though they are known to do no harm.
 */
export function settingEntries(frame: Frame, settings: FieldSet, others?: Vocabulary): Entry[] {
  const entries: Entry[] = [];
  frame.lines.forEach((line, index) => {
    const first = firstFilled(line);
    if (isFigure(first) && line.filter(isFigure).length > 1)
      throw new BadInput("holds data, but comes before the header. Move it after.", placeOf(frame, index));
    for (let i = 0; i < line.length; i++) {
      const label = line[i];
      if (typeof label !== "string") continue;
      const name = settings.vocabulary.find(label);
      const inline = name === undefined && !isMarkedNote(label) ? /^([^:=]{1,40})[:=]\s*(.+)$/.exec(label) : null;
      const inlineName = inline ? settings.vocabulary.find(inline[1]) : undefined;
      if (name !== undefined) {
        entries.push({ name, label, unit: parseLabel(label).unit, cells: line.slice(i + 1) });
        i = settings.fields[name].isList ? line.length : i + 1;
      } else if (inline && inlineName !== undefined) {
        entries.push({ name: inlineName, label: inline[1], unit: parseLabel(inline[1]).unit, cells: [inline[2]] });
      } else if (others?.find(label) !== undefined) {
        if (!isBlankOrZero(line[i + 1])) noteLabel(label, "diagnostic", line[i + 1]);
      } else {
        const next = line[i + 1];
        const hasValue = !isBlankOrZero(next) && settings.vocabulary.find(next) === undefined;
        const meant = label === first && !isBlankOrZero(next) ? settings.vocabulary.nearMiss(label) : undefined;
        if (meant !== undefined) throw misspelt(label, meant, placeOf(frame, index));
        if (inline) passSetting(inline[1].trim(), inline[2], placeOf(frame, index));
        else if (hasValue && !isFigure(label)) passSetting(label, next, placeOf(frame, index));
        if (hasValue && !inline && !/[:=]/.test(String(next))) i++;
      }
    }
  });
  for (const { label, cells } of entries) noteLabel(label, "read", cells[0]);
  return entries;
}

export function startsWithSetting(line: readonly Cell[], settings: FieldSet): boolean {
  const first = firstFilled(line);
  if (typeof first !== "string") return false;
  return (settings.vocabulary.find(first) ?? settings.vocabulary.nearMiss(first)) !== undefined;
}

/** Splits off the titles and settings above data that has no known header: the lines before the first with a figure. */
export function splitPreamble(frame: Frame, settings: FieldSet): { preamble: Frame; body: Frame } {
  const isData = (line: readonly Cell[]): boolean => line.some(isFigure) && !startsWithSetting(line, settings);
  const first = frame.lines.findIndex(isData);
  const size = first < 0 ? frame.lines.length : first;
  return { preamble: someLines(frame, (_, i) => i < size), body: someLines(frame, (_, i) => i >= size) };
}
