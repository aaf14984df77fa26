import { maturityOf } from "../../market/credit/cds";
import { premiumStream, type PremiumStream } from "../../market/credit/leg-weights";
import { countAtMost } from "../../math/search";
import { inShards, type Task } from "../../task";
import { GaussianCopula } from "./copula";
import {
  DefaultPaths,
  type DefaultSimulation,
  DRAWS_PER_YIELD,
  hazardInverse,
  hazardThreshold,
  pathsByShard,
} from "./default-times";
import { amountsAtDefault } from "./pool";
import type { BaseTranches, Cdo, TrancheLegs } from "./tranche-terms";

/** Per tranche: the sums over paths of p, f, p², pf and f², for protection p and forgone annuity f. */
const SUMS = 5;

interface Default {
  readonly row: number;
  readonly time: number;
}

/** The legs of [0, K] on one path, for the strikes that share a correlation. */
class PathLegs {
  private readonly copula: GaussianCopula;
  private readonly thresholds: Float64Array;
  private readonly strikes: Float64Array;
  private readonly defaults: Default[] = [];
  private readonly amounts: ReturnType<typeof amountsAtDefault>;
  private readonly maturity: number;

  /** @param places Where these strikes stand among all of them, rising. */
  constructor(
    private readonly cdo: Cdo,
    private readonly premium: PremiumStream,
    private readonly inverses: readonly ReturnType<typeof hazardInverse>[],
    correlation: number,
    allStrikes: Float64Array,
    private readonly places: readonly number[],
  ) {
    this.maturity = maturityOf(cdo.schedule);
    this.copula = new GaussianCopula(cdo.pool, correlation);
    this.thresholds = this.copula.thresholds(this.maturity);
    this.strikes = Float64Array.from(places, (place) => allStrikes[place]);
    this.amounts = amountsAtDefault(cdo.pool);
  }

  private readonly record = (row: number, variable: number): void => {
    this.defaults.push({ row, time: Math.min(this.inverses[row](hazardThreshold(variable)), this.maturity) });
  };

  /** Writes each strike's protection, and the annuity that defaults take from it. Returns how many there were. */
  value(paths: DefaultPaths, protection: Float64Array, forgone: Float64Array): number {
    const { defaults, strikes, places } = this;
    const { losses, recoveries } = this.amounts;
    defaults.length = 0;
    paths.eachDefault(this.copula, this.thresholds, this.record);
    defaults.sort((a, b) => a.time - b.time);

    // Losses climb the strikes from the bottom, and recoveries come down them from the top.
    let [next, lost, paid, unearned] = [0, 0, 0, 0];
    let [ceiling, lowest] = [1, strikes.length];
    for (const place of places) forgone[place] = 0;
    for (const { row, time } of defaults) {
      const [discount, remaining] = [this.cdo.discount.discount(time), this.premium.after(time)];
      for (; next < strikes.length && strikes[next] <= lost + losses[row]; next++) {
        protection[places[next]] = paid + discount * (strikes[next] - lost);
        forgone[places[next]] += unearned + remaining * (strikes[next] - lost);
      }
      lost += losses[row];
      paid += discount * losses[row];
      unearned += remaining * losses[row];
      ceiling -= recoveries[row];
      while (lowest > 0 && strikes[lowest - 1] > ceiling) lowest--;
      for (let s = lowest; s < strikes.length; s++)
        forgone[places[s]] += remaining * Math.min(strikes[s] - ceiling, recoveries[row]);
    }
    for (; next < strikes.length; next++) {
      protection[places[next]] = paid;
      forgone[places[next]] += unearned;
    }
    return defaults.length;
  }
}

/** Each tranche's legs per unit of its own notional, from simulated default times that every strike shares. */
export function* simulatedLegs(cdo: Cdo, bases: BaseTranches, simulation: DefaultSimulation): Task<TrancheLegs[]> {
  const { strikes, ends, placesByCorrelation } = bases;
  const premium = premiumStream(cdo.discount, cdo.schedule);
  const inverses = cdo.pool.map(({ survival }) => hazardInverse(survival));
  const shardPaths = pathsByShard(cdo.pool, simulation);

  const shards = yield* inShards(shardPaths.length, function* (shard) {
    const paths = new DefaultPaths(cdo.pool, simulation.seed, shard);
    const groups: PathLegs[] = [];
    for (const [correlation, places] of placesByCorrelation) {
      groups.push(new PathLegs(cdo, premium, inverses, correlation, strikes, places));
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
    const width = strikes[high] - strikes[low];
    const [paid, unearned, paidSquared, product, unearnedSquared] = Array.from(
      { length: SUMS },
      (_, k) => shards.reduce((sum, sums) => sum + sums[SUMS * t + k], 0) / paths / width ** (k < 2 ? 1 : 2),
    );
    return {
      protection: paid,
      annuity: premium.accrued + premium.after(0) - unearned,
      covariance: {
        protection: (paidSquared - paid * paid) / (paths - 1),
        cross: (paid * unearned - product) / (paths - 1),
        annuity: (unearnedSquared - unearned * unearned) / (paths - 1),
      },
    };
  });
}

/** The share of paths whose loss by `time` is at most each of the rising `levels`. */
export function* simulatedChancesAtMost(
  copula: GaussianCopula,
  time: number,
  levels: Float64Array,
  simulation: DefaultSimulation,
): Task<Float64Array> {
  const { pool } = copula;
  const { losses } = amountsAtDefault(pool);
  const thresholds = copula.thresholds(time);
  const shardPaths = pathsByShard(pool, simulation);
  const shards = yield* inShards(shardPaths.length, function* (shard) {
    const paths = new DefaultPaths(pool, simulation.seed, shard);
    const pathsPerYield = Math.ceil(DRAWS_PER_YIELD / paths.names);
    const tally = new Int32Array(levels.length + 1);
    let lost = 0;
    const add = (row: number): void => void (lost += losses[row]);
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
