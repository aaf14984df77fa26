// The same market on a later day, for following a book through time.

import { type Curve, forwardGrowth } from "../market/curves/curve";
import type { FixingHistory } from "../market/fixings";
import { type Market, partOf, withPart } from "../market/market";
import { MARKET_INDEX, marketOn, FIXINGS } from "../market/market-data";
import { calendarOf } from "../time/calendar";
import { DatedTimeline } from "../time/dated-timeline";
import type { Day } from "../time/day";
import { type Timeline, inMonths } from "../time/timeline";
import { fixingsOf } from "./definitions";
import { QuotedMarket, quotedMarketOf } from "./quoted-market";
import type { MarketTable } from "./rows";

/** The rates that `curve` projects for the days from today on, as if they had been published. */
function projectedFixing(
  curve: Curve,
  timeline: Timeline,
  { calendar, dayCount }: FixingHistory,
  day: Day,
): number | undefined {
  const { index, floating, spotLag, fixingLag = spotLag } = timeline.conventions;
  if (day < timeline.valuationDate!) return undefined;
  const start = index === "term" ? calendar.addBusinessDays(day, fixingLag) : day;
  const end =
    index === "term"
      ? timeline.deposit(start, inMonths(floating.months), dayCount).points[1]
      : calendar.addBusinessDays(day, 1);
  return forwardGrowth(curve, timeline.timeOf(start), timeline.timeOf(end)) / timeline.accrual(start, end, dayCount);
}

type FixingFinder = NonNullable<MarketTable["otherFixings"]>;

/** What a market has published of any name. */
export function publishedIn({ rows }: QuotedMarket): FixingFinder {
  const fixings = fixingsOf(rows, () => false);
  return (name, day) => fixings.get(name)?.get(day)?.quote;
}

/** The market's quotes on a later day. Until then each rate has fixed where its curve projects it. */
export function rolledQuotes(market: QuotedMarket, day: Day): QuotedMarket {
  const otherFixings: FixingFinder = (name, fixed) => {
    const index = fixed < day ? market.names.indices.find((one) => one.name === name) : undefined;
    return index && projectedFixing(market.curve(name), index.timeline, index.fixings, fixed);
  };
  return QuotedMarket.of({ ...market.layout.table, valuationDate: day, otherFixings, isRolled: true });
}

/** `market` on later quotes, for a book whose tenors count from its own day. */
export function followedOn(market: Market, later: QuotedMarket): Market {
  const { valuationDate, conventions } = market.timeline;
  const index = later.names.index(partOf(market, MARKET_INDEX).name);
  return marketOn(later, index, market, new DatedTimeline(later.names.valuationDate, conventions, valuationDate));
}

/** The market on a later day if nothing moves: a table's quotes stay, and so do a plain curve's rates by their time to go. */
export function unchangedOn(market: Market, day: Day): Market {
  const quoted = quotedMarketOf(market);
  if (quoted) return followedOn(market, rolledQuotes(quoted, day));
  const { timeline, curves } = market;
  const { calendar, holidays, floating } = timeline.conventions;
  const history: FixingHistory = {
    name: "floating",
    calendar: calendarOf(calendar, holidays),
    dayCount: floating.dayCount,
    on: (fixed) => (fixed < day ? projectedFixing(curves.projection, timeline, history, fixed) : undefined),
  };
  return {
    ...withPart(market, FIXINGS, history),
    timeline: new DatedTimeline(day, timeline.conventions, timeline.valuationDate),
  };
}
