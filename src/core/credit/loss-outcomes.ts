import { fillBinomial } from "../math/binomial";
import { countAtMost } from "../math/search";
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
    const { classes, strikes, sums, bands, masses, chances, bandMasses, bandMeans } = this;
    masses[0] = weight;
    for (let i = 0, size = 1; i < classes.length; size *= classes[i++].names + 1) {
      const { names, rows } = classes[i];
      this.countLaws[i](probabilities, negligible, chances.fill(0, 0, names + 1));
      this.work += rows.length * Math.sqrt(100 * names);
      for (let defaults = names; defaults >= 0; defaults--) {
        const chance = chances[defaults];
        for (let k = 0, at = defaults * size; k < size; k++) masses[at + k] = chance * masses[k];
      }
    }
    bandMasses.fill(0);
    bandMeans.fill(0);
    for (let k = 0; k < sums.length; k++) {
      if (masses[k] === 0) continue;
      bandMasses[bands[k]] += masses[k];
      bandMeans[bands[k]] += masses[k] * sums[k];
    }
    this.work += 3 * sums.length + strikes.length;
  }
}
