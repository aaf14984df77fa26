import { fillBinomial } from "../../math/binomial";
import { countAtMost } from "../../math/search";
import { lossGrid } from "./loss-grid";
import { LossRecursion } from "./loss-recursion";

/** The rows whose defaults add the same amount, so that only how many there are matters. */
export interface AmountClass {
  readonly amount: number;
  readonly rows: number[];
  names: number;
}

export function amountClasses(amounts: Float64Array, counts: Int32Array): AmountClass[] {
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
export class LossOutcomes {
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
