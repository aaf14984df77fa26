// The columns and the types of a table of instruments.

import { GUARDS } from "../../../cells/limits";
import { choice } from "../../../cells/reader";
import { tableReader } from "../../../cells/table/table";
import { forwardKind } from "../../../core/products/kinds/asset";
import { TRADE_KINDS } from "../../../core/products/resolve";
import { TRADE_COLUMNS } from "../../risk/readers/trade-columns";
import { FEATURE_COLUMNS, type FeatureLabel } from "../../risk/readers/trade-features";

/** The features of a book's trades that a scenario can value. */
export const SCENARIO_FEATURES = [
  "Notionals",
  "Amortisation",
  "Strikes",
  "Spreads",
  "Gearing",
  "Cap",
  "Floor",
  "Lookback",
  "Observation shift",
  "Lockout",
  "Averaging",
  "Notice",
  "Base index",
] as const satisfies readonly FeatureLabel[];
const featureColumns = Object.fromEntries(SCENARIO_FEATURES.map((label) => [label, FEATURE_COLUMNS[label]])) as Pick<
  typeof FEATURE_COLUMNS,
  (typeof SCENARIO_FEATURES)[number]
>;

const COLUMNS = {
  ...TRADE_COLUMNS,
  ...featureColumns,
  Notional: { synonyms: [...TRADE_COLUMNS.Notional.synonyms, "Units", "Quantity"], isSole: true },
  Underlying: { synonyms: ["Issuer", "Reference entity", "Entity"] },
  Vol: { synonyms: ["Volatility"] },
};
export type InstrumentLabel = keyof typeof COLUMNS;

export const readInstrumentRows = tableReader({
  columns: COLUMNS,
  settings: {},
  headless: [],
  limit: GUARDS.scenarioInstruments,
});
export type InstrumentRows = ReturnType<typeof readInstrumentRows>;

/** Those on one curve, or on one asset and its curves, each from one row. */
const KINDS = TRADE_KINDS.filter(
  (kind) => (!kind.needsMarket && !kind.joinsRows) || kind.isOnInflation || kind === forwardKind,
);
const POSITION_TYPES = ["call", "put", "index", "cds"] as const;
/** What a market shows, at a maturity that stays the same. */
const QUOTE_TYPES = [
  "zero rate",
  "swap rate",
  "dividend yield",
  "equity forward",
  "equity vol",
  "cap vol",
  "swaption vol",
  "breakeven",
  "cds spread",
  "default probability",
  "lambda0",
] as const;
export type QuoteType = (typeof QUOTE_TYPES)[number];

export const instrumentType = choice([...KINDS.map(({ name }) => name), ...POSITION_TYPES, ...QUOTE_TYPES], {
  ...Object.fromEntries(
    KINDS.map(({ name, synonyms }) => [name, synonyms?.filter((word) => word !== "equity forward")]),
  ),
  call: ["equity call", "FX call"],
  put: ["equity put", "FX put"],
  index: ["equity", "series"],
  "equity forward": ["forward price"],
  "equity vol": ["FX vol"],
  lambda0: ["intensity", "λ0"],
});
