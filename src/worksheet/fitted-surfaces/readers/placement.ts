import { BadInput, located, NoSolution } from "../../../core/errors";
import { type ExpirySlice, SurfaceQuotes } from "../../../core/market/fitted-surfaces/quotes";
import type { Day } from "../../../core/time/day";
import { whenKey } from "../../../core/time/timeline";
import { NEAREST_QUOTE } from "../../assets/readers/vol";
import type { DayMarket } from "./markets";
import type { Placed, Placer } from "./placer";
import type { QuotedDay, QuotedStrike, QuoteTerms } from "./quote-terms";

/** What a repeat of a quote is known by. A delta's strike depends on its volatility, so that will not do. */
function strikeKey(given: QuotedStrike, level: number): number | string {
  if (!("kind" in given)) return given.fromForward ? `${given.rate}` : level;
  return given.kind === "delta" ? `${given.side! * given.size}` : given.kind === "atm" ? "atm" : level;
}

/** The quotes on one underlying, by `strikeKey`. */
interface Group {
  readonly underlying: Placed;
  readonly members: Map<number | string, number>;
}

/** A date's quotes as options. */
export interface PlacedDay {
  readonly date: Day | undefined;
  readonly quotes: SurfaceQuotes;
  readonly expired: number;
  terms(quote: number): QuoteTerms;
  source(quote: number): string;
}

/** Options that have expired are left out. Of a call and a put at one strike, the one out of the money is kept. */
export function placeDay(placer: Placer, market: DayMarket, day: QuotedDay): PlacedDay {
  const { terms, vols, weights, forwards } = day;
  const groups = new Map<string, Group>();
  const byTerms = new Map<string, Placed>();
  const strikes: number[] = [];
  let group: Group | undefined;
  let expired = 0;
  for (let i = 0; i < terms.length; i++) {
    const { expiry, tenor, strike, side } = terms[i];
    strikes.push(NaN);
    if (expiry.kind === "date" && market.date !== undefined && expiry.day <= market.date) {
      expired++;
      continue;
    }
    try {
      if (!group || expiry !== terms[i - 1].expiry || tenor !== terms[i - 1].tenor) {
        const key = `${whenKey(expiry)} ${whenKey(tenor)}`;
        const underlying = byTerms.get(key) ?? placer.underlying(market, expiry, tenor, forwards?.[i]);
        byTerms.set(key, underlying);
        const place = `${Math.round(underlying.t * 1e7)} ${Math.round(underlying.l * 1e7)}`;
        group = groups.get(place) ?? { underlying, members: new Map<number | string, number>() };
        groups.set(place, group);
      }
      const { underlying, members } = group;
      if (forwards && Math.abs(forwards[i] / underlying.forward - 1) > 1e-9)
        throw new BadInput("has another Forward than an earlier quote of its expiry. Give one for each expiry.");
      strikes[i] = placer.strike(underlying, strike, vols[i]);
      const key = strikeKey(strike, strikes[i]);
      const rival = members.get(key);
      if (rival === undefined) members.set(key, i);
      else if (side && terms[rival].side === -side)
        members.set(key, side * (strikes[i] - underlying.forward) >= 0 ? i : rival);
      else if (vols[rival] !== vols[i])
        throw new BadInput(`contradicts ${day.source(rival)}, which has the same terms. Keep one.`);
    } catch (error) {
      throw located(error instanceof NoSolution ? new NoSolution(error.problem) : error, day.source(i));
    }
  }

  const isNear = ({ underlying, members }: Group): boolean =>
    !underlying.asset ||
    [...members.values()].some((i) => Math.abs(Math.log(strikes[i] / underlying.forward)) < Math.log(NEAREST_QUOTE));
  if (groups.size > 0 && ![...groups.values()].some(isNear))
    throw new BadInput(
      `has no strike within a factor of ${NEAREST_QUOTE} of the forward. Check the spot, and which way round the table is.`,
      day.source(0),
    );

  const origins: number[] = [];
  const slices = [...groups.values()]
    .sort((a, b) => a.underlying.t - b.underlying.t || a.underlying.l - b.underlying.l)
    .map(({ underlying, members }): ExpirySlice => {
      const order = [...members.values()].sort((a, b) => strikes[a] - strikes[b]);
      for (const i of order) origins.push(i);
      const pick = (values: readonly number[]): number[] => order.map((i) => values[i]);
      return { underlying, strikes: pick(strikes), vols: pick(vols), weights: weights && pick(weights) };
    });
  const { kind, quoting } = placer.placing;
  return {
    date: day.date,
    quotes: new SurfaceQuotes(kind, quoting, slices),
    expired,
    terms: (quote) => terms[origins[quote]],
    source: (quote) => day.source(origins[quote]),
  };
}
