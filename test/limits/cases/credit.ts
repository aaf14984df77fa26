import { type Cases, column, day, sequence, shares, spreads, table, years } from "../tables";

const smile = (size: number) => table(["Detach", "Correlation"], size, (i) => [shares(size)(i), 0.3]);
const ladder = (size: number) => table(["Attach", "Detach", "Spread"], size, (i) => [i / 200, (i + 1) / 200, 0.01]);
const cdsHistory = (size: number, name: (i: number) => string) =>
  table(["Date", "Name", "1Y", "5Y"], size, (i) => [day(i), name(i), 0.01, 0.012]);

export const CREDIT_CASES: Cases = {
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
  poolTenors: (n) => [
    "CDO.SPREAD",
    { pool: table(["Name", ...sequence(n, (j) => `${j + 1}Y`)], 2, (i) => [`Name ${i}`, ...sequence(n, () => 0.006)]) },
  ],
  tranches: (n) => ["CDO.SPREAD", { attach: 0, detach: column(n, shares(n)) }],
  deltaTranches: (n) => ["CDO.DELTA", { attach: 0, detach: column(n, shares(n)) }],
  movedNames: (n) => [
    "CDO.DELTA",
    { pool: table(["Name", "Hazard"], n, (i) => [`Name ${i}`, 0.01]), options: "recoveryFloor=0" },
  ],
  basketNames: (n) => [
    "CDO.NTD",
    { pool: table(["Recovery", "Hazard"], n, (i) => [i % 2 ? 0.3 : 0.4, 0.01]), options: "" },
  ],
  boundingQuotes: (n) => ["CDO.BOUNDS", { quotes: ladder(n) }],
  cdoDraws: () => ["CDO.SPREAD", { options: "method=montecarlo; paths=10000000; names=1000" }],
  lossLevels: () => ["CDO.LOSSES", { options: "step=0.001%" }],
  smilePoints: (n) => ["CDO.SPREAD", { correlation: smile(n) }],
  trancheQuotes: (n) => ["CDO.BASECORR", { quotes: ladder(n) }],
  smileTranches: (n) => ["CDO.SPREAD", { attach: 0, detach: column(n, shares(n)), correlation: smile(5) }],
  optimisedTranchelets: () => ["CDO.OPTIMISE", { options: "from=0; to=30%; width=0.1%" }],
  names: (n) => ["CDO.SPREAD", { pool: table(["Name", "Spread"], n, (i) => [`Name ${i}`, 0.006]) }],
};
