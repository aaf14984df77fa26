import { type Cell, quoted } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { LIMITS } from "../../../cells/limits";
import { integer, notional } from "../../../cells/quantities";
import { choice, flag, orBlank, type Reader, text } from "../../../cells/reader";
import { isRowCounter } from "../../../cells/table/dictionary";
import { tableReader } from "../../../cells/table/table";
import { frequency, time } from "../../../cells/times";
import { BoundedCache } from "../../../core/cache";
import { BadInput } from "../../../core/errors";
import type { Side, Strike } from "../../../core/market/quoting/strike";
import type { TradeKind } from "../../../core/products/booking";
import { KINDS_BY_NAME, TRADE_KINDS } from "../../../core/products/resolve";
import type { DateRules, TradeTerms } from "../../../core/products/trade";
import type { RateIndex } from "../../../core/time/conventions";
import { inYears } from "../../../core/time/timeline";
import { calendarFields, dayCount, scheduleFields } from "../../shared/conventions";
import { parseRateIndex } from "../../shared/rate-index";
import { strike } from "../../shared/strike";
import { bondPrice } from "../../vanilla/readers/bond";
import { fixing, signedSpread } from "../../vanilla/readers/swap";

export const TRADE_COLUMNS = {
  Id: { synonyms: ["Trade id", "Trade", "Deal", "Deal id", "Ref", "Reference", "Name"] },
  Type: { synonyms: ["Trade type", "Product", "Instrument"], required: true },
  Side: { synonyms: ["Direction", "Pay/Receive", "Pay/Rec", "Payer/Receiver", "Call/Put", "Put/Call"] },
  Notional: { synonyms: ["Nominal", "Principal", "Amount", "Face"], required: true, isSole: true },
  Start: { synonyms: ["Start date", "Effective", "Effective date"] },
  Expiry: { synonyms: ["Expiry date", "Exercise date"] },
  Tenor: { synonyms: ["Term", "Length"] },
  Maturity: { synonyms: ["Maturity date", "End", "End date"] },
  Strike: { synonyms: ["Rate", "Fixed rate"], takesUnit: true, isSole: true },
  Coupon: { takesUnit: true },
  Position: { synonyms: ["Buy/Sell", "Long/Short"] },
  Frequency: { synonyms: ["Fixed frequency", "Fixed freq", "Payment frequency", "Pay freq"] },
  Fixing: { synonyms: ["Current fixing", "Last fixing"], takesUnit: true },
  "Next fixing": { takesUnit: true },
  Spread: {
    synonyms: ["Margin", "Floating spread", "Float spread", "Float margin", "Floating margin"],
    takesUnit: true,
  },
  "Day count": { synonyms: ["Fixed day count"] },
  "Float frequency": { synonyms: ["Floating frequency", "Float freq"] },
  "Float day count": { synonyms: ["Floating day count"] },
  "First period": {},
  Settlement: { synonyms: ["Settlement type"] },
  Style: { synonyms: ["Exercise style", "Exercise type", "Option style"] },
  Index: { synonyms: ["Float index", "Floating index", "Rate index", "Reference rate", "Benchmark"] },
  Calendar: { synonyms: ["Calendars"] },
  Roll: { synonyms: ["Business day convention", "BDC"] },
  Stub: {},
  "End of month": { synonyms: ["EOM"] },
  "Payment lag": { synonyms: ["Pay lag", "Payment delay", "Pay delay"] },
  "Spot lag": { synonyms: ["Fixing lag", "Fixing days"] },
  Convention: {},
  Currency: { synonyms: ["Ccy"] },
  Counterparty: { synonyms: ["Cpty", "Client"] },
  "Netting set": { synonyms: ["Netting", "Netting set id"] },
};
type Label = keyof typeof TRADE_COLUMNS;

const LISTED: readonly Label[] = ["Id", "Type", "Side", "Notional", "Start", "Tenor", "Strike"];
const OPTIONAL: readonly Label[] = ["Frequency", "Fixing", "Counterparty", "Netting set"];

