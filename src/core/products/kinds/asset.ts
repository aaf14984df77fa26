// Forwards, European options and barrier options on a currency pair, a share or a commodity. The notional is the quantity.

import { at, BadInput } from "../../errors";
import { type Barrier, barrierAt, KNOCKS, touches } from "../../market/assets/barrier";
import {
  type MarketNames,
  type MarketAsset,
  type CurveNames,
  type Monomial,
  monomialValue,
} from "../../market/market-data";
import type { Side } from "../../market/quoting/strike";
import { type Timeline, type When, type Point, inYears, tradePoint } from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import { constant } from "../expression";
import { type AssetRight, type SpotBarrier } from "../product";
import { timelineFor } from "../trade-dates";

/** The curves of an asset's price. A trade in two currencies is under USD collateral, where the market has USD. */
export function assetCurves(names: MarketNames, { currency, pair }: MarketAsset): CurveNames {
  const isInDollars = pair && names.indices.some((index) => index.currency === "USD");
  return names.under(names.discountIndex(currency), isInDollars ? "USD" : currency);
}
function assetOf(booking: Booking): { asset: MarketAsset; timeline: Timeline; on: CurveNames } {
  const { names } = booking.data;
  const asset = names.asset(booking.named("underlying", "Underlying"));
  const timeline = timelineFor(booking.timeline.under(asset.timeline.conventions), booking.terms, booking.terms.index);
  return { asset, timeline, on: booking.features.collateral === undefined ? assetCurves(names, asset) : booking.on };
}

function lastDate({ terms }: Booking, count: (when: When) => Point): Point {
  return at("maturity", () => count(terms.maturity ?? terms.tenor!));
}

function spotPrice(asset: MarketAsset): Monomial {
  return asset.forward(asset.timeline.timeOf(asset.timeline.fromSpot(inYears(0))));
}

function strikeOf(booking: Booking, asset: MarketAsset, forward: Monomial): number {
  const { data, terms } = booking;
  const { rate, fromForward, levelOn } = terms.strike;
  booking.parRate = () => monomialValue(data, forward);
  if (!levelOn) return rate;
  const spot = monomialValue(data, spotPrice(asset));
  const level = at("Strike", () => levelOn({ spot, forward: monomialValue(data, forward) }));
  return fromForward ? (booking.struck = level) : level;
}

/** A market keeps the log of a spot, so one that is quoted at the barrier may come back this far short of it. */
const SPOT_ROUNDING = 1e-14;

const HELD = { sides: 1, start: "none", strike: "level", legs: "none", needsMarket: true } as const;

export const forwardKind: TradeKind = {
  ...HELD,
  name: "forward",
  synonyms: ["FX forward", "equity forward", "outright"],
  contradictions: ["payer", "receiver", "call", "put", "cap", "floor"],
  takes: ["underlying"],
  product(booking) {
    const { asset, timeline, on } = assetOf(booking);
    const payment = lastDate(booking, (when) => timeline.fromSpot(when));
    const time = timeline.timeOf(payment);
    if (time <= timeline.since) throw new BadInput("has been delivered. Take it out.");
    const forward = asset.forward(Math.max(time, 0));
    const paid = { start: payment, end: payment, payment, time, accrual: 0, period: 0 };
    return {
      on,
      indexed: [{ ...forward, payment: time, underlying: asset.name }],
      legs: [{ coupons: [paid], notional: -strikeOf(booking, asset, forward), rate: constant(0), isRedeemed: true }],
    };
  },
};

/** A call or a put that expires at `expiry`, and is settled at spot from there. */
export function assetRight(
  asset: MarketAsset,
  timeline: Timeline,
  expiry: Point,
  side: Side,
): Omit<AssetRight, "strike"> {
  const payment = Math.max(timeline.timeOf(asset.pair ? timeline.spotAfter(expiry) : expiry), 0);
  return {
    underlying: asset.name,
    forward: asset.forward(payment),
    expiry: Math.max(timeline.timeOf(expiry), 0),
    payment,
    side,
  };
}

/** Whether a fixing from the trade's start, or from the day that the book is followed from, touches the barrier. */
function wasTouched({ terms, timeline }: Booking, { fixings }: MarketAsset, barrier: Barrier, expiry: Point): boolean {
  const [start, today] = [terms.effective, timeline.valuationDate!];
  if (start && (start.kind !== "date" || start.day > fixings.calendar.addBusinessDays(today, 2)))
    throw new BadInput(
      "a barrier is watched from today, or from a past date. Enter that date, or leave it out.",
      "Start",
    );
  for (let day = start?.day ?? tradePoint(timeline); day <= Math.min(today, expiry); day++) {
    const fixing = fixings.on(day);
    if (fixing !== undefined && touches(fixing, barrier)) return true;
  }
  return false;
}

/** The option as its barrier leaves it: still watched, plain once it has knocked in, and nothing once it has knocked out. */
function underBarrier(booking: Booking, asset: MarketAsset, expiry: Point, right: AssetRight): AssetRight[] {
  const { barrier: given, knock } = booking.features;
  if (!given && !knock) return [right];
  if (!given) throw new BadInput("has a Knock but no Barrier. Enter the level under that label.");
  if (!knock) throw new BadInput(`has a Barrier but no Knock. Enter one of ${KNOCKS.join(", ")} under that label.`);
  const price = spotPrice(asset);
  const spot = monomialValue(booking.data, price);
  const level = at("Barrier", () => given.levelAt(spot));
  const barrier: SpotBarrier = { ...barrierAt(level, knock), spot: price };
  const hasKnocked =
    wasTouched(booking, asset, barrier, expiry) ||
    booking.features.hasKnocked === true ||
    touches(spot * (1 + barrier.direction * SPOT_ROUNDING), barrier);
  booking.struckBarrier = { barrier: { levelAt: () => level }, hasKnocked };
  if (!hasKnocked) return [{ ...right, barrier }];
  return barrier.knocksIn ? [right] : [];
}

export const callKind: TradeKind = {
  ...HELD,
  name: "call",
  synonyms: ["equity call", "FX call"],
  contradictions: ["put", "floor", "payer", "receiver"],
  takes: ["underlying", "vol", "barrier", "knock"],
  product(booking) {
    const { asset, timeline, on } = assetOf(booking);
    const expiry = lastDate(booking, (when) => timeline.fromToday(when));
    const right = assetRight(asset, timeline, expiry, booking.terms.side);
    const strike = strikeOf(booking, asset, right.forward);
    return { on, rights: underBarrier(booking, asset, expiry, { ...right, strike }) };
  },
};

export const putKind: TradeKind = {
  ...callKind,
  name: "put",
  synonyms: ["equity put", "FX put"],
  sides: -1,
  contradictions: ["call", "cap", "payer", "receiver"],
};
