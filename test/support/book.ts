import { numbers, spill } from "./sheet";

export const TRADE_HEADER = ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike"];

/** A book whose trades have a Fixing column, and are numbered. */
export const bookOf = (...trades: unknown[][]) => [
  [...TRADE_HEADER, "Fixing"],
  ...trades.map((trade, i) => [`T${i + 1}`, ...trade, ...new Array(7 - trade.length).fill("")]),
];

/** The book with zero-coupon bonds that cancel its delta at every pillar of an undated curve. */
export async function hedged(curve: unknown[][], book: unknown[][], vols: unknown) {
  const deltas = (await spill("PORTFOLIO.DELTA", curve, book, vols)).slice(2) as number[][];
  const discounts = await numbers(
    "CURVE.DF",
    curve,
    deltas.map(([years]) => [years]),
  );
  const hedges = deltas.map(([years, delta], i) => [
    `H${i}`,
    "zc",
    "",
    (1e4 * delta) / (years * discounts[i]),
    0,
    years,
  ]);
  return [...book, ...hedges.filter((hedge) => hedge[3] !== 0)];
}
