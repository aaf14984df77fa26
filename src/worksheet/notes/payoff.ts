// The shape of a coupon, for a chart.

import { Refusal } from "../../core/errors";
import { formulaValue } from "../../core/products/formula/formula";
import { type FormulaName, namesIn, parseFormula } from "../../core/products/formula/parser";

export interface PayoffLine {
  readonly name: string;
  readonly points: readonly (readonly [rate: number, coupon: number])[];
}

export const HELD_RATE = 0.03;
const SHOWN_RATES = Array.from({ length: 361 }, (_, i) => -0.01 + i / 4000);

/** One period's coupon against each rate that it reads, with the others held. None if the formula has a fault. */
export function payoffLines(coupon: string, known: Readonly<Record<"N" | "PREV" | "PAID", number>>): PayoffLine[] {
  try {
    const formula = parseFormula(coupon);
    const rates = namesIn(formula).filter(({ kind }) => kind !== "RANGE" && !(kind in known));
    return [...new Set(rates.map(({ name }) => name))].map((name) => ({
      name,
      points: SHOWN_RATES.map((rate) => {
        const valueOf = (one: FormulaName): number => {
          if (one.kind === "RANGE") return formulaValue(one.test, valueOf);
          if (one.kind === "N" || one.kind === "PREV" || one.kind === "PAID") return known[one.kind];
          return one.name === name ? rate : HELD_RATE;
        };
        return [rate, formulaValue(formula, valueOf)];
      }),
    }));
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}
