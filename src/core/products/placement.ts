// Which index, conventions and curves a row of trades takes.

import { at, BadInput } from "../errors";
import { type Market, partOf } from "../market/market";
import {
  type MarketIndex,
  type CurveNames,
  type MarketNames,
  OWN_CURVES,
  MARKET_DATA,
  MARKET_INDEX,
  CHOICES,
} from "../market/market-data";
import {
  isSameCurrency,
  chooseConventions,
  type Conventions,
  isIndexOf,
  describeIndex,
  type ConventionName,
  type RateIndex,
} from "../time/conventions";
import { marketName, KNOWN_INDICES } from "../time/indices";
import type { Timeline } from "../time/timeline";
import type { DiscountTerms } from "./features";
import type { TradeTerms } from "./trade";
import { timelineFor } from "./trade-dates";

export interface TradePlacement {
  readonly index: MarketIndex | undefined;
  readonly timeline: Timeline;
  readonly on: CurveNames;
}

/** A currency, or the currency of an index. Undefined for a word that says there is no collateral. */
export function collateralCurrency(names: MarketNames, collateral: string): string | undefined {
  if (/^(none|no|uncollaterali[sz]ed)$/i.test(collateral)) return undefined;
  const name = marketName(collateral);
  const currency = names.indices.find((index) => index.name === name)?.currency ?? name;
  return at("Collateral", () => names.discountIndex(currency)).currency;
}

/** The curves of an index, or the market's own, under a trade's terms of discounting. */
export function discountedOn(
  market: Market,
  index: MarketIndex | undefined,
  { collateral, issuer, creditSpread }: DiscountTerms,
): CurveNames {
  if (!index) {
    const { currency } = market.timeline.conventions;
    const named =
      collateral &&
      (KNOWN_INDICES.get(marketName(collateral))?.conventions.currency ?? /^[A-Z]{3}$/.exec(collateral)?.[0]);
    if (named && named !== "CSA" && !isSameCurrency(named, currency))
      throw new BadInput(
        `is ${named}, but the curve is in ${currency}. Give a market with both currencies as the curve.`,
        "Collateral",
      );
    return creditSpread ? { ...OWN_CURVES, creditSpread } : OWN_CURVES;
  }
  const { names } = partOf(market, MARKET_DATA);
  const currency = collateral && collateralCurrency(names, collateral);
  const on = currency ? names.under(index, currency) : index.curves;
  if (issuer === undefined && !creditSpread) return on;
  return { ...on, creditSpread, issuer: issuer && at("Issuer", () => names.credit(issuer)).name };
}

function indexOf(names: MarketNames, usual: MarketIndex, terms: TradeTerms): MarketIndex {
  const { shape, indexName, features } = terms;
  const { underlying, issuer, bondMarket } = features;
  if (indexName !== undefined && !shape.isOnInflation) return at("Index", () => names.index(indexName));
  const isOnRates = !shape.needsMarket || shape.legs === "floating";
  let currency = shape.isOnInflation
    ? at("Index", () => names.priceIndex(indexName ?? underlying ?? "")).currency
    : underlying !== undefined
      ? at("Underlying", () => names.asset(underlying)).currency
      : terms.currency;
  if (issuer !== undefined && (!isOnRates || currency === undefined))
    currency = at("Issuer", () => names.credit(issuer)).currency;
  currency ??= bondMarket ? chooseConventions({ convention: bondMarket }).currency! : usual.currency;
  const wantsOvernight = terms.index?.index === "overnight";
  const suits = (index: MarketIndex): boolean =>
    index.currency === currency &&
    !(index.isOfBonds && shape.legs !== "fixed" && shape.legs !== "none") &&
    !(wantsOvernight && index.timeline.conventions.index === "term");
  const found = isOnRates ? [usual, ...names.indices].find(suits) : undefined;
  if (!found && isOnRates && wantsOvernight)
    throw new BadInput(`is an OIS, but the market has no overnight rate in ${currency}. Add its quotes.`);
  return found ?? at("Currency", () => names.discountIndex(currency));
}

