import { normalCdf } from "../../math/normal";
import { RandomStream } from "../../math/random";
import { shardRanges } from "../../shards";
import type { GaussianCopula } from "./copula";
import type { Pool } from "./pool";

/** Normal draws in one shard, at least, and between two yields. */
const DRAWS_PER_SHARD = 1e6;
export const DRAWS_PER_YIELD = 1e5;

export interface Simulation {
  readonly paths: number;
  readonly seed: number;
}

/** How many of the paths each shard runs. It depends on nothing but the pool's size, so neither do the draws. */
export function pathsByShard(pool: Pool, { paths }: Simulation): number[] {
  const names = pool.reduce((sum, { count }) => sum + count, 0);
  return shardRanges(paths, Math.ceil(DRAWS_PER_SHARD / (names + 10))).map(([from, to]) => to - from);
}

/** One shard's paths of the factor and of each name's own variable. Any correlation can read the same path. */
export class DefaultPaths {
  /** The row of each name. */
  private readonly rows: Int32Array;
  private readonly noise: Float64Array;
  private readonly random: RandomStream;
  private factor = 0;

  constructor(pool: Pool, seed: number, shard: number) {
    this.rows = new Int32Array(pool.flatMap(({ count }, row) => new Array<number>(count).fill(row)));
    this.noise = new Float64Array(this.rows.length);
    this.random = new RandomStream(seed, shard);
  }

  get names(): number {
    return this.rows.length;
  }

  drawNext(): void {
    this.factor = this.random.normal();
    this.random.fillNormals(this.noise);
  }

  /** Calls `visit` for each name whose variable on this path is below its row's threshold. */
  eachDefault(
    { loadings, residuals }: GaussianCopula,
    thresholds: Float64Array,
    visit: (row: number, variable: number) => void,
  ): void {
    const { rows, noise, factor } = this;
    for (let name = 0; name < rows.length; name++) {
      const row = rows[name];
      const variable = loadings[row] * factor + residuals[row] * noise[name];
      if (variable < thresholds[row]) visit(row, variable);
    }
  }
}

/** The cumulative hazard at which the probability of default is N(variable). */
export function hazardThreshold(variable: number): number {
  return variable < 0 ? -Math.log1p(-normalCdf(variable)) : -Math.log(normalCdf(-variable));
}
