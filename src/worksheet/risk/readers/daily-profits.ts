// Two lines of figures for the same days, which must stay in step.

import { type Argument, table } from "../../../cells/arguments";
import { type Cell, isBlankOrZero } from "../../../cells/cell";
import { Vocabulary } from "../../../cells/labels";
import { enforce, LIMITS } from "../../../cells/limits";
import { anyNumber } from "../../../cells/quantities";
import { at, BadInput } from "../../../core/errors";
import { count, figure } from "../../../core/format";
import { type Line, lineOf, profitLine } from "./pnl";

export function profitsArgument(help: string, labels?: readonly string[]): Argument<Line> {
  const vocabulary = labels && new Vocabulary([[labels[0], labels]]);
  return table((grid) => profitLine(grid, vocabulary), help);
}

const VAR_LABEL = new Vocabulary([["VaR", ["value at risk"]]]);

export const forecastsArgument: Argument<Line> = table(
  (grid) => lineOf(grid, VAR_LABEL),
  "The value at risk that was forecast for each of those days, as a positive number. One number stands for every day.",
);

/** Where a blank may arrive as 0, zeros at the end may be blanks. */
function filledLength({ cells }: Line): number {
  const sendsBlanks = cells.includes(null);
  return cells.findLastIndex((cell) => (sendsBlanks ? cell !== null : !isBlankOrZero(cell))) + 1;
}

/** The places of the days that both lines have. A day that is empty in both is none. */
function sharedDays(lines: Readonly<Record<string, Line>>): number[] {
  const [[firstName, first], [secondName, second]] = Object.entries(lines);
  const sizes = [first, second].map(filledLength);
  const size = Math.max(...sizes);
  const ends = [first, second].map(({ cells }) => cells.findLastIndex((cell) => cell !== null) + 1);
  if (Math.min(...ends) < size)
    throw new BadInput(
      `has ${count(Math.min(size, ends[1]))} days, but ${firstName} has ${count(Math.min(size, ends[0]))}. Select the same days in both.`,
      secondName,
    );
  enforce(LIMITS.rows, size, firstName);
  const days = [...Array(size).keys()].filter((day) => first.cells[day] !== null || second.cells[day] !== null);
  if (days.length < 2) throw new BadInput("has fewer than two days. Select a figure for each day.", firstName);
  return days;
}

function figuresOn(days: readonly number[], name: string, line: Line, read?: (cell: Cell) => number): Float64Array {
  return at(name, () => Float64Array.from(days, (day) => line.read(day, read)));
}

function forecast(cell: Cell): number {
  const size = anyNumber.read(cell);
  if (size > 0) return size;
  throw new BadInput(
    size === 0
      ? "is 0, which is likely an empty cell. Fill it in, or leave the day out of both ranges."
      : `is ${figure(size)}, but a value at risk is positive for a loss. Change its sign.`,
  );
}

export interface BacktestDay {
  /** Counted from 1, along the figures of the range. */
  readonly day: number;
  readonly profit: number;
  readonly valueAtRisk: number;
  readonly isException: boolean;
}

/** A line's one figure, on each day of `days`. */
function onEveryDay(line: Line, days: Line): Line {
  return {
    cells: days.cells.slice(0, filledLength(days)).map((cell) => (cell === null ? null : line.cells[0])),
    read: (_, reader) => line.read(0, reader),
  };
}

export function backtestDays(pnl: Line, given: Line): BacktestDay[] {
  const VaR = given.cells.length === 1 ? onEveryDay(given, pnl) : given;
  const days = sharedDays({ pnl, VaR });
  const [profits, forecasts] = [figuresOn(days, "pnl", pnl), figuresOn(days, "VaR", VaR, forecast)];
  return days.map((day, i) => ({
    day: day + 1,
    profit: profits[i],
    valueAtRisk: forecasts[i],
    isException: -profits[i] > forecasts[i],
  }));
}

/** The figures of two lines, by their arguments' names. Neither may be constant, as it would have no ranks. */
export function pairedProfits(lines: Readonly<Record<string, Line>>): Float64Array[] {
  const days = sharedDays(lines);
  return Object.entries(lines).map(([name, line]) => {
    const profits = figuresOn(days, name, line);
    if (profits.some((profit) => profit !== profits[0])) return profits;
    throw new BadInput("is the same on every day, so it has no ranks to correlate. Select each day's profit.", name);
  });
}
