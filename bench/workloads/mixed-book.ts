// A made-up desk: a market in three currencies, trades of every type, and a history of that market's quotes.

type Row = (string | number)[];
type Quote = readonly [name: string, type: string, start: string, tenor: string, strike: string, quote: number];

const PILLARS = [1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30];
const ISSUERS = ["ACME", "BOREAL", "CASTOR", "DELPHI", "ELBA"];
const CURRENCIES: Record<string, string> = { SX5E: "EUR", SPX: "USD", HICP: "EUR" };

const curve = (name: string, type: string, years: readonly number[], short: number, rise: number): Quote[] =>
  years.map((year) => [name, type, "", `${year}Y`, "", short + rise * (1 - Math.exp(-year / 8))]);
const swaptions = (name: string, level: number): Quote[] =>
  [1, 2, 5, 10].flatMap((expiry) =>
    [2, 5, 10].map((tenor): Quote => [
      name,
      "swaption",
      `${expiry}Y`,
      `${tenor}Y`,
      "",
      level - 1e-4 * (expiry + tenor / 2),
    ]),
  );
const options = (name: string, level: number): Quote[] =>
  ["6M", "1Y", "2Y", "5Y"].map((expiry, i) => [name, "option", expiry, "", "", level + 0.003 * i]);

const QUOTES: readonly Quote[] = [
  ...curve("SOFR", "ois", PILLARS, 0.035, 0.006),
  ...curve("ESTR", "ois", PILLARS, 0.019, 0.009),
  ...curve("EURIBOR3M", "swap", PILLARS, 0.0205, 0.009),
  ...curve("EURIBOR6M", "basis", [2, 5, 10, 30], 0.0009, -0.0004),
  ...curve("SONIA", "ois", PILLARS, 0.037, 0.007),
  ...curve("EURUSD", "xccy", [1, 2, 5, 10, 30], -0.0008, -0.001),
  ...curve("HICP", "inflation", [2, 5, 10, 30], 0.019, 0.003),
  ...ISSUERS.flatMap((name, i) => curve(name, "cds", [1, 3, 5, 10], 0.005 + 0.002 * i, 0.008)),
  ["EURUSD", "spot", "", "", "", 1.16],
  ["GBPUSD", "spot", "", "", "", 1.34],
  ["SX5E", "spot", "", "", "", 5800],
  ["SPX", "spot", "", "", "", 6700],
  ...curve("SX5E", "dividend", [1, 5], 0.029, -0.002),
  ...curve("SPX", "dividend", [1, 5], 0.012, 0),
  ...swaptions("SOFR", 0.0095),
  ...swaptions("EURIBOR3M", 0.008),
  ...curve("SOFR", "cap", [2, 5, 10], 0.0085, 0.001),
  ...options("EURUSD", 0.075),
  ...options("SX5E", 0.17),
  ...options("SPX", 0.18),
];

export const MIXED_MARKET: Row[] = [
  ["Valuation date", "2026-03-02", "", "", "", "", ""],
  ["Name", "Type", "Start", "Tenor", "Strike", "Quote", "Currency"],
  ...QUOTES.map((quote) => [...quote, ["spot", "inflation"].includes(quote[1]) ? (CURRENCIES[quote[0]] ?? "") : ""]),
  ...["2025-10-01", "2025-11-01", "2025-12-01", "2026-01-01"].map((month, i) => [
    "HICP",
    "fixing",
    month,
    "",
    "",
    129 + 0.2 * i,
    "",
  ]),
];

/** From −1 to 1, and the same on every run. */
const noise = (...seeds: number[]): number =>
  2 * ((Math.abs(Math.sin(seeds.reduce((sum, seed) => 31.7 * sum + 12.9898 * (seed + 1), 0))) * 43758.5453) % 1) - 1;

/** A day's usual move: a share of a spot or of its volatility, and otherwise a difference. */
const DAILY_MOVES: Record<string, number> = {
  spot: 0.012,
  option: 0.03,
  basis: 2e-5,
  xccy: 4e-5,
  dividend: 5e-5,
  swaption: 1e-4,
  cap: 1e-4,
  cds: 1.5e-4,
};

/** A column for every quote. Each name's quotes of a type move mostly together, and partly with all the others. */
export function mixedHistory(days: number): Row[] {
  const families = QUOTES.map(([name, type]) => QUOTES.findIndex((other) => other[0] === name && other[1] === type));
  const drifts = QUOTES.map(() => 0);
  const rows = Array.from({ length: days }, (_, day) =>
    QUOTES.map(([, type, , , , quote], j) => {
      const shock = 0.6 * noise(day) + noise(day, families[j]) + 0.15 * noise(day, j, 1);
      drifts[j] = 0.97 * drifts[j] + (DAILY_MOVES[type] ?? 6e-4) * shock;
      return type === "spot" || type === "option" ? quote * Math.exp(drifts[j]) : quote + drifts[j];
    }),
  );
  return [QUOTES.map((quote) => quote.slice(0, 4).filter(Boolean).join(" ")), ...rows];
}

