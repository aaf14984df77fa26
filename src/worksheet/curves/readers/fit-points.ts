import { zeroRate } from "../../../core/market/curves/curve";
import type { RatePanel } from "../../../core/market/curves/fit-panel";
import { BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { type Day, isoDate } from "../../../core/time/day";
import { describeWhen, inMonths } from "../../../core/time/when";
import type { Cell, Grid, Spill } from "../../../cells/cell";
import type { CalibrationLayout } from "../../shared/calibration";
import { conventionRows } from "../../shared/conventions";
import { type CurveSource, isCurveHeader, readCurve } from "./curve";
import { maturityCell } from "./curve-spill";
import { isRateHistory, type RateHistory, readRateHistory } from "../../shared/history";
import { enforce, LIMITS } from "../../../cells/limits";

export type FitSource = CurveSource | RateHistory;

/** One curve, or a history of them. */
export function readFitSource(grid: Grid): FitSource {
  if (grid.some((row) => row.some((cell) => typeof cell === "string" && /^weights?$/i.test(cell))))
    throw new BadInput(
      "has a Weight column, but the fit weighs all rates alike. Remove it, and any rates to leave out.",
    );
  return holdsRateHistory(grid) ? readRateHistory(grid) : readCurve(grid);
}

export function holdsRateHistory(grid: Grid): boolean {
  const runsAcross = grid[0].some((_, c) => isCurveHeader(grid.slice(0, 200).map((row): Cell => row[c])));
  return !runsAcross && !grid.some(isCurveHeader) && isRateHistory(grid);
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
  enforce(LIMITS.fitMaturities, times.length, "curve");
  enforce(LIMITS.fitRates, times.length * rates.length, "curve");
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
