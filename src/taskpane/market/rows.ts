// The tables of MARKET.CHECK and PORTFOLIO.RISK, by family of quotes.

import type { Spill } from "../../cells/cell";
import { groupsOf } from "../../cells/wording";
import { rowTerms } from "../../worksheet/market/market";
import { type BuiltMarket, familyOf, type MarketRowType } from "../inputs/market";

type Cell = Spill[number][number];

const numberIn = (cell: Cell): number | undefined => (typeof cell === "number" ? cell : undefined);

/** Such as "swaption 5Y 10Y ATM+25bp". */
function quoteLabel(type: Cell, terms: readonly Cell[]): string {
  const [start, tenor, strike] = terms;
  const isRate = typeof strike === "number" && type !== "option";
  return [type, start, tenor, isRate ? `${Number((100 * strike).toPrecision(6))}%` : strike].filter(Boolean).join(" ");
}

export interface CheckedRow {
  readonly name: string;
  readonly type: MarketRowType;
  readonly label: string;
  /** In the user's table: "row 3". */
  readonly place: string;
  readonly start?: number;
  readonly end?: number;
  readonly quote?: number;
  readonly model?: number;
  readonly error?: number;
  /** Its status, unless that is "ok". */
  readonly remark?: string;
}

export function checkedRows({ rows }: BuiltMarket, check: Spill): CheckedRow[] {
  return rows.map((row, r) => {
    const [, , ...cells] = check[r + 1];
    const [start, end, quote, model, error] = cells.map(numberIn);
    const status = String(cells.at(-1));
    const { name, type, place } = row;
    const label = quoteLabel(type, rowTerms(row));
    return { name, type, label, place, start, end, quote, model, error, remark: status === "ok" ? undefined : status };
  });
}

export interface Rung {
  readonly label: string;
  readonly sensitivity: number;
  /** Unset where the row has no instrument of its own. */
  readonly hedge?: number;
}

export interface QuoteLadder {
  readonly family: string;
  /** The move that a sensitivity is for. */
  readonly unit: string;
  readonly total: number;
  readonly rungs: readonly Rung[];
}

const UNITS: Partial<Record<MarketRowType, string>> = {
  spot: "1%",
  fxswap: "pip",
  option: "point",
  correlation: "point",
};

/** A sensitivity that is this small beside the book's largest is rounding. */
const ROUNDING = 1e-11;

/** Only those on which the book has risk or needs a hedge. */
export function laddersOf({ rows }: BuiltMarket, [, ...risk]: Spill): QuoteLadder[] {
  const sizes = (column: number): number[] => risk.map((row) => Math.abs(numberIn(row[column]) ?? 0));
  const [leastRisk, leastHedge] = [5, 6].map((column) => ROUNDING * Math.max(0, ...sizes(column)));
  const above = (value: number, least: number): number => (Math.abs(value) > least ? value : 0);
  const families = groupsOf(risk, ([name, type]) => familyOf(String(name), type as MarketRowType));
  return [...families].flatMap(([family, own]) => {
    const rungs = own.map(([, type, start, tenor, strike, sensitivity, hedge]) => ({
      label: quoteLabel(type, [start, tenor, strike]),
      sensitivity: above(Number(sensitivity), leastRisk),
      hedge: typeof hedge === "number" ? above(hedge, leastHedge) : undefined,
    }));
    if (!rungs.some(({ sensitivity, hedge }) => sensitivity || hedge)) return [];
    const { type, quoting } = rows.find((row) => familyOf(row.name, row.type) === family)!;
    const unit = UNITS[type] ?? (quoting?.type === "lognormal" ? "point" : "bp");
    return [{ family, unit, rungs, total: rungs.reduce((sum, { sensitivity }) => sum + sensitivity, 0) }];
  });
}
