import { hazardsOf } from "../../market/credit/cds";
import { LogLinearCurve } from "../../market/curves/log-linear";
import { cirSettlingRate } from "../../math/cir";
import { CirStep } from "../../math/cir-sampling";
import { normalCdf } from "../../math/normal";
import { RandomStream } from "../../math/random";
import { countAtMost } from "../../math/search";
import { shardRanges } from "../../task";
import { type LmnIntensity, lmnSurvival } from "../lmn/model";
import type { GaussianCopula } from "./copula";
import type { Pool } from "./pool";

/** Draws Λ⁻¹(E), where Λ is the cumulative intensity and E is exponential. Infinity stands for a survivor. */
export type DefaultTimes = (random: RandomStream) => number;

export function deterministicDefaults(survival: LogLinearCurve): DefaultTimes {
  const inverse = hazardInverse(survival);
  return (random) => inverse(random.exponential());
}

/** Λ⁻¹: when the cumulative hazard reaches a threshold. */
export function hazardInverse(survival: LogLinearCurve): (threshold: number) => number {
  const hazards = hazardsOf(survival);
  const starts = [0, ...Array.from(survival.knots).slice(0, -1)];
  const cumulative = starts.map((time) => -survival.logDiscount(time));
  return (threshold) => {
    const i = countAtMost(cumulative, threshold) - 1;
    return hazards[i] > 0 ? starts[i] + (threshold - cumulative[i]) / hazards[i] : Infinity;
  };
}

/** Steps a year that resolve the intensity's own time scale, so that the trapezoid sum's bias stays small. */
export function cirStepsPerYear(intensity: LmnIntensity): number {
  return Math.max(24, 30 * cirSettlingRate(intensity));
}

/** The intensity is exact at the end of each of `steps` equal steps up to `horizon`, and Λ is its trapezoid sum. */
export function cirDefaults(intensity: LmnIntensity, horizon: number, steps: number): DefaultTimes {
  const length = horizon / steps;
  const step = new CirStep(intensity, length);
  return (random) => {
    let left = random.exponential();
    let level = intensity.lambda0;
    for (let i = 0; i < steps; i++) {
      const next = step.next(random, level);
      const used = (length * (level + next)) / 2;
      if (used >= left) return length * (i + left / used);
      left -= used;
      level = next;
    }
    return Infinity;
  };
}

const SURVIVAL_KNOTS = 2000;

/** The closed-form survival of a CIR intensity, on knots that crowd towards today, where it bends most. */
export function cirSurvivalCurve(intensity: LmnIntensity, horizon: number): LogLinearCurve {
  const knots = Array.from({ length: SURVIVAL_KNOTS }, (_, i) => horizon * ((i + 1) / SURVIVAL_KNOTS) ** 2);
  return new LogLinearCurve(
    knots,
    knots.map((time) => Math.log(Math.max(lmnSurvival(intensity, time), Number.MIN_VALUE))),
  );
}

/** Normal draws in one shard, at least, and between two yields. */
const DRAWS_PER_SHARD = 1e6;
export const DRAWS_PER_YIELD = 1e5;

export interface DefaultSimulation {
  readonly paths: number;
  readonly seed: number;
}

/** How many of the paths each shard runs. It depends on nothing but the pool's size, so neither do the draws. */
export function pathsByShard(pool: Pool, { paths }: DefaultSimulation): number[] {
  const names = pool.reduce((sum, { count }) => sum + count, 0);
  return shardRanges(paths, Math.ceil(DRAWS_PER_SHARD / (names + 10))).map(([from, to]) => to - from);
}

/** One shard's paths of the factor and of each name's own variable. Any correlation can read the same path. */
export class DefaultPaths {
  /** The row of each name. */
  private readonly rows: Int32Array;
  private readonly noise: Float64Array;
  private readonly random: RandomStream;
  /** On the path last drawn. */
  factor = 0;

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
