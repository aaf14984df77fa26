import { addScaled, sumOf } from "../../math/vectors";
import type { Task } from "../../task";
import type { ConditionalLaw } from "./conditional-law";
import type { ConditionalPool } from "./default-amounts";
import { type FactorRule, factorRule, negligibleAt } from "./factor-rule";
import { lawsOfAmounts } from "./varying-law";

/** Grid updates between two yields: a few milliseconds. */
export const WORK_PER_YIELD = 2e6;

/** The law of the sum of the defaulted names' amounts, losses or recoveries, as some rising strikes see it. */
export interface LossLaw {
  /** E[min(sum, K)] for each strike K. */
  cappedMeans(time: number): Task<Float64Array>;
  /** P(sum ≤ K) for each strike K. Where the law has lumps, strikes must lie above 0 and clear of them. */
  chancesAtMost(time: number): Task<Float64Array>;
}

/** @param finer Divides the unit of a bounded grid, in a model that has one. */
export type LossModel = (pool: ConditionalPool, strikes: Float64Array, finer?: number) => LossLaw;

/** Where recoveries vary, a smaller pool gets the nodes of one with this many names. */
const FEWEST_NAMES = 125;
/** A probability has jumps where a mean has kinks. */
const FINER_FOR_JUMPS = 8;
/** What a node neglects depends on its weight, so it speaks for at most this many times that weight. */
const NODES_SPOKEN_FOR = 10;

/** A varying amount has a kink wherever some count of defaults crosses a strike, which takes closer nodes. */
export function nodesFor({ copula, amounts }: ConditionalPool, thresholds: Float64Array, finer = 1): FactorRule {
  if (!amounts.varies) return factorRule(copula, thresholds);
  return factorRule(copula, thresholds, finer * Math.max(Math.sqrt(FEWEST_NAMES / sumOf(amounts.counts)), 1));
}

/** The law given the factor, by recursion, and then its mean over the factor. */
export const recursionLaw: LossModel = (pool, strikes, finer = 1) => {
  const tiers = lawsOfAmounts(pool.amounts, strikes, finer);
  const { probabilities } = pool;

  function* meanOverFactor(time: number, measure: Exclude<keyof ConditionalLaw, "work">): Task<Float64Array> {
    const thresholds = pool.thresholds(time);
    const { nodes, weights } = nodesFor(
      pool,
      thresholds,
      measure === "addCappedMeans" ? finer : FINER_FOR_JUMPS * finer,
    );
    const means = new Float64Array(strikes.length);
    const parts = tiers.map(({ first }) => means.subarray(first));
    const last = strikes.length - 1;
    const mayStop = measure === "addCappedMeans" && !pool.amounts.varies;
    for (let k = nodes.length - 1, rest = 1; k >= 0; k--) {
      const ifAllPassed = means[last] + weights[k] * strikes[last];
      pool.conditionOn(nodes[k], thresholds);
      for (let tier = 0; tier < tiers.length; tier++) {
        const { law } = tiers[tier];
        law[measure](probabilities, weights[k], negligibleAt(weights[k]), parts[tier]);
        if (law.work < WORK_PER_YIELD) continue;
        law.work = 0;
        yield;
      }
      // Fixed amounts add up to more as the factor falls, so a sum that has passed every strike stays past them.
      rest -= weights[k];
      if (!(mayStop && means[last] === ifAllPassed && rest < NODES_SPOKEN_FOR * weights[k])) continue;
      addScaled(means, rest, strikes, strikes.length);
      break;
    }
    return means;
  }

  return {
    cappedMeans: (time) => meanOverFactor(time, "addCappedMeans"),
    chancesAtMost: (time) => meanOverFactor(time, "addChancesAtMost"),
  };
};
