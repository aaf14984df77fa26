import { type Cell, type Grid, isBlankOrZero } from "../cell";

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
  const lineNumbers: number[] = [];
  const width = grid[0].length;
  for (let c = 0; c < width; c++) used.push(false);
  for (let r = 0; r < grid.length; r++) {
    const row = grid[r];
    let isUsed = false;
    for (let c = 0; c < width; c++) if (!isBlankOrZero(row[c])) used[c] = isUsed = true;
    if (isUsed) lineNumbers.push(r);
  }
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
  const lines: (readonly Cell[])[] = [];
  const lineNumbers: number[] = [];
  for (let i = 0; i < frame.lines.length; i++)
    if (keep(frame.lines[i], i)) {
      lines.push(frame.lines[i]);
      lineNumbers.push(frame.lineNumbers[i]);
    }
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
