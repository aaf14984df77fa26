import { type Cases, column, curve, list, sequence, shares, swaptionVols, table, years } from "../tables";

const LMM_MONTHLY = [
  ["sigma", 0.2],
  ["Period", "1M"],
  ["Horizon", "10Y"],
  ["beta", 0.1],
  ["Factors", 10],
];

export const RATE_MODEL_CASES: Cases = {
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
  pieces: (n) => ["HW1F.ZC", { params: table(["Until", "a", "sigma"], n, (i) => [years(n)(i), 0.03, 0.01]) }],
  latticePeriods: () => ["HW2F.BERMUDAN", { tenor: "51Y", options: "frequency=1M" }],
  latticePrices: (n) => ["HW2F.BERMUDAN", { strike: column(n, () => 0.03) }],
  sliceNodes: () => ["HW2F.SLICE", { options: "steps=2000; deviations=10" }],
  exercises: (n) => ["HW2F.BERMUDAN", { options: `exercises=${list(n, (i) => 1 + years(n, 5)(i))}` }],
  ratePathSteps: () => ["HW2F.SIMULATE", { times: column(201, years(201)), options: "paths=1000000" }],
  ratePathsShown: (n) => ["HW1F.SIMULATE", { options: `output=paths; paths=${n}` }],
  lmmTrades: (n) => ["LMM.SWAPTION", { strike: column(n, () => 0.03), options: null }],
  lmmOptions: () => ["LMM.CAP", { maturity: "25Y", strike: column(2500, () => 0.03) }],
  lmmWork: () => ["LMM.CAP", { params: LMM_MONTHLY, maturity: "9Y", options: "paths=10000000" }],
  lmmValues: () => ["LMM.SIMULATE", { times: column(11, years(11, 5)), options: "paths=1000000" }],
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
  noteWork: () => [
    "NOTE.PRICE",
    {
      terms: [
        ["Tenor", "20Y"],
        ["Frequency", "monthly"],
        ["Coupon", "MAX(PREV, RATE)"],
      ],
      options: "paths=10000000",
    },
  ],
  quantiles: (n) => ["HW1F.SIMULATE", { options: `quantiles=${list(n, shares(n))}` }],
};
