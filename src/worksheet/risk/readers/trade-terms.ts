import { coupon as bondCoupon } from "../../vanilla/readers/bond";
import { type Cell, quoted } from "../../../cells/cell";
import { labelKey } from "../../../cells/labels";
import { notional } from "../../../cells/quantities";
import { choice, flag, orBlank, type Reader, text, unreadable } from "../../../cells/reader";
import { isRowCounter } from "../../../cells/table/dictionary";
import { frequency, time } from "../../../cells/times";
import { BoundedCache } from "../../../core/cache";
import { at, BadInput } from "../../../core/errors";
import type { Side, Strike } from "../../../core/market/quoting/strike";
import type { TradeKind } from "../../../core/products/booking";
import { KINDS_BY_NAME, TRADE_KINDS } from "../../../core/products/resolve";
import type { DateRules, TradeTerms } from "../../../core/products/trade";
import type { RateIndex } from "../../../core/time/conventions";
import { inYears, whenKey, type When } from "../../../core/time/timeline";
import { calendarFields, dayCount, scheduleFields } from "../../shared/conventions";
import { parseRateIndex } from "../../shared/rate-index";
import { strike } from "../../shared/strike";
import { bondPrice } from "../../vanilla/readers/bond";
import { fixing } from "../../vanilla/readers/swap";
import { figure } from "../../../core/format";
import { AT_THE_MONEY } from "../../../core/market/volatility/quote-rows";
import type { Features } from "../../../core/products/features";
import { indexNamedIn } from "../../../core/products/formula/parser";
import { ASSET_STRIKES, levelOf, priceLevel, type StrikeName } from "../../assets/readers/levels";
import { futuresPrice, startTime, futuresTerm } from "../../curves/readers/futures-quotes";
import { businessDayCount } from "../../shared/features";
import type { TradeRows, TradeLabel } from "./trade-columns";
import { featuresReader, rateOrFormula } from "./trade-features";

/** A long column holds few different words, so each is looked up once. */
function remembering<T>(reader: Reader<T>): Reader<T> {
  const known = new BoundedCache<Cell, T>(2000);
  const read = (cell: Cell): T => reader.read(cell);
  return { ...reader, read: (cell) => known.remember(cell, read) };
}

export const TRADE_TYPES = TRADE_KINDS.map(({ name }) => name);
export const TRADE_SYNONYMS = Object.fromEntries(TRADE_KINDS.map(({ name, synonyms = [] }) => [name, synonyms]));
const tradeType = remembering(choice(TRADE_TYPES, TRADE_SYNONYMS));

const HOLDINGS = { long: ["buy", "bought", "buyer"], short: ["sell", "sold", "seller"] };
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

/** As an equity option's. The unit of a table's rates does not scale it. */
const levelStrike: Reader<Strike> = {
  accepts: ASSET_STRIKES.equity.accepts,
  ambiguousBelow: 0,
  read(cell) {
    const name = ASSET_STRIKES.equity.read(cell) as Exclude<StrikeName, { kind: "delta" }>;
    const levelOn: Strike["levelOn"] = (prices) => levelOf(name, prices);
    return name.kind === "level"
      ? { rate: priceLevel.read(cell), fromForward: false, levelOn }
      : { ...AT_THE_MONEY, levelOn };
  },
};

const exchangeRate: Reader<Strike> = {
  accepts: "an exchange rate, or ATM for the spot",
  ambiguousBelow: 0,
  read(cell) {
    if (labelKey(cell) === "atm") return AT_THE_MONEY;
    if (typeof cell === "string" && /atm|%/i.test(cell)) throw unreadable(cell, exchangeRate.accepts);
    return { rate: priceLevel.read(cell), fromForward: false };
  },
};

const tradedPrice: Reader<Strike> = {
  accepts: `${futuresPrice.accepts}, or ATM`,
  ambiguousBelow: 0,
  read: (cell) => (labelKey(cell) === "atm" ? AT_THE_MONEY : { rate: futuresPrice.read(cell), fromForward: false }),
};

const anyCell: Reader<Cell> = { accepts: "", ambiguousBelow: 0, read: (cell) => cell };

const SPOT = inYears(0);
const NO_STRIKE: Strike = { rate: 0, fromForward: false };

function missing(label: string, what: string): never {
  throw new BadInput(`needs a ${label}. Enter ${what} under that label.`);
}

