export const MARKET_RISK_GUARDS = {
  tradePeriods: { most: 2_000, of: "periods in one trade of a table" },
  bookPeriods: { most: 10_000_000, of: "periods in the trades of a book, or of one counterparty in a CVA" },
  scenarioTrades: { most: 10_000_000_000, of: "scenarios × trades in a measure of market risk" },
  bookSeconds: { most: 20_000, of: "seconds on one core to reprice a book, as estimated from its trades" },
  riskFactors: { most: 250, of: "series in a history of market risk" },
  chebyshevDimensions: { most: 8, of: "inputs of a Chebyshev proxy" },
  chebyshevNodes: { most: 20_000, of: "nodes of a Chebyshev proxy" },
  chebyshevWork: { most: 1_000_000_000, of: "nodes × points at which a Chebyshev proxy is read" },
};
