import { OR_A_NOTE } from "../../../../cells/call-record";
import { optionalField } from "../../../../cells/reader";
import { sortedRows } from "../../../../cells/table/table";
import { frequency } from "../../../../cells/times";
import { at, BadInput, located } from "../../../../core/errors";
import { asPercent, figure } from "../../../../core/format";
import type { Market } from "../../../../core/market/market";
import { impliedVol } from "../../../../core/market/quoting/implied";
import type { Quoting } from "../../../../core/market/quoting/option";
import { type Side, type Strike, strikeRate } from "../../../../core/market/quoting/strike";
import { capPeriods, capRate } from "../../../../core/market/underlyings/caplets";
import { swaptionOn } from "../../../../core/market/underlyings/swaption";
import { groupByPlace } from "../../../../core/market/volatility/nodes";
import { optionletsOf, type VolInstrument, type VolQuote } from "../../../../core/market/volatility/quotes";
import { capLeg } from "../../../../core/time/conventions";
import { describeWhen, inMonths, type Timeline, type When } from "../../../../core/time/timeline";
import { chooseTimeline } from "../../../shared/conventions";
import { termCell } from "../greeks";
import { quotingSettings } from "./quoting";

export const AT_THE_MONEY: Strike = { rate: 0, fromForward: true };

export const volSettings = {
  ...quotingSettings,
  frequency: optionalField(frequency, "How often the quoted caps fix."),
};

/** A quote as a table has it, before a timeline gives it dates. A cap's maturity is its `tenor`. */
export interface VolRow extends Omit<VolQuote, "instrument"> {
  readonly kind: VolInstrument["kind"];
  readonly expiry?: When;
  readonly tenor?: When;
  /** Today's, per unit of notional, of the options on `sides` together. With no volatility beside it, `vol` is NaN. */
  readonly price?: number;
  readonly sides?: readonly Side[];
}

/** A price and a volatility in one row may differ by this share, as rounded figures do. */
const PRICE_ROUNDING = 0.01;

/** The row with the volatility that its price implies. */
export function withImpliedVol(
  { curves, timeline }: Market,
  quoting: Quoting,
  row: VolRow,
  capMonths?: number,
): VolRow {
  const { price, sides = [1], vol, source } = row;
  if (price === undefined) return row;
  const [{ instrument }] = quotesOf(timeline, [row], capMonths);
  const options = optionletsOf(curves, instrument);
  const strike = strikeRate(row.strike, capRate(options));
  // By parity, a straddle is two payers less the swap.
  const swap = options.reduce((sum, { annuity, forward }) => sum + annuity * (forward - strike), 0);
  const trade = { strike, side: sides[0], price: sides.length > 1 ? (price + swap) / 2 : price };
  const implied = at(source, () => impliedVol(quoting, options, trade));
  if (Number.isNaN(vol)) return { ...row, vol: implied };
  if (Math.abs(implied - vol) <= PRICE_ROUNDING * vol) return row;
  throw new BadInput(
    `implies a volatility of ${figure(implied)}, but its Vol is ${figure(vol)}. Keep one of the two, ${OR_A_NOTE}`,
    source,
    "Price",
  );
}

/**
 * The rows as quotes: swaptions, caps and then caplets, each in order of expiry, tenor and strike, without repeats.
 * @param capMonths The period of caps and caplets, if not the floating leg's.
 * @param content What else two rows with the same terms must agree in.
 */
export function quotesOf(
  timeline: Timeline,
  rows: readonly VolRow[],
  capMonths?: number,
  content?: (quote: VolQuote) => unknown,
): VolQuote[] {
  const forCaps = chooseTimeline(timeline.valuationDate, { floatFrequency: capMonths }, timeline.conventions);
  const known = new Map<string, VolInstrument>();
  const placed = rows.map((row) => {
    const key = `${row.kind} ${keyOf(row.expiry)} ${keyOf(row.tenor)}`;
    let instrument = known.get(key);
    if (!instrument) known.set(key, (instrument = instrumentOf(row.kind === "swaption" ? timeline : forCaps, row)));
    return { expiry: instrument.expiry, tenor: instrument.tenor, instrument, row };
  });
  return (["swaption", "cap", "caplet"] as const)
    .flatMap((kind) => groupByPlace(placed.filter(({ row }) => row.kind === kind)))
    .flatMap((group) => {
      const [{ instrument }] = group;
      const quotes = group.map(({ row: { strike, vol, weight, source } }) => ({
        instrument,
        strike,
        vol,
        weight,
        source,
      }));
      return quotes.length === 1 ? quotes : inStrikeOrder(quotes, "terms", content);
    });
}

