import { type Curve, singleCurve } from "../../../core/market/curves/curve";
import { LogLinearCurve } from "../../../core/market/curves/log-linear";
import { BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import { countAtMost } from "../../../core/math/search";
import { type Day, isoDate } from "../../../core/time/day";
import { type Argument, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { chooseTimeline } from "../../shared/conventions";
import { type CurveSource, isCurveHeader, readCurve } from "./curve";
import { holdsRateHistory } from "./fit-points";
import { datedBetas, fittedCurve, isFittedCurve } from "./fitted-curve";
import { type RateHistory, readRateHistory } from "../../shared/history";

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

export function readCurveHistory(grid: Grid): CurveHistory {
  const rates = !isFittedCurve(grid) && holdsRateHistory(grid) ? readRateHistory(grid) : undefined;
  // Two rows of rates under their tenors are a discount and a projection curve.
  if (rates && (rates.dates || rates.rows.length > 2)) return ofRates(rates);
  const source = readCurve(grid);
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

export const curveHistoryArgument: Argument<CurveHistory> = table(
  readCurveHistory,
  "A flat rate or a curve. For quotes on many dates, also a dated history of zero rates, or what CURVE.FIT spills for one.",
);
