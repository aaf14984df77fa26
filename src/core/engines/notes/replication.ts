// The mean of any function of one rate, from the options on it (Carr and Madan, 1998):
// E[g(S)] = g(F) + ∫ g''(K)·O(K) dK, where O is the option that is out of the money, and g'' has g's kinks and jumps.

import { risingDistinct } from "../../lists";
import { type Quoting, timeValue } from "../../market/quoting/option";
import type { Smile } from "../../market/volatility/smile";
import { normalDensity, normalQuantile } from "../../math/normal";
import { countAtMost } from "../../math/search";
import { gaussLegendre } from "../../math/quadrature";
import { breakpoints, formulaValues } from "../../products/formula/evaluation";
import { type Formula, formulaValue, isCurved, variable, withInputs } from "../../products/formula/formula";

/** Options are bought out to here, on either side of the forward. */
const FARTHEST_STRIKE = 1;
/** An option that is worth less ends the strikes sooner. */
const WORTHLESS = 1e-15;
/** A digital is a spread of options this far to either side, as a cap's is. */
const HALF_WIDTH = 1e-6;
/** Less is rounding. */
const NO_JUMP = 1e-11;
const RULE = gaussLegendre(4);
const QUANTILE_CELLS = 16;

/** A rate on its smile. The measure of its payment weighs that of its annuity by 1 + slope·(S − forward). */
export class RateLaw {
  /** The normal standard deviation at the money. */
  readonly deviation: number;

  constructor(
    readonly forward: number,
    private readonly slope: number,
    private readonly expiry: number,
    private readonly quoting: Quoting,
    private readonly smile: Smile,
  ) {
    this.deviation = Math.sqrt(2 * Math.PI) * this.option(forward);
  }

  /** Of a formula in which every input is this rate, in the measure of the payment. */
  mean(formula: Formula<unknown>): number {
    const { forward, slope } = this;
    if (!(this.deviation > 1e-10)) return formulaValue(formula, () => forward);
    const coarse = this.strikes(isCurved(formula) ? 16 : 2);
    const breaks = breakpoints(formula, coarse);
    const isApart = (strike: number): boolean => breaks.every((other) => Math.abs(other - strike) > HALF_WIDTH);
    const strikes = risingDistinct([...coarse.filter(isApart), ...breaks]).filter(
      (strike, i, all) => i === 0 || strike - all[i - 1] > HALF_WIDTH / 100,
    );
    // In each cell g is the parabola through its quarters, which is exact for a formula that is straight there.
    const rates = new Float64Array(3 * (strikes.length - 1)).map((_, i) => {
      const cell = Math.floor(i / 3);
      return strikes[cell] + ((strikes[cell + 1] - strikes[cell]) * ((i % 3) + 1)) / 4;
    });
    const g = formulaValues(
      withInputs(formula, () => rates),
      rates.length,
    ).map((value, i) => value * (1 + slope * (rates[i] - forward)));

    let [mean, lastValue, lastSlope] = [0, 0, 0];
    for (let cell = 0; cell + 1 < strikes.length; cell++) {
      const [low, high] = [strikes[cell], strikes[cell + 1]];
      const [half, middle] = [(high - low) / 2, g[3 * cell + 1]];
      const rise = (g[3 * cell + 2] - g[3 * cell]) / half;
      const bend = (4 * (g[3 * cell + 2] - 2 * middle + g[3 * cell])) / half ** 2;
      const valueAt = (offset: number): number => middle + offset * (rise + (offset * bend) / 2);
      if (cell > 0) {
        const jump = valueAt(-half) - lastValue;
        mean += (rise - half * bend - lastSlope) * this.option(low);
        if (Math.abs(jump) > NO_JUMP) mean += jump * (this.chanceAbove(low) - Number(low <= forward));
      }
      if (low <= forward && forward < high) mean += valueAt(forward - low - half);
      if (bend !== 0) {
        const split = Math.min(Math.max(forward, low), high);
        mean += bend * (this.area(low, split) + this.area(split, high));
      }
      [lastValue, lastSlope] = [valueAt(half), rise + half * bend];
    }
    return mean;
  }

  /** The rate as a rising function of a standard normal variable, in the measure of the payment and with its mean there. */
  quantiles(): (normal: number) => number {
    const { forward, slope } = this;
    if (!(this.deviation > 1e-10)) return () => forward;
    const [normals, rates]: number[][] = [[], []];
    for (const strike of this.strikes(QUANTILE_CELLS)) {
      const put = this.option(strike) + Math.max(strike - forward, 0);
      const below = (1 - this.chanceAbove(strike)) * (1 + slope * (strike - forward)) - slope * put;
      // A smile that is not free of arbitrage has chances that fall. Those strikes are passed over.
      const normal = below > 1e-7 && below < 1 - 1e-7 ? normalQuantile(below) : NaN;
      if (!(normal > (normals.at(-1) ?? -Infinity) + 1e-6)) continue;
      normals.push(normal);
      rates.push(strike);
    }
    if (rates.length < 2) return () => forward;
    const at = (normal: number): number => {
      const i = Math.min(Math.max(countAtMost(normals, normal), 1), rates.length - 1);
      return rates[i - 1] + ((rates[i] - rates[i - 1]) * (normal - normals[i - 1])) / (normals[i] - normals[i - 1]);
    };
    let shift = this.mean(variable(undefined));
    for (let i = -700; i <= 700; i++) shift -= (at(i / 100) * normalDensity(i / 100)) / 100;
    return (normal) => at(normal) + shift;
  }

  private get lowest(): number {
    return this.quoting.type === "normal" ? -Infinity : -this.quoting.shift;
  }

  /** Out of the money. */
  private option(strike: number): number {
    const { forward, quoting, smile, expiry } = this;
    if (strike <= this.lowest && forward > this.lowest) return 0;
    return timeValue(quoting, forward, strike, smile.vol(strike, forward) * Math.sqrt(expiry));
  }

  private chanceAbove(strike: number): number {
    const width = Math.min(HALF_WIDTH, this.deviation / 1000);
    const inside = Math.min(Math.max((this.forward - strike + width) / (2 * width), 0), 1);
    return inside + (this.option(strike - width) - this.option(strike + width)) / (2 * width);
  }

  private area(low: number, high: number): number {
    let sum = 0;
    if (high > low)
      for (let i = 0; i < RULE.nodes.length; i++)
        sum += RULE.weights[i] * this.option(low + (high - low) * RULE.nodes[i]);
    return (high - low) * sum;
  }

  /** Rising, and ever wider apart in the wings. */
  private strikes(perDeviation: number): number[] {
    const { forward, deviation, lowest } = this;
    const [below, above] = [-1, 1].map((side) => {
      const strikes: number[] = [];
      for (let gap = 0, isLast = false; !isLast;) {
        gap += Math.max(deviation, gap / 4) / perDeviation;
        const strike = Math.max(forward + side * Math.min(gap, FARTHEST_STRIKE), lowest);
        isLast = gap >= FARTHEST_STRIKE || !(this.option(strike) > WORTHLESS);
        strikes.push(strike);
      }
      return strikes;
    });
    return [...below.reverse(), forward, ...above];
  }
}
