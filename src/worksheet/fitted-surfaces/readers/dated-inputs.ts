import { type Curve, type Curves, singleCurve } from "../../../core/market/curves/curve";
import { at, BadInput } from "../../../core/errors";
import { LogitSvenssonCurve } from "../../../core/market/assets/dividends";
import type { Day } from "../../../core/time/day";
import type { Timeline } from "../../../core/time/timeline";
import { loneCell } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { readCurve } from "../../curves/readers/curve";
import { byDate, readCurveHistory } from "../../curves/readers/curve-history";
import { holdsRateHistory } from "../../curves/readers/fit-points";
import { isFittedCurve } from "../../curves/readers/fitted-curve";
import { readHistory } from "../../shared/history";
import { readDividendFit, readDividends } from "../../assets/readers/dividends";
import { priceLevel } from "../../assets/readers/levels";
import { keyLabel } from "../../shared/term-quotes";

/** An argument that holds one value for all dates, or a value for each. */
export interface DatedInput<T> {
  readonly isOne: boolean;
  /** For quotes without a date. */
  readonly current: T;
  /** The value of the day, or the very same object as on the last day in the week before that has one. */
  on(day: Day): T | undefined;
}

function constant<T>(value: T): DatedInput<T> {
  return { isOne: true, current: value, on: () => value };
}

function series<T>(dates: readonly Day[] | undefined, values: readonly T[]): DatedInput<T> {
  if (dates) return { isOne: false, current: values[values.length - 1], on: byDate(dates, values) };
  throw new BadInput("is a history without dates, so its rows cannot be matched to the quotes. Add a Date column.");
}

export interface DatedCurves extends DatedInput<Curve> {
  readonly timeline: Timeline;
  readonly lastRow?: Day;
  /** One curve keeps its projection curve. A history has none. */
  curves(discount: Curve): Curves;
}

export function readCurves(grid: Grid): DatedCurves {
  const history = readCurveHistory(grid);
  const one = history.isOne ? readCurve(grid).curves : undefined;
  return { ...history, curves: (discount) => one ?? singleCurve(discount) };
}

/** What a pricer takes, a history of yields with tenors across, or what EQUITY.DIVIDENDS spills for a history. */
export function readDividendHistory(grid: Grid, timeline: Timeline): DatedInput<Curve> {
  if (isFittedCurve(grid)) {
    const { scales, rows, dates } = readDividendFit(grid);
    const curves = rows.map((betas) => new LogitSvenssonCurve(betas, scales));
    if (rows.length > 1) return series(dates, curves);
  } else if (holdsRateHistory(grid)) return readCurveHistory(grid);
  else if (
    grid.some(
      (row) => row.some((cell) => keyLabel(cell) === "Date") && row.some((cell) => keyLabel(cell) === "Maturity"),
    )
  )
    throw new BadInput("is a list of yields by date. Put the maturities across, or give what EQUITY.DIVIDENDS spills.");
  return constant(readDividends(grid, timeline));
}

/** A price, or a history of Date and Spot. */
export function readSpots(grid: Grid): DatedInput<{ readonly spot: number }> {
  const lone = loneCell(grid);
  if (lone !== undefined) return constant({ spot: priceLevel.read(lone) });
  const history = readHistory(grid);
  if (history.names.length > 1) throw new BadInput("has several series. Select only the dates and the spot prices.");
  if (history.rows.length === 0) throw new BadInput("holds no price. Fill in at least one.");
  return series(
    history.dates,
    history.rows.map(([spot], row) => ({ spot: at(history.place(row), () => priceLevel.read(spot)) })),
  );
}
