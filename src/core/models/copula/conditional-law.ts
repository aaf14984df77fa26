import { fineness } from "../../audit";
import { fillBinomial } from "../../math/binomial";
import { countAtMost } from "../../math/search";
import { gridTiers, isExact, lossGrid, type LossGrid } from "./loss-grid";
import { LossRecursion } from "./loss-recursion";

/** The rows whose defaults add the same amount, so that only how many there are matters. */
export interface AmountClass {
  readonly amount: number;
  readonly rows: number[];
  names: number;
}

function amountClasses(amounts: Float64Array, counts: Int32Array): AmountClass[] {
  const classes = new Map<number, AmountClass>();
  amounts.forEach((amount, row) => {
    const own = classes.get(amount) ?? { amount, rows: [], names: 0 };
    own.rows.push(row);
    own.names += counts[row];
    classes.set(amount, own);
  });
  return [...classes.values()];
}

/** Fills `chances`, which are 0, with the law of the number of defaults in one class. */
type CountLaw = (probabilities: Float64Array, negligible: number, chances: Float64Array) => void;

function countLawOf({ rows, names }: AmountClass, allCounts: Int32Array): CountLaw {
  if (rows.length === 1)
    return (probabilities, negligible, chances) =>
      void fillBinomial(chances, names, probabilities[rows[0]], negligible);
  const [ones, own] = [new Float64Array(rows.length).fill(1), new Float64Array(rows.length)];
  const counts = Int32Array.from(rows, (row) => allCounts[row]);
  const recursion = new LossRecursion(ones, counts, lossGrid(ones, counts), Float64Array.of(names));
  return (probabilities, negligible, chances) => {
    for (let i = 0; i < rows.length; i++) own[i] = probabilities[rows[i]];
    recursion.fillLaw(own, negligible, chances);
  };
}

/** A `ConditionalLaw` that lists every count of defaults in every class. It needs no loss unit, but suits few classes. */
class LossOutcomes {
  work = 0;
  private readonly sums: Float64Array;
  /** For each outcome, the first strike above its sum. */
  private readonly bands: Int32Array;
  /** The outcomes that hold mass, and their masses. */
  private readonly outcomes: Int32Array;
  private readonly masses: Float64Array;
  private readonly countLaws: CountLaw[];
  private readonly chances: Float64Array;
  private readonly bandMasses: Float64Array;
  private readonly bandMeans: Float64Array;

  /** @param strikes Rising. */
  constructor(
    private readonly classes: readonly AmountClass[],
    counts: Int32Array,
    private readonly strikes: Float64Array,
  ) {
    const sums = [0];
    for (const { amount, names } of classes) {
      const size = sums.length;
      for (let k = 0; k < names * size; k++) sums.push(sums[k] + amount);
    }
    this.countLaws = classes.map((own) => countLawOf(own, counts));
    this.sums = new Float64Array(sums);
    this.bands = new Int32Array(sums.map((sum) => countAtMost(strikes, sum)));
    this.outcomes = new Int32Array(sums.length);
    this.masses = new Float64Array(sums.length);
    this.chances = new Float64Array(Math.max(...classes.map(({ names }) => names)) + 1);
    this.bandMasses = new Float64Array(strikes.length + 1);
    this.bandMeans = new Float64Array(strikes.length + 1);
  }

