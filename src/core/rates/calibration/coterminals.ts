import type { Curves } from "../../curves/curve";
import { equivalentVol, type Optionlet } from "../../vanilla/implied";
import { NORMAL, type Quoting } from "../../vanilla/option";
import type { Smile } from "../../volatility/smile";
import type { VolSurface } from "../../volatility/surface";
import { BadInput } from "../../errors";
import type { Timeline } from "../../time/timeline";
import { tenorOf } from "../../vanilla/swaption";
import type { CallableSwap } from "../callable";
import { type FlowOption, presentValue } from "../flows";
import { SAME_TIME, swapFlows } from "../products";

/** A swaption or a caplet with its market volatility. `option` is the side that is out of the money. */
export interface StripQuote extends Optionlet {
  readonly option: FlowOption;
  readonly strike: number;
  readonly normalVol: number;
}

export interface Coterminal {
  readonly expiry: number;
  /** The first fixed period of what is left of the swap. */
  readonly period: number;
  /** Years, as a volatility surface measures them. */
  readonly tenor: number;
  readonly smile: Smile;
}

/**
 * The European swaptions within a callable swap, each with its smile: resolved once, and quoted in every scenario.
 * They have a constant notional, as quoted swaptions do. An exercise today has no volatility, and is left out.
 */
export class CoterminalStrip {
  readonly members: Coterminal[] = [];
  private readonly quoting: Quoting;

  constructor(
    today: Curves,
    timeline: Timeline,
    private readonly swap: CallableSwap,
    { quoting, swaptions }: VolSurface,
  ) {
    if (!swaptions)
      throw new BadInput("holds the volatilities of caps only. For swaptions give a number, or Expiry, Tenor and Vol.");
    this.quoting = quoting;
    const { fixed } = swap.legs;
    const annuities = this.annuities(today);
    for (const { time: expiry, period } of swap.exercises) {
      if (expiry < (this.members.at(-1)?.expiry ?? 0) + SAME_TIME) continue;
      const tenor = tenorOf(timeline, { ...fixed, points: fixed.points.slice(period) });
      const smile = swaptions(expiry, tenor, this.forward(today, period, annuities[period]));
      this.members.push({ expiry, period, tenor, smile });
    }
  }

  /**
   * The members at the swap's strike, on any curves.
   * @param moved Shocks the volatility of a member, in the surface's own terms.
   */
  quotes(curves: Curves, moved?: (vol: number, member: number) => number): StripQuote[] {
    const { legs, strike } = this.swap;
    const annuities = this.annuities(curves);
    return this.members.map(({ expiry, period, smile }, i): StripQuote => {
      const annuity = annuities[period];
      const flows = swapFlows(curves, { legs, strike, side: 1 }, period);
      const forward = strike + presentValue(curves.discount, flows) / annuity;
      const quoted = smile.vol(strike, forward);
      const vol = moved ? moved(quoted, i) : quoted;
      const normalVol = equivalentVol(this.quoting, NORMAL, { forward, strike, expiry, vol });
      const outside = strike >= forward ? flows : { times: flows.times, amounts: flows.amounts.map((size) => -size) };
      return { option: { expiry, flows: outside }, expiry, forward, annuity, strike, normalVol };
    });
  }

  private forward(curves: Curves, period: number, annuity: number): number {
    return (
      presentValue(curves.discount, swapFlows(curves, { legs: this.swap.legs, strike: 0, side: 1 }, period)) / annuity
    );
  }

  /** Of the swap from each period on. */
  private annuities({ discount }: Curves): number[] {
    const { payments, accruals } = this.swap.legs.fixed;
    const annuities = accruals.slice();
    for (let i = payments.length - 1, sum = 0; i >= 0; i--)
      annuities[i] = sum += accruals[i] * discount.discount(payments[i]);
    return annuities;
  }
}
