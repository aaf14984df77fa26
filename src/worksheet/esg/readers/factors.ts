import { BadInput } from "../../../core/errors";
import type { Rows } from "../../../core/esg/model";
import { type Day, isoDate } from "../../../core/time/day";
import { type Argument, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { readHistory } from "../../shared/history";
import { labelKey, parseLabel } from "../../../cells/labels";
import { type BlockHistory, readBlockHistory } from "./block-history";
import { type Block, fromLabel, seriesName, splitBlocks } from "./blocks";

export { completeRows, type Sample } from "../../../core/esg/sample";

/** The history that a model is fitted to: any series, of which some may be the coefficients of blocks. */
export interface Factors {
  readonly names: readonly string[];
  readonly blocks: readonly Block[];
  /** Oldest first. NaN where a value is missing. */
  readonly rows: Rows;
  readonly dates: readonly Day[] | undefined;
  place(row: number): string;
}

const UNIT = /[\s_]*[([]?\s*(\bin\s+)?(%|(?<![a-z])(pct|percent|bps?|decimal)(?![a-z]))\s*[)\]]?/i;

/** The values of a series with a unit have become decimals, so its name must no longer claim one. */
function withoutUnit(label: string): string {
  return parseLabel(label).unit ? label.replace(UNIT, "").trim() : label;
}

function blockFactors({ kind, frozen, coefficients, rows, dates }: BlockHistory): Factors {
  const block = { name: kind, kind, frozen };
  const names = coefficients.map((coefficient) => seriesName(block, coefficient));
  return { names, blocks: [block], rows, dates, place: (row) => (dates ? isoDate(dates[row]) : `step ${row + 1}`) };
}

export function requireDistinct(names: readonly string[]): void {
  const keys = names.map((name) => name.toLowerCase().replace(/\s+/g, " "));
  const repeated = names.find((_, j) => keys.indexOf(keys[j]) < j);
  if (repeated !== undefined) throw new BadInput(`has a second series named ${repeated.slice(0, 60)}. Rename one.`);
}

/** A history of any series, or what ESG.JOIN spills. */
function readSeriesTable(grid: Grid): Factors {
  const joined = splitBlocks(grid);
  const isRemark = (row: Grid[number]): boolean => /^(rows|notes)$/.test(labelKey(fromLabel(row)[0]));
  const history = readHistory(joined ? joined.rest.map((row) => (isRemark(row) ? row.map(() => null) : row)) : grid);
  const names = history.names.map(withoutUnit);
  requireDistinct(names);
  return { ...history, names, blocks: joined?.blocks ?? [] };
}

export function readFactors(grid: Grid): Factors {
  const block = readBlockHistory(grid);
  return block ? blockFactors(block) : readSeriesTable(grid);
}

export const historyArgument: Argument<Factors> = table(
  readFactors,
  "Named series across, and a row for each date or step. Or what ESG.JOIN spills, or one block's fitted history.",
);
