import { BadInput, located } from "../../core/errors";
import { asPercent, figure } from "../../core/format";
import type { Timeline } from "../../core/time/timeline";
import { describeWhen, inMonths, type When } from "../../core/time/when";
import { capPeriods } from "../../core/vanilla/cap";
import type { Strike } from "../../core/vanilla/strike";
import { swaptionOn } from "../../core/vanilla/swaption";
import { groupByPlace } from "../../core/volatility/nodes";
import type { Instrument, VolQuote } from "../../core/volatility/quotes";
import { chooseTimeline } from "../conventions";
import { optionalField } from "../fields";
import { termCell } from "../vanilla/greeks";
import { sortedRows } from "../table/order";
import { frequency } from "../times";
import { quotingSettings } from "./quoting";

export const AT_THE_MONEY: Strike = { rate: 0, fromForward: true };

export const volSettings = {
  ...quotingSettings,
  frequency: optionalField(frequency, "How often the quoted caps fix."),
};

/** A quote as a table has it, before a timeline gives it dates. A cap's maturity is its `tenor`. */
export interface VolRow extends Omit<VolQuote, "instrument"> {
  readonly kind: Instrument["kind"];
  readonly expiry?: When;
  readonly tenor?: When;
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
  const known = new Map<string, Instrument>();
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
  return `${when.months}m${when.weeks}w${when.days}`;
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

function instrumentOf(timeline: Timeline, { kind, expiry, tenor, source }: VolRow): Instrument {
  const given = { expiry, tenor };
  try {
    if (kind === "cap") {
      const periods = capPeriods(timeline, tenor!);
      return { kind, given, periods, expiry: periods[periods.length - 1].end, tenor: 0 };
    }
    const exercise = timeline.fromToday(expiry!);
    if (timeline.timeOf(exercise) === 0) throw new BadInput("has an expiry that is empty or today. Enter a later one.");
    if (kind === "swaption") {
      const swaption = swaptionOn(timeline, expiry!, tenor!);
      return { kind, given, swaption, expiry: swaption.expiry, tenor: swaption.tenor };
    }
    const length = tenor ?? inMonths(timeline.conventions.floating.months);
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
