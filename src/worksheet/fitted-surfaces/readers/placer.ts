import { refuseIdle } from "../../../cells/arguments";
import { FieldSet, type ValuesOf } from "../../../cells/reader";
import { BadInput } from "../../../core/errors";
import { figure } from "../../../core/format";
import { assetForward } from "../../../core/market/assets/asset";
import { singleCurve } from "../../../core/market/curves/curve";
import { isRateKind, type MoneynessRule, type SurfaceKind } from "../../../core/market/fitted-surfaces/moneyness";
import {
  assetUnderlying,
  capUnderlying,
  inflationUnderlying,
  pricingOf,
  swaptionUnderlying,
  type Underlying,
} from "../../../core/market/fitted-surfaces/quotes";
import type { Quoting } from "../../../core/market/quoting/option";
import { strikeRate } from "../../../core/market/quoting/strike";
import { capPeriods, type RatePeriod } from "../../../core/market/underlyings/caplets";
import { type Swaption, swaptionOn } from "../../../core/market/underlyings/swaption";
import { inYears, whenKey, type Timeline, type When } from "../../../core/time/timeline";
import { type FxExpiry, fxFields, fxMarket, fxStrike } from "../../assets/readers/fx";
import { annualEnds, inflationTerm } from "../../assets/readers/inflation";
import { chooseTimeline } from "../../shared/conventions";
import type { DayMarket } from "./markets";
import type { QuotedStrike } from "./quote-terms";

/** The options that say what an FX strike means. */
export const deltaFields = { pair: fxFields.pair, deltaType: fxFields.deltaType, atm: fxFields.atm };
export type DeltaOptions = Partial<ValuesOf<typeof deltaFields>>;
const FX_DEFAULTS = new FieldSet(fxFields).values([]);

export function deltaOptions(kind: SurfaceKind, { pair, deltaType, atm }: DeltaOptions): DeltaOptions {
  if (kind !== "fx") refuseIdle({ pair, deltaType, atm }, ["pair", "deltaType", "atm"], `to ${kind} volatilities`);
  return { pair, deltaType, atm };
}

/** What turns a quote's terms into an option. */
export interface Placing {
  readonly kind: SurfaceKind;
  readonly quoting: Quoting;
  readonly moneyness: MoneynessRule;
  readonly capMonths: number | undefined;
  readonly deltas: DeltaOptions;
}

export interface Placed extends Underlying {
  /** For equity and fx. Where the spot is not known, it is 1, or the quoted forward. */
  readonly asset?: FxExpiry;
  /** The strikes that cannot be had, for want of the spot. */
  readonly lacks?: "prices" | "shares";
}

/** A year that dates have rolled may be this short. */
const LEAST_YEAR = 0.98;

/** Resolves terms on each date's market, as the pricers do. A schedule is built once for all the dates that share a timeline. */
export class Placer {
  private timeline: Timeline | undefined;
  private readonly schedules = new Map<string, Swaption | RatePeriod[]>();

  constructor(readonly placing: Placing) {}

  /** @param forward A quoted one, in place of that of the curves. */
  underlying(market: DayMarket, expiry: When, tenor?: When, forward?: number): Placed {
    const { kind, moneyness, capMonths } = this.placing;
    const { curves, timeline, date, carry } = market;
    // A quote's own date gives meaning to a date on an undated curve.
    const isCounted = expiry.kind === "date" && date !== undefined && timeline.valuationDate === undefined;
    const when = isCounted ? inYears((expiry.day - date) / 365) : expiry;
    if (kind === "cap") {
      const periods = this.schedule(timeline, when, undefined, () =>
        capPeriods(chooseTimeline(timeline.valuationDate, { floatFrequency: capMonths }, timeline.conventions), when),
      );
      return capUnderlying(curves, periods);
    }
    if (kind === "inflation") {
      const term = inflationTerm(timeline, when);
      if (term.years < LEAST_YEAR)
        throw new BadInput("ends within a year, but the caplets are year-on-year. Enter 1Y or more.");
      return inflationUnderlying(
        moneyness,
        annualEnds(timeline, term).at(-2)?.time ?? 0,
        term.time,
        curves.discount,
        carry,
      );
    }
    const placed =
      kind === "swaption"
        ? swaptionUnderlying(
            curves,
            this.schedule(timeline, when, tenor, () => swaptionOn(timeline, when, tenor!)),
          )
        : this.asset(market, when, forward);
    if (placed.t > 0) return placed;
    throw new BadInput("has an expiry that is empty or today. Enter a later one.");
  }

  private asset(market: DayMarket, expiry: When, forward: number | undefined): Placed {
    const { kind, moneyness, deltas } = this.placing;
    const { curves, timeline, carry } = market;
    const lacks = market.spot !== undefined ? undefined : forward === undefined ? "prices" : "shares";
    if (lacks === "shares" && moneyness === "legacy") throw needsSpot("legacy moneyness");
    const spot = market.spot ?? forward ?? 1;
    let asset: FxExpiry;
    if (kind === "fx")
      asset = fxMarket(market, { curves: singleCurve(carry), timeline }, spot, { ...FX_DEFAULTS, ...deltas }).at(
        expiry,
      );
    else {
      const t = timeline.time(expiry);
      const settlement = { spotTime: 0, delivery: t };
      asset = {
        ...assetForward({ spot, discount: curves.discount, income: carry }, t),
        settlement,
        deltaType: "spot",
        atm: "forward",
      };
    }
    if (forward !== undefined)
      asset = { ...asset, forward, incomeDiscount: (asset.incomeDiscount * forward) / asset.forward };
    return { ...assetUnderlying(moneyness, asset), asset, lacks };
  }

  private schedule<T extends Swaption | RatePeriod[]>(
    timeline: Timeline,
    expiry: When,
    tenor: When | undefined,
    build: () => T,
  ): T {
    if (timeline !== this.timeline) this.schedules.clear();
    this.timeline = timeline;
    const key = `${whenKey(expiry)} ${whenKey(tenor)}`;
    if (!this.schedules.has(key)) this.schedules.set(key, build());
    return this.schedules.get(key) as T;
  }

  /** @param vol That of the strike, which a delta needs. */
  strike({ asset, lacks, forward, anchor, options }: Placed, given: QuotedStrike, vol: number): number {
    const { kind, quoting } = this.placing;
    if ("kind" in given && lacks) {
      const isPrice = given.kind === "level" || (given.kind === "fromForward" && given.size !== 0);
      const needsOwn =
        given.kind === "ofSpot" || given.kind === "delta" || (given.kind === "atm" && asset!.atm === "spot");
      if (lacks === "prices" ? isPrice : needsOwn)
        throw needsSpot(isPrice ? "strikes that are prices" : "shares and deltas");
    }
    const strike = "kind" in given ? fxStrike(given, asset!, vol) : strikeRate(given, forward);
    if (!Number.isFinite(strike + anchor))
      throw new BadInput("has a forward or a strike too large to compute. Check the curves.");
    const { type, shift } = pricingOf(kind, quoting);
    let lowest = strike;
    if (type === "lognormal") for (const option of options) lowest = Math.min(lowest, option.forward);
    if (type === "normal" || lowest + shift > 0) return strike;
    const remedy = isRateKind(kind) ? "Add a larger Shift, or give normal volatilities." : "Check it, and the curves.";
    throw new BadInput(`has a strike or a forward of ${figure(lowest)}, too low for a lognormal volatility. ${remedy}`);
  }
}

function needsSpot(purpose: string): BadInput {
  return new BadInput(`needs the spot price, for ${purpose}. Give it as the last argument, spot.`);
}
