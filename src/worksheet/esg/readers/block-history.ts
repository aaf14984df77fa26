import { type Cell, type Grid, isBlankOrZero, type Spill } from "../../../cells/cell";
import { labelKey, listed } from "../../../cells/labels";
import { BadInput } from "../../../core/errors";
import type { Rows } from "../../../core/math/loadings";
import { betaNames } from "../../../core/market/curves/fit";
import { FORMS } from "../../../core/market/curves/nelson-siegel";
import type { Day } from "../../../core/time/day";
import { DIVIDEND_BETAS, DIVIDEND_LAMBDAS, DIVIDEND_MODEL, readDividendFit } from "../../assets/readers/dividends";
import { datedBetas, fittedModel, fittedRows, readFittedSettings } from "../../curves/readers/fitted-curve";
import { termLabel } from "../../fitted-surfaces/readers/fields";
import { formRows, readSurfaceTable } from "../../fitted-surfaces/readers/table";
import { readHistory } from "../../shared/history";

const BLOCK_KINDS = [
  "rates",
  "dividends",
  "equityVol",
  "capVol",
  "swaptionVol",
  "fxVol",
  "inflationVol",
  "credit",
] as const;
export type BlockKind = (typeof BLOCK_KINDS)[number];

/** A curve, a surface or a credit panel, whose coefficients are series named `block.coefficient`. */
export interface SeriesBlock {
  /** The kind, with a number after it from the second of that kind on. */
  readonly name: string;
  readonly kind: BlockKind;
  /** What stays fixed while the series move, as the function that fitted the block writes and reads it. */
  readonly frozen: Grid;
}

export function seriesName(block: SeriesBlock, coefficient: string): string {
  return `${block.name}.${coefficient}`;
}

export function blockOf(blocks: readonly SeriesBlock[], series: string): SeriesBlock | undefined {
  return blocks.find((block) => series.startsWith(seriesName(block, "")));
}

/** A row from its first cell that is not empty. */
export function fromLabel(row: readonly Cell[]): readonly Cell[] {
  return row.slice(
    Math.max(
      row.findIndex((cell) => !isBlankOrZero(cell)),
      0,
    ),
  );
}

const NO_BLOCKS = "none";

/** The setting Blocks, then each block's frozen rows after its name. */
export function blockRows(blocks: readonly SeriesBlock[]): Spill {
  return [
    ["Blocks", blocks.map(({ name }) => name).join(", ") || NO_BLOCKS],
    ...blocks.flatMap(({ name, frozen }) => frozen.map((row) => [name, ...row.map((cell) => cell ?? "")])),
  ];
}

/** Settings have one value, and a table under them is as wide as its header. Past that, a 0 is an empty cell. */
function withoutPadding(rows: Grid): Grid {
  let width = 2;
  return rows.map((row) =>
    row.slice(0, (width = Math.max(width, row.findLastIndex((cell) => !isBlankOrZero(cell)) + 1))),
  );
}

/** The blocks that the setting Blocks lists, if the table has it. Their rows are blanked out of `rest`. */
export function splitBlocks(grid: Grid): { blocks: SeriesBlock[]; rest: Grid } | undefined {
  const rows = grid.map(fromLabel);
  const setting = rows.findIndex(([label, list]) => labelKey(label) === "blocks" && typeof list === "string");
  if (setting < 0) return undefined;
  const names = String(rows[setting][1])
    .split(/[\s,]+/)
    .filter((name) => name !== NO_BLOCKS);
  const blocks = [...new Set(names)].map((name): SeriesBlock => {
    const kind = BLOCK_KINDS.find((known) => known === name.replace(/\d+$/, ""));
    if (!kind) throw new BadInput(`lists ${name.slice(0, 40)}, which is none of ${listed(BLOCK_KINDS)}.`, "Blocks");
    const frozen = withoutPadding(rows.filter(([label]) => label === name).map((row) => row.slice(1)));
    if (frozen.length === 0) throw new BadInput(`lacks the rows of its block ${name}. Select all that was spilled.`);
    return { name, kind, frozen };
  });
  const isOwn = (r: number): boolean => r === setting || names.includes(String(rows[r][0]));
  return { blocks, rest: grid.map((row, r) => (isOwn(r) ? row.map(() => null) : row)) };
}

