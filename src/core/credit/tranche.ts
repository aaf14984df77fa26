import type { Curve } from "../curves/curve";
import { countAtMost } from "../math/search";
import type { Task } from "../task";
import { conditionalLaws } from "./conditional-law";
import { GaussianCopula } from "./copula";
import { factorRule } from "./factor-rule";
import { legWeights } from "./leg-weights";
import { amountsAtDefault, groupEqualNames, type Pool } from "./pool";
import { type CreditSchedule, type Legs, maturityOf } from "./schedule";
import { timePanels } from "./time-panels";

/** A probability, the factor's weight included, that no price can feel. */
const NEGLIGIBLE = 1e-13;
/** Grid updates between two yields: a few milliseconds. */
const WORK_PER_YIELD = 2e6;

/** Fractions of the pool's notional. */
export interface Tranche {
  readonly attach: number;
  readonly detach: number;
}

/** What all the tranches of one CDO share. */
export interface Cdo {
  readonly discount: Curve;
  readonly schedule: CreditSchedule;
  readonly pool: Pool;
}

/** An expected amount at `time` for each strike. */
type Profile = (time: number) => Task<Float64Array>;

/** Each tranche's legs per unit of its own notional, from one pass. */
export function* trancheLegs(cdo: Cdo, tranches: readonly Tranche[], correlation: number): Task<Legs[]> {
  const strikes = new Float64Array(new Set(tranches.flatMap(({ attach, detach }) => [attach, detach]))).sort();
  const bases = yield* baseLegs(cdo, strikes, correlation);
  const baseAt = (strike: number): Legs => bases[countAtMost(strikes, strike) - 1];
  return tranches.map(({ attach, detach }) => ({
    // Rounding can leave a tranche that losses never reach a hair below 0.
    protection: Math.max(baseAt(detach).protection - baseAt(attach).protection, 0) / (detach - attach),
    annuity: (baseAt(detach).annuity - baseAt(attach).annuity) / (detach - attach),
  }));
}

/** The legs of [0, K] for each of the rising `strikes`, per unit of the pool's notional. */
export function* baseLegs(cdo: Cdo, strikes: Float64Array, correlation: number): Task<Legs[]> {
  const copula = new GaussianCopula(groupEqualNames(cdo.pool), correlation);
  const weights = legWeights(cdo.discount, cdo.schedule, timePanels(copula, maturityOf(cdo.schedule)));
  const { losses, recoveries } = amountsAtDefault(copula.pool);
  const cappedLosses = byRecursion(copula, losses, strikes);
  const writeDowns = writeDownsOf(copula, recoveries, strikes);

  const legs = Array.from(strikes, (strike) => ({ protection: 0, annuity: strike * weights.accrued }));
  for (const [j, time] of weights.times.entries()) {
    yield { fraction: j / weights.times.length };
    const lost = yield* cappedLosses(time);
    const writtenDown = yield* writeDowns(time);
    legs.forEach((leg, s) => {
      leg.protection += weights.protection[j] * lost[s];
      leg.annuity += weights.annuity[j] * (strikes[s] - lost[s] - writtenDown[s]);
    });
  }
  return legs;
}

/** Recoveries pay the structure off from the top, so [0, K] sheds E[(recovered − (1 − K))⁺]. */
function writeDownsOf(copula: GaussianCopula, recoveries: Float64Array, strikes: Float64Array): Profile {
  const { pool, counts } = copula;
  const mostRecovered = recoveries.reduce((sum, amount, i) => sum + counts[i] * amount, 0);
  const cushions = strikes.map((strike) => 1 - strike);
  const reached = cushions.filter((cushion) => cushion > 0 && cushion < mostRecovered).reverse();
  const caps = new Float64Array([...reached, 1]);
  const cappedRecoveries = reached.length > 0 ? byRecursion(copula, recoveries, caps) : undefined;
  return function* (time) {
    let mean = 0;
    pool.forEach(({ survival }, i) => (mean -= counts[i] * recoveries[i] * Math.expm1(survival.logDiscount(time))));
    const capped = cappedRecoveries ? yield* cappedRecoveries(time) : [mean];
    const uncapped = capped[reached.length];
    return cushions.map((cushion) => {
      if (cushion >= mostRecovered) return 0;
      return cushion > 0 ? uncapped - capped[countAtMost(reached, cushion) - 1] : uncapped;
    });
  };
}

/** E[min(sum of the defaulted names' amounts, K)] for each of the rising `strikes`. */
function byRecursion(copula: GaussianCopula, amounts: Float64Array, strikes: Float64Array): Profile {
  const tiers = conditionalLaws(amounts, copula.counts, strikes);
  const probabilities = new Float64Array(amounts.length);
  return function* (time) {
    const thresholds = copula.thresholds(time);
    const { nodes, weights } = factorRule(copula, thresholds);
    const means = new Float64Array(strikes.length);
    const parts = tiers.map(({ first }) => means.subarray(first));
    for (let k = 0; k < nodes.length; k++) {
      copula.conditionOn(nodes[k], thresholds, probabilities);
      const negligible = Math.min(NEGLIGIBLE / weights[k], 1e-6);
      for (let tier = 0; tier < tiers.length; tier++) {
        const { law } = tiers[tier];
        law.addCappedMeans(probabilities, weights[k], negligible, parts[tier]);
        if (law.work < WORK_PER_YIELD) continue;
        law.work = 0;
        yield;
      }
    }
    return means;
  };
}