export function keyOf(when: When | undefined): string | number | undefined {
  if (when?.kind !== "tenor") return when?.kind === "date" ? when.day : when?.years;
  return `${when.months}m${when.weeks}w${when.days}${when.saysBusiness ? "b" : ""}`;
}

/** Offsets and then strikes, without repeats. Two quotes that contradict each other are refused. */
export function inStrikeOrder<Quote extends Omit<VolQuote, "instrument">>(
  quotes: readonly Quote[],
  what: string,
  content: (quote: Quote) => unknown = () => 0,
): Quote[] {
  return [true, false].flatMap((fromForward) => {
    const some = quotes.filter(({ strike }) => strike.fromForward === fromForward);
    const [rates, vols] = [some.map(({ strike }) => strike.rate), some.map(({ vol }) => vol)];
    return sortedRows({ place: (row) => some[row].source }, what, rates, vols, some.map(content)).map(
      (row) => some[row],
    );
  });
}

function instrumentOf(timeline: Timeline, { kind, expiry, tenor, source }: VolRow): VolInstrument {
  const given = { expiry, tenor };
  try {
    if (kind === "cap") {
      const periods = capPeriods(timeline, tenor!);
      return { kind, given, periods, expiry: periods[periods.length - 1].end, tenor: 0 };
    }
    const exercise = timeline.fromToday(expiry!);
    // The first caplet on an overnight rate starts at spot, and still has all its variance to come.
    const mayBeToday = kind === "caplet" && timeline.conventions.index === "overnight";
    if (timeline.timeOf(exercise) === 0 && !mayBeToday)
      throw new BadInput("has an expiry that is empty or today. Enter a later one.");
    if (kind === "swaption") {
      const swaption = swaptionOn(timeline, expiry!, tenor!);
      return { kind, given, swaption, expiry: swaption.expiry, tenor: swaption.tenor };
    }
    const length = tenor ?? inMonths(capLeg(timeline.conventions).months);
    const periods = capPeriods(timeline, length, { start: timeline.spotAfter(exercise), firstPeriod: true });
    if (periods.length > 1) throw new BadInput("is longer than one period of a cap. Add a Frequency setting.");
    return { kind, given, periods, expiry: timeline.timeOf(exercise), tenor: 0 };
  } catch (error) {
    throw located(error, source);
  }
}

/** The columns that identify quotes in a calibrator's `fit` table. Only those that apply to some quote are there. */
export function quoteKeys(quotes: readonly VolQuote[]): Record<string, (number | string)[]> {
  const cell = (when: When | undefined): number | string => (when ? termCell(when) : "");
  const instruments = quotes.map(({ instrument }) => instrument);
  const columns = {
    Expiry: instruments.map(({ given }) => cell(given.expiry)),
    Tenor: instruments.map(({ kind, given }) => (kind === "swaption" ? cell(given.tenor) : "")),
    Maturity: instruments.map(({ kind, given }) => (kind === "cap" ? cell(given.tenor) : "")),
    Strike: quotes.map(({ strike }) => termCell(strike)),
  };
  return Object.fromEntries(Object.entries(columns).filter(([, cells]) => cells.some((one) => one !== "")));
}

/** For the options `weights` and `exclude`: ATM, ATM+25bp, 2% or 105. */
export function strikeName(strike: Strike): string {
  if (strike.fromForward) return String(termCell(strike));
  return Math.abs(strike.rate) < 1 ? asPercent(strike.rate) : figure(strike.rate);
}

/** For the same options: 5Yx10Y, 5Yx10Y@ATM+25bp, cap/5Y@2% or caplet/1Y@2%. */
export function volQuoteName({ instrument: { kind, given }, strike }: VolQuote): string {
  const times = [given.expiry, given.tenor].flatMap((when) => (when ? [describeWhen(when)] : [])).join("x");
  const level = strikeName(strike);
  return `${kind === "swaption" ? "" : `${kind}/`}${times}${level === "ATM" ? "" : `@${level}`}`;
}
