import { RandomStream } from "../../math/random";
import { countAtMost } from "../../math/search";
import type { Task } from "../../task";
import type { Cdo } from "../tranche";
import { type CorrelationTable, correlationTable } from "./correlation-table";
import { type DefectChoices, defectOf } from "./defect";
import type { BaseSmile } from "./smile";

const SWEEPS = 150;
const ANNEALING_SWEEPS = 200;
/** In correlation. */
const [FIRST_STEP, SMALLEST_STEP, LONGEST_STEP] = [2e-3, 1e-8, 0.05];
/** The first and the last temperature, as shares of the defect. */
const [HOTTEST, COLDEST] = [0.02, 1e-4];

export interface OptimiseChoices extends DefectChoices {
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

/** Correlations on the grid of strikes, with the spreads that they give. */
class Trial {
  readonly spreads: Float64Array;
  private readonly protection: Float64Array;
  private readonly annuity: Float64Array;

  constructor(
    private readonly table: CorrelationTable,
    readonly correlations: Float64Array,
  ) {
    this.protection = new Float64Array(correlations.length);
    this.annuity = new Float64Array(correlations.length);
    this.spreads = new Float64Array(correlations.length - 1);
  }

  /** Sets the correlations from strike `first` on. A tranchelet with no premium gets a spread of NaN. */
  *set(first: number, values: ArrayLike<number>): Task<void> {
    const { table, correlations, protection, annuity, spreads } = this;
    for (let s = first; s < first + values.length; s++) {
      const correlation = (correlations[s] = Math.min(Math.max(values[s - first], 0), 1));
      const legs = (table.built(correlation) ?? (yield* table.panelAt(correlation))).legs(s, correlation);
      protection[s] = legs.protection;
      annuity[s] = legs.annuity;
    }
    for (let s = Math.max(first - 1, 0); s < Math.min(first + values.length, spreads.length); s++)
      spreads[s] =
        annuity[s + 1] > annuity[s] ? (protection[s + 1] - protection[s]) / (annuity[s + 1] - annuity[s]) : NaN;
  }

  /** Moves by `size` times the bump, and keeps the move if `accept` does. */
  *attempt({ first, heights }: Bump, size: number, accept: () => boolean): Task<boolean> {
    const before = this.correlations.slice(first, first + heights.length);
    yield* this.set(
      first,
      heights.map((height, k) => before[k] + size * height),
    );
    if (!this.spreads.some(Number.isNaN) && accept()) return true;
    yield* this.set(first, before);
    return false;
  }
}

/** Correlations at the rising `strikes` whose defect is no higher than the smile's. Quoted strikes do not move. */
export function* optimiseSmile(
  cdo: Cdo,
  smile: BaseSmile,
  strikes: Float64Array,
  choices: OptimiseChoices,
): Task<Float64Array> {
  const trial = new Trial(yield* correlationTable(cdo, strikes), new Float64Array(strikes.length));
  yield* trial.set(
    0,
    strikes.map((strike) => smile.value(strike)),
  );
  const defect = (): number => defectOf(trial.spreads, choices).total;
  let best = { defect: defect(), correlations: trial.correlations.slice() };
  const random = new RandomStream(choices.seed ?? 1);

  // Each stage: what it lowers, its sweeps, and its temperature as it goes.
  const cold = (): number => 0;
  const cooling = (progress: number): number => HOTTEST * (COLDEST / HOTTEST) ** progress;
  const squared = (): number => defectOf(trial.spreads, { ...choices, gamma: 0, norm: 2 }).total;
  const stages: [() => number, number, (progress: number) => number][] = [
    // Squares have no corners for the search to lodge in, so they take it most of the way.
    [squared, SWEEPS, cold],
    [defect, SWEEPS, cold],
  ];
  if (choices.search === "annealing") stages.push([defect, ANNEALING_SWEEPS, cooling], [defect, SWEEPS, cold]);

  for (const [index, [objective, sweeps, temperatureAt]] of stages.entries()) {
    const bumps = bumpsFor(strikes, smile.xs);
    let current = objective();
    for (let sweep = 0; sweep < sweeps && current > 0; sweep++) {
      const temperature = temperatureAt(sweep / sweeps);
      const accept = (): boolean => {
        const value = objective();
        if (!(value < current * (1 - 1e-9 + (temperature > 0 ? temperature * random.exponential() : 0)))) return false;
        current = value;
        return true;
      };
      for (const bump of bumps) {
        const size = temperature > 0 ? bump.step * random.normal() : bump.step;
        const factor = (yield* trial.attempt(bump, size, accept)) ? 1.6 : -0.6;
        bump.step =
          Math.sign(factor * bump.step) * Math.min(Math.max(Math.abs(factor * bump.step), SMALLEST_STEP), LONGEST_STEP);
      }
      if (defect() < best.defect) best = { defect: defect(), correlations: trial.correlations.slice() };
      yield { fraction: (index + sweep / sweeps) / stages.length, error: best.defect };
    }
    yield* trial.set(0, best.correlations);
  }
  return best.correlations;
}
