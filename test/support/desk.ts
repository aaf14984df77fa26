// A market with every kind of row, and the means to put trades on it. All of it is illustrative.
import { calendarOf } from "../../src/core/time/calendar";
import { date } from "../../src/cells/times";
import { isoDate } from "../../src/core/time/day";
import { beside, spill } from "./sheet";

export const TODAY = "2026-04-16";
export const serial = (iso: string) => date.read(iso);

/** A table with a column for each key of any record. */
export function tableOf(...records: object[]) {
  const labels = [...new Set(records.flatMap(Object.keys))];
  return [labels, ...records.map((record) => labels.map((label) => record[label] ?? ""))];
}

export const marketOf = (rows: object[], today = TODAY, ...settings: unknown[][]) => [
  ["Valuation date", today],
  ...settings,
  ...tableOf(...rows),
];

/** Rows of one name and type, from quotes by tenor. */
export const quotes = (Name: string, Type: string, byTenor: object, more = {}) =>
  Object.entries(byTenor).map(([Tenor, Quote]) => ({ Name, Type, Tenor, Quote, ...more }));

/** A rate that differs from day to day. */
export const fixingOn = (day: number, level: number) => Number((level + 0.002 * Math.sin(day)).toFixed(6));

export function fixings(Name: string, calendar: string, level: number, from: string, until = TODAY) {
  const days = Array.from({ length: serial(until) - serial(from) }, (_, i) => serial(from) + i);
  return days
    .filter((day) => calendarOf([calendar as "US"]).isBusinessDay(day))
    .map((day) => ({ Name, Type: "fixing", Start: isoDate(day), Quote: fixingOn(day, level) }));
}

export const SOFR = quotes("SOFR", "ois", { "6M": 0.036, "1Y": 0.035, "2Y": 0.0345, "5Y": 0.036, "10Y": 0.0385 });
export const ESTR = quotes("ESTR", "ois", { "1Y": 0.02, "5Y": 0.024, "10Y": 0.027 });
export const EURIBOR = [
  ...quotes("EURIBOR3M", "swap", { "2Y": 0.0225, "10Y": 0.0285 }),
  ...quotes("EURIBOR6M", "basis", { "2Y": 0.0009, "10Y": 0.0004 }),
];
export const EURUSD = [
  { Name: "EURUSD", Type: "spot", Quote: 1.16 },
  ...quotes("EURUSD", "fxswap", { "1Y": 0.018 }),
  ...quotes("EURUSD", "xccy", { "5Y": -0.0006 }),
];
const vol = (Name, Type, Start, Tenor, Strike, Quote) => ({ Name, Type, Start, Tenor, Strike, Quote });

export const QUOTED = [
  ...SOFR,
  { Name: "SOFR", Type: "future", Start: "J26", Tenor: "1M", Quote: 96.38 },
  { Name: "SOFR", Type: "future", Start: "Z26", Tenor: "3M", Quote: 96.6 },
  { Name: "SOFR", Type: "turn", Start: "2026-12-31", Quote: 0.001 },
  ...quotes("FEDFUNDS", "basis", { "5Y": -0.0003 }),
  ...ESTR,
  ...EURIBOR,
  ...EURUSD,
  vol("SOFR", "swaption", "1Y", "5Y", "", 0.0084),
  vol("SOFR", "swaption", "3Y", "5Y", "ATM-50bp", 0.0087),
  vol("SOFR", "swaption", "3Y", "5Y", "ATM+50bp", 0.0094),
  vol("SOFR", "cap", "", "5Y", "", 0.0086),
  vol("EURIBOR6M", "cap", "", "5Y", "", 0.0062),
  vol("EURIBOR6M", "cap", "", "5Y", 0.04, 0.0071),
  vol("EURUSD", "option", "1Y", "", "ATM", 0.075),
  vol("EURUSD", "option", "1Y", "", "25RR", 0.006),
  vol("EURUSD", "option", "1Y", "", "25BF", 0.002),
  { Name: "SX5E", Type: "spot", Quote: 5200, Currency: "EUR" },
  ...quotes("SX5E", "dividend", { "2Y": 0.028 }),
  vol("SX5E", "option", "1Y", "", "", 0.18),
  ...quotes("ACME", "cds", { "3Y": 0.012, "5Y": 0.016 }, { Currency: "USD" }),
  ...quotes("HICP", "inflation", { "2Y": 0.019, "10Y": 0.021 }, { Currency: "EUR" }),
];

export const PAST = [
  ...fixings("SOFR", "SOFR", 0.036, "2026-01-02"),
  ...fixings("FEDFUNDS", "US", 0.036, "2026-01-02"),
  ...fixings("ESTR", "TARGET", 0.019, "2026-01-02"),
  ...["EURIBOR3M", "EURIBOR6M"].flatMap((name) => fixings(name, "TARGET", 0.021, "2026-02-02", "2026-02-14")),
  ...["2025-11-01", "2025-12-01", "2026-01-01", "2026-02-01"].map((Start, i) => ({
    Name: "HICP",
    Type: "fixing",
    Start,
    Quote: 128 + 0.3 * i,
  })),
];