/** Reads one row. Cells that do not apply to its type are not looked at. */
export function termsReader(rows: TradeRows, rateNameAt = indexNames(rows)): (row: number, id: string) => TradeTerms {
  const column = <T>(label: TradeLabel, reader: Reader<T>): ((row: number) => T | undefined) =>
    rows.find(label)?.byRow(reader) ?? (() => undefined);
  const filled = <T>(label: TradeLabel, reader: Reader<T>): ((row: number) => T | undefined) =>
    column(label, orBlank(reader));
  const [typeAt, notionalAt, givenNotionalAt] = [
    rows.column("Type").byRow(tradeType),
    column("Notional", notional),
    filled("Notional", notional),
  ];
  const [sideAt, holdingAt, sideCellAt] = [
    column("Side", sideWord),
    column("Position", holding),
    column("Side", anyCell),
  ];
  const [startAt, issueAt, expiryAt] = [column("Start", startTime), filled("Start", startTime), filled("Expiry", time)];
  const [tenorAt, maturityAt, contractAt] = [filled("Tenor", time), filled("Maturity", time), column("Start", anyCell)];
  const strikeAt = {
    rate: column("Strike", strike),
    price: column("Strike", priceStrike),
    level: column("Strike", levelStrike),
    futuresPrice: column("Strike", tradedPrice),
  };
  const [couponAt, givenStrikeAt, exchangeRateAt] = [
    filled("Coupon", strike),
    filled("Strike", strike),
    filled("Strike", exchangeRate),
  ];
  const [formulaAt, bondCouponAt] = [filled("Coupon", rateOrFormula), column("Coupon", bondCoupon)];
  const [frequencyAt, floatFrequencyAt] = [filled("Frequency", frequency), filled("Float frequency", frequency)];
  const [dayCountAt, floatDayCountAt] = [filled("Day count", dayCount), filled("Float day count", dayCount)];
  const [fixingAt, nextFixingAt, firstPeriodAt] = [
    filled("Fixing", fixing),
    filled("Next fixing", fixing),
    filled("First period", flag),
  ];
  const [typeWordAt, currencyAt, styleAt] = [column("Type", text), filled("Currency", text), filled("Style", style)];
  const [counterpartyAt, nettingSetAt] = [filled("Counterparty", text), filled("Netting set", text)];
  const [dateRulesAt, featuresAt] = [
    dateRulesReader(rows),
    featuresReader((label) => rows.find(label), rows.sendsBlanks === true),
  ];
  const [underlyingAt, exercisesAt] = [filled("Underlying", text), filled("Exercises", anyCell)];
  const [couponCellAt, barrierAt] = [column("Coupon", anyCell), filled("Barrier", anyCell)];
  const hasStarts = rows.find("Start") !== undefined;

  const startOf = (row: number, { start, isBermudan, needsMarket }: TradeKind): When => {
    if (start === "issue") return issueAt(row) ?? SPOT;
    // Without a Start column, an Expiry beside a Tenor was surely meant as the start.
    const stray = start === "start" && !isBermudan && expiryAt(row);
    if (stray && !hasStarts && tenorAt(row)) missing("Start, not an Expiry", "the time of its start");
    if (stray && ![startAt(row), maturityAt(row)].some((when) => JSON.stringify(when) === JSON.stringify(stray)))
      throw new BadInput("this Type has none. Leave it out, or change the Type to an option's.", "Expiry");
    if (start === "start") return (needsMarket ? issueAt(row) : startAt(row)) ?? SPOT;
    return expiryAt(row) ?? startAt(row) ?? missing("Start", "the expiry");
  };
  const timesOf = (row: number, kind: TradeKind): Pick<TradeTerms, "start" | "tenor" | "maturity" | "effective"> => {
    const [tenor, maturity] = [tenorAt(row), maturityAt(row)];
    if (kind.start === "contract")
      return at("Start", () => futuresTerm(contractAt(row) ?? null, maturity?.kind === "date" ? maturity : tenor));
    if (kind.start === "none") {
      const given = [expiryAt(row), maturity, tenor].filter((when) => when !== undefined);
      const last = given.at(0) ?? issueAt(row) ?? missing("Maturity or an Expiry", time.accepts);
      if (given.some((when) => whenKey(when) !== whenKey(last)))
        throw new BadInput(`a ${kind.name} has one date. Keep one of its Expiry, Maturity and Tenor.`);
      if (tenor && issueAt(row))
        throw new BadInput(`a ${kind.name}'s Tenor counts from today. Leave out its Start, or give its Maturity.`);
      return { start: SPOT, maturity: last, effective: given.length > 0 && barrierAt(row) ? issueAt(row) : undefined };
    }
    if (!tenor && !maturity) missing("Tenor or a Maturity", time.accepts);
    const effective =
      kind.start === "expiry" ? expiryAt(row) && issueAt(row) : kind.isBermudan ? expiryAt(row) : undefined;
    return { start: startOf(row, kind), tenor, maturity, effective };
  };
  const strikeOf = (row: number, kind: TradeKind, { strikes }: Features): Strike => {
    const stray = kind.strike === "none" && kind.legs === "floating" && (givenStrikeAt(row) ?? couponAt(row));
    if (stray) throw new BadInput(`a ${kind.name} has no fixed rate. Enter what it pays over its index as its Spread.`);
    if (kind.strike === "none" || kind.strike === "formula") return NO_STRIKE;
    if (kind.strike === "exchangeRate") return exchangeRateAt(row) ?? AT_THE_MONEY;
    if (kind.strike !== "rate")
      return (
        strikeAt[kind.strike](row) ?? missing("Strike", kind.strike === "price" ? priceStrike.accepts : "its price")
      );
    const coupon = couponAt(row);
    if (coupon && (givenStrikeAt(row) ?? coupon).rate !== coupon.rate)
      throw new BadInput("its Strike and its Coupon differ. Keep one.");
    if (strikes) return coupon ?? givenStrikeAt(row) ?? NO_STRIKE;
    return coupon ?? strikeAt.rate(row) ?? missing("Strike", strike.accepts);
  };
  /** The features that stand in the plain columns. */
  const withPlain = (row: number, kind: TradeKind, features: Features, given: Style | undefined): Features => {
    if (kind.takes?.includes("coupon"))
      return { ...features, coupon: bondCouponAt(row) ?? missing("Coupon", "the bond's coupon") };
    if (given === "zero-coupon" && kind.takes?.includes("isZeroCoupon")) return { ...features, isZeroCoupon: true };
    if (kind.strike !== "formula") return features;
    const [formula, fixed] = [formulaAt(row), givenStrikeAt(row)];
    if (fixed && (fixed.fromForward || (formula ?? fixed.rate) !== fixed.rate))
      throw new BadInput("its Strike and its Coupon differ. Keep one.");
    return {
      ...features,
      formula:
        formula ??
        fixed?.rate ??
        features.strikes?.[0] ??
        (kind.takes?.includes("funding") && couponCellAt(row) === 0 ? 0 : undefined) ??
        missing("Coupon", "a rate or a formula, such as 3% or RATE+20bp,"),
    };
  };

  return (row, id) => {
    const given = styleAt(row);
    const listed = KINDS_BY_NAME.get(typeAt(row))!;
    const kind = styled(listed, given ?? (listed.asBermudan && exercisesAt(row) ? "bermudan" : undefined));
    const { name: type, takes } = kind;
    const { start, tenor, maturity, effective } = timesOf(row, kind);
    const hasLegs = kind.legs !== "none";
    const floats = hasLegs && kind.legs !== "fixed";
    const isFixed = floats && kind.start !== "expiry";
    const [size, features] = sizeOf(withPlain(row, kind, featuresAt(row, kind), given), row);
    if (kind.strike !== "rate" && !hasLegs && couponAt(row)?.rate)
      throw new BadInput(`a ${type} pays none. Leave it out.`, "Coupon");
    const dateRules = dateRulesAt?.(row);
    if (dateRules?.paymentLag && (!hasLegs || kind.isOnePeriod))
      throw new BadInput(`a ${type} takes none. Leave it out.`, "Payment lag");
    const isOis = /^\W*ois\W*$/i.test(typeWordAt(row)!);
    const underlying = floats ? underlyingAt(row) : undefined;
    const indexName =
      rateNameAt(row) ??
      (underlying && parseRateIndex(underlying)
        ? underlying
        : (indexNamedIn(features.funding) ?? indexNamedIn(features.formula)));
    const word = sideAt(row);
    if ("buyer" in Object(kind.sides) && /^(long|short)$/.test(labelKey(sideCellAt(row))))
      throw new BadInput(
        "could be said of the protection or of the credit. Enter buyer or seller of protection.",
        "Side",
      );
    return {
      id,
      type,
      shape: kind,
      side: sideOf(kind, word),
      notional: heldNotional(kind, size, word, holdingAt(row)),
      start,
      effective,
      firstPeriod: takes?.includes("firstPeriod") ? firstPeriodAt(row) : undefined,
      index: floats ? indexOf(isOis, indexName) : undefined,
      indexName,
      currency: currencyAt(row)?.trim().toUpperCase(),
      dateRules,
      tenor,
      maturity,
      strike: strikeOf(row, kind, features),
      frequency: hasLegs && !kind.isOnePeriod ? frequencyAt(row) : undefined,
      dayCount: hasLegs ? dayCountAt(row) : undefined,
      floatFrequency: floats ? floatFrequencyAt(row) : undefined,
      floatDayCount: floats ? floatDayCountAt(row) : undefined,
      fixing: isFixed ? fixingAt(row) : undefined,
      nextFixing: isFixed ? nextFixingAt(row) : undefined,
      counterparty: counterpartyAt(row)?.trim(),
      nettingSet: nettingSetAt(row)?.trim(),
      features,
    };
  };

  /** Notionals are shares of the Notional if the first is 1. Otherwise they are amounts, and become such shares. */
  function sizeOf(features: Features, row: number): [notional: number, features: Features] {
    const first = features.notionals?.[0];
    if (typeof first !== "number" || first === 1)
      return [notionalAt(row) ?? missing("Notional", notional.accepts), features];
    const size = givenNotionalAt(row) ?? first;
    if (Math.abs(size) !== first)
      throw new BadInput(
        `start at ${figure(first)}, but the Notional is ${figure(size)}. Start them at 1 for shares, or at the Notional for amounts.`,
        "Notionals",
      );
    return [
      size,
      {
        ...features,
        notionals: features.notionals!.map((amount) => (typeof amount === "number" ? amount / first : amount)),
      },
    ];
  }
}

