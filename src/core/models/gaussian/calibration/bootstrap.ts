import { BadInput, NoSolution } from "../../../errors";
import { asBasisPoints, asPercent, figure } from "../../../format";
import type { Curve, Curves } from "../../../market/curves/curve";
import { bachelierDeviation } from "../../../market/quoting/bachelier";
import { equivalentVol, type Optionlet } from "../../../market/quoting/implied";
import { NORMAL, type Quoting } from "../../../market/quoting/option";
import type { ParSwap } from "../../../market/underlyings/swap-rate";
import { tenorOf } from "../../../market/underlyings/swaption";
import type { Smile } from "../../../market/volatility/smile";
import type { VolSurface } from "../../../market/volatility/surface";
import { decayIntegral } from "../../../math/exponentials";
import type { CallableSwap } from "../../../products/callable";
import { discountedValue, type FlowOption, swapFlows } from "../../../products/flow-options";
import { SAME_TIME, type Timeline } from "../../../time/timeline";
import { type GaussianPiece, oneFactorPiece } from "../factors";
import { LognormalSum } from "../lognormal-sum";
import { GaussianModel } from "../model";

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
    const { swap } = this;
    const hasOneStrike = !swap.strikes && !swap.spreads;
    const bullet = this.bullets(curves);
    return this.members.map(({ expiry, period, layers }, i): StripQuote => {
      const flows = swapFlows(curves, { ...swap, side: 1 }, period);
      const value = discountedValue(curves.discount, flows);
      const parts = layers.map(({ end, size }) =>
        bullet(period, end, layers.length === 1 && hasOneStrike ? value / size : undefined),
      );
      const annuity = layers.reduce((sum, { size }, j) => sum + size * parts[j].annuity, 0);
      // Steps in the fixed rate and a spread come to the one strike at which the plain swap has the same value.
      const floating = hasOneStrike
        ? 0
        : layers.reduce((sum, { size }, j) => sum + size * parts[j].annuity * parts[j].rate, 0);
      const strike = hasOneStrike ? swap.strike : (floating - value) / annuity;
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

export const USUAL_REVERSION = 0.01;

export interface SigmaBootstrap {
  /** It has a piece for each quote, up to that quote's expiry. The last runs on. */
  readonly model: GaussianModel;
  /** The quotes that are too low to follow the ones before them. Sigma is 0 there, and the model overprices them. */
  readonly floored: readonly number[];
}

const MOST_STEPS = 50;
/** The secant step that follows a relative miss of this size leaves about its square. */
const LAST_MISS = 1e-5;
/** A variance that falls short by less than this share is rounding, and is not flagged. */
const ROUNDING = 1e-8;
/** Beyond this many standard deviations an option's price is too small to hold its volatility. */
const FARTHEST = 30;
/** The standard deviation of a bond's logarithm at which prices have long stopped rising. */
const LARGEST_LOADING = 14;

/** One-factor Hull-White with the mean reversion `a` that reprices the quotes, whose expiries rise. */
export function bootstrapSigma(curves: Curves, a: number, quotes: readonly StripQuote[]): SigmaBootstrap {
  const pieces: GaussianPiece[] = [];
  const floored: number[] = [];
  let time = 0;
  let variance = 0;
  for (let i = 0; i < quotes.length; i++) {
    const { expiry } = quotes[i];
    const wanted = factorDeviation(curves.discount, a, quotes[i]) ** 2;
    const carried = variance * Math.exp(-2 * a * (expiry - time));
    if (wanted < carried * (1 - ROUNDING)) floored.push(i);
    variance = Math.max(wanted, carried);
    const sigma = Math.sqrt((variance - carried) / decayIntegral(2 * a, expiry - time));
    pieces.push(oneFactorPiece(a, sigma, i + 1 < quotes.length ? expiry : Infinity));
    time = expiry;
  }
  return { model: new GaussianModel(curves, pieces.length > 0 ? pieces : [oneFactorPiece(a, 0)]), floored };
}

const sum = new LognormalSum();
let bondLoadings = new Float64Array(0);

/** The standard deviation of x at the expiry that gives the quote's price, which depends on sigma in no other way. */
function factorDeviation(discount: Curve, a: number, quote: StripQuote): number {
  const { option, expiry, forward, strike, annuity, normalVol } = quote;
  const { times, amounts } = option.flows;
  const size = times.length;
  sum.resize(size);
  if (size > bondLoadings.length) bondLoadings = new Float64Array(2 * size);
  // Less their mean over the annuity, the loadings give the rate's own: the rate is nearly linear in x.
  const middle = decayIntegral(a, (times[0] + times[size - 1]) / 2 - expiry);
  let slope = 0;
  for (let i = 0; i < size; i++) {
    sum.weights[i] = amounts[i] * discount.discount(times[i]);
    bondLoadings[i] = decayIntegral(a, times[i] - expiry);
    slope += sum.weights[i] * (bondLoadings[i] - middle);
  }
  const gap = Math.abs(forward - strike);
  const target = normalVol * Math.sqrt(expiry);
  let deviation = (target * annuity) / Math.abs(slope);
  if (gap >= FARTHEST * target) return deviation;

  // The secant method on the logarithms of the two deviations, which are nearly proportional.
  let step = 0;
  let missBefore = 0;
  for (let count = 0; count < MOST_STEPS && deviation * bondLoadings[size - 1] < LARGEST_LOADING; count++) {
    for (let i = 0; i < size; i++) sum.loadings[i] = deviation * bondLoadings[i];
    const price = sum.positivePart();
    const miss = price > 0 ? Math.log(bachelierDeviation(gap, price / annuity) / target) : -1;
    const elasticity = (miss - missBefore) / step;
    const hasSecant = count > 0 && elasticity > 0;
    step = Math.max(-1, Math.min(1, hasSecant ? -miss / elasticity : -miss));
    deviation *= Math.exp(step);
    if (Math.abs(miss) < (hasSecant ? LAST_MISS : LAST_MISS ** 2)) return deviation;
    missBefore = miss;
  }
  throw new NoSolution(
    `no sigma gives a normal volatility of ${asBasisPoints(normalVol)} at ${figure(expiry)} years and a strike of ` +
      `${asPercent(strike)}. Check the volatility's unit, the strike and the mean reversion.`,
  );
}
