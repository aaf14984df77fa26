// Two factors for a trade on two rates. The rates' volatilities and correlation fix the factors' covariance at each expiry
// up to a scale, and the quote of that expiry fixes the scale. The step from one covariance to the next gives σ, η and ρ.

import { BadInput } from "../../../errors";
import type { Curves } from "../../../market/curves/curve";
import { bachelierDeviation } from "../../../market/quoting/bachelier";
import { decayIntegral } from "../../../math/exponentials";
import { findRoot } from "../../../math/roots";
import { type Covariance, covarianceAfter, covarianceOf, type Factors, type GaussianPiece } from "../factors";
import { GaussianModel } from "../model";
import type { StripQuote } from "./bootstrap";

export interface RatePair {
  /** At the money. */
  readonly rates: readonly [StripQuote, StripQuote];
  readonly correlation: number;
}

export interface PairFit {
  readonly model: GaussianModel;
  /** The largest miss in a quote's normal volatility, and in a pair's correlation. */
  readonly volError: number;
  readonly correlationError: number;
}

/** How much faster the first factor reverts than the second. Around this, ρ can reach the lowest correlations. */
const FASTER = 0.1;
const LARGEST_RHO = 0.999;
/** Each leaves about a hundredth of the miss that comes from taking a rate for linear in the factors. */
const ROUNDS = 3;
const [TILTS, TILT_STEP] = [25, 1.03];
const NO_VARIANCE: Covariance = { xx: 0, xy: 0, yy: 0 };

/** The model's normal volatility less the quote's. 0 for an option too far out to have one. */
export function volMiss(
  model: GaussianModel,
  { option, annuity, forward, strike, expiry, normalVol }: StripQuote,
): number {
  const value = model.option(option) / annuity;
  return value > 1e-12 ? bachelierDeviation(Math.abs(forward - strike), value) / Math.sqrt(expiry) - normalVol : 0;
}

/** How the quote's rate moves with the factors, up to a sign, as its annuity is worth about the bond to its middle. */
function rateLoadings(model: GaussianModel, { option: { flows, expiry }, annuity }: StripQuote): Factors {
  const middle = model.loadings(expiry, (flows.times[0] + flows.times.at(-1)!) / 2);
  let [x, y] = [0, 0];
  flows.times.forEach((time, i) => {
    const [load, weight] = [model.loadings(expiry, time), flows.amounts[i] * model.curves.discount.discount(time)];
    x -= (weight * (load.x - middle.x)) / annuity;
    y -= (weight * (load.y - middle.y)) / annuity;
  });
  return { x, y };
}

/** The factors' covariance that gives the pair its own, by the year. */
function pairCovariance([p, q]: readonly Factors[], { rates, correlation }: RatePair): Covariance {
  const determinant = p.x * q.y - p.y * q.x;
  if (Math.abs(determinant) < 1e-4)
    throw new BadInput(
      "reads two rates of one length, which two factors cannot tell apart. Give a model's parameters.",
      "Coupon",
    );
  const [first, second] = rates.map(({ normalVol }) => normalVol);
  const own = { xx: first * first, xy: correlation * first * second, yy: second * second };
  const x = { x: q.y / determinant, y: -p.y / determinant };
  const y = { x: -q.x / determinant, y: p.x / determinant };
  return { xx: covarianceOf(own, x), xy: covarianceOf(own, x, y), yy: covarianceOf(own, y) };
}

function correlationMiss(covariance: Covariance, [p, q]: readonly Factors[], { correlation }: RatePair): number {
  return (
    covarianceOf(covariance, p, q) / Math.sqrt(covarianceOf(covariance, p) * covarianceOf(covariance, q)) -
      correlation || 0
  );
}

/** The multiple of σ nearest 1 that has no miss, or failing that the one with the least. */
function bestTilt(miss: (tilt: number) => number): number {
  let best = 1;
  for (let k = 0; k < TILTS; k++)
    for (const side of [1, -1]) {
      const [near, far] = [TILT_STEP ** (side * k), TILT_STEP ** (side * (k + 1))];
      const [low, high] = side > 0 ? [near, far] : [far, near];
      const bracket = { low, high, atLow: miss(low), atHigh: miss(high) };
      if (bracket.atLow * bracket.atHigh <= 0) return findRoot(miss, bracket, 1e-12);
      if (Math.abs(miss(far)) < Math.abs(miss(best))) best = far;
    }
  return best;
}

/** @param pairs One for each quote. The quotes' expiries rise. */
export function bootstrapPair(
  curves: Curves,
  b: number,
  quotes: readonly StripQuote[],
  pairs: readonly RatePair[],
): PairFit {
  const a = b + FASTER;
  const still: GaussianPiece = { until: Infinity, a, sigma: 0, b, eta: 0, rho: 0 };
  let model = new GaussianModel(curves, [still]);
  const loads = quotes.map((quote) => rateLoadings(model, quote));
  const pairLoads = pairs.map(({ rates }) => rates.map((rate) => rateLoadings(model, rate)));
  const shapes = pairs.map((pair, i) => pairCovariance(pairLoads[i], pair));
  const aims = quotes.map(({ normalVol }) => normalVol);
  let misses: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    let [time, covariance] = [0, NO_VARIANCE];
    const pieces = quotes.map(({ expiry }, i): GaussianPiece => {
      const [span, wanted, shape] = [expiry - time, aims[i] ** 2 * expiry, shapes[i]];
      const carried = covarianceAfter(covariance, still, span);
      const scale = wanted / covarianceOf(shape, loads[i]) || 0;
      const sigma = Math.sqrt(Math.max(scale * shape.xx - carried.xx, 0) / decayIntegral(2 * a, span));
      const eta = Math.sqrt(Math.max(scale * shape.yy - carried.yy, 0) / decayIntegral(2 * b, span));
      const free = (scale * shape.xy - carried.xy) / (sigma * eta * decayIntegral(a + b, span)) || 0;
      const rho = Math.min(Math.max(free, -LARGEST_RHO), LARGEST_RHO);
      const tilted = (tilt: number): GaussianPiece => {
        const step = { ...still, sigma: tilt * sigma, eta, rho };
        const gained = covarianceOf(covarianceAfter(NO_VARIANCE, step, span), loads[i]);
        const size = gained > 0 ? Math.sqrt(Math.max(wanted - covarianceOf(carried, loads[i]), 0) / gained) : 0;
        return { ...step, until: i + 1 < quotes.length ? expiry : Infinity, sigma: size * step.sigma, eta: size * eta };
      };
      // Where ρ is at its bound, the quote and the correlation come before the ratio of the two rates' volatilities.
      const miss = (tilt: number): number =>
        correlationMiss(covarianceAfter(covariance, tilted(tilt), span), pairLoads[i], pairs[i]);
      const piece = tilted(rho === free ? 1 : bestTilt(miss));
      [time, covariance] = [expiry, covarianceAfter(covariance, piece, span)];
      return piece;
    });
    model = new GaussianModel(curves, pieces);
    misses = quotes.map((quote) => volMiss(model, quote));
    misses.forEach((miss, i) => (aims[i] = Math.max(aims[i] - miss, 0)));
  }
  const correlationMisses = pairs.map((pair, i) =>
    correlationMiss(model.covariance(0, quotes[i].expiry), pairLoads[i], pair),
  );
  return {
    model,
    volError: Math.max(...misses.map(Math.abs)),
    correlationError: Math.max(...correlationMisses.map(Math.abs)),
  };
}
