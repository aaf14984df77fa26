// Trades on a price index. Its levels are published for each month, and projected from the market's zero-coupon swaps.

import { BadInput, at } from "../../errors";
import { type PriceIndex, type Monomial, monomialRatio, monomialValue } from "../../market/market-data";
import { sumOf } from "../../math/vectors";
import { dayOrTenor } from "../../time/dated-timeline";
import { type Day, addMonths, civil, daysInMonth } from "../../time/day";
import { type Timeline, type When, SAME_TIME, inYears, isSpot } from "../../time/timeline";
import type { Booking, TradeKind } from "../booking";
import type { Coupon } from "../coupon";
import { constant } from "../expression";
import { type AssetRight, type UnderlyingFlow } from "../product";
import { PAYER_OR_RECEIVER } from "../trade";
import { bookedBond } from "./bond";
import { lastPaymentMade } from "./swap";

/** A linker's reference level lies between those of three months and of two months before. */
const LINKER_LAG = 3;

export interface InflationSwapTerm {
  readonly start: Day;
  /** Before any roll, since its month picks the level. */
  readonly end: Day;
  readonly payment: Day;
  /** Over which the strike compounds. */
  readonly years: number;
}

export function inflationSwapTerm(timeline: Timeline, start: Day, length: When): InflationSwapTerm {
  const given = dayOrTenor(start, length);
  const payment = timeline.deposit(start, length, "ACT/365F").points[1];
  const end = typeof given === "number" ? given : given.weeks || given.days ? payment : addMonths(start, given.months);
  const months = Math.round((12 * (end - start)) / 365.25);
  return {
    start,
    end,
    payment,
    years: Math.abs(addMonths(start, months) - end) < 7 ? months / 12 : (end - start) / 365.25,
  };
}

/** I(end)/I(start). */
export function priceGrowth(index: PriceIndex, start: Day, end: Day, base?: number): Monomial {
  return monomialRatio(
    index.level(end, index.swapLag),
    base === undefined ? index.level(start, index.swapLag) : knownLevel(index, base),
  );
}

function knownLevel({ name, hasLevels }: PriceIndex, size: number): Monomial {
  if (hasLevels) return { size, factors: [] };
  throw new BadInput(`needs the levels of ${name}, which the market has not. Add them as rows of Type fixing.`);
}

function priceIndexOf({ data, terms }: Booking): PriceIndex {
  return data.names.priceIndex(terms.indexName ?? terms.features.underlying ?? "");
}

/** A daily index is read on the day of payment, as a real curve has it. */
function termOn(index: PriceIndex, timeline: Timeline, start: Day, length: When): InflationSwapTerm {
  const term = inflationSwapTerm(timeline, start, length);
  return index.isDaily ? { ...term, end: term.payment } : term;
}

function bookedTerm(booking: Booking, index: PriceIndex): InflationSwapTerm {
  const term = at("tenor", () => termOn(index, booking.timeline, booking.start(), booking.length()));
  if (booking.timeline.timeOf(term.payment) <= booking.timeline.since) throw lastPaymentMade();
  return term;
}

function parInflation({ data }: Booking, growth: Monomial, years: number): number {
  return monomialValue(data, growth) ** (1 / years) - 1;
}

const ON_INFLATION = { start: "start", strike: "rate", legs: "none", needsMarket: true, isOnInflation: true } as const;

/** A payer pays (1 + strike)ⁿ − 1 at the end, and receives the index's growth less 1. */
export const inflationSwapKind: TradeKind = {
  ...ON_INFLATION,
  name: "inflation swap",
  synonyms: ["ZCIS", "zero coupon inflation swap"],
  sides: PAYER_OR_RECEIVER,
  takes: ["underlying", "baseIndex"],
  product(booking) {
    const { side, features } = booking.terms;
    const index = priceIndexOf(booking);
    const { start, end, payment, years } = bookedTerm(booking, index);
    const growth = priceGrowth(index, start, end, features.baseIndex);
    const strike = booking.strike(() => parInflation(booking, growth, years));
    const time = booking.timeline.timeOf(payment);
    const coupon = { start, end: payment, payment, time, accrual: years, period: 0 };
    return {
      indexed: [{ ...growth, size: side * growth.size, payment: time, underlying: index.name }],
      legs: [
        {
          coupons: [{ ...coupon, accrual: 0 }],
          notional: -side * (1 + strike) ** years,
          rate: constant(0),
          isRedeemed: true,
        },
      ],
    };
  },
};

