import type { Point, Timeline } from "../../time/timeline";
import type { When } from "../../time/when";
import { type Bond, dirtyPrice } from "../underlyings/bond";
import { yieldOf } from "../underlyings/bond-yield";
import { parSwap, SwapLegs } from "../underlyings/swap-rate";
import { type Curves, forwardGrowth } from "./curve";

/** Something quoted as a rate, from which a curve can be built. */
export interface Instrument {
  /** The last point that its value depends on, which becomes a pillar. */
  readonly pillar: Point;
  /** The pillar's model time. */
  readonly end: number;
  parRate(curves: Curves): number;
}

/** A deposit, or a FRA, which is one that starts later. */
export function deposit(timeline: Timeline, start: Point, length: When): Instrument {
  const { starts, ends, accruals, points } = timeline.deposit(start, length, timeline.conventions.floating.dayCount);
  return {
    pillar: points[1],
    end: ends[0],
    parRate: ({ projection }) => forwardGrowth(projection, starts[0], ends[0]) / accruals[0],
  };
}

function quotedSwap(legs: SwapLegs): Instrument {
  return {
    pillar: legs.fixed.paymentPoints.at(-1)!,
    end: legs.fixed.payments.at(-1)!,
    parRate: (curves) => parSwap(curves, legs).rate,
  };
}

export function swap(timeline: Timeline, start: Point, length: When): Instrument {
  return quotedSwap(new SwapLegs(timeline, start, length));
}

/** Daily compounding over a period earns just what the period's simple forward rate does. */
export function overnightSwap(timeline: Timeline, start: Point, length: When): Instrument {
  const { overnight } = timeline.conventions;
  return quotedSwap(new SwapLegs(timeline, start, length, { fixed: overnight, floating: overnight }));
}

/** A bond's yield at a dirty price, compounded as often as it pays. */
export function quotedYield(bond: Bond, dirty: number): number {
  return yieldOf(bond, dirty, 1 / bond.couponsAYear);
}

/** Quoted as its yield. */
export function quotedBond(timeline: Timeline, bond: Bond): Instrument {
  const pillar = bond.paymentPoints.at(-1)!;
  return {
    pillar,
    end: timeline.timeOf(pillar),
    parRate: ({ discount }) => quotedYield(bond, dirtyPrice(discount, bond)),
  };
}
