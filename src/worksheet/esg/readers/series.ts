import { type Argument, table } from "../../../cells/arguments";
import { type Grid, quoted } from "../../../cells/cell";
import { didYouMean, labelKey, parseLabel, Vocabulary } from "../../../cells/labels";
import { choice, type Field, listField, type Reader, text } from "../../../cells/reader";
import { BadInput } from "../../../core/errors";
import type { Rows } from "../../../core/math/loadings";
import { isLogged, SERIES_TRANSFORMS, type SeriesTransform, suggestedChange } from "../../../core/esg/model";
import type { SeriesSample } from "../../../core/esg/sample";
import { figure, plural } from "../../../core/format";
import { type Day, isoDate } from "../../../core/time/day";
import { readHistory } from "../../shared/history";
import {
  type BlockHistory,
  blockOf,
  fromLabel,
  readBlockHistory,
  type SeriesBlock,
  seriesName,
  splitBlocks,
} from "./block-history";

/** The history that a model is fitted to: any series, of which some may be the coefficients of blocks. */
export interface ModelHistory {
  readonly names: readonly string[];
  readonly blocks: readonly SeriesBlock[];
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

function blockFactors({ kind, frozen, coefficients, rows, dates }: BlockHistory): ModelHistory {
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
function readSeriesTable(grid: Grid): ModelHistory {
  const joined = splitBlocks(grid);
  const isRemark = (row: Grid[number]): boolean => /^(rows|notes)$/.test(labelKey(fromLabel(row)[0]));
  const history = readHistory(joined ? joined.rest.map((row) => (isRemark(row) ? row.map(() => null) : row)) : grid);
  const names = history.names.map(withoutUnit);
  requireDistinct(names);
  return { ...history, names, blocks: joined?.blocks ?? [] };
}

export function readFactors(grid: Grid): ModelHistory {
  const block = readBlockHistory(grid);
  return block ? blockFactors(block) : readSeriesTable(grid);
}

export const factorsArgument: Argument<ModelHistory> = table(
  readFactors,
  "Named series across, and a row for each date or step. Or what ESG.JOIN spills, or one block's fitted history.",
);

/** Series by name, and the blocks that some of them belong to. */
export interface Named {
  readonly names: readonly string[];
  readonly blocks: readonly SeriesBlock[];
}

/** The places of one series, or of a whole block. Case and spaces do not matter, so a list can name any series. */
export function seriesCalled({ names, blocks }: Named, wanted: string): number[] {
  const placesBy = (key: (name: string) => string): number[] =>
    names.flatMap((name, j) =>
      [name, blockOf(blocks, name)?.name].some((label) => label && key(label) === key(wanted)) ? [j] : [],
    );
  const exact = placesBy((name) => name.toLowerCase().replace(/\s/g, ""));
  const places = exact.length > 0 ? exact : placesBy((name) => parseLabel(name).key);
  if (places.length > 0) return places;
  const known = new Vocabulary([...names, ...blocks.map(({ name }) => name)].map((name) => [name, []]));
  const hint = didYouMean(known.nearest(wanted)?.replace(/\s/g, ""));
  throw new BadInput(
    `${quoted(wanted)} is no series here.${hint || ` Enter one such as ${names[0].replace(/\s/g, "")}.`}`,
  );
}

export const seriesField: Field<readonly string[] | undefined> = listField(
  text,
  "Which series or blocks to show, with their names written without spaces. All by default.",
);

export function chosenSeries(named: Named, wanted: readonly string[] | undefined): number[] {
  return wanted?.length ? [...new Set(wanted.flatMap((name) => seriesCalled(named, name)))] : [...named.names.keys()];
}

export interface TransformChoice {
  readonly transform: SeriesTransform | "auto";
  /** The series or block that it is for. */
  readonly of?: string;
}

const transformWord = choice(["auto", ...SERIES_TRANSFORMS], {
  none: ["level", "levels"],
  difference: ["diff", "differences", "change"],
  logdifference: ["logdiff", "logreturn"],
});

export const transformChoice: Reader<TransformChoice> = {
  ...transformWord,
  accepts: `${transformWord.accepts}: one for all series, one for each, or by name, as in rates:none`,
  read(cell) {
    const colon = typeof cell === "string" ? cell.lastIndexOf(":") : -1;
    if (typeof cell !== "string" || colon < 0) return { transform: transformWord.read(cell) };
    return { transform: transformWord.read(cell.slice(colon + 1) || null), of: cell.slice(0, colon) };
  },
};

/**
 * Each series' transform. In a market of blocks, auto is decided here by what the series are: one test in twenty errs,
 * and an index that passed for stationary would be pulled back to its mean.
 */
export function chooseTransforms(
  named: ModelHistory,
  choices: readonly TransformChoice[] = [],
  usual: SeriesTransform | "auto",
): (SeriesTransform | "auto")[] {
  const { names, blocks } = named;
  const bare = choices.filter(({ of }) => of === undefined);
  if (bare.length > 1 && bare.length !== names.length)
    throw new BadInput(
      `has ${bare.length} values for ${names.length} series. Give one, one for each, or names, as in SX5E:logdifference.`,
    );
  const transforms = names.map((_, j) => (bare[j] ?? bare[0])?.transform ?? usual);
  for (const { transform, of } of choices)
    if (of !== undefined) for (const j of seriesCalled(named, of)) transforms[j] = transform;
  return transforms.map((transform, j) => {
    const kind = blockOf(blocks, names[j])?.kind;
    if (transform !== "auto" || blocks.length === 0) return transform;
    if (kind === undefined) return suggestedChange(named.rows.map((row) => row[j]));
    return kind === "credit" ? "logdifference" : "difference";
  });
}

export function requirePositive(factors: ModelHistory, j: number, transform: SeriesTransform | "auto"): void {
  const row = transform !== "auto" && isLogged(transform) ? factors.rows.findIndex((values) => values[j] <= 0) : -1;
  if (row < 0) return;
  const name = factors.names[j];
  throw new BadInput(
    `${figure(factors.rows[row][j])} has no logarithm. Use transform=${name.replace(/\s/g, "")}:difference for this series.`,
    factors.place(row),
    name,
  );
}

/** What was done about missing values and gaps. */
export function sampleNotes({ names, rows, dates }: ModelHistory, sample: SeriesSample): string[] {
  const missing = names.map((_, j) => rows.filter((row) => Number.isNaN(row[j])).length);
  const worst = names[missing.indexOf(Math.max(...missing))];
  const [dropped, gaps] = [rows.length - sample.rows.length, sample.gaps.filter(Boolean).length];
  const late = rows.length - 1 - (sample.rows.at(-1) ?? -1);
  const lastGap = sample.dates ? `, the last before ${isoDate(sample.dates[sample.gaps.lastIndexOf(true)] ?? 0)}` : "";
  return [
    dropped > 0 && `${plural(dropped, "row")} with a missing value left out, most often for ${worst}`,
    gaps > 0 && `${plural(gaps, dates ? "long gap" : "gap")}${lastGap}: no change or lag is taken across one`,
    late > 0 && `forecasts start from the last whole row, ${plural(late, "row")} before the end`,
  ].filter((note) => note !== false);
}

/** A dash for a figure that the data cannot give. */
export function orDash(value: number): number | string {
  return Number.isFinite(value) ? value : "-";
}

export { completeRows, type SeriesSample } from "../../../core/esg/sample";
