// What a table of quotes holds, by name. A plain curve has none of it.

import type { ConventionChoices } from "../time/conventions";
import type { Day } from "../time/day";
import type { Timeline } from "../time/timeline";
import type { CurrencyPair } from "./assets/fx";
import type { Curve, Curves } from "./curves/curve";
import type { LogLinearCurve } from "./curves/log-linear";
import { riskyCurve } from "./curves/product-curve";
import type { FixingHistory } from "./fixings";
import { MarketKey, type Market, partOf, withCurves } from "./market";
import type { VolQuote } from "./volatility/quotes";
import type { VolSurface } from "./volatility/surface";

/** Which curves value part of a trade. */
export interface CurveNames {
  readonly discount: string;
  readonly projection: string;
  /** Both are unset on a plain curve. */
  readonly index?: string;
  readonly currency?: string;
  /** Added to the continuous zero rates that discount it. */
  readonly creditSpread?: number;
  /** It is paid only while this name survives. */
  readonly issuer?: string;
}

/** The two curves of the market itself. */
export const OWN_CURVES: CurveNames = { discount: "discount curve", projection: "projection curve" };

/** A discount factor, or its inverse. A spot is a curve that has that value at all times. */
export interface CurveFactor {
  readonly curve: string;
  readonly time: number;
  readonly power: 1 | -1;
}

/** `size` times its factors. A forward price, an exchange rate and the level of a price index are such. */
export interface Monomial {
  readonly size: number;
  readonly factors: readonly CurveFactor[];
}

export interface MarketIndex {
  readonly name: string;
  readonly currency: string;
  readonly timeline: Timeline;
  readonly fixings: FixingHistory;
  readonly curves: CurveNames;
  readonly isOfBonds?: boolean;
}

/** A currency pair, a share, an equity index or a commodity. */
export interface MarketAsset {
  readonly name: string;
  /** Of its price. */
  readonly currency: string;
  readonly pair?: CurrencyPair;
  /** Its calendar, and the lag from a trade or an expiry to delivery. */
  readonly timeline: Timeline;
  readonly fixings: FixingHistory;
  /** Its price for delivery at a model time. */
  forward(delivery: number): Monomial;
}

export interface PriceIndex {
  readonly name: string;
  readonly currency: string;
  /** A swap's date refers to the level of this many months before. */
  readonly swapLag: number;
  /** Whether a level has been published. Without one, only ratios of levels mean anything. */
  readonly hasLevels: boolean;
  /** Whether it has a level for each day, as a scenario's has, and not for each month. */
  readonly isDaily?: boolean;
  /** The level, published or projected, of the month that lies `lag` before that of `day`. */
  level(day: Day, lag: number): Monomial;
}

export interface MarketCredit {
  readonly name: string;
  readonly currency: string;
  readonly recovery: number;
}

export interface RateVols {
  readonly surface: VolSurface;
  readonly quotes: readonly VolQuote[];
}

/** What does not move with the quotes. A name that the market has not is refused. */
export interface MarketNames {
  readonly valuationDate: Day;
  /** That of totals. */
  readonly currency: string;
  /** In the order of the table. */
  readonly indices: readonly MarketIndex[];
  readonly assets: readonly MarketAsset[];
  readonly credits: readonly MarketCredit[];
  readonly priceIndices: readonly PriceIndex[];
  index(name: string): MarketIndex;
  /** The index that discounts a currency under collateral in itself. */
  discountIndex(currency: string): MarketIndex;
  /** The curves of an index, discounted under collateral in a currency. */
  under(index: MarketIndex, collateral: string): CurveNames;
  asset(name: string): MarketAsset;
  priceIndex(name: string): PriceIndex;
  credit(name: string): MarketCredit;
  /** The price of `from` in `to`, at the spot quotes. */
  exchange(from: string, to: string): Monomial;
  /** By how much the quoted future on this period exceeds the forward rate: 0 if there is none. */
  convexity(index: string, start: Day, end: Day): number;
}

