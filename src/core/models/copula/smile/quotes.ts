import { asBasisPoints, asPercent } from "../../../format";
import { cleanUpfront } from "../../../market/credit/cds";
import { lossRange } from "../loss-distribution";
import { type Legs, parSpread } from "../../../market/credit/schedule";
import { baseTranchesOf, type Cdo, type Tranche } from "../tranche-terms";

/** What the protection buyer pays for a tranche, per unit of its notional. */
export interface TrancheQuote extends Tranche {
  readonly running: number;
  /** Clean, and 0 for a quote that is all running. */
  readonly upfront: number;
}

/** The legs of a tranche per unit of its own notional, from those of the two base tranches. */
export function legsBetween({ attach, detach }: Tranche, lower: Legs, upper: Legs): Legs {
  return {
    protection: (upper.protection - lower.protection) / (detach - attach),
    annuity: (upper.annuity - lower.annuity) / (detach - attach),
  };
}

/** The rising, distinct attachment and detachment points. */
export function strikesOf(tranches: readonly Tranche[]): Float64Array {
  return baseTranchesOf(tranches, 0).strikes;
}

/** Whether [0, strike] takes every loss that the pool can have, so that correlation cannot move its protection. */
export function holdsEveryLoss({ pool }: Cdo): (strike: number) => boolean {
  const { largest } = lossRange(pool);
  return (strike) => strike >= largest * (1 - 1e-9);
}

/** What the tranche is worth to a buyer of protection at the quote. */
export function valueAtQuote({ discount, schedule }: Cdo, quote: TrancheQuote, legs: Legs): number {
  return legs.protection - quote.running * legs.annuity - quote.upfront * discount.discount(schedule.settlement);
}

/** The part of a quote that moves with the market: the upfront if there is one, and otherwise the spread. */
export function levelOf({ running, upfront }: TrancheQuote): number {
  return upfront === 0 ? running : upfront;
}

/** The level at which a model with these legs would quote. */
export function modelLevel({ discount, schedule }: Cdo, quote: TrancheQuote, legs: Legs): number {
  return quote.upfront === 0 ? parSpread(legs) : cleanUpfront(discount, schedule, legs, quote.running);
}

export function describeLevel({ upfront }: TrancheQuote, level: number): string {
  return upfront === 0 ? asBasisPoints(level) : `${asPercent(level)} upfront`;
}

export function describeTranche({ attach, detach }: Tranche): string {
  return `${asPercent(attach).slice(0, -1)}-${asPercent(detach)}`;
}

/** "the 3-6% quote of 120bp". */
export function describeQuote(quote: TrancheQuote): string {
  return `the ${describeTranche(quote)} quote of ${describeLevel(quote, levelOf(quote))}`;
}

/** Names a quote that no correlation reaches, with the range of the `levels` that some do. */
export function describeUnreachable(quote: TrancheQuote, levels: readonly number[]): string {
  const floor = quote.upfront === 0 ? 0 : -Infinity;
  const ends = [Math.min(...levels), Math.max(...levels)].map((level) => describeLevel(quote, Math.max(level, floor)));
  return `${describeQuote(quote)} is outside the range that can be reached, ${ends[0]} to ${ends[1]}`;
}
