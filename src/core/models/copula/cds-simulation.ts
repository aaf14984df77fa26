import { type CdsPosition, type Legs, maturityOf, rebateValue } from "../../market/credit/cds";
import { RandomStream } from "../../math/random";
import { countAtMost } from "../../math/search";
import { inShards, shardRanges, type Task } from "../../task";
import type { DefaultTimes } from "./default-times";

const STEPS_IN_SHARD = 500_000;
const STEPS_BETWEEN_YIELDS = 100_000;

export interface CdsSimulation {
  readonly paths: number;
  readonly seed: number;
  /** How many steps a path takes, which sizes the shards. */
  readonly steps: number;
}

/** The mean legs. */
export interface SimulatedLegs extends Legs {
  readonly defaults: number;
  /** The standard error of protection − `spread` × annuity. */
  errorAt(spread: number): number;
}

/** Sums over the paths that default, of the protection p and of the annuity a less a survivor's. */
const NO_SUMS = { defaults: 0, p: 0, a: 0, pp: 0, pa: 0, aa: 0 };
type Sums = typeof NO_SUMS;

/** Pays out the contract's cash flows on each simulated default time. */
export function* simulateCds(
  { discount, schedule, recovery }: Omit<CdsPosition, "survival" | "coupon">,
  defaultTime: DefaultTimes,
  { paths, seed, steps }: CdsSimulation,
): Task<SimulatedLegs> {
  const { starts, ends, payments, accruals, defaultOffset } = schedule;
  const maturity = maturityOf(schedule);
  const paidBefore = [-rebateValue(discount, schedule)];
  for (let i = 0; i < ends.length; i++) paidBefore.push(paidBefore[i] + accruals[i] * discount.discount(payments[i]));
  const riskless = paidBefore[ends.length];

  function addPaths(sums: Sums, random: RandomStream, size: number): void {
    for (let path = 0; path < size; path++) {
      const time = defaultTime(random);
      if (time >= maturity) continue;
      const i = countAtMost(ends, time);
      const factor = discount.discount(time);
      const p = (1 - recovery) * factor;
      const accrued = (accruals[i] * (time - starts[i] + defaultOffset)) / (ends[i] - starts[i]);
      const a = paidBefore[i] + factor * accrued - riskless;
      sums.defaults++;
      sums.p += p;
      sums.a += a;
      sums.pp += p * p;
      sums.pa += p * a;
      sums.aa += a * a;
    }
  }

  const ranges = shardRanges(paths, Math.ceil(STEPS_IN_SHARD / steps));
  const batch = Math.ceil(STEPS_BETWEEN_YIELDS / steps);
  const shards = yield* inShards(ranges.length, function* (shard): Task<Sums> {
    const [from, to] = ranges[shard];
    const random = new RandomStream(seed, shard);
    const sums = { ...NO_SUMS };
    for (let path = from; path < to; path += batch) {
      yield { fraction: (path - from) / (to - from) };
      addPaths(sums, random, Math.min(batch, to - path));
    }
    return sums;
  });
  const total = (name: keyof Sums): number => shards.reduce((sum, sums) => sum + sums[name], 0);
  return {
    protection: total("p") / paths,
    annuity: riskless + total("a") / paths,
    defaults: total("defaults"),
    errorAt(spread) {
      const sum = total("p") - spread * total("a");
      const squares = total("pp") - 2 * spread * total("pa") + spread * spread * total("aa");
      return Math.sqrt(Math.max(squares - (sum * sum) / paths, 0) / (paths * (paths - 1)));
    },
  };
}
