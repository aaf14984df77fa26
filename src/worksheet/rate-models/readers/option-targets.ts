import { optional } from "../../../cells/arguments";
import { enforce, GUARDS } from "../../../cells/limits";
import { choice, field } from "../../../cells/reader";
import { at, BadInput } from "../../../core/errors";
import type { Market } from "../../../core/market/market";
import type { Strike } from "../../../core/market/quoting/strike";
import { byInstrument, quoteAt } from "../../../core/market/volatility/quotes";
import { type ErrorMeasure, type MarketQuote, OptionTargets } from "../../../core/models/option-targets";
import { isoDate } from "../../../core/time/day";
import type { Timeline } from "../../../core/time/timeline";
import { calibrationQuotes, calibrationVolsArgument, type Vols } from "../../vanilla/readers/volatility/vol";

export const errorsField = field<ErrorMeasure>(
  choice(["vol", "price", "relative"], { vol: ["normal vol", "volatility"], relative: ["relative price"] }),
  "vol",
  "What is fitted: normal volatilities, prices per unit of notional, or prices relative to the market's. " +
    "A price is that of the option that is out of the money.",
  ["error", "measure"],
);

export const capsArgument = optional(
  calibrationVolsArgument(
    "A second table of volatilities to fit along with the first, such as those of caps or caplets.",
  ),
);

/**
 * The quotes of a calibrator's tables, by the name of their argument.
 * @param strike If given, each instrument is quoted once, at this strike of its smile.
 */
export function marketQuotes(
  { curves }: Market,
  tables: Readonly<Record<string, Vols | undefined>>,
  strike?: Strike,
): MarketQuote[] {
  const all = Object.entries(tables).flatMap(([name, vols]) => {
    if (!vols) return [];
    const { surface } = vols;
    const { quoting } = surface;
    const quoted = at(name, () => calibrationQuotes(vols));
    const quotes = !strike
      ? quoted
      : byInstrument(quoted).map((smile) => ({
          ...quoteAt(curves, surface, smile[0], strike),
          weight: smile.reduce((most, one) => Math.max(most, one.weight), 0),
        }));
    return quotes.map((quote) => ({ ...quote, quoting, source: `${name}, ${quote.source}` }));
  });
  enforce(GUARDS.rateQuotes, all.length, "vols");
  if (all.every(({ weight }) => weight === 0))
    throw new BadInput("no quote has a weight above 0. Give at least one quote some weight.", "vols");
  return all;
}

export function optionTargets(
  { curves }: Market,
  quotes: readonly MarketQuote[],
  errors?: ErrorMeasure,
): OptionTargets {
  let flows = 0;
  for (const { instrument } of quotes) {
    if (instrument.kind !== "swaption") flows += instrument.periods.length;
    else {
      const { legs } = instrument.swaption;
      flows += legs.fixed.ends.length + (curves.projection === curves.discount ? 0 : legs.floating.ends.length);
    }
  }
  enforce(GUARDS.rateQuoteFlows, flows, "vols");
  return new OptionTargets(curves, quotes, errors);
}

/** A model time as a cell that reads back: a date where the curve has dates and the time is a whole day. */
export function timeCell({ valuationDate }: Timeline, time: number): number | string {
  const days = Math.round(365 * time);
  return valuationDate !== undefined && days / 365 === time ? isoDate(valuationDate + days) : time;
}
