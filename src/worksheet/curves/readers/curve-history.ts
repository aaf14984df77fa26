import { type Argument } from "../../../cells/arguments";
import type { Cell, Grid, Spill } from "../../../cells/cell";
import { enforce, GUARDS } from "../../../cells/limits";
import { BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { type Curve, singleCurve, zeroRate } from "../../../core/market/curves/curve";
import type { RatePanel } from "../../../core/market/curves/fit-panel";
import { LogLinearCurve } from "../../../core/market/curves/log-linear";
import type { Market } from "../../../core/market/market";
import { countAtMost } from "../../../core/math/search";
import { type Day, isoDate } from "../../../core/time/day";
import { describeWhen, inMonths } from "../../../core/time/timeline";
import { isMarket } from "../../market/readers/columns";
import type { CalibrationLayout } from "../../shared/calibration";
import { chooseTimeline, conventionRows } from "../../shared/conventions";
import { isRateHistory, type RateHistory, readRateHistory } from "../../shared/history";
import { type CurveSource, curveTable, isCurveHeader, readCurve } from "./curve";
import { maturityCell } from "./curve-spill";
import { datedBetas, fittedCurve, isFittedCurve } from "./fitted-curve";

export type FitSource = CurveSource | RateHistory;

/** One curve, or a history of them. */
export function readFitSource(grid: Grid, index?: unknown): FitSource {
  if (grid.some((row) => row.some((cell) => typeof cell === "string" && /^weights?$/i.test(cell))))
    throw new BadInput(
      "has a Weight column, but the fit weighs all rates alike. Remove it, and any rates to leave out.",
    );
  return holdsRateHistory(grid) ? historyWithout(index, grid) : readCurve(grid, index);
}

function historyWithout(index: unknown, grid: Grid): RateHistory {
  if (index !== undefined) throw new BadInput("is a history, and has no index to pick. Leave the option index out.");
  return readRateHistory(grid);
}

export function holdsRateHistory(grid: Grid): boolean {
  const runsAcross = grid[0].some((_, c) => isCurveHeader(grid.slice(0, 200).map((row): Cell => row[c])));
  return !runsAcross && !isMarket(grid) && !grid.some(isCurveHeader) && isRateHistory(grid);
}

/** The rates to fit, and how to label what comes back. */
export interface FitPoints {
  readonly panel: RatePanel;
  /** The curve's own settings. */
  readonly settings: Spill;
  /** The columns that identify each rate that is there. */
  keys(): CalibrationLayout["keys"];
}

/** @param keep The maturities to use, by their places among all of them. */
export function fitPoints(
  source: FitSource,
  which: "discount" | "projection" | undefined,
  keep?: (place: number) => boolean,
): FitPoints {
  const kept = <T>(values: readonly T[]): readonly T[] => (keep ? values.filter((_, j) => keep(j)) : values);
  const points =
    "rows" in source
      ? historyPoints({ ...source, tenors: kept(source.tenors), rows: source.rows.map(kept) })
      : curvePoints(source, which, kept);
  if ("rows" in source && which !== undefined)
    throw new BadInput(
      "chooses between the two curves of a table, which a history has not. Leave it out.",
      "options",
      "curve",
    );
  const { times, rates } = points.panel;
  enforce(GUARDS.fitMaturities, times.length, "curve");
  enforce(GUARDS.fitRates, times.length * rates.length, "curve");
  return points;
}

function curvePoints(
  { curves, timeline, choices }: CurveSource,
  which: "discount" | "projection" | undefined,
  kept: (times: readonly number[]) => readonly number[],
): FitPoints {
  if (which === undefined && curves.projection !== curves.discount)
    throw new BadInput(
      "holds two curves, and a fit is of one. Add curve=discount or curve=projection to the options.",
      "curve",
    );
  const curve = curves[which ?? "discount"];
  const times = kept(Array.from(curve.pillars));
  return {
    panel: { times, rates: [times.map((time) => zeroRate(curve, time))] },
    settings: conventionRows(timeline.valuationDate, choices),
    keys: () => ({ Maturity: times.map((time) => maturityCell(time, timeline.valuationDate)) }),
  };
}

function historyPoints({ tenors, rows, dates }: RateHistory): FitPoints {
  const each = (cell: (row: number, j: number) => number): number[] =>
    rows.flatMap((rates, row) => rates.flatMap((rate, j) => (Number.isNaN(rate) ? [] : [cell(row, j)])));
  return {
    panel: { times: tenors, rates: rows, years: dates?.map((day) => (day - dates[0]) / 365) },
    settings: [],
    keys: () => ({
      [dates ? "Date" : "Step"]: each((row) => dates?.[row] ?? row + 1),
      Maturity: each((_, j) => tenors[j]),
    }),
  };
}

/** For the option `exclude`: a date on a dated curve, and otherwise a tenor or years. */
export function maturityName(time: number, valuationDate: Day | undefined): string {
  const cell = maturityCell(time, valuationDate);
  if (cell !== time) return isoDate(cell);
  const months = Math.round(12 * time);
  return Math.abs(12 * time - months) < 1e-9 ? describeWhen(inMonths(months)) : figure(time);
}

/** Discount curves for quotes that were seen on many dates. */
export interface CurveHistory extends CurveSource {
  /** Whether one curve serves every date. */
  readonly isOne: boolean;
  /** For quotes without a date: what any `curve` argument makes of the table, or the last row of a history of rates. */
  readonly current: Curve;
  /** The curve of the day, or the last one in the week before it. */
  on(day: Day): Curve | undefined;
}

/** The longest that a market stays shut. */
const STALE_DAYS = 7;

/** Finds the value of a day, or the last one in the week before it. */
export function byDate<T>(dates: readonly Day[], values: readonly T[]): (day: Day) => T | undefined {
  return (day) => {
    const row = countAtMost(dates, day) - 1;
    return row >= 0 && day - dates[row] <= STALE_DAYS ? values[row] : undefined;
  };
}

/** The row of a history that prices on `day`, or without a day the latest. */
export function rowOn(dates: readonly Day[], day: Day | undefined): number {
  const row = day === undefined ? dates.length - 1 : byDate(dates, [...dates.keys()])(day);
  if (row !== undefined) return row;
  const before = countAtMost(dates, day!);
  const found =
    before > 0 ? `the last before is of ${isoDate(dates[before - 1])}` : `it starts on ${isoDate(dates[0])}`;
  throw new BadInput(
    `has no row for ${isoDate(day!)} or the week before: ${found}. Add one, or put a Valuation date above it to choose a row.`,
  );
}

/** The day of two curves that price together, by argument. A history's last row must be of that day, or just before. */
export function sharedDay(markets: Readonly<Record<string, Market>>): Day | undefined {
  const all = Object.values(markets);
  const lastRows = all.flatMap(({ lastRow }) => lastRow ?? []);
  const [day] = [...all.flatMap(({ timeline }) => timeline.valuationDate ?? []), ...lastRows.sort((a, b) => b - a)];
  for (const [name, { lastRow }] of Object.entries(markets))
    if (lastRow !== undefined && !byDate([lastRow], [true])(day))
      throw new BadInput(
        `is a history that ends on ${isoDate(lastRow)}, but the other curve is of ${isoDate(day)}. Put one Valuation date above both.`,
        name,
      );
  return day;
}

const undated = (): never => {
  throw new BadInput(
    "is a history without dates, so its rows cannot be matched to the quotes. Add a Date column.",
    "curve",
  );
};

function ofRates({ tenors, rows, dates }: RateHistory): CurveHistory {
  const pillars = rows.map((rates) => {
    const given = [...tenors.keys()].filter((j) => !Number.isNaN(rates[j]));
    return { times: given.map((j) => tenors[j]), logDiscounts: given.map((j) => -rates[j] * tenors[j]) };
  });
  if (pillars.length === 0) throw new BadInput("holds no rate. Fill in at least one.");
  const curves = pillars.map(({ times, logDiscounts }) => new LogLinearCurve(times, logDiscounts));
  const current = curves[curves.length - 1];
  return {
    curves: singleCurve(current),
    timeline: chooseTimeline(undefined, {}),
    choices: {},
    shape: { interpolation: { method: "log-linear" }, pillars: pillars[pillars.length - 1] },
    isOne: false,
    current,
    on: dates ? byDate(dates, curves) : undated,
  };
}

export function readCurveHistory(grid: Grid, index?: unknown): CurveHistory {
  const rates = !isFittedCurve(grid) && holdsRateHistory(grid) ? historyWithout(index, grid) : undefined;
  // Two rows of rates under their tenors are a discount and a projection curve.
  if (rates && (rates.dates || rates.rows.length > 2)) return ofRates(rates);
  const source = readCurve(grid, index);
  const { shape } = source;
  const history = "model" in shape && !grid.some(isCurveHeader) ? datedBetas(grid) : undefined;
  const current = source.curves.discount;
  if (!history || !("model" in shape)) return { ...source, isOne: true, current, on: () => current };
  const fitted = history.rows.map((betas) => fittedCurve({ ...shape, betas }));
  return { ...source, isOne: false, current, on: history.dates ? byDate(history.dates, fitted) : undated };
}

/** The curve of each of some quotes' dates, which are undefined where the quotes have none. */
export function curvesFor(history: CurveHistory, days: readonly (Day | undefined)[]): (Curve | undefined)[] {
  if (!history.isOne && days.length > 1 && days[0] === undefined)
    throw new BadInput("is a history, but the quotes have no dates to match it by. Give them a Date column.", "curve");
  const curves = days.map((day) => (day === undefined ? history.current : history.on(day)));
  if (curves.some(Boolean)) return curves;
  throw new BadInput("covers none of the quotes' dates. Give a history that does, or one curve.", "curve");
}

export const curveHistoryArgument: Argument<CurveHistory> = curveTable(
  readCurveHistory,
  "A flat rate or a curve. For quotes on many dates, also a dated history of zero rates, or what CURVE.FIT spills for one.",
);
