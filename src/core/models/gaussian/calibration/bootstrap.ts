import type { Curve, Curves } from "../../../market/curves/curve";
import { NoSolution } from "../../../errors";
import { asBasisPoints, asPercent, figure } from "../../../format";
import { decayIntegral } from "../../../math/exponentials";
import { bachelierDeviation } from "../../../market/quoting/bachelier";
import { type GaussianPiece, oneFactorPiece } from "../factors";
import { LognormalSum } from "../lognormal-sum";
import { GaussianModel } from "../model";
import type { StripQuote } from "./coterminals";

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
