import { maturityOf } from "../../../market/credit/cds";
import { leastSquares } from "../../../math/least-squares";
import { RandomStream } from "../../../math/random";
import { countAtMost } from "../../../math/search";
import { stage, type Task } from "../../../task";
import type { Cdo } from "../tranche-terms";
import { correlationTable, type CorrelationTable } from "./correlation-table";
import { arbitragePenalty, type PenaltyChoices } from "./loss-arbitrage";
import type { BaseSmile } from "./smile";

/** How far past the starting smile's correlations the optimiser may go, downwards and upwards. */
const [ROOM_BELOW, ROOM_ABOVE] = [0.1, 0.2];
const PANEL_PROBE = 1e-3;

/** Correlations on a table's strikes, with the spreads and the market law that they give. */
class TrialSmile {
  readonly correlations: Float64Array;
  /** Of the tranchelet above each strike but the last. NaN if it earns no premium. */
  readonly spreads: Float64Array;
  readonly probabilities: Float64Array;
  private readonly protection: Float64Array;
  private readonly annuity: Float64Array;

  private constructor(
    private readonly table: CorrelationTable,
    readonly lowest: number,
    readonly highest: number,
  ) {
    const size = table.strikes.length;
    [this.correlations, this.probabilities, this.protection, this.annuity] = [0, 1, 2, 3].map(
      () => new Float64Array(size),
    );
    this.spreads = new Float64Array(size - 1);
  }

  /** Builds all of the table that a search from `start` may need. */
  static *from(table: CorrelationTable, start: Float64Array): Task<TrialSmile> {
    const lowest = Math.max(Math.min(...start) - ROOM_BELOW, 0);
    const highest = Math.min(Math.max(...start) + ROOM_ABOVE, 1);
    for (let correlation = lowest; correlation < highest; correlation += PANEL_PROBE) yield* table.panelAt(correlation);
    yield* table.panelAt(highest);
    const trial = new TrialSmile(table, lowest, highest);
    trial.set(0, start);
    return trial;
  }

  /** Sets the correlations from strike `first` on. */
  set(first: number, values: ArrayLike<number>): void {
    const { table, correlations, protection, annuity, spreads } = this;
    const end = first + values.length;
    for (let s = first; s < end; s++) {
      correlations[s] = Math.min(Math.max(values[s - first], this.lowest), this.highest);
      const legs = table.built(correlations[s])!.legs(s, correlations[s]);
      protection[s] = legs.protection;
      annuity[s] = legs.annuity;
    }
    for (let s = Math.max(first - 1, 0); s < Math.min(end, spreads.length); s++) {
      const premium = annuity[s + 1] - annuity[s];
      spreads[s] = premium > 0 ? (protection[s + 1] - protection[s]) / premium : NaN;
    }
    for (let s = Math.max(first - 1, 1); s < Math.min(end + 2, correlations.length); s++)
      this.probabilities[s] = table.built(correlations[s])!.lossProbability(s, correlations[s], this.slope(s));
  }

  /** That of the parabola through the nearest three points, which is Steffen's on a smooth smile. */
  private slope(s: number): number {
    const { correlations } = this;
    const { strikes } = this.table;
    const secant = (i: number): number => (correlations[i] - correlations[i - 1]) / (strikes[i] - strikes[i - 1]);
    if (strikes.length === 2) return secant(1);
    const middle = Math.min(s, strikes.length - 2);
    const curvature = (secant(middle + 1) - secant(middle)) / (strikes[middle + 1] - strikes[middle - 1]);
    return secant(middle) + curvature * (2 * strikes[s] - strikes[middle] - strikes[middle - 1]);
  }

  /** By how much the market law falls, or passes 1, in all. */
  lawBreach(): number {
    const { probabilities } = this;
    let breach = 0;
    for (let s = 1; s < probabilities.length; s++)
      breach += Math.max(probabilities[s] - (probabilities[s + 1] ?? 1), 0);
    return breach;
  }
}

const [SWEEPS, ANNEALING_SWEEPS, RELAXING_STEPS] = [40, 120, 60];
/** In correlation. */
const [FIRST_STEP, SMALLEST_STEP, LONGEST_STEP] = [1e-4, 1e-9, 0.05];
/** The first and the last temperature, as shares of the score. */
const [HOTTEST, COLDEST] = [0.02, 1e-4];
/** While relaxing: the share by which spreads should fall per unit of strike, so that they end clear of a rise. */
const MARGIN = 1;
/** While relaxing: the weights, against a breach, of the spreads' bending and of the move from the starting smile. */
const [STIFFNESS, LOYALTY] = [0.01, 0.01];
const SMALLEST_SCALE = 1e-5;

export interface OptimiseChoices extends PenaltyChoices {
  readonly search: "descent" | "annealing";
  readonly seed?: number;
}

/** A smooth move of the smile that is 0 at every quoted strike. */
interface Bump {
  readonly first: number;
  readonly heights: readonly number[];
  step: number;
}

/** Raised cosines of every width, times a wave that crosses 0 at the quoted strikes without a kink. */
function bumpsFor(strikes: Float64Array, quoted: readonly number[]): Bump[] {
  const wave = strikes.map((strike) => {
    const i = countAtMost(quoted, strike);
    if (i === 0) return quoted[0] - strike;
    const run = strike - quoted[i - 1];
    return (-1) ** i * run * (i < quoted.length ? 1 - run / (quoted[i] - quoted[i - 1]) : 1);
  });
  const bumps: Bump[] = [];
  for (let reach = 2 ** Math.floor(Math.log2(strikes.length)); reach >= 2; reach /= 2)
    for (let centre = 0; centre < strikes.length + reach / 2; centre += reach / 2) {
      const first = Math.max(centre - reach + 1, strikes[0] === 0 ? 1 : 0);
      const heights = Array.from(
        wave.subarray(first, centre + reach),
        (level, k) => level * (1 + Math.cos((Math.PI * (first + k - centre)) / reach)),
      );
      const tallest = Math.max(...heights.map(Math.abs));
      if (tallest > 0) bumps.push({ first, heights: heights.map((height) => height / tallest), step: FIRST_STEP });
    }
  return bumps;
}

