import type { Curves } from "../../../market/curves/curve";
import { equivalentVol, type Optionlet } from "../../../market/quoting/implied";
import { NORMAL, type Quoting } from "../../../market/quoting/option";
import type { Smile } from "../../../market/volatility/smile";
import type { VolSurface } from "../../../market/volatility/surface";
import { BadInput } from "../../../errors";
import type { Timeline } from "../../../time/timeline";
import { tenorOf } from "../../../market/underlyings/swaption";
import type { CallableSwap } from "../../../products/callable";
import { type FlowOption, discountedValue } from "../../../products/flows";
import { swapFlows } from "../../../products/flow-options";
import { figure } from "../../../format";
import type { ParSwap } from "../../../market/underlyings/swap-rate";
import { SAME_TIME } from "../../../time/periods";

/** A swaption or a caplet with its market volatility. `option` is the side that is out of the money. */
export interface StripQuote extends Optionlet {
  readonly option: FlowOption;
  readonly strike: number;
  readonly normalVol: number;
}

/** A quoted swaption on a constant notional, from a member's expiry to the start of the fixed period `end`. */
interface Layer {
  readonly end: number;
  /** By how much the notional falls there. */
  readonly size: number;
  readonly smile: Smile;
}

export interface Coterminal {
  readonly expiry: number;
  /** The first fixed period of what is left of the swap. */
  readonly period: number;
  /** Years to the swap's end, as a volatility surface measures them. */
  readonly tenor: number;
  readonly layers: readonly Layer[];
}

/**
 * The European swaptions within a callable swap, each with its smile: resolved once, and quoted in every scenario. An
 * exercise today has no volatility, and is left out.
 *
 * Quoted swaptions have a constant notional. An amortising swap is a sum of such layers, one for each fall ΔN in its
 * notional, and in one factor their rates move together. So its normal volatility is Σ ΔNⱼ·Aⱼ·σⱼ / Σ ΔNⱼ·Aⱼ, where Aⱼ
 * is a layer's annuity.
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
    const notionals = swap.notionals ?? fixed.ends.map(() => 1);
    const falls = notionals
      .map((notional, i) => ({ end: i + 1, size: notional - (notionals[i + 1] ?? 0) }))
      .filter(({ size }) => size !== 0);
    const bullet = this.bullets(today);
    for (const { time: expiry, period } of swap.exercises) {
      if (expiry < (this.members.at(-1)?.expiry ?? 0) + SAME_TIME) continue;
      const tenorTo = (end: number): number =>
        tenorOf(timeline, { ...fixed, points: fixed.points.slice(period, end + 1) });
      const layers = falls
        .filter(({ end }) => end > period)
        .map((fall) => ({ ...fall, smile: swaptions(expiry, tenorTo(fall.end), bullet(period, fall.end).rate) }));
      this.members.push({ expiry, period, tenor: tenorTo(notionals.length), layers });
    }
  }

  /**
   * The members at the swap's strike, on any curves.
   * @param moved Shocks the volatility of a member, in the surface's own terms.
   */
  quotes(curves: Curves, moved?: (vol: number, member: number) => number): StripQuote[] {
    const { legs, strike, notionals } = this.swap;
    const bullet = this.bullets(curves);
    return this.members.map(({ expiry, period, layers }, i): StripQuote => {
      const flows = swapFlows(curves, { legs, strike, side: 1, notionals }, period);
      const value = discountedValue(curves.discount, flows);
      const parts = layers.map(({ end, size }) => bullet(period, end, layers.length === 1 ? value / size : undefined));
      const annuity = layers.reduce((sum, { size }, j) => sum + size * parts[j].annuity, 0);
      let normalVol = 0;
      layers.forEach(({ size, smile }, j) => {
        const forward = parts[j].rate;
        const quoted = smile.vol(strike, forward);
        const vol = equivalentVol(this.quoting, NORMAL, {
          forward,
          strike,
          expiry,
          vol: moved ? moved(quoted, i) : quoted,
        });
        normalVol += ((size * parts[j].annuity) / annuity) * vol;
      });
      if (!(normalVol >= 0))
        throw new BadInput(
          `gives the swap that is left at ${figure(expiry)} years a volatility below 0, as its notional grows. Check the short tenors' volatilities.`,
        );
      const forward = strike + value / annuity;
      const outside = strike >= forward ? flows : { times: flows.times, amounts: flows.amounts.map((size) => -size) };
      return { option: { expiry, flows: outside }, expiry, forward, annuity, strike, normalVol };
    });
  }

  /** The swap of unit notional over the fixed periods from `first` up to `end`. Its payer's `value` spares the work. */
  private bullets(curves: Curves): (first: number, end: number, value?: number) => ParSwap {
    const { legs, strike } = this.swap;
    const { payments, accruals } = legs.fixed;
    const annuities = [...accruals, 0];
    for (let i = payments.length - 1; i >= 0; i--)
      annuities[i] = annuities[i + 1] + accruals[i] * curves.discount.discount(payments[i]);
    const values: number[] = [];
    const valueFrom = (period: number): number =>
      (values[period] ??= discountedValue(curves.discount, swapFlows(curves, { legs, strike, side: 1 }, period)));
    return (first, end, value = valueFrom(first) - valueFrom(end)) => {
      const annuity = annuities[first] - annuities[end];
      return { rate: strike + value / annuity, annuity };
    };
  }
}
