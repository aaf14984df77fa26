import {
  type Cases,
  curve,
  curveHistory,
  day,
  points,
  sequence,
  shares,
  swapQuotes,
  swaptionVols,
  table,
  volPanel,
  years,
} from "../tables";

const market = (size: number, row: (i: number) => unknown[]) => [
  ["Valuation date", "2026-03-02"],
  ...table(["Name", "Type", "Tenor", "Quote"], size, row),
];

export const CURVE_CASES: Cases = {
  quotes: (n) => ["CURVE.BOOTSTRAP", { quotes: swapQuotes(n) }],
  marketQuotes: (n) => ["MARKET.CHECK", { market: market(n, (i) => [`Share ${i}`, "spot", "", 100]) }],
  stressQuotes: () => [
    "PORTFOLIO.STRESS",
    {
      market: market(2001, (i) => ["SOFR", i === 0 ? "ois" : "fixing", i === 0 ? "1Y" : 40_000 + i, 0.03]),
      scenarios: table(["Scenario", "Shift"], 10_000, (i) => [`Scenario ${i}`, 0.01]),
    },
  ],
  smoothQuotes: (n) => ["CURVE.BOOTSTRAP", { quotes: swapQuotes(n), options: "interpolation=monotone cubic" }],
  fitMaturities: (n) => ["CURVE.FIT", { curve: curve(n) }],
  fitRates: () => ["CURVE.FIT", { curve: curveHistory(1001, 500) }],
  dividendCells: () => [
    "EQUITY.DIVIDENDS",
    {
      curve: 0.03,
      forwards: table(["Date", "Maturity", "Yield"], 21_000, (i) => [day(Math.floor(i / 7)), years(21_000)(i), 0.02]),
      spot: null,
    },
  ],
  smileQuotes: (n) => ["SABR.CALIBRATE", { smile: table(["Strike", "Vol"], n, (i) => [0.1 * shares(n)(i), 0.3]) }],
  cubeNodes: () => ["SABR.CUBE", { vols: swaptionVols(251, 20) }],
  strippedCaplets: () => [
    "CAP.STRIP",
    {
      vols: [
        ["Maturity", "2%"],
        ["60Y", 0.007],
      ],
      options: "frequency=1M",
    },
  ],
  buckets: (n) => ["SWAP.DELTA", { curve: curve(n) }],
  cashFlows: () => ["SWAP.CASHFLOWS", { tenor: "900Y", options: "frequency=1M" }],
  holidays: (n) => ["DATES.ADD", { options: [["holidays", ...sequence(n, day)]] }],
  bezierPoints: (n) => ["INTERP.VALUE", { points: points(n), options: "bezier" }],
  adjustedPoints: (n) => ["INTERP.VALUE", { points: points(n), options: "integral" }],
  surfaceQuotes: () => ["VOL.FIT", { vols: volPanel(1501, 1000, { Expiry: years(1000), Strike: () => 100 }) }],
  surfaceCaplets: () => [
    "VOL.FIT",
    {
      vols: volPanel(2000, 30, { Maturity: (j) => `${30 + j}Y`, Strike: () => 0.03 }),
      options: "kind=cap",
      carry: null,
      spot: null,
    },
  ],
  surfaceSearch: () => [
    "VOL.SELECT",
    {
      vols: volPanel(100, 250, { Expiry: (j) => 1 + (j % 10), Strike: (j) => `${80 + 2 * Math.floor(j / 10)}%` }),
      options: "kind=equity; method=full; draws=100",
    },
  ],
  pillars: (n) => ["CURVE.DF", { curve: curve(n) }],
  volQuotes: () => ["SWAPTION.BACH", { vol: swaptionVols(1001, 50) }],
};
