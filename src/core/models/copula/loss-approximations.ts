// Given the factor Z, the large pool takes the loss to be its mean, Σ loss × P(default | Z) (Vasicek, 1991). The Beta
// law keeps its variance too.

import betainc from "@stdlib/math-base-special-betainc";
import { normalCdf } from "../../math/normal";
import { findRoot } from "../../math/roots";
import { countAtMost } from "../../math/search";
import type { Task } from "../../task";
import { GaussianCopula } from "./copula";
import { FACTOR_REACH, factorRule, largePoolRule } from "./factor-rule";
import { type LossModel, WORK_PER_YIELD } from "./loss-law";
import { momentsOf, poolTotal } from "./loss-moments";

/** At this χ or below, the law is all or nothing. */
const LEAST_CONCENTRATION = 1e-9;
const STRIKES_PER_YIELD = 500;

/** Beta(μχ, (1 − μ)χ), of mean μ and concentration χ. */
interface Shape {
  readonly mean: number;
  readonly concentration: number;
}

/** The sum, as a share of the largest that it can be, has the Beta law with its exact mean and variance. */
export const betaLaw: LossModel = (pool, strikes) => {
  const { copula, probabilities } = pool;
  const { counts, expected, largest, current: amounts } = pool.amounts;
  const total = poolTotal(largest, counts);

  function* shapeAt(time: number): Task<Shape> {
    const thresholds = pool.thresholds(time);
    const { nodes, weights } = factorRule(copula, thresholds);
    const mean = momentsOf(expected, counts, thresholds.map(normalCdf)).mean;
    const nodesPerYield = Math.ceil(WORK_PER_YIELD / (10 * amounts.length));
    // μ(1 − μ) − v is summed itself: as a difference it would be noise where the law is nearly all or nothing.
    let [variance, shortfall] = [0, 0];
    for (let k = 0; k < nodes.length; k++) {
      pool.conditionOn(nodes[k], thresholds);
      const given = momentsOf(amounts, counts, probabilities);
      variance += weights[k] * (given.variance + (given.mean - mean) ** 2);
      shortfall += weights[k] * (given.mean * (total - given.mean) - given.variance);
      if ((k + 1) % nodesPerYield === 0) yield;
    }
    return { mean: total > 0 ? mean / total : 0, concentration: variance > 0 ? shortfall / variance : 0 };
  }

  function* atStrikes(time: number, measure: (shape: Shape, share: number) => number): Task<Float64Array> {
    const shape = yield* shapeAt(time);
    const results = new Float64Array(strikes.length);
    for (let s = 0; s < strikes.length; s++) {
      results[s] = measure(shape, strikes[s] < total ? strikes[s] / total : 1);
      if ((s + 1) % STRIKES_PER_YIELD === 0) yield;
    }
    return results;
  }

  return {
    cappedMeans: (time) => atStrikes(time, (shape, share) => total * cappedMean(shape, share)),
    chancesAtMost: (time) => atStrikes(time, chanceAtMost),
  };
};

function isAllOrNothing({ mean, concentration }: Shape): boolean {
  return concentration <= LEAST_CONCENTRATION || mean <= 0 || mean >= 1;
}

/** E[min(X, k)] = μ I_k(a + 1, b) + k (1 − I_k(a, b)). */
function cappedMean(shape: Shape, cap: number): number {
  const { mean, concentration } = shape;
  if (isAllOrNothing(shape) || cap <= 0 || cap >= 1) return mean * cap;
  const [a, b] = [mean * concentration, (1 - mean) * concentration];
  return mean * betainc(cap, a + 1, b) + cap * betainc(cap, a, b, true, true);
}

function chanceAtMost(shape: Shape, level: number): number {
  const { mean, concentration } = shape;
  if (level >= 1) return 1;
  return isAllOrNothing(shape) ? 1 - mean : betainc(level, mean * concentration, (1 - mean) * concentration);
}

const FACTOR_TOLERANCE = 1e-10;
const HUMP_SCAN = 128;
/** A pool of this many names turns in time as sharply as any price can feel. */
const NAMES_FOR_DATES = 1e6;

/** For the outcomes that lie below each strike and not below the one before: their probability, and their mean's part. */
interface Bands {
  readonly masses: Float64Array;
  readonly means: Float64Array;
}

/** Every name is cut into infinitely many, so that given the factor the sum is its mean. */
export const largePoolLaw: LossModel = (pool, strikes) => {
  const { copula, probabilities } = pool;
  const { counts, current: amounts, varies, side } = pool.amounts;
  let work = 0;

  function isDue(): boolean {
    if (work < WORK_PER_YIELD) return false;
    work = 0;
    return true;
  }

  function* bandsAt(time: number): Task<Bands> {
    const thresholds = pool.thresholds(time);
    const sumGiven = (factor: number): number => {
      pool.conditionOn(factor, thresholds);
      work += 10 * amounts.length;
      return momentsOf(amounts, counts, probabilities).mean;
    };
    // A sum that falls as the factor rises crosses each strike once. Varying recoveries have a hump.
    const steps = varies && side === "recoveries" ? HUMP_SCAN : 1;
    const stride = (2 * FACTOR_REACH) / steps;
    const sums = Array.from({ length: steps + 1 }, (_, k) => sumGiven(k * stride - FACTOR_REACH));
    const crossings: number[] = [];
    for (const strike of strikes) {
      for (let k = 0; k < steps; k++) {
        const low = k * stride - FACTOR_REACH;
        const bracket = { low, high: low + stride, atLow: sums[k] - strike, atHigh: sums[k + 1] - strike };
        if (bracket.atLow * bracket.atHigh < 0)
          crossings.push(findRoot((factor) => sumGiven(factor) - strike, bracket, FACTOR_TOLERANCE));
      }
      if (isDue()) yield;
    }
    const { nodes, weights } = largePoolRule(copula, thresholds, crossings);
    const bands = { masses: new Float64Array(strikes.length + 1), means: new Float64Array(strikes.length + 1) };
    for (let k = 0; k < nodes.length; k++) {
      const sum = sumGiven(nodes[k]);
      const band = countAtMost(strikes, sum);
      bands.masses[band] += weights[k];
      bands.means[band] += weights[k] * sum;
      if (isDue()) yield;
    }
    return bands;
  }

  return {
    *cappedMeans(time) {
      const { masses, means } = yield* bandsAt(time);
      for (let s = strikes.length - 1; s > 0; s--) masses[s] += masses[s + 1];
      let meanBelow = 0;
      return strikes.map((strike, s) => (meanBelow += means[s]) + strike * masses[s + 1]);
    },
    *chancesAtMost(time) {
      const { masses } = yield* bandsAt(time);
      let below = 0;
      return strikes.map((_, s) => (below += masses[s]));
    },
  };
};

/** The copula with so many names that its dates suit the large pool, whose losses have no noise to smooth them. */
export function finelyDivided({ pool, correlation }: GaussianCopula): GaussianCopula {
  const parts = Math.ceil(NAMES_FOR_DATES / pool.reduce((sum, { count }) => sum + count, 0));
  return new GaussianCopula(
    pool.map((name) => ({ ...name, count: name.count * parts })),
    correlation,
  );
}
