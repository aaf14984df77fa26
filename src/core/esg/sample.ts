import type { Day } from "../time/day";

/** Series on the rows where all of them have a value, oldest first. */
export interface SeriesSample {
  /** A list of values for each series. */
  readonly series: readonly (readonly number[])[];
  readonly dates: readonly Day[] | undefined;
  /** Each row's place among all the rows. */
  readonly rows: readonly number[];
  /** For each row, whether the way to it from the row before is too long to count as one step. */
  readonly gaps: readonly boolean[];
}

const DAYS_A_YEAR = 365.25;
/** In daily data, a weekend with holidays on both sides is still one step. */
const LONGEST_HOLIDAY = 6;

/** @param rows NaN where a value is missing. */
export function completeRows(rows: readonly (readonly number[])[], allDates: readonly Day[] | undefined): SeriesSample {
  const kept = rows.flatMap((row, t) => (row.some(Number.isNaN) ? [] : [t]));
  const dates = allDates && kept.map((t) => allDates[t]);
  const places = dates ?? kept;
  const spans = places.slice(1).map((place, t) => place - places[t]);
  const usual = [...spans].sort((a, b) => a - b)[spans.length >> 1];
  const longest = dates ? Math.max(LONGEST_HOLIDAY, 1.5 * usual) : 1;
  return {
    series: (rows[0] ?? []).map((_, j) => kept.map((t) => rows[t][j])),
    dates,
    rows: kept,
    gaps: kept.map((_, t) => t > 0 && spans[t - 1] > longest),
  };
}

/** The rows from `from` up to but not including `to`. */
export function part({ series, dates, rows, gaps }: SeriesSample, from: number, to: number): SeriesSample {
  return {
    series: series.map((values) => values.slice(from, to)),
    dates: dates?.slice(from, to),
    rows: rows.slice(from, to),
    gaps: gaps.slice(from, to).map((isGap, t) => t > 0 && isGap),
  };
}

/** The rows that have `depth` steps behind them without a gap. */
export function rowsWithPast({ gaps }: SeriesSample, depth: number): number[] {
  let run = -1;
  return gaps.flatMap((isGap, t) => ((run = isGap ? 0 : run + 1) >= depth ? [t] : []));
}

/** Weekly, monthly, quarterly, half-yearly and yearly data are known by their spacing to within this share. */
const REGULAR = 0.02;

/** As the dates have it, gaps aside: about 250 for business days. */
export function stepsPerYear({ dates, gaps }: SeriesSample): number | undefined {
  const spans = dates?.flatMap((day, t) => (t === 0 || gaps[t] ? [] : [day - dates[t - 1]]));
  if (!spans?.length) return undefined;
  const measured = (DAYS_A_YEAR * spans.length) / spans.reduce((sum, span) => sum + span);
  const regular = [52, 12, 4, 2, 1].find((steps) => Math.abs(measured / steps - 1) < REGULAR);
  return regular ?? Number(measured.toPrecision(4));
}
