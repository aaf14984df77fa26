// Today's scenario as a market of names, so that trades on an asset are booked by their own kinds.

import { BadInput } from "../errors";
import { ModelCurve } from "../market/curves/smooth-curve";
import { DIVIDENDS, type Market, partOf, SPOT } from "../market/market";
import { type MarketData, type MarketIndex, type MarketNames, marketOn, type PriceIndex } from "../market/market-data";
import { calendarOf } from "../time/calendar";
import { isoDate } from "../time/day";
import type { Timeline } from "../time/timeline";
import { deliveryPrice, forwardOn } from "./asset-instruments";
import type { ScenarioAsset } from "./market";

/** A curve whose "discount factor" at a time is the price for delivery then. */
class DeliveryPrices extends ModelCurve {
  constructor(
    private readonly today: Market,
    private readonly asset: ScenarioAsset,
  ) {
    super();
  }

  logDiscount(time: number): number {
    return Math.log(forwardOn(this.today, this.asset, time).forward);
  }

  forward(time: number): number {
    return partOf(this.today, DIVIDENDS).forward(time) - this.today.curves.discount.forward(time);
  }
}

/** A pair is dealt two business days ahead, and anything else at once. */
export function assetTimeline(timeline: Timeline, kind: ScenarioAsset["kind"]): Timeline {
  return timeline.under({ ...timeline.conventions, spotLag: kind === "fx" ? 2 : 0 });
}

/** The series is the level that trades refer to on each day, so no lag is left to apply. It stays today's until spot. */
function priceIndexOf(today: Market, asset: ScenarioAsset, currency: string): PriceIndex {
  const { timeline } = today;
  const { valuationDate } = timeline;
  if (valuationDate === undefined)
    throw new BadInput("needs dates, as it is on a price index. Give the history dates.");
  const level: PriceIndex["level"] = (day) => {
    if (day > timeline.spotAfter(valuationDate)) return deliveryPrice(asset, timeline.timeOf(day));
    if (day >= valuationDate) return { size: partOf(today, SPOT), factors: [] };
    throw new BadInput(
      `needs the level of ${asset.name} on ${isoDate(day)}, which the model has not. ` +
        "Give a swap or a linker its Base index, and start a cap at its next period.",
    );
  };
  return { name: asset.name, currency, swapLag: 0, hasLevels: true, isDaily: true, level };
}

function beyondOneAsset(): never {
  throw new BadInput(
    "needs more than one asset and its curves, which is all that a scenario gives a trade. Take it out.",
  );
}

/** @param today With the asset's level, income and currency. */
export function assetMarket(today: Market, asset: ScenarioAsset): Market {
  const { timeline } = today;
  const currency = `${asset.name} currency`;
  const fixings = { name: asset.name, calendar: calendarOf([]), dayCount: "ACT/365F", on: () => undefined } as const;
  const curves = { discount: currency, projection: currency, index: currency, currency };
  const index: MarketIndex = { name: currency, currency, timeline, fixings, curves };
  const traded = {
    name: asset.name,
    currency,
    pair: asset.pair,
    timeline: assetTimeline(timeline, asset.kind),
    fixings,
    forward: (delivery: number) => deliveryPrice(asset, delivery),
  };
  const names: MarketNames = {
    valuationDate: timeline.valuationDate ?? 0,
    currency,
    indices: [index],
    assets: [traded],
    credits: [],
    priceIndices: [],
    index: () => index,
    discountIndex: () => index,
    under: () => curves,
    asset: () => traded,
    priceIndex: () => priceIndexOf(today, asset, currency),
    credit: beyondOneAsset,
    exchange: beyondOneAsset,
    convexity: () => 0,
  };
  const data: MarketData = {
    names,
    curve: (name) => (name === currency ? today.curves.discount : new DeliveryPrices(today, asset)),
    survival: beyondOneAsset,
    rateVols: () => undefined,
    assetVol: () => undefined,
    correlation: () => undefined,
    withRates: beyondOneAsset,
  };
  return marketOn(data, index);
}
