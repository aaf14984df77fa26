import { maturityOf } from "../../market/credit/cds";
import { premiumStream } from "../../market/credit/leg-weights";
import { countAtMost } from "../../math/search";
import { inShards, type Task } from "../../task";
import { GaussianCopula } from "./copula";
import { ConditionalPool } from "./default-amounts";
import { DefaultPaths, type DefaultSimulation, DRAWS_PER_YIELD, hazardInverse, pathsByShard } from "./default-times";
import { liveRangeOf, liveStrike } from "./live-range";
import { FixedPathLegs, lossOnPath, type PathLegs, RestatedPathLegs } from "./path-legs";
import type { BaseTranches, Cdo, TrancheLegs } from "./tranche-terms";

/** Per tranche: the sums over paths of p, f, p², pf and f², for protection p and forgone annuity f. */
const SUMS = 5;

/** Each tranche's legs per unit of its own notional, from simulated default times that every strike shares. */
export function* simulatedLegs(cdo: Cdo, bases: BaseTranches, simulation: DefaultSimulation): Task<TrancheLegs[]> {
  const { strikes, ends, placesByCorrelation } = bases;
  const live = strikes.map((strike) => liveStrike(cdo, strike));
  const premium = premiumStream(cdo.discount, cdo.schedule);
  const inverses = cdo.pool.map(({ survival }) => hazardInverse(survival));
  const shardPaths = pathsByShard(cdo.pool, simulation);

  const shards = yield* inShards(shardPaths.length, function* (shard) {
    const paths = new DefaultPaths(cdo.pool, simulation.seed, shard);
    const groups: PathLegs[] = [];
    for (const [correlation, places] of placesByCorrelation) {
      groups.push(
        cdo.recoveryFloor === undefined
          ? new FixedPathLegs(cdo, premium, inverses, correlation, live, places)
          : new RestatedPathLegs(cdo, correlation, live, places),
      );
      yield;
    }
    const [protection, forgone] = [new Float64Array(strikes.length), new Float64Array(strikes.length)];
    const sums = new Float64Array(SUMS * ends.length);
    for (let path = 0, work = 0; path < shardPaths[shard]; path++) {
      paths.drawNext();
      for (const group of groups) work += paths.names + 20 * group.value(paths, protection, forgone);
      for (let t = 0, at = 0; t < ends.length; t++, at += SUMS) {
        const { low, high } = ends[t];
        const [paid, unearned] = [protection[high] - protection[low], forgone[high] - forgone[low]];
        sums[at] += paid;
        sums[at + 1] += unearned;
        sums[at + 2] += paid * paid;
        sums[at + 3] += paid * unearned;
        sums[at + 4] += unearned * unearned;
      }
      if ((work += ends.length) < DRAWS_PER_YIELD) continue;
      work = 0;
      yield { fraction: path / shardPaths[shard] };
    }
    return sums;
  });

  const { paths } = simulation;
  return ends.map(({ low, high }, t) => {
    const width = (strikes[high] - strikes[low]) / liveRangeOf(cdo).width;
    const [paid, unearned, paidSquared, product, unearnedSquared] = Array.from(
      { length: SUMS },
      (_, k) => shards.reduce((sum, sums) => sum + sums[SUMS * t + k], 0) / paths / width ** (k < 2 ? 1 : 2),
    );
    return {
      protection: paid,
      annuity: ((premium.accrued + premium.after(0)) * (live[high] - live[low])) / width - unearned,
      covariance: {
        protection: (paidSquared - paid * paid) / (paths - 1),
        cross: (paid * unearned - product) / (paths - 1),
        annuity: (unearnedSquared - unearned * unearned) / (paths - 1),
      },
    };
  });
}

/** The share of paths whose loss by the maturity is at most each of the rising `levels`, as shares of the live names. */
export function* simulatedChancesAtMost(
  { pool, schedule, recoveryFloor }: Cdo,
  correlation: number,
  levels: Float64Array,
  simulation: DefaultSimulation,
): Task<Float64Array> {
  const copula = new GaussianCopula(pool, correlation);
  const losses = new ConditionalPool(copula, "losses", recoveryFloor);
  const thresholds = losses.thresholds(maturityOf(schedule));
  const shardPaths = pathsByShard(pool, simulation);
  const shards = yield* inShards(shardPaths.length, function* (shard) {
    const paths = new DefaultPaths(pool, simulation.seed, shard);
    const pathsPerYield = Math.ceil(DRAWS_PER_YIELD / paths.names);
    const tally = new Int32Array(levels.length + 1);
    let lost = 0;
    const add = (row: number): void => void (lost += lossOnPath(losses, thresholds, paths.factor, row));
    for (let path = 1; path <= shardPaths[shard]; path++) {
      lost = 0;
      paths.drawNext();
      paths.eachDefault(copula, thresholds, add);
      tally[countAtMost(levels, lost)]++;
      if (path % pathsPerYield === 0) yield { fraction: path / shardPaths[shard] };
    }
    return tally;
  });
  let below = 0;
  return levels.map((_, s) => (below += shards.reduce((sum, tally) => sum + tally[s], 0)) / simulation.paths);
}