/** A block as the function that fitted it spills it. */
export interface BlockHistory {
  readonly kind: BlockKind;
  readonly frozen: Grid;
  readonly coefficients: readonly string[];
  readonly rows: Rows;
  readonly dates: readonly Day[] | undefined;
}

/** Settings are few, so they are looked for only this far in. */
const REACH = 60;

export const ADD_FACTOR = "In ESG.JOIN, put what LMN.CALIBRATE spills with output=factor beside it.";

function oneDate(fitter: string): BadInput {
  return new BadInput(`is the fit of one date. Give ${fitter} a history, and select all that it spills.`);
}

function curveHistory(grid: Grid): BlockHistory {
  const model = fittedModel(readFittedSettings(grid, () => false));
  const history = datedBetas(grid);
  if (!history) throw oneDate("CURVE.FIT");
  const frozen = fittedRows({ ...model, betas: [] });
  return { kind: "rates", frozen, coefficients: betaNames(FORMS[model.model]), ...history };
}

function dividendHistory(grid: Grid): BlockHistory {
  const { scales, rows, dates } = readDividendFit(grid);
  if (rows.length < 2) throw oneDate("EQUITY.DIVIDENDS");
  const frozen = [["Model", DIVIDEND_MODEL], ...DIVIDEND_LAMBDAS.map((name, k) => [name, scales[k]])];
  return { kind: "dividends", frozen, coefficients: DIVIDEND_BETAS, rows, dates };
}

function surfaceHistory(grid: Grid): BlockHistory {
  const { form, rows, dates, capMonths } = readSurfaceTable(grid);
  if (rows.length < 2) throw oneDate("VOL.FIT");
  const coefficients = form.terms.map((term) => termLabel(term, form.kind));
  return { kind: `${form.kind}Vol`, frozen: formRows(form, capMonths), coefficients, rows, dates };
}

/** A credit block's one series: the product of its factors b, which is 1 on the last date. */
export const CREDIT_LEVEL = "level";

/** The product's logdifference is ln b, and it stays right where a join leaves dates out. The panel comes later. */
function creditHistory(grid: Grid, bound: number): BlockHistory | undefined {
  const history = readHistory(grid);
  if (history.names.join() !== "b") return undefined;
  const levels = [1];
  for (let row = history.rows.length - 1; row >= 0; row--) {
    const [b] = history.rows[row];
    if (!(b > 0)) throw new BadInput("must be above 0. Check the spreads of that date.", history.place(row), "b");
    levels.push(levels.at(-1)! / b);
  }
  // The first quotes give no b, so their date is not known.
  const rows = levels.slice(0, history.dates && -1).map((level) => [level]);
  return {
    kind: "credit",
    frozen: [["Bound", bound]],
    coefficients: [CREDIT_LEVEL],
    rows: rows.reverse(),
    dates: history.dates,
  };
}

/** The cell beside a setting's label. */
export function settingOf(grid: Grid, key: string): Cell | undefined {
  const rows = grid.filter((row) => row.some(Boolean)).slice(0, REACH);
  return rows.map(fromLabel).find(([label]) => labelKey(label) === key)?.[1];
}

/** Whether a table holds the names of a panel, as LMN.CALIBRATE spills them for a history. */
export function isPanel(grid: Grid): boolean {
  return settingOf(grid, "bound") !== undefined && grid.some((row) => row.includes("lambda0"));
}

/** Undefined for a table that is no fitted curve, surface or credit factor. */
export function readBlockHistory(grid: Grid): BlockHistory | undefined {
  const [model, bound] = [labelKey(settingOf(grid, "model")), settingOf(grid, "bound")];
  if (model === "var") throw new BadInput("is a fitted model, and not a history. Select what ESG.FIT was given.");
  if (model === labelKey(DIVIDEND_MODEL)) return dividendHistory(grid);
  if (Object.hasOwn(FORMS, model)) return curveHistory(grid);
  if (settingOf(grid, "kind") && settingOf(grid, "transform")) return surfaceHistory(grid);
  if (isPanel(grid)) throw new BadInput(`is a credit panel, which does not move by itself. ${ADD_FACTOR}`);
  return typeof bound === "number" && settingOf(grid, "rmse") !== undefined ? creditHistory(grid, bound) : undefined;
}