function indexNames(rows: TradeRows): (row: number) => string | undefined {
  const column = rows.find("Index");
  return column && !isRowCounter(column.cells) ? column.byRow(orBlank(text)) : () => undefined;
}

const OVERNIGHT: RateIndex = { index: "overnight" };

/** What a name says of itself. One that says nothing may still be an index of the market. */
function indexOf(isOis: boolean, name: string | undefined): RateIndex | undefined {
  const index = name === undefined ? undefined : parseRateIndex(name);
  if (isOis && index?.index === "term")
    throw new BadInput(`${quoted(name!)} is no overnight rate, but the Type is OIS. Make them agree.`, "Index");
  return index ?? (isOis ? OVERNIGHT : undefined);
}

export const style = remembering(
  choice(["european", "bermudan", "zero-coupon", "year-on-year"], {
    european: ["E", "Euro"],
    bermudan: ["B", "Berm", "Bermuda"],
    "zero-coupon": ["ZC"],
    "year-on-year": ["YoY"],
  }),
);
type Style = ReturnType<typeof style.read>;

/** The type that a Style makes of a row's. */
function styled(kind: TradeKind, given: Style | undefined): TradeKind {
  if (given === "bermudan" && kind.asBermudan) return KINDS_BY_NAME.get(kind.asBermudan)!;
  const isOfInflation =
    given === "zero-coupon" ? kind.isOnInflation : given === "year-on-year" && kind.takes?.includes("isZeroCoupon");
  if (isOfInflation) return kind;
  if (given === undefined || given === (kind.isBermudan ? "bermudan" : "european")) return kind;
  throw new BadInput(`a ${kind.name} cannot be ${given}. Change its Type, or leave it out.`, "Style");
}

