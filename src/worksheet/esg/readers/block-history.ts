import { betaNames } from "../../../core/market/curves/fit";
import { FORMS } from "../../../core/market/curves/nelson-siegel";
import { BadInput } from "../../../core/errors";
import type { Rows } from "../../../core/esg/model";
import type { Day } from "../../../core/time/day";
import type { Cell, Grid } from "../../../cells/cell";
import { datedBetas, fittedModel, fittedRows, readFittedSettings } from "../../curves/readers/fitted-curve";
import { readHistory } from "../../shared/history";
import { labelKey } from "../../../cells/labels";
import { DIVIDEND_BETAS, DIVIDEND_LAMBDAS, DIVIDEND_MODEL, readDividendFit } from "../../assets/readers/dividends";
import { termLabel } from "../../fitted-surfaces/readers/fields";
import { formRows, readSurfaceTable } from "../../fitted-surfaces/readers/table";
import { type BlockKind, fromLabel } from "./blocks";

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
