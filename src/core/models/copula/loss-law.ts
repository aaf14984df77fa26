import type { Task } from "../../task";
import { type ConditionalLaw, conditionalLaws } from "./conditional-law";
import type { GaussianCopula } from "./copula";
import { factorRule, negligibleAt } from "./factor-rule";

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
export type LossModel = (
  copula: GaussianCopula,
  amounts: Float64Array,
  strikes: Float64Array,
  finer?: number,
) => LossLaw;

/** The law given the factor, by recursion, and then its mean over the factor. */
export const recursionLaw: LossModel = (copula, amounts, strikes, finer) => {
  const tiers = conditionalLaws(amounts, copula.counts, strikes, finer);
  const probabilities = new Float64Array(amounts.length);

  function* meanOverFactor(time: number, measure: Exclude<keyof ConditionalLaw, "work">): Task<Float64Array> {
    const thresholds = copula.thresholds(time);
    const { nodes, weights } = factorRule(copula, thresholds);
    const means = new Float64Array(strikes.length);
    const parts = tiers.map(({ first }) => means.subarray(first));
    for (let k = 0; k < nodes.length; k++) {
      copula.conditionOn(nodes[k], thresholds, probabilities);
      for (let tier = 0; tier < tiers.length; tier++) {
        const { law } = tiers[tier];
        law[measure](probabilities, weights[k], negligibleAt(weights[k]), parts[tier]);
        if (law.work < WORK_PER_YIELD) continue;
        law.work = 0;
        yield;
      }
    }
    return means;
  }

  return {
    cappedMeans: (time) => meanOverFactor(time, "addCappedMeans"),
    chancesAtMost: (time) => meanOverFactor(time, "addChancesAtMost"),
  };
};
