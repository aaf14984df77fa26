import {
  column,
  curve,
  curveHistory,
  day,
  history,
  list,
  points,
  sequence,
  shares,
  spreads,
  swapQuotes,
  swaptionVols,
  table,
  trades,
  volPanel,
  years,
} from "./tables";

/** A function, and the arguments that differ from its example's. */
export type Case = [name: string, changes: Record<string, unknown>, host?: "command line"];

const LMM_MONTHLY = [
  ["sigma", 0.2],
  ["Period", "1M"],
  ["Horizon", "10Y"],
  ["beta", 0.1],
  ["Factors", 10],
];
const smile = (size: number) => table(["Detach", "Correlation"], size, (i) => [shares(size)(i), 0.3]);
const hedges = (size: number) => table(["Id", "Type", "Notional"], size, (i) => [`Hedge ${i}`, "index", 1]);
const cdsHistory = (size: number, name: (i: number) => string) =>
  table(["Date", "Name", "1Y", "5Y"], size, (i) => [day(i), name(i), 0.01, 0.012]);

/** For each limit, a call that is past it. Each is given the least size that is too large. */
export const CASES: Record<string, (size: number) => Case> = {
  cellsIn: () => ["CURVE.DF", { curve: new Array(1_048_576).fill([null, null, null]) }],
  fileCells: () => ["CURVE.DF", { curve: new Array(5001).fill(new Array(5000).fill(1)) }, "command line"],
  cellsOut: () => ["HW2F.SWAPTION", { expiry: column(500, years(500)), tenor: [sequence(500, years(500))] }],
  text: (n) => ["CURVE.ZERO", { options: "a".repeat(n) }],
  rows: (n) => ["ESG.FIT", { history: history(n, 2) }],
  holidays: (n) => ["DATES.ADD", { options: [["holidays", ...sequence(n, day)]] }],
  series: (n) => ["SERIES.TEST", { history: history(20, n) }],
  quantiles: (n) => ["HW1F.SIMULATE", { options: `quantiles=${list(n, shares(n))}` }],

  pillars: (n) => ["CURVE.DF", { curve: curve(n) }],
  quotes: (n) => ["CURVE.BOOTSTRAP", { quotes: swapQuotes(n) }],
  smoothQuotes: (n) => ["CURVE.BOOTSTRAP", { quotes: swapQuotes(n), options: "interpolation=monotone cubic" }],
  fitMaturities: (n) => ["CURVE.FIT", { curve: curve(n) }],
  fitRates: () => ["CURVE.FIT", { curve: curveHistory(1001, 500) }],
  bezierPoints: (n) => ["INTERP.VALUE", { points: points(n), options: "bezier" }],
  adjustedPoints: (n) => ["INTERP.VALUE", { points: points(n), options: "integral" }],
  buckets: (n) => ["SWAP.DELTA", { curve: curve(n) }],
  cashFlows: () => ["SWAP.CASHFLOWS", { tenor: "900Y", options: "frequency=1M" }],
  dividendCells: () => [
    "EQUITY.DIVIDENDS",
    {
      curve: 0.03,
      forwards: table(["Date", "Maturity", "Yield"], 21_000, (i) => [day(Math.floor(i / 7)), years(21_000)(i), 0.02]),
      spot: null,
    },
  ],

  volQuotes: () => ["SWAPTION.BACH", { vol: swaptionVols(1001, 50) }],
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

  pieces: (n) => ["HW1F.ZC", { params: table(["Until", "a", "sigma"], n, (i) => [years(n)(i), 0.03, 0.01]) }],
  rateQuotes: () => ["HW2F.CALIBRATE", { vols: swaptionVols(251, 20) }],
  rateQuoteFlows: () => ["HW2F.CALIBRATE", { vols: swaptionVols(200, 25, 40) }],
  shortRateQuotes: (n) => ["SHORTRATE.CALIBRATE", { curve: curve(n) }],
  knots: (n) => ["HW2F.CALIBRATE", { options: `knots=${list(n, years(n, 4))}` }],
  correlationTenors: (n) => [
    "HW2F.CALIBRATE",
    {
      correlations: table(
        sequence(n, (j) => `${j + 1}Y`),
        n,
        (i) => sequence(n, (j) => 0.99 ** Math.abs(i - j)),
      ),
    },
  ],
  latticePeriods: () => ["HW2F.BERMUDAN", { tenor: "51Y", options: "frequency=1M" }],
  exercises: (n) => ["HW2F.BERMUDAN", { options: `exercises=${list(n, (i) => 1 + years(n, 5)(i))}` }],
  latticePrices: (n) => ["HW2F.BERMUDAN", { strike: column(n, () => 0.03) }],
  sliceNodes: () => ["HW2F.SLICE", { options: "steps=2000; deviations=10" }],
  ratePathSteps: () => ["HW2F.SIMULATE", { times: column(201, years(201)), options: "paths=1000000" }],
  ratePathsShown: (n) => ["HW1F.SIMULATE", { options: `output=paths; paths=${n}` }],

  lmmForwards: () => [
    "LMM.CAP",
    {
      params: [
        ["sigma", 0.2],
        ["Period", "1M"],
        ["Horizon", "11Y"],
      ],
    },
  ],
  lmmTrades: (n) => ["LMM.SWAPTION", { strike: column(n, () => 0.03), options: null }],
  lmmOptions: () => ["LMM.CAP", { maturity: "25Y", strike: column(2500, () => 0.03) }],
  lmmWork: () => ["LMM.CAP", { params: LMM_MONTHLY, maturity: "9Y", options: "paths=10000000" }],
  lmmValues: () => ["LMM.SIMULATE", { times: column(11, years(11, 5)), options: "paths=1000000" }],

  cdsQuotes: (n) => ["CDS.BOOTSTRAP", { quotes: spreads(n) }],
  cdsPathSteps: () => [
    "CDS.MONTECARLO",
    {
      credit: [
        ["alpha", 0.004],
        ["beta", 0.35],
        ["sigma", 0.07],
        ["lambda0", 0.008],
      ],
      options: "paths=100000000; steps=12",
    },
  ],
  lmnDates: (n) => ["LMN.CALIBRATE", { cds: cdsHistory(n, () => "Alder") }],
  lmnNames: (n) => ["LMN.CALIBRATE", { cds: cdsHistory(n, (i) => `Name ${i}`) }],
  lmnBonds: (n) => [
    "LMN.CALIBRATE",
    { bonds: table(["Maturity", "Coupon", "Price"], n, (i) => [years(n)(i), 0.04, 1]) },
  ],

  names: (n) => ["CDO.SPREAD", { pool: table(["Name", "Spread"], n, (i) => [`Name ${i}`, 0.006]) }],
  poolTenors: (n) => [
    "CDO.SPREAD",
    { pool: table(["Name", ...sequence(n, (j) => `${j + 1}Y`)], 2, (i) => [`Name ${i}`, ...sequence(n, () => 0.006)]) },
  ],
  tranches: (n) => ["CDO.SPREAD", { attach: 0, detach: column(n, shares(n)) }],
  cdoDraws: () => ["CDO.SPREAD", { options: "method=montecarlo; paths=10000000; names=1000" }],
  lossLevels: () => ["CDO.LOSSES", { options: "step=0.001%" }],
  smilePoints: (n) => ["CDO.SPREAD", { correlation: smile(n) }],
  trancheQuotes: (n) => [
    "CDO.BASECORR",
    { quotes: table(["Attach", "Detach", "Spread"], n, (i) => [i / 200, (i + 1) / 200, 0.01]) },
  ],
  smileTranches: (n) => ["CDO.SPREAD", { attach: 0, detach: column(n, shares(n)), correlation: smile(5) }],
  optimisedTranchelets: () => ["CDO.OPTIMISE", { options: "from=0; to=30%; width=0.1%" }],

  trades: (n) => [
    "PORTFOLIO.PV",
    { trades: [["Type", "Notional"], ...new Array(n).fill(["swap", 1])] },
    "command line",
  ],
  tradePeriods: () => ["PORTFOLIO.PV", { trades: trades(1, () => "200Y"), options: "frequency=1M" }],
  bookPeriods: () => [
    "PORTFOLIO.DELTA",
    { trades: trades(10_000, (i) => `${1000 + (i % 500)}M`), options: "frequency=1M" },
  ],
  markedTrades: (n) => ["PORTFOLIO.PV", { trades: trades(n) }],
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

  exposureDates: () => ["XVA.EXPOSURE", { trades: trades(1, () => "30Y"), options: "step=1D" }],
  exposureTrades: (n) => ["XVA.EXPOSURE", { trades: trades(n) }],
  exposureFlows: () => [
    "XVA.EXPOSURE",
    { trades: trades(100, () => "50Y", "bermudan"), options: "frequency=1M; paths=100" },
  ],
  exposureSteps: () => ["XVA.EXPOSURE", { options: "step=1D; paths=1000000" }],
  exposureWork: () => ["XVA.EXPOSURE", { trades: trades(5000), options: "paths=1000000" }],
  exposureMemory: () => [
    "XVA.EXPOSURE",
    { trades: trades(200, (i) => `${12 + i}M`, "bermudan"), options: "step=1Y; paths=1000000" },
  ],

  modelSeries: (n) => ["ESG.FIT", { history: history(200, n) }],
  modelRegressors: () => ["ESG.FIT", { history: history(400, 10), options: "lags=31" }],
  modelData: () => ["ESG.FIT", { history: history(50_000, 5), options: "lags=60" }],
  scenarioSteps: (n) => ["ESG.FORECAST", { steps: n }],
  scenarioDraws: () => ["ESG.SIMULATE", { steps: 1000, options: "paths=10000000" }],
  scenarioInstruments: (n) => ["ESG.PRICE", { instruments: hedges(n) }],
  scenarioPrices: () => ["ESG.PRICE", { instruments: hedges(20), options: "paths=1000000" }],
  horizons: (n) => ["ESG.PRICE", { steps: column(n, (i) => i + 1) }],
  origins: () => ["ESG.BACKTEST", { history: history(12_000, 2) }],
  backtestData: () => ["ESG.BACKTEST", { history: history(9000, 10) }],
  backtestOutcomes: () => [
    "ESG.BACKTEST",
    { history: history(4000, 5), steps: column(200, (i) => i + 1), options: "every=1" },
  ],
};
