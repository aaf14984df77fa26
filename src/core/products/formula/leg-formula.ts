// The Coupon of a trade, as it stands in each period.

import { at, BadInput } from "../../errors";
import type { Market } from "../../market/market";
import { MARKET_DATA } from "../../market/market-data";
import { type Formula, numeral, substituted, variable } from "./formula";
import { type FormulaName, namesIn, parseFormula } from "./parser";

export type FormulaKey = "Coupon" | "Funding";

/** @param unknown The value of X, which only a solver has. */
export function typedFormula(
  market: Market,
  key: FormulaKey,
  typed: string | number,
  unknown?: number,
): Formula<FormulaName> {
  if (typeof typed === "number") return numeral(typed);
  const indices = market.part?.(MARKET_DATA)?.names.indices.map(({ name }) => name);
  const formula = at(key, () => parseFormula(typed, indices));
  const stray = unknown === undefined && namesIn(formula).find(({ kind }) => kind === "X");
  if (stray) throw new BadInput(`X at position ${stray.at} is for NOTE.SOLVE. Enter its value here.`, key);
  return formula;
}

/** With N and X known. `period` counts from 0. */
export function inPeriod(formula: Formula<FormulaName>, period: number, unknown?: number): Formula<FormulaName> {
  return substituted(formula, (one): Formula<FormulaName> => {
    if (one.kind === "N" || one.kind === "X") return numeral(one.kind === "N" ? period + 1 : unknown!);
    return variable(one.kind === "RANGE" ? { ...one, test: inPeriod(one.test, period, unknown) } : one);
  });
}