/** Moves the whole smile at once: least squares on the breaches, which have no corners to lodge in. */
function* relax(trial: TrialSmile, strikes: Float64Array, quoted: readonly number[], maturity: number): Task<void> {
  const { spreads, probabilities } = trial;
  const start = trial.correlations.slice();
  const isHeld = (s: number): boolean => strikes[s] === 0 || quoted.includes(strikes[s]);
  // Each breach is measured against the spreads near it, so that the equity does not drown out the rest.
  const scales = spreads.map((_, i) => {
    const near = spreads.subarray(Math.max(i - 3, 0), i + 4);
    return Math.max(near.reduce((sum, spread) => sum + Math.abs(spread), 0) / near.length, SMALLEST_SCALE);
  });
  const { x } = yield* leastSquares({
    residualCount: 4 * spreads.length,
    residuals(correlations, out) {
      for (let s = 0; s < start.length; s++)
        if (correlations[s] !== trial.correlations[s]) trial.set(s, [correlations[s]]);
      spreads.forEach((spread, i) => {
        // Past the last tranchelet come a spread of 0 and a probability of 1.
        const [next, nextProbability] = [spreads[i + 1] ?? 0, probabilities[i + 2] ?? 1];
        const keep = 1 - MARGIN * (strikes[i + 1] - strikes[i]);
        const bend = i > 0 && i + 1 < spreads.length ? spreads[i - 1] - 2 * spread + next : 0;
        out[4 * i] = Math.max(next - keep * spread, 0) / scales[i];
        out[4 * i + 1] = Math.max(1 - nextProbability - keep * (1 - probabilities[i + 1]), 0) / (maturity * scales[i]);
        out[4 * i + 2] = (STIFFNESS * bend) / scales[i];
        out[4 * i + 3] = LOYALTY * (correlations[i + 1] - start[i + 1]);
      });
    },
    start,
    lower: start.map((correlation, s) => (isHeld(s) ? correlation : trial.lowest)),
    upper: start.map((correlation, s) => (isHeld(s) ? correlation : trial.highest)),
    maxIterations: RELAXING_STEPS,
  });
  trial.set(0, x);
}

/** Tries each bump in turn, and learns its step. With `random`, it anneals: it takes some moves uphill, ever fewer. */
function* moveBumps(trial: TrialSmile, bumps: Bump[], score: () => number, random?: RandomStream): Task<void> {
  const sweeps = random ? ANNEALING_SWEEPS : SWEEPS;
  let current = score();
  for (let sweep = 0; sweep < sweeps && current > 0; sweep++)
    for (const [b, bump] of bumps.entries()) {
      const { first, heights, step } = bump;
      const before = trial.correlations.slice(first, first + heights.length);
      const size = random ? step * random.normal() : step;
      trial.set(
        first,
        heights.map((height, k) => before[k] + size * height),
      );
      const allowance = random ? HOTTEST * (COLDEST / HOTTEST) ** (sweep / sweeps) * random.exponential() : -1e-9;
      const moved = score();
      const isKept = moved < current * (1 + allowance);
      if (isKept) current = moved;
      else trial.set(first, before);
      const next = step * (isKept ? 1.6 : -0.6);
      bump.step = Math.sign(next) * Math.min(Math.max(Math.abs(next), SMALLEST_STEP), LONGEST_STEP);
      if (b % 64 === 0) yield { fraction: sweep / sweeps };
    }
}

/** Correlations at the rising `strikes` whose penalty there is no higher than the smile's. Quoted ones stay. */
export function* optimiseSmile(
  cdo: Cdo,
  smile: BaseSmile,
  strikes: Float64Array,
  choices: OptimiseChoices,
): Task<Float64Array> {
  const start = strikes.map((strike) => smile.value(strike));
  const trial = yield* TrialSmile.from(yield* correlationTable(cdo, strikes), start);
  const maturity = maturityOf(cdo.schedule);
  const penalty = (): number =>
    trial.spreads.some(Number.isNaN) ? NaN : arbitragePenalty(trial.spreads, choices).total;
  // The penalty cannot see the law at maturity, which must not be broken to lower it.
  const score = (): number => penalty() + choices.beta * (trial.lawBreach() / maturity) ** choices.norm;
  const descend = (random?: RandomStream): Task<void> => moveBumps(trial, bumpsFor(strikes, smile.xs), score, random);
  const stages = [(): Task<void> => relax(trial, strikes, smile.xs, maturity), descend];
  if (choices.search === "annealing")
    stages.push(function* () {
      yield* stage(descend(new RandomStream(choices.seed ?? 1)), 0, 0.75);
      yield* stage(descend(), 0.75, 1);
    });

  const firstPenalty = penalty();
  let best = { score: score(), correlations: start };
  for (const [i, run] of stages.entries()) {
    yield* stage(run(), i / stages.length, (i + 1) / stages.length);
    if (score() < best.score && penalty() <= firstPenalty)
      best = { score: score(), correlations: trial.correlations.slice() };
    trial.set(0, best.correlations);
  }
  return best.correlations;
}