export const readTradeRows = tableReader({
  columns: TRADE_COLUMNS,
  settings: {},
  // Without a header, a blank Frequency column could not be told from a missing one.
  headless: [LISTED, [...LISTED, ...OPTIONAL]],
  limit: LIMITS.trades,
});
export type TradeRows = ReturnType<typeof readTradeRows>;

/** A long column holds few different words, so each is looked up once. */
function remembering<T>(reader: Reader<T>): Reader<T> {
  const known = new BoundedCache<Cell, T>(2000);
  const read = (cell: Cell): T => reader.read(cell);
  return { ...reader, read: (cell) => known.remember(cell, read) };
}

export const TRADE_TYPES = TRADE_KINDS.map(({ name }) => name);
export const TRADE_SYNONYMS = Object.fromEntries(TRADE_KINDS.map(({ name, synonyms = [] }) => [name, synonyms]));
const tradeType = remembering(choice(TRADE_TYPES, TRADE_SYNONYMS));

const HOLDINGS = { long: ["buy", "bought"], short: ["sell", "sold"] };
export const holding = remembering(orBlank(choice(["long", "short"], HOLDINGS)));
const sideWord = remembering(
  orBlank(
    choice(["payer", "receiver", "call", "put", "cap", "floor", "long", "short"], {
      payer: ["pay", "pay fixed"],
      receiver: ["receive", "rec", "receive fixed"],
      ...HOLDINGS,
    }),
  ),
);

const priceStrike: Reader<Strike> = {
  accepts: `${bondPrice.accepts}, or ATM`,
  ambiguousBelow: strike.ambiguousBelow,
  read: (cell, unit) =>
    typeof cell === "string" && /^\s*atm/i.test(cell)
      ? strike.read(cell)
      : { rate: bondPrice.read(cell, unit), fromForward: false },
};

const SPOT = inYears(0);
const NO_STRIKE: Strike = { rate: 0, fromForward: false };

function missing(label: string, what: string): never {
  throw new BadInput(`needs a ${label}. Enter ${what} under that label.`);
}

