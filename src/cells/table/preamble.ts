import { BadInput } from "../../core/errors";
import { noteLabel } from "../call-record";
import { type Cell, isBlankOrZero, quoted } from "../cell";
import type { Entry, FieldSet } from "../fields";
import { isMarkedNote, parseLabel, type Vocabulary } from "../labels";
import { parseAmount } from "../number-text";
import { parseWhen } from "../times";
import { passSetting } from "./dictionary";
import { type Frame, placeOf, someLines } from "./frame";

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
