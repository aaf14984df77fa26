import { OR_A_NOTE } from "../../../cells/call-record";
import { type Cell, type Grid, isBlankOrZero } from "../../../cells/cell";
import type { Unit } from "../../../cells/labels";
import { spread, signedCorrelation, integer, rate, recovery, likelyBlank } from "../../../cells/quantities";
import { optionalField, type Reader, orBlank, text, unreadable } from "../../../cells/reader";
import type { Table } from "../../../cells/table/table";
import { time, frequency } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { AT_THE_MONEY } from "../../../core/market/volatility/quote-rows";
import { type RowType, type MarketRow, isAmong, OUTRIGHT_TYPES } from "../../../core/quoted-market/rows";
import type { ConventionChoices } from "../../../core/time/conventions";
import { KNOWN_INDICES, marketName } from "../../../core/time/indices";
import { lengthInYears } from "../../../core/time/timeline";
import { priceLevel } from "../../assets/readers/levels";
import { futuresFields, futuresRate, futuresTerm, startTime, futuresPrice } from "../../curves/readers/futures-quotes";
import { interpolationFields } from "../../curves/readers/interpolation";
import { convexityAdjustment, quotedTerm, convexityOf } from "../../curves/readers/quotes";
import { valuationDateField, calendarFields, conventionFields, dayCount } from "../../shared/conventions";
import { currencyCode, signedSpread, businessDayCount } from "../../shared/features";
import { BLANK_GAP } from "../../shared/likely-blank";
import { strike } from "../../shared/strike";
import { coupon } from "../../vanilla/readers/bond";
import { volType, shift, MARKET_VOLS } from "../../vanilla/readers/volatility/quoting";
import { type MarketLabel, INDEX_LABELS } from "./columns";
import { unscaled, rowType, assetStrike, volSpread, screenPrice, forwardPoints } from "./quote-cells";

export const marketSettings = {
  valuationDate: valuationDateField,
  currency: optionalField(currencyCode, "That of totals. By default, the first index's.", [
    "reporting currency",
    "base currency",
  ]),
  interpolation: interpolationFields.interpolation,
  holidays: calendarFields.holidays,
  ...futuresFields,
};

export type MarketCells = Table<MarketLabel, typeof marketSettings>;

/** A cell as it stands, with the unit of its column. Which reader it needs depends on its row. */
const raw: Reader<readonly [Cell, Unit | undefined]> = {
  accepts: "a quote",
  ambiguousBelow: 0.2,
  read: (cell, unit) => [cell, unit],
};

const NEEDS_TENOR: readonly RowType[] = [
  "deposit",
  "fra",
  "swap",
  "ois",
  "bond",
  "basis",
  "fxswap",
  "xccy",
  "swaption",
  "cap",
  "dividend",
  "cds",
  "inflation",
];
/** Their one time is the Start, though it may stand under Tenor. */
const ON_ONE_DAY: readonly RowType[] = ["fixing", "turn", "meeting", "option"];
const FROM_TODAY: readonly RowType[] = ["cap", "dividend", "cds"];
const RATE_QUOTES: Partial<Record<RowType, Reader<number>>> = {
  basis: signedSpread,
  xccy: signedSpread,
  turn: signedSpread,
  cds: spread,
  spot: unscaled(priceLevel),
  correlation: unscaled(signedCorrelation),
  future: unscaled(futuresRate),
};

