import { betaNames } from "../../core/curves/fit";
import { FORMS } from "../../core/curves/nelson-siegel";
import { BadInput } from "../../core/errors";
import type { Rows } from "../../core/scenarios/model";
import type { Day } from "../../core/time/day";
import type { Cell, Grid } from "../cell";
import { datedBetas, fittedModel, fittedRows, readFittedSettings } from "../fitted-curve";
import { DIVIDEND_BETAS, DIVIDEND_LAMBDAS, DIVIDEND_MODEL, readDividendFit } from "../markets/dividends";
import { termLabel } from "../surface/fields";
import { formRows, readSurfaceTable } from "../surface/table";
import { type BlockKind, fromLabel, keyOf } from "./blocks";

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

/** The word beside a setting's label. */
export function settingOf(grid: Grid, key: string): string | undefined {
  const rows = grid.filter((row) => row.some(Boolean)).slice(0, REACH);
  const value: Cell | undefined = rows.map(fromLabel).find(([label]) => keyOf(label) === key)?.[1];
  return typeof value === "string" ? value : undefined;
}

/** Undefined for a table that is no fitted curve or surface. */
export function readBlockHistory(grid: Grid): BlockHistory | undefined {
  const model = keyOf(settingOf(grid, "model"));
  if (model === "var") throw new BadInput("is a fitted model, and not a history. Select what ESG.FIT was given.");
  if (model === keyOf(DIVIDEND_MODEL)) return dividendHistory(grid);
  if (model in FORMS) return curveHistory(grid);
  return settingOf(grid, "kind") && settingOf(grid, "transform") ? surfaceHistory(grid) : undefined;
}

/** A credit block's one series: the product of its factors b, which is 1 on the panel's last date. */
export const CREDIT_LEVEL = "level";