export const DESK = marketOf([...QUOTED, ...PAST]);

export const valueOf = async (market: unknown, trades: object | object[], options = "") =>
  beside(await spill("PORTFOLIO.PV", market, bookOf(trades), null, options), "Total") as number;

/** Each with a notional of 1, unless it has its own. */
export const bookOf = (trades: object | object[]) =>
  tableOf(...[trades].flat().map((trade) => ({ Notional: 1, ...trade })));

const swap = { Type: "swap", Side: "payer", Start: "2026-02-10", Tenor: "4Y", Strike: 0.033 };
const option = { Side: "payer", Start: "2Y", Tenor: "5Y", Strike: 0.039 };

/** One or more of every type, with terms that meet. */
export const MIXED = {
  "a seasoned swap with a lookback": { ...swap, Lookback: 2, Lockout: 1 },
  "an averaged amortising swap": { ...swap, Index: "ESTR", Averaging: true, Amortisation: "annuity" },
  "a swap under other collateral": { ...swap, Index: "EURIBOR6M", Collateral: "USD" },
  "a collared overnight swap": { ...swap, Floor: 0.03, Cap: 0.045, Gearing: 1.1 },
  "a FRA": { Type: "fra", Side: "payer", Index: "EURIBOR3M", Start: "6M", Tenor: "3M", Strike: 0.02 },
  "a future in its period": { Type: "future", Start: "H26", Tenor: "3M", Strike: 96.3 },
  "a cap on a smile that moves with the curve": {
    Type: "cap",
    Index: "EURIBOR6M",
    Start: 0,
    Tenor: "4Y",
    Strike: 0.032,
  },
  "a floor in steps": { Type: "floor", Start: 0, Tenor: "1Y", Strikes: "3%, 3.2%, 3.4%, 3.6%" },
  "a digital": { Type: "digital", Side: "call", Start: 0, Tenor: "2Y", Strike: 0.035 },
  "a swaption": { Type: "swaption", ...option },
  "an amortising swaption": { Type: "swaption", ...option, Amortisation: "linear" },
  "a straddle settled in cash": { Type: "straddle", ...option, Side: "", Settlement: "cash" },
  "a Bermudan": { Type: "bermudan", ...option, Tenor: "3Y" },
  "a seasoned amortising cancellable": { ...swap, Type: "cancellable", Amortisation: "linear", "First call": "2Y" },
  "an issuer's bond": { Type: "bond", Start: "2025-06-15", Maturity: "2030-06-15", Strike: 0.05, Issuer: "ACME" },
  "a floored floater with a credit spread": {
    Type: "frn",
    Index: "EURIBOR6M",
    Start: "2026-02-10",
    Tenor: "3Y",
    Floor: 0.02,
    "Credit spread": 0.01,
  },
  "a zero": { Type: "zc", Maturity: "2031-04-16", Currency: "EUR" },
  "an option on a zero": { Type: "zcoption", Side: "put", Start: "1Y", Maturity: "2031-04-16", Strike: 0.87 },
  "an option on a bond": {
    Type: "bondoption",
    Side: "call",
    Start: "1Y",
    Maturity: "2031-10-15",
    Strike: 1.01,
    Coupon: 0.04,
  },
  "a leg": { Type: "leg", Side: "pay", Start: "1Y", Tenor: "3Y", Coupon: 0.02, Currency: "EUR", Principal: "both" },
  "a basis swap": { Type: "basis", Side: "payer", Index: "FEDFUNDS", Start: "2026-02-10", Tenor: "3Y", Spread: 0.001 },
  "a seasoned cross-currency swap": {
    Type: "xccy",
    Side: "payer",
    Index: "ESTR",
    Start: "2026-02-10",
    Tenor: "3Y",
    Strike: 1.1,
  },
  "an FX forward": { Type: "forward", Underlying: "EURUSD", Maturity: "2028-01-18", Strike: 1.15 },
  "an FX call": { Type: "call", Underlying: "EURUSD", Expiry: "9M", Strike: 1.2 },
  "an equity put": { Type: "put", Underlying: "SX5E", Expiry: "18M", Strike: 5000, Notional: 2e-4 },
  "a CDS": { Type: "cds", Side: "buyer", Issuer: "ACME", Tenor: "4Y", Strike: 0.01 },
  "an inflation swap": {
    Type: "inflation swap",
    Side: "payer",
    Index: "HICP",
    Start: "2026-02-10",
    Tenor: "5Y",
    Strike: 0.02,
  },
  "an inflation cap": { Type: "inflation cap", Index: "HICP", Tenor: "3Y", Strike: 0.025, Vol: 0.01 },
  "a linker": { Type: "linker", Index: "HICP", Start: "2026-02-10", Maturity: "2031-02-10", Strike: 0.01 },
};
