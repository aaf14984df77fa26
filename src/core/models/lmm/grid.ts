import { BadInput } from "../../errors";
import { asPercent, figure } from "../../format";
import { type Curves, forwardGrowth } from "../../market/curves/curve";
import type { CashFlows } from "../../products/flow-options";
import { SAME_TIME } from "../../time/timeline";

export interface GridTerms {
  /** Years. Forward i runs from i·period to (i + 1)·period. */
  readonly period: number;
  /** The forwards that are yet to fix. Forward 0, which fixes today, comes on top. */
  readonly forwards: number;
  /** Below 1/period, so that bond prices stay positive. */
  readonly shift: number;
}

/** Cash flows as amounts of the bonds that mature on the grid, from date `first` on. */
export interface GridFlows {
  readonly first: number;
  readonly amounts: Float64Array;
}

/** Today's forwards of the discount curve, and how a bond between two grid dates is made of theirs. */
export class ForwardGrid implements GridTerms {
  readonly period: number;
  readonly forwards: number;
  readonly shift: number;
  /** Each forward plus the shift. */
  readonly shifted: Float64Array;
  /** Today's discount factor at each grid date. */
  readonly bonds: Float64Array;

  constructor(
    readonly curves: Curves,
    { period, forwards, shift }: GridTerms,
  ) {
    [this.period, this.forwards, this.shift] = [period, forwards, shift];
    const rates = gridForwards(curves, period, forwards);
    const lowest = Math.min(...rates);
    if (!(lowest + shift > 0))
      throw new BadInput(
        `the forward rate at ${figure(rates.indexOf(lowest) * period)} years is ${asPercent(lowest)}, but the market ` +
          `model's rates stay above ${asPercent(0 - shift)}. Use a larger shift, such as ${asPercent(ampleShift(lowest))}.`,
      );
    this.shifted = rates.map((rate) => rate + shift);
    this.bonds = Float64Array.from({ length: forwards + 2 }, (_, i) => curves.discount.discount(i * period));
  }

  /** Today's ∂ln(1 + τL)/∂ln(L + s) of one forward. */
  elasticity(index: number): number {
    return (this.period * this.shifted[index]) / (1 + this.period * (this.shifted[index] - this.shift));
  }

  /** The forward in whose period `time` lies. */
  indexAt(time: number): number {
    const { period, forwards } = this;
    if (time > (forwards + 1) * period + SAME_TIME)
      throw new BadInput(
        `has a Horizon of ${figure(forwards * period)} years, but rates are needed up to ${figure(time)}. ` +
          `Raise the Horizon, with a longer Period if need be.`,
        "params",
      );
    return Math.min(Math.floor((time + SAME_TIME) / period), forwards);
  }

  /**
   * The bond that matures at `time` is `early` of the one at grid date `index` and `late` of the next: linear in time,
   * and scaled to today's curve. A fixed mix of bonds leaves no arbitrage.
   */
  mix(time: number): { index: number; early: number; late: number } {
    const index = this.indexAt(time);
    const elapsed = time / this.period - index;
    const share = elapsed < SAME_TIME ? 0 : Math.min(elapsed, 1);
    const scale =
      this.curves.discount.discount(time) / ((1 - share) * this.bonds[index] + share * this.bonds[index + 1]);
    return { index, early: (1 - share) * scale, late: share * scale };
  }

  /** The last forward on which a payment at `time` depends. It is −1 today. */
  lastNeeded(time: number): number {
    return Math.min(this.indexAt(time), Math.ceil((time - SAME_TIME) / this.period) - 1);
  }

  /** It spans the grid dates around `from` and `to`, between which the flows lie. */
  ladder({ times, amounts }: CashFlows, from: number, to = times.at(-1) ?? from): GridFlows {
    const first = this.indexAt(from);
    const rungs = new Float64Array(Math.max(this.lastNeeded(to), first) + 2 - first);
    for (let i = 0; i < times.length; i++) {
      const { index, early, late } = this.mix(Math.max(times[i], from));
      rungs[index - first] += amounts[i] * early;
      if (index + 1 - first < rungs.length) rungs[index + 1 - first] += amounts[i] * late;
    }
    return { first, amounts: rungs };
  }
}

export function gridForwards({ discount }: Curves, period: number, forwards: number): Float64Array {
  return Float64Array.from(
    { length: forwards + 1 },
    (_, i) => forwardGrowth(discount, i * period, (i + 1) * period) / period,
  );
}

/** 3%, as is usual for quotes in euros, or the whole percentage that leaves `lowest` 2% clear of the floor. */
export function ampleShift(lowest: number): number {
  return Math.max(3, Math.ceil(2 - 100 * lowest)) / 100;
}
