import type { Curve, Curves } from "./curves/curve";
import type { Conventions } from "../time/conventions";
import { DatedTimeline } from "../time/dated-timeline";
import type { Day } from "../time/day";
import type { Timeline } from "../time/timeline";
import { UndatedTimeline } from "../time/undated-timeline";
import { BadInput } from "../errors";
import type { FittedSurface } from "./fitted-surfaces/surface";
import type { VolSurface } from "./volatility/surface";
import type { VolType } from "./quoting/option";

/** Names one part of a market, and its type. */
export class MarketKey<Part> {
  declare private readonly part: Part;

  constructor(readonly name: string) {}
}

export const VOLS = new MarketKey<VolSurface>("volatilities of rates");
/** Moves a quoted volatility, given the number of its place among the rates' that a pricer reads, or −1 for an asset's. */
export const VOL_SHOCK = new MarketKey<(vol: number, place: number, type: VolType) => number>(
  "a shock to volatilities",
);
export const SPOT = new MarketKey<number>("an index");
export const DIVIDENDS = new MarketKey<Curve>("dividend yields");
/** The level of each series of a history: indices, rates and credit factors. */
export const LEVELS = new MarketKey<ArrayLike<number>>("the levels of series");
export const FITTED_VOLS = {
  equity: new MarketKey<FittedSurface>("a surface of equity volatilities"),
  cap: new MarketKey<FittedSurface>("a surface of cap volatilities"),
  swaption: new MarketKey<FittedSurface>("a surface of swaption volatilities"),
};

/**
 * What trades are valued on: today's market, a bumped or a shocked one, or one date of a simulated path. It never
 * changes. It has the curves of one index, the dates and conventions of what is priced on them, and the rest by key.
 */
export interface Market {
  readonly curves: Curves;
  readonly timeline: Timeline;
  /** The date of a history's last row, if the curve is that row for want of a valuation date. */
  readonly lastRow?: Day;
  /** Undefined for a part that it has not. */
  part?<Part>(key: MarketKey<Part>): Part | undefined;
}

export function partOf<Part>(market: Market, key: MarketKey<Part>): Part {
  const part = market.part?.(key);
  if (part === undefined) throw new BadInput(`needs ${key.name}, which the market has not. Add that.`);
  return part;
}

export function withCurves(market: Market, curves: Curves): Market {
  return { curves, timeline: market.timeline, lastRow: market.lastRow, part: (key) => market.part?.(key) };
}

export function withPart<Part>(market: Market, key: MarketKey<Part>, part: Part | undefined): Market {
  const { curves, timeline, lastRow } = market;
  return {
    curves,
    timeline,
    lastRow,
    part: <Asked>(asked: MarketKey<Asked>) =>
      Object.is(asked, key) ? (part as Asked | undefined) : market.part?.(asked),
  };
}

/** The day that other histories are matched to. */
export function marketDay({ timeline, lastRow }: Market): Day | undefined {
  return timeline.valuationDate ?? lastRow;
}

export function timelineOf(valuationDate: Day | undefined, conventions: Conventions): Timeline {
  return valuationDate === undefined ? new UndatedTimeline(conventions) : new DatedTimeline(valuationDate, conventions);
}