export function tradePlacer(market: Market): (terms: TradeTerms) => TradePlacement {
  const usual = market.part?.(MARKET_INDEX);
  if (!usual) return (terms) => onOneCurve(market, terms);
  const { names } = partOf(market, MARKET_DATA);
  const choices = market.part?.(CHOICES) ?? {};
  const timelines = new Map([[usual, market.timeline]]);
  return (terms) => {
    const index = indexOf(names, usual, terms);
    const { shape, currency, features } = terms;
    // A pair's Notional is in its first currency, and its value in the second.
    const isOfPair = currency !== undefined && features.underlying?.toUpperCase().includes(currency);
    if (currency !== undefined && currency !== index.currency && !isOfPair)
      throw new BadInput(
        `is ${currency}, but the trade's index, underlying or issuer is in ${index.currency}. Make them agree.`,
        "Currency",
      );
    if (!timelines.has(index))
      timelines.set(index, market.timeline.under(chooseConventions(choices, index.timeline.conventions)));
    const timeline = timelineFor(timelines.get(index)!, terms);
    if (shape.legs !== "fixed" && shape.legs !== "none" && !shape.isOnePeriod)
      checkFloatingLeg(index, timeline.conventions);
    if (terms.index?.index === "overnight" && index.timeline.conventions.index === "term")
      throw new BadInput(`${index.name} is no overnight rate, but the Type is OIS. Make them agree.`, "Index");
    checkBondCurrency(features.bondMarket, index.currency);
    // A default swap's own value is not at risk from the name that it protects against.
    const discounting = shape.legs === "none" && shape.needsMarket ? { collateral: features.collateral } : features;
    return { index, timeline, on: discountedOn(market, index, discounting) };
  };
}

/** A rate must not be projected on another's curve. */
export function checkFloatingLeg({ name, timeline, isOfBonds }: MarketIndex, conventions: Conventions): void {
  if (isOfBonds)
    throw new BadInput(`${name} is a curve of bonds, and has no floating rate. Name an index such as SOFR.`, "Index");
  const own = timeline.conventions;
  const isSame = isIndexOf(conventions, {
    index: own.index,
    currency: own.currency,
    months: own.index === "term" ? own.floating.months : undefined,
  });
  if (!isSame)
    throw new BadInput(
      `${name} is ${describeIndex(own)}, but the other terms make the floating leg ${describeIndex(conventions)}. Name that index, or leave them out.`,
      "Index",
    );
}

export function checkBondCurrency(convention: ConventionName | undefined, currency: string | undefined): void {
  const own = convention && chooseConventions({ convention }).currency;
  if (!isSameCurrency(own, currency))
    throw new BadInput(
      `is for bonds in ${own}, but the curve is in ${currency}. Price it on a curve or an index in ${own}.`,
      "convention",
    );
}

function onOneCurve(market: Market, terms: TradeTerms): TradePlacement {
  const { shape, index, indexName, type, features } = terms;
  if (shape.needsMarket)
    throw new BadInput(
      `a ${type} needs more than one curve has. Give a market, a table of Name, Type and Quote, as the curve.`,
    );
  if (indexName !== undefined && shape.legs === "fixed")
    throw new BadInput(`a ${type} pays a fixed coupon here. Leave it out.`, "Index");
  if (indexName !== undefined && shape.legs !== "none" && !index?.name)
    throw new BadInput(`"${indexName}" is not supported. Enter a rate such as SOFR or EURIBOR6M.`, "Index");
  const timeline = timelineFor(market.timeline, terms, index);
  if (index) checkIndex(market, index, timeline);
  checkBondCurrency(features.bondMarket, market.timeline.conventions.currency);
  return { index: undefined, timeline, on: discountedOn(market, undefined, features) };
}

/** A curve has one floating rate, and a trade must not be valued on another's curve or day count. */
export function checkIndex({ curves, timeline }: Market, named: RateIndex, own: Timeline): void {
  const { index, floating, currency } = timeline.conventions;
  const hasOneCurve = curves.projection === curves.discount;
  if (!isSameCurrency(named.currency, currency))
    throw new BadInput(
      `is a rate in ${named.currency}, but the curve is in ${currency}. Value it apart, on its own curve.`,
      "Index",
    );
  if (named.index === "overnight") {
    const { fixed, overnight } = own.conventions;
    if (index === "overnight" || (hasOneCurve && fixed.dayCount === overnight.dayCount)) return;
    throw new BadInput(
      "is an OIS, but the book's floating rate is a term rate. Value it apart, on the overnight curve with its convention.",
    );
  }
  const months = named.months ?? floating.months;
  if (index === "overnight" || (!hasOneCurve && months !== floating.months))
    throw new BadInput(
      `is a ${months}M term rate, but the curve projects ${describeIndex(timeline.conventions)}. Value it apart, on its own curve.`,
      "Index",
    );
}