/** Reads one row. Cells that do not apply to its type are not looked at. */
export function termsReader(rows: TradeRows, rateNameAt = indexNames(rows)): (row: number, id: string) => TradeTerms {
  const column = <T>(label: Label, reader: Reader<T>): ((row: number) => T | undefined) =>
    rows.find(label)?.byRow(reader) ?? (() => undefined);
  const filled = <T>(label: Label, reader: Reader<T>): ((row: number) => T | undefined) =>
    column(label, orBlank(reader));
  const [typeAt, notionalAt] = [rows.column("Type").byRow(tradeType), rows.column("Notional").byRow(notional)];
  const [sideAt, holdingAt] = [column("Side", sideWord), column("Position", holding)];
  const [startAt, issueAt, expiryAt] = [column("Start", time), filled("Start", time), filled("Expiry", time)];
  const [tenorAt, maturityAt] = [filled("Tenor", time), filled("Maturity", time)];
  const [strikeAt, priceAt] = [column("Strike", strike), column("Strike", priceStrike)];
  const [couponAt, givenStrikeAt] = [filled("Coupon", strike), filled("Strike", strike)];
  const [frequencyAt, floatFrequencyAt] = [filled("Frequency", frequency), filled("Float frequency", frequency)];
  const [dayCountAt, floatDayCountAt] = [filled("Day count", dayCount), filled("Float day count", dayCount)];
  const [fixingAt, nextFixingAt] = [filled("Fixing", fixing), filled("Next fixing", fixing)];
  const [spreadAt, firstPeriodAt] = [filled("Spread", signedSpread), filled("First period", flag)];
  const [typeWordAt, settlementAt] = [column("Type", text), filled("Settlement", text)];
  const [counterpartyAt, nettingSetAt] = [filled("Counterparty", text), filled("Netting set", text)];

  const styleAt = filled("Style", style);
  const dateRulesAt = dateRulesReader(rows);
  const hasStarts = rows.find("Start") !== undefined;

  const startOf = (row: number, { start, takes }: TradeKind): TradeTerms["start"] => {
    if (start === "issue") return issueAt(row) ?? SPOT;
    // Without a Start column, an Expiry beside a Tenor was surely meant as the start.
    const stray = start === "start" && !takes?.includes("firstCall") && expiryAt(row);
    if (stray && !hasStarts && tenorAt(row)) missing("Start, not an Expiry", "the time of its start");
    if (stray && ![startAt(row), maturityAt(row)].some((when) => JSON.stringify(when) === JSON.stringify(stray)))
      throw new BadInput("this Type has none. Leave it out, or change the Type to an option's.", "Expiry");
    if (start === "start") return startAt(row) ?? SPOT;
    return expiryAt(row) ?? startAt(row) ?? missing("Start", "the expiry");
  };
  const strikeOf = (row: number, kind: TradeKind): Strike => {
    if (kind.strike === "none") return NO_STRIKE;
    if (kind.strike === "price") return priceAt(row) ?? missing("Strike", priceStrike.accepts);
    const coupon = couponAt(row);
    if (coupon && (givenStrikeAt(row) ?? coupon).rate !== coupon.rate)
      throw new BadInput("its Strike and its Coupon differ. Keep one.");
    return coupon ?? strikeAt(row) ?? missing("Strike", strike.accepts);
  };

  return (row, id) => {
    const kind = styled(KINDS_BY_NAME.get(typeAt(row))!, styleAt(row));
    const { name: type, takes } = kind;
    const [word, tenor, maturity] = [sideAt(row), tenorAt(row), maturityAt(row)];
    if (!tenor && !maturity) missing("Tenor or a Maturity", time.accepts);
    const hasLegs = kind.legs !== "none";
    const floats = hasLegs && kind.legs !== "fixed";
    const isFixed = floats && kind.start !== "expiry";
    const spread = spreadAt(row);
    if (spread && !takes?.includes("spread")) {
      const remedy = floats ? "Take it off the strike" : kind.strike === "price" ? "Leave it out" : "Use BOND.PRICE";
      throw new BadInput(`only a swap takes one. ${remedy}.`, "Spread");
    }
    if (!hasLegs && couponAt(row)?.rate)
      throw new BadInput(`a ${type} is on a bond that pays none. Leave it out.`, "Coupon");
    const dateRules = dateRulesAt?.(row);
    if (dateRules?.paymentLag && (!hasLegs || kind.isOnePeriod))
      throw new BadInput(`a ${type} takes none. Leave it out.`, "Payment lag");
    const isOis = /^\W*ois\W*$/i.test(typeWordAt(row)!);
    if (floats && !isFixed && /cash|yield|irr/i.test(settlementAt(row) ?? ""))
      throw new BadInput(
        "a book's swaptions settle physically. Say so if it settles at the collateralised price, or use SWAPTION.BACH.",
        "Settlement",
      );
    return {
      id,
      type,
      shape: kind,
      side: sideOf(kind, word),
      notional: heldNotional(kind, notionalAt(row), word, holdingAt(row)),
      start: startOf(row, kind),
      effective: kind.start === "expiry" && expiryAt(row) ? issueAt(row) : undefined,
      firstCall: takes?.includes("firstCall") ? expiryAt(row) : undefined,
      firstPeriod: takes?.includes("firstPeriod") ? firstPeriodAt(row) : undefined,
      index: hasLegs ? indexOf(kind, isOis, rateNameAt(row)) : undefined,
      dateRules,
      tenor,
      maturity,
      strike: strikeOf(row, kind),
      frequency: hasLegs && !kind.isOnePeriod ? frequencyAt(row) : undefined,
      dayCount: hasLegs ? dayCountAt(row) : undefined,
      floatFrequency: floats ? floatFrequencyAt(row) : undefined,
      floatDayCount: floats ? floatDayCountAt(row) : undefined,
      spread: floats ? spread : undefined,
      fixing: isFixed ? fixingAt(row) : undefined,
      nextFixing: isFixed ? nextFixingAt(row) : undefined,
      counterparty: counterpartyAt(row)?.trim(),
      nettingSet: nettingSetAt(row)?.trim(),
    };
  };
}

function indexNames(rows: TradeRows): (row: number) => string | undefined {
  const column = rows.find("Index");
  return column && !isRowCounter(column.cells) ? column.byRow(orBlank(text)) : () => undefined;
}

