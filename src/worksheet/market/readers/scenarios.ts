import { type Argument, table } from "../../../cells/arguments";
import type { Grid } from "../../../cells/cell";
import { quantity } from "../../../cells/quantities";
import { type Reader, orBlank, text } from "../../../cells/reader";
import { tableReader } from "../../../cells/table/table";
import { time } from "../../../cells/times";
import { BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import type { QuotedMarket } from "../../../core/quoted-market/quoted-market";
import {
  type RowType,
  type MarketRow,
  isAmong,
  OUTRIGHT_TYPES,
  UNQUOTED_TYPES,
  VOL_TYPES,
} from "../../../core/quoted-market/rows";
import { quoteUnit } from "../../../core/sensitivity/quote-risk";
import { marketName } from "../../../core/time/indices";
import { type When, lengthInYears, SAME_TIME } from "../../../core/time/timeline";
import { parseContract } from "../../curves/readers/futures-quotes";
import { quotedTerm } from "../../curves/readers/quotes";
import { MARKET_COLUMNS } from "./columns";
import { rowType } from "./quote-cells";

const readTable = tableReader({
  columns: {
    Scenario: { synonyms: ["Scenario name"], required: true },
    Name: MARKET_COLUMNS.Name,
    Type: MARKET_COLUMNS.Type,
    Start: { synonyms: ["Expiry"] },
    Tenor: MARKET_COLUMNS.Tenor,
    Shift: { synonyms: ["Shock", "Bump", "Move", "Change"], takesUnit: true, required: true },
  },
  settings: {},
  headless: [],
});

/** One row of a table of scenarios. What it leaves empty matches all. */
export interface QuoteShift {
  readonly scenario: string | number;
  readonly place: string;
  readonly name?: string;
  readonly type?: RowType;
  readonly start?: When;
  readonly tenor?: When;
  readonly shift: number;
  /** Whether the shift was a number with no unit. */
  readonly isBare: boolean;
}

const shiftSize = quantity({
  noun: "a shift",
  example: "0.01, 100bp or -20%",
  min: -1000,
  max: 1000,
  bareAtMost: 1,
  likelyBpFrom: 5,
});
const contractOrTime: Reader<When> = { ...time, read: (cell) => parseContract(cell)?.start ?? time.read(cell) };

function readShifts(grid: Grid): QuoteShift[] {
  const table = readTable(grid);
  const filled = <T>(label: "Name" | "Type" | "Start" | "Tenor", reader: Reader<T>): (T | undefined)[] =>
    table.find(label)?.read(orBlank(reader)) ?? [];
  const [names, types, starts, tenors] = [
    filled("Name", text),
    filled("Type", rowType),
    filled("Start", contractOrTime),
    filled("Tenor", quotedTerm),
  ];
  const shifts = table.column("Shift").read({
    ...shiftSize,
    read: (cell, unit) => [shiftSize.read(cell, unit), typeof cell === "number" && !unit] as const,
  });
  const { cells } = table.column("Scenario");
  return table.column("Scenario").map(text, (scenario, row) => ({
    scenario: typeof cells[row] === "number" ? cells[row] : scenario,
    place: table.place(row),
    name:
      names[row] &&
      (types[row] === "correlation" ? names[row].split("/").map(marketName).join("/") : marketName(names[row])),
    type: types[row],
    start: starts[row] ?? tenors[row]?.start,
    tenor: tenors[row]?.length,
    shift: shifts[row][0],
    isBare: shifts[row][1],
  }));
}

export const scenariosArgument: Argument<QuoteShift[]> = table(
  readShifts,
  "A table of Scenario, Name, optional Type, Start and Tenor, and Shift. An empty Name, Type or Tenor matches all.",
);

function isSameTime(asked: When | undefined, own: When | undefined): boolean {
  if (!asked || !own) return !asked;
  if (asked.kind === "date" || own.kind === "date")
    return asked.kind === "date" && own.kind === "date" && asked.day === own.day;
  return Math.abs(lengthInYears(asked) - lengthInYears(own)) < SAME_TIME;
}

/** With no Type, a shift is of outright rates. With a Name, it is of that name's curve, or of its spot if it has no Tenor. */
function isMoved({ name, type, start, tenor }: QuoteShift, row: MarketRow): boolean {
  const named: readonly RowType[] = tenor
    ? ["basis", "cds", "inflation", "fxswap", "xccy"]
    : ["basis", "cds", "inflation", "spot"];
  const isOfType = type
    ? row.type === type
    : isAmong(OUTRIGHT_TYPES, row.type) || (name !== undefined && isAmong(named, row.type));
  // An option on a spot has one time, which a scenario may give under either label.
  const isOfTenor = isSameTime(tenor, row.type === "option" ? row.start : row.tenor);
  return (
    isOfType &&
    !isAmong(UNQUOTED_TYPES, row.type) &&
    (name ?? row.name) === row.name &&
    isSameTime(start, row.start) &&
    isOfTenor
  );
}

/** No bare shift of a rate or a normal volatility is larger: 0.25 is far likelier to mean 25 bp. */
const LARGEST_BARE_SHIFT = 0.2;

/** The market's quotes after these shifts. One adds to a rate or a volatility, and multiplies a spot by 1 + shift. */
export function shiftedQuotes(market: QuotedMarket, shifts: readonly QuoteShift[]): Float64Array {
  const quotes = market.quotes.slice();
  for (const one of shifts) {
    const rows = market.rows.flatMap((row, i) => (isMoved(one, row) ? i : []));
    if (rows.length === 0)
      throw new BadInput(
        one.type === "fixing"
          ? "fixings never move. Take it out."
          : "matches no quote of the market. Check its Name, Type and Tenor.",
        one.place,
      );
    for (const row of rows) {
      const { type, place, assetStrike } = market.rows[row];
      if (
        one.isBare &&
        Math.abs(one.shift) > LARGEST_BARE_SHIFT &&
        type !== "spot" &&
        type !== "fxswap" &&
        quoteUnit(market, row) < 1e-3
      )
        throw new BadInput(
          `${figure(one.shift)} is too large for a shift of a rate. Write its unit, as in 25bp or 0.25%.`,
          one.place,
          "Shift",
        );
      quotes[row] = type === "spot" ? quotes[row] * (1 + one.shift) : quotes[row] + one.shift;
      const isPositive =
        type === "spot" ||
        type === "cds" ||
        (isAmong(VOL_TYPES, type) && assetStrike?.kind !== "RR" && assetStrike?.kind !== "BF");
      if (
        (isPositive && quotes[row] < 0) ||
        (type === "spot" && quotes[row] === 0) ||
        (type === "correlation" && Math.abs(quotes[row]) > 1)
      )
        throw new BadInput(
          `takes the ${type} quote in ${place} of the market to ${figure(quotes[row])}, which it cannot be. Make it smaller.`,
          one.place,
          "Shift",
        );
    }
  }
  return quotes;
}
