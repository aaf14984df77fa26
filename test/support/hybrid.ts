// A hybrid model of the desk's market, with large volatilities and correlations. All of it is illustrative.
import { marketOf, PAST, QUOTED, tableOf } from "./desk";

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