const COLUMNS = [
  "Type",
  "Side",
  "Notional",
  "Start",
  "Expiry",
  "Tenor",
  "Maturity",
  "Strike",
  "Coupon",
  "Spread",
  "Index",
  "Against",
  "Underlying",
  "Issuer",
  "Vol",
] as const;
type Terms = Partial<Record<(typeof COLUMNS)[number], string | number>>;

/** One trade of each type, with how many of a thousand are like it. `i` varies its terms. */
function tradesOfEachType(i: number): [share: number, terms: Terms][] {
  const pick = <T>(...choices: T[]): T => choices[Math.floor(((noise(i, choices.length, 2) + 1) / 2) * choices.length)];
  const [Tenor, Start] = [`${2 + (i % 9)}Y`, `${1 + (i % 5)}Y`];
  const [Side, Index] = [pick("payer", "receiver"), i % 2 ? "SOFR" : "EURIBOR3M"];
  const Strike = (Index === "SOFR" ? 0.038 : 0.026) + 0.005 * noise(i, 3);
  const fromSpot = { Start: "0M", Tenor };
  const rates = { Index, Strike, ...fromSpot };
  const [Underlying, level] = pick<[string, number]>(["EURUSD", 1.18], ["SX5E", 5800], ["SPX", 6900]);
  const asset = { Underlying, Strike: level * (1 + 0.1 * noise(i, 4)), Notional: (1e7 * noise(i, 5)) / level };
  const Expiry = `${3 + (i % 40)}M`;
  return [
    [
      380,
      {
        Type: "swap",
        Side,
        Strike,
        Start: `${1 + (i % 24)}M`,
        Tenor: `${1 + (i % 28)}Y`,
        Index: pick("SOFR", "ESTR", "EURIBOR3M", "EURIBOR6M", "SONIA"),
      },
    ],
    [20, { Type: "fra", Side, Strike, Index: "EURIBOR3M", Start: `${1 + (i % 18)}M`, Tenor: "3M" }],
    [25, { Type: "cap", ...rates, Index: "SOFR" }],
    [25, { Type: "floor", ...rates, Index: "SOFR" }],
    [80, { Type: "swaption", Side, ...rates, Start }],
    [10, { Type: "straddle", ...rates, Start }],
    [10, { Type: "bermudan", Side, ...rates, Start }],
    [10, { Type: "cancellable", Side, ...rates }],
    [30, { Type: "bond", ...rates }],
    [5, { Type: "zc", Index, Tenor }],
    [5, { Type: "zcoption", Side: pick("call", "put"), Index, Start, Tenor: "3Y", Strike: 0.9 }],
    [5, { Type: "digital", Side: pick("call", "put"), ...rates, Index: "SOFR" }],
    [10, { Type: "frn", Index, Tenor, Start: "1M", Spread: 0.004 }],
    [
      5,
      {
        Type: "bondoption",
        Side: pick("call", "put"),
        Index,
        Expiry: "1Y",
        Maturity: "2034-05-15",
        Coupon: 0.035,
        Strike: 1,
      },
    ],
    [10, { Type: "future", Index: "SOFR", Start: pick("M26", "U26", "Z26", "H27"), Tenor: "3M", Strike: 96.4 }],
    [5, { Type: "leg", Side: pick("pay", "receive"), Index, ...fromSpot, Coupon: 0.03 }],
    [20, { Type: "basis", Side, Index: "EURIBOR6M", Against: "EURIBOR3M", ...fromSpot, Spread: 0.0007 }],
    [20, { Type: "xccy", Side, Index: "ESTR", Against: "SOFR", ...fromSpot, Spread: -0.0012 }],
    [100, { Type: "forward", ...asset, Maturity: Expiry }],
    [50, { Type: "call", ...asset, Expiry }],
    [50, { Type: "put", ...asset, Expiry }],
    [15, { Type: "inflation swap", Side, Index: "HICP", ...fromSpot, Strike: 0.02 }],
    [5, { Type: "inflation cap", Index: "HICP", ...fromSpot, Strike: 0.025, Vol: 0.02 }],
    [5, { Type: "linker", Index: "HICP", ...fromSpot, Strike: 0.005 }],
    [100, { Type: "cds", Side: pick("buyer", "seller"), Issuer: pick(...ISSUERS), Tenor, Strike: 0.01 }],
  ];
}

function tableOf(trades: readonly Terms[]): Row[] {
  const cells = (terms: Terms, i: number): Row =>
    COLUMNS.map(
      (label) => ({ Notional: 1e7 * (terms.Side ? 1 + noise(i, 6) / 2 : noise(i, 6)), ...terms })[label] ?? "",
    );
  return [["Id", ...COLUMNS], ...trades.map((terms, i) => [`T${i + 1}`, ...cells(terms, i)])];
}

export const ONE_OF_EACH_TYPE: Row[] = tableOf(tradesOfEachType(1).map(([, terms]) => terms));

/** A thousand trades for a scale of 1. */
export function mixedBook(scale = 1): Row[] {
  const types = tradesOfEachType(0).flatMap(([share], type) => new Array<number>(Math.ceil(share * scale)).fill(type));
  return tableOf(types.map((type, i) => tradesOfEachType(i)[type][1]));
}
