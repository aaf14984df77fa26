export const TRADE_HEADER = ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike"];

/** A book whose trades have a Fixing column, and are numbered. */
export const bookOf = (...trades: unknown[][]) => [
  [...TRADE_HEADER, "Fixing"],
  ...trades.map((trade, i) => [`T${i + 1}`, ...trade, ...new Array(7 - trade.length).fill("")]),
];