const OVERNIGHT: RateIndex = { index: "overnight" };

function indexOf(kind: TradeKind, isOis: boolean, name: string | undefined): RateIndex | undefined {
  if (name === undefined) return isOis ? OVERNIGHT : undefined;
  if (kind.legs === "fixed") throw new BadInput(`a ${kind.name} pays a fixed coupon here. Leave it out.`, "Index");
  const index = parseRateIndex(name);
  if (!index) throw new BadInput(`${quoted(name)} is not supported. Enter a rate such as SOFR or EURIBOR6M.`, "Index");
  if (isOis && index.index === "term")
    throw new BadInput(`${quoted(name)} is no overnight rate, but the Type is OIS. Make them agree.`, "Index");
  return index;
}

export const style = remembering(
  choice(["european", "bermudan"], { european: ["E", "Euro"], bermudan: ["B", "Berm", "Bermuda"] }),
);

/** The type that a Style makes of a row's. */
function styled(kind: TradeKind, given: "european" | "bermudan" | undefined): TradeKind {
  if (given === "bermudan" && kind.asBermudan) return kind.asBermudan;
  if (given === undefined || given === (kind.isBermudan ? "bermudan" : "european")) return kind;
  throw new BadInput(`a ${kind.name} cannot be ${given}. Change its Type, or leave it out.`, "Style");
}

const lag: Reader<number> = {
  ...integer(0, 30),
  read: (cell) => integer(0, 30).read(typeof cell === "string" ? cell.replace(/^T\+| ?B?D$/i, "") : cell),
};

/** Undefined for a table that has none of these columns. */
function dateRulesReader(rows: TradeRows): ((row: number) => DateRules | undefined) | undefined {
  const columns = [
    ["calendar", "Calendar", calendarFields.calendar.reader],
    ["roll", "Roll", calendarFields.roll.reader],
    ["stub", "Stub", scheduleFields.stub.reader],
    ["endOfMonth", "End of month", flag],
    ["paymentLag", "Payment lag", lag],
    ["spotLag", "Spot lag", lag],
  ] as const;
  const given = columns.flatMap(([name, label, reader]) => {
    const column = rows.find(label);
    return column ? [{ name, cells: column.cells, at: column.byRow<unknown>(orBlank(reader)) }] : [];
  });
  if (given.length === 0) return undefined;
  return (row) => {
    const rules = given.flatMap(({ name, cells, at }) =>
      name === "stub" && labelKey(cells[row]) === "none" ? [] : [[name, at(row)] as const],
    );
    const doubtfulLags = given
      .filter(({ name, cells }) => name.endsWith("Lag") && cells[row] === 0)
      .map(({ name }) => name);
    return { ...Object.fromEntries(rules), doubtfulLags } as DateRules;
  };
}

function sideOf({ name: type, sides, contradictions }: TradeKind, word: string | undefined): Side {
  if (word !== undefined && contradictions?.includes(word))
    throw new BadInput(`"${word}" contradicts the Type, ${type}. Make them agree.`, "Side");
  if (typeof sides === "number") return sides;
  if (word !== undefined && word in sides) return sides[word];
  const [first, second] = Object.keys(sides);
  const found = word === undefined ? "is empty" : `"${word}" does not say which ${type} it is`;
  throw new BadInput(`${found}. Enter ${first} or ${second}, with a negative Notional if it is sold.`, "Side");
}

/** Side and Position may both say bought or sold. A sold FRA is a receiver, so its side already has the sign. */
function heldNotional(kind: TradeKind, size: number, word: string | undefined, position: string | undefined): number {
  if (word !== "long" && word !== "short") return signed(size, position === "short");
  if ((position ?? word) !== word) throw new BadInput("its Side and its Position contradict each other. Keep one.");
  const held = signed(size, word === "short");
  return typeof kind.sides === "number" ? held : size;
}

export function signed(size: number, isShort: boolean): number {
  if (isShort && size < 0) throw new BadInput("is sold, and its Notional is negative too. Say it once.");
  return isShort ? -size : size;
}
