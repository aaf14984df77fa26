import { findRoot } from "../../math/roots";
import { countAtMost } from "../../math/search";
import type { Task } from "../../task";
import { GaussianCopula } from "./copula";
import { FACTOR_REACH, largePoolRule } from "./factor-rule";
import { type LossModel, WORK_PER_YIELD } from "./loss-law";
import { momentsOf } from "./loss-moments";

const FACTOR_TOLERANCE = 1e-10;
/** A pool of this many names turns in time as sharply as any price can feel. */
const NAMES_FOR_DATES = 1e6;

/** For the outcomes that lie below each strike and not below the one before: their probability, and their mean's part. */
interface Bands {
  readonly masses: Float64Array;
  readonly means: Float64Array;
}

/** Every name is cut into infinitely many, so that given the factor the sum is its mean. */
export const largePoolLaw: LossModel = (copula, amounts, strikes) => {
  const probabilities = new Float64Array(amounts.length);
  let work = 0;

  function isDue(): boolean {
    if (work < WORK_PER_YIELD) return false;
    work = 0;
    return true;
  }

  function* bandsAt(time: number): Task<Bands> {
    const thresholds = copula.thresholds(time);
    const sumGiven = (factor: number): number => {
      copula.conditionOn(factor, thresholds, probabilities);
      work += 10 * amounts.length;
      return momentsOf(amounts, copula.counts, probabilities).mean;
    };
    // The sum falls as the factor rises, so it crosses each strike once.
    const [most, least] = [sumGiven(-FACTOR_REACH), sumGiven(FACTOR_REACH)];
    const crossings: number[] = [];
    for (const strike of strikes) {
      if (strike <= least || strike >= most) continue;
      const bracket = { low: -FACTOR_REACH, high: FACTOR_REACH, atLow: most - strike, atHigh: least - strike };
      crossings.push(findRoot((factor) => sumGiven(factor) - strike, bracket, FACTOR_TOLERANCE));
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