  addCappedMeans(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void {
    const { strikes, bandMasses, bandMeans } = this;
    this.fillBands(probabilities, weight, negligible);
    for (let s = strikes.length - 1; s > 0; s--) bandMasses[s] += bandMasses[s + 1];
    for (let s = 0, meanBelow = 0; s < strikes.length; s++) {
      meanBelow += bandMeans[s];
      results[s] += meanBelow + strikes[s] * bandMasses[s + 1];
    }
  }

  addChancesAtMost(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void {
    this.fillBands(probabilities, weight, negligible);
    for (let s = 0, below = 0; s < this.strikes.length; s++) results[s] += below += this.bandMasses[s];
  }

  private fillBands(probabilities: Float64Array, weight: number, negligible: number): void {
    const { classes, sums, bands, masses, outcomes, chances, bandMasses, bandMeans } = this;
    // Only the outcomes that hold mass are listed. Each class appends its later counts, then rewrites its first in place.
    masses[0] = weight;
    outcomes[0] = 0;
    let listed = 1;
    for (let i = 0, stride = 1; i < classes.length; stride *= classes[i++].names + 1) {
      const { names, rows } = classes[i];
      this.countLaws[i](probabilities, negligible, chances.fill(0, 0, names + 1));
      let [fewest, most] = [0, names];
      while (chances[fewest] === 0) fewest++;
      while (chances[most] === 0) most--;
      for (let defaults = most; defaults >= fewest; defaults--)
        for (let k = 0, at = (defaults - fewest) * listed; k < listed; k++) {
          masses[at + k] = chances[defaults] * masses[k];
          outcomes[at + k] = outcomes[k] + defaults * stride;
        }
      listed *= most - fewest + 1;
      this.work += rows.length * (most - fewest + 1);
    }
    bandMasses.fill(0);
    bandMeans.fill(0);
    for (let k = 0; k < listed; k++) {
      const outcome = outcomes[k];
      bandMasses[bands[outcome]] += masses[k];
      bandMeans[bands[outcome]] += masses[k] * sums[outcome];
    }
    this.work += 4 * listed + bandMasses.length;
  }
}

/** Up to this many outcomes cost no more to list than a bounded grid costs: any 15 names, or 360 with two amounts. */
const MOST_OUTCOMES = 2 ** 15;
/** Adding this many rows to a grid costs about as much as listing one outcome for each of its points. */
const ROWS_PER_LISTING = 32;

/** The law of a sum of independent defaults, as some strikes see it. The amounts may be losses or recoveries. */
export interface ConditionalLaw {
  /** Points updated so far, as a measure of time spent. The caller may reset it. */
  work: number;
  /**
   * Adds weight × E[min(sum, K)] to `results` for each strike K.
   * @param negligible A probability small enough to move to a neighbouring point.
   */
  addCappedMeans(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void;
  /** Adds weight × P(sum ≤ K) in the same way. */
  addChancesAtMost(probabilities: Float64Array, weight: number, negligible: number, results: Float64Array): void;
}

/** The classes of equal amounts, if listing their outcomes is the better way. */
function classesToList(
  amounts: Float64Array,
  counts: Int32Array,
  grid: LossGrid,
): ReturnType<typeof amountClasses> | undefined {
  const classes = amountClasses(amounts, counts);
  const outcomes = classes.reduce((product, { names }) => Math.min(product * (names + 1), MOST_OUTCOMES + 1), 1);
  const points = grid.steps.reduce((sum, step, i) => sum + counts[i] * step, 1);
  const gridCost = points * Math.max(1, counts.length / ROWS_PER_LISTING);
  return outcomes <= MOST_OUTCOMES && (!isExact(grid) || (classes.length > 1 && outcomes < gridCost))
    ? classes
    : undefined;
}

/** How far the law rounds a sum: the unit of its bounded grid, or 0 if it is exact. */
export function gridUnitOf(amounts: Float64Array, counts: Int32Array): number {
  const grid = lossGrid(amounts, counts);
  return isExact(grid) || classesToList(amounts, counts, grid) ? 0 : grid.unit;
}

/**
 * Laws that between them serve the rising `strikes`, each from its `first` on.
 * @param finer Divides the unit of a bounded grid.
 */
export function conditionalLaws(
  amounts: Float64Array,
  counts: Int32Array,
  strikes: Float64Array,
  finer = 1,
): { first: number; law: ConditionalLaw }[] {
  const classes = classesToList(amounts, counts, lossGrid(amounts, counts));
  if (classes) return [{ first: 0, law: new LossOutcomes(classes, counts, strikes) }];
  return gridTiers(amounts, counts, strikes, finer * fineness()).map(({ grid, first, end }) => ({
    first,
    law: new LossRecursion(amounts, counts, grid, strikes.subarray(first, end)),
  }));
}
