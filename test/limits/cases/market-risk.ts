import { type Cases, column, curveHistory, sequence, table, trades } from "../tables";

export const MARKET_RISK_CASES: Cases = {
  tradePeriods: () => ["PORTFOLIO.PV", { trades: trades(1, () => "200Y"), options: "frequency=1M" }],
  bookPeriods: () => [
    "PORTFOLIO.DELTA",
    { trades: trades(10_000, (i) => `${1000 + (i % 500)}M`), options: "frequency=1M" },
  ],
  scenarioTrades: () => ["RISK.MONTECARLO", { trades: trades(10_001), options: "paths=1000000" }],
  bookSeconds: () => [
    "RISK.MONTECARLO",
    { trades: trades(60, () => "20Y", "bermudan"), options: "method=full; paths=1000000" },
  ],
  riskFactors: (n) => ["RISK.PCA", { history: curveHistory(10, n) }],
  chebyshevDimensions: (n) => [
    "CHEB.NODES",
    { ranges: table(["Name", "From", "To", "Points"], n, (i) => [`Input ${i}`, 0, 1, 2]) },
  ],
  chebyshevNodes: () => [
    "CHEB.NODES",
    { ranges: table(["Name", "From", "To", "Points"], 8, (i) => [`Input ${i}`, 0, 1, 1000]) },
  ],
  chebyshevWork: () => {
    const node = (i: number) => 2 - Math.cos((Math.PI * i) / 119);
    const nodes = table(["Rate", "Years"], 120 ** 2, (i) => [node(Math.floor(i / 120)), node(i % 120)]);
    return ["CHEB.VALUE", { nodes, values: column(120 ** 2, () => 1), at: sequence(70_000, () => [2, 2]) }];
  },
  trades: (n) => [
    "PORTFOLIO.PV",
    { trades: [["Type", "Notional"], ...new Array(n).fill(["swap", 1])] },
    "command line",
  ],
  markedTrades: (n) => ["PORTFOLIO.PV", { trades: trades(n) }],
};