/** The rows of a table of quotes. `usual` stands in for a Name or a Type that it has not. */
export function marketRows(
  table: MarketCells,
  grid: Grid,
  usual: { readonly name?: string; readonly type?: RowType } = {},
): MarketRow[] {
  const column = <T>(label: MarketLabel, reader: Reader<T>): ((row: number) => T | undefined) =>
    table.find(label)?.byRow(reader) ?? (() => undefined);
  const filled = <T>(label: MarketLabel, reader: Reader<T>): ((row: number) => T | undefined) =>
    column(label, orBlank(reader));
  const each = <T>(read: (row: number) => T): T[] =>
    Array.from({ length: table.size }, (_, row) => at(table.place(row), () => read(row)));
  const [nameAt, typeAt] = [
    usual.name ? filled("Name", text) : table.column("Name").byRow(text),
    usual.type ? filled("Type", rowType) : table.column("Type").byRow(rowType),
  ];
  const types = each((row) => typeAt(row) ?? usual.type!);
  const names = each((row) => nameOf(nameAt(row) ?? usual.name!, types[row]));
  const levels = new Set(names.filter((_, row) => types[row] === "spot" || types[row] === "inflation"));
  const sendsBlanks = grid.some((line) => line.includes(null));
  const [startAt, tenorAt, strikeAt] = (["Start", "Tenor", "Strike"] as const).map((label) => column(label, raw));
  const quoteAt = quoteReader(table, sendsBlanks);
  const [againstAt, currencyAt, recoveryAt] = [
    filled("Against", text),
    filled("Currency", currencyCode),
    column("Recovery", raw),
  ];
  const [couponAt, convexityAt] = [column("Coupon", raw), filled("Convexity", convexityAdjustment)];
  const [volTypeAt, shiftAt, choicesAt] = [
    filled("Vol type", volType),
    filled("Shift", shift),
    choicesReader(table, sendsBlanks),
  ];
  const horizonAt = filled("Liquidity horizon", integer(1, 10_000));
  const cellOf = <T>(
    label: string,
    given: readonly [Cell, Unit | undefined] | undefined,
    reader: Reader<T>,
  ): T | undefined => (!given || isBlankOrZero(given[0]) ? undefined : at(label, () => reader.read(...given)));

  function timesOf(row: number, type: RowType): Pick<MarketRow, "start" | "tenor"> {
    if (type === "spot" || type === "correlation") return {};
    const term = cellOf("Tenor", tenorAt(row), quotedTerm);
    if (type === "future") {
      const { floating, index } = KNOWN_INDICES.get(names[row])?.conventions ?? {};
      return at("Start", () =>
        futuresTerm(startAt(row)?.[0] ?? null, term?.length, index === "term" ? floating!.months : undefined),
      );
    }
    const start = cellOf("Start", startAt(row), type === "fixing" ? time : startTime);
    if (isAmong(ON_ONE_DAY, type)) {
      const day = start ?? term?.length;
      if (!day || (type !== "option" && day.kind !== "date"))
        throw new BadInput(
          `a row of Type ${type} needs ${type === "option" ? "its expiry" : "a date"} here. Enter it.`,
          "Start",
        );
      if (type === "option" && start && term)
        throw new BadInput("an option has one time, its expiry. Leave its Tenor out.");
      return { start: day };
    }
    if (!term && isAmong(NEEDS_TENOR, type)) throw unreadable(null, time.accepts).within("Tenor");
    if (start && isAmong(FROM_TODAY, type))
      throw new BadInput(`a row of Type ${type} is quoted from today or spot. Leave it out.`, "Start");
    if (!start && type === "swaption") throw new BadInput("a swaption needs its expiry here. Enter it.", "Start");
    return { start: term?.start ?? start, tenor: term?.length };
  }

  function rowOf(row: number): MarketRow {
    const [name, type] = [names[row], types[row]];
    const choices = choicesAt(row, type);
    const against = type === "basis" || type === "index" ? againstAt(row) : undefined;
    const { start, tenor } = timesOf(row, type);
    const base = {
      name,
      type,
      place: table.place(row),
      start,
      tenor,
      currency: currencyAt(row),
      against: against && marketName(against),
      liquidityHorizon: horizonAt(row),
    };
    // A spread would give each row a hidden class of its own, which slows all that reads them.
    const rowWith = (own: Partial<MarketRow> & { quote: number }): MarketRow => Object.assign(base, own);
    const quoted = (reader: Reader<number>, priced = reader): number => quoteAt(row, reader, priced, type === "fixing");
    switch (type) {
      case "index":
      case "meeting":
        return rowWith({ quote: 0, choices });
      case "swaption":
      case "cap": {
        const quoting = { type: volTypeAt(row) ?? "normal", shift: shiftAt(row) ?? 0 };
        if (quoting.type === "normal" && quoting.shift > 0)
          throw new BadInput(
            "means nothing to a normal volatility. Set its Vol type to lognormal, or leave it out.",
            "Shift",
          );
        return rowWith({
          quoting,
          strike: cellOf("Strike", strikeAt(row), strike) ?? AT_THE_MONEY,
          quote: quoted(MARKET_VOLS[quoting.type]),
        });
      }
      case "option": {
        if (volTypeAt(row) === "normal" || shiftAt(row))
          throw new BadInput("an option on a spot is quoted by its plain lognormal volatility. Give that.");
        const own = cellOf("Strike", strikeAt(row), assetStrike) ?? { kind: "atm" };
        return rowWith({
          assetStrike: own,
          quote: quoted(own.kind === "RR" || own.kind === "BF" ? volSpread : MARKET_VOLS.lognormal),
        });
      }
      case "bond": {
        const given = couponAt(row);
        const paid = given?.[0] === 0 && sendsBlanks ? 0 : cellOf("Coupon", given, coupon);
        if (paid === undefined && !isBlankOrZero(table.find("Price")?.cells[row]))
          throw new BadInput("a bond with a Price needs its Coupon. Add it.");
        const quote = quoted(paid === undefined ? rate : unscaled(screenPrice));
        if (paid !== undefined && quote < LEAST_PRICE)
          throw new BadInput(
            "a bond with a Coupon is quoted by its price. Enter that, or leave out the Coupon for a par yield.",
          );
        return rowWith({ coupon: paid, quote });
      }
      case "future": {
        const adjustment = convexityAt(row);
        const convexity =
          (adjustment ?? table.settings.futuresVol) === undefined ? undefined : convexityOf(adjustment, table.settings);
        return rowWith({ convexity, quote: quoted(RATE_QUOTES.future!, futuresPrice) });
      }
      case "cds": {
        const given = recoveryAt(row);
        return rowWith({
          recovery:
            given?.[0] === 0 && sendsBlanks
              ? at("Recovery", () => recovery.read(0))
              : cellOf("Recovery", given, recovery),
          quote: quoted(spread),
        });
      }
      case "fxswap":
        return rowWith({ quote: quoted(forwardPoints(name)) });
      default:
        return rowWith({
          quote: quoted(type === "fixing" && levels.has(name) ? RATE_QUOTES.spot! : (RATE_QUOTES[type] ?? rate)),
        });
    }
  }

  const rows = each(rowOf);
  if (!sendsBlanks) refuseBlankRates(table, rows);
  checkPoints(rows);
  return rows;
}

