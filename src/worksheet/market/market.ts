import { optional, value, table } from "../../cells/arguments";
import type { Grid } from "../../cells/cell";
import { enforce, LIMITS } from "../../cells/limits";
import { text } from "../../cells/reader";
import { figure, asPercent } from "../../core/format";
import { risingDistinct } from "../../core/lists";
import type { Curve } from "../../core/market/curves/curve";
import { LogLinearCurve } from "../../core/market/curves/log-linear";
import { partOf } from "../../core/market/market";
import { MARKET_INDEX } from "../../core/market/market-data";
import { quotedMarketOf } from "../../core/quoted-market/quoted-market";
import { reportRows } from "../../core/quoted-market/report";
import type { MarketRow, AssetStrike, MarketInterpolation } from "../../core/quoted-market/rows";
import { isoDate } from "../../core/time/day";
import { type When, describeWhen, SAME_TIME, inMonths, inYears } from "../../core/time/timeline";
import { type BuiltCurve, pillarRows } from "../curves/readers/curve-spill";
import { contractCode } from "../curves/readers/futures-quotes";
import { interpolationRows } from "../curves/readers/interpolation";
import { shortDateName } from "../curves/readers/quotes";
import { defineFunction } from "../define";
import { choicesOf, conventionRows } from "../shared/conventions";
import { termCell } from "../vanilla/readers/greeks";
import { exampleMarket } from "./examples/quotes";
import { joinedMarket } from "./readers/join";
import { marketArgument, onIndex } from "./readers/market";

/** A row's Start, Tenor and Strike as cells that read back. */
export function rowTerms({
  type,
  start,
  tenor,
  strike,
  assetStrike: own,
}: MarketRow): [start: string, tenor: string, strike: number | string] {
  const timeOf = (when: When | undefined): string => {
    if (when?.kind !== "date") return when ? describeWhen(when.kind === "years" ? asTenor(when.years) : when) : "";
    return when.isImm ? contractCode(when) : isoDate(when.day);
  };
  const shortDate = shortDateName(start, tenor);
  return [
    shortDate ? "" : timeOf(start),
    shortDate ?? timeOf(tenor),
    strike && type !== "option" ? termCell(strike) : own ? assetStrikeCell(own) : "",
  ];
}

function asTenor(years: number): When {
  return Math.abs(12 * years - Math.round(12 * years)) < SAME_TIME && years !== 0
    ? inMonths(Math.round(12 * years))
    : inYears(years);
}

function assetStrikeCell(strike: AssetStrike): number | string {
  if (strike.kind === "atm") return "ATM";
  const { kind, size } = strike;
  if (kind === "delta") return `${figure(100 * size)}${strike.side > 0 ? "C" : "P"}`;
  const offset = (by: number, shown: (size: number) => string): string =>
    by === 0 ? "ATMF" : `ATMF${by > 0 ? "+" : ""}${shown(by)}`;
  return {
    level: size,
    ofSpot: asPercent(size),
    ofForward: offset(size - 1, asPercent),
    fromForward: offset(size, figure),
    RR: `${figure(100 * size)}RR`,
    BF: `${figure(100 * size)}BF`,
  }[kind];
}

const check = defineFunction({
  name: "MARKET.CHECK",
  summary: "Each row of a market as it was read, and as the curves that were built from them reprice it.",
  details:
    "Returns Name, Type, Start, End, Quote, Model, Error and Status, in the market's order. End is the pillar: the end of the " +
    "last period. Quotes are decimals in their own terms, and a future's is its price. See [The market](../market.md).",
  arguments: { market: marketArgument() },
  formats: { Model: "number", Error: "number" },
  example: [exampleMarket()],
  compute({ market }) {
    const quoted = quotedMarketOf(market)!;
    enforce(LIMITS.cellsOut, 8 * (quoted.rows.length + 1), "market");
    const rows = reportRows(quoted).map(({ start, end, quote, model, status }, row) => {
      const { name, type } = quoted.rows[row];
      return [
        name,
        type,
        start ?? "",
        end ?? "",
        quote ?? "",
        model ?? "",
        model === undefined ? "" : model - quote!,
        status,
      ];
    });
    return [["Name", "Type", "Start", "End", "Quote", "Model", "Error", "Status"], ...rows];
  },
});

