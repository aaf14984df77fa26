import { type Legs, maturityOf, parSpread } from "../../market/credit/cds";
import { legWeights } from "../../market/credit/leg-weights";
import { countAtMost } from "../../math/search";
import { silently, stage, type Task } from "../../task";
import { gridUnitOf } from "./conditional-law";
import { GaussianCopula } from "./copula";
import { ConditionalPool } from "./default-amounts";
import { liveRangeOf, liveStrike } from "./live-range";
import { betaLaw, finelyDivided, largePoolLaw } from "./loss-approximations";
import { type LossModel, recursionLaw } from "./loss-law";
import { poolTotal } from "./loss-moments";
import { timePanels } from "./loss-times";
import { amountsAtDefault, groupEqualNames } from "./pool";
import { simulatedLegs } from "./tranche-simulation";
import { type BaseCorrelation, baseTranchesOf, type Cdo, type Tranche, type TrancheLegs } from "./tranche-terms";

export const LOSS_MODELS = { recursion: recursionLaw, beta: betaLaw, lhp: largePoolLaw } as const;

/** Where recoveries vary, the errors of many dates cancel. But the maturity alone bears most of the protection. */
export const FINER_AT_MATURITY = 3;
/** On a bounded grid, a tranche of fewer units than this is checked on finer grids. */
const THIN = 150;
const FINER_GRIDS = [4, 16, 64];
/** The accuracy that a spread aims for: 0.01 bp, or this share of itself. */
const AIM = { absolute: 1e-6, relative: 1e-4 };

/**
 * Each tranche's legs per unit of its own notional. A bounded grid smooths the lumps of the law, which a thin tranche
 * feels, so such a tranche takes the first grid that the next finer one confirms.
 */
export function* trancheLegs(
  cdo: Cdo,
  tranches: readonly Tranche[],
  correlation: BaseCorrelation,
): Task<TrancheLegs[]> {
  const legs = yield* legsOnGrid(cdo, tranches, correlation, 1);
  if ((cdo.method?.name ?? "recursion") !== "recursion" || cdo.recoveryFloor !== undefined) return legs;
  const pool = groupEqualNames(cdo.pool);
  const unit = gridUnitOf(
    amountsAtDefault(pool).losses,
    Int32Array.from(pool, ({ count }) => count),
  );
  let doubtful = [...tranches.keys()].filter(
    (i) => tranches[i].detach - tranches[i].attach < THIN * unit * liveRangeOf(cdo).width,
  );
  for (const finer of FINER_GRIDS) {
    if (doubtful.length === 0) break;
    const checks = yield* silently(
      legsOnGrid(
        cdo,
        doubtful.map((i) => tranches[i]),
        correlation,
        finer,
      ),
    );
    doubtful = doubtful.filter((i, k) => {
      const [spread, check] = [parSpread(legs[i]), parSpread(checks[k])];
      // The check has errors of its own, so half the aim is left for those.
      if (!(Math.abs(spread - check) > Math.max(AIM.absolute, AIM.relative * Math.abs(check)) / 2)) return false;
      legs[i] = checks[k];
      return true;
    });
  }
  return legs;
}

/** [0, detach] less [0, attach], in one pass for each correlation. */
function* legsOnGrid(
  cdo: Cdo,
  tranches: readonly Tranche[],
  correlation: BaseCorrelation,
  finer: number,
): Task<TrancheLegs[]> {
  const bases = baseTranchesOf(tranches, correlation);
  if (cdo.method?.name === "montecarlo") return yield* simulatedLegs(cdo, bases, cdo.method);
  const { strikes, ends, placesByCorrelation } = bases;
  const legs = Array.from(strikes, (): Legs => ({ protection: 0, annuity: 0 }));
  const passes = placesByCorrelation.size;
  for (const [pass, [own, places]] of [...placesByCorrelation].entries()) {
    const ownStrikes = Float64Array.from(places, (place) => strikes[place]);
    const found = yield* stage(baseLegs(cdo, ownStrikes, own, finer), pass / passes, (pass + 1) / passes);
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
export function* baseLegs(cdo: Cdo, strikes: Float64Array, correlation: number, finer = 1): Task<Legs[]> {
  const method = cdo.method?.name ?? "recursion";
  if (method === "montecarlo") return yield* simulatedBaseLegs(cdo, strikes, correlation);
  const copula = new GaussianCopula(groupEqualNames(cdo.pool), correlation);
  const panels = timePanels(method === "lhp" ? finelyDivided(copula) : copula, maturityOf(cdo.schedule));
  const weights = legWeights(cdo.discount, cdo.schedule, panels);
  const model = LOSS_MODELS[method];
  const live = strikes.map((strike) => liveStrike(cdo, strike));
  const losses = new ConditionalPool(copula, "losses", cdo.recoveryFloor);
  const lossLaw = model(losses, live, finer);
  const lastLaw = losses.amounts.varies ? model(losses, live, FINER_AT_MATURITY * finer) : lossLaw;
  const writeDowns = writeDownsOf(model, new ConditionalPool(copula, "recoveries", cdo.recoveryFloor), live);

  const legs = Array.from(live, (strike) => ({ protection: 0, annuity: strike * weights.accrued }));
  for (const [j, time] of weights.times.entries()) {
    yield { fraction: j / weights.times.length };
    const lost = yield* (j + 1 < weights.times.length ? lossLaw : lastLaw).cappedMeans(time);
    const writtenDown = yield* writeDowns(time);
    legs.forEach((leg, s) => {
      leg.protection += weights.protection[j] * lost[s];
      leg.annuity += weights.annuity[j] * (live[s] - lost[s] - writtenDown[s]);
    });
  }
  const { width } = liveRangeOf(cdo);
  return legs.map(({ protection, annuity }) => ({ protection: width * protection, annuity: width * annuity }));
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
  recovered: ConditionalPool,
  strikes: Float64Array,
): (time: number) => Task<Float64Array> {
  const { pool } = recovered.copula;
  const { counts, expected, largest } = recovered.amounts;
  const mostRecovered = poolTotal(largest, counts);
  const cushions = strikes.map((strike) => 1 - strike);
  const reached = cushions.filter((cushion) => cushion > 0 && cushion < mostRecovered).reverse();
  const law = reached.length > 0 ? model(recovered, new Float64Array([...reached, 1])) : undefined;
  const isUntouched = cushions.every((cushion) => cushion >= mostRecovered);
  return function* (time) {
    if (isUntouched) return new Float64Array(strikes.length);
    let mean = 0;
    counts.forEach((count, i) => (mean -= count * expected[i] * Math.expm1(pool[i].survival.logDiscount(time))));
    const capped = law ? yield* law.cappedMeans(time) : [mean];
    const uncapped = capped[reached.length];
    return cushions.map((cushion) => {
      if (cushion >= mostRecovered) return 0;
      return cushion > 0 ? uncapped - capped[countAtMost(reached, cushion) - 1] : uncapped;
    });
  };
}
