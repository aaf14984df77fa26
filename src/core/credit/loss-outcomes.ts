import { fillBinomial } from "../math/binomial";
import { countAtMost } from "../math/search";

/** A `ConditionalLaw` that lists every count of defaults in every row. It needs no loss unit, but only suits few rows. */
export class LossOutcomes {
  work = 0;
  private readonly sums: Float64Array;
  /** For each outcome, the first strike above its sum. */
  private readonly bands: Int32Array;
  private readonly masses: Float64Array;
  private readonly binomial: Float64Array;
  private readonly bandMasses: Float64Array;
  private readonly bandMeans: Float64Array;

  /** @param strikes Rising. */
  constructor(
    amounts: Float64Array,
    private readonly counts: Int32Array,
    private readonly strikes: Float64Array,
  ) {
    const sums = [0];
    counts.forEach((count, i) => {
      const size = sums.length;
      for (let k = 0; k < count * size; k++) sums.push(sums[k] + amounts[i]);
    });
    this.sums = new Float64Array(sums);
    this.bands = new Int32Array(sums.map((sum) => countAtMost(strikes, sum)));
    this.masses = new Float64Array(sums.length);
    this.binomial = new Float64Array(Math.max(...counts) + 1);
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
    const { counts, strikes, sums, bands, masses, binomial, bandMasses, bandMeans } = this;
    masses[0] = weight;
    for (let i = 0, size = 1; i < counts.length; size *= counts[i++] + 1) {
      fillBinomial(binomial.fill(0, 0, counts[i] + 1), counts[i], probabilities[i], negligible);
      for (let defaults = counts[i]; defaults >= 0; defaults--) {
        const chance = binomial[defaults];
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
