import type { Curve } from "../../core/curves/curve";
import { BadInput, located, NoSolution } from "../../core/errors";
import { figure } from "../../core/format";
import type { Market } from "../../core/market";
import { atmStrike, type AtmType, type DeltaType, strikeOfDelta } from "../../core/markets/fx";
import { isRateKind, type MoneynessRule, type SurfaceKind } from "../../core/surfaces/moneyness";
import { pricingOf, type Slice, SurfaceQuotes } from "../../core/surfaces/quotes";
import {
  assetUnderlying,
  capUnderlying,
  inflationUnderlying,
  swaptionUnderlying,
  type Underlying,
} from "../../core/surfaces/underlying";
import type { Day } from "../../core/time/day";
import type { Timeline } from "../../core/time/timeline";
import { inYears, type When } from "../../core/time/when";
import { type CapPeriod, capPeriods } from "../../core/vanilla/cap";
import type { Quoting } from "../../core/vanilla/option";
import { type Swaption, swaptionOn } from "../../core/vanilla/swaption";
import { chooseTimeline } from "../conventions";
import { keyOf } from "../vol/rows";
import type { QuotedDay, QuotedStrike, QuoteTerms } from "./quote-terms";

/** One date's market. */
export interface DayMarket extends Market {
  readonly date: Day | undefined;
  /** Dividend yields, foreign rates or real rates. */
  readonly carry: Curve;
  readonly spot: number | undefined;
}

/** What turns a quote's terms into an option. */
export interface Placing {
  readonly kind: SurfaceKind;
  readonly quoting: Quoting;
  readonly moneyness: MoneynessRule;
  readonly capMonths: number | undefined;
  readonly deltaType: DeltaType;
  /** Past this many years, a spot delta is read as a forward one. */
  readonly spotDeltaUntil: number;
  readonly atm: AtmType;
}

/** A strike this many times smaller than the spot price was surely meant as a share of it. */
const FAR_BELOW = 50;

/** Resolves terms on each date's market. A schedule is built once for all the dates that share a timeline. */
export class Placer {
  private timeline: Timeline | undefined;
  private readonly schedules = new Map<string, Swaption | CapPeriod[]>();

  constructor(readonly placing: Placing) {}

  /** @param forward A quoted one, in place of that of the curves. */
  underlying(market: DayMarket, expiry: When, tenor?: When, forward?: number): Underlying {
    const { kind, moneyness, capMonths } = this.placing;
    const { curves, timeline, date, carry } = market;
    // A dated quote gives meaning to a date on an undated curve.
    const resolved = (when: When, from = date): When =>
      when.kind === "date" && from !== undefined && timeline.valuationDate === undefined
        ? inYears((when.day - from) / 365)
        : when;
    const when = resolved(expiry);
    if (kind === "cap")
      return capUnderlying(
        curves,
        this.schedule(timeline, when, undefined, () =>
          capPeriods(chooseTimeline(timeline.valuationDate, { floatFrequency: capMonths }, timeline.conventions), when),
        ),
      );
    const t = timeline.timeOf(timeline.fromToday(when));
    if (t === 0) throw new BadInput("has an expiry that is empty or today. Enter a later one.");
    if (kind === "swaption")
      return swaptionUnderlying(
        curves,
        this.schedule(timeline, when, tenor, () => swaptionOn(timeline, when, tenor!)),
      );
    if (kind === "inflation") return inflationUnderlying(moneyness, t, curves.discount, carry);
    const discount = curves.discount.discount(t);
    if (moneyness === "legacy" && forward !== undefined) this.spotOf(market, "legacy moneyness");
    const spot = market.spot ?? forward ?? 1;
    return assetUnderlying(moneyness, t, spot, discount, forward ? (forward * discount) / spot : carry.discount(t));
  }

  private schedule<T extends Swaption | CapPeriod[]>(
    timeline: Timeline,
    expiry: When,
    tenor: When | undefined,
    build: () => T,
  ): T {
    // Undated timelines that come from one table are alike.
    const isShared =
      timeline === this.timeline ||
      (timeline.valuationDate === undefined && this.timeline?.valuationDate === undefined);
    if (!isShared) this.schedules.clear();
    this.timeline = timeline;
    const key = `${keyOf(expiry)} ${keyOf(tenor)}`;
    if (!this.schedules.has(key)) this.schedules.set(key, build());
    return this.schedules.get(key) as T;
  }

