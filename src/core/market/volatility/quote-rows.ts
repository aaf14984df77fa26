import { BadInput, located } from "../../errors";
import { sortedRows } from "../../lists";
import { chooseConventions, capLeg } from "../../time/conventions";
import { type When, type Timeline, whenKey, inMonths } from "../../time/timeline";
import type { Strike, Side } from "../quoting/strike";
import { capPeriods } from "../underlyings/caplets";
import { swaptionOn } from "../underlyings/swaption";
import { groupByPlace } from "./nodes";
import type { VolQuote, VolInstrument } from "./quotes";

export const AT_THE_MONEY: Strike = { rate: 0, fromForward: true };

/** A quote as a table has it, before a timeline gives it dates. A cap's maturity is its `tenor`. */
export interface VolRow extends Omit<VolQuote, "instrument"> {
  readonly kind: VolInstrument["kind"];
  readonly expiry?: When;
  readonly tenor?: When;
  /** Today's, per unit of notional, of the options on `sides` together. With no volatility beside it, `vol` is NaN. */
  readonly price?: number;
  readonly sides?: readonly Side[];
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
  const forCaps = timeline.under(chooseConventions({ floatFrequency: capMonths }, timeline.conventions));
  const known = new Map<string, VolInstrument>();
  const placed = rows.map((row) => {
    const key = `${row.kind} ${whenKey(row.expiry)} ${whenKey(row.tenor)}`;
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