/** Undefined for a table that has none of these columns. */
function dateRulesReader(rows: TradeRows): ((row: number) => DateRules | undefined) | undefined {
  const columns = [
    ["calendar", "Calendar", calendarFields.calendar.reader],
    ["roll", "Roll", calendarFields.roll.reader],
    ["rollDay", "Roll day", scheduleFields.rollDay.reader],
    ["stub", "Stub", scheduleFields.stub.reader],
    ["endOfMonth", "End of month", flag],
    ["paymentLag", "Payment lag", businessDayCount],
    ["spotLag", "Spot lag", businessDayCount],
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

function sideOf({ name: type, sides, usualSide, contradictions }: TradeKind, word: string | undefined): Side {
  if (word !== undefined && contradictions?.includes(word))
    throw new BadInput(`"${word}" contradicts the Type, ${type}. Make them agree.`, "Side");
  if (typeof sides === "number") return sides;
  if (word !== undefined && word in sides) return sides[word];
  if (usualSide && (word === undefined || word === "long" || word === "short")) return usualSide;
  const [first, second] = Object.keys(sides);
  const found = word === undefined ? "is empty" : `"${word}" does not say which ${type} it is`;
  throw new BadInput(`${found}. Enter ${first} or ${second}, with a negative Notional if it is sold.`, "Side");
}

/** Side and Position may both say bought or sold. A sold FRA is a receiver, so its side already has the sign. */
function heldNotional(kind: TradeKind, size: number, word: string | undefined, position: string | undefined): number {
  if (word !== "long" && word !== "short") return signed(size, position === "short");
  if ((position ?? word) !== word) throw new BadInput("its Side and its Position contradict each other. Keep one.");
  const held = signed(size, word === "short");
  return typeof kind.sides === "number" || kind.usualSide ? held : size;
}

export function signed(size: number, isShort: boolean): number {
  if (isShort && size < 0) throw new BadInput("is sold, and its Notional is negative too. Say it once.");
  return isShort ? -size : size;
}