/** A bond's quote below this is a yield. */
const LEAST_PRICE = 0.1;

function nameOf(given: string, type: RowType): string {
  if (type !== "correlation") return marketName(given);
  const names = given.split("/").map(marketName);
  if (names.length === 2 && names.every(Boolean) && names[0] !== names[1]) return names.join("/");
  throw new BadInput("a correlation is named by two things and a slash. Enter a name such as CMS10Y/CMS2Y.", "Name");
}

/** The Quote; or else the Price; or else the mean of the Bid and the Ask. */
function quoteReader(
  table: MarketCells,
  sendsBlanks: boolean,
): (row: number, reader: Reader<number>, priced: Reader<number>, doubtsZero: boolean) => number {
  const labels = ["Quote", "Price", "Bid", "Ask"] as const;
  const columns = labels.map((label) => table.find(label)?.byRow(raw));
  return (row, reader, priced, doubtsZero) => {
    const cells = columns.map((column) => column?.(row) ?? ([null, undefined] as const));
    const read = (i: number): number => {
      if (doubtsZero && !sendsBlanks && cells[i][0] === 0) throw likelyBlank(labels[i]);
      return at(labels[i], () => (i === 1 ? priced : reader).read(...cells[i]));
    };
    const isFilled = cells.map(([cell]) => (sendsBlanks ? cell !== null : !isBlankOrZero(cell)));
    if (isFilled[0] || isFilled[1]) return read(isFilled[0] ? 0 : 1);
    if (!isFilled[2] && !isFilled[3]) return read(columns[0] ? 0 : columns[1] ? 1 : 2);
    if (!sendsBlanks && isFilled[2] !== isFilled[3]) throw likelyBlank(labels[isFilled[2] ? 3 : 2]);
    return (read(2) + read(3)) / 2;
  };
}

