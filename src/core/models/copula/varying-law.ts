import { fineness } from "../../audit";
import { countAtMost } from "../../math/search";
import { sumOf } from "../../math/vectors";
import { type ConditionalLaw, conditionalLaws } from "./conditional-law";
import type { DefaultAmounts } from "./default-amounts";
import { type GridLaw, roomyLaw } from "./grid-law";
import { momentsOf, reachOf } from "./loss-moments";

/** Points for each default, times the names: few names make a lumpy law, which needs a fine grid and can afford one. */
const POINTS_BY_NAMES = 160;
/** Names of different sizes fall further from the grid's points. */
const FINER_IF_UNEQUAL = 4;
/** The grid has at most this many times the points that it would have if all the amounts were equal. */
const WIDEST = 4;
/** The law is lumpiest near 0, so strikes within this many mean defaults of it get a finer grid, which is short. */
const LOW_STRIKE = 4;
const FINER_IF_LOW = 4;
/** The grid's own error is far above the recursion's, so it may neglect more. */
const LOOSER = 1e3;

/** A grid that is laid afresh in each state, as the amounts move: a typical default is a whole number of its points. */
export class MovingGrid {
  readonly mostPoints: number;
  readonly isSpread: boolean;
  /** These four describe the state that it was last laid for. The sum stays between `least` and `most`. */
  unit = 1;
  mean = 0;
  least = 0;
  most = 0;
  private readonly pointsPerDefault: number;

  /** @param counts Of the first rows of `amounts`, which are all that have names. */
  constructor(
    private readonly amounts: DefaultAmounts,
    private readonly counts: Int32Array,
    finer: number,
  ) {
    const names = sumOf(counts);
    const areEqual = amounts.expected.every((amount) => amount === amounts.expected[0]);
    this.isSpread = counts.length > 1 && (amounts.varies || !areEqual);
    const points = Math.max(POINTS_BY_NAMES / names, 1) * (areEqual ? 1 : FINER_IF_UNEQUAL);
    this.pointsPerDefault = this.isSpread ? Math.round(points * finer * fineness()) : 1;
    this.mostPoints = WIDEST * names * this.pointsPerDefault;
  }

  layFor(probabilities: Float64Array, negligible: number): void {
    const { counts } = this;
    const { current } = this.amounts;
    let [total, largest, doubt, doubtful] = [0, 0, 0, 0];
    for (let i = 0; i < counts.length; i++) {
      const inDoubt = counts[i] * probabilities[i] * (1 - probabilities[i]);
      doubt += inDoubt;
      doubtful += inDoubt * current[i];
      total += counts[i] * current[i];
      if (current[i] > largest) largest = current[i];
    }
    const { mean, variance } = momentsOf(current, this.amounts.counts, probabilities);
    const reach = reachOf(variance, largest, negligible);
    this.mean = mean;
    this.least = Math.max(mean - reach, 0);
    this.most = Math.min(mean + reach, total);
    const typical = counts.length === 1 || doubt === 0 ? largest : doubtful / doubt;
    this.unit = Math.max(typical / this.pointsPerDefault, this.most / this.mostPoints) || 1;
  }

  /** Empties `law`, for sums up to `cap`. */
  open(law: GridLaw, cap: number, negligible: number): void {
    law.reset(Math.min(Math.floor(cap / this.unit), this.mostPoints) + 1, negligible);
  }
}

/** A `ConditionalLaw` for amounts that change from one state to the next. */
class VaryingLaw {
  private readonly grid: MovingGrid;
  private readonly law: GridLaw;

  /** @param strikes Rising. */
  constructor(
    private readonly amounts: DefaultAmounts,
    private readonly strikes: Float64Array,
    finer: number,
  ) {
    this.grid = new MovingGrid(amounts, amounts.counts, finer);
    this.law = roomyLaw(this.grid.mostPoints, amounts.counts);
  }

  get work(): number {
    return this.law.work;
  }

  set work(done: number) {
    this.law.work = done;
  }

  addCappedMeans(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void {
    const { strikes, grid, law } = this;
    this.build(probabilities, LOOSER * negligible);
    const { mean, least, most, unit } = grid;
    for (let s = 0; s < strikes.length; s++) {
      const strike = strikes[s];
      const isInDoubt = strike > least && strike < most;
      results[s] += weight * Math.min(mean, isInDoubt ? unit * law.cappedMean(strike / unit) : strike);
    }
  }

  addChancesAtMost(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void {
    const { strikes, grid, law } = this;
    if (this.build(probabilities, LOOSER * negligible)) return law.addChancesAtMost(strikes, grid, weight, results);
    for (let s = 0; s < strikes.length; s++) if (strikes[s] >= grid.most) results[s] += weight;
  }

  /** Builds the law up to the last strike in doubt. False if there is none. */
  private build(probabilities: Float64Array, negligible: number): boolean {
    const { strikes, grid, law } = this;
    const { current, counts } = this.amounts;
    grid.layFor(probabilities, negligible);
    law.work += counts.length;
    const cap = strikes[countAtMost(strikes, grid.most) - 1];
    if (!(cap > grid.least)) return false;
    grid.open(law, cap, negligible);
    for (let i = 0; i < counts.length; i++) law.add(probabilities[i], current[i] / grid.unit, counts[i]);
    return true;
  }
}

/** Laws that between them serve the rising `strikes`, each from its `first` on. They read the amounts as they stand. */
export function lawsOfAmounts(
  amounts: DefaultAmounts,
  strikes: Float64Array,
  finer = 1,
): { first: number; law: ConditionalLaw }[] {
  const { expected, counts } = amounts;
  if (!amounts.varies) return conditionalLaws(expected, counts, strikes, finer);
  const meanAmount = expected.reduce((sum, amount, i) => sum + counts[i] * amount, 0) / sumOf(counts);
  const low = counts.length === 1 ? 0 : countAtMost(strikes, LOW_STRIKE * meanAmount);
  return [
    { first: 0, own: strikes.subarray(0, low), refinement: FINER_IF_LOW * finer },
    { first: low, own: strikes.subarray(low), refinement: finer },
  ].flatMap(({ first, own, refinement }) =>
    own.at(-1)! > 0 ? [{ first, law: new VaryingLaw(amounts, own, refinement) }] : [],
  );
}
