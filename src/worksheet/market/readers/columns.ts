// The labels of a market. They are apart from its reader, so that the reader of curves can tell one cheaply.

import type { Grid, Cell } from "../../../cells/cell";
import { type ColumnSpec, ColumnLabels } from "../../../cells/table/header";

/** They are read only in a row of Type index. */
export const INDEX_LABELS = [
  "Calendar",
  "Day count",
  "Spot lag",
  "Frequency",
  "Fixed day count",
  "Payment lag",
] as const;

export const MARKET_COLUMNS = {
  Name: { synonyms: ["Curve", "Index", "Curve name"] },
  Type: { synonyms: ["Instrument"] },
  Start: { synonyms: ["Expiry", "Date", "Fixing date", "Contract", "Forward start"] },
  Tenor: { synonyms: ["Maturity", "Term", "End", "End date"] },
  Strike: {},
  Quote: { synonyms: ["Rate", "Par rate", "Value", "Level", "Vol", "Fixing"], takesUnit: true, isQuote: true },
  Bid: { takesUnit: true },
  Ask: { synonyms: ["Offer"], takesUnit: true },
  Price: { synonyms: ["Clean price"] },
  Against: { synonyms: ["Versus", "Vs"] },
  Currency: { synonyms: ["Ccy"] },
  Recovery: {},
  Coupon: { takesUnit: true },
  Convexity: { takesUnit: true },
  "Vol type": { synonyms: ["Volatility type"] },
  Shift: { synonyms: ["Displacement"] },
  "Liquidity horizon": {},
  ...(Object.fromEntries(INDEX_LABELS.map((label) => [label, {}])) as Record<
    (typeof INDEX_LABELS)[number],
    ColumnSpec
  >),
} satisfies Record<string, ColumnSpec>;
export type MarketLabel = keyof typeof MARKET_COLUMNS;

const LABELS = new ColumnLabels(MARKET_COLUMNS).all;
/** Titles and settings are few, so a header is looked for only this far in. */
const REACH = 200;

/** Whether a line of the table, down or across, has all these labels, and a Quote or else a Bid. */
export function hasQuotesUnder(grid: Grid, ...labels: readonly [MarketLabel, ...MarketLabel[]]): boolean {
  const isHeader = (line: readonly Cell[]): boolean => {
    const found = line.map((cell) => LABELS.find(cell));
    return labels.every((label) => found.includes(label)) && (found.includes("Quote") || found.includes("Bid"));
  };
  for (let r = 0; r < Math.min(grid.length, REACH); r++)
    for (let c = 0; c < Math.min(grid[r].length, REACH); c++)
      if (
        LABELS.find(grid[r][c]) === labels[0] &&
        (isHeader(grid[r]) || isHeader(grid.slice(0, REACH).map((row) => row[c])))
      )
        return true;
  return false;
}

export function isMarket(grid: Grid): boolean {
  return hasQuotesUnder(grid, "Name", "Type");
}