/** A curve that is more than its interpolation is written out for every day of its first years, and every week after. */
function asTable(curve: Curve, method: MarketInterpolation, isPlain: boolean): BuiltCurve {
  if (isPlain || curve.hasFlatForwards)
    return { curve, interpolation: { method: curve.hasFlatForwards ? "log-linear" : method } };
  const last = Math.round(365 * curve.knots[curve.knots.length - 1]);
  const days = Array.from({ length: last + 1 }, (_, day) => day + 1).filter(
    (day) => day <= DAILY_UNTIL || day % 7 === 0 || day >= last,
  );
  const times = risingDistinct([...days.map((day) => day / 365), ...Array.from(curve.knots)]);
  return {
    curve: new LogLinearCurve(
      times,
      times.map((time) => curve.logDiscount(time)),
    ),
    interpolation: { method: "log-linear" },
  };
}
const DAILY_UNTIL = 731;

const curve = defineFunction({
  name: "MARKET.CURVE",
  summary: "The curve table of one of a market's indices, which any curve argument takes.",
  details:
    "Returns the valuation date and the index's conventions, then Maturity, Zero (the discount curve; continuous, ACT/365F) and, " +
    "where that differs, Projection. It has no fixings or volatilities.",
  arguments: {
    market: marketArgument(),
    index: optional(value(text, "The index, such as SOFR. By default, the market's first.")),
  },
  example: [exampleMarket(), "SOFR"],
  compute({ market: first, index: name }) {
    const quoted = quotedMarketOf(first)!;
    const { valuationDate, interpolation, rows } = quoted.layout.table;
    const market = onIndex(quoted, name);
    const { curves: names, currency } = partOf(market, MARKET_INDEX);
    const tableOf = (index: string): BuiltCurve =>
      asTable(
        quoted.curve(index),
        interpolation,
        !rows.some((row) => row.name === index && (row.type === "turn" || row.type === "meeting")),
      );
    const columns = {
      Zero: tableOf(names.discount),
      ...(names.projection !== names.discount && { Projection: tableOf(names.projection) }),
    };
    const { conventions } = market.timeline;
    const choices = choicesOf(conventions);
    return [
      ...conventionRows(valuationDate, choices),
      ...(choices.convention
        ? []
        : [["Currency", currency], ...(conventions.index === "overnight" ? [["Index", "overnight"]] : [])]),
      ...interpolationRows(columns.Zero.interpolation, columns.Projection?.interpolation),
      ...pillarRows(columns, valuationDate),
    ];
  },
});

const MOST_TABLES = 12;
const tableHelp = "A list of quotes, a grid of volatilities, a history of fixings, or settings.";
const moreTables = Array.from(
  { length: MOST_TABLES - 1 },
  (_, i) => [`table${i + 2}`, optional(table((grid) => grid, "Another, in any of those forms."))] as const,
);

const join = defineFunction({
  name: "MARKET.JOIN",
  summary: "Stacks lists of quotes, grids of volatilities and histories of fixings into one market.",
  details:
    "A list has the columns of a market, though its Name and its Type may be settings above it. A grid takes a Name setting, unless " +
    "the tables before it have one index only. A history has a Date column, and a column for each name. One of the tables must " +
    "have the Valuation date. See [The market](../market.md#joining-tables).",
  arguments: { table: table((grid) => grid, tableHelp), ...Object.fromEntries(moreTables) },
  example: [
    exampleMarket().slice(0, 4),
    [
      ["Expiry", "2Y", "5Y"],
      ["1Y", "92bp", "90bp"],
    ],
    [
      ["Date", "SOFR"],
      ["2026-02-27", 0.0367],
    ],
  ],
  compute: (tables) => joinedMarket(Object.entries(tables as Record<string, Grid | undefined>)),
});

export const marketFunctions = [join, curve, check];
