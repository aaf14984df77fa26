import type { Curves } from "../curves/curve";
import { at } from "../errors";
import type { Timeline } from "../time/timeline";
import type { When } from "../time/when";
import { bachelier } from "./bachelier";
import { type Side, type Strike, strikeRate } from "./strike";
import { parSwap, SwapLegs } from "./swap";

export interface Swaption {
  /** Model years. */
  readonly expiry: number;
  readonly legs: SwapLegs;
}

/** The expiry counts from today, and the swap starts at spot from there. */
export function swaptionOn(timeline: Timeline, expiry: When, tenor: When): Swaption {
  const exercise = at("expiry", () => timeline.fromToday(expiry));
  const legs = at("tenor", () => new SwapLegs(timeline, timeline.spotAfter(exercise), tenor));
  return { expiry: timeline.timeOf(exercise), legs };
}

/** Value per unit notional of the right to enter the swap: annuity × Bachelier(forward swap rate). */
export function bachelierSwaption(
  curves: Curves,
  { legs, expiry }: Swaption,
  strike: Strike,
  side: Side,
  vol: number,
): number {
  const { rate, annuity } = parSwap(curves, legs);
  return annuity * bachelier({ forward: rate, strike: strikeRate(strike, rate), expiry, vol, side });
}
