import type { Argument } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { enforce, LIMITS, GUARDS } from "../../../cells/limits";
import { optionalField, text } from "../../../cells/reader";
import { tableReader } from "../../../cells/table/table";
import { defaulted } from "../../../core/audit";
import { BadInput, at } from "../../../core/errors";
import { groupsOf } from "../../../core/lists";
import type { Market } from "../../../core/market/market";
import { marketOn } from "../../../core/market/market-data";
import { QuotedMarket } from "../../../core/quoted-market/quoted-market";
import {
  type MarketRow,
  type MarketInterpolation,
  type RowType,
  isAmong,
  OUTRIGHT_TYPES,
  VOL_TYPES,
} from "../../../core/quoted-market/rows";
import { readOnce } from "../../shared/by-content";
import { declareValuationDate } from "../../shared/conventions";
import { MARKET_COLUMNS, isMarket } from "./columns";
import { marketSettings, marketRows } from "./rows";

const readTable = tableReader({ columns: MARKET_COLUMNS, settings: marketSettings, headless: [] });

/** Refuses, before any curve is solved, a market that is too large. */
function enforceSize(rows: readonly MarketRow[], interpolation: MarketInterpolation): void {
  const countOf = (some: readonly MarketRow[], types: readonly RowType[]): number =>
    some.filter(({ type }) => isAmong(types, type)).length;
  const solved: readonly RowType[] = [
    ...OUTRIGHT_TYPES,
    "basis",
    "fxswap",
    "xccy",
    "turn",
    "meeting",
    "dividend",
    "inflation",
  ];
  enforce(LIMITS.volQuotes, countOf(rows, VOL_TYPES));
  enforce(GUARDS.marketQuotes, countOf(rows, [...solved, "spot", "cds"]));
  for (const [name, own] of groupsOf(rows, (row) => row.name)) {
    enforce(interpolation === "log-linear" ? GUARDS.quotes : GUARDS.smoothQuotes, countOf(own, solved), name);
    enforce(GUARDS.cdsQuotes, countOf(own, ["cds"]), name);
  }
}

/** It is built once for each table that differs. */
export const readMarket: (grid: Grid) => QuotedMarket = readOnce((grid) => {
  const table = readTable(grid);
  const {
    valuationDate,
    currency,
    holidays,
    futuresVol,
    meanReversion,
    interpolation = defaulted("Interpolation", "log-linear"),
  } = table.settings;
  if (valuationDate === undefined)
    throw new BadInput("a market needs its Valuation date. Put that label above the header, with the date beside it.");
  if (interpolation === "smith-wilson")
    throw new BadInput(
      "a market's curves are log-linear, linear zero or monotone cubic. For Smith-Wilson, give MARKET.CURVE to CURVE.FIT.",
      "Interpolation",
    );
  enforce(GUARDS.holidays, holidays?.length ?? 0, "Holidays");
  const rows = marketRows(table, grid);
  if (meanReversion !== undefined && futuresVol === undefined)
    throw new BadInput("does nothing without Futures vol. Add that, or leave it out.", "Mean reversion");
  if (futuresVol !== undefined && !rows.some(({ convexity }) => convexity && "sigma" in convexity))
    throw new BadInput("has no future that lacks a Convexity, so Futures vol would do nothing. Leave it out.");
  enforceSize(rows, interpolation);
  declareValuationDate(valuationDate);
  return QuotedMarket.of({ valuationDate, currency, interpolation, holidays, rows });
});

/** The market on the index that an `index` option names, or on its first. */
export function onIndex(market: QuotedMarket, name?: unknown): Market {
  const { names } = market;
  const isNamed = typeof name === "string" && name !== "term" && name !== "overnight";
  return marketOn(market, isNamed ? at("index", () => names.index(name)) : names.indices[0]);
}

export const indexField = optionalField(
  text,
  "Where the curve is a market: the index to work on, such as SOFR. By default, its first.",
);

export const MARKET_HELP = "A table of Name, Type, Start, Tenor, Strike and Quote, under a Valuation date.";

/** An argument that must be a market. */
export function marketArgument(help = MARKET_HELP): Argument<Market> {
  const read = (grid: Grid, index?: unknown): Market => {
    if (isMarket(grid)) return onIndex(readMarket(grid), index);
    throw new BadInput("is no market. Select a table of Name, Type and Quote, with its Valuation date and its header.");
  };
  return {
    help,
    kind: "table",
    ownOptions: {
      index: { ...indexField, help: "The index of trades that name none. By default, the market's first." },
    },
    read: (grid) => read(grid),
    readUnder: (grid, { index }) => read(grid, index),
  };
}