/** Year on year, with its first year, unless its Style is zero-coupon. The index is lognormal, with no convexity adjustment. */
export const inflationCapKind: TradeKind = {
  ...ON_INFLATION,
  name: "inflation cap",
  sides: { cap: 1, floor: -1, call: 1, put: -1 },
  usualSide: 1,
  takes: ["underlying", "vol", "isZeroCoupon"],
  product(booking) {
    const { timeline, terms, features } = booking;
    const index = priceIndexOf(booking);
    const whole = bookedTerm(booking, index);
    const strike = booking.strike(() => parInflation(booking, priceGrowth(index, whole.start, whole.end), whole.years));
    const earlier = features.isZeroCoupon ? 0 : Math.ceil(whole.years - SAME_TIME) - 1;
    const ends = Array.from({ length: earlier }, (_, i) =>
      termOn(index, timeline, whole.start, inYears(whole.years - earlier + i)),
    );
    const rights = [...ends, whole].flatMap(({ end, payment, years }, i): AssetRight[] => {
      const [before, time] = [i > 0 ? ends[i - 1] : undefined, timeline.timeOf(payment)];
      if (time <= timeline.since) return [];
      const forward = priceGrowth(index, before?.end ?? whole.start, end);
      const isKnown = forward.factors.length === 0;
      const expiry = isKnown ? 0 : time - Math.max(timeline.timeOf(before?.payment ?? whole.start), 0);
      const growth = (1 + strike) ** (years - (before?.years ?? 0));
      return [{ underlying: index.name, forward, expiry, payment: time, strike: growth, side: terms.side }];
    });
    return { rights };
  },
};

/** The level for a day, as a sum of two months' levels. */
function referenceLevel(index: PriceIndex, day: Day): Monomial[] {
  const { year, month, dayOfMonth } = civil(day);
  const share = (dayOfMonth - 1) / daysInMonth(year, month);
  return [1 - share, share].flatMap((weight, i) => {
    if (weight === 0) return [];
    const level = index.level(day, LINKER_LAG - i);
    return [{ ...level, size: weight * level.size }];
  });
}

/** A bond whose real coupons and principal grow with the index from its issue. The principal has no floor. */
export const linkerKind: TradeKind = {
  ...ON_INFLATION,
  name: "linker",
  synonyms: ["inflation bond", "inflation linked bond", "ILB"],
  sides: 1,
  start: "issue",
  legs: "fixed",
  takes: ["underlying", "baseIndex", "creditSpread", "bondMarket"],
  product(booking) {
    const index = priceIndexOf(booking);
    const { leg, coupon: rate } = bookedBond(booking);
    const { baseIndex } = booking.features;
    if (baseIndex === undefined && isSpot(booking.terms.start) && leg.coupons[0].accrued)
      throw new BadInput(
        "needs the level that its payments count from. Enter its issue date as Start, or a Base index.",
      );
    const levels = baseIndex === undefined ? referenceLevel(index, booking.start()) : [knownLevel(index, baseIndex)];
    if (levels.some(({ factors }) => factors.length > 0))
      throw new BadInput(
        `its base level of ${index.name} is not yet published. Add that fixing, or enter a Base index.`,
      );
    const base = sumOf(levels.map(({ size }) => size));
    const indexed = leg.coupons.flatMap((coupon, i) => {
      const paid = (real: number, own?: Coupon): UnderlyingFlow[] =>
        referenceLevel(index, coupon.end).map(({ size, factors }) => ({
          size: (real * size) / base,
          factors,
          payment: coupon.time,
          underlying: index.name,
          coupon: own,
        }));
      return [...paid(rate * coupon.accrual, coupon), ...(i === leg.coupons.length - 1 ? paid(1) : [])];
    });
    return { indexed };
  },
};
