import { BadInput } from "../core/errors";
import { count } from "../core/format";

export interface Limit {
  readonly most: number;
  /** What is counted, in the plural. */
  readonly of: string;
}

/** The sizes that real data can reach. The reference lists them from here, and test/limits tries each. */
export const LIMITS = {
  cellsIn: { most: 2_500_000, of: "cells in one argument" },
  fileCells: { most: 25_000_000, of: "cells in one text file on the command line" },
  // Excel takes 5 MB at most from one call, and a number can need 24 bytes.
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
  quotes: { most: 500, of: "quotes in a bootstrap" },
  cdsQuotes: { most: 100, of: "maturities in a CDS bootstrap, a CS01 or an LMN calibration" },
  cdsPathSteps: { most: 1_000_000_000, of: "paths × steps in a CDS simulation" },
  smoothQuotes: { most: 150, of: "quotes in a bootstrap that is not log-linear" },
  fitMaturities: { most: 1_000, of: "maturities in a curve fit" },
  fitRates: { most: 500_000, of: "rates in a curve fit" },
  dividendCells: { most: 20_000_000, of: "dates × distinct times to maturity in a fit of dividends" },
  lmnDates: { most: 10_000, of: "dates in an LMN calibration" },
  lmnNames: { most: 1_000, of: "names in an LMN calibration" },
  lmnBonds: { most: 50_000, of: "prices of one name's bonds in an LMN calibration" },
  rateQuotes: { most: 5_000, of: "quotes in the calibration of a rate model" },
  rateQuoteFlows: { most: 250_000, of: "cash flows behind the quotes of a rate model's calibration" },
  shortRateQuotes: { most: 1_000, of: "quotes in SHORTRATE.CALIBRATE" },
  knots: { most: 30, of: "knots in a calibration of piecewise volatilities" },
  correlationTenors: { most: 50, of: "tenors in a correlation matrix to calibrate to" },
  surfaceQuotes: { most: 1_500_000, of: "quotes in the history of a surface" },
  surfaceCaplets: { most: 4_000_000, of: "caplets in the history of a surface of caps, over all dates and maturities" },
  surfaceSearch: {
    most: 2_000_000_000,
    of: "subsets × draws × dates in a search of terms, or × options where each is priced",
  },
  smileQuotes: { most: 1_000, of: "quotes in one smile" },
  cubeNodes: { most: 5_000, of: "nodes in a SABR calibration" },
  strippedCaplets: { most: 600, of: "caplets in a stripped cap" },
  pieces: { most: 1_000, of: "rows of piecewise parameters" },
  buckets: { most: 1_000, of: "pillars in a bucketed delta" },
  cashFlows: { most: 10_000, of: "cash flows in a swap's table or bucketed delta" },
  latticePeriods: { most: 600, of: "periods in a leg of a Bermudan, a cancellable swap or a spread product" },
  latticePrices: { most: 10_000, of: "prices in one call on a grid or a tree, or of options in SHORTRATE" },
  sliceNodes: { most: 49_999, of: "nodes in a slice of a tree that is shown" },
  exercises: { most: 1_000, of: "exercise dates" },
  ratePathSteps: { most: 200_000_000, of: "paths × steps in a simulation of rates" },
  ratePathsShown: { most: 10_000, of: "simulated paths shown side by side" },
  lmmTrades: { most: 2_500, of: "caps or swaptions in one call of the market model" },
  lmmOptions: { most: 50_000, of: "caplets in one call of the market model" },
  lmmWork: { most: 50_000_000_000, of: "paths × steps × rates × factors in a simulation of the market model" },
  lmmValues: { most: 10_000_000, of: "paths × times in LMM.SIMULATE" },
  lmmForwards: { most: 120, of: "forwards (Horizon / Period) in the market model" },
  quantiles: { most: 200, of: "quantiles" },
  tradePeriods: { most: 2_000, of: "periods in one trade of a table" },
  bookPeriods: { most: 10_000_000, of: "periods in the trades of a book, or of one counterparty in a CVA" },
  scenarioTrades: { most: 10_000_000_000, of: "scenarios × trades in a measure of market risk" },
  bookSeconds: { most: 20_000, of: "seconds on one core to reprice a book, as estimated from its trades" },
  riskFactors: { most: 250, of: "series in a history of market risk" },
  chebyshevDimensions: { most: 8, of: "inputs of a Chebyshev proxy" },
  chebyshevNodes: { most: 20_000, of: "nodes of a Chebyshev proxy" },
  chebyshevWork: { most: 1_000_000_000, of: "nodes × points at which a Chebyshev proxy is read" },
  exposureDates: { most: 5_000, of: "dates in a simulation of exposure" },
  exposureFlows: { most: 5_000_000, of: "cash flows valued on the same paths" },
  exposureSteps: { most: 1_000_000_000, of: "paths × (dates + days with a fixing, an exercise or a margin call)" },
  exposureWork: { most: 200_000_000_000, of: "paths × dates × trades in a simulation of exposure" },
  exposureMemory: { most: 100_000_000, of: "numbers kept along paths: fixings, exercises, collateral and grids" },
  holidays: { most: 5_000, of: "holidays of your own" },
  poolTenors: { most: 40, of: "tenors in a pool" },
  tranches: { most: 10_000, of: "tranches in one call" },
  cdoDraws: { most: 2_000_000_000, of: "paths × (names × correlations + tranches) in a tranche simulation" },
  lossLevels: { most: 20_001, of: "rows in a law of losses" },
  bezierPoints: { most: 20, of: "points under the bezier method" },
  adjustedPoints: { most: 64, of: "points under the convolution or the integral method" },
  smilePoints: { most: 1_200, of: "points in a base correlation smile" },
  trancheQuotes: { most: 100, of: "tranche quotes" },
  smileTranches: { most: 1_000, of: "tranches or tranchelets priced on a smile in one call" },
  optimisedTranchelets: { most: 200, of: "tranchelets in CDO.OPTIMISE" },
  modelSeries: { most: 100, of: "series in a vector autoregression" },
  modelRegressors: { most: 300, of: "series × lags in a vector autoregression" },
  scenarioSteps: { most: 10_000, of: "steps ahead in a forecast or a scenario" },
  scenarioDraws: { most: 4_000_000_000, of: "paths × steps × series (× origins in a back-test) in scenarios" },
  scenarioInstruments: { most: 2_000, of: "instruments priced on scenarios" },
  scenarioPrices: { most: 20_000_000, of: "paths × horizons × instruments (× origins in a back-test) in scenarios" },
  modelData: { most: 15_000_000, of: "rows × series × (lags + 1) in the fit of a vector autoregression" },
  horizons: { most: 200, of: "horizons at which scenarios are priced or back-tested" },
  backtestData: { most: 250_000_000, of: "origins × rows × series in a back-test" },
  origins: { most: 5_000, of: "origins in a back-test" },
  backtestOutcomes: { most: 1_000_000, of: "origins × horizons × series or instruments in a back-test" },
} satisfies Record<string, Limit>;
