import { countAtMost } from "../math/search";
import { stage, type Task } from "../task";
import { GaussianCopula } from "./copula";
import { legWeights } from "./leg-weights";
import { betaLaw } from "./loss-beta";
import { finelyDivided, largePoolLaw } from "./loss-large-pool";
import { type LossModel, recursionLaw } from "./loss-law";
import { totalOf } from "./loss-moments";
import { amountsAtDefault, groupEqualNames } from "./pool";
import { type Legs, maturityOf } from "./schedule";
import { timePanels } from "./time-panels";
import { simulatedLegs } from "./tranche-simulation";
import { type BaseCorrelation, baseTranchesOf, type Cdo, type Tranche, type TrancheLegs } from "./tranche-terms";

export type { BaseCorrelation, Cdo, Tranche, TrancheLegs };

export const LOSS_MODELS = { recursion: recursionLaw, beta: betaLaw, lhp: largePoolLaw } as const;

/** Each tranche's legs per unit of its own notional: [0, detach] less [0, attach]. One pass for each correlation. */
export function* trancheLegs(
  cdo: Cdo,
  tranches: readonly Tranche[],
  correlation: BaseCorrelation,
): Task<TrancheLegs[]> {
  const bases = baseTranchesOf(tranches, correlation);
  if (cdo.method?.name === "montecarlo") return yield* simulatedLegs(cdo, bases, cdo.method);
  const { strikes, ends, placesByCorrelation } = bases;
  const legs = Array.from(strikes, (): Legs => ({ protection: 0, annuity: 0 }));
  const passes = placesByCorrelation.size;
  for (const [pass, [own, places]] of [...placesByCorrelation].entries()) {
    const ownStrikes = Float64Array.from(places, (place) => strikes[place]);
    const found = yield* stage(baseLegs(cdo, ownStrikes, own), pass / passes, (pass + 1) / passes);
    places.forEach((place, s) => (legs[place] = found[s]));
  }
  // Rounding can leave a tranche that losses never reach a hair below 0. Under a smile that may be real arbitrage.
  const least = passes === 1 ? 0 : -Infinity;
  return ends.map(({ low, high }) => ({
    protection: Math.max(legs[high].protection - legs[low].protection, least) / (strikes[high] - strikes[low]),
    annuity: (legs[high].annuity - legs[low].annuity) / (strikes[high] - strikes[low]),
  }));
}

/** The legs of [0, K] for each of the rising `strikes`, per unit of the pool's notional. */
export function* baseLegs(cdo: Cdo, strikes: Float64Array, correlation: number): Task<Legs[]> {
  const method = cdo.method?.name ?? "recursion";
  if (method === "montecarlo") return yield* simulatedBaseLegs(cdo, strikes, correlation);
  const copula = new GaussianCopula(groupEqualNames(cdo.pool), correlation);
  const panels = timePanels(method === "lhp" ? finelyDivided(copula) : copula, maturityOf(cdo.schedule));
  const weights = legWeights(cdo.discount, cdo.schedule, panels);
  const { losses, recoveries } = amountsAtDefault(copula.pool);
  const lossLaw = LOSS_MODELS[method](copula, losses, strikes);
  const writeDowns = writeDownsOf(LOSS_MODELS[method], copula, recoveries, strikes);

  const legs = Array.from(strikes, (strike) => ({ protection: 0, annuity: strike * weights.accrued }));
  for (const [j, time] of weights.times.entries()) {
    yield { fraction: j / weights.times.length };
    const lost = yield* lossLaw.cappedMeans(time);
    const writtenDown = yield* writeDowns(time);
    legs.forEach((leg, s) => {
      leg.protection += weights.protection[j] * lost[s];
      leg.annuity += weights.annuity[j] * (strikes[s] - lost[s] - writtenDown[s]);
    });
  }
  return legs;
}

function* simulatedBaseLegs(cdo: Cdo, strikes: Float64Array, correlation: number): Task<Legs[]> {
  const tranches = Array.from(strikes, (detach) => ({ attach: 0, detach }));
  const legs = yield* trancheLegs(cdo, tranches, correlation);
  return legs.map(({ protection, annuity }, s) =>
    strikes[s] > 0
      ? { protection: protection * strikes[s], annuity: annuity * strikes[s] }
      : { protection: 0, annuity: 0 },
  );
}

/** Recoveries pay the structure off from the top, so [0, K] sheds E[(recovered − (1 − K))⁺]. */
function writeDownsOf(
  model: LossModel,
  copula: GaussianCopula,
  recoveries: Float64Array,
  strikes: Float64Array,
): (time: number) => Task<Float64Array> {
  const { pool, counts } = copula;
  const mostRecovered = totalOf(recoveries, counts);
  const cushions = strikes.map((strike) => 1 - strike);
  const reached = cushions.filter((cushion) => cushion > 0 && cushion < mostRecovered).reverse();
  const law = reached.length > 0 ? model(copula, recoveries, new Float64Array([...reached, 1])) : undefined;
  return function* (time) {
    let mean = 0;
    pool.forEach(({ survival }, i) => (mean -= counts[i] * recoveries[i] * Math.expm1(survival.logDiscount(time))));
    const capped = law ? yield* law.cappedMeans(time) : [mean];
    const uncapped = capped[reached.length];
    return cushions.map((cushion) => {
      if (cushion >= mostRecovered) return 0;
      return cushion > 0 ? uncapped - capped[countAtMost(reached, cushion) - 1] : uncapped;
    });
  };
}
