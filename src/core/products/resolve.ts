import { BoundedCache } from "../cache";
import { at, BadInput } from "../errors";
import type { Market } from "../market/market";
import { describeIndex, isSameCurrency, type RateIndex } from "../time/conventions";
import { describeWhen, type Timeline, type When } from "../time/timeline";
import { Booking, type TradeKind } from "./booking";
import { compile } from "./compile";
import { bermudanKind } from "./kinds/bermudan";
import { bondKind } from "./kinds/bond";
import { cancellableKind } from "./kinds/cancellable";
import { capKind, floorKind } from "./kinds/cap";
import { fraKind } from "./kinds/fra";
import { straddleKind } from "./kinds/straddle";
import { swapKind } from "./kinds/swap";
import { swaptionKind } from "./kinds/swaption";
import { zeroCouponKind, zeroCouponOptionKind } from "./kinds/zero-coupon";
import { A_WEEK, isPast, timelineFor } from "./trade-dates";
import type { Trade, TradeTerms } from "./trade";

export const TRADE_KINDS: readonly TradeKind[] = [
  swapKind,
  fraKind,
  capKind,
  floorKind,
  swaptionKind,
  straddleKind,
  bermudanKind,
  cancellableKind,
  bondKind,
  zeroCouponKind,
  zeroCouponOptionKind,
];

export const KINDS_BY_NAME = new Map(TRADE_KINDS.map((kind) => [kind.name, kind]));

const SCHEDULES_KEPT = 10_000;

/** Turns booked terms into compiled trades. */
export function tradeResolver(market: Market): (terms: TradeTerms) => Trade {
  const schedules = new BoundedCache<string, unknown>(SCHEDULES_KEPT);
  return (terms) => {
    const { id, type, notional, counterparty, nettingSet } = terms;
    const booking = new Booking(terms, timelineFor(market.timeline, terms), market.curves, schedules);
    if (terms.index) checkIndex(market, terms.index, booking.timeline);
    if (terms.effective) checkEffective(booking, terms.effective);
    const { flows, options } = compile(KINDS_BY_NAME.get(type)!.product(booking));
    return { id, type, notional, counterparty, nettingSet, flows, options };
  };
}

/** A book has one floating rate, and a trade must not be valued on another's curve or day count. */
function checkIndex({ curves, timeline }: Market, named: RateIndex, own: Timeline): void {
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

function checkEffective(booking: Booking, effective: When): void {
  const { timeline, terms } = booking;
  if (isPast(timeline, terms.start) && isPast(timeline, effective)) return;
  const implied = timeline.spotAfter(booking.expiry());
  const gap = timeline.timeOf(at("start", () => timeline.fromSpot(effective))) - timeline.timeOf(implied);
  // An option on what is left of a running swap is plain, as long as its end does not count from that start.
  const isEndSure = terms.tenor === undefined || terms.tenor.kind === "date";
  if (gap > A_WEEK || (gap < -A_WEEK && !isEndSure))
    throw new BadInput(
      `its Expiry makes it start at ${timeline.describe(implied)}, but its Start is ${describeWhen(effective)}. ` +
        "An option with another start cannot be valued. Keep one of the two.",
    );
}
