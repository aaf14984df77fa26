import betainc from "@stdlib/math-base-special-betainc";
import { normalCdf } from "../../math/normal";
import type { Task } from "../../task";
import { factorRule } from "./factor-rule";
import { type LossModel, WORK_PER_YIELD } from "./loss-law";
import { momentsOf, totalOf } from "./loss-moments";

/** At this χ or below, the law is all or nothing. */
const LEAST_CONCENTRATION = 1e-9;
const STRIKES_PER_YIELD = 500;

/** Beta(μχ, (1 − μ)χ), of mean μ and concentration χ. */
interface Shape {
  readonly mean: number;
  readonly concentration: number;
}

/** The sum, as a share of the largest that it can be, has the Beta law with its exact mean and variance. */
export const betaLaw: LossModel = (copula, amounts, strikes) => {
  const total = totalOf(amounts, copula.counts);
  const probabilities = new Float64Array(amounts.length);

  function* shapeAt(time: number): Task<Shape> {
    const thresholds = copula.thresholds(time);
    const { nodes, weights } = factorRule(copula, thresholds);
    const mean = momentsOf(amounts, copula.counts, thresholds.map(normalCdf)).mean;
    const nodesPerYield = Math.ceil(WORK_PER_YIELD / (10 * amounts.length));
    // μ(1 − μ) − v is summed itself: as a difference it would be noise where the law is nearly all or nothing.
    let [variance, shortfall] = [0, 0];
    for (let k = 0; k < nodes.length; k++) {
      copula.conditionOn(nodes[k], thresholds, probabilities);
      const given = momentsOf(amounts, copula.counts, probabilities);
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
