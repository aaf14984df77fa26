import { isBlankOrZero } from "../../../cells/cell";
import { parseLabel } from "../../../cells/labels";
import { GUARDS } from "../../../cells/limits";
import { quantity, rate } from "../../../cells/quantities";
import { choice, orBlank, type Reader, type ValuesOf } from "../../../cells/reader";
import { MATURITY, sortedRows, tableReader } from "../../../cells/table/table";
import { time } from "../../../cells/times";
import { at, BadInput } from "../../../core/errors";
import {
  deposit,
  overnightSwap,
  type Quote,
  quotedBond,
  quotedYield,
  swap,
} from "../../../core/market/curves/bootstrap";
import { future, type FuturesConvexity } from "../../../core/market/curves/futures";
import { bondOn } from "../../../core/products/kinds/bond";
import { inYears, type Point, type Tenor, type Timeline, type When, whenKey } from "../../../core/time/timeline";
import { cellName } from "../../shared/calibration";
import { conventionFields, valuationDateField } from "../../shared/conventions";
import { refuseLikelyBlank } from "../../shared/likely-blank";
import { bondPrice, coupon } from "../../vanilla/readers/bond";
import { futuresFields, futuresPrice, futuresRate, futuresStart } from "./futures-quotes";
import { interpolationFields } from "./interpolation";

const RATE_INSTRUMENTS = { deposit, fra: deposit, swap, ois: overnightSwap };

const instrumentType = choice(["deposit", "fra", "future", "swap", "ois", "bond"], {
  deposit: ["depo", "cash", "MM"],
  future: ["futures", "fut"],
  swap: ["IRS"],
});
type InstrumentType = ReturnType<typeof instrumentType.read>;

export const convexityAdjustment = quantity({
  noun: "a convexity adjustment",
  example: "0.00005 or 0.5bp",
  min: 0,
  max: 1,
  bareAtMost: 0.02,
  likelyBpFrom: 0,
});

/** The options of a bootstrap, which may also stand above its quotes. */
export const bootstrapFields = {
  valuationDate: valuationDateField,
  ...interpolationFields,
  ...futuresFields,
  ...conventionFields,
};

export const readCurveQuotes = tableReader({
  columns: {
    Type: { synonyms: ["Instrument"], required: true },
    Start: { synonyms: ["Start date", "Forward start"] },
    Tenor: { ...MATURITY, synonyms: ["Maturity", ...MATURITY.synonyms!] },
    Rate: { synonyms: ["Quote", "Par rate", "Mid"], takesUnit: true, isQuote: true },
    Price: { synonyms: ["Clean price"] },
    Coupon: { takesUnit: true },
    Convexity: { synonyms: ["Convexity adjustment"], takesUnit: true },
  },
  settings: bootstrapFields,
  headless: [
    ["Type", "Tenor", "Rate"],
    ["Type", "Start", "Tenor", "Rate"],
  ],
  limit: GUARDS.quotes,
});
export type CurveQuotes = ReturnType<typeof readCurveQuotes>;

export interface TypedQuote extends Quote {
  readonly type: InstrumentType;
}

interface Term {
  readonly start?: When;
  readonly length: When;
}

const businessDays = (days: number): Tenor => ({ kind: "tenor", months: 0, weeks: 0, days });
const months = (size: number): Tenor => ({ kind: "tenor", months: size, weeks: 0, days: 0 });
const SHORT_DATES = new Map<string, Term>([
  ["on", { start: businessDays(0), length: businessDays(1) }],
  ["tn", { start: businessDays(1), length: businessDays(1) }],
  ["sn", { start: inYears(0), length: businessDays(1) }],
]);

/** ON, TN or SN, if the term is one of them. */
export function shortDateName(start: When | undefined, length: When | undefined): string | undefined {
  for (const [name, term] of SHORT_DATES)
    if (whenKey(term.start) === whenKey(start) && whenKey(term.length) === whenKey(length)) return name.toUpperCase();
  return undefined;
}

/** A tenor, or a market name that gives the start too: ON, TN, SN, or a FRA's 3x9. */
export const quotedTerm: Reader<Term> = {
  accepts: time.accepts,
  read(cell) {
    if (typeof cell !== "string") return { length: time.read(cell === 0 ? null : cell) };
    const [, from, to] = /^(\d{1,3}) ?[x×] ?(\d{1,3})$/i.exec(cell) ?? [];
    if (from) return { start: inYears(Number(from) / 12), length: months(Number(to) - Number(from)) };
    return SHORT_DATES.get(parseLabel(cell).key) ?? { length: time.read(cell) };
  },
};

/** What one row says. A cell that does not apply to it is undefined. */
interface Row {
  readonly type: InstrumentType;
  readonly start?: When;
  readonly length: When;
  /** For a future, 1 less its price. */
  readonly rate?: number;
  readonly price?: number;
  readonly coupon?: number;
  readonly adjustment?: number;
}

