import { singleCurve } from "../../core/curves/curve";
import { interpolate } from "../../core/curves/interpolation";
import { at, BadInput } from "../../core/errors";
import type { Market } from "../../core/market";
import { countAtMost } from "../../core/math/search";
import type { Day } from "../../core/time/day";
import { loneCell } from "../arguments";
import { type Cell, type Grid, isBlankOrZero } from "../cell";
import { chooseTimeline } from "../conventions";
import { readCurve } from "../curve";
import { isFittedCurve } from "../fitted-curve";
import { isRateHistory, readHistory, readRateHistory } from "../history";
import { parseLabel } from "../labels";
import { firstFilled } from "../table/preamble";
import { price } from "./quote-terms";

/** An argument that holds one value for all dates, or a value for each. */
export interface DatedInput<T> {
  /** Rising. Undefined for one value. */
  readonly dates: readonly Day[] | undefined;
  at(index: number): T;
}

/** A value stands in for this many days after its own, which bridges any market's holidays. */
export const STALE_DAYS = 7;

/** The index of the latest value up to `day`, or undefined if that is too old. Without a day, the latest of all. */
export function indexOn({ dates }: DatedInput<unknown>, day: Day | undefined): number | undefined {
  if (!dates) return 0;
  if (day === undefined) return dates.length - 1;
  const index = countAtMost(dates, day) - 1;
  return index >= 0 && day - dates[index] <= STALE_DAYS ? index : undefined;
}

function constant<T>(value: T): DatedInput<T> {
  return { dates: undefined, at: () => value };
}

function datesOf({ dates }: { readonly dates: readonly Day[] | undefined }): readonly Day[] {
  if (dates) return dates;
  throw new BadInput("is a history without dates, so it cannot be matched with the quotes. Add a Date column.");
}

const startsWith = (row: readonly Cell[], key: RegExp): boolean => key.test(parseLabel(String(firstFilled(row))).key);

/** A fitted history: each date's curve is read from the settings and that date's row of coefficients. */
export function readFittedHistory<T>(grid: Grid, name: string, read: (grid: Grid) => T): DatedInput<T> | undefined {
  const header = isFittedCurve(grid) ? grid.findIndex((row) => startsWith(row, /^date$/)) : -1;
  if (header < 0) return undefined;
  const body = [grid[header], ...grid.slice(header + 1).filter((row) => !row.every(isBlankOrZero))];
  const history = readHistory(body);
  const above = grid.slice(0, header).filter((row) => !startsWith(row, /^valuationdate$/));
  const padded = (row: readonly Cell[]): Cell[] => grid[0].map((_, j) => row[j] ?? null);
  const dates = datesOf(history);
  // With its unit spelt out, a large coefficient reads back.
  const cell = (value: number): Cell => (Math.abs(value) > 1 ? `${value * 100}%` : Number.isNaN(value) ? null : value);
  const table = (i: number): Grid => [
    ...above,
    padded(["Date", ...history.names]),
    padded([dates[i], ...history.rows[i].map(cell)]),
  ];
  return { dates, at: (i) => at(name, () => read(table(i))) };
}

/** A curve in any form, a history of zero rates, or what CURVE.FIT spills for one. */
export function readCurves(grid: Grid, name: string): DatedInput<Market> {
  const fitted = readFittedHistory(grid, name, readCurve);
  if (fitted) return fitted;
  if (isFittedCurve(grid) || !isRateHistory(grid)) return constant(readCurve(grid));
  const history = readRateHistory(grid);
  const timeline = chooseTimeline(undefined, {});
  return {
    dates: datesOf(history),
    at(index) {
      const rates = history.rows[index];
      const known = [...rates.keys()].filter((j) => !Number.isNaN(rates[j]));
      const pillars = {
        times: known.map((j) => history.tenors[j]),
        logDiscounts: known.map((j) => -rates[j] * history.tenors[j]),
      };
      return { curves: singleCurve(interpolate(pillars, { method: "log-linear" })), timeline };
    },
  };
}

/** A price, or a history of Date and Spot. */
export function readSpots(grid: Grid): DatedInput<number> {
  const lone = loneCell(grid);
  if (lone !== undefined) return constant(price.read(lone));
  const history = readHistory(grid);
  if (history.names.length > 1) throw new BadInput("has several series. Select only the dates and the spot prices.");
  const spots = history.rows.map(([spot], row) => at(history.place(row), () => price.read(spot)));
  return { dates: datesOf(history), at: (index) => spots[index] };
}
