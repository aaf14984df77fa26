import type { Cell, Grid } from "../../../cells/cell";

/** For the functions' examples. Illustrative. */
export function exampleMarket(valuationDate = "2026-03-02", rise = 0): Grid {
  const ois = (tenor: string, rate: number): Cell[] => ["SOFR", "ois", null, tenor, Number((rate + rise).toFixed(6))];
  return [
    ["Valuation date", valuationDate, null, null, null],
    ["Name", "Type", "Start", "Tenor", "Quote"],
    ois("1Y", 0.0352),
    ois("2Y", 0.0344),
    ois("5Y", 0.0356),
    ois("10Y", 0.0383),
    ["SOFR", "swaption", "2Y", "5Y", "88bp"],
  ];
}

export const EXAMPLE_TRADES: Grid = [
  ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike"],
  ["S1", "swap", "payer", 10e6, "1Y", "7Y", 0.037],
  ["O1", "swaption", "receiver", 5e6, "2Y", "5Y", 0.035],
];
