import { BadInput } from "../core/errors";
import { count } from "../core/format";
import { CREDIT_GUARDS } from "./guards/credit";
import { CURVE_GUARDS } from "./guards/curves";
import { EXPOSURE_GUARDS } from "./guards/exposure";
import { MARKET_RISK_GUARDS } from "./guards/market-risk";
import { RATE_MODEL_GUARDS } from "./guards/rate-models";
import { SCENARIO_GUARDS } from "./guards/scenarios";

export interface Limit {
  readonly most: number;
  /** What is counted, in the plural. */
  readonly of: string;
}

/** The sizes that real data can reach. The reference lists them from here, and test/limits tries each. */
export const LIMITS = {
  cellsIn: { most: 2_500_000, of: "cells in one argument" },
  fileCells: { most: 25_000_000, of: "cells in one text file on the command line" },
  // A cell in Excel takes less still, which src/addin measures in bytes.
  cellsOut: { most: 200_000, of: "cells in one result" },
  text: { most: 32_767, of: "characters in one cell" },
  rows: { most: 100_000, of: "rows in a table" },
  series: { most: 1_000, of: "series in a history" },
  pillars: { most: 20_000, of: "pillars in a curve" },
  volQuotes: { most: 50_000, of: "quotes in a table of volatilities" },
  names: { most: 10_000, of: "names in a pool" },
  trades: { most: 2_000_000, of: "trades in a table" },
  markedTrades: { most: 50_000, of: "trades in a book that is valued on market volatilities" },
  exposureTrades: { most: 50_000, of: "trades in an exposure profile, or with one counterparty in a CVA" },
} satisfies Record<string, Limit>;

export function enforce(limit: Limit, size: number, ...places: string[]): void {
  if (size > limit.most)
    throw new BadInput(`${count(size)} is past the limit of ${count(limit.most)} ${limit.of}. Use fewer.`, ...places);
}

/**
 * What keeps a slip, such as a tenor of 900Y, from taking hours or all the memory. Each bounds the work of one method,
 * and its refusal says what to reduce, so a user need not know them. test/limits tries each.
 */
export const GUARDS = {
  ...CURVE_GUARDS,
  ...RATE_MODEL_GUARDS,
  ...CREDIT_GUARDS,
  ...MARKET_RISK_GUARDS,
  ...EXPOSURE_GUARDS,
  ...SCENARIO_GUARDS,
} satisfies Record<string, Limit>;