  private spotOf({ spot }: DayMarket, purpose: string): number {
    if (spot !== undefined) return spot;
    throw new BadInput(`needs the spot price, for ${purpose}. Give it as the last argument, spot.`);
  }

  /** @param hasForward Whether the forward is a quoted one, and so a price even without a spot. */
  strike(market: DayMarket, underlying: Underlying, given: QuotedStrike, vol: number, hasForward = false): number {
    const { kind, quoting } = this.placing;
    const { forward } = underlying;
    if (kind === "equity" || kind === "fx") return this.assetStrike(market, underlying, given, vol, hasForward);
    const strike = given.type === "offset" ? forward + given.value : given.value;
    const { type, shift } = pricingOf(kind, quoting);
    if (type === "normal") return strike;
    const lowest = underlying.options.reduce((least, option) => Math.min(least, option.forward), strike);
    if (lowest + shift > 0) return strike;
    const remedy = isRateKind(kind) ? "Add a larger Shift, or give normal volatilities." : "Check its unit.";
    throw new BadInput(`has a strike or a forward of ${figure(lowest)}, too low for a lognormal volatility. ${remedy}`);
  }

  private assetStrike(
    market: DayMarket,
    underlying: Underlying,
    given: QuotedStrike,
    vol: number,
    hasForward: boolean,
  ): number {
    const { atm, deltaType, spotDeltaUntil } = this.placing;
    const { forward, t, options } = underlying;
    const { type, value } = given;
    if (type === "level") {
      if (!hasForward) this.spotOf(market, "strikes that are prices");
      if (value > 5 || value * FAR_BELOW > forward) return value;
      throw new BadInput(
        `has a strike of ${figure(value)}, against a forward of ${figure(forward)}. For a share of spot, label the strikes Moneyness, or type '90% as text.`,
      );
    }
    if (type === "offset" && atm === "forward") return forward;
    // Prices are per unit of spot where it is not known.
    const spot = hasForward ? this.spotOf(market, "strikes that are shares or deltas") : (market.spot ?? 1);
    if (type === "share") return value * spot;
    const [{ annuity: discount }] = options;
    const at = { spot, expiry: t, forward, discount, incomeDiscount: (forward * discount) / spot };
    const convention = t <= spotDeltaUntil ? deltaType : deltaType.endsWith("pa") ? "forward-pa" : "forward";
    return type === "delta" ? strikeOfDelta(at, value, vol, convention) : atmStrike(at, vol, atm, convention);
  }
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
  const groups = new Map<string, { underlying: Underlying; members: Map<number, number> }>();
  const byTerms = new Map<string, Underlying>();
  const strikes: number[] = [];
  let group: ReturnType<typeof groups.get>;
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
        const key = `${keyOf(expiry)} ${keyOf(tenor)}`;
        const underlying = byTerms.get(key) ?? placer.underlying(market, expiry, tenor, forwards?.[i]);
        byTerms.set(key, underlying);
        const place = `${Math.round(underlying.t * 1e7)} ${Math.round(underlying.l * 1e7)}`;
        group = groups.get(place) ?? { underlying, members: new Map<number, number>() };
        groups.set(place, group);
      }
      const { underlying, members } = group;
      if (forwards && Math.abs(forwards[i] / underlying.forward - 1) > 1e-9)
        throw new BadInput("has another Forward than an earlier quote of its expiry. Give one for each expiry.");
      strikes[i] = placer.strike(market, underlying, strike, vols[i], forwards !== undefined);
      if (!Number.isFinite(strikes[i] + underlying.anchor))
        throw new BadInput("has a forward or a strike too large to compute. Check the curves.");
      // A delta's strike depends on its volatility, so a repeat is known by the delta.
      const key = strike.type === "level" ? strikes[i] : strike.value - STRIKE_KEYS[strike.type];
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

  const origins: number[] = [];
  const slices = [...groups.values()]
    .sort((a, b) => a.underlying.t - b.underlying.t || a.underlying.l - b.underlying.l)
    .map(({ underlying, members }): Slice => {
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

/** Far enough apart, and below any level, that strikes of different types never share a key. */
const STRIKE_KEYS = { offset: 1000, share: 2000, delta: 3000 };