function readRows(table: CurveQuotes): Row[] {
  const types = table.column("Type").read(instrumentType);
  const terms = table.column("Tenor").read(quotedTerm);
  const priceCells = table.find("Price")?.cells;
  const isFuture = (row: number): boolean => types[row] === "future";
  const isBond = (row: number): boolean => types[row] === "bond";
  const isPriced = (row: number): boolean => (isFuture(row) || isBond(row)) && !isBlankOrZero(priceCells?.[row]);
  /** A column that only the rows it applies to need. */
  const read = <T>(
    name: Parameters<CurveQuotes["column"]>[0],
    reader: Reader<T>,
    applies: (row: number) => boolean,
  ): (T | undefined)[] => (types.some((_, row) => applies(row)) ? table.column(name).readWhere(reader, applies) : []);

  const starts = table.find("Start")?.readWhere(orBlank(time), (row) => !terms[row].start && !isFuture(row));
  const futureStarts = read("Start", futuresStart, (row) => !terms[row].start && isFuture(row));
  const rates = read("Rate", rate, (row) => !isFuture(row) && !isPriced(row));
  const futureRates = read("Rate", futuresRate, (row) => isFuture(row) && !isPriced(row));
  const futurePrices = read("Price", futuresPrice, (row) => isFuture(row) && isPriced(row));
  const prices = read("Price", bondPrice, (row) => isBond(row) && isPriced(row));
  const coupons = read("Coupon", coupon, (row) => isBond(row) && isPriced(row));
  const parCoupons = table.find("Coupon")?.readWhere(orBlank(coupon), (row) => isBond(row) && !isPriced(row));
  const adjustments = table.find("Convexity")?.readWhere(orBlank(convexityAdjustment), isFuture);
  return types.map((type, row) => ({
    type,
    start: terms[row].start ?? starts?.[row] ?? futureStarts[row],
    length: terms[row].length,
    rate: rates[row] ?? futureRates[row] ?? futurePrices[row],
    price: prices[row],
    coupon: coupons[row] ?? parCoupons?.[row],
    adjustment: adjustments?.[row],
  }));
}

type FuturesModel = ValuesOf<typeof futuresFields>;

export function convexityOf(
  adjustment: number | undefined,
  { futuresVol, meanReversion = 0 }: FuturesModel,
): FuturesConvexity {
  return adjustment !== undefined || futuresVol === undefined
    ? { adjustment: adjustment ?? 0 }
    : { sigma: futuresVol, a: meanReversion };
}

/** A bond with a Rate and no Price is at par, as in a published par curve. */
function bondQuote(row: Row, timeline: Timeline, settlement: Point): Omit<Quote, "place"> {
  if (row.price === undefined && row.coupon !== undefined && row.coupon !== row.rate)
    throw new BadInput("a bond with a Coupon needs a Price. Add one, or leave out the Coupon if Rate is a par yield.");
  const terms = { maturity: row.length, coupon: row.coupon ?? row.rate!, settlement };
  const bond = at("Tenor", () => bondOn(timeline, terms));
  return { instrument: quotedBond(timeline, bond), rate: quotedYield(bond, (row.price ?? 1) + bond.accrued) };
}

function quoteOf(row: Row, timeline: Timeline, model: FuturesModel): Omit<Quote, "place"> {
  const { type, length } = row;
  if (type === "fra" && row.start === undefined)
    throw new BadInput("a FRA needs a Start, such as 3M, or a Tenor such as 3x9.");
  const start = at("Start", () => timeline.fromSpot(row.start ?? inYears(0)));
  if (timeline.timeOf(start) < 0)
    throw new BadInput(
      `is in the past. ${type === "bond" ? "For a bond it is the settlement: leave it empty for spot" : "Quote only what has yet to start"}.`,
      "Start",
    );
  if (type === "bond") return bondQuote(row, timeline, start);
  const instrument = at("Tenor", () =>
    type === "future"
      ? future(timeline, start, length, convexityOf(row.adjustment, model))
      : RATE_INSTRUMENTS[type](timeline, start, length),
  );
  return { instrument, rate: row.rate! };
}

/** The quotes in order of maturity. */
export function resolveQuotes(table: CurveQuotes, timeline: Timeline, model: FuturesModel): TypedQuote[] {
  const rows = readRows(table);
  if (model.futuresVol !== undefined && !rows.some((row) => row.type === "future" && row.adjustment === undefined))
    throw new BadInput("has no future that lacks a Convexity, so futuresVol would do nothing. Leave it out.");
  const quotes = rows.map((row, i): TypedQuote => {
    const place = table.place(i);
    const { instrument, rate } = at(place, () => quoteOf(row, timeline, model));
    return { instrument, rate, place, type: row.type };
  });
  const ends = quotes.map(({ instrument }) => instrument.end);
  const keys = rows.map(
    ({ type, start, coupon, adjustment }) => `${type} ${start && JSON.stringify(start)} ${coupon} ${adjustment}`,
  );
  const rates = quotes.map((quote) => quote.rate);
  const order = sortedRows(table, "maturity", ends, rates, keys);
  const byRate = order.filter((row) => rows[row].type !== "future" && rows[row].price === undefined);
  if (byRate.some((row) => rows[row].rate === 0))
    refuseLikelyBlank(
      byRate.map((row) => rates[row]),
      byRate,
      table.column("Rate"),
      table,
    );
  return order.map((row) => quotes[row]);
}

/** For the option `exclude`, by row: swap/10Y, fra/3x9 or future/2026-06-17/3M. */
export function quoteNames(table: CurveQuotes): string[] {
  const [starts, tenors] = [table.find("Start")?.cells, table.column("Tenor").cells];
  return table
    .column("Type")
    .map(instrumentType, (type, row) =>
      [type, cellName(starts?.[row] ?? null), cellName(tenors[row])].filter(Boolean).join("/"),
    );
}
