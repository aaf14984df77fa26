// Stochastic recovery: given the factor, a default loses (1 − R₀)·g(p̃)/g(p), where g is the conditional probability of
// default and p̃ = p(1 − R)/(1 − R₀). That keeps each name's expected loss (Amraoui and Hitier, 2008).

import { normalCdf, normalQuantile } from "../../math/normal";
import { FAR_THRESHOLD, GaussianCopula } from "./copula";
import { amountsAtDefault, type Pool } from "./pool";

/** Losses write a structure down from the bottom, and recoveries from the top. */
export type StructureSide = "losses" | "recoveries";

/** What a default in each row adds to one side, as a share of the pool's notional. */
export class DefaultAmounts {
  readonly counts: Int32Array;
  /** At each name's own recovery, and so on average. */
  readonly expected: Float64Array;
  readonly largest: Float64Array;
  /** In the state last given to `update`. */
  readonly current: Float64Array;
  /** p̃/p for each row. Empty if recoveries are fixed. */
  readonly shrinkages: Float64Array;
  private readonly notionals: Float64Array;
  private readonly worstLosses: Float64Array;

  constructor(
    pool: Pool,
    readonly side: StructureSide,
    floor: number | undefined,
  ) {
    const amounts = amountsAtDefault(pool);
    this.counts = new Int32Array(pool.map(({ count }) => count));
    this.expected = amounts[side];
    this.current = this.expected.slice();
    this.notionals = amounts.losses.map((loss, i) => loss + amounts.recoveries[i]);
    this.worstLosses = floor === undefined ? amounts.losses : this.notionals.map((notional) => notional * (1 - floor));
    this.shrinkages = new Float64Array(
      floor === undefined ? [] : pool.map(({ recovery }) => (1 - recovery) / (1 - floor)),
    );
    this.largest = side === "losses" ? this.worstLosses : floor === undefined ? this.expected : this.notionals;
  }

  get varies(): boolean {
    return this.shrinkages.length > 0;
  }

  /** @param probabilities Each row's g(p) and then, if recoveries vary, each row's g(p̃). */
  update(probabilities: Float64Array): void {
    const { current, notionals } = this;
    const rows = this.shrinkages.length;
    const isLoss = this.side === "losses";
    for (let i = 0; i < rows; i++) {
      const loss = this.lossOf(i, probabilities[i], probabilities[rows + i]);
      current[i] = isLoss ? loss : notionals[i] - loss;
    }
  }

  /** What a default in `row` loses, given g(p) and g(p̃). */
  lossOf(row: number, probability: number, shrunk: number): number {
    return shrunk >= probability ? this.worstLosses[row] : (this.worstLosses[row] * shrunk) / probability;
  }
}

/** One side of a pool under the copula: each row's probability of default, and its amount, given the factor. */
export class ConditionalPool {
  readonly amounts: DefaultAmounts;
  /** If recoveries vary, it has each row again with no names, for p̃. So the factor's nodes suit those too. */
  readonly copula: GaussianCopula;
  /** Of the copula's rows, at the factor last conditioned on. */
  readonly probabilities: Float64Array;

  constructor(
    private readonly names: GaussianCopula,
    side: StructureSide,
    floor: number | undefined,
  ) {
    const { pool, correlation } = names;
    this.amounts = new DefaultAmounts(pool, side, floor);
    this.copula = this.amounts.varies
      ? new GaussianCopula([...pool, ...pool.map((name) => ({ ...name, count: 0 }))], correlation)
      : names;
    this.probabilities = new Float64Array(this.copula.counts.length);
  }

  thresholds(time: number): Float64Array {
    const own = this.names.thresholds(time);
    if (!this.amounts.varies) return own;
    const all = new Float64Array(2 * own.length);
    all.set(own);
    this.amounts.shrinkages.forEach((shrinkage, i) => {
      const shrunk = normalQuantile(shrinkage * normalCdf(own[i]));
      all[own.length + i] = Math.max(Math.min(shrunk, own[i]), -FAR_THRESHOLD);
    });
    return all;
  }

  conditionOn(factor: number, thresholds: Float64Array): void {
    this.copula.conditionOn(factor, thresholds, this.probabilities);
    this.amounts.update(this.probabilities);
  }
}
