import { parSpread, cdsLegs, maturityOf } from "../market/credit/cds";
import { type MarketNames, marketOn, monomialValue } from "../market/market-data";
import { quoteAt } from "../market/volatility/quotes";
import type { Day } from "../time/day";
import { REPRICED } from "./curve-solution";
import type { QuotedMarket } from "./quoted-market";
import type { MarketRow } from "./rows";

/** A row as it was read and repriced. Quotes are in its own terms, as decimals. */
export interface RowReport {
  readonly start?: Day;
  /** The pillar. */
  readonly end?: Day;
  readonly quote?: number;
  readonly model?: number;
  readonly status: string;
}

function dayAt({ valuationDate }: MarketNames, time: number): Day {
  return valuationDate + Math.round(365 * time);
}

export function reportRows(market: QuotedMarket): RowReport[] {
  const { layout, rows, quotes, names, solution } = market;
  const reports = new Map<number, RowReport>();
  for (const [row, { curve, equation, repeats, isFitted }] of layout.equations) {
    const { start, end, shown = (quote: number) => quote } = equation.instrument;
    const { quote: model } = solution.reprice(curve, equation);
    const isMissed = isFitted && Math.abs(model - quotes[row]) > REPRICED;
    const status =
      repeats !== undefined ? `repeats ${rows[repeats].place}` : isMissed ? "best fit between meetings" : "ok";
    reports.set(row, {
      start,
      end,
      quote: rows[row].coupon === undefined ? shown(quotes[row]) : rows[row].quote,
      model: shown(model),
      status,
    });
  }
  for (const [key, own] of layout.rateVols) {
    const { name, type } = rows[own.rows[0]];
    const { surface, quotes: read } = market.rateVols(name, type as "swaption" | "cap")!;
    const { curves } = marketOn(market, names.index(name));
    read.forEach((quote, i) => {
      const { instrument } = quote;
      const end =
        instrument.kind === "swaption" ? instrument.swaption.legs.fixed.points.at(-1) : dayAt(names, instrument.expiry);
      const start = key.endsWith("cap") ? undefined : dayAt(names, instrument.expiry);
      reports.set(own.rows[i], {
        start,
        end,
        quote: quote.vol,
        model: quoteAt(curves, surface, quote, quote.strike).vol,
        status: "ok",
      });
    });
  }
  for (const [name, { days }] of layout.assetSmiles) {
    const { vol, options } = market.smilesOf(name);
    const volsOf = (row: number): number[] =>
      options
        .get(row)!
        .map(({ expiry, strike, forward }) => vol(expiry, Math.log(strike / monomialValue(market, forward))));
    for (const row of options.keys()) {
      const [first, second] = volsOf(row);
      const atm = (): number =>
        volsOf(
          [...options.keys()].find(
            (other) => days.get(other) === days.get(row) && rows[other].assetStrike!.kind === "atm",
          )!,
        )[0];
      const { kind } = rows[row].assetStrike!;
      const model = kind === "RR" ? first - second : kind === "BF" ? (first + second) / 2 - atm() : first;
      reports.set(row, {
        start: days.get(row),
        quote: quotes[row],
        model,
        status: Math.abs(model - quotes[row]) > REPRICED ? "another row has its strike" : "ok",
      });
    }
  }
  for (const { name, currency, recovery, pillars, rows: own } of layout.credits.values())
    pillars.forEach(({ schedule }, i) => {
      const model = parSpread(
        cdsLegs(market.curve(names.discountIndex(currency).name), schedule, market.survival(name), recovery),
      );
      reports.set(own[i], { end: dayAt(names, maturityOf(schedule)), quote: quotes[own[i]], model, status: "ok" });
    });
  return rows.map((row, i) => reports.get(i) ?? unpriced(row, names));
}

function unpriced({ name, type, start: given, quote }: MarketRow, names: MarketNames): RowReport {
  const start = given?.kind === "date" ? given.day : undefined;
  const hasPassed = start !== undefined && start <= names.valuationDate;
  if (type === "index")
    return { status: names.indices.some((index) => index.name === name) ? "ok" : "not used: it has no quotes" };
  if (type === "meeting") return { start, status: hasPassed ? "not used: it has passed" : "ok" };
  if (type === "turn") return { start, quote, status: "not used: it has passed" };
  const calendar = type === "fixing" ? names.indices.find((index) => index.name === name)?.fixings.calendar : undefined;
  if (calendar && !calendar.isBusinessDay(start!))
    return { start, quote, status: "not used: no rate is published that day" };
  return {
    start,
    quote,
    model: quote,
    status: type === "fixing" || type === "correlation" ? "ok" : "repeats an earlier row",
  };
}