function choicesReader(
  table: MarketCells,
  sendsBlanks: boolean,
): (row: number, type: RowType) => ConventionChoices | undefined {
  const fields = {
    calendar: conventionFields.calendar.reader,
    floatDayCount: dayCount,
    spotLag: businessDayCount,
    frequency,
    dayCount,
    paymentLag: businessDayCount,
  };
  const given = Object.entries(fields).flatMap(([name, reader], i) => {
    const column = table.find(INDEX_LABELS[i]);
    return column
      ? [{ name, label: column.label, cells: column.cells, at: column.byRow<unknown>(orBlank(reader)) }]
      : [];
  });
  return (row, type) => {
    const stray = type === "index" ? undefined : given.find(({ cells }) => !isBlankOrZero(cells[row]));
    if (stray)
      throw new BadInput(
        `is read only in a row of Type index, and a quote takes its index's. Move it there, ${OR_A_NOTE}`,
        stray.label,
      );
    if (type !== "index") return undefined;
    const zeroOr = (name: string, cell: Cell, value: unknown): unknown =>
      cell === 0 && name.endsWith("Lag") && sendsBlanks ? 0 : value;
    const doubtful = given.find(({ name, cells }) => name === "spotLag" && cells[row] === 0 && !sendsBlanks);
    if (doubtful)
      throw new BadInput(
        "is 0, which may be an empty cell. Enter the lag, or type '0 as text to insist.",
        doubtful.label,
      );
    return Object.fromEntries(given.map(({ name, cells, at }) => [name, zeroOr(name, cells[row], at(row))]));
  };
}

/** Where a blank may arrive as 0, a rate of 0 among others that are far from it is likely one. */
function refuseBlankRates(table: MarketCells, rows: readonly MarketRow[]): void {
  const cells = table.find("Quote")?.cells;
  const isRate = ({ type, coupon }: MarketRow): boolean =>
    (isAmong(OUTRIGHT_TYPES, type) && coupon === undefined) || type === "cds" || type === "inflation";
  rows.forEach((row, i) => {
    if (row.quote !== 0 || !isRate(row) || (cells?.[i] ?? 0) !== 0) return;
    const others = rows.filter((other) => other.name === row.name && isRate(other) && other.quote !== 0);
    if (row.type === "cds" || (others.length > 0 && others.every(({ quote }) => quote > BLANK_GAP)))
      throw likelyBlank(row.place, "Quote");
  });
}

/** Points that would take the forward further from the spot than 100% a year are pips. */
function checkPoints(rows: readonly MarketRow[]): void {
  for (const { type, name, tenor, quote, place } of rows) {
    const spot = type === "fxswap" ? rows.find((row) => row.type === "spot" && row.name === name)?.quote : undefined;
    const years = tenor && tenor.kind !== "date" ? Math.max(lengthInYears(tenor), 1 / 52) : 1;
    if (spot !== undefined && Math.abs(quote) > spot * years)
      throw new BadInput(
        `${figure(quote)} is too large beside a spot of ${figure(spot)}. Did you mean ${figure(quote)}pips?`,
        place,
        "Quote",
      );
  }
}