export interface MarketData {
  readonly names: MarketNames;
  curve(name: string): Curve;
  /** The chance that an issuer has not defaulted. It is also the curve that `survivalName` names. */
  survival(issuer: string): LogLinearCurve;
  /** The volatilities of an index for this kind of option, or failing those the other kind's. */
  rateVols(index: string, kind: "swaption" | "cap"): RateVols | undefined;
  /** Undefined if the asset has no quoted option. */
  assetVol(asset: string, expiry: number, strike: number, forward: number): number | undefined;
  correlation(first: string, second: string): number | undefined;
  /** With every curve of rates moved. Spots, dividends, inflation, par spreads and quoted volatilities stay. */
  withRates(move: (curve: Curve) => Curve): MarketData;
}

export const MARKET_DATA = new MarketKey<MarketData>("a table of Name, Type and Quote for its curve");
/** The index whose curves and timeline a market has. */
export const MARKET_INDEX = new MarketKey<MarketIndex>("a named index");
/** For a plain curve, which has no index: the rates that stand for those published. */
export const FIXINGS = new MarketKey<FixingHistory>("past fixings");
/** What a function's options say of the conventions of every index. */
export const CHOICES = new MarketKey<ConventionChoices>("conventions");

export type CurveFinder = (name: string) => Curve;

export function curveFinder(market: Market): CurveFinder {
  const data = market.part?.(MARKET_DATA);
  return (name) => {
    if (name === OWN_CURVES.discount) return market.curves.discount;
    return name === OWN_CURVES.projection ? market.curves.projection : data!.curve(name);
  };
}

export const survivalName = (issuer: string): string => `${issuer} survival`;

export function discountCurveOn(curveOf: CurveFinder, { discount, creditSpread, issuer }: CurveNames): Curve {
  return riskyCurve(curveOf(discount), creditSpread, issuer === undefined ? undefined : curveOf(survivalName(issuer)));
}

export function curvesOn(market: Market, names: CurveNames): Curves {
  if (names === OWN_CURVES) return market.curves;
  const curveOf = curveFinder(market);
  return { discount: discountCurveOn(curveOf, names), projection: curveOf(names.projection) };
}

export function monomialValue(data: Pick<MarketData, "curve">, { size, factors }: Monomial): number {
  return (
    size *
    Math.exp(factors.reduce((sum, { curve, time, power }) => sum + power * data.curve(curve).logDiscount(time), 0))
  );
}

export function monomialRatio(top: Monomial, bottom: Monomial): Monomial {
  const inverses = bottom.factors.map((factor) => ({ ...factor, power: -factor.power as 1 | -1 }));
  return { size: top.size / bottom.size, factors: [...top.factors, ...inverses] };
}

/** The market of one index. It takes its other parts from `rest`. */
export function marketOn(data: MarketData, index: MarketIndex, rest?: Market, timeline = index.timeline): Market {
  let curves: Curves | undefined;
  return {
    // Read on demand, so that what values a trade is seen to depend only on the curves that it names.
    get curves() {
      return (curves ??= {
        discount: data.curve(index.curves.discount),
        projection: data.curve(index.curves.projection),
      });
    },
    timeline,
    part: <Part>(key: MarketKey<Part>) =>
      (Object.is(key, MARKET_DATA) ? data : Object.is(key, MARKET_INDEX) ? index : rest?.part?.(key)) as
        Part | undefined,
  };
}

/** The same index and conventions on other quotes. */
export function withData(market: Market, data: MarketData): Market {
  return marketOn(data, partOf(market, MARKET_INDEX), market, market.timeline);
}

/** With every curve of rates moved. One curve stays one object. */
export function withRates(market: Market, move: (curve: Curve) => Curve): Market {
  const data = market.part?.(MARKET_DATA);
  if (data) return withData(market, data.withRates(move));
  const { discount, projection } = market.curves;
  const moved = move(discount);
  return withCurves(market, { discount: moved, projection: projection === discount ? moved : move(projection) });
}

/** Every curve that `withRates` moves. */
export function rateCurves(market: Market): Curve[] {
  const data = market.part?.(MARKET_DATA);
  return data
    ? data.names.indices.map(({ name }) => data.curve(name))
    : [market.curves.discount, market.curves.projection];
}
