// A hybrid model of the desk's market, with large volatilities and correlations. All of it is illustrative.
import { ESTR, marketOf, PAST, QUOTED, quotes, SOFR, tableOf, TODAY } from "./desk";

export const CORRELATIONS = {
  "ESTR/SOFR": 0.4,
  "EURUSD/SOFR": 0.3,
  "EURUSD/ESTR": -0.45,
  "SX5E/ESTR": 0.35,
  "SX5E/EURUSD": -0.5,
};

export const correlationRows = (values: object) =>
  Object.entries(values).map(([Name, Quote]) => ({ Name, Type: "correlation", Quote }));

export const CORRELATED_ROWS = [
  ...QUOTED,
  ...PAST,
  { Name: "ESTR", Type: "swaption", Start: "2Y", Tenor: "5Y", Quote: 0.007 },
  ...correlationRows(CORRELATIONS),
];
export const CORRELATED = marketOf(CORRELATED_ROWS);

export const FACTOR_ROWS = [
  { Name: "SOFR", Model: "HW1F", a: 0.03, sigma: 0.012 },
  { Name: "ESTR", Model: "HW1F", a: 0.06, sigma: 0.015 },
  { Name: "EURUSD", Model: "lognormal", sigma: 0.2 },
  { Name: "SX5E", Model: "lognormal", sigma: 0.25 },
  { Name: "HICP", Model: "lognormal", sigma: 0.01 },
];
export const FACTORS = tableOf(...FACTOR_ROWS);

/** The same with other sigmas. */
export const factorsWith = (sigmas: object) =>
  tableOf(...FACTOR_ROWS.map((row) => ({ ...row, sigma: sigmas[row.Name] ?? row.sigma })));

/** Three currencies, one of them quoted the other way round, and a share in that one. */
export const threeCurrencies = (more: object[] = [], ...settings: unknown[][]) =>
  marketOf(
    [
      ...SOFR,
      ...ESTR,
      ...quotes("TONA", "ois", { "2Y": 0.008, "10Y": 0.015 }),
      { Name: "EURUSD", Type: "spot", Quote: 1.16 },
      { Name: "USDJPY", Type: "spot", Quote: 150 },
      { Name: "NKY", Type: "spot", Quote: 50000, Currency: "JPY" },
      ...quotes("NKY", "dividend", { "2Y": 0.017 }),
      ...correlationRows({
        "TONA/SOFR": 0.3,
        "USDJPY/TONA": -0.4,
        "NKY/USDJPY": 0.5,
        "NKY/TONA": 0.2,
        "EURUSD/USDJPY": -0.3,
      }),
      ...more,
    ],
    TODAY,
    ...settings,
  );

export const THREE_FACTORS = [
  { Name: "SOFR", a: 0.03, sigma: 0.008, Until: "2Y" },
  { Name: "SOFR", a: 0.05, sigma: 0.013 },
  { Name: "ESTR", a: 0, sigma: 0.009 },
  { Name: "TONA", a: 0.1, sigma: 0.015 },
  { Name: "EURUSD", sigma: 0.1 },
  { Name: "USDJPY", sigma: 0.12, Until: "3Y" },
  { Name: "USDJPY", sigma: 0.2 },
  { Name: "NKY", sigma: 0.22 },
];
